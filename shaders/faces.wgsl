// Lit faces, the caps of a section, and the flat triangles of overlays.

struct FacePoint {
    @builtin(position) clip: vec4<f32>,
    @location(0) point: vec3<f32>,
    @location(1) normal: vec3<f32>,
    @location(2) color: vec3<f32>,
}

fn tinted(color: vec3<f32>) -> vec3<f32> {
    return mix(color, placement.tint.rgb, placement.tint.a);
}

@vertex
fn face_vertex(
    @location(0) position: vec3<i32>,
    @location(1) smooth_normal: vec4<f32>,
    @location(2) flat_normal: vec4<f32>,
    // Transparent for a face that takes the body's colour.
    @location(3) own_color: vec4<f32>,
) -> FacePoint {
    let point = place(position);
    let normal = select(flat_normal.xyz, smooth_normal.xyz, view.smooth_shading != 0u);
    let color = select(placement.color.rgb, own_color.rgb, own_color.a > 0.0 && view.face_colors != 0u);
    return FacePoint(project(point, -placement.setback), point, turn(normal), tinted(color));
}

// Lights that move with the camera: a key above and to the left, a fill to the right, and one at the eye.
fn lit(color: vec3<f32>, normal: vec3<f32>, sight: vec3<f32>) -> vec3<f32> {
    let key = vec3(-0.36, 0.62, 0.697);
    let fill = vec3(0.83, 0.1, 0.55);
    let wrapped = max(dot(normal, key) * 0.85 + 0.15, 0.0);
    let diffuse = 0.17 + 0.72 * wrapped + 0.15 * max(dot(normal, fill), 0.0) + 0.2 * max(dot(normal, sight), 0.0);
    let gloss = 0.13 * pow(max(dot(normal, normalize(key + sight)), 0.0), 48.0);
    // A gamma of 2 is close enough to sRGB's for shading.
    return sqrt(color * color * diffuse + gloss);
}

fn shade(in: FacePoint, front: bool) -> vec4<f32> {
    let normal = in.normal * (select(-1.0, 1.0, front) * inverseSqrt(max(dot(in.normal, in.normal), 1e-20)));
    let color = select(in.color, lit(in.color, normal, normalize(towards_eye(in.point))), view.lighting != 0u);
    return vec4(color, placement.color.a);
}

@fragment
fn face_fragment(in: FacePoint, @builtin(front_facing) front: bool) -> @location(0) vec4<f32> {
    return shade(in, front);
}

// Kept apart from `face_fragment`, since a shader that may discard loses the early depth test.
@fragment
fn cut_face_fragment(in: FacePoint, @builtin(front_facing) front: bool) -> @location(0) vec4<f32> {
    if section_height(in.point) > 0.0 {
        discard;
    }
    return shade(in, front);
}

// The whole section plane. The stencil lets it through where it is inside the body.
@vertex
fn cap_vertex(@builtin(vertex_index) index: u32) -> @builtin(position) vec4<f32> {
    let corner = covering_corner(index);
    return vec4(corner, dot(view.section_depth.xyz, vec3(corner, 1.0)), 1.0);
}

@fragment
fn cap_fragment(@builtin(position) pixel: vec4<f32>) -> @location(0) vec4<f32> {
    let period = round(9.0 * view.pixels_per_point);
    let distance = abs(fract((pixel.x + pixel.y) / period + 0.5) - 0.5) * period * 0.707;
    let hatch = coverage(distance - 0.4 * view.pixels_per_point);
    let paint = tinted(placement.color.rgb);
    let ground = select(paint, mix(paint, vec3(1.0, 0.96, 0.88), 0.5), view.face_colors != 0u);
    return vec4(mix(ground, placement.line_color.rgb, 0.5 * hatch), 1.0);
}

struct FillPoint {
    @builtin(position) clip: vec4<f32>,
    @location(0) color: vec4<f32>,
    @location(1) section_height: f32,
}

@vertex
fn fill_vertex(@location(0) position: vec3<i32>, @location(1) color: vec4<f32>) -> FillPoint {
    let point = place(position);
    return FillPoint(project(point, 0.05), color, section_height(point));
}

@fragment
fn fill_fragment(in: FillPoint) -> @location(0) vec4<f32> {
    return select(in.color, vec4(0.0), in.section_height > 0.0);
}

