// What every shader shares: the uniforms, and the way from stored positions to the screen.
//
// View space has the camera's target at its origin, looks down -Z, and has half the view's height as its unit,
// so its numbers are near 1 whatever the size of the model and wherever it is. Colours are in sRGB.

struct View {
    projection: mat4x4<f32>,
    // The eye in homogeneous coordinates: a direction, for a parallel projection.
    eye: vec4<f32>,
    // Points with a positive product are cut away.
    section: vec4<f32>,
    // The section plane's depth, as a function of (x, y, 1) in device coordinates.
    section_depth: vec4<f32>,
    background_top: vec4<f32>,
    background_bottom: vec4<f32>,
    grid_color: vec4<f32>,
    // A point's two coordinates in the grid, in steps, and its height above the grid.
    grid_u: vec4<f32>,
    grid_v: vec4<f32>,
    grid_plane: vec4<f32>,
    pixels: vec2<f32>,
    pixels_per_point: f32,
    lighting: u32,
    smooth_shading: u32,
    antialiasing: u32,
    facet_edges: u32,
    face_colors: u32,
}

// One body, or one set of marks.
struct Placement {
    // From lattice steps, counted from the anchor, to view space.
    to_view: mat4x4<f32>,
    normal_to_view: mat4x4<f32>,
    anchor: vec4<i32>,
    color: vec4<f32>,
    tint: vec4<f32>,
    line_color: vec4<f32>,
    line_width: f32,
    // How many pixels' depth its faces are set back, so that flush faces of two bodies do not fight.
    setback: f32,
    // Whether an edge between two faces that look away is known to be hidden.
    hides_back: u32,
    // Whether the section plane cuts it.
    is_cut: u32,
}

@group(0) @binding(0) var<uniform> view: View;
@group(0) @binding(1) var<uniform> placement: Placement;

// The subtraction is in integers and so exact: nothing jitters, however close the camera comes.
fn place(position: vec3<i32>) -> vec3<f32> {
    return (placement.to_view * vec4(vec3<f32>(position - placement.anchor.xyz), 1.0)).xyz;
}

fn turn(normal: vec3<f32>) -> vec3<f32> {
    return (placement.normal_to_view * vec4(normal, 0.0)).xyz;
}

fn towards_eye(point: vec3<f32>) -> vec3<f32> {
    return view.eye.xyz - point * view.eye.w;
}

// Projects a point after moving it along its line of sight, towards the eye by so many pixels' worth.
fn project(point: vec3<f32>, pull: f32) -> vec4<f32> {
    let clip = view.projection * vec4(point, 1.0);
    let pulled = view.projection * vec4(point + towards_eye(point) * (pull * 2.0 / view.pixels.y), 1.0);
    let shrink = 1.0 - view.eye.w * pull * 2.0 / view.pixels.y;
    return vec4(clip.xy, pulled.z / shrink, clip.w);
}

fn section_height(point: vec3<f32>) -> f32 {
    return select(-1.0, dot(view.section, vec4(point, 1.0)), placement.is_cut != 0u);
}

// How much of a pixel is covered, from its centre's signed distance to the outline in pixels.
fn coverage(distance: f32) -> f32 {
    return select(step(distance, 0.0), clamp(0.5 - distance, 0.0, 1.0), view.antialiasing != 0u);
}

// The corners of one triangle that covers the view.
fn covering_corner(index: u32) -> vec2<f32> {
    return vec2(f32(index & 1u), f32(index >> 1u)) * 4.0 - 1.0;
}

