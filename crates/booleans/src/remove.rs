//! Stage 3: drop what is inside the other operand.
//!
//! Faces away from the contact are kept or dropped whole. The others are lifted
//! into a patch, with only the parts of their boundaries that survive.

use diedro_kernel::splice::{Import, Splice};
use diedro_kernel::{Face, FaceId, HalfEdge, Solid};

use crate::boolean::Negations;
use crate::classify::Verdicts;
use crate::intersect::{Contact, Hit};
use crate::lift::{Home, Lift};
use crate::patch::Patch;

/// What a union does with one operand's surface, given the negations around it.
#[derive(Clone, Copy)]
pub(crate) struct Rule {
    other_is_negative: bool,
    pub(crate) reversed: bool,
}

impl Rule {
    pub(crate) fn new(negations: Negations, operand: usize) -> Self {
        Self {
            other_is_negative: negations.operands[1 - operand],
            reversed: negations.operands[operand] != negations.result,
        }
    }

    /// How many copies stay of surface that the other solid winds around this often: a union keeps what is outside.
    #[inline]
    pub(crate) fn copies(self, winding: i32) -> i32 {
        if self.other_is_negative { winding } else { 1 - winding }
    }

    /// The same, negative if the result faces the other way.
    #[inline]
    fn signed_copies(self, winding: i32) -> i32 {
        if self.reversed { -self.copies(winding) } else { self.copies(winding) }
    }

    /// Whether surface far from the other solid stays as it is.
    fn keeps_distant(self) -> bool {
        self.signed_copies(0) == 1
    }
}

/// What stays of both operands. It borrows neither, so the base can now be edited in place.
pub(crate) struct Remainder {
    pub(crate) patch: Patch,
    /// The faces that stay whole, and the doomed ones.
    pub(crate) splice: Splice,
    /// Faces that must still be taken out of the splice.
    pub(crate) doomed: Vec<FaceId>,
}

/// The operand to edit in place: the larger of those whose distant faces all stay.
pub(crate) fn base_operand(solids: [&Solid; 2], negations: Negations) -> Option<usize> {
    [1, 0].into_iter().filter(|&k| Rule::new(negations, k).keeps_distant()).max_by_key(|&k| solids[k].face_count())
}

/// `splice` starts as the base operand, if there is one.
pub(crate) fn remove_inside(
    contact: &Contact<'_>,
    verdicts: &[Verdicts<'_>; 2],
    negations: Negations,
    base: Option<usize>,
    mut splice: Splice,
) -> Remainder {
    let rules = [0, 1].map(|operand| Rule::new(negations, operand));
    let suspect_edges = suspect_hits(contact);
    let mut lifts =
        [0, 1].map(|operand| choose_faces(contact, &suspect_edges, &verdicts[operand], rules[operand], operand));
    let suspect_segments = suspect_segments(contact, &lifts);
    let (mut patch, mut doomed) = (Patch::default(), Vec::new());
    let mut cutter = Cutter { contact, suspect_edges, suspect_segments, hit_points: vec![0; contact.hits.len()] };
    for operand in 0..2 {
        let (side, rule, lift) = (&contact.sides[operand], rules[operand], &mut lifts[operand]);
        let stays_whole =
            |face: Face<'_>| !lift.holds(face.id()) && rule.copies(face_winding(face, &verdicts[operand])) == 1;
        let near = side.faces.iter().map(|&face| side.solid.face(face));
        let import = if base == Some(operand) {
            doomed.extend(near.filter(|&face| !lift.holds(face.id()) && !stays_whole(face)).map(Face::id));
            doomed.extend(&lift.faces);
            None
        } else {
            let mut import = Import::new(side.solid, rule.reversed);
            let copy = |face: Face<'_>| splice.import_face(&mut import, face.id());
            match rule.keeps_distant() {
                true => side.solid.faces().filter(|&face| stays_whole(face)).for_each(copy),
                false => near.filter(|&face| stays_whole(face)).for_each(copy),
            }
            Some(import)
        };
        let mut home = Home { splice: &mut splice, import, reversed: rule.reversed };
        cutter.cut_faces(operand, rule, &verdicts[operand], lift, &mut home, &mut patch);
    }
    Remainder { patch, splice, doomed }
}

/// The winding number around a face that nothing cuts.
#[inline]
pub(crate) fn face_winding(face: Face<'_>, verdicts: &Verdicts<'_>) -> i32 {
    face.outer().half_edges().next().map_or(0, |half| verdicts.winding(half.origin().id()))
}

/// For each hit, whether its edge is suspect: it grazes something, or is cut twice in one place.
fn suspect_hits(contact: &Contact<'_>) -> Vec<bool> {
    let reach = contact.tolerance.reach();
    let mut suspect = Vec::with_capacity(contact.hits.len());
    for along in contact.hits.chunk_by(|a, b| (a.operand, a.edge) == (b.operand, b.edge)) {
        let close = along.iter().any(|hit| hit.grazes)
            || along.windows(2).any(|pair| pair[0].point.abs_diff_eq(pair[1].point, reach));
        suspect.extend(std::iter::repeat_n(close, along.len()));
    }
    suspect
}

fn suspect_segments(contact: &Contact<'_>, lifts: &[Lift<'_>; 2]) -> Vec<bool> {
    let is_short = |ends: [u32; 2]| {
        contact.hits[ends[0] as usize]
            .point
            .abs_diff_eq(contact.hits[ends[1] as usize].point, contact.tolerance.reach())
    };
    contact
        .segments
        .iter()
        .map(|s| lifts[0].is_suspect(s.faces[0]) || lifts[1].is_suspect(s.faces[1]) || is_short(s.ends))
        .collect()
}

/// The faces that cannot simply be kept or dropped.
fn choose_faces<'s>(
    contact: &Contact<'s>,
    suspect: &[bool],
    verdicts: &Verdicts<'_>,
    rule: Rule,
    operand: usize,
) -> Lift<'s> {
    let side = &contact.sides[operand];
    let mut lift = Lift::new(side.solid);
    for (hit, &suspect) in contact.hits.iter().zip(suspect) {
        if usize::from(hit.operand) == operand {
            side.solid.edge(hit.edge).faces().into_iter().for_each(|face| lift.add(face.id(), suspect));
        } else {
            lift.add(hit.face, suspect);
        }
    }
    // Turning a surface over changes which faces belong together where it touches itself.
    for face in side.faces.iter().map(|&face| side.solid.face(face)) {
        match rule.copies(face_winding(face, verdicts)) {
            0 => {}
            1 if !(rule.reversed && face.is_touching()) => {}
            _ => lift.add(face.id(), true),
        }
    }
    lift.settle();
    lift
}

/// Writes what survives of the lifted faces into the patch.
struct Cutter<'c, 's> {
    contact: &'c Contact<'s>,
    suspect_edges: Vec<bool>,
    suspect_segments: Vec<bool>,
    /// For each hit, one more than its point in the patch, or zero.
    hit_points: Vec<u32>,
}

impl Cutter<'_, '_> {
    fn cut_faces(
        &mut self,
        operand: usize,
        rule: Rule,
        verdicts: &Verdicts<'_>,
        lift: &mut Lift<'_>,
        home: &mut Home<'_, '_>,
        patch: &mut Patch,
    ) {
        let (contact, solid) = (self.contact, self.contact.sides[operand].solid);
        let mut by_face: Vec<u64> = contact
            .segments
            .iter()
            .enumerate()
            .map(|(k, s)| (s.faces[operand].index() as u64) << 32 | k as u64)
            .collect();
        by_face.sort_unstable();
        let mut by_face = by_face.into_iter().peekable();
        let inside_gain = rule.signed_copies(1) - rule.signed_copies(0);
        for position in 0..lift.faces.len() {
            let face = solid.face(lift.faces[position]);
            for face_loop in face.loops() {
                for half in face_loop.half_edges() {
                    self.cut_half_edge(half, face.is_touching(), (rule, verdicts), lift, home, patch);
                }
            }
            while let Some(key) = by_face.next_if(|key| (key >> 32) as usize == face.id().index()) {
                let segment = key as u32 as usize;
                let ends = contact.segments[segment].ends.map(|hit| self.hit_point(hit as usize, patch));
                patch.add_arc(
                    ends,
                    if operand == 0 { inside_gain } else { -inside_gain },
                    self.suspect_segments[segment],
                );
            }
            patch.close_piece(home.new_face(face), lift.is_suspect(face.id()));
        }
    }

    #[inline]
    fn cut_half_edge(
        &mut self,
        half: HalfEdge<'_>,
        touching: bool,
        (rule, verdicts): (Rule, &Verdicts<'_>),
        lift: &mut Lift<'_>,
        home: &mut Home<'_, '_>,
        patch: &mut Patch,
    ) {
        let hits = verdicts.hits_on(half.id().edge());
        if hits.is_empty() {
            let copies = rule.signed_copies(verdicts.winding(half.origin().id()));
            if copies != 0 {
                let [from, to] = [lift.point(half.origin(), home, patch), lift.point(half.target(), home, patch)];
                patch.add_arc([from, to], copies, touching);
                lift.add_port(half, if rule.reversed { [to, from] } else { [from, to] }, home, patch);
            }
            return;
        }
        let suspect = touching || self.suspect_edges[hits.start];
        let [start, end] = half.edge().vertices();
        let direction = if half == half.edge().half_edges()[0] { 1 } else { -1 };
        let mut winding = verdicts.winding(start.id());
        let mut from = (rule.copies(winding) != 0).then(|| lift.point(start, home, patch));
        for position in hits {
            let Hit { count, .. } = self.contact.hits[position];
            if count != 0 {
                let to = self.hit_point(position, patch);
                if let Some(from) = from {
                    patch.add_arc([from, to], direction * rule.signed_copies(winding), suspect);
                }
                (from, winding) = (Some(to), winding + count);
            }
        }
        if let Some(from) = from.filter(|_| rule.copies(winding) != 0) {
            let to = lift.point(end, home, patch);
            patch.add_arc([from, to], direction * rule.signed_copies(winding), suspect);
        }
    }

    #[inline]
    fn hit_point(&mut self, hit: usize, patch: &mut Patch) -> u32 {
        if self.hit_points[hit] == 0 {
            self.hit_points[hit] = patch.add_point(self.contact.hits[hit].point, None) + 1;
        }
        self.hit_points[hit] - 1
    }
}
