//! Drawing with the pointer: the clicks that each shape takes, and the command that they become.

use diedro_modeling::{Curve, Sketch};
use egui::{DragValue, Key, Modifiers, Ui, vec2};
use glam::DVec2;

use super::aim::aim;
use super::picture::Canvas;
use super::typed::Entry;
use super::{Subject, icons, number, pair, pairs};
use crate::editor::Editor;
use crate::look::icons::Icon;
use crate::look::numbers::short;
use crate::look::theme::CONFIRM;
use crate::look::widgets;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Shape {
    Point,
    Line,
    Polyline,
    Rectangle,
    Circle,
    Polygon,
    Arc,
    Bezier,
}

impl Shape {
    pub(super) const ALL: [Self; 8] = [
        Self::Point,
        Self::Line,
        Self::Polyline,
        Self::Rectangle,
        Self::Circle,
        Self::Polygon,
        Self::Arc,
        Self::Bezier,
    ];

    /// Its label, its icon and a sentence on what it does.
    pub(super) fn about(self) -> (&'static str, Icon, &'static str) {
        match self {
            Self::Point => ("Point", icons::POINT, "Add a point. On a curve, it splits the curve."),
            Self::Line => ("Line", icons::LINE, "Draw lines one after another, each a step of its own."),
            Self::Polyline => ("Polyline", icons::POLYLINE, "Draw a run of lines as one step."),
            Self::Rectangle => ("Rectangle", icons::RECTANGLE, "Draw a rectangle by two corners."),
            Self::Circle => ("Circle", icons::CIRCLE, "Draw a circle by its centre and a point on it."),
            Self::Polygon => ("Polygon", icons::POLYGON, "Draw a regular polygon by its centre and a corner."),
            Self::Arc => ("Arc", icons::ARC, "Draw an arc by its ends and a point between."),
            Self::Bezier => ("Bézier", icons::BEZIER, "Draw a curve by its ends and two handles."),
        }
    }

    /// What each click gives. A polyline repeats its last.
    fn clicks(self) -> &'static [&'static str] {
        match self {
            Self::Point => &["the point"],
            Self::Line | Self::Polyline => &["the start", "the next point"],
            Self::Rectangle => &["a corner", "the opposite corner"],
            Self::Circle => &["the centre", "a point on the circle"],
            Self::Polygon => &["the centre", "a corner"],
            Self::Arc => &["the start", "the end", "a point on the arc"],
            Self::Bezier => &["the start", "the end", "the start's handle", "the end's handle"],
        }
    }
}

/// A shape being drawn.
pub(super) struct Pencil {
    pub(super) shape: Shape,
    /// The points given so far.
    points: Vec<DVec2>,
    /// Where the pointer last aimed.
    aimed: Option<DVec2>,
    /// The sides of a whole circle, or of the polygon.
    sides: usize,
    entry: Entry,
}

impl Pencil {
    pub(super) fn new(shape: Shape) -> Self {
        let sides = if shape == Shape::Polygon { 6 } else { 48 };
        Self { shape, points: Vec::new(), aimed: None, sides, entry: Entry::default() }
    }

    pub(super) fn is_started(&self) -> bool {
        !self.points.is_empty()
    }

    fn wanted(&self) -> &'static str {
        let clicks = self.shape.clicks();
        clicks[self.points.len().min(clicks.len() - 1)]
    }

    pub(super) fn hint(&self) -> String {
        let end = if self.is_started() { "Esc or a right click stops" } else { "Ctrl turns snapping off" };
        format!("Click or type {}. {end}.", self.wanted())
    }

    /// Stops drawing. A polyline keeps what it has.
    pub(super) fn lift(&mut self, editor: &mut Editor, subject: Option<&Subject>) {
        let points = std::mem::take(&mut self.points);
        if let Some(subject) = subject.filter(|_| self.shape == Shape::Polyline && points.len() >= 2) {
            editor.run(command(&subject.name, &Curve::Polyline(points)));
        }
    }

    /// A chain of lines ends when it closes a face, or when its last line is undone.
    pub(super) fn follow(&mut self, before: &Sketch, after: &Sketch) {
        let ([_, had, faces], [_, has, faces_now]) = (before.counts(), after.counts());
        if self.shape == Shape::Line && (faces_now > faces || has < had) {
            self.points.clear();
        }
    }

    pub(super) fn panel(&mut self, ui: &mut Ui, editor: &mut Editor, subject: &Subject) {
        let (label, icon, _) = self.shape.about();
        widgets::card(ui, |ui| {
            widgets::title(ui, icon, &format!("{label}: {}", self.wanted()));
            if matches!(self.shape, Shape::Circle | Shape::Polygon | Shape::Arc) {
                let label = if self.shape == Shape::Polygon { "Sides" } else { "Segments" };
                let field = DragValue::new(&mut self.sides).range(3..=1000).speed(0.1);
                widgets::labelled(ui, label, |ui| ui.add_sized([60.0, 22.0], field)).accessible_name(label);
            }
            if let Some(point) = self.entry.show(ui, self.points.last().copied(), self.aimed) {
                self.add(point, editor, subject);
            }
        });
        let is_free = widgets::keys_are_free(ui);
        if is_free && self.is_started() && ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Enter)) {
            self.lift(editor, Some(subject));
        }
    }

    pub(super) fn view(&mut self, canvas: &Canvas<'_>, editor: &mut Editor, subject: &Subject) {
        let view = canvas.view;
        let aimed = aim(canvas, editor, &subject.sketch, &self.points);
        if aimed.is_some() && std::mem::replace(&mut self.aimed, aimed) != aimed {
            // Views drawn before this one show the new point in the next frame.
            view.response.ctx.request_repaint();
        }
        self.paint(canvas, aimed);
        if view.response.secondary_clicked() {
            self.lift(editor, Some(subject));
        }
        // Pressing at one point and letting go at another counts as two clicks.
        if let Some(start) = view.drag_start().filter(|_| !self.is_started()) {
            let pressed = crate::views::ViewInput {
                pointer: Some(start),
                response: view.response.clone(),
                painter: view.painter.clone(),
                ..*view
            };
            if let Some(point) = aim(&Canvas { view: &pressed, ..*canvas }, editor, &subject.sketch, &[]) {
                self.add(point, editor, subject);
            }
        }
        if let Some(point) = aimed.filter(|_| view.click().is_some() || view.dropped() && self.is_started()) {
            self.add(point, editor, subject);
        }
    }

    fn add(&mut self, point: DVec2, editor: &mut Editor, subject: &Subject) {
        editor.workers.wake();
        if self.points.last() == Some(&point) {
            // The second half of a double click ends a run of lines.
            if matches!(self.shape, Shape::Line | Shape::Polyline) {
                self.lift(editor, Some(subject));
            }
            return;
        }
        self.points.push(point);
        let is_complete = match self.shape {
            Shape::Polyline => self.points.len() > 3 && point == self.points[0],
            shape => self.points.len() == shape.clicks().len(),
        };
        if !is_complete {
            return;
        }
        let curve = self.curve(&self.points);
        if curve.flatten().is_err() {
            self.points.pop();
            return;
        }
        editor.run(command(&subject.name, &curve));
        self.points = if self.shape == Shape::Line { vec![point] } else { Vec::new() };
    }

    /// The curve that these clicks make, or what stands for it until there are enough.
    fn curve(&self, points: &[DVec2]) -> Curve {
        match (self.shape, points) {
            (_, &[point]) => Curve::Point(point),
            (Shape::Polyline, [corners @ .., last]) if corners.len() >= 3 && corners[0] == *last => {
                Curve::Polygon(corners.into())
            }
            (Shape::Rectangle, &[a, b]) => Curve::Rectangle { corner: a.min(b), size: (b - a).abs() },
            (Shape::Circle, &[center, rim]) => {
                Curve::Circle { center, radius: center.distance(rim), segments: self.sides }
            }
            (Shape::Polygon, &[center, corner]) => {
                let (radius, angle) = (center.distance(corner), (corner - center).to_angle().to_degrees());
                Curve::RegularPolygon { center, radius, sides: self.sides, angle }
            }
            (Shape::Arc, &[from, to, through]) => Curve::arc_through(from, through, to, self.sides),
            (Shape::Bezier, [from, to, handles @ ..]) if !handles.is_empty() => {
                Curve::Bezier([&[*from], handles, &[*to]].concat())
            }
            _ => Curve::Polyline(points.into()),
        }
    }

    fn paint(&self, canvas: &Canvas<'_>, aimed: Option<DVec2>) {
        let points: Vec<_> = self.points.iter().copied().chain(self.aimed).collect();
        let curve = self.curve(&points);
        if self.is_started() {
            canvas.line(&curve.flatten().unwrap_or_default(), CONFIRM);
        }
        if self.shape == Shape::Bezier {
            points.iter().zip(points.iter().skip(2)).for_each(|(&end, &handle)| canvas.guide([end, handle]));
        }
        self.points.iter().chain(&aimed).for_each(|&point| canvas.dot(point, 3.5, CONFIRM));
        if let Some((point, at)) = aimed.and_then(|point| Some((point, canvas.project(point)?))) {
            widgets::paint_tag(&canvas.view.painter, at + vec2(0.0, -24.0), &size_of(&curve, point), CONFIRM);
        }
    }
}

/// What to say beside the pointer.
fn size_of(curve: &Curve, aimed: DVec2) -> String {
    let place = format!("{}, {}", short(aimed.x), short(aimed.y));
    match curve {
        Curve::Rectangle { size, .. } => format!("{} × {}", short(size.x), short(size.y)),
        Curve::Circle { radius, .. } | Curve::RegularPolygon { radius, .. } | Curve::Arc { radius, .. } => {
            format!("radius {}", short(*radius))
        }
        Curve::Polyline(points) if points.len() >= 2 => {
            format!("{place}  ·  length {}", short(points[points.len() - 2].distance(aimed)))
        }
        _ => place,
    }
}

/// The line of script that draws a curve.
fn command(sketch: &str, curve: &Curve) -> String {
    let circle = |center: DVec2, radius: f64| format!("{sketch} radius={} at={}", number(radius), pair(center));
    match *curve {
        Curve::Point(at) => format!("point {sketch} at={}", pair(at)),
        Curve::Polyline(ref points) => match points[..] {
            [from, to] => format!("line {sketch} from={} to={}", pair(from), pair(to)),
            _ => format!("polyline {sketch} points={}", pairs(points)),
        },
        Curve::Polygon(ref points) => format!("polygon {sketch} points={}", pairs(points)),
        Curve::Bezier(ref points) => format!("bezier {sketch} points={}", pairs(points)),
        Curve::Rectangle { corner, size } => format!("rectangle {sketch} size={} at={}", pair(size), pair(corner)),
        Curve::Circle { center, radius, segments } => format!("circle {} segments={segments}", circle(center, radius)),
        Curve::RegularPolygon { center, radius, sides, angle } => {
            format!("regular_polygon {} sides={sides} angle={}", circle(center, radius), number(angle))
        }
        Curve::Arc { center, radius, start, angle, segments } => {
            format!(
                "arc {} start={} angle={} segments={segments}",
                circle(center, radius),
                number(start),
                number(angle)
            )
        }
        _ => format!("polyline {sketch} points={}", pairs(&curve.flatten().unwrap_or_default())),
    }
}
