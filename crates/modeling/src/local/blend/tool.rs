//! The solid that a blend adds or removes: wedges along the edges, closed or joined at the vertices.

use std::collections::{BTreeMap, BTreeSet};

use diedro_kernel::{
    Color, Edge, EdgeId, HalfEdge, HalfEdgeId, Progress, Solid, Style, StyleId, Surface, SurfaceKind, Vertex,
};
use glam::{DAffine3, DVec3};

use super::corner::Corner;
use super::is_convex;
use super::wedge::{Blend, Wedge, heading};
use crate::error::facets;
use crate::sweep::Soup;
use crate::{ModelingError, Result, plane_frame};

/// A border may run backwards by this share of its edge. It does so a little where
/// a blend is as large as the radius of the faceted curve that it follows.
const OVERRUN: f64 = 0.05;

/// The edges must be all convex or all concave.
pub(super) fn build(solid: &Solid, edges: &BTreeSet<EdgeId>, blend: Blend, progress: &Progress) -> Result<Solid> {
    let edges_of = || edges.iter().map(|&edge| solid.edge(edge));
    let color = edges_of().find_map(|edge| edge.faces()[0].style().color);
    let mut soup = Soup::default();
    let [flat, curved] =
        [SurfaceKind::Plane, SurfaceKind::Sweep].map(|kind| soup.style(Style { surface: Surface::new(kind), color }));
    let mut tool = Tool { soup, blend, color, flat, curved, ends: BTreeMap::new() };

    let vertices: BTreeSet<_> = edges_of().flat_map(|edge| edge.vertices().map(Vertex::id)).collect();
    facets(vertices.len() * blend.segments(), blend.segments())?;
    for vertex in vertices.into_iter().map(|vertex| solid.vertex(vertex)) {
        let chosen = vertex.outgoing().filter(|half| edges.contains(&half.edge().id()));
        tool.add_corner(vertex, &chosen.map(|half| Wedge::new(half, blend)).collect::<Vec<_>>());
    }
    edges_of().try_for_each(|edge| tool.add_wedge(edge))?;
    if !edges_of().all(is_convex) {
        tool.soup.turn_inside_out();
    }
    tool.soup.resolve(solid.precision(), progress)
}

/// The end of a wedge.
struct End {
    /// The vertex, then the section from the left face to the right.
    points: Vec<u32>,
    /// Whether the wedge goes smoothly on into another.
    smooth: bool,
}

/// Faces are laid out as for convex edges, where the tool is part of the solid.
struct Tool {
    soup: Soup,
    blend: Blend,
    color: Option<Color>,
    flat: StyleId,
    curved: StyleId,
    /// By the half-edge that starts there.
    ends: BTreeMap<HalfEdgeId, End>,
}

impl Tool {
    fn add_corner(&mut self, vertex: Vertex<'_>, wedges: &[Wedge<'_>]) {
        let apex = self.soup.point(vertex.point());
        let mut place =
            |section: &Vec<DVec3>| section.iter().map(|&offset| self.soup.point(vertex.point() + offset)).collect();
        let corner = Corner::new(vertex, wedges);
        let mut sections: Vec<Vec<u32>> = match &corner {
            Corner::Ends(sections) | Corner::Patch(sections) => sections.iter().map(place).collect(),
            Corner::Joint { section, .. } => vec![place(section)],
        };
        match corner {
            Corner::Ends(_) => {
                sections.iter().for_each(|section| self.soup.face(&[[&[apex], &section[..]].concat()], self.flat))
            }
            Corner::Joint { .. } => sections.push(sections[0].iter().rev().copied().collect()),
            Corner::Patch(_) => {
                for index in 0..sections.len() {
                    let next = (index + 1) % sections.len();
                    sections[next][self.blend.segments()] = sections[index][0];
                }
                self.add_patch(&wedges[0], &sections);
            }
        }
        let smooth = matches!(corner, Corner::Joint { smooth: true, .. });
        for (wedge, section) in wedges.iter().zip(sections) {
            self.ends.insert(wedge.half.id(), End { points: [vec![apex], section].concat(), smooth });
        }
    }

    /// Fills the gap between sections. Three fillets all touch one ball, and any others get a flat cap.
    fn add_patch(&mut self, wedge: &Wedge<'_>, sections: &[Vec<u32>]) {
        let (Blend::Fillet { radius, segments }, [ab, ca, bc]) = (self.blend, sections) else {
            let rim = sections.iter().rev().flat_map(|section| &section[1..]).copied().collect();
            return self.soup.face(&[rim], self.flat);
        };
        let center = self.soup.place(ab[0]) - wedge.left() + wedge.axis;
        let [a, b, c] = [ab, bc, ca].map(|section| (self.soup.place(section[0]) - center) / radius);
        let span = (a.angle_between(b) + b.angle_between(c) + c.angle_between(a)) / 3.0;
        let weight = |steps: usize| (span * steps as f64 / segments as f64).sin();
        // Row `i` is `i` steps from the side `ab` towards `c`, and runs from the side `ca` to the side `bc`.
        let mut rows = vec![ab.clone()];
        for i in 1..=segments {
            let left = segments - i;
            let mut within = |j| {
                self.soup.point(center + (a * weight(left - j) + b * weight(j) + c * weight(i)).normalize() * radius)
            };
            rows.push(
                (0..=left)
                    .map(|j| {
                        if j == 0 {
                            ca[left]
                        } else if j == left {
                            bc[i]
                        } else {
                            within(j)
                        }
                    })
                    .collect(),
            );
        }
        let style = self.style(SurfaceKind::Sphere { radius }, DAffine3::from_translation(center));
        for (row, above) in rows.iter().zip(&rows[1..]) {
            for j in 0..above.len() {
                self.soup.triangle([row[j], row[j + 1], above[j]], style);
                if let Some(&next) = above.get(j + 1) {
                    self.soup.triangle([row[j + 1], next, above[j]], style);
                }
            }
        }
    }

    fn add_wedge(&mut self, edge: Edge<'_>) -> Result<()> {
        let [half, mate] = edge.half_edges();
        let [start, end] = [half, mate].map(|half| &self.ends[&half.id()]);
        let count = start.points.len();
        let rails: Vec<_> = (0..count).map(|k| [start.points[k], end.points[(count - k) % count]]).collect();
        let overrun = if start.smooth && end.smooth { OVERRUN } else { 1e-9 };
        let style = match self.blend {
            _ if start.smooth || end.smooth => self.curved,
            Blend::Chamfer { .. } => self.flat,
            Blend::Fillet { radius, .. } => {
                let wedge = Wedge::new(half, self.blend);
                self.style(
                    SurfaceKind::Cylinder { radius },
                    plane_frame(half.origin().point() + wedge.axis, wedge.along)?,
                )
            }
        };
        let placed = |rail: [u32; 2]| rail.map(|point| self.soup.place(point));
        let goes_forwards = |[p, q]: [DVec3; 2]| (q - p).dot(heading(half)) >= -overrun * edge.length();
        let fits = lies_on_face(half, placed(rails[1])) && lies_on_face(mate, placed(rails[count - 1]));
        if !fits || !rails.iter().copied().map(placed).all(goes_forwards) {
            return Err(ModelingError::BlendTooLarge(half.origin().point().midpoint(half.target().point())));
        }
        for (k, [from, to]) in crate::profile::sides(&rails).enumerate() {
            self.soup.quad([from[0], from[1], to[1], to[0]], if k == 0 || k == count - 1 { self.flat } else { style });
        }
        Ok(())
    }

    fn style(&mut self, kind: SurfaceKind, frame: DAffine3) -> StyleId {
        self.soup.style(Style { surface: Surface { kind, frame }, color: self.color })
    }
}

/// Whether any of a blend's border is on the face, or on its far edge. Holes may interrupt it.
fn lies_on_face(half: HalfEdge<'_>, [p, q]: [DVec3; 2]) -> bool {
    let towards_edge = |point: DVec3| point - 1e-7 * (point - half.origin().point()).reject_from(heading(half));
    [0.5, 0.3, 0.7, 0.1, 0.9, 0.01, 0.99].into_iter().any(|share| half.face().covers(towards_edge(p.lerp(q, share))))
}
