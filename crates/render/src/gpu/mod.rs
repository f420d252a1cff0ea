//! Drawing a scene into a texture.

mod buffers;
mod marks;
mod pipelines;
mod plan;
mod target;
mod uniforms;

use std::sync::{Arc, Weak};

use diedro_kernel::Bounds;
use rustc_hash::FxHashMap;

use crate::{Camera, Element, Item, Mesh, Overlay, Scene, Settings, guides, highlight};
use buffers::{MeshBuffers, Uploader};
use marks::{Cached, Marks};
use pipelines::{Pipelines, Raster};
use plan::{EDGE_WIDTH, Geometry, Layers, Plan};
pub use target::Target;
use target::{Pose, Shown, Textures, Uniforms};
use uniforms::{SLOT, ViewUniform};

/// Everything that one view shows.
#[derive(Clone, Copy)]
pub struct Frame<'a> {
    /// The bodies and highlights.
    pub scene: &'a Scene,
    /// The point of view. Its size, times `pixels_per_point`, is that of the picture.
    pub camera: &'a Camera,
    /// The switches.
    pub settings: &'a Settings,
    /// Marks drawn with the scene.
    pub overlay: &'a Overlay,
    /// The display's scale: 2 on a typical high-DPI screen.
    pub pixels_per_point: f32,
}

/// Running totals of a renderer's work.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// The bytes of solids, highlights and overlays sent to the GPU.
    pub uploaded_bytes: u64,
    /// How many times a view has been drawn.
    pub frames: u64,
}

/// What the marks that follow from a scene are made from.
type Source = (Vec<Pose>, Vec<Item>, Settings);

/// Draws views, and keeps the geometry that they share on the GPU.
pub struct Renderer {
    queue: wgpu::Queue,
    uploader: Uploader,
    pipelines: Pipelines,
    /// By the mesh's serial number.
    meshes: FxHashMap<u64, (Weak<Mesh>, MeshBuffers)>,
    outlines: Cached<Source>,
    highlights: [Cached<Source>; 2],
    frames: u64,
}

impl Renderer {
    /// A renderer on this device. It needs no optional features, and no limits beyond WebGL 2's.
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        Self {
            queue: queue.clone(),
            uploader: Uploader { device: device.clone(), bytes: 0 },
            pipelines: Pipelines::new(device),
            meshes: FxHashMap::default(),
            outlines: Cached::default(),
            highlights: Default::default(),
            frames: 0,
        }
    }

    /// How much it has uploaded and drawn.
    pub fn stats(&self) -> Stats {
        Stats { uploaded_bytes: self.uploader.bytes, frames: self.frames }
    }

    /// Draws a frame and submits the work, unless the target shows that frame already.
    ///
    /// The picture is `Rgba8Unorm` with sRGB values. It is a new texture when the size or the antialiasing changes.
    pub fn draw<'t>(&mut self, target: &'t mut Target, frame: &Frame<'_>) -> &'t wgpu::TextureView {
        let device = self.uploader.device.clone();
        let largest = f64::from(device.limits().max_texture_dimension_2d);
        let size = frame.camera.size * f64::from(frame.pixels_per_point);
        let pixels = size.to_array().map(|side| (side.round().min(largest) as u32).max(1));
        let samples = if frame.settings.antialiasing { 4 } else { 1 };
        target.textures.take_if(|textures| (textures.pixels, textures.samples) != (pixels, samples));
        let textures = target.textures.get_or_insert_with(|| Textures::new(&device, pixels, samples));

        let shown = Some(Shown::of(frame));
        if target.shown != shown {
            target.shown = shown;
            self.frames += 1;
            self.upload_meshes(frame.scene);
            let overlay = target.overlay.get(frame.overlay, || Marks::new(frame.overlay, &mut self.uploader));
            self.draw_afresh(frame, overlay, textures, &mut target.uniforms);
        }
        &textures.color
    }

    fn upload_meshes(&mut self, scene: &Scene) {
        self.meshes.retain(|_, (mesh, _)| mesh.strong_count() > 0);
        for mesh in scene.bodies.iter().map(|body| &body.mesh) {
            self.meshes.entry(mesh.serial).or_insert_with(|| (Arc::downgrade(mesh), self.uploader.mesh(mesh)));
        }
    }

    fn draw_afresh(
        &mut self,
        frame: &Frame<'_>,
        overlay: &Marks,
        textures: &Textures,
        uniforms: &mut Option<Uniforms>,
    ) {
        let Frame { scene, camera, settings, .. } = *frame;
        let (uploader, palette) = (&mut self.uploader, settings.theme.palette());
        let source = |items: Vec<Item>| (scene.bodies.iter().map(Pose::of).collect(), items, *settings);
        let outlines =
            self.outlines.get(&source(Vec::new()), || Marks::new(&highlight::outlines(scene, settings), uploader));
        let [selected, hovered] = &mut self.highlights;
        let highlights =
            [(selected, &scene.selected[..], palette.selected), (hovered, scene.hovered.as_slice(), palette.hovered)];
        let highlights = highlights.map(|(cache, items, color)| {
            let source = source(items.iter().copied().filter(|item| item.element != Element::Solid).collect());
            cache.get(&source, || Marks::new(&highlight::elements(scene, &source.1, color, settings), uploader))
        });
        // The guides are a few lines that follow the camera, as its uniforms do; they are not the model's geometry.
        let mut uncounted = Uploader { device: uploader.device.clone(), bytes: 0 };
        let axes = &Marks::new(&guides::axes(camera, settings), &mut uncounted);
        let planes = &Marks::new(&guides::reference_planes(camera, settings), &mut uncounted);

        let buffers: Vec<_> = scene.bodies.iter().map(|body| &self.meshes[&body.mesh.serial].1).collect();
        let plan = Plan::new(frame, &buffers, &Layers { axes, outlines, planes, highlights, overlay });
        let extent = [scene.bounds(), planes.bounds, overlay.bounds].into_iter().flatten().reduce(Bounds::union);
        let view = ViewUniform::new(frame, textures.pixels, extent);
        let bytes = [bytemuck::bytes_of(&view), bytemuck::cast_slice(&plan.placements)].concat();

        let (device, size) = (&uncounted.device, bytes.len() as u64);
        uniforms.take_if(|uniforms| uniforms.buffer.size() < size);
        let uniforms = uniforms.get_or_insert_with(|| Uniforms::new(device, &self.pipelines.bindings, 2 * size));
        self.queue.write_buffer(&uniforms.buffer, 0, &bytes);
        let setback_pixels = (0.75 * EDGE_WIDTH * frame.pixels_per_point + 0.75).ceil() as u8;
        let raster = Raster { samples: textures.samples, setback_pixels };
        self.queue.submit([encode(device, &mut self.pipelines, &plan, raster, textures, uniforms)]);
    }
}

fn encode(
    device: &wgpu::Device,
    pipelines: &mut Pipelines,
    plan: &Plan<'_>,
    raster: Raster,
    textures: &Textures,
    uniforms: &Uniforms,
) -> wgpu::CommandBuffer {
    let mut encoder = device.create_command_encoder(&Default::default());
    let mut pass = begin_pass(&mut encoder, textures);
    let (mut kind, mut placement, mut lines) = (None, None, None);
    for draw in &plan.draws {
        if kind.replace(draw.kind) != Some(draw.kind) {
            pass.set_pipeline(pipelines.get(device, draw.kind, raster));
        }
        if placement.replace(draw.placement) != Some(draw.placement) {
            pass.set_bind_group(0, &uniforms.bindings, &[((draw.placement + 1) * SLOT) as u32]);
        }
        let bound = lines.take();
        match &draw.geometry {
            Geometry::Covering => pass.draw(0..3, 0..1),
            Geometry::Patch(patch) => {
                pass.set_vertex_buffer(0, patch.vertices.slice(..));
                pass.set_index_buffer(patch.indices.slice(..), wgpu::IndexFormat::Uint32);
                pass.draw_indexed(0..patch.index_count, 0, 0..1);
            }
            Geometry::Triangles(buffer, vertices) => {
                pass.set_vertex_buffer(0, buffer.slice(..));
                pass.draw(vertices.clone(), 0..1);
            }
            Geometry::Lines(buffer, instances) => {
                // A silhouette is many runs of one buffer.
                if bound != Some(buffer) {
                    pass.set_vertex_buffer(0, buffer.slice(..));
                }
                lines = Some(buffer);
                pass.draw(0..4, instances.clone());
            }
        }
    }
    drop(pass);
    encoder.finish()
}

fn begin_pass<'e>(encoder: &'e mut wgpu::CommandEncoder, textures: &Textures) -> wgpu::RenderPass<'e> {
    use wgpu::{LoadOp::Clear, Operations, StoreOp};
    let (view, resolve_target, store) = match &textures.multisampled {
        Some(multisampled) => (multisampled, Some(&textures.color), StoreOp::Discard),
        None => (&textures.color, None, StoreOp::Store),
    };
    let ops = Operations { load: Clear(wgpu::Color::BLACK), store };
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &[Some(wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target, ops })],
        depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
            view: &textures.depth,
            depth_ops: Some(Operations { load: Clear(0.0), store: StoreOp::Discard }),
            stencil_ops: Some(Operations { load: Clear(0), store: StoreOp::Discard }),
        }),
        ..Default::default()
    })
}
