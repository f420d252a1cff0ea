//! `props`, `check` and `euler`.

use serde_json::{Value, json};

use crate::support::*;

const SLAB: (&str, &str) = ("slab.dro", "slab = box size=1,2,6 at=10,0,0\n");

#[test]
fn the_report_of_a_box_has_its_closed_forms() {
    let report = Folder::with(&[SLAB]).json("props slab.dro --density 2");
    let (solid, total) = (&report["solids"][0], &report["total"]);
    assert_eq!((&report["file"], &solid["name"], &solid["valid"]), (&json!("slab.dro"), &json!("slab"), &json!(true)));
    for figures in [solid, total] {
        assert_close(&json!([figures["volume"], figures["area"], figures["mass"]]), [12.0, 40.0, 0.024]);
        assert_close(&figures["centroid"], [10.5, 1.0, 3.0]);
        assert_close(&figures["inertia"], [[40, 0, 0], [0, 37, 0], [0, 0, 5]]);
        assert_close(&figures["mass_inertia"][0][0], 0.08);
        assert_close(&figures["principal_moments"], [5, 37, 40]);
        assert_close(&figures["bounds"]["max"], [11, 2, 6]);
        assert_close(
            &json!([figures["faces"], figures["edges"], figures["vertices"], figures["genus"]]),
            [6, 12, 8, 0],
        );
    }
}

#[test]
fn solids_of_different_densities_balance_off_the_centroid() {
    let total = Folder::with(&[("a.dro", "a = box size=10,10,10\nb = box size=10,10,10 at=40,0,0\ndensity b to=3\n")])
        .total("a.dro");
    assert_close(&json!([total["mass"], total["centroid"][0], total["center_of_mass"][0]]), [4, 25, 35]);
    assert_close(&total["mass_inertia"][2][2], 4.0 * 200.0 / 12.0 + 900.0 + 3.0 * 100.0);
}

#[test]
fn an_empty_result_has_zeros_and_nulls() {
    let total = Folder::with(&[("a.csg", "difference() { cube(1); cube(2); }")]).total("a.csg");
    assert_close(&json!([total["volume"], total["mass"], total["faces"]]), [0, 0, 0]);
    assert!(["centroid", "principal_axes", "bounds"].iter().all(|key| total.get(key) == Some(&Value::Null)));
}

#[test]
fn the_plain_report_gives_units() {
    let text = Folder::with(&[SLAB]).out("props slab.dro");
    assert!(
        ["12 mm³", "0.012 g at 1 g/cm³", "10.5, 1, 3 mm", "faces 6"].iter().all(|part| text.contains(part)),
        "{text}"
    );
}

#[test]
fn a_bad_file_does_not_stop_the_rest() {
    let folder = Folder::with(&[SLAB, ("typo.dro", "\na = bx size=1,1,1\n"), ("wire.dro", "a = mvfs at=0,0,0\n")]);
    let run = folder.run("props slab.dro gone.stl typo.dro wire.dro slab.dro --json");
    run.assert_fails(1, "error: gone.stl: no such file\nerror: typo.dro:2:5:");
    run.assert_fails(1, "wire.dro: `a` is not a finished solid");
    assert_eq!(run.out.lines().count(), 2);
}

#[test]
fn csv_has_a_row_for_each_solid_and_keeps_names_as_text() {
    let folder = Folder::with(&[SLAB, ("a.obj", &format!("o =1,\"2\"\n{OPEN_OBJ}f 2 3 4\n"))]);
    let table = folder.out("props slab.dro a.obj --csv");
    let [header, slab, other] = table.lines().collect::<Vec<_>>()[..] else { panic!("{table}") };
    assert_eq!(header.split(',').count(), slab.split(',').count());
    assert!(header.starts_with("file,name,valid,volume,") && slab.starts_with("slab.dro,slab,true,12.0,"), "{table}");
    assert!(other.starts_with(r#"a.obj,"'=1,""2""",true,"#), "{table}");
}

#[test]
fn check_passes_every_demo_and_example() {
    for script in diedro_assets::DEMOS.iter().chain(diedro_assets::EXAMPLES) {
        assert!(Folder::with(&[("a.dro", script.text)]).out("check a.dro").contains("is valid"), "{}", script.name);
    }
}

#[test]
fn check_says_where_a_surface_is_open() {
    Folder::with(&[("a.obj", OPEN_OBJ)])
        .run("check a.obj")
        .assert_fails(1, "3 boundary edges form 1 hole near (1, 1.5, 2)");
}

#[test]
fn an_euler_script_rebuilds_rings_handles_and_voids() {
    let script = "a = box size=9,9,9\nb = box size=1,1,9 at=1,1,0\nc = box size=2,2,2 at=5,5,5\nd = subtract a b c\n";
    let folder = Folder::with(&[("a.dro", script)]);
    let total = Folder::with(&[("b.dro", &folder.out("euler a.dro"))]).total("b.dro");
    assert_close(
        &json!([total["volume"], total["faces"], total["rings"], total["genus"], total["shells"]]),
        [712, 16, 2, 1, 2],
    );
    folder.run("euler a.dro --solid e").assert_fails(1, "no solid `e`; the file has `d`");
}
