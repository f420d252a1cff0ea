//! The stages of one boolean as things to draw. Made off the interface's thread.

use std::sync::Arc;

use diedro_booleans::{Fragment, Operation, Verdict};
use diedro_document::{Document, Step};
use diedro_kernel::{Color, Progress, Solid, SolidBuilder, Style};
use diedro_render::{Mesh, Paint};
use glam::DVec3;

use crate::tolerance::DRAWN_FLAT;
use crate::workspaces::workbench::shapes::{Shape, Shapes};

/// At most this many normals are drawn on each operand.
const MOST_NORMALS: usize = 90;

/// Two solids of the document and an operation.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Choice {
    pub(super) operation: Operation,
    pub(super) names: [String; 2],
    /// The step of the history that the solids are taken from just before; `None` for the document as it stands.
    pub(super) step: Option<usize>,
}

impl Choice {
    /// The first two operands of a step that is a boolean.
    pub(super) fn of_step(index: usize, step: &Step) -> Option<Self> {
        let operation = match step.command().spec().name {
            "union" => Operation::Union,
            "subtract" => Operation::Subtract,
            "intersect" => Operation::Intersect,
            _ => return None,
        };
        let mut operands = step.command().operands().map(str::to_owned);
        let names = [operands.next()?, operands.next()?];
        step.error().is_none().then_some(Self { operation, names, step: Some(index) })
    }
}

pub(super) struct Record {
    pub(super) stages: diedro_booleans::Stages,
    pub(super) operands: [Arc<Mesh>; 2],
    /// Each operand's fragments in the colours of their verdicts, and the kept ones alone.
    pub(super) judged: [Arc<Mesh>; 2],
    pub(super) remainders: [Arc<Mesh>; 2],
    /// Points on each operand, with its normals there before any negation.
    pub(super) normals: [Vec<[DVec3; 2]>; 2],
    pub(super) glued: Arc<Shapes>,
    pub(super) cleaned: Arc<Shapes>,
    /// What moves the second operand clear of the first.
    pub(super) parting: DVec3,
}

impl Record {
    pub(super) fn new(document: &Document, choice: &Choice, progress: &Progress) -> Result<Self, String> {
        let document = choice.step.map_or(Ok(document.clone()), |step| document.until(step, progress));
        let document = document.map_err(|error| error.to_string())?;
        let solid = |name: &str| {
            let body = document.body(name).ok_or(format!("There is no solid named {name} any more."))?;
            body.finished().cloned().map_err(|error| error.to_string())
        };
        let mut solids = [solid(&choice.names[0])?, solid(&choice.names[1])?];
        // Colour stands for the operand here.
        solids.iter_mut().for_each(|solid| solid.set_color(None));
        let stages =
            diedro_booleans::stages(choice.operation, &solids[0], &solids[1]).map_err(|error| error.to_string())?;
        let sheets = [sheets(&stages.fragments[0])?, sheets(&stages.fragments[1])?];
        let kept = Some(verdict_color(Verdict::Outside));
        let shapes = |name, solid: &Solid| {
            Arc::new(Shapes(Vec::from_iter((!solid.is_empty()).then(|| Shape::new(name, solid)))))
        };
        let bounds = solids[0].bounds().zip(solids[1].bounds());
        let parting =
            bounds.map_or(0.0, |(a, b)| (a.max.x - b.min.x).max(0.0) + 0.2 * a.size().max(b.size()).max_element());
        Ok(Self {
            operands: solids.each_ref().map(|solid| Arc::new(Mesh::new(solid))),
            judged: sheets.each_ref().map(|sheets| painted(sheets, |color| color.map_or(Paint::Hidden, Paint::Color))),
            remainders: sheets
                .each_ref()
                .map(|sheets| painted(sheets, |color| if color == kept { Paint::Own } else { Paint::Hidden })),
            normals: solids.each_ref().map(sampled_normals),
            glued: shapes("glued", &stages.glued),
            cleaned: shapes("cleaned", &stages.cleaned),
            parting: DVec3::X * parting,
            stages,
        })
    }
}

pub(super) fn verdict_color(verdict: Verdict) -> Color {
    match verdict {
        Verdict::Outside => [92, 184, 124, 255],
        Verdict::Inside => [228, 88, 84, 255],
        Verdict::Aligned => [236, 180, 48, 255],
        Verdict::Opposed => [162, 108, 220, 255],
    }
}

/// Each fragment as a lamina of its own, whose front has the colour of its verdict and whose back has none.
fn sheets(fragments: &[Fragment]) -> Result<Solid, String> {
    let mut builder = SolidBuilder::new();
    builder.set_precision(
        DRAWN_FLAT * fragments.iter().flat_map(|f| f.loops.iter().flatten()).map(|p| p.length()).fold(0.0, f64::max),
    );
    let back = builder.style(Style::default());
    let fronts = [Verdict::Outside, Verdict::Inside, Verdict::Aligned, Verdict::Opposed];
    let fronts = fronts
        .map(|verdict| (verdict, builder.style(Style { color: Some(verdict_color(verdict)), ..Style::default() })));
    for fragment in fragments.iter().filter(|fragment| fragment.loops.iter().all(|points| points.len() >= 3)) {
        let mut loops: Vec<Vec<u32>> =
            fragment.loops.iter().map(|points| points.iter().map(|&p| builder.point(p)).collect()).collect();
        let front = fronts.iter().find(|front| front.0 == fragment.verdict).map_or(back, |front| front.1);
        for style in [front, back] {
            builder.face(loops[0].iter().copied(), style);
            loops[1..].iter().for_each(|ring| builder.ring(ring.iter().copied()));
            loops.iter_mut().for_each(|corners| corners.reverse());
        }
    }
    builder.build().map_err(|error| error.to_string())
}

fn painted(sheets: &Solid, paint: impl Fn(Option<Color>) -> Paint + Sync) -> Arc<Mesh> {
    Arc::new(Mesh::painted(sheets, |face| paint(face.style().color)))
}

fn sampled_normals(solid: &Solid) -> Vec<[DVec3; 2]> {
    // An odd stride does not keep step with the rows of a sphere or a torus.
    let faces = solid.faces().step_by(solid.face_count().div_ceil(MOST_NORMALS) | 1);
    faces.map(|face| [crate::workspaces::workbench::labels::middle(face), face.normal()]).collect()
}
