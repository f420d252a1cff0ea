//! What a boolean cannot mend reaches the user once, with its place.

use std::fs;

use crate::support::{Folder, Run};

const WARNING: &str = "the shape may be wrong near (";
const BLOCK: &str = "block = box size=1,2,1 at=0.5,0.5,2\n";

/// Has `crossed.diedro`, one solid of two cubes whose walls cross at (1, 2) and (2, 1), and a block to put on it.
fn with_crossed_solid(script: &str) -> Folder {
    let apart = "a = box size=2,2,2\nb = box size=2,2,2 at=71,71,0\ncrossed = union a b\n";
    let folder = Folder::with(&[("apart.dro", apart), ("block.dro", BLOCK), ("script.dro", script)]);
    folder.out("convert apart.dro apart.diedro");
    // No command makes such a solid, so the saved vertices and planes of the second cube are moved by hand.
    let moved = |line: &str| match line.starts_with("v ") || line.starts_with("f ") {
        true => line.replace("71", "1").replace("73", "3") + "\n",
        false => line.to_owned() + "\n",
    };
    let saved = String::from_utf8(folder.bytes("apart.diedro")).unwrap();
    let text: String = saved.lines().take_while(|line| !line.starts_with("end ")).map(moved).collect();
    let fnv = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    let checksum = text.bytes().fold(0xcbf2_9ce4_8422_2325, fnv);
    fs::write(folder.path("crossed.diedro"), format!("{text}end {checksum:016x}\n")).unwrap();
    folder
}

/// Checks that a run succeeded with different warnings, which name this source and a place where the walls cross.
#[track_caller]
fn assert_warns(run: &Run, source: &str) {
    let mut lines: Vec<&str> = run.err.lines().collect();
    let count = lines.len();
    lines.sort_unstable();
    lines.dedup();
    assert!(run.status == 0 && count > 0 && lines.len() == count, "{}", run.err);
    for line in lines {
        let names = |place: &&str| line.starts_with(&format!("warning: {source}{WARNING}{place}"));
        assert!(["1, 2, ", "2, 1, "].iter().any(names), "{}", run.err);
    }
}

#[test]
fn the_boolean_command_warns_of_its_result() {
    let folder = with_crossed_solid("");
    assert_warns(&folder.run("boolean union crossed.diedro block.dro -o both.obj"), "both.obj: ");
    assert_warns(&folder.run("boolean union crossed.diedro block.dro -o both.diedro"), "");
}

#[test]
fn a_script_warns_at_the_line_that_gave_the_fault_and_at_no_later_one() {
    let later = "move both by=10,0,0\nfar = box size=1,1,1 at=50,0,0\nall = union both far\n";
    let folder =
        with_crossed_solid(&format!("part = import file=crossed.diedro\n{BLOCK}both = union part block\n{later}"));
    assert_warns(&folder.run("props script.dro"), "script.dro:3: ");
}

#[test]
fn a_script_that_imports_another_passes_its_warnings_on() {
    let folder = with_crossed_solid(&format!("part = import file=crossed.diedro\n{BLOCK}union part block\n"));
    fs::write(folder.path("outer.dro"), "import file=script.dro\n").unwrap();
    assert_warns(&folder.run("props outer.dro"), "outer.dro:1: script.dro:3: ");
}
