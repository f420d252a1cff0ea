//! An overlay on the GPU.

use bytemuck::{Pod, Zeroable};
use diedro_kernel::{Bounds, Color};

use super::buffers::{List, Uploader};
use crate::Overlay;
use crate::lattice::Lattice;

/// As in `shaders/lines.wgsl`.
const DASHED: u32 = 1;
const ARROW: u32 = 2;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct StrokeInstance {
    ends: [[i32; 3]; 2],
    color: Color,
    width: f32,
    flags: u32,
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct FillVertex {
    position: [i32; 3],
    color: Color,
}

pub(super) struct Marks {
    pub(super) bounds: Option<Bounds>,
    pub(super) lattice: Lattice,
    /// Those that solids hide, then those on top.
    pub(super) strokes: [List; 2],
    pub(super) fills: [List; 2],
}

impl Marks {
    pub(super) fn new(overlay: &Overlay, uploader: &mut Uploader) -> Self {
        let bounds = overlay.bounds();
        let lattice = Lattice::spanning(bounds);
        let (mut strokes, mut fills) = ([Vec::new(), Vec::new()], [Vec::new(), Vec::new()]);
        for stroke in &overlay.strokes {
            strokes[usize::from(stroke.pen.on_top)].push(StrokeInstance {
                ends: stroke.ends.map(|end| lattice.node(end).to_array()),
                color: stroke.pen.color,
                width: stroke.pen.width,
                flags: (u32::from(stroke.pen.dashed) * DASHED) | (u32::from(stroke.arrow) * ARROW),
            });
        }
        for (corners, pen) in &overlay.triangles {
            let vertex = |corner| FillVertex { position: lattice.node(corner).to_array(), color: pen.color };
            fills[usize::from(pen.on_top)].extend(corners.map(vertex));
        }
        let strokes = strokes.map(|strokes| uploader.list(&strokes));
        Self { bounds, lattice, strokes, fills: fills.map(|fills| uploader.list(&fills)) }
    }
}

/// Marks that are made again only when what they are made from changes.
pub(super) struct Cached<K>(Option<(K, Marks)>);

impl<K> Default for Cached<K> {
    fn default() -> Self {
        Self(None)
    }
}

impl<K: PartialEq + Clone> Cached<K> {
    pub(super) fn get(&mut self, key: &K, make: impl FnOnce() -> Marks) -> &Marks {
        self.0.take_if(|(made_from, _)| made_from != key);
        &self.0.get_or_insert_with(|| (key.clone(), make())).1
    }
}
