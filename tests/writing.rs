//! `convert` and `boolean`.

use crate::support::*;

const OPERANDS: [(&str, &str); 2] =
    [("a.csg", "cube(4);"), ("b.dro", "p = box size=2,2,2 at=3,0,0\nq = box size=2,2,2 at=3,1,0\n")];

#[test]
fn a_file_of_several_solids_is_one_operand() {
    let folder = Folder::with(&OPERANDS);
    for (operation, volume) in [("union", 70), ("subtract", 58), ("intersect", 6)] {
        for output in ["c.STL", "c.diedro", "c.dro"] {
            folder.out(&format!("boolean {operation} a.csg b.dro -o {output}"));
            assert_close(&folder.total(output)["volume"], volume);
        }
    }
}

#[test]
fn a_chain_of_conversions_keeps_the_faces() {
    let folder =
        Folder::with(&[("a.dro", "a = tube radius=5 inner=3 height=2 segments=12\nrotate a axis=3,1,2 angle=50\n")]);
    for pair in ["dro", "diedro", "off", "obj", "3mf", "ply", "stl"].windows(2) {
        let run = folder.run(&format!("convert a.{} a.{}", pair[0], pair[1]));
        assert_eq!((run.status, &run.err[..]), (0, ""));
        assert_eq!(folder.total(&format!("a.{}", pair[1]))["faces"], 26);
    }
}

#[test]
fn holes_are_filled_and_units_applied_on_request() {
    let folder = Folder::with(&[("a.obj", OPEN_OBJ)]);
    let run = folder.run("convert a.obj b.off --fill-holes --units cm");
    assert_eq!(run.err, "warning: a.obj: repaired the mesh: filled 1 hole\n");
    assert_close(&folder.total("b.off")["volume"], 4000);
}

#[test]
fn a_failure_leaves_the_output_as_it_was() {
    let folder = Folder::with(&[("a.obj", OPEN_OBJ), ("old.stl", "old"), OPERANDS[0]]);
    folder.run("convert a.obj old.stl").assert_fails(1, "the surface is open");
    folder.run("convert a.csg a.xyz").assert_fails(1, "a.xyz: the name must end in");
    folder.run("convert a.csg gone/a.stl").assert_fails(1, "its folder does not exist");
    assert_eq!((folder.bytes("old.stl"), folder.file_count()), (b"old".to_vec(), 3));
}

#[test]
fn the_bytes_do_not_depend_on_the_threads() {
    let ball = |k| {
        format!(
            "multmatrix([[1,0,0,{k}], [0,1,0,0.{k}], [0,0,1,0]]) difference() {{ sphere(1.{k}, $fn=24); cube(2); }}"
        )
    };
    let folder = Folder::with(&[("a.csg", &(0..8).map(ball).collect::<String>())]);
    for output in ["b.off", "b.3mf", "b.step"] {
        let [one, many] = [1, 4].map(|threads| {
            folder.out(&format!("convert a.csg {output} --threads {threads}"));
            folder.bytes(output)
        });
        assert!(one == many, "{output}");
    }
}

#[cfg(unix)]
#[test]
fn an_interrupted_write_leaves_no_file() {
    let folder = Folder::with(&[("a.csg", "sphere(9, $fn=300);")]);
    let mut child = folder.command("convert a.csg a.step").spawn().unwrap();
    while folder.file_count() == 1 && child.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    std::process::Command::new("sh").args(["-c", &format!("kill -TERM {}", child.id())]).status().unwrap();
    // The write may win the race, and then the file is whole.
    if child.wait().unwrap().success() || folder.file_count() > 1 {
        assert!(folder.file_count() == 2 && folder.bytes("a.step").ends_with(b"END-ISO-10303-21;\n"));
    }
}
