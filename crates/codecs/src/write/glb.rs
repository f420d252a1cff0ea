//! Binary glTF 2.0, in metres with Y up: a node for each part, and a primitive for each of its colours.
//!
//! There are no normals, so viewers shade each facet flat and the triangles keep sharing their corners.

use std::collections::BTreeMap;
use std::io::{self, Write};

use diedro_kernel::{Bounds, Color, DVec3};
use serde_json::{Value, json};

use super::{Mesh, PLAIN};

/// A millimetre in metres.
pub const METRES: f64 = 0.001;

const ARRAY_BUFFER: u32 = 34962;
const ELEMENT_ARRAY_BUFFER: u32 = 34963;
const UNSIGNED_INT: u32 = 5125;
const FLOAT: u32 = 5126;

#[derive(Default)]
struct Scene {
    binary: Vec<u8>,
    views: Vec<Value>,
    accessors: Vec<Value>,
    materials: Vec<Value>,
    material_of: BTreeMap<Color, usize>,
}

pub fn write(out: &mut dyn Write, meshes: &[Mesh]) -> io::Result<()> {
    let mut scene = Scene::default();
    let shapes: Vec<Value> = meshes.iter().map(|mesh| scene.add_mesh(mesh)).collect();
    let mut root = json!({"asset": {"version": "2.0", "generator": "Diedro"}, "scene": 0, "scenes": [{}]});
    // The specification forbids empty lists.
    if !meshes.is_empty() {
        root["scenes"][0]["nodes"] = (0..meshes.len()).collect();
        root["nodes"] =
            meshes.iter().enumerate().map(|(index, mesh)| json!({"name": mesh.name, "mesh": index})).collect();
        root["meshes"] = shapes.into();
        root["materials"] = scene.materials.into();
        root["accessors"] = scene.accessors.into();
        root["bufferViews"] = scene.views.into();
        root["buffers"] = json!([{"byteLength": scene.binary.len()}]);
    }
    let mut text = root.to_string().into_bytes();
    text.resize(text.len().next_multiple_of(4), b' ');
    let chunks = [(b"JSON", text), (b"BIN\0", scene.binary)];
    let chunks = || chunks.iter().filter(|chunk| !chunk.1.is_empty());
    let length = |bytes: usize| {
        u32::try_from(bytes).map(u32::to_le_bytes).map_err(|_| io::Error::other("glTF holds 4 GiB at most"))
    };
    out.write_all(
        [*b"glTF", 2u32.to_le_bytes(), length(12 + chunks().map(|chunk| 8 + chunk.1.len()).sum::<usize>())?]
            .as_flattened(),
    )?;
    for (kind, bytes) in chunks() {
        out.write_all([length(bytes.len())?, **kind].as_flattened())?;
        out.write_all(bytes)?;
    }
    Ok(())
}

impl Scene {
    fn add_mesh(&mut self, mesh: &Mesh) -> Value {
        let points = mesh.shape.points.iter().map(|p| DVec3::new(p.x, p.z, -p.y));
        let mut accessor = json!({"componentType": FLOAT, "type": "VEC3", "count": points.len()});
        if let Some(Bounds { min, max }) = Bounds::of(points.clone()) {
            (accessor["min"], accessor["max"]) = (json!(min.to_array()), json!(max.to_array()));
        }
        let words = points.flat_map(|point| point.as_vec3().to_array().map(f32::to_bits));
        let positions = self.add_accessor(accessor, ARRAY_BUFFER, words);
        let mut by_color = BTreeMap::<Color, Vec<u32>>::new();
        for (triangle, color) in mesh.shape.triangles.iter().zip(&mesh.colors) {
            by_color.entry(color.unwrap_or(PLAIN)).or_default().extend(triangle);
        }
        let primitive = |(color, corners): (Color, Vec<u32>)| {
            let accessor = json!({"componentType": UNSIGNED_INT, "type": "SCALAR", "count": corners.len()});
            let indices = self.add_accessor(accessor, ELEMENT_ARRAY_BUFFER, corners.into_iter());
            json!({"attributes": {"POSITION": positions}, "indices": indices, "material": self.material(color)})
        };
        json!({"name": mesh.name, "primitives": by_color.into_iter().map(primitive).collect::<Value>()})
    }

    fn add_accessor(&mut self, mut accessor: Value, target: u32, words: impl Iterator<Item = u32>) -> usize {
        let start = self.binary.len();
        self.binary.extend(words.flat_map(u32::to_le_bytes));
        accessor["bufferView"] = self.views.len().into();
        self.views
            .push(json!({"buffer": 0, "byteOffset": start, "byteLength": self.binary.len() - start, "target": target}));
        self.accessors.push(accessor);
        self.accessors.len() - 1
    }

    fn material(&mut self, color: Color) -> usize {
        *self.material_of.entry(color).or_insert_with(|| {
            let [red, green, blue, alpha] = color.map(|part| f64::from(part) / 255.0);
            let linear =
                |part: f64| if part <= 0.04045 { part / 12.92 } else { ((part + 0.055) / 1.055).powf(2.4).min(1.0) };
            self.materials.push(json!({
                "alphaMode": if alpha < 1.0 { "BLEND" } else { "OPAQUE" },
                "pbrMetallicRoughness": {
                    "baseColorFactor": [linear(red), linear(green), linear(blue), alpha],
                    "metallicFactor": 0.0,
                    "roughnessFactor": 0.6,
                },
            }));
            self.materials.len() - 1
        })
    }
}
