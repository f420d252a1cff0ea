use diedro_kernel::DVec2;
use diedro_properties::{SectionProperties, section_svg};

use crate::assert_close;

fn outline(corners: &[[i32; 2]]) -> Vec<DVec2> {
    corners.iter().map(|&[x, y]| DVec2::new(x.into(), y.into())).collect()
}

#[test]
fn tee() {
    let tee = outline(&[[40, 0], [60, 0], [60, 80], [100, 80], [100, 100], [0, 100], [0, 80], [40, 80]]);
    let section = SectionProperties::of(&[tee]).unwrap();
    let y: f64 = 610.0 / 9.0;
    let ixx = 20.0 * 512e3 / 12.0 + 1600.0 * (y - 40.0).powi(2) + 100.0 * 8e3 / 12.0 + 2000.0 * (90.0 - y).powi(2);
    assert_eq!((section.area, section.perimeter, section.ixy, section.principal_angle()), (3600.0, 400.0, 0.0, 0.0));
    assert_close(section.centroid.y, y);
    assert_close(section.ixx, ixx);
    assert_close(section.iyy, 1_720_000.0);
    assert_close(section.moduli()[0], ixx / (100.0 - y));
    assert_close(section.moduli()[1], ixx / y);
    assert_close(section.radii_of_gyration()[0], (ixx / 3600.0).sqrt());
}

#[test]
fn i_beam() {
    let half = outline(&[[-50, -100], [50, -100], [50, -90], [3, -90], [3, 90], [50, 90]]);
    let beam: Vec<_> = half.iter().copied().chain(half.iter().map(|&corner| -corner)).collect();
    let section = SectionProperties::of(&[beam]).unwrap();
    assert_close(section.ixx, (100.0 * 8e6 - 94.0 * 180f64.powi(3)) / 12.0);
    assert_close(section.iyy, (20.0 * 1e6 + 180.0 * 216.0) / 12.0);
    assert_close(section.moduli()[2], section.iyy / 50.0);
}

#[test]
fn equal_angle_has_axes_at_45_degrees() {
    let section = SectionProperties::of(&[outline(&[[0, 0], [6, 0], [6, 1], [1, 1], [1, 6], [0, 6]])]).unwrap();
    let c = 20.5 / 11.0;
    let (ixx, ixy) = (221.0 / 3.0 - 11.0 * c * c, 71.0 / 4.0 - 11.0 * c * c);
    assert_close(section.ixx, ixx);
    assert_close(section.ixy, ixy);
    assert_close(section.principal_angle(), 45.0);
    assert_close(section.principal_moments()[0], ixx - ixy);
    assert_close(section.principal_moments()[1], ixx + ixy);
}

#[test]
fn hollow_rectangle() {
    let loops = [outline(&[[0, 0], [100, 0], [100, 60], [0, 60]]), outline(&[[5, 5], [5, 55], [95, 55], [95, 5]])];
    let section = SectionProperties::of(&loops).unwrap();
    assert_eq!((section.area, section.perimeter, section.principal_angle()), (1500.0, 600.0, 90.0));
    assert_close(section.ixx, (100.0 * 216e3 - 90.0 * 125e3) / 12.0);
    assert_close(section.iyy, (60.0 * 1e6 - 50.0 * 729e3) / 12.0);
    let svg = section_svg(&loops).unwrap();
    assert!(svg.contains("M100.00 332.00L440.00 332.00L440.00 128.00L100.00 128.00Z") && svg.contains(">862500<"));
}

#[test]
fn a_line_has_no_section() {
    assert_eq!(SectionProperties::of(&[outline(&[[0, 0], [1, 1], [2, 2]])]), None);
}
