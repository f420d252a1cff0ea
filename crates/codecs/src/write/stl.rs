//! Binary STL.

use std::io::{self, Write};

use super::Mesh;

pub fn write(out: &mut dyn Write, meshes: &[Mesh]) -> io::Result<()> {
    // Some readers take a header that starts with `solid` for text.
    write!(out, "{:80}", "Diedro binary STL, millimetres")?;
    let count = meshes.iter().map(|mesh| mesh.shape.triangles.len()).sum::<usize>();
    out.write_all(&u32::try_from(count).map_err(io::Error::other)?.to_le_bytes())?;
    for Mesh { shape, .. } in meshes {
        for triangle in &shape.triangles {
            let [a, b, c] = triangle.map(|corner| shape.points[corner as usize]);
            let numbers = [(b - a).cross(c - a).normalize_or_zero(), a, b, c].map(|vector| vector.as_vec3().to_array());
            let mut record = [0; 50];
            for (field, number) in record.as_chunks_mut().0.iter_mut().zip(numbers.as_flattened()) {
                *field = number.to_le_bytes();
            }
            out.write_all(&record)?;
        }
    }
    Ok(())
}
