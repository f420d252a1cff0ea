//! Icons, drawn as lines on a grid of 24 by 24 so that they are sharp at any scale.

use egui::{Color32, Painter, Pos2, Rect, Shape, Stroke, vec2};

/// Draws one icon.
pub(crate) type Icon = fn(&Pen<'_>);

type Point = (f32, f32);

/// Draws in an icon's grid, where Y points down.
#[derive(Clone, Copy)]
pub(crate) struct Pen<'a> {
    painter: &'a Painter,
    rect: Rect,
    ink: Color32,
    accent: Color32,
}

impl<'a> Pen<'a> {
    pub(crate) fn new(painter: &'a Painter, rect: Rect, ink: Color32, accent: Color32) -> Self {
        Self { painter, rect, ink, accent }
    }

    /// The same pen with the accent colour for ink.
    pub(crate) fn accented(&self) -> Self {
        Self { ink: self.accent, ..*self }
    }

    /// The same pen with paler ink.
    pub(crate) fn faint(&self) -> Self {
        Self { ink: self.ink.gamma_multiply(0.4), ..*self }
    }

    fn place(&self, points: &[Point]) -> Vec<Pos2> {
        points.iter().map(|&(x, y)| self.rect.lerp_inside(vec2(x, y) / 24.0)).collect()
    }

    fn stroke(&self) -> Stroke {
        Stroke::new((self.rect.width() / 18.0).max(1.15), self.ink)
    }

    pub(crate) fn line(&self, points: &[Point]) {
        self.painter.add(Shape::line(self.place(points), self.stroke()));
    }

    pub(crate) fn outline(&self, points: &[Point]) {
        self.painter.add(Shape::closed_line(self.place(points), self.stroke()));
    }

    /// Tints a convex polygon with the accent colour.
    pub(crate) fn tint(&self, points: &[Point]) {
        self.painter.add(Shape::convex_polygon(self.place(points), self.accent.gamma_multiply(0.35), Stroke::NONE));
    }

    pub(crate) fn dot(&self, center: Point, radius: f32) {
        self.painter.circle_filled(self.place(&[center])[0], radius * self.rect.width() / 24.0, self.ink);
    }

    /// A line with a head at its last point.
    pub(crate) fn arrow(&self, points: &[Point]) {
        self.line(points);
        if let [.., (px, py), (x, y)] = *points {
            let back = vec2(px - x, py - y).normalized() * 3.0;
            self.line(&[
                (x + back.x - back.y, y + back.y + back.x),
                (x, y),
                (x + back.x + back.y, y + back.y - back.x),
            ]);
        }
    }
}

/// The points of an elliptic arc. Angles are in degrees, clockwise from the right.
pub(crate) fn arc((x, y): Point, (rx, ry): Point, from: f32, to: f32) -> Vec<Point> {
    let angles = (0..=24).map(|step| (from + (to - from) * step as f32 / 24.0).to_radians());
    angles.map(|angle| (x + rx * angle.cos(), y + ry * angle.sin())).collect()
}

pub(crate) fn ellipse(center: Point, radii: Point) -> Vec<Point> {
    arc(center, radii, 0.0, 345.6)
}

pub(crate) fn rectangle(left: f32, top: f32, right: f32, bottom: f32) -> [Point; 4] {
    [(left, top), (right, top), (right, bottom), (left, bottom)]
}

const CUBE: [Point; 6] = [(12., 2.5), (20.5, 7.), (20.5, 17.), (12., 21.5), (3.5, 17.), (3.5, 7.)];
const CUBE_TOP: [Point; 4] = [(12., 2.5), (20.5, 7.), (12., 11.5), (3.5, 7.)];

fn cube_lines(pen: &Pen<'_>) {
    pen.outline(&CUBE);
    pen.line(&[(3.5, 7.), (12., 11.5), (20.5, 7.)]);
    pen.line(&[(12., 11.5), (12., 21.5)]);
}

fn barrel(pen: &Pen<'_>) {
    pen.outline(&ellipse((12., 6.5), (8., 3.8)));
    pen.line(&[vec![(20., 6.5)], arc((12., 17.5), (8., 3.8), 0., 180.), vec![(4., 6.5)]].concat());
}

/// The two overlapping squares of the boolean icons.
fn operands(pen: &Pen<'_>) {
    pen.faint().outline(&rectangle(3., 3., 15., 15.));
    pen.faint().outline(&rectangle(9., 9., 21., 21.));
}

fn eye(pen: &Pen<'_>) {
    pen.line(&arc((12., 17.), (11.3, 11.3), 207., 333.));
    pen.line(&arc((12., 7.), (11.3, 11.3), 27., 153.));
    pen.dot((12., 12.), 2.8);
}

pub(crate) const BOX: Icon = |pen| {
    pen.tint(&CUBE_TOP);
    cube_lines(pen);
};
pub(crate) const CYLINDER: Icon = |pen| {
    pen.tint(&ellipse((12., 6.5), (8., 3.8)));
    barrel(pen);
};
pub(crate) const CONE: Icon = |pen| {
    pen.tint(&[vec![(12., 2.5)], arc((12., 17.5), (8.5, 3.8), -8., 70.)].concat());
    pen.outline(&[vec![(12., 2.5)], arc((12., 17.5), (8.5, 3.8), -8., 188.)].concat());
};
pub(crate) const TUBE: Icon = |pen| {
    pen.tint(&ellipse((12., 6.5), (4.2, 1.7)));
    pen.outline(&ellipse((12., 6.5), (4.2, 1.7)));
    barrel(pen);
};
pub(crate) const SPHERE: Icon = |pen| {
    pen.tint(&[arc((12., 12.), (9.3, 9.3), 181., 359.), arc((12., 12.), (9.3, 3.6), 0., 180.)].concat());
    pen.outline(&ellipse((12., 12.), (9.3, 9.3)));
    pen.line(&arc((12., 12.), (9.3, 3.6), 0., 180.));
};
pub(crate) const TORUS: Icon = |pen| {
    pen.tint(&ellipse((12., 12.), (10.5, 7.3)));
    pen.outline(&ellipse((12., 12.), (10.5, 7.3)));
    pen.line(&arc((12., 10.), (5.6, 3.3), 5., 175.));
    pen.line(&arc((12., 13.), (4.4, 3.), 200., 340.));
};
pub(crate) const SKETCH: Icon = |pen| {
    pen.outline(&[(4., 17.), (5., 12.5), (15., 2.5), (18.5, 6.), (8.5, 16.)]);
    pen.line(&[(13., 4.5), (16.5, 8.)]);
    pen.accented().line(&[(3., 21.), (21., 21.), (21., 12.)]);
};
pub(crate) const UNION: Icon = |pen| {
    [rectangle(3., 3., 15., 9.), rectangle(3., 9., 21., 15.), rectangle(9., 15., 21., 21.)]
        .iter()
        .for_each(|part| pen.tint(part));
    pen.outline(&[(3., 3.), (15., 3.), (15., 9.), (21., 9.), (21., 21.), (9., 21.), (9., 15.), (3., 15.)]);
};
pub(crate) const SUBTRACT: Icon = |pen| {
    operands(pen);
    pen.tint(&rectangle(3., 3., 15., 9.));
    pen.tint(&rectangle(3., 9., 9., 15.));
    pen.outline(&[(3., 3.), (15., 3.), (15., 9.), (9., 9.), (9., 15.), (3., 15.)]);
};
pub(crate) const INTERSECT: Icon = |pen| {
    operands(pen);
    pen.tint(&rectangle(9., 9., 15., 15.));
    pen.outline(&rectangle(9., 9., 15., 15.));
};
pub(crate) const PUSH: Icon = |pen| {
    let top = [(12., 9.5), (21., 13.5), (12., 17.5), (3., 13.5)];
    pen.tint(&top);
    pen.outline(&top);
    pen.line(&[(3., 13.5), (3., 18.), (12., 22.), (21., 18.), (21., 13.5)]);
    pen.arrow(&[(12., 13.5), (12., 2.)]);
};
pub(crate) const DUPLICATE: Icon = |pen| {
    pen.tint(&rectangle(8.5, 8.5, 20.5, 20.5));
    pen.outline(&rectangle(8.5, 8.5, 20.5, 20.5));
    pen.line(&[(5.5, 15.5), (3.5, 15.5), (3.5, 3.5), (15.5, 3.5), (15.5, 5.5)]);
};
pub(crate) const DELETE: Icon = |pen| {
    pen.line(&[(3.5, 6.5), (20.5, 6.5)]);
    pen.line(&[(9., 6.5), (9., 3.), (15., 3.), (15., 6.5)]);
    pen.line(&[(5.5, 6.5), (6.5, 21.), (17.5, 21.), (18.5, 6.5)]);
    [10., 14.].into_iter().for_each(|x| pen.line(&[(x, 10.5), (x, 17.)]));
};
pub(crate) const UNDO: Icon = |pen| {
    pen.arrow(&[vec![(8., 19.)], arc((14.5, 13.5), (5.5, 5.5), 90., -90.), vec![(4., 8.)]].concat());
};
pub(crate) const REDO: Icon = |pen| {
    pen.arrow(&[vec![(16., 19.)], arc((9.5, 13.5), (5.5, 5.5), 90., 270.), vec![(20., 8.)]].concat());
};
pub(crate) const MORE: Icon = |pen| [5., 12., 19.].into_iter().for_each(|x| pen.dot((x, 12.), 1.9));
pub(crate) const SOLID: Icon = |pen| {
    pen.tint(&CUBE);
    cube_lines(pen);
};
pub(crate) const FACE: Icon = |pen| {
    cube_lines(&pen.faint());
    pen.tint(&CUBE_TOP);
    pen.accented().outline(&CUBE_TOP);
};
pub(crate) const EDGE: Icon = |pen| {
    cube_lines(&pen.faint());
    pen.accented().outline(&rectangle(11.4, 11.5, 12.6, 21.5));
};
pub(crate) const VERTEX: Icon = |pen| {
    cube_lines(&pen.faint());
    pen.accented().dot((12., 11.5), 3.4);
};
pub(crate) const WIREFRAME: Icon = |pen| {
    cube_lines(pen);
    pen.faint().line(&[(3.5, 17.), (12., 12.5), (20.5, 17.)]);
    pen.faint().line(&[(12., 2.5), (12., 12.5)]);
};
pub(crate) const HIDDEN_LINE: Icon = cube_lines;
pub(crate) const FOUR_VIEWS: Icon = |pen| {
    pen.outline(&rectangle(3., 4., 21., 20.));
    pen.line(&[(12., 4.), (12., 20.)]);
    pen.line(&[(3., 12.), (21., 12.)]);
};
pub(crate) const ONE_VIEW: Icon = |pen| {
    pen.arrow(&[(14., 10.), (20., 4.)]);
    pen.arrow(&[(10., 14.), (4., 20.)]);
};
pub(crate) const COLOR: Icon = |pen| {
    let drop = [vec![(12., 2.5)], arc((12., 14.5), (7., 7.), -35., 215.)].concat();
    pen.tint(&drop);
    pen.outline(&drop);
};
pub(crate) const FIT: Icon = |pen| {
    for (x, y, dx, dy) in [(3., 3., 5., 5.), (21., 3., -5., 5.), (21., 21., -5., -5.), (3., 21., 5., -5.)] {
        pen.line(&[(x + dx, y), (x, y), (x, y + dy)]);
    }
    pen.tint(&rectangle(8., 8., 16., 16.));
    pen.outline(&rectangle(8., 8., 16., 16.));
};
pub(crate) const SECTION: Icon = |pen| {
    pen.outline(&rectangle(3.5, 3.5, 20.5, 20.5));
    for line in [[(3.5, 12.), (12., 3.5)], [(3.5, 20.5), (20.5, 3.5)], [(12., 20.5), (20.5, 12.)]] {
        pen.accented().line(&line);
    }
};
pub(crate) const SNAP: Icon = |pen| {
    let (outer, inner) = (arc((12., 12.), (8.5, 8.5), 180., 0.), arc((12., 12.), (3.2, 3.2), 0., 180.));
    pen.outline(&[vec![(3.5, 3.5)], outer, vec![(20.5, 3.5), (15.2, 3.5)], inner, vec![(8.8, 3.5)]].concat());
    [3.5, 15.2].into_iter().for_each(|x| pen.tint(&rectangle(x, 3.5, x + 5.3, 9.)));
};
pub(crate) const SLIDERS: Icon = |pen| {
    for (x, y) in [(8., 5.5), (16., 12.), (10., 18.5)] {
        pen.line(&[(3., y), (21., y)]);
        pen.dot((x, y), 2.6);
    }
};
pub(crate) const VISIBLE: Icon = eye;
pub(crate) const HIDDEN: Icon = |pen| {
    eye(&pen.faint());
    pen.line(&[(4., 20.), (20., 4.)]);
};
pub(crate) const CLOSE: Icon = |pen| {
    pen.line(&[(6.5, 6.5), (17.5, 17.5)]);
    pen.line(&[(17.5, 6.5), (6.5, 17.5)]);
};
pub(crate) const PLUS: Icon = |pen| {
    pen.line(&[(12., 5.), (12., 19.)]);
    pen.line(&[(5., 12.), (19., 12.)]);
};
pub(crate) const UP: Icon = |pen| pen.arrow(&[(12., 20.), (12., 4.)]);
pub(crate) const FOLDER: Icon = |pen| {
    pen.tint(&rectangle(2.5, 8., 21.5, 19.5));
    pen.outline(&[(2.5, 4.5), (9., 4.5), (12., 8.), (21.5, 8.), (21.5, 19.5), (2.5, 19.5)]);
};
pub(crate) const FILE: Icon = |pen| {
    pen.outline(&[(5., 2.5), (14., 2.5), (19., 7.5), (19., 21.5), (5., 21.5)]);
    pen.line(&[(14., 2.5), (14., 7.5), (19., 7.5)]);
};
pub(crate) const WARNING: Icon = |pen| {
    pen.outline(&[(12., 3.5), (21.5, 20.), (2.5, 20.)]);
    pen.line(&[(12., 9.5), (12., 14.5)]);
    pen.dot((12., 17.), 1.1);
};
pub(crate) const STEP: Icon = |pen| pen.dot((12., 12.), 2.5);
