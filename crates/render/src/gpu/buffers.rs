//! Vertex data on the GPU.

use std::ops::Range;

use bytemuck::Pod;
use wgpu::util::DeviceExt;

use crate::Mesh;

/// A long list is split into buffers of this many items: whole triangles, and far below any GPU's limit.
const ITEMS_PER_BUFFER: usize = 3 << 19;

/// Sends data to the GPU and counts it.
pub(super) struct Uploader {
    pub(super) device: wgpu::Device,
    pub(super) bytes: u64,
}

impl Uploader {
    fn buffer<T: Pod>(&mut self, items: &[T], usage: wgpu::BufferUsages) -> wgpu::Buffer {
        let contents = bytemuck::cast_slice(items);
        self.bytes += contents.len() as u64;
        self.device.create_buffer_init(&wgpu::util::BufferInitDescriptor { label: None, contents, usage })
    }

    pub(super) fn list<T: Pod>(&mut self, items: &[T]) -> List {
        let buffers = items.chunks(ITEMS_PER_BUFFER).map(|part| self.buffer(part, wgpu::BufferUsages::VERTEX));
        List { buffers: buffers.collect(), len: items.len() }
    }

    pub(super) fn mesh(&mut self, mesh: &Mesh) -> MeshBuffers {
        let patches = mesh.patches.iter().map(|patch| PatchBuffers {
            vertices: self.buffer(&patch.vertices, wgpu::BufferUsages::VERTEX),
            indices: self.buffer(&patch.indices, wgpu::BufferUsages::INDEX),
            index_count: patch.indices.len() as u32,
        });
        MeshBuffers { patches: patches.collect(), edges: self.list(&mesh.edges.instances) }
    }
}

/// Vertices or instances, in as many buffers as they need.
#[derive(Default)]
pub(super) struct List {
    buffers: Vec<wgpu::Buffer>,
    pub(super) len: usize,
}

impl List {
    /// The buffers that hold a range of the items, each with its own part of the range.
    pub(super) fn parts(&self, range: Range<usize>) -> impl Iterator<Item = (&wgpu::Buffer, Range<u32>)> {
        self.buffers.iter().enumerate().filter_map(move |(k, buffer)| {
            let local = |item: usize| item.saturating_sub(k * ITEMS_PER_BUFFER).min(ITEMS_PER_BUFFER) as u32;
            let part = local(range.start)..local(range.end);
            (!part.is_empty()).then_some((buffer, part))
        })
    }
}

pub(super) struct PatchBuffers {
    pub(super) vertices: wgpu::Buffer,
    pub(super) indices: wgpu::Buffer,
    pub(super) index_count: u32,
}

pub(super) struct MeshBuffers {
    pub(super) patches: Vec<PatchBuffers>,
    pub(super) edges: List,
}
