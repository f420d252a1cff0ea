//! OFF, OBJ and PLY: lists of points at full precision, and triangles that name them by index.

use std::io::{self, Write};

use diedro_kernel::{Color, DVec3};

use super::{Exact, Mesh, PLAIN, one_line};

fn points<'m>(meshes: &'m [Mesh]) -> impl Iterator<Item = &'m DVec3> {
    meshes.iter().flat_map(|mesh| &mesh.shape.points)
}

/// Every triangle with its colour, numbered as if the meshes were one.
fn triangles<'m>(meshes: &'m [Mesh]) -> impl Iterator<Item = ([u32; 3], Option<Color>)> + 'm {
    let mut count = 0;
    meshes.iter().flat_map(move |mesh| {
        let first = count;
        count += mesh.shape.points.len() as u32;
        mesh.shape
            .triangles
            .iter()
            .map(move |triangle| triangle.map(|corner| first + corner))
            .zip(mesh.colors.iter().copied())
    })
}

pub fn write_off(out: &mut dyn Write, meshes: &[Mesh]) -> io::Result<()> {
    writeln!(out, "OFF\n{} {} 0", points(meshes).count(), triangles(meshes).count())?;
    points(meshes).try_for_each(|p| writeln!(out, "{} {} {}", Exact(p.x), Exact(p.y), Exact(p.z)))?;
    triangles(meshes).try_for_each(|([a, b, c], _)| writeln!(out, "3 {a} {b} {c}"))
}

pub fn write_obj(out: &mut dyn Write, meshes: &[Mesh]) -> io::Result<()> {
    writeln!(out, "# Diedro, millimetres")?;
    let mut faces = triangles(meshes);
    for mesh in meshes {
        // A last backslash would continue the line.
        writeln!(out, "o {}", one_line(mesh.name).trim_end_matches(['\\', ' ']))?;
        mesh.shape.points.iter().try_for_each(|p| writeln!(out, "v {} {} {}", Exact(p.x), Exact(p.y), Exact(p.z)))?;
        let mut own = faces.by_ref().take(mesh.shape.triangles.len());
        own.try_for_each(|([a, b, c], _)| writeln!(out, "f {} {} {}", a + 1, b + 1, c + 1))?;
    }
    Ok(())
}

pub fn write_ply(out: &mut dyn Write, meshes: &[Mesh]) -> io::Result<()> {
    let colored = triangles(meshes).any(|(_, color)| color.is_some());
    writeln!(out, "ply\nformat binary_little_endian 1.0\ncomment Diedro, millimetres")?;
    writeln!(out, "element vertex {}", points(meshes).count())?;
    ["x", "y", "z"].iter().try_for_each(|axis| writeln!(out, "property double {axis}"))?;
    writeln!(out, "element face {}\nproperty list uchar int vertex_indices", triangles(meshes).count())?;
    if colored {
        ["red", "green", "blue", "alpha"].iter().try_for_each(|part| writeln!(out, "property uchar {part}"))?;
    }
    writeln!(out, "end_header")?;
    points(meshes).try_for_each(|point| out.write_all(point.to_array().map(f64::to_le_bytes).as_flattened()))?;
    for (triangle, color) in triangles(meshes) {
        out.write_all(&[3])?;
        out.write_all(triangle.map(u32::to_le_bytes).as_flattened())?;
        if colored {
            out.write_all(&color.unwrap_or(PLAIN))?;
        }
    }
    Ok(())
}
