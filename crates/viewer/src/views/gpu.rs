//! Draws the views into textures that the interface shows as images.

use diedro_render::{Frame, Renderer, Target, View};
use eframe::egui_wgpu::RenderState;
use egui::TextureId;

/// The renderer and a texture for each view.
pub(crate) struct Gpu {
    state: RenderState,
    renderer: Renderer,
    pictures: [Picture; 4],
}

#[derive(Default)]
struct Picture {
    target: Target,
    registered: Option<(wgpu::TextureView, TextureId)>,
}

impl Gpu {
    pub(crate) fn new(state: RenderState) -> Self {
        Self { renderer: Renderer::new(&state.device, &state.queue), state, pictures: Default::default() }
    }

    /// Brings a view's texture up to date.
    pub(super) fn draw(&mut self, view: View, frame: &Frame<'_>) -> TextureId {
        let picture = &mut self.pictures[view as usize];
        let texture = self.renderer.draw(&mut picture.target, frame);
        if let Some((_, id)) = picture.registered.as_ref().filter(|(known, _)| known == texture) {
            return *id;
        }
        let mut textures = self.state.renderer.write();
        let id = textures.register_native_texture(&self.state.device, texture, wgpu::FilterMode::Nearest);
        if let Some((_, old)) = picture.registered.replace((texture.clone(), id)) {
            textures.free_texture(&old);
        }
        id
    }
}
