//! Editing steps, evaluating only what depends on them, and undo.

use diedro_document::{Pick, Step};
use diedro_kernel::{DVec3, Progress};

use crate::*;

const DRILLED: &str = "let r = 2
block = box size=10
hole = cylinder radius=r height=10 at=5,5,0 segments=16
part = subtract block hole
other = sphere radius=1 at=20,0,0";

#[test]
fn a_changed_parameter_evaluates_only_what_depends_on_it() {
    let mut document = document(DRILLED);
    let other = document.body("other").unwrap().revision();
    let outcome = run(&mut document, "edit 1 value=3");
    assert_eq!((outcome.evaluated, outcome.changed), (2, vec!["part".to_owned()]));
    assert_close(volume(&document, "part"), 1000.0 - 10.0 * disc(3.0, 16));
    assert_eq!(document.body("other").unwrap().revision(), other);
    assert_eq!(run(&mut document, "edit 3 radius=6/2").evaluated, 0);
    assert_eq!(document.step(2).unwrap().numbers("radius"), [3.0]);
}

#[test]
fn an_operand_of_a_finished_boolean_can_be_moved() {
    let mut document = document(DRILLED);
    let inputs: Vec<_> = document.step(3).unwrap().inputs().iter().map(|input| (input.name(), input.step())).collect();
    assert_eq!(inputs, [("block", 1), ("hole", 2)]);
    assert_eq!(names(&document.until(3, &Progress::new()).unwrap()), ["block", "hole"]);
    assert_eq!(run(&mut document, "insert 4 move hole by=5,0,0").evaluated, 2);
    assert_close(volume(&document, "part"), 1000.0 - 5.0 * disc(2.0, 16));
    run(&mut document, "remove 4\nreplace 3 box size=1");
    assert_close(volume(&document, "part"), 999.0);
}

#[test]
fn a_step_that_stops_working_is_marked_and_its_last_solid_stays() {
    let mut document = document("let r = 3\nbush = tube radius=r inner=2 height=1 segments=8\nmove bush by=0,0,1");
    let good = document.body("bush").unwrap().revision();
    assert!(run(&mut document, "edit 1 value=1").warnings[0].contains("step 2"));
    assert!(document.step(1).unwrap().error().unwrap().contains("inner"));
    assert_eq!(document.body("bush").unwrap().revision(), good);
    run(&mut document, "edit 3 by=0,0,2");
    assert_close(volume(&document, "bush"), disc(3.0, 8) - disc(2.0, 8));
    run(&mut document, "edit 1 value=4");
    assert_eq!(document.steps().filter_map(Step::error).count(), 0);
    assert_close(volume(&document, "bush"), disc(4.0, 8) - disc(2.0, 8));
}

#[test]
fn removing_an_operand_marks_its_boolean() {
    let mut document = document(DRILLED);
    run(&mut document, "remove 3");
    assert!(document.step(2).unwrap().error().unwrap().contains("`hole`"));
    assert_eq!(names(&document), ["part", "other"]);
}

#[test]
fn a_refused_or_cancelled_change_leaves_the_document_alone() {
    let mut document = document(DRILLED);
    let revision = document.revision();
    for line in ["edit 3 radius=-1", "edit 3 size=1", "edit 9 radius=1", "insert 1 undo", "insert 1 hide part", "undo"]
    {
        assert!(document.run(line, &Progress::new()).is_err(), "{line}");
    }
    let progress = Progress::new();
    progress.cancel();
    for line in ["edit 1 value=1", "union part other"] {
        assert!(document.run(line, &progress).unwrap_err().is_cancelled());
    }
    assert!(document.revision() == revision && !document.can_undo());
}

#[test]
fn undo_and_redo_cover_everything() {
    let mut document = Document::new();
    let lines =
        ["edit 1 value=1", "color part red", "hide other", "material part steel", "rename part lid", "delete other"];
    let mut states = vec![(document.revision(), document.to_script())];
    for line in [DRILLED].into_iter().chain(lines) {
        run(&mut document, line);
        states.push((document.revision(), document.to_script()));
    }
    let lid = document.body("lid").unwrap();
    assert_eq!((lid.color(), lid.density(), lid.is_visible()), (Some([214, 72, 64, 255]), Some(7.85), true));
    for state in states.iter().rev().skip(1) {
        run(&mut document, "undo");
        assert_eq!(&(document.revision(), document.to_script()), state);
    }
    for state in &states[1..] {
        assert!(document.redo());
        assert_eq!(&(document.revision(), document.to_script()), state);
    }
    run(&mut document, "undo\nshow other");
    assert!(!document.can_redo() && document.body("other").unwrap().is_visible());
}

#[test]
fn looks_and_names_evaluate_nothing() {
    let mut document = document(DRILLED);
    let revision = document.body("part").unwrap().revision();
    assert_eq!(run(&mut document, "insert 3 density block 2.5\nhide part\nrename part lid").evaluated, 0);
    let lid = document.body("lid").unwrap();
    assert_eq!((lid.revision(), lid.density(), lid.is_visible()), (revision, Some(2.5), false));
}

#[test]
fn a_primitive_on_a_face_follows_it() {
    let mut document = document("block = box size=10");
    let top = document.bodies()[0].solid().faces().find(|face| face.normal() == DVec3::Z).unwrap();
    let pick = Pick::face(top, DVec3::new(5.0, 0.1 + 4.9, 10.0));
    assert_eq!(pick.to_string(), "at=5,5,10 facing=0,0,1");
    run(
        &mut document,
        &format!("pin = cylinder radius=2 height=4 segments=8 on=block {pick} depth=4\nsubtract block pin"),
    );
    run(&mut document, "edit 1 size=10,10,30");
    let part = measure(&document, "block");
    assert_close(part.volume, 3000.0 - 4.0 * disc(2.0, 8));
    assert_eq!((part.counts.shells, part.counts.rings), (1, 1));
}

#[test]
fn solids_that_a_long_script_let_go_are_computed_again() {
    let mut document = document(&format!("a = box size=1\n{}", "move a by=1,0,0\n".repeat(5000)));
    assert_eq!(run(&mut document, "edit 5001 by=2,0,0").evaluated, 1);
    let evaluated = run(&mut document, "edit 4500 by=3,0,0").evaluated;
    assert!((502..1100).contains(&evaluated), "{evaluated}");
    assert_eq!(measure(&document, "a").bounds.unwrap().min.x, 5003.0);
}

#[test]
fn after_any_edits_a_working_history_gives_what_its_script_does() {
    let mut dice = Dice(3);
    let mut compared = 0;
    for _ in 0..12 {
        let mut edited =
            document("let w = 3\na = box size=6\nb = box size=w\nc = copy b\nmove c by=2,2,2\nsubtract a b");
        for _ in 0..40 {
            let (step, size) = (1 + dice.below(edited.steps().len() as u64 + 1), 1 + dice.below(5));
            let [x, y] = [0; 2].map(|_| ["a", "b", "c", "a_2"][dice.below(4) as usize]);
            let commands = [
                format!("{x} = box size=w,{size},2"),
                format!("move {x} by={size},0,0"),
                format!("union {x} {y}"),
                format!("{x} = copy {y}"),
                format!("rename {x} {y}"),
                format!("separate {x}"),
                format!("sweep {x} face=f1 by=-1,0,0"),
                format!("let w = {size}"),
            ];
            let command = &commands[dice.below(8) as usize];
            let lines = [
                command.clone(),
                format!("insert {step} {command}"),
                format!("replace {step} {command}"),
                format!("remove {step}"),
                format!("edit 1 value={size}"),
                "undo".to_owned(),
            ];
            let before = edited.revision();
            if edited.run(&lines[dice.below(6) as usize], &Progress::new()).is_err() {
                assert_eq!(edited.revision(), before);
            } else if edited.steps().all(|step| step.error().is_none()) {
                let figures = |document: &Document| {
                    let measured = names(document).into_iter().map(|name| (name.to_owned(), measure(document, name)));
                    measured.map(|(name, part)| (name, part.volume.round(), part.bounds)).collect::<Vec<_>>()
                };
                assert_eq!(figures(&edited), figures(&document(&edited.to_script())), "{}", edited.to_script());
                compared += 1;
            }
        }
    }
    assert!(compared > 100, "{compared}");
}
