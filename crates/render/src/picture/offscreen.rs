//! A GPU device of our own, and reading pictures back from it.

use std::fmt::Display;
use std::sync::{Arc, OnceLock};

use super::{Picture, RenderError};
use crate::{Frame, Renderer, Stats, Target};

/// Draws pictures with no window.
pub struct Offscreen {
    device: wgpu::Device,
    queue: wgpu::Queue,
    renderer: Renderer,
    target: Target,
    /// The first thing that went wrong on the device, which wgpu would otherwise turn into a panic.
    fault: Arc<OnceLock<String>>,
}

impl Offscreen {
    /// Opens the best adapter there is, which may be a software one. `WGPU_BACKEND` narrows the choice.
    pub fn new() -> Result<Self, RenderError> {
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
        let adapter =
            pollster::block_on(instance.request_adapter(&Default::default())).or(Err(RenderError::NoAdapter))?;
        let descriptor = wgpu::DeviceDescriptor { required_limits: adapter.limits(), ..Default::default() };
        let (device, queue) = pollster::block_on(adapter.request_device(&descriptor)).map_err(device_error)?;
        let fault = Arc::new(OnceLock::new());
        let first_fault = Arc::clone(&fault);
        device.on_uncaptured_error(Arc::new(move |error: wgpu::Error| {
            first_fault.get_or_init(|| error.to_string());
        }));
        Ok(Self { renderer: Renderer::new(&device, &queue), target: Target::default(), device, queue, fault })
    }

    /// How much it has uploaded and drawn.
    pub fn stats(&self) -> Stats {
        self.renderer.stats()
    }

    /// One view, exactly as a window would show it.
    pub fn draw(&mut self, frame: &Frame<'_>) -> Result<Picture, RenderError> {
        let largest = self.device.limits().max_texture_dimension_2d;
        let size = (frame.camera.size * f64::from(frame.pixels_per_point)).round().as_uvec2();
        if size.max_element() > largest {
            return Err(RenderError::Size(size.x, size.y, largest));
        }
        let texture = self.renderer.draw(&mut self.target, frame).texture().clone();
        let picture = self.read_back(&texture);
        self.fault.get().map_or(picture, |fault| Err(device_error(fault)))
    }

    fn read_back(&self, texture: &wgpu::Texture) -> Result<Picture, RenderError> {
        let (width, height) = (texture.width(), texture.height());
        let row_bytes = (4 * width).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let buffer = self.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some("diedro picture"),
            size: u64::from(row_bytes) * u64::from(height),
            usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
            mapped_at_creation: false,
        });
        let layout = wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(row_bytes), rows_per_image: None };
        let mut encoder = self.device.create_command_encoder(&Default::default());
        let destination = wgpu::TexelCopyBufferInfo { buffer: &buffer, layout };
        encoder.copy_texture_to_buffer(texture.as_image_copy(), destination, texture.size());
        self.queue.submit([encoder.finish()]);
        // A failure to map shows as an error from `get_mapped_range`.
        buffer.map_async(wgpu::MapMode::Read, .., |_| {});
        self.device.poll(wgpu::PollType::wait_indefinitely()).map_err(device_error)?;
        let bytes = buffer.get_mapped_range(..).map_err(device_error)?;
        let rows = bytes.chunks_exact(row_bytes as usize);
        let pixels =
            rows.flat_map(|row| row.as_chunks::<4>().0[..width as usize].iter().map(|&[r, g, b, _]| [r, g, b]));
        Ok(Picture { size: [width, height], pixels: pixels.collect() })
    }
}

fn device_error(error: impl Display) -> RenderError {
    RenderError::Device(error.to_string())
}
