// Edges, silhouettes, and the lines, dots and arrows of overlays.
//
// Each is one instance of a four-corner strip around the segment on the screen. The fragment shader takes its
// coverage from the distance to the segment, which gives any width, round joins and smooth sides.

const DASHED = 1u;
const ARROW = 2u;
// Stored normals are this good, so a face that is edge on counts as looking neither towards the eye nor away.
const EDGE_ON = 2e-4;

struct LinePoint {
    @builtin(position) clip: vec4<f32>,
    // In pixels: along the segment from its start, and across it.
    @location(0) offset: vec2<f32>,
    @location(1) @interpolate(flat, either) color: vec4<f32>,
    // In pixels: the length, half the width, the length of the arrowhead, and the period of the dashes.
    @location(2) @interpolate(flat, either) shape: vec4<f32>,
}

fn no_line() -> LinePoint {
    return LinePoint(vec4(2.0, 2.0, 2.0, 1.0), vec2(0.0), vec4(0.0), vec4(0.0));
}

// Narrows a span of a segment's parameter to where a function with these values at the ends is positive.
fn keep_positive(span: vec2<f32>, start: f32, end: f32) -> vec2<f32> {
    if start >= 0.0 && end >= 0.0 {
        return span;
    }
    if start < 0.0 && end < 0.0 {
        return vec2(1.0, 0.0);
    }
    let crossing = start / (start - end);
    return select(vec2(span.x, min(span.y, crossing)), vec2(max(span.x, crossing), span.y), start < 0.0);
}

// The part of a segment that is before the eye and near the view. Depth is 1 at the near plane.
fn span_in_view(a: vec4<f32>, b: vec4<f32>) -> vec2<f32> {
    var span = keep_positive(vec2(0.0, 1.0), a.w - a.z, b.w - b.z);
    span = keep_positive(span, 1.5 * a.w - a.x, 1.5 * b.w - b.x);
    span = keep_positive(span, 1.5 * a.w + a.x, 1.5 * b.w + b.x);
    span = keep_positive(span, 1.5 * a.w - a.y, 1.5 * b.w - b.y);
    return keep_positive(span, 1.5 * a.w + a.y, 1.5 * b.w + b.y);
}

fn to_pixels(clip: vec4<f32>) -> vec3<f32> {
    return vec3((clip.xy / clip.w + 1.0) * 0.5 * view.pixels, clip.z / clip.w);
}

fn line_corner(corner: u32, start: vec3<f32>, end: vec3<f32>, color: vec4<f32>, points: f32, pull: f32, flags: u32) -> LinePoint {
    let clip_a = project(start, pull);
    let clip_b = project(end, pull);
    let span = keep_positive(span_in_view(clip_a, clip_b), -section_height(start), -section_height(end));
    if span.x >= span.y {
        return no_line();
    }
    var a = to_pixels(mix(clip_a, clip_b, span.x));
    var b = to_pixels(mix(clip_a, clip_b, span.y));
    let size = distance(a.xy, b.xy);

    // A level or upright line is moved onto the middle of its pixels, where it is sharpest.
    let snaps = abs(a.xy - b.xy) < vec2(min(0.01, 0.001 * size + 1e-3));
    let middle = floor(a.xy + 0.01) + 0.5;
    a = vec3(select(a.xy, middle, snaps), a.z);
    b = vec3(select(b.xy, middle, snaps), b.z);

    let half_width = max(0.5 * points * view.pixels_per_point, 0.5);
    let head = select(0.0, min((6.0 + 3.0 * points) * view.pixels_per_point, size * 0.6), (flags & ARROW) != 0u);
    let period = select(0.0, (6.0 + 2.0 * points) * view.pixels_per_point, (flags & DASHED) != 0u);
    let reach = half_width + 0.5;
    let offset = vec2(
        select(-reach, size + reach, (corner & 2u) != 0u),
        select(-1.0, 1.0, (corner & 1u) != 0u) * max(reach, 0.4 * head + 1.0),
    );
    let along = select(vec2(1.0, 0.0), (b.xy - a.xy) / size, size > 1e-3);
    let pixel = a.xy + along * offset.x + vec2(-along.y, along.x) * offset.y;
    // A line that points at the eye is a dot at the depth of its nearer end.
    let depth = select(max(a.z, b.z), mix(a.z, b.z, offset.x / size), size > reach);
    let clip = vec4(pixel / view.pixels * 2.0 - 1.0, clamp(depth, 0.0, 1.0), 1.0);
    return LinePoint(clip, offset, color, vec4(size, half_width, head, period));
}

// An edge of a solid, with the normals of its faces. The first normal's w is 1 for an edge between facets of one
// surface, which is drawn only where it is part of the silhouette. The second's is 1 for a concave edge.
@vertex
fn edge_vertex(
    @builtin(vertex_index) corner: u32,
    @location(0) start: vec3<i32>,
    @location(1) end: vec3<i32>,
    @location(2) left: vec4<f32>,
    @location(3) right: vec4<f32>,
) -> LinePoint {
    let a = place(start);
    let sight = normalize(towards_eye(a));
    let facing = vec2(dot(turn(left.xyz), sight), dot(turn(right.xyz), sight));
    let is_silhouette = (facing.x > EDGE_ON) != (facing.y > EDGE_ON);
    let is_faint = left.w > 0.5 && !is_silhouette;
    // A convex edge is behind its solid when both faces look away, and a concave one when either does.
    let deciding = select(max(facing.x, facing.y), min(facing.x, facing.y), right.w > 0.5);
    let is_hidden = placement.hides_back != 0u && deciding < -EDGE_ON;
    if is_hidden || (is_faint && view.facet_edges == 0u) {
        return no_line();
    }
    let color = placement.line_color * vec4(1.0, 1.0, 1.0, select(1.0, 0.4, is_faint));
    let width = select(placement.line_width, 0.9, is_faint);
    // Just inside a silhouette, a curved surface comes steeply towards the eye and would cover half the line.
    let pull = select(0.3, 2.5 * width * view.pixels_per_point, left.w > 0.5 && is_silhouette);
    return line_corner(corner, a, place(end), color, width, pull, 0u);
}

@vertex
fn stroke_vertex(
    @builtin(vertex_index) corner: u32,
    @location(0) start: vec3<i32>,
    @location(1) end: vec3<i32>,
    @location(2) color: vec4<f32>,
    @location(3) points: f32,
    @location(4) flags: u32,
) -> LinePoint {
    let pull = max(points - 1.0, 0.3) * view.pixels_per_point;
    return line_corner(corner, place(start), place(end), color, points, pull, flags);
}

@fragment
fn line_fragment(in: LinePoint) -> @location(0) vec4<f32> {
    let size = in.shape.x;
    let head = in.shape.z;
    let period = in.shape.w;
    var outside = distance(in.offset, vec2(clamp(in.offset.x, 0.0, size - head), 0.0)) - in.shape.y;
    if period > 0.0 {
        outside = max(outside, (abs(fract(in.offset.x / period + 0.2) - 0.5) - 0.3) * period);
    }
    if head > 0.0 {
        let from_tip = size - in.offset.x;
        outside = min(outside, max((abs(in.offset.y) - 0.4 * from_tip) * 0.93, from_tip - head));
    }
    return vec4(in.color.rgb, in.color.a * coverage(outside));
}
