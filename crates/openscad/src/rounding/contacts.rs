//! Finding the faces and corners that only rounding keeps apart.
//!
//! Sorting brings candidates together, under generous bounds. Each is then judged by the numbers that lie between its
//! two landmarks. Contacts that hold already are listed too, so that closing another does not open them.

use diedro_kernel::DVec3;

use super::equations::Equation;
use super::frames::{Frame, Frames, Instance, normal_map};
use super::landmarks::Landmarks;
use super::numbers::{Numbers, Spot};
use super::{NEIGHBOURS, SWEEP};
use crate::tolerance::{CLOSED, SAME_NORMAL};

/// Landmarks with more frames than this between them are not compared, which keeps the work linear.
const FRAMES_BETWEEN: usize = 128;

/// A face or a corner of an instance.
#[derive(Clone, Copy)]
struct Placed {
    instance: Instance,
    index: u32,
    /// The corner, or the face's first spot.
    point: DVec3,
    radius: f64,
    /// The direction in which it is sorted: for a face, its normal.
    direction: DVec3,
}

impl Placed {
    fn height(&self) -> f64 {
        self.point.dot(self.direction)
    }
}

/// Two landmarks, and their gap as a share of its error: zero if it is closed.
type Pair<'p> = (f64, &'p Placed, &'p Placed);

struct Survey<'a> {
    frames: &'a Frames,
    landmarks: &'a [Landmarks],
    numbers: &'a Numbers,
}

/// The equations of all contacts, the surest first; or none, if all hold.
pub(super) fn find(frames: &Frames, landmarks: &[Landmarks], numbers: &Numbers) -> Vec<Equation> {
    let survey = Survey { frames, landmarks, numbers };
    let (corners, faces) = (survey.corners(), survey.faces());
    let corner_pairs = survey.pairs(&corners, |a, b| a.point.distance(b.point));
    let apart = |a: &Placed, b: &Placed| (a.height() - b.height()).abs();
    let face_pairs = survey.pairs(&faces, |a, b| if a.direction == b.direction { apart(a, b) } else { f64::INFINITY });
    let at_corners = |pair: &Pair| survey.at_corners(pair.1, pair.2);
    let at_faces = |pair: &Pair| survey.at_faces(pair.1, pair.2);
    // A tilted face may touch at its first spot, and nowhere else.
    let is_tilted = |pair: &Pair| survey.spots(pair.1).len() + survey.spots(pair.2).len() > 2;
    let mut doubtful = (corner_pairs.iter().filter(|pair| pair.0 > 0.0).filter_map(at_corners))
        .chain(face_pairs.iter().filter(|pair| pair.0 > 0.0 || is_tilted(pair)).filter_map(at_faces));
    if !doubtful.any(|equations| equations.iter().any(Equation::is_open)) {
        return Vec::new();
    }
    // Corners come first, as they also tell the direction of the sides between them.
    corner_pairs.iter().filter_map(at_corners).chain(face_pairs.iter().filter_map(at_faces)).flatten().collect()
}

impl Survey<'_> {
    fn marks(&self, instance: Instance) -> &Landmarks {
        &self.landmarks[instance.call as usize]
    }

    fn spots(&self, face: &Placed) -> &[u32] {
        let marks = self.marks(face.instance);
        marks.spots_of(&marks.faces[face.index as usize])
    }

    fn spot(&self, instance: Instance, spot: u32) -> (u32, &Spot) {
        (instance.frame, &self.marks(instance).spots[spot as usize])
    }

    fn place(&self, instance: Instance, index: u32, spot: u32, direction: DVec3) -> Option<Placed> {
        let (point, radius) = self.frames.all[instance.frame as usize].place(self.spot(instance, spot).1);
        (point.is_finite() && radius.is_finite()).then_some(Placed { instance, index, point, radius, direction })
    }

    /// In order along [`SWEEP`].
    fn corners(&self) -> Vec<Placed> {
        let of = |&instance: &Instance| {
            (0..self.marks(instance).corners as u32).filter_map(move |index| self.place(instance, index, index, SWEEP))
        };
        sorted(&self.frames.instances.iter().flat_map(of).collect::<Vec<_>>(), Placed::height)
    }

    /// Parallel faces together, with one normal, and in order along it. A face that has no parallel is left out.
    fn faces(&self) -> Vec<Placed> {
        let (mut faces, mut tilts) = (Vec::new(), Vec::new());
        for &instance in &self.frames.instances {
            let (marks, frame) = (self.marks(instance), &self.frames.all[instance.frame as usize]);
            let to_world = normal_map(frame.to_world.matrix3);
            for (index, face) in (0..).zip(&marks.faces) {
                let Some(normal) = (to_world * face.normal).try_normalize() else { continue };
                let normal = normal * normal.dot(SWEEP).signum();
                if let Some(placed) = self.place(instance, index, marks.spots_of(face)[0], normal) {
                    faces.push(placed);
                    tilts.push(face.tilt);
                }
            }
        }
        lend_normals(&mut faces, &tilts);
        let mut faces = sorted(&faces, |face| face.direction.dot(SWEEP));
        let (mut grouped, mut rest) = (Vec::new(), &mut faces[..]);
        while let Some(normal) = rest.first().map(|first| first.direction) {
            let count = rest.iter().take_while(|face| face.direction.abs_diff_eq(normal, SAME_NORMAL)).count();
            let parallel;
            (parallel, rest) = rest.split_at_mut(count);
            if count > 1 {
                parallel.iter_mut().for_each(|face| face.direction = normal);
                grouped.extend(sorted(parallel, Placed::height));
            }
        }
        grouped
    }

    /// The neighbours in a sorted list that are within their errors of each other, the nearest first.
    fn pairs<'p>(&self, placed: &'p [Placed], gap: impl Fn(&Placed, &Placed) -> f64) -> Vec<Pair<'p>> {
        // The last of each run of landmarks that touch already.
        let (mut runs, mut pairs): (Vec<&Placed>, _) = (Vec::new(), Vec::new());
        for next in placed {
            let touched = runs.pop_if(|last| gap(last, next) <= self.noise(last, next));
            // An exact one tells more about its run than a rounded one, so it stays to stand for it.
            runs.push(touched.filter(|last| last.radius == 0.0).unwrap_or(next));
            match touched {
                Some(last) if last.radius + next.radius == 0.0 => {}
                Some(last) => pairs.push((0.0, last, next)),
                None => {
                    let earlier = runs.iter().rev().skip(1).take(NEIGHBOURS);
                    let shares = earlier.map(|&other| (gap(other, next) / (other.radius + next.radius), other, next));
                    pairs.extend(shares.filter(|pair| pair.0 <= 1.0));
                }
            }
        }
        pairs.sort_by(|a: &Pair, b| a.0.total_cmp(&b.0));
        pairs
    }

    /// The gap that arithmetic alone may leave. A huge box used as a half-space has little across its near face.
    fn noise(&self, a: &Placed, b: &Placed) -> f64 {
        let size = |at: &Placed| at.point.abs() + self.frames.all[at.instance.frame as usize].reach;
        CLOSED * size(a).max(size(b)).dot(a.direction.abs())
    }

    fn at_corners(&self, a: &Placed, b: &Placed) -> Option<Vec<Equation>> {
        let ends = [a, b].map(|corner| self.spot(corner.instance, corner.index));
        DVec3::AXES.into_iter().map(|axis| self.equation(ends, axis, self.noise(a, b))).collect()
    }

    /// Every spot of each face lies in the plane of the other.
    fn at_faces(&self, a: &Placed, b: &Placed) -> Option<Vec<Equation>> {
        let (ours, theirs) = (self.spots(a), self.spots(b));
        let pairs = ours.iter().map(|&spot| [spot, theirs[0]]).chain(theirs[1..].iter().map(|&spot| [ours[0], spot]));
        let ends = pairs.map(|[first, second]| [self.spot(a.instance, first), self.spot(b.instance, second)]);
        ends.map(|ends| self.equation(ends, a.direction, self.noise(a, b))).collect()
    }

    /// That two spots, each in its frame, are level along a direction; unless their gap is meant.
    fn equation(&self, ends: [(u32, &Spot); 2], direction: DVec3, noise: f64) -> Option<Equation> {
        let frame = |index: u32| &self.frames.all[index as usize];
        let local = |index: u32, sign: f64| frame(index).to_world.matrix3.transpose() * (direction * sign);
        let points = ends.map(|(index, spot)| frame(index).to_world.transform_point3(spot.point));
        let (mut terms, mut at) = (Vec::new(), ends.map(|end| end.0));
        for ((index, spot), sign) in ends.into_iter().zip([1.0, -1.0]) {
            terms.extend(spot.terms(local(index, sign)));
        }
        // Above the frame that the two share, they move together.
        let (mut slack, mut outermost) = (0.0, [None::<&Frame>; 2]);
        let swing = |frame: &Frame, side: usize| {
            frame.turn_error * (points[side].distance(frame.to_world.translation) + points[0].distance(points[1]))
        };
        for _ in 0..FRAMES_BETWEEN {
            if at[0] == at[1] {
                slack += match outermost {
                    // Equal axes have equal errors, which tell only as far as their origins are apart.
                    [Some(a), Some(b)] if a.axes == b.axes && a.to_world.matrix3 == b.to_world.matrix3 => {
                        a.turn_error * a.to_world.translation.distance(b.to_world.translation)
                    }
                    _ => (0..2).filter_map(|side| Some(swing(outermost[side]?, side))).sum(),
                };
                return Equation::new(terms, (points[0] - points[1]).dot(direction), slack, noise, self.numbers);
            }
            let side = usize::from(at[1] > at[0]);
            let inner = frame(at[side]);
            terms.extend(inner.origin.terms(local(inner.parent, [1.0, -1.0][side])));
            if inner.turn_error > 0.0 {
                slack += outermost[side].replace(inner).map_or(0.0, |frame| swing(frame, side));
            }
            at[side] = inner.parent;
        }
        None
    }
}

/// Gives each face that rounding may have tilted the normal of an untilted one, if one is near enough.
fn lend_normals(faces: &mut [Placed], tilts: &[f64]) {
    if tilts.iter().all(|&tilt| tilt == 0.0) {
        return;
    }
    let key = |normal: &DVec3| normal.dot(SWEEP);
    let fixed = faces.iter().zip(tilts).filter(|(_, tilt)| **tilt == 0.0).map(|(face, _)| face.direction);
    let mut fixed = sorted(&fixed.collect::<Vec<_>>(), key);
    fixed.dedup_by(|a, b| a.abs_diff_eq(*b, SAME_NORMAL));
    for (face, &tilt) in faces.iter_mut().zip(tilts).filter(|(_, tilt)| **tilt > 0.0) {
        let place = fixed.partition_point(|normal| key(normal) < key(&face.direction));
        let near = &fixed[place.saturating_sub(NEIGHBOURS)..fixed.len().min(place + NEIGHBOURS)];
        face.direction =
            near.iter().copied().find(|normal| normal.distance(face.direction) <= tilt).unwrap_or(face.direction);
    }
}

/// Equal ones keep their order. Only the keys are moved while sorting.
fn sorted<T: Copy>(items: &[T], key: impl Fn(&T) -> f64) -> Vec<T> {
    let mut order: Vec<(f64, usize)> = items.iter().map(key).zip(0..).collect();
    order.sort_by(|a, b| a.0.total_cmp(&b.0));
    order.into_iter().map(|(_, index)| items[index]).collect()
}
