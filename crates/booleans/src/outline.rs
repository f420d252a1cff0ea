//! Directed segments in a plane, indexed once they have been searched often enough to repay it.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use diedro_kernel::bvh::{Box32, Bvh};
use diedro_kernel::{DVec2, ray_crossing};

/// Up to this many segments are always scanned.
const FEW: usize = 24;
/// Building the index costs about as much as this many scans.
const SCANS: u32 = 12;

/// Finds segments by position. It reports a superset, in no fixed order.
#[derive(Default)]
pub(crate) struct SegmentIndex {
    scans: AtomicU32,
    tree: OnceLock<Box<Bvh>>,
}

impl SegmentIndex {
    /// Visits at least those of the `count` segments that meet the box from `min` to `max`.
    #[inline]
    pub(crate) fn search(
        &self,
        count: usize,
        segment: impl Fn(usize) -> [DVec2; 2],
        [min, max]: [DVec2; 2],
        visit: impl FnMut(usize),
    ) {
        if count <= FEW || self.tree.get().is_none() && self.scans.fetch_add(1, Relaxed) < SCANS {
            return (0..count).for_each(visit);
        }
        let tree = self.tree.get_or_init(|| {
            let boxes: Vec<_> = (0..count).map(segment).map(|[a, b]| flat_box(a.min(b), a.max(b))).collect();
            Box::new(Bvh::new(&boxes))
        });
        tree.query(&flat_box(min, max), visit);
    }
}

#[inline]
fn flat_box(min: DVec2, max: DVec2) -> Box32 {
    Box32::around(min.extend(0.0), max.extend(0.0))
}

/// The box that holds the ray from `point` towards +X.
#[inline]
pub(crate) fn ray_box(point: DVec2) -> [DVec2; 2] {
    [point, point.with_x(f64::INFINITY)]
}

/// Closed chains of segments, asked how they wind around points.
pub(crate) struct Outline {
    segments: Vec<[DVec2; 2]>,
    /// Rays run across the shorter side, so that a long row of holes is not walked once for each.
    turned: bool,
    index: SegmentIndex,
}

impl Outline {
    pub(crate) fn new(mut segments: Vec<[DVec2; 2]>) -> Self {
        let (min, max) = segments
            .iter()
            .fold((DVec2::INFINITY, DVec2::NEG_INFINITY), |(min, max), s| (min.min(s[0]), max.max(s[0])));
        let turned = max.x - min.x > max.y - min.y;
        if turned {
            segments.iter_mut().for_each(|segment| *segment = segment.map(DVec2::perp));
        }
        Self { segments, turned, index: SegmentIndex::default() }
    }

    /// Reports each segment that adds to the winding number around `point`, with what it adds.
    pub(crate) fn crossings(&self, point: DVec2, mut visit: impl FnMut(usize, i32)) {
        let point = if self.turned { point.perp() } else { point };
        self.index.search(
            self.segments.len(),
            |i| self.segments[i],
            ray_box(point),
            |i| {
                let [a, b] = self.segments[i];
                match ray_crossing(a, b, point) {
                    0 => {}
                    sign => visit(i, sign),
                }
            },
        );
    }
}
