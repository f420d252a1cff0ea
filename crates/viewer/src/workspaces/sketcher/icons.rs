//! The icons of the sketcher's toolbar.

use crate::look::icons::{Icon, Pen, arc, ellipse, rectangle};

fn dots(pen: &Pen<'_>, points: &[(f32, f32)]) {
    points.iter().for_each(|&point| pen.accented().dot(point, 2.2));
}

fn curve(point: impl Fn(f32) -> (f32, f32), steps: u8) -> Vec<(f32, f32)> {
    (0..=steps).map(|step| point(f32::from(step) / f32::from(steps))).collect()
}

pub(super) const SELECT: Icon = |pen| {
    pen.tint(&[(6., 3.), (19., 14.), (11., 14.5), (6., 19.5)]);
    pen.outline(&[(6., 3.), (19., 14.), (13.5, 14.5), (16., 20.5), (13., 21.5), (10.5, 15.5), (6., 19.5)]);
};
pub(super) const POINT: Icon = |pen| {
    pen.faint().line(&[(12., 4.), (12., 20.)]);
    pen.faint().line(&[(4., 12.), (20., 12.)]);
    pen.accented().dot((12., 12.), 3.);
};
pub(super) const LINE: Icon = |pen| {
    pen.line(&[(4., 20.), (20., 4.)]);
    dots(pen, &[(4., 20.), (20., 4.)]);
};
pub(super) const POLYLINE: Icon = |pen| {
    let corners = [(3., 19.), (8., 6.), (15., 16.), (21., 5.)];
    pen.line(&corners);
    dots(pen, &corners);
};
pub(super) const RECTANGLE: Icon = |pen| {
    pen.outline(&rectangle(3., 6., 21., 18.));
    dots(pen, &[(3., 18.), (21., 6.)]);
};
pub(super) const CIRCLE: Icon = |pen| {
    pen.outline(&ellipse((12., 12.), (9., 9.)));
    dots(pen, &[(12., 12.)]);
};
pub(super) const POLYGON: Icon = |pen| {
    pen.outline(&[(2.5, 12.), (7.3, 3.8), (16.7, 3.8), (21.5, 12.), (16.7, 20.2), (7.3, 20.2)]);
    dots(pen, &[(12., 12.)]);
};
pub(super) const ARC: Icon = |pen| {
    pen.line(&arc((12., 17.), (9., 9.), 180., 360.));
    dots(pen, &[(3., 17.), (12., 8.), (21., 17.)]);
};
pub(super) const BEZIER: Icon = |pen| {
    pen.faint().line(&[(3., 19.), (21., 19.)]);
    pen.faint().line(&[(3., 5.), (21., 5.)]);
    pen.line(&curve(|t| (3. + 54. * t - 108. * t * t + 72. * t * t * t, 19. - 42. * t * t + 28. * t * t * t), 20));
    dots(pen, &[(3., 19.), (21., 5.)]);
};
pub(super) const EXTRUDE: Icon = |pen| {
    let base = [(2.5, 17.), (12., 12.5), (21.5, 17.), (12., 21.5)];
    pen.tint(&base);
    pen.outline(&base);
    pen.arrow(&[(12., 17.), (12., 2.5)]);
};
pub(super) const REVOLVE: Icon = |pen| {
    pen.faint().line(&[(11., 2.), (11., 22.)]);
    pen.tint(&rectangle(14., 3., 21., 12.));
    pen.outline(&rectangle(14., 3., 21., 12.));
    pen.arrow(&arc((11., 15.), (8.5, 4.), 10., 230.));
};
pub(super) const SWEEP: Icon = |pen| {
    pen.tint(&ellipse((8., 18.5), (5.5, 2.8)));
    pen.outline(&ellipse((8., 18.5), (5.5, 2.8)));
    pen.arrow(&[(8., 18.5), (8., 10.), (13., 5.), (21.5, 5.)]);
};
pub(super) const HELIX: Icon = |pen| {
    pen.line(&curve(|t| (12. + 8. * (t * 15.7).cos(), 19. - 14. * t - 2.6 * (t * 15.7).sin()), 60));
    dots(pen, &[(20., 19.)]);
};
pub(super) const FINISH: Icon = |pen| pen.accented().line(&[(4., 13.), (9.5, 18.5), (20., 6.)]);
