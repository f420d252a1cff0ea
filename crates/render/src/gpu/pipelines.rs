//! The render pipelines, each made when first needed.

use rustc_hash::FxHashMap;
use wgpu::{CompareFunction, StencilOperation, VertexStepMode, vertex_attr_array};

use super::marks::{FillVertex, StrokeInstance};
use super::uniforms::SLOT;
use crate::mesh::{EdgeInstance, FaceVertex};

/// Colours are blended and stored as sRGB values, which is what egui and PNG expect.
pub(super) const COLOR_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;
pub(super) const DEPTH_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Depth24PlusStencil8;

/// What a draw call draws.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Backdrop,
    Faces {
        cut: bool,
        two_sided: bool,
        translucent: bool,
    },
    /// Counts in the stencil the faces that look away less those that look at the eye: not zero where the cut is open.
    CapStencil,
    Cap,
    Edges,
    Strokes {
        on_top: bool,
    },
    Fills {
        on_top: bool,
    },
}

/// What every pipeline of one frame has in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Raster {
    pub(super) samples: u32,
    /// Faces are set back by their slope over this many pixels, so that they never cover half of an edge's width.
    pub(super) setback_pixels: u8,
}

pub(super) struct Pipelines {
    pub(super) bindings: wgpu::BindGroupLayout,
    layout: wgpu::PipelineLayout,
    shader: wgpu::ShaderModule,
    made: FxHashMap<(Kind, Raster), wgpu::RenderPipeline>,
}

impl Pipelines {
    pub(super) fn new(device: &wgpu::Device) -> Self {
        let uniform = |binding, has_dynamic_offset| wgpu::BindGroupLayoutEntry {
            binding,
            visibility: wgpu::ShaderStages::VERTEX_FRAGMENT,
            ty: wgpu::BindingType::Buffer {
                ty: wgpu::BufferBindingType::Uniform,
                has_dynamic_offset,
                min_binding_size: wgpu::BufferSize::new(SLOT as u64),
            },
            count: None,
        };
        let entries = &[uniform(0, false), uniform(1, true)];
        let bindings = device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries });
        let layout = wgpu::PipelineLayoutDescriptor { bind_group_layouts: &[Some(&bindings)], ..Default::default() };
        let layout = device.create_pipeline_layout(&layout);
        let source = wgpu::ShaderSource::Wgsl(diedro_shaders::SOURCE.into());
        let shader = device.create_shader_module(wgpu::ShaderModuleDescriptor { label: Some("diedro"), source });
        Self { bindings, layout, shader, made: FxHashMap::default() }
    }

    pub(super) fn get(&mut self, device: &wgpu::Device, kind: Kind, raster: Raster) -> &wgpu::RenderPipeline {
        self.made.entry((kind, raster)).or_insert_with(|| {
            let (vertex, fragment) = kind.entry_points();
            let buffer = kind.buffer();
            device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
                label: Some(fragment),
                layout: Some(&self.layout),
                vertex: wgpu::VertexState {
                    module: &self.shader,
                    entry_point: Some(vertex),
                    compilation_options: Default::default(),
                    buffers: if buffer.is_some() { std::slice::from_ref(&buffer) } else { &[] },
                },
                primitive: kind.primitive(),
                depth_stencil: Some(kind.depth_stencil(raster)),
                multisample: wgpu::MultisampleState { count: raster.samples, ..Default::default() },
                fragment: Some(wgpu::FragmentState {
                    module: &self.shader,
                    entry_point: Some(fragment),
                    compilation_options: Default::default(),
                    targets: &[Some(kind.color_target())],
                }),
                multiview_mask: None,
                cache: None,
            })
        })
    }
}

impl Kind {
    fn entry_points(self) -> (&'static str, &'static str) {
        match self {
            Self::Backdrop => ("backdrop_vertex", "backdrop_fragment"),
            Self::Faces { cut: false, .. } => ("face_vertex", "face_fragment"),
            Self::Faces { .. } | Self::CapStencil => ("face_vertex", "cut_face_fragment"),
            Self::Cap => ("cap_vertex", "cap_fragment"),
            Self::Edges => ("edge_vertex", "line_fragment"),
            Self::Strokes { .. } => ("stroke_vertex", "line_fragment"),
            Self::Fills { .. } => ("fill_vertex", "fill_fragment"),
        }
    }

    fn buffer(self) -> Option<wgpu::VertexBufferLayout<'static>> {
        use wgpu::VertexAttribute as Attribute;
        const FACE: &[Attribute] = &vertex_attr_array![0 => Sint32x3, 1 => Snorm16x4, 2 => Snorm8x4, 3 => Unorm8x4];
        const EDGE: &[Attribute] = &vertex_attr_array![0 => Sint32x3, 1 => Sint32x3, 2 => Snorm16x4, 3 => Snorm16x4];
        const STROKE: &[Attribute] =
            &vertex_attr_array![0 => Sint32x3, 1 => Sint32x3, 2 => Unorm8x4, 3 => Float32, 4 => Uint32];
        const FILL: &[Attribute] = &vertex_attr_array![0 => Sint32x3, 1 => Unorm8x4];
        let (stride, step_mode, attributes) = match self {
            Self::Backdrop | Self::Cap => return None,
            Self::Faces { .. } | Self::CapStencil => (size_of::<FaceVertex>(), VertexStepMode::Vertex, FACE),
            Self::Edges => (size_of::<EdgeInstance>(), VertexStepMode::Instance, EDGE),
            Self::Strokes { .. } => (size_of::<StrokeInstance>(), VertexStepMode::Instance, STROKE),
            Self::Fills { .. } => (size_of::<FillVertex>(), VertexStepMode::Vertex, FILL),
        };
        Some(wgpu::VertexBufferLayout { array_stride: stride as u64, step_mode, attributes })
    }

    fn primitive(self) -> wgpu::PrimitiveState {
        let mut state = wgpu::PrimitiveState::default();
        match self {
            Self::Edges | Self::Strokes { .. } => state.topology = wgpu::PrimitiveTopology::TriangleStrip,
            Self::Faces { two_sided: false, .. } => state.cull_mode = Some(wgpu::Face::Back),
            _ => {}
        }
        state
    }

    fn color_target(self) -> wgpu::ColorTargetState {
        let is_opaque = matches!(self, Self::Backdrop | Self::Cap | Self::Faces { translucent: false, .. });
        wgpu::ColorTargetState {
            format: COLOR_FORMAT,
            blend: (!is_opaque).then_some(wgpu::BlendState::ALPHA_BLENDING),
            write_mask: if self == Self::CapStencil { wgpu::ColorWrites::empty() } else { wgpu::ColorWrites::ALL },
        }
    }

    /// Depth is 1 at the near plane and falls with distance.
    fn depth_stencil(self, raster: Raster) -> wgpu::DepthStencilState {
        let writes = matches!(self, Self::Cap | Self::Faces { translucent: false, .. });
        let is_untested = matches!(
            self,
            Self::Backdrop | Self::CapStencil | Self::Strokes { on_top: true } | Self::Fills { on_top: true }
        );
        let side = |compare, op| wgpu::StencilFaceState { compare, fail_op: op, depth_fail_op: op, pass_op: op };
        let stencil = |front, back| wgpu::StencilState { front, back, read_mask: 0xff, write_mask: 0xff };
        let (count, clear) =
            (|op| side(CompareFunction::Always, op), side(CompareFunction::NotEqual, StencilOperation::Zero));
        let setback = wgpu::DepthBiasState { constant: -4, slope_scale: -f32::from(raster.setback_pixels), clamp: 0.0 };
        wgpu::DepthStencilState {
            format: DEPTH_FORMAT,
            depth_write_enabled: Some(writes),
            depth_compare: Some(if is_untested { CompareFunction::Always } else { CompareFunction::GreaterEqual }),
            stencil: match self {
                Self::CapStencil => {
                    stencil(count(StencilOperation::DecrementWrap), count(StencilOperation::IncrementWrap))
                }
                Self::Cap => stencil(clear, clear),
                _ => wgpu::StencilState::default(),
            },
            bias: if writes { setback } else { wgpu::DepthBiasState::default() },
        }
    }
}
