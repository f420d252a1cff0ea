//! Edges as the GPU takes them, with the facet edges grouped so that few need be drawn to find the silhouette.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use diedro_kernel::{Bounds, Edge, Solid};
use glam::{DVec3, DVec4, Vec4};

use super::index::UnitSpace;
use super::pack_normal;
use super::smoothing::Crease;
use crate::lattice::Lattice;
use crate::tolerance::SILHOUETTE_MARGIN;

/// More of either would leave the GPU fewer edges to look at, but cost the CPU more in every frame.
const MOST_DRAW_CALLS: usize = 48;
const MOST_CLUSTERS: usize = 2048;
const LEAST_CLUSTER_SIZE: usize = 64;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct EdgeInstance {
    ends: [[i32; 3]; 2],
    /// Of its two faces. The first one's fourth part is set for a facet edge, the second's for a concave one.
    normals: [[i16; 4]; 2],
}

pub(crate) struct Edges {
    /// The feature edges, then the facet edges cluster by cluster.
    pub(crate) instances: Vec<EdgeInstance>,
    feature_count: usize,
    cluster_size: usize,
    /// The least and greatest coefficients of the planes of each cluster's faces.
    clusters: Vec<[Vec4; 2]>,
    space: UnitSpace,
}

impl Edges {
    pub(super) fn new(solid: &Solid, lattice: &Lattice, bounds: Option<Bounds>, creases: &[Crease]) -> Self {
        let space = UnitSpace::around(bounds);
        let of_kind = |kind| solid.edges().filter(move |edge| creases[edge.id().index()] == kind);
        let planes = |edge: Edge<'_>| {
            let point = space.to_unit(edge.points()[0]);
            edge.faces().map(|face| face.normal().extend(-face.normal().dot(point)).as_vec4())
        };
        let mut facets: Vec<_> = of_kind(Crease::Facet).map(|edge| (morton(planes(edge)[0]), edge.id())).collect();
        facets.sort_unstable();

        let mut instances: Vec<_> = of_kind(Crease::Feature).map(|edge| instance(edge, lattice, 0)).collect();
        let feature_count = instances.len();
        instances.reserve_exact(facets.len());
        let cluster_size = facets.len().div_ceil(MOST_CLUSTERS).max(LEAST_CLUSTER_SIZE);
        let mut clusters = Vec::new();
        for cluster in facets.chunks(cluster_size) {
            let [mut low, mut high] = [Vec4::INFINITY, Vec4::NEG_INFINITY];
            for edge in cluster.iter().map(|&(_, id)| solid.edge(id)) {
                let [left, right] = planes(edge);
                [low, high] = [low.min(left).min(right), high.max(left).max(right)];
                instances.push(instance(edge, lattice, i16::MAX));
            }
            clusters.push([low, high]);
        }
        Self { instances, feature_count, cluster_size, clusters, space }
    }

    /// The instances that hold every feature edge and every edge of the silhouette.
    ///
    /// `eye` is a point if `perspective`, and otherwise a direction. An edge is on the silhouette when the eye is in
    /// front of just one of its faces, which cannot be so in a cluster whose planes all have the eye on one side.
    pub(crate) fn outline(&self, eye: DVec3, perspective: bool) -> Vec<Range<usize>> {
        let eye: DVec4 = if perspective { self.space.to_unit(eye).extend(1.0) } else { eye.extend(0.0) };
        let eye = eye.normalize_or_zero().as_vec4();
        let mut ranges = Vec::from([0..self.feature_count; 1]);
        for (k, &[low, high]) in self.clusters.iter().enumerate() {
            let (a, b) = (low * eye, high * eye);
            if a.min(b).element_sum() > SILHOUETTE_MARGIN || a.max(b).element_sum() < -SILHOUETTE_MARGIN {
                continue;
            }
            let start = self.feature_count + k * self.cluster_size;
            let end = (start + self.cluster_size).min(self.instances.len());
            match ranges.last_mut() {
                Some(last) if last.end == start => last.end = end,
                _ => ranges.push(start..end),
            }
        }
        close_gaps(ranges)
    }
}

/// Joins ordered ranges across their narrowest gaps until few are left.
fn close_gaps(mut ranges: Vec<Range<usize>>) -> Vec<Range<usize>> {
    let mut gaps: Vec<usize> = ranges.windows(2).map(|pair| pair[1].start - pair[0].end).collect();
    gaps.sort_unstable();
    if let Some(&widest_closed) = gaps.iter().rev().nth(MOST_DRAW_CALLS - 1) {
        ranges.dedup_by(|next, last| {
            let is_joined = next.start - last.end <= widest_closed;
            last.end = if is_joined { next.end } else { last.end };
            is_joined
        });
    }
    ranges
}

fn instance(edge: Edge<'_>, lattice: &Lattice, facet_flag: i16) -> EdgeInstance {
    let mut normals = edge.faces().map(|face| pack_normal(face.normal()));
    normals[0][3] = facet_flag;
    let ([left, right], [p, q]) = (edge.faces().map(|face| face.normal()), edge.points());
    normals[1][3] = if left.cross(right).dot(q - p) < 0.0 { i16::MAX } else { 0 };
    EdgeInstance { ends: edge.points().map(|point| lattice.node(point).to_array()), normals }
}

/// A key that keeps like planes together. Their coefficients lie between -1 and 1.
fn morton(plane: Vec4) -> u32 {
    let spread = |coefficient: f32| {
        let bits = u32::from((coefficient * 127.0 + 128.0) as u8);
        let bits = (bits | bits << 12) & 0x000f_000f;
        let bits = (bits | bits << 6) & 0x0303_0303;
        (bits | bits << 3) & 0x1111_1111
    };
    spread(plane.x) << 3 | spread(plane.y) << 2 | spread(plane.z) << 1 | spread(plane.w)
}
