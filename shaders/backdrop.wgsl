// The background and the grid, drawn behind everything.

struct Backdrop {
    @builtin(position) clip: vec4<f32>,
    @location(0) device: vec2<f32>,
}

@vertex
fn backdrop_vertex(@builtin(vertex_index) index: u32) -> Backdrop {
    let corner = covering_corner(index);
    return Backdrop(vec4(corner, 0.0, 1.0), corner);
}

// A family of lines grows stronger as its lines move apart, so a zoom passes from one spacing to the next unseen.
fn grid_lines(cell: vec2<f32>, cells_per_pixel: vec2<f32>) -> f32 {
    let distance = abs(fract(cell + 0.5) - 0.5) / cells_per_pixel - 0.5 * view.pixels_per_point;
    let apart = 1.0 / (cells_per_pixel * view.pixels_per_point);
    let strength = 0.36 * smoothstep(vec2(4.0), vec2(14.0), apart) + 0.5 * smoothstep(vec2(30.0), vec2(160.0), apart);
    return max(coverage(distance.x) * strength.x, coverage(distance.y) * strength.y);
}

@fragment
fn backdrop_fragment(in: Backdrop) -> @location(0) vec4<f32> {
    let background = mix(view.background_bottom.rgb, view.background_top.rgb, in.device.y * 0.5 + 0.5);
    let level = vec3(in.device.x * view.pixels.x / view.pixels.y, in.device.y, 0.0);
    let sight = towards_eye(level);
    let along = -dot(view.grid_plane, vec4(level, 1.0)) / dot(view.grid_plane.xyz, sight);
    let point = vec4(level + sight * along, 1.0);
    let cell = vec2(dot(view.grid_u, point), dot(view.grid_v, point));
    let dx = dpdx(cell);
    let dy = dpdy(cell);
    let rate = max(sqrt(dx * dx + dy * dy), vec2(1e-9));
    let lines = max(grid_lines(cell, rate), max(grid_lines(cell / 10.0, rate / 10.0), grid_lines(cell / 100.0, rate / 100.0)));
    let fade = 1.0 - smoothstep(0.3, 1.3, length(point.xyz) * view.eye.w);
    let seen = along * view.eye.w < 1.0 && abs(along) < 1e20;
    return vec4(mix(background, view.grid_color.rgb, select(0.0, lines * fade * view.grid_color.a, seen)), 1.0);
}

