//! The figures of solids, faces, edges and vertices.

use diedro_kernel::tolerance::SIX_DIGITS;
use diedro_kernel::{Edge, Face, Surface, SurfaceKind, Vertex};
use diedro_modeling::Profile;
use diedro_properties::{MassProperties, SectionProperties, center_of_mass, face_area, face_centroid};
use glam::DVec3;

use super::Sheet;
use crate::look::numbers::{denoise, short};

/// A vertex lists no more of its neighbours than this.
const MOST_NEIGHBORS: usize = 12;

/// Solids, each with its density, taken together.
pub(super) fn of_solids(sheet: &mut Sheet, solids: &[(MassProperties, f64)]) -> MassProperties {
    let total: MassProperties = solids.iter().map(|(properties, _)| *properties).sum();
    let scale = total.bounds.map_or(0.0, |bounds| bounds.magnitude());
    let one_density = solids.first().map(|first| first.1).filter(|&first| solids.iter().all(|solid| solid.1 == first));
    sheet.number("Volume", total.volume, "mm³");
    sheet.number("Area", total.area, "mm²");
    sheet.number("Mass", solids.iter().map(|(properties, density)| properties.mass(*density)).sum(), "g");
    if let Some(centroid) = total.centroid {
        sheet.vectors("Centroid", &[centroid], scale, "mm");
    }
    if let Some(center) = center_of_mass(solids.iter().copied()).filter(|_| one_density.is_none()) {
        sheet.vectors("Centre of mass", &[center], scale, "mm");
    }
    if let Some(bounds) = total.bounds {
        sheet.vectors("Size", &[bounds.size()], 0.0, "mm");
        sheet.vectors("Bounds, lowest and highest", &[bounds.min, bounds.max], scale, "mm");
    }
    let counts = total.counts;
    sheet.group("Topology");
    sheet.text("Faces, edges, vertices", format!("{}, {}, {}", counts.faces, counts.edges, counts.vertices));
    sheet.text("Regions, shells", format!("{}, {}", counts.regions, counts.shells));
    sheet.text("Rings, genus", format!("{}, {}", counts.rings, counts.genus));
    if let Some(axes) = total.principal_axes() {
        let moments = DVec3::from(total.principal_moments());
        let columns = |tensor: glam::DMat3| [tensor.x_axis, tensor.y_axis, tensor.z_axis];
        sheet.group("Inertia about the centroid");
        sheet.vectors("Tensor", &columns(total.inertia), moments.z, "mm⁵");
        if let Some(density) = one_density {
            let tensor = total.mass_inertia(density);
            sheet.vectors("Tensor with mass", &columns(tensor), tensor.x_axis.x + tensor.y_axis.y, "g·mm²");
        }
        sheet.vectors("Principal moments", &[moments], 0.0, "mm⁵");
        sheet.vectors("Principal axes", &axes, 1e3, "");
    }
    total
}

pub(super) fn of_face(sheet: &mut Sheet, face: Face<'_>) {
    let (plane, loops) = (face.plane(), face.loops().count());
    let scale = face.outer().points().map(DVec3::length).fold(0.0, f64::max);
    sheet.text("Id", face.id());
    sheet.number("Area", face_area(face), "mm²");
    sheet.text("Surface", describe(&face.style().surface));
    sheet.text(
        "Loops",
        match loops - 1 {
            0 => "1".into(),
            1 => "2 (1 ring)".into(),
            rings => format!("{loops} ({rings} rings)"),
        },
    );
    sheet.text("Edges", face.half_edges().count());
    sheet.vectors("Plane normal", &[plane.normal], 1.0, "");
    sheet.number("Plane offset", denoise(plane.offset, scale), "mm");
    if let Some(centroid) = face_centroid(face) {
        sheet.vectors("Centroid", &[centroid], scale, "mm");
    }
    if let Some(section) = Profile::of_face(face).properties() {
        sheet.group("Section, in the face's plane");
        of_section(sheet, &section);
    }
}

/// The figures of a plane region.
pub(crate) fn of_section(sheet: &mut Sheet, section: &SectionProperties) {
    for figure in section.rows() {
        sheet.number(figure.label, figure.value, figure.unit);
    }
}

/// The source surface in words, with its sizes unless it has been stretched.
fn describe(surface: &Surface) -> String {
    let matrix = surface.frame.matrix3;
    let (scale, metric) = (matrix.x_axis.length(), matrix.transpose() * matrix);
    let even = metric.abs_diff_eq(glam::DMat3::IDENTITY * scale * scale, SIX_DIGITS * scale * scale);
    let size = |length: f64| short(length * scale);
    let (name, sizes) = match surface.kind {
        SurfaceKind::Plane => return "plane".into(),
        SurfaceKind::Cylinder { radius } => ("cylinder", format!("radius {}", size(radius))),
        SurfaceKind::Cone { slope, .. } => ("cone", format!("half angle {}°", short(slope.abs().atan().to_degrees()))),
        SurfaceKind::Sphere { radius } => ("sphere", format!("radius {}", size(radius))),
        SurfaceKind::Torus { major, minor } => ("torus", format!("radii {} and {}", size(major), size(minor))),
        _ => return "sweep or mesh".into(),
    };
    if even { format!("{name}, {sizes}") } else { format!("stretched {name}") }
}

pub(super) fn of_edge(sheet: &mut Sheet, edge: Edge<'_>) {
    let ([from, to], [left, right]) = (edge.vertices(), edge.faces());
    sheet.text("Id", edge.id());
    sheet.number("Length", edge.length(), "mm");
    sheet.number("Dihedral angle", edge.dihedral_angle(), "°");
    sheet.text("Faces", format!("{}, {}", left.id(), right.id()));
    sheet.text("Vertices", format!("{}, {}", from.id(), to.id()));
    sheet.vectors("Ends", &edge.points(), edge.length(), "mm");
}

pub(super) fn of_vertex(sheet: &mut Sheet, vertex: Vertex<'_>) {
    let (point, count) = (vertex.point(), vertex.neighbors().count());
    sheet.text("Id", vertex.id());
    sheet.vectors("Position", &[point], point.length(), "mm");
    sheet.text("Neighbours", count);
    sheet.group(if count > MOST_NEIGHBORS { "First neighbours" } else { "Neighbours" });
    for neighbor in vertex.neighbors().take(MOST_NEIGHBORS) {
        sheet.vectors(&neighbor.id().to_string(), &[neighbor.point()], neighbor.point().length(), "mm");
    }
}
