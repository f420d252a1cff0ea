//! `surface`.

use super::*;

fn attempt(arguments: &str, bytes: impl AsRef<[u8]>) -> Result<Outcome, ReadError> {
    evaluate(&format!("surface(file = \"a.dat\", {arguments});"), "a.dat", bytes)
}

fn png(size: [u32; 2], color: png::ColorType, depth: png::BitDepth, samples: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, size[0], size[1]);
    encoder.set_color(color);
    encoder.set_depth(depth);
    let mut writer = encoder.write_header().unwrap();
    if !samples.is_empty() {
        writer.write_image_data(samples).unwrap();
    }
    drop(writer);
    bytes
}

#[test]
fn each_cell_holds_the_mean_of_its_corners() {
    let outcome = attempt("center = true", "# heights\n2 4 6\n\n2\t8 2").unwrap();
    outcome.has(4.0 + 5.0, 1e-12).spans([-1.0, -0.5], [1.0, 0.5], 0.0).is_quiet();
    // The bottom is one below the lowest height.
    attempt("", "-2 0\n0 2\n").unwrap().has(3.0, 1e-12);
    attempt("", "4 4 4\n4\n").unwrap().has(3.0 + 2.0, 1e-12).says("1 short row");
    attempt("", "1 2 3\n").unwrap().has(0.0, 0.0).says("two rows");
    assert_fails(attempt("", "1 2\n3 four\n"), "a.dat:2: the coordinate `four`");
}

#[test]
fn a_picture_is_as_high_as_it_is_bright() {
    use png::{BitDepth::*, ColorType::*};
    let green = png([2, 2], Rgba, Eight, &[0, 255, 0, 9].repeat(4));
    attempt("", &green).unwrap().has(71.52, 1e-12).is_quiet();
    let later = format!("surface(file = \"a.png\"); {}", extruded(LATER));
    evaluate(&later, "a.png", &green).unwrap().has(1.0, 1e-12);

    let white_top = png([2, 3], Grayscale, Sixteen, &[255, 255, 255, 255, 0, 0, 0, 0, 0, 0, 0, 0]);
    attempt("", &white_top).unwrap().has(51.0 + 1.0, 1e-12);
    attempt("invert = true", &white_top).unwrap().has(51.0 + 101.0, 1e-12);
    let upper_half = "intersection() { surface(file = \"a.png\"); multmatrix([[9, 0, 0, 0], [0, 9, 0, 0], [0, 0, 50, 50]]) cube(1); }";
    evaluate(upper_half, "a.png", &white_top).unwrap().spans([0.0, 1.5], [1.0, 2.0], 1e-9);

    assert_fails(attempt("", &white_top[..40]), "bad PNG");
    assert_fails(attempt("", png([50_000; 2], Grayscale, Eight, &[])), "limit of 10 million");
}
