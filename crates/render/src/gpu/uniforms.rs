//! The uniforms of `shaders/common.wgsl`, worked out in double precision and rounded once they are near 1.

use bytemuck::{Pod, Zeroable};
use diedro_kernel::{Bounds, Color, Plane};
use glam::{DAffine3, DMat3, DMat4, DVec3, DVec4};

use crate::camera::{EYE_DISTANCE, NEAR_DISTANCE, corners};
use crate::lattice::Lattice;
use crate::tolerance::SECTION_MARGIN;
use crate::{Camera, Frame, Mode};

/// The size of both uniform blocks, and the alignment that every GPU accepts.
pub(super) const SLOT: usize = 256;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct ViewUniform {
    projection: [f32; 16],
    eye: [f32; 4],
    section: [f32; 4],
    section_depth: [f32; 4],
    background: [[f32; 4]; 2],
    grid_color: [f32; 4],
    grid: [[f32; 4]; 3],
    pixels: [f32; 2],
    pixels_per_point: f32,
    lighting: u32,
    smooth_shading: u32,
    antialiasing: u32,
    facet_edges: u32,
    face_colors: u32,
    padding: [u32; 4],
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct Placement {
    to_view: [f32; 16],
    normal_to_view: [f32; 16],
    anchor: [i32; 4],
    pub(super) color: [f32; 4],
    pub(super) tint: [f32; 4],
    pub(super) line_color: [f32; 4],
    pub(super) line_width: f32,
    pub(super) setback: f32,
    pub(super) hides_back: u32,
    pub(super) is_cut: u32,
    padding: [u32; 12],
}

const _: () = assert!(size_of::<ViewUniform>() == SLOT && size_of::<Placement>() == SLOT);

pub(super) fn fractions(color: Color) -> [f32; 4] {
    color.map(|part| f32::from(part) / 255.0)
}

impl ViewUniform {
    /// `extent` holds everything whose depth matters.
    pub(super) fn new(frame: &Frame<'_>, pixels: [u32; 2], extent: Option<Bounds>) -> Self {
        let (camera, settings, palette) = (frame.camera, frame.settings, frame.settings.theme.palette());
        let projection = projection(camera, extent);
        let section = settings.section.map(|plane| plane_in_view(camera, plane) + DVec4::W * SECTION_MARGIN);
        let narrow = |vector: DVec4| vector.as_vec4().to_array();
        Self {
            projection: projection.as_mat4().to_cols_array(),
            eye: [0.0, 0.0, 1.0, if camera.perspective { 1.0 / EYE_DISTANCE as f32 } else { 0.0 }],
            section: narrow(section.unwrap_or(DVec4::NEG_W)),
            section_depth: narrow(section.and_then(|plane| plane_depth(projection, plane)).unwrap_or(DVec4::NEG_Z)),
            background: palette.background.map(fractions),
            grid_color: fractions(if settings.grid { palette.grid } else { [0; 4] }),
            grid: grid(camera).map(narrow),
            pixels: pixels.map(|side| side as f32),
            pixels_per_point: frame.pixels_per_point,
            lighting: u32::from(settings.lighting && settings.mode == Mode::Shaded),
            smooth_shading: u32::from(settings.smooth_shading),
            antialiasing: u32::from(settings.antialiasing),
            facet_edges: u32::from(settings.facet_edges),
            face_colors: u32::from(settings.mode == Mode::Shaded),
            padding: [0; 4],
        }
    }
}

/// From view space to clip space, where depth is 1 at the near plane and falls with distance.
fn projection(camera: &Camera, extent: Option<Bounds>) -> DMat4 {
    let (x, y) = (DVec4::X / camera.aspect(), DVec4::Y);
    let heights = extent.into_iter().flat_map(corners).map(|corner| camera.to_view(corner).z);
    let (far, near) = heights.fold((f64::MAX, f64::MIN), |(far, near), z| (z.min(far), z.max(near)));
    let (far, near) = if extent.is_some() { (far, near) } else { (0.0, 0.0) };
    if camera.perspective {
        // The far plane is at infinity, and the near one as far from the eye as the scene allows.
        let near = ((EYE_DISTANCE - near) / 2.0).clamp(NEAR_DISTANCE, EYE_DISTANCE / 2.0);
        return DMat4::from_cols(x, y, DVec4::NEG_W / EYE_DISTANCE, DVec4::new(0.0, 0.0, near / EYE_DISTANCE, 1.0));
    }
    let margin = 1.0 + 0.5 * (near - far);
    let depth = near - far + 2.0 * margin;
    DMat4::from_cols(x, y, DVec4::Z / depth, DVec4::new(0.0, 0.0, (margin - far) / depth, 1.0))
}

/// The coefficients that give a point of view space its height above a plane, in the unit of that space.
fn plane_in_view(camera: &Camera, plane: Plane) -> DVec4 {
    (camera.axes().transpose() * plane.normal).extend(plane.distance(camera.target) / (camera.height / 2.0))
}

/// A plane's depth as a function of (x, y, 1) in device coordinates, unless it is seen edge on.
fn plane_depth(projection: DMat4, plane: DVec4) -> Option<DVec4> {
    let clip = projection.inverse().transpose() * plane;
    let depth = DVec4::new(clip.x, clip.y, clip.w, 0.0) / -clip.z;
    (depth.is_finite() && depth.truncate().truncate().length() < 1e4).then_some(depth)
}

/// The coefficients that give a point of view space its two grid coordinates and its height above the grid.
fn grid(camera: &Camera) -> [DVec4; 3] {
    let (normal, step) = (camera.grid_axis(), camera.grid_step());
    let coordinate = |k: usize| {
        let rate = camera.axes().transpose() * DVec3::AXES[k] * (camera.height / 2.0 / step);
        // The coarsest lines are 100 steps apart, so whole hundreds can be dropped.
        rate.extend((camera.target[k] / step).rem_euclid(100.0))
    };
    let mut plane = plane_in_view(camera, camera.grid_plane());
    if !camera.perspective && plane.z.abs() == 1.0 {
        // Seen square on, the grid looks the same at any distance.
        plane.w = 0.0;
    }
    [coordinate((normal + 1) % 3), coordinate((normal + 2) % 3), plane]
}

impl Placement {
    /// Places positions stored on a lattice. They are counted from the node nearest the camera's target.
    pub(super) fn new(camera: &Camera, lattice: &Lattice, transform: DAffine3) -> Self {
        let anchor = lattice.node(transform.inverse().transform_point3(camera.target));
        let turn = camera.axes().transpose();
        let linear = turn * transform.matrix3 * DMat3::from_diagonal(lattice.step / (camera.height / 2.0));
        let offset = camera.to_view(transform.transform_point3(lattice.point(anchor)));
        let normals = transform.matrix3.inverse().transpose() * transform.matrix3.determinant().abs().cbrt();
        Self {
            to_view: DMat4::from(DAffine3::from_mat3_translation(linear, offset)).as_mat4().to_cols_array(),
            normal_to_view: DMat4::from_mat3(turn * normals).as_mat4().to_cols_array(),
            anchor: anchor.extend(0).to_array(),
            ..Self::zeroed()
        }
    }
}
