//! The operators against their inverses, the Euler-Poincaré equation and shapes with known volumes.

use glam::{DVec3, dvec3};

use super::*;
use crate::{Counts, Element, Invalid, Loop, Solid};

fn v(number: usize) -> Corner {
    VertexId::from_index(number - 1).into()
}

fn f(number: usize) -> FaceId {
    FaceId::from_index(number - 1)
}

fn mev(from: usize, to: DVec3) -> EulerOp {
    EulerOp::Mev { from: v(from), last: None, to }
}

fn mef(from: usize, to: usize) -> EulerOp {
    EulerOp::Mef { from: v(from), to: v(to), rings: None }
}

fn run(solid: &mut Solid, operators: &[EulerOp]) {
    for operator in operators {
        solid.apply(operator).unwrap();
    }
}

fn volume(solid: &Solid) -> f64 {
    assert_eq!(solid.validate(), Ok(()));
    solid.shells().map(|shell| shell.signed_volume()).sum()
}

/// A lamina of side 4: f2 faces up and f1 down.
fn square() -> Solid {
    let mut solid = Solid::empty();
    run(&mut solid, &[EulerOp::Mvfs { at: DVec3::ZERO }]);
    run(&mut solid, &[mev(1, dvec3(4., 0., 0.)), mev(2, dvec3(4., 4., 0.)), mev(3, dvec3(0., 4., 0.)), mef(4, 1)]);
    solid
}

/// The loops of each face as points, free of ids and of where each loop starts.
fn picture(solid: &Solid) -> Vec<Vec<Vec<[u64; 3]>>> {
    let cycle = |of: Loop<'_>| {
        let points: Vec<_> = of.points().map(|point| point.to_array().map(f64::to_bits)).collect();
        (0..points.len()).map(|start| [&points[start..], &points[..start]].concat()).min().unwrap()
    };
    let mut faces: Vec<Vec<_>> = solid.faces().map(|face| face.loops().map(cycle).collect()).collect();
    faces.iter_mut().for_each(|loops| loops[1..].sort());
    faces.sort();
    faces
}

struct Dice(u64);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound.max(1)
    }

    /// An operator on elements picked at random, dead ones too. Most do not apply.
    fn operator(&mut self, solid: &Solid) -> EulerOp {
        let point = DVec3::from_array([0; 3].map(|_| self.below(1 << 20) as f64 / 1024.0));
        let [vertex, other] = [0; 2].map(|_| VertexId::from_index(self.below(solid.vertex_slots() + 1)));
        let [face, into] = [0; 2].map(|_| FaceId::from_index(self.below(solid.face_slots() + 1)));
        let edge = EdgeId::from_index(self.below(solid.edge_slots() + 1));
        let [from, to, again] = [vertex, other, vertex].map(|vertex| {
            let edges: Vec<_> = solid.get_vertex(vertex).into_iter().flat_map(|vertex| vertex.edges()).collect();
            Corner { vertex, edge: edges.get(self.below(edges.len() + 1)).map(|edge| edge.id()) }
        });
        match self.below(20) {
            0 if solid.shells().len() < 4 => EulerOp::Mvfs { at: point },
            0 | 1 => EulerOp::Kvfs { vertex },
            2 => EulerOp::Mev { from, last: None, to: point },
            3 => EulerOp::Mev { from, last: again.edge, to: point },
            4 => EulerOp::Kev { vertex, edge: from.edge },
            5..=9 => EulerOp::Mef { from, to, rings: None },
            10 => EulerOp::Kef { edge, face: None },
            11 => EulerOp::Kemr { edge, ring: None },
            12..=14 => EulerOp::Mekr { from, to },
            15 | 16 => EulerOp::Kfmrh { face, into },
            17 => EulerOp::Mfkrh { ring: from },
            18 => EulerOp::Ksfmr { face, into },
            _ => EulerOp::Msfkr { ring: from },
        }
    }
}

/// Calls `visit` with the solid before and after each operator of some seeded sequences.
fn random_steps(mut visit: impl FnMut(&Solid, &EulerOp, Result<Applied, EulerError>, &Solid)) {
    for seed in 0..60 {
        let (mut dice, mut solid) = (Dice(seed), Solid::empty());
        for _ in 0..400 {
            let (before, operator) = (solid.clone(), dice.operator(&solid));
            let result = solid.apply(&operator);
            visit(&before, &operator, result, &solid);
        }
    }
}

#[test]
fn each_operator_followed_by_its_inverse_restores_the_solid() {
    let mut uses = [0; 12];
    random_steps(|before, operator, result, after| {
        let Ok(applied) = result else { return };
        assert_eq!(applied.inverse.kind(), operator.kind().inverse());
        let mut restored = after.clone();
        restored.apply(&applied.inverse).unwrap();
        assert_eq!(restored.validate_links(), Ok(()));
        assert_eq!(picture(&restored), picture(before), "{operator:?}");
        uses[operator.kind() as usize] += 1;
    });
    assert!(uses.iter().all(|&count| count >= 20), "{uses:?}");
}

/// Every live record with its id, and the lengths of the tables.
fn records(solid: &Solid) -> String {
    let vertices = solid.vertices.iter().map(|v| v.is_live().then_some((v.point, v.outgoing, v.lone_loop)));
    let halves = solid.halves.iter().map(|h| [h.origin, h.next, h.prev, h.owner]);
    let loops = solid.loops.iter().map(|l| (l.face != u32::MAX).then_some([l.face, l.next, l.first, l.lone_vertex]));
    let faces = solid.faces.iter().map(|f| (f.outer != u32::MAX).then_some((f.plane, f.outer, f.style)));
    let links = (Vec::from_iter(vertices), Vec::from_iter(halves), Vec::from_iter(loops), Vec::from_iter(faces));
    format!("{links:?} {:?}", (solid.live, solid.styles.len(), solid.flatness))
}

#[test]
fn undoing_by_the_inverse_restores_every_record_and_id() {
    random_steps(|before, operator, result, after| {
        if result.is_ok() {
            let mut solid = after.clone();
            EulerUndo::of(before, operator).unwrap().apply(&mut solid).unwrap();
            assert_eq!(records(&solid), records(before), "{operator:?}");
            solid.apply(operator).unwrap();
            assert_eq!(records(&solid), records(after), "{operator:?}");
        }
    });
}

#[test]
fn random_sequences_keep_the_euler_poincare_equation() {
    let numbers = |solid: &Solid| {
        let Counts { vertices, edges, faces, rings, shells, genus, .. } = solid.counts();
        [vertices, edges, faces, rings, shells, genus].map(|count| count as i64)
    };
    random_steps(|before, operator, result, after| {
        assert!(after.validate().err().is_none_or(|fault| fault.is_unfinished()), "{operator:?}");
        assert_eq!(before.check(operator), result.clone().map(drop));
        if result.is_err() {
            return assert_eq!(picture(after), picture(before));
        }
        let pair = operator.kind() as usize / 2;
        let change = [
            [1, 0, 1, 0, 1, 0],
            [1, 1, 0, 0, 0, 0],
            [0, 1, 1, 0, 0, 0],
            [0, -1, 0, 1, 0, 0],
            [0, 0, -1, 1, 0, 1],
            [0, 0, -1, 1, -1, 0],
        ];
        let sign = if operator.kind() == EulerKind::ALL[2 * pair] { 1 } else { -1 };
        let [v, e, f, r, s, g] = std::array::from_fn(|i| numbers(before)[i] + sign * change[pair][i]);
        assert_eq!(numbers(after), [v, e, f, r, s, g], "{operator:?}");
        assert_eq!(v - e + f - r, 2 * (s - g));
    });
}

#[test]
fn random_shapes_are_rebuilt_from_their_sequences_and_survive_renumbering() {
    random_steps(|_, _, result, solid| {
        if result.is_ok() {
            let mut editor = EulerEditor::default();
            for operator in solid.euler_sequence().unwrap().operators {
                editor.apply(&operator).unwrap();
            }
            assert_eq!(picture(&editor.finish()), picture(solid));
            assert_eq!(picture(&solid.renumbered()), picture(solid));
        }
    });
}

#[test]
fn either_face_of_a_lamina_sweeps_either_way_to_a_positive_solid() {
    assert!(matches!(square().validate(), Err(Invalid::Lamina { .. })));
    for (face, rise) in [(1, 2.0), (1, -2.0), (2, 2.0), (2, -2.0)] {
        let mut solid = square();
        solid.sweep_face(f(face), dvec3(1.0, 0.0, rise)).unwrap();
        assert_eq!((volume(&solid), solid.face_count()), (32.0, 6));
        assert_eq!(solid.vertex(v(6).vertex).point(), dvec3(5.0, 0.0, rise));
    }
    assert_eq!(square().sweep_face(f(1), DVec3::X), Err(EulerError::FlatSweep(f(1))));
}

#[test]
fn a_cube_is_built_with_no_corner_named() {
    let mut solid = square();
    run(&mut solid, &[mev(1, dvec3(0., 0., 4.)), mev(2, dvec3(4., 0., 4.)), mef(6, 5), mev(3, dvec3(4., 4., 4.))]);
    run(&mut solid, &[mef(6, 7), mev(4, dvec3(0., 4., 4.)), mef(7, 8), mef(8, 5)]);
    assert_eq!(volume(&solid), 64.0);
    assert!(solid.contains(DVec3::ONE) && !solid.contains(DVec3::splat(5.0)));
}

#[test]
fn a_ring_drawn_either_way_round_becomes_a_through_hole() {
    for [second, third] in [[dvec3(3., 1., 4.), dvec3(1., 3., 4.)], [dvec3(1., 3., 4.), dvec3(3., 1., 4.)]] {
        let mut solid = square();
        solid.sweep_face(f(2), dvec3(0., 0., 4.)).unwrap();
        let edge = solid.apply(&mev(5, dvec3(1., 1., 4.))).unwrap().edge.unwrap();
        assert_eq!(solid.validate(), Err(Invalid::Wire(edge)));
        run(&mut solid, &[EulerOp::Kemr { edge, ring: None }, mev(9, second), mev(10, third), mef(11, 9)]);
        solid.sweep_face(f(7), dvec3(0., 0., -4.)).unwrap();
        assert_eq!(solid.check(&EulerOp::Ksfmr { face: f(7), into: f(1) }), Err(EulerError::OneShell(f(7), f(1))));
        run(&mut solid, &[EulerOp::Kfmrh { face: f(7), into: f(1) }]);
        assert_eq!((volume(&solid), solid.counts().genus), (56.0, 1));
    }
}

#[test]
fn a_new_face_takes_the_rings_that_it_surrounds() {
    for (from, to, owner) in [(3, 1, 3), (1, 3, 2)] {
        let mut solid = square();
        let edge = solid.apply(&mev(2, dvec3(3., 1., 0.))).unwrap().edge.unwrap();
        run(&mut solid, &[EulerOp::Kemr { edge, ring: None }, mef(from, to)]);
        assert_eq!(solid.vertex(v(5).vertex).lone_loop().unwrap().face().id(), f(owner));
    }
}

#[test]
fn a_selection_enables_only_the_operators_that_apply() {
    let enabled = |selection: &[Element]| {
        let applies = |kind: &EulerKind| kind.on(&square(), selection, DVec3::ONE).is_ok();
        EulerKind::ALL.into_iter().filter(applies).map(|kind| kind.to_string()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(enabled(&[]), "MVFS");
    assert_eq!(enabled(&[Element::Vertex(v(1).vertex)]), "MVFS MEV KEV");
    assert_eq!(enabled(&[1, 3].map(|n| Element::Vertex(v(n).vertex))), "MVFS MEF");
    assert_eq!(enabled(&[Element::Edge(EdgeId(0))]), "MVFS MEV KEV KEF");
    assert_eq!(enabled(&[1, 2].map(|n| Element::Face(f(n)))), "MVFS KFMRH");
}

#[test]
fn numbering_follows_from_geometry_and_not_from_history() {
    let listing = |face, turn: f64| {
        let mut solid = square();
        solid.sweep_face(f(face), dvec3(turn, 0., 4.)).unwrap();
        let solid = solid.renumbered();
        assert_eq!((solid.validate(), solid.vertex(v(3).vertex).point()), (Ok(()), dvec3(0., 4., 0.)));
        solid.faces().map(|face| format!("{:?}", face.half_edges().collect::<Vec<_>>())).collect::<Vec<_>>()
    };
    assert_eq!(listing(1, -1e-15), listing(2, 0.0));
}
