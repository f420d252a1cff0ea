//! The textures and buffers that belong to one view.

use diedro_kernel::{Color, DAffine3};

use super::marks::Cached;
use super::pipelines::{COLOR_FORMAT, DEPTH_FORMAT};
use super::uniforms::SLOT;
use crate::{Body, Camera, Frame, Item, Overlay, Settings};

/// Where one view is drawn. It takes the size of each frame's camera, and belongs to one [`Renderer`](crate::Renderer).
#[derive(Default)]
pub struct Target {
    pub(super) textures: Option<Textures>,
    pub(super) uniforms: Option<Uniforms>,
    pub(super) overlay: Cached<Overlay>,
    pub(super) shown: Option<Shown>,
}

pub(super) struct Textures {
    pub(super) pixels: [u32; 2],
    pub(super) samples: u32,
    pub(super) color: wgpu::TextureView,
    pub(super) multisampled: Option<wgpu::TextureView>,
    pub(super) depth: wgpu::TextureView,
}

impl Textures {
    pub(super) fn new(device: &wgpu::Device, pixels: [u32; 2], samples: u32) -> Self {
        use wgpu::TextureUsages as Usages;
        let texture = |format, sample_count, usage: Usages| {
            let descriptor = wgpu::TextureDescriptor {
                label: Some("diedro view"),
                size: wgpu::Extent3d { width: pixels[0], height: pixels[1], depth_or_array_layers: 1 },
                mip_level_count: 1,
                sample_count,
                dimension: wgpu::TextureDimension::D2,
                format,
                usage: usage | Usages::RENDER_ATTACHMENT,
                view_formats: &[],
            };
            device.create_texture(&descriptor).create_view(&Default::default())
        };
        Self {
            pixels,
            samples,
            color: texture(COLOR_FORMAT, 1, Usages::TEXTURE_BINDING | Usages::COPY_SRC),
            multisampled: (samples > 1).then(|| texture(COLOR_FORMAT, samples, Usages::empty())),
            depth: texture(DEPTH_FORMAT, samples, Usages::empty()),
        }
    }
}

/// The view's uniforms in the first slot, and a placement in each of the rest.
pub(super) struct Uniforms {
    pub(super) buffer: wgpu::Buffer,
    pub(super) bindings: wgpu::BindGroup,
}

impl Uniforms {
    pub(super) fn new(device: &wgpu::Device, layout: &wgpu::BindGroupLayout, size: u64) -> Self {
        let usage = wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST;
        let buffer =
            device.create_buffer(&wgpu::BufferDescriptor { label: None, size, usage, mapped_at_creation: false });
        let slot = wgpu::BufferBinding { buffer: &buffer, offset: 0, size: wgpu::BufferSize::new(SLOT as u64) };
        let entries = [0, 1]
            .map(|binding| wgpu::BindGroupEntry { binding, resource: wgpu::BindingResource::Buffer(slot.clone()) });
        let bindings = device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries });
        Self { buffer, bindings }
    }
}

/// Which geometry a body has and where, without keeping its mesh alive.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Pose {
    id: u64,
    mesh: u64,
    transform: DAffine3,
}

impl Pose {
    pub(super) fn of(body: &Body) -> Self {
        Self { id: body.id, mesh: body.mesh.serial, transform: body.transform }
    }
}

/// All that a picture depends on, to tell when it need not be drawn again.
#[derive(PartialEq)]
pub(super) struct Shown {
    bodies: Vec<(Pose, Option<Color>, f32)>,
    selected: Vec<Item>,
    hovered: Option<Item>,
    camera: Camera,
    settings: Settings,
    overlay: Overlay,
    pixels_per_point: f32,
}

impl Shown {
    pub(super) fn of(frame: &Frame<'_>) -> Self {
        Self {
            bodies: frame.scene.bodies.iter().map(|body| (Pose::of(body), body.color, body.opacity)).collect(),
            selected: frame.scene.selected.clone(),
            hovered: frame.scene.hovered,
            camera: *frame.camera,
            settings: *frame.settings,
            overlay: frame.overlay.clone(),
            pixels_per_point: frame.pixels_per_point,
        }
    }
}
