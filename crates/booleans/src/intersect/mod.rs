//! Stage 1: find where the edges of each solid pass through the faces of the
//! other, and join those points into the segments in which faces cross.

mod cache;
mod join;
mod nearby;
mod oriented;
mod polygon;
mod search;

use diedro_kernel::bvh::Box32;
use diedro_kernel::parallel::{LIGHT_GRAIN, collect_runs, for_both, map_each, sort_keys, whole_groups};
use diedro_kernel::{Bounds, DVec3, EdgeId, FaceId, Progress, Solid};

pub(crate) use cache::PolygonCache;
pub(crate) use join::Intersection;
pub(crate) use nearby::Nearby;
pub(crate) use polygon::Polygon;
pub(crate) use search::{Search, straddles};

use crate::error::{BooleanError, unless_cancelled};
use crate::predicates::Perturbation;
use crate::tolerance::{Tolerance, is_along_axis};

/// An edge of one operand passing through, or grazing, a face of the other.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hit {
    /// The operand that the edge belongs to.
    pub(crate) operand: u8,
    /// Its edge grazes something, or is cut twice in one place.
    pub(crate) suspect: bool,
    pub(crate) edge: EdgeId,
    pub(crate) face: FaceId,
    /// How much the other solid's winding number rises here, going along the edge's first half.
    pub(crate) count: i32,
    pub(crate) point: DVec3,
}

/// Everything that two solids have in common.
pub(crate) struct Contact<'s> {
    pub(crate) operands: [Nearby<'s>; 2],
    /// The box around the contact. Outside it, neither solid is in or near the other.
    pub(crate) window: Box32,
    pub(crate) tolerance: Tolerance,
    /// Sorted by operand, then edge, then position along the edge's first half.
    pub(crate) hits: Vec<Hit>,
    pub(crate) intersections: Vec<Intersection>,
}

impl Contact<'_> {
    /// The positions of the hits on one operand's edges.
    pub(crate) fn hits_of(&self, operand: usize) -> std::ops::Range<usize> {
        let second = self.hits.partition_point(|hit| hit.operand == 0);
        if operand == 0 { 0..second } else { second..self.hits.len() }
    }

    /// Whether there is enough to do for a second thread.
    pub(crate) fn is_large(&self) -> bool {
        self.hits.len() > 2000 || self.operands.iter().all(|nearby| nearby.faces.len() > 2000)
    }
}

pub(crate) fn intersect<'s>(solids: [&'s Solid; 2], progress: &Progress) -> Result<Contact<'s>, BooleanError> {
    let tolerance = Tolerance::between(solids[0], solids[1]);
    let slack = |tolerance: Tolerance| 2.0 * tolerance.reach() + 4.0 * (solids[0].flatness() + solids[1].flatness());
    let common = |margin: f64| solids[0].loose_box().grown(margin).intersection(&solids[1].loose_box().grown(margin));
    let are_large = solids.iter().all(|solid| solid.face_count() > LIGHT_GRAIN);
    let near = |window: &Box32| for_both(are_large, |k| Nearby::new(solids[k], window));

    let mut window = common(slack(tolerance));
    let mut operands = near(&window);
    let coarse = operands.iter().filter(|nearby| !tolerance.covers(&nearby.solid.loose_box()));
    let faces = coarse.flat_map(|nearby| nearby.faces.iter().map(|&face| nearby.solid.face(face)));
    let widened = faces.fold(tolerance, Tolerance::covering);
    if widened.weld() > tolerance.weld() {
        window = common(slack(widened));
        operands = near(&window);
    }

    let mut contact = Contact { operands, window, tolerance: widened, hits: Vec::new(), intersections: Vec::new() };
    contact.hits = find_hits(&contact, slack(widened), progress);
    unless_cancelled(progress)?;
    sort_hits(&mut contact.hits, solids, widened.reach());
    contact.intersections = join::join_hits(&contact.hits, solids)?;
    Ok(contact)
}

/// Tries every pair of faces whose boxes meet. The smaller set gets the hierarchy.
fn find_hits(contact: &Contact<'_>, slack: f64, progress: &Progress) -> Vec<Hit> {
    let indexed = usize::from(contact.operands[1].faces.len() < contact.operands[0].faces.len());
    let (few, many) = (&contact.operands[indexed], &contact.operands[1 - indexed]);
    if few.faces.is_empty() {
        return Vec::new();
    }
    let reach = contact.tolerance.reach();
    let few = Search::new(few, many, slack, reach);
    let window = contact.window.bounds();
    let clip_box =
        Bounds { min: window.min - window.size().max_element(), max: window.max + window.size().max_element() };
    collect_runs(many.faces.len(), 256, |run, hits| {
        if progress.is_cancelled() {
            return;
        }
        for position in run {
            let (face, mut polygon) = (many.face(position), None);
            few.around(face, true, |other| {
                let pair = [(&*polygon.get_or_insert_with(|| many.polygon(position, reach)), face), few.get(other)];
                let [(f, _), (g, _)] = pair;
                if !f.is_clear_of(g) && !g.is_clear_of(f) {
                    for (k, operand) in [(0, 1 - indexed), (1, indexed)] {
                        edges_against(pair[k].0, operand, pair[1 - k], &clip_box, hits);
                    }
                }
            });
        }
    })
}

/// Tries the edges of `polygon` against a face. Each edge is tried from the face of its first half only.
#[inline]
fn edges_against(
    polygon: &Polygon,
    operand: usize,
    (target, face): (&Polygon, diedro_kernel::Face<'_>),
    clip_box: &Bounds,
    hits: &mut Vec<Hit>,
) {
    let around = face.loose_box().bounds();
    polygon.edges_in([polygon.flat(around.min) - target.margin, polygon.flat(around.max) + target.margin], |corner| {
        let half = polygon.corners[corner].half;
        if half != half.edge().half_edges()[0] {
            return;
        }
        let [p, q] = shortened(polygon.edge(corner), clip_box);
        if let Some(found) = target.passage(p, q, Perturbation::of_operand(operand)) {
            hits.push(Hit {
                operand: operand as u8,
                suspect: found.grazes || found.count == 0,
                edge: half.edge(),
                face: face.id(),
                count: found.count,
                point: found.point,
            });
        }
    });
}

/// An edge along an axis, cut down to a box well clear of the contact. This is exact,
/// and keeps the far ends of a huge box's edges out of the arithmetic.
#[inline]
fn shortened([p, q]: [DVec3; 2], clip_box: &Bounds) -> [DVec3; 2] {
    if is_along_axis(q - p) {
        [p, q].map(|end| DVec3::select(p.cmpne(q), end.max(clip_box.min).min(clip_box.max), end))
    } else {
        [p, q]
    }
}

/// Also makes all hits of an edge suspect, or none.
fn sort_hits(hits: &mut [Hit], solids: [&Solid; 2], reach: f64) {
    sort_keys(hits, |hit| (u64::from(hit.operand) << 63) | (hit.edge.index() as u64) << 32 | hit.face.index() as u64);
    let same_edge = |a: &Hit, b: &Hit| (a.operand, a.edge) == (b.operand, b.edge);
    map_each(whole_groups(hits, same_edge), |run| {
        for along in run.chunk_by_mut(same_edge).filter(|along| along.len() > 1) {
            let [p, q] = solids[usize::from(along[0].operand)].edge(along[0].edge).points();
            let key = order_along(q - p);
            along.sort_by(|a, b| key(a.point).total_cmp(&key(b.point)));
            let suspect = along.iter().any(|hit| hit.suspect)
                || along.windows(2).any(|pair| pair[0].point.abs_diff_eq(pair[1].point, reach));
            along.iter_mut().for_each(|hit| hit.suspect = suspect);
        }
    });
}

/// A key that sorts the points of a line in this direction, with no rounding.
#[inline]
pub(crate) fn order_along(direction: DVec3) -> impl Fn(DVec3) -> f64 + Copy {
    let axis = direction.abs().max_position();
    let sign = direction[axis].signum();
    move |point| sign * point[axis]
}
