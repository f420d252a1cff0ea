//! Euler operators in scripts, and solids rebuilt from them.

use diedro_document::{Command, euler_script};
use diedro_kernel::{DVec3, EulerKind, EulerOp, Progress, VertexId};

use crate::*;

const LAMINA: &str = "a = mvfs at=0,0,0\nmev a from=v1 to=4,0,0\nmev a from=v2 to=0,3,0\nmef a from=v3 to=v1\n";

#[test]
fn a_swept_triangle_is_a_prism_and_an_operand() {
    for face in ["f1", "f2"] {
        let mut document = document(&format!("{LAMINA}sweep a face={face} by=0,0,2"));
        assert_close(volume(&document, "a"), 12.0);
        run(&mut document, "b = box size=9,9,1\nsubtract a b");
        assert_close(volume(&document, "a"), 6.0);
    }
}

#[test]
fn ids_are_not_used_twice() {
    let found = refusal("a = mvfs\nmev a from=v1 to=1,0,0\nkev a vertex=v2\nmev a from=v1 to=2,0,0\nkev a vertex=v2");
    assert_eq!(found, "5:1: there is no vertex v2");
    assert!(document("a = mvfs\nkvfs a").bodies().is_empty());
}

#[test]
fn undo_and_redo_by_operators_keep_the_ids() {
    let listing = |document: &diedro_document::Document| {
        let solid = document.bodies()[0].solid();
        let halves = solid.faces().map(|face| (face.id(), face.half_edges().collect::<Vec<_>>()));
        let points = solid.vertices().map(|vertex| (vertex.id(), vertex.point()));
        format!("{:?} {:?} {:?}", document.revision(), Vec::from_iter(halves), Vec::from_iter(points))
    };
    let mut document = document(LAMINA);
    let mut seen = vec![listing(&document)];
    for line in ["kef a edge=e1", "kev a vertex=v2", "mev a from=v1 to=0,0,5", "kemr a edge=e4", "mvfs a at=9,9,9"] {
        run(&mut document, line);
        seen.push(listing(&document));
    }
    for expected in seen.iter().rev().skip(1) {
        assert!(document.undo());
        assert_eq!(&listing(&document), expected);
    }
    for expected in &seen[1..] {
        assert!(document.redo());
        assert_eq!(&listing(&document), expected);
    }
    // The undone MEV made v4, and that id is free again.
    while document.undo() {}
    run(&mut document, "mev a from=v1 to=1,1,0\nkev a vertex=v4\nsweep a face=f1 by=0,0,2");
    assert_close(volume(&document, "a"), 12.0);
}

#[test]
fn an_unfinished_shape_is_refused_where_a_solid_is_needed() {
    let bent = "a = box size=2\nmev a from=v1 edge=e1 last=e1 to=-1,-1,1";
    let crossed = "a = box size=4\nmev a from=v2 to=1,1,4\nkemr a edge=e13\nmev a from=v9 to=9,1,4\n\
                   mev a from=v10 to=1,2,4\nmef a from=v11 to=v9\nsweep a face=f7 by=0,0,-1";
    let cases = [
        ("a = mvfs", "no edges"),
        ("a = mvfs\nmev a from=v1 to=1,1,1", "wire"),
        (LAMINA, "lamina"),
        (bent, "not planar"),
        (crossed, ""),
    ];
    for (script, cause) in cases {
        let found = refusal(&format!("{script}\nmove a by=1,0,0\nb = box size=1\nunion a b"));
        assert!(found.contains("`a` is not a finished solid") && found.contains(cause), "{found}");
        assert!(document(script).parts().is_err());
    }
}

#[test]
fn a_computed_solid_is_numbered_by_its_geometry() {
    let ways = [
        "a = box size=2",
        "a = box size=1,2,2 at=1,0,0\nb = box size=1,2,2\nunion a b",
        "a = box size=2 at=-2,0,0\nmirror a normal=1,0,0",
    ];
    for script in ways {
        let mut document = document(script);
        assert_eq!(document.bodies()[0].numbered().vertex(VertexId::from_index(1)).point(), DVec3::new(0.0, 0.0, 2.0));
        run(&mut document, "mef a from=v2 to=v8\nsweep a face=f1 by=-1,0,0");
        let solid = measure(&document, "a");
        assert_eq!((solid.volume, solid.counts.faces, solid.bounds.unwrap().min.x), (12.0, 6, -1.0));
    }
}

#[test]
fn every_operator_prints_as_the_command_that_applies_it() {
    let script =
        "a = box size=4\nmev a from=v2 to=1,1,4\nkemr a edge=e13\nmev a from=v9 to=3,1,4\nmev a from=v10 to=1,3,4
        mef a from=v11 to=v9\nmvfs a at=2,2,4\nksfmr a face=f8 into=f7\nmsfkr a vertex=v12\nkvfs a vertex=v12";
    let mut document = document(script);
    let [v9, v11] = [8, 10].map(VertexId::from_index);
    let [f1, f7] = [0, 6].map(diedro_kernel::FaceId::from_index);
    let operators = [
        EulerOp::Mvfs { at: DVec3::splat(0.1) },
        EulerOp::Mev { from: v9.into(), last: None, to: DVec3::new(1.5, 1.5, 4.0) },
        EulerOp::Kev { vertex: v11, edge: None },
        EulerOp::Mekr { from: VertexId::from_index(1).into(), to: v9.into() },
        EulerOp::Kfmrh { face: f7, into: f1 },
        EulerOp::Msfkr { ring: v9.into() },
        EulerOp::Kef { edge: diedro_kernel::EdgeId::from_index(0), face: None },
    ];
    let mut kinds = Vec::new();
    for operator in operators {
        let mut solid = document.bodies()[0].solid().clone();
        let before = solid.counts();
        let Ok(applied) = solid.apply(&operator) else { continue };
        for (operator, counts) in [(&operator, solid.counts()), (&applied.inverse, before)] {
            document.execute(Command::euler(Some("a"), operator).unwrap(), &Progress::new()).unwrap();
            assert_eq!(document.bodies()[0].solid().counts(), counts, "{operator:?}");
            kinds.push(operator.kind());
        }
        assert!(document.undo() && document.undo());
    }
    assert!(EulerKind::ALL[..10].iter().all(|kind| kinds.contains(kind)), "{kinds:?}");
}

#[test]
fn random_boolean_results_are_rebuilt_from_their_euler_scripts() {
    let mut dice = Dice(7);
    let mut seen = [0; 4];
    for _ in 0..60 {
        let mut script = format!("a = box size=8\nb = box size=1 at={},2,3\nsubtract a b", dice.below(12));
        for _ in 0..5 {
            let shapes = [
                "box size=2,3,1",
                "box size=1,1,9",
                "cylinder radius=1 height=9 segments=7",
                "sphere radius=1.5 segments=6",
                "torus major=3 minor=1 segments=6 sides=4",
            ];
            let (shape, operation) =
                (shapes[dice.below(5) as usize], ["union", "subtract", "subtract"][dice.below(3) as usize]);
            let (at, angle) = ([0; 3].map(|_| dice.below(11) as i64 - 1), [0, 0, 90, 37][dice.below(4) as usize]);
            script += &format!("\nb = {shape}\nrotate b axis=1,{},0 angle={angle}", dice.below(2));
            script += &format!("\nmove b by={},{},{}\n{operation} a b", at[0], at[1], at[2]);
        }
        let original = document(&script);
        let rebuilt = document(&euler_script("copy of a", original.bodies()[0].solid()).unwrap());
        let (before, after) = (measure(&original, "a"), measure(&rebuilt, "copy of a"));
        assert_eq!((after.counts, rebuilt.bodies()[0].solid().counts()), (before.counts, before.counts), "{script}");
        assert_close(after.volume, before.volume);
        let counts = before.counts;
        let features = [counts.rings, counts.genus, counts.shells - counts.regions, counts.regions - 1];
        seen.iter_mut().zip(features).for_each(|(seen, count)| *seen += usize::from(count > 0));
    }
    assert!(seen.iter().all(|&solids| solids >= 5), "rings, handles, voids and regions: {seen:?}");
}
