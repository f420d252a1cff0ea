//! The draw calls of one frame, in order.

use std::ops::Range;

use diedro_kernel::{Color, DAffine3};
use rustc_hash::FxHashSet;

use super::buffers::{List, MeshBuffers, PatchBuffers};
use super::marks::Marks;
use super::pipelines::Kind;
use super::uniforms::{Placement, fractions};
use crate::tolerance::SECTION_REACH;
use crate::{Body, Element, Frame, Item, Mode};

/// In points.
pub(super) const EDGE_WIDTH: f32 = 1.3;
const HIGHLIGHTED_EDGE_WIDTH: f32 = 2.2;
/// Each body's faces lie this many pixels' depth behind those of the one before, starting again after so many bodies.
const SETBACK_STEP: f32 = 0.03;
const SETBACK_CYCLE: usize = 16;

pub(super) enum Geometry<'a> {
    /// One triangle over the whole view.
    Covering,
    Patch(&'a PatchBuffers),
    Triangles(&'a wgpu::Buffer, Range<u32>),
    Lines(&'a wgpu::Buffer, Range<u32>),
}

pub(super) struct Draw<'a> {
    pub(super) kind: Kind,
    pub(super) placement: usize,
    pub(super) geometry: Geometry<'a>,
}

/// The marks of a frame, from the bottom up.
pub(super) struct Layers<'a> {
    pub(super) axes: &'a Marks,
    pub(super) outlines: &'a Marks,
    pub(super) planes: &'a Marks,
    pub(super) highlights: [&'a Marks; 2],
    pub(super) overlay: &'a Marks,
}

pub(super) struct Plan<'a> {
    frame: &'a Frame<'a>,
    /// The first ones are those of the scene's bodies.
    pub(super) placements: Vec<Placement>,
    pub(super) draws: Vec<Draw<'a>>,
}

impl<'a> Plan<'a> {
    /// `buffers` holds each body's geometry.
    pub(super) fn new(frame: &'a Frame<'a>, buffers: &[&'a MeshBuffers], layers: &Layers<'a>) -> Self {
        let mut plan = Self { frame, placements: body_placements(frame), draws: Vec::new() };
        let bodies = || frame.scene.bodies.iter().zip(buffers).enumerate();
        let has_faces = frame.settings.mode != Mode::Wireframe;

        plan.draws.push(Draw { kind: Kind::Backdrop, placement: 0, geometry: Geometry::Covering });
        plan.marks(layers.axes, false, true);
        for (k, (body, buffers)) in bodies().filter(|(_, (body, _))| has_faces && body.is_opaque()) {
            plan.faces(k, body, buffers);
            plan.cap(k, body, buffers);
        }
        for (k, (body, buffers)) in bodies().filter(|(_, (body, _))| has_faces && !body.is_opaque()) {
            plan.faces(k, body, buffers);
        }
        bodies().for_each(|(k, (body, buffers))| plan.edges(k, body, &buffers.edges));
        for on_top in [false, true] {
            plan.marks(layers.outlines, false, on_top);
            plan.marks(layers.planes, false, on_top);
            layers.highlights.into_iter().for_each(|marks| plan.marks(marks, true, on_top));
            plan.marks(layers.overlay, false, on_top);
        }
        // The backdrop uses no placement, but one must be there to be bound.
        plan.placements.push(bytemuck::Zeroable::zeroed());
        plan
    }

    fn faces(&mut self, placement: usize, body: &Body, buffers: &'a MeshBuffers) {
        let two_sided = !body.mesh.closed || body.transform.matrix3.determinant() < 0.0;
        let cut = self.frame.settings.section.is_some();
        self.patches(Kind::Faces { cut, two_sided, translucent: !body.is_opaque() }, placement, buffers);
    }

    fn cap(&mut self, placement: usize, body: &Body, buffers: &'a MeshBuffers) {
        let (Some(plane), Some(bounds)) = (self.frame.settings.section, body.bounds()) else { return };
        let reach = (bounds.size() * plane.normal.abs()).element_sum() / 2.0 + SECTION_REACH * self.frame.camera.height;
        if body.mesh.closed && plane.distance(bounds.center()).abs() <= reach {
            self.patches(Kind::CapStencil, placement, buffers);
            self.draws.push(Draw { kind: Kind::Cap, placement, geometry: Geometry::Covering });
        }
    }

    fn patches(&mut self, kind: Kind, placement: usize, buffers: &'a MeshBuffers) {
        self.draws.extend(buffers.patches.iter().map(|patch| Draw {
            kind,
            placement,
            geometry: Geometry::Patch(patch),
        }));
    }

    fn edges(&mut self, placement: usize, body: &Body, list: &'a List) {
        if self.frame.settings.facet_edges {
            return self.lines(Kind::Edges, placement, list, 0..list.len);
        }
        let (camera, inverse) = (self.frame.camera, body.transform.inverse());
        let ray = camera.ray(camera.size / 2.0);
        let eye = if camera.perspective {
            inverse.transform_point3(ray.origin)
        } else {
            inverse.transform_vector3(-ray.direction)
        };
        for range in body.mesh.edges.outline(eye, camera.perspective) {
            self.lines(Kind::Edges, placement, list, range);
        }
    }

    fn lines(&mut self, kind: Kind, placement: usize, list: &'a List, range: Range<usize>) {
        let draw = |(buffer, part)| Draw { kind, placement, geometry: Geometry::Lines(buffer, part) };
        self.draws.extend(list.parts(range).map(draw));
    }

    fn marks(&mut self, marks: &'a Marks, is_cut: bool, on_top: bool) {
        let (fills, strokes) = (&marks.fills[usize::from(on_top)], &marks.strokes[usize::from(on_top)]);
        if fills.len + strokes.len == 0 {
            return;
        }
        let placement = self.placements.len();
        self.placements.push(Placement::new(self.frame.camera, &marks.lattice, DAffine3::IDENTITY));
        self.placements[placement].is_cut = u32::from(is_cut && !on_top);
        let kind = Kind::Fills { on_top };
        let draw = |(buffer, part)| Draw { kind, placement, geometry: Geometry::Triangles(buffer, part) };
        self.draws.extend(fills.parts(0..fills.len).map(draw));
        self.lines(Kind::Strokes { on_top }, placement, strokes, 0..strokes.len);
    }
}

fn body_placements(frame: &Frame<'_>) -> Vec<Placement> {
    let (settings, palette) = (frame.settings, frame.settings.theme.palette());
    let whole = frame.scene.selected.iter().filter(|item| item.element == Element::Solid);
    let selected: FxHashSet<u64> = whole.map(|item| item.body).collect();
    let with_alpha = |color: Color, alpha: f32| {
        let [r, g, b, _] = fractions(color);
        [r, g, b, alpha]
    };
    let place = |(k, body): (usize, &Body)| {
        let is_hovered = frame.scene.hovered == Some(Item { body: body.id, element: Element::Solid });
        let highlight =
            if selected.contains(&body.id) { Some(palette.selected) } else { is_hovered.then_some(palette.hovered) };
        let is_shaded = settings.mode == Mode::Shaded;
        let color = if is_shaded || !body.is_opaque() { body.color.unwrap_or(palette.solid) } else { palette.paper };
        // With no faces behind them, the edges of an unfinished shape would be lost on a dark ground.
        let line_color = if body.mesh.closed && body.is_opaque() { settings.line_color() } else { palette.ink };
        let mut placement = Placement::new(frame.camera, &body.mesh.lattice, body.transform);
        placement.color = with_alpha(color, body.opacity.clamp(0.0, 1.0));
        placement.tint = match highlight {
            Some(_) if is_shaded => with_alpha([255, 240, 214, 255], 0.24),
            Some(color) => with_alpha(color, 0.14),
            None => [0.0; 4],
        };
        placement.line_color = with_alpha(highlight.unwrap_or(line_color), (0.25 + body.opacity).min(1.0));
        placement.line_width = if highlight.is_some() { HIGHLIGHTED_EDGE_WIDTH } else { EDGE_WIDTH };
        placement.setback = if body.is_opaque() { SETBACK_STEP * (k % SETBACK_CYCLE) as f32 } else { 0.0 };
        placement.hides_back = u32::from(body.mesh.closed && body.is_opaque() && settings.mode != Mode::Wireframe);
        placement.is_cut = 1;
        placement
    };
    frame.scene.bodies.iter().enumerate().map(place).collect()
}
