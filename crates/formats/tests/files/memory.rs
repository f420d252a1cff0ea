//! Reading and writing bytes that have no file.

use diedro_formats::{
    Format, Model, Part, ReadError, ReadErrorKind, ReadOptions, Unit, WriteError, read_from_bytes, write,
    write_to_bytes,
};
use diedro_kernel::{DVec3, Progress};
use diedro_modeling::cuboid;

use crate::support::{assert_solid, brick, reversed, text_stl, warnings};

fn from_memory(bytes: impl AsRef<[u8]>, format: Format) -> Result<Model, ReadError> {
    read_from_bytes(bytes.as_ref(), format, &ReadOptions::default(), &Progress::new())
}

#[test]
fn bytes_are_those_of_the_file_and_read_back() {
    let folder = tempfile::tempdir().unwrap();
    let parts = [Part::new("brick", cuboid(DVec3::new(3.0, 4.0, 5.0)).unwrap())];
    for &format in Format::ALL.iter().filter(|format| format.can_write()) {
        let path = folder.path().join("brick").with_extension(format.extensions()[0]);
        write(&path, &parts).unwrap();
        let bytes = write_to_bytes(format, &parts).unwrap();
        assert_eq!(bytes, std::fs::read(path).unwrap(), "{format:?}");
        if format.can_read() {
            assert_solid(&from_memory(bytes, format).unwrap(), 60.0, 6);
        }
    }
}

#[test]
fn a_tree_in_memory_takes_the_unit() {
    let mut options = ReadOptions::default();
    options.units = Unit::Centimetre;
    let model = read_from_bytes(b"cube([1, 2, 3]);", Format::Csg, &options, &Progress::new()).unwrap();
    assert_solid(&model, 6000.0, 6);
    assert_eq!(model.parts[0].name, "model");
}

#[test]
fn messages_say_that_the_source_is_memory() {
    let model = from_memory(text_stl(&reversed(&brick())), Format::Stl).unwrap();
    assert_eq!(warnings(&model), "<memory>: repaired the mesh: turned 1 inside-out shell\n");
    let error = from_memory("v 0 0 0\nv x 0 0\n", Format::Obj).unwrap_err();
    assert!(error.to_string().starts_with("<memory>:2: "), "{error}");
}

#[test]
fn what_needs_a_file_or_goes_the_other_way_is_refused() {
    for (text, format) in [("import(\"a.stl\");", Format::Csg), ("cube(1);", Format::Scad), ("glTF", Format::Glb)] {
        assert_eq!(from_memory(text, format).unwrap_err().kind(), ReadErrorKind::Unsupported, "{format:?}");
    }
    assert!(matches!(write_to_bytes(Format::Csg, &[]), Err(WriteError::Unfit { .. })));
}
