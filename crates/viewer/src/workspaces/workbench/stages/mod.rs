//! The boolean, stage by stage, from what the kernel's own stages give.

mod record;
mod wedge;

use std::sync::Arc;

use diedro_booleans::{Operation, Verdict};
use diedro_document::Revision;
use diedro_kernel::Color;
use diedro_render::{Body, Pen, Scene, View};
use egui::{Color32, ComboBox, Label, Sense, Ui, vec2};
use glam::{DAffine3, DVec3};

use super::shapes::Shapes;
use super::{arrow_keys, icons, step_button};
use crate::editor::{Editor, Latest};
use crate::look::widgets;
use crate::views::{ViewInput, distance_to_segment};
use record::{Choice, Record, verdict_color};

const OPERAND_COLORS: [Color; 2] = [[112, 160, 220, 255], [236, 168, 76, 255]];
const CROSSING: Color = [224, 36, 122, 255];
/// How far the pointer may be from an intersection edge, in points.
const SLACK: f64 = 7.0;

#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
enum Stage {
    #[default]
    Operands,
    Negation,
    Intersection,
    Verdicts,
    Remainders,
    Glued,
    Cleaned,
}

const STAGES: [(Stage, &str, &str); 7] = [
    (Stage::Operands, "Operands", "The two solids, A and B."),
    (
        Stage::Negation,
        "Negation",
        "There is one algorithm, union. Negating a solid reverses its loops, so that its normals point inwards.",
    ),
    (
        Stage::Intersection,
        "Intersection edges",
        "Each pair of faces that meet gives a segment. Click one to see its dihedral wedge.",
    ),
    (
        Stage::Verdicts,
        "Verdicts",
        "The faces are split along those edges. Each part is inside or outside the other operand.",
    ),
    (Stage::Remainders, "Remainders", "What was inside is removed. Both remainders end at the intersection edges."),
    (Stage::Glued, "Glued", "The remainders are linked into one structure, which may still have needless edges."),
    (Stage::Cleaned, "Cleaned", "Coplanar faces and collinear edges are merged, and what has no thickness is dropped."),
];

#[derive(Default)]
pub(super) struct Stages {
    choice: Option<Choice>,
    work: Latest<(Revision, Choice), Arc<Record>>,
    /// The record of the present choice, once it is made.
    record: Option<Result<Arc<Record>, String>>,
    stage: Stage,
    /// Whether the operands are left in place where they would be drawn apart.
    together: bool,
    /// The index of the chosen intersection edge.
    edge: usize,
    /// Whether the operands were apart when the views were last fitted.
    fitted: Option<bool>,
}

impl Stages {
    /// Starts on the two selected solids, or else the last boolean of the history, or else the first two solids.
    pub(super) fn for_document(editor: &Editor) -> Self {
        let pair = |names: &mut dyn Iterator<Item = &str>| {
            Some(Choice {
                operation: Operation::Subtract,
                names: [names.next()?.into(), names.next()?.into()],
                step: None,
            })
        };
        let selected = pair(&mut editor.selection.bodies().into_iter().filter_map(|id| Some(editor.body(id)?.name())));
        let first = || pair(&mut editor.document().bodies().iter().map(|body| body.name()));
        Self { choice: selected.or_else(|| past_booleans(editor).next_back()).or_else(first), ..Self::default() }
    }

    fn record(&self) -> Option<&Arc<Record>> {
        self.record.as_ref()?.as_ref().ok()
    }

    /// Records the chosen boolean, and gives the solid of a stage that has one.
    pub(super) fn update(&mut self, editor: &mut Editor) -> Arc<Shapes> {
        let Some(choice) = self.choice.clone() else { return Arc::default() };
        let (key, document) = ((editor.document().revision(), choice.clone()), editor.document().clone());
        self.work.request(&editor.workers, key.clone(), move |progress| {
            Record::new(&document, &choice, progress).map(Arc::new)
        });
        self.record = self.work.result_for(&key).cloned();
        let is_apart = self.record().map(|_| self.is_apart());
        if std::mem::replace(&mut self.fitted, is_apart) != is_apart && is_apart.is_some() {
            editor.fit();
        }
        match (self.record(), self.stage) {
            (Some(record), Stage::Glued) => record.glued.clone(),
            (Some(record), Stage::Cleaned) => record.cleaned.clone(),
            _ => Arc::default(),
        }
    }

    fn can_part(&self) -> bool {
        matches!(self.stage, Stage::Negation | Stage::Verdicts | Stage::Remainders)
    }

    fn is_apart(&self) -> bool {
        self.can_part() && !self.together
    }

    /// Where each operand is drawn from its own place.
    fn shifts(&self, record: &Record) -> [DVec3; 2] {
        [DVec3::ZERO, if self.is_apart() { record.parting } else { DVec3::ZERO }]
    }

    fn shows_edges(&self) -> bool {
        (Stage::Intersection..=Stage::Remainders).contains(&self.stage)
    }

    /// Adds the operands as the stage has them, with their normals or their intersection edges.
    pub(super) fn mark(&self, scene: &mut Scene, editor: &mut Editor) {
        let Some(record) = self.record() else { return };
        let meshes = match self.stage {
            Stage::Glued | Stage::Cleaned => return,
            Stage::Verdicts => &record.judged,
            Stage::Remainders => &record.remainders,
            _ => &record.operands,
        };
        let camera = editor.cameras.get(editor.cameras.single.unwrap_or(View::Perspective));
        let (length, overlay) = (24.0 * camera.length_per_point(camera.target), &mut editor.marks.overlay);
        for (k, shift) in self.shifts(record).into_iter().enumerate() {
            let mut body = Body::new(k as u64, meshes[k].clone());
            let is_negated = self.stage == Stage::Negation && record.stages.negated[k];
            (body.color, body.transform) = (Some(OPERAND_COLORS[k]), DAffine3::from_translation(shift));
            body.opacity = if is_negated || self.stage == Stage::Intersection { 0.35 } else { 1.0 };
            scene.bodies.push(body);
            for &[point, normal] in record.normals[k].iter().filter(|_| self.stage == Stage::Negation) {
                let (color, reach) = if is_negated { (CROSSING, -length) } else { ([18, 133, 90, 255], length) };
                overlay.arrow(point + shift, point + shift + normal * reach, Pen::new(color, 1.4));
            }
            for (index, edge) in record.stages.intersections.iter().enumerate().filter(|_| self.shows_edges()) {
                let pen = if index == self.edge {
                    Pen::new([250, 128, 16, 255], 5.0).on_top()
                } else {
                    Pen::new(CROSSING, 2.6)
                };
                overlay.line(edge.ends[0] + shift, edge.ends[1] + shift, pen);
            }
        }
    }

    /// Picks intersection edges. Returns whether the stage has them, and so has no other use for the pointer.
    pub(super) fn view(&mut self, view: &ViewInput, editor: &mut Editor) -> bool {
        let (Some(record), Some(pointer)) = (self.record().filter(|_| self.shows_edges()), view.pointer) else {
            return false;
        };
        let edges = self.shifts(record).into_iter().flat_map(|shift| {
            record
                .stages
                .intersections
                .iter()
                .enumerate()
                .map(move |(index, edge)| (index, edge.ends.map(|end| end + shift)))
        });
        let distances = edges.filter_map(|(index, ends)| {
            let distance = distance_to_segment(pointer, [view.camera.project(ends[0])?, view.camera.project(ends[1])?]);
            let depth = -view.camera.axes().z_axis.dot(ends[0] + ends[1]);
            (distance <= SLACK).then_some(((distance * 2.0).round(), depth, index, ends))
        });
        if let Some((.., index, [from, to])) = distances.min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1))) {
            editor.marks.overlay.line(from, to, Pen::new([255, 190, 50, 255], 4.5).on_top());
            self.edge = if view.click().is_some() { index } else { self.edge };
        }
        true
    }

    /// The choice of solids, and the list of stages.
    pub(super) fn panel(&mut self, ui: &mut Ui, editor: &mut Editor) {
        widgets::header(ui, "Solids", |_| {});
        let before = self.choice.clone();
        if before.is_none() {
            *self = Self::for_document(editor);
        }
        let Some(choice) = &mut self.choice else {
            return widgets::note(
                ui,
                "This needs two solids, or a boolean in the history. Leave the workbench and add them.",
            );
        };
        choose(ui, choice, editor);
        if self.choice != before {
            self.edge = 0;
        }
        ui.add_space(4.0);
        widgets::header(ui, "Stages", |_| {});
        let stepped = (self.stage as usize).saturating_add_signed(arrow_keys(ui));
        self.stage = STAGES[stepped.min(STAGES.len() - 1)].0;
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            for (stage, title, _) in STAGES {
                let icon = if stage <= self.stage { crate::look::icons::STEP } else { icons::NEXT };
                if widgets::list_row(ui, icon, title, stage == self.stage).clicked() {
                    self.stage = stage;
                }
            }
        });
        ui.add_enabled(self.can_part(), egui::Checkbox::new(&mut self.together, "Leave B in place"));
        widgets::note(ui, STAGES[self.stage as usize].2);
        match &self.record {
            None => widgets::note(ui, "Recording the stages…"),
            Some(Err(problem)) => widgets::problem(ui, problem),
            Some(Ok(record)) if self.stage >= Stage::Glued && record.stages.cleaned.is_empty() => {
                widgets::note(ui, "The result is empty.");
            }
            Some(Ok(_)) => {}
        }
    }

    /// The right panel, while the stage has no one solid to inspect.
    pub(super) fn details(&mut self, ui: &mut Ui) {
        let (Some(record), Some(choice)) = (self.record().cloned(), &self.choice) else { return };
        let stages = &record.stages;
        let names = [0, 1].map(|k| [["A", "not A"], ["B", "not B"]][k][usize::from(stages.negated[k])]);
        widgets::header(ui, STAGES[self.stage as usize].1, |_| {});
        widgets::card(ui, |ui| {
            let union = format!("{} + {}", names[0], names[1]);
            let formula = match choice.operation {
                Operation::Union => format!("{union}, with nothing to negate"),
                Operation::Subtract => format!("A − B = not ({union})"),
                Operation::Intersect => format!("A & B = not ({union})"),
            };
            ui.label(egui::RichText::new(formula).font(crate::look::theme::bold(13.0)));
            for (k, letter) in ["A", "B"].into_iter().enumerate() {
                if self.stage != Stage::Verdicts {
                    let faces = record.operands[k].solid().face_count();
                    legend(ui, OPERAND_COLORS[k], &format!("{letter}: {}, {faces} faces", choice.names[k]));
                    continue;
                }
                for (verdict, word) in [(Verdict::Outside, "outside"), (Verdict::Inside, "inside")] {
                    let count = stages.fragments[k].iter().filter(|fragment| fragment.verdict == verdict).count();
                    legend(ui, verdict_color(verdict), &format!("Parts of {letter} {word} {}: {count}", names[1 - k]));
                }
            }
            if self.shows_edges() {
                legend(ui, CROSSING, &format!("Intersection edges: {}", stages.intersections.len()));
            }
        });
        let count = stages.intersections.len();
        self.edge = self.edge.min(count.saturating_sub(1));
        if let Some(edge) = stages.intersections.get(self.edge).filter(|_| self.shows_edges()) {
            ui.add_space(4.0);
            widgets::header(ui, &format!("Wedge at edge {}", self.edge + 1), |ui| {
                self.edge += usize::from(step_button(ui, icons::NEXT, "Next intersection edge", count > 1));
                self.edge +=
                    count - usize::from(step_button(ui, icons::PREVIOUS, "Previous intersection edge", count > 1));
                self.edge %= count;
            });
            wedge::show(ui, edge, names);
        }
    }
}

fn past_booleans(editor: &Editor) -> impl DoubleEndedIterator<Item = Choice> {
    editor.document().steps().enumerate().filter_map(|(index, step)| Choice::of_step(index, step))
}

/// Lets the user take two solids of the document, or the operands of a boolean in its history.
fn choose(ui: &mut Ui, choice: &mut Choice, editor: &Editor) {
    let bodies = editor.document().bodies();
    let title =
        |step: Option<usize>| step.map_or("As they are now".into(), |step| format!("As step {} found them", step + 1));
    ComboBox::from_id_salt("when").width(ui.available_width()).selected_text(title(choice.step)).show_ui(ui, |ui| {
        if let [a, b, ..] = bodies
            && ui.selectable_label(choice.step.is_none(), title(None)).clicked()
        {
            (choice.names, choice.step) = ([a.name().into(), b.name().into()], None);
        }
        for past in past_booleans(editor) {
            let text = format!("{}: {} and {}", title(past.step), past.names[0], past.names[1]);
            if ui.selectable_label(choice.step == past.step, text).clicked() {
                *choice = past;
            }
        }
    });
    let step = choice.step.and_then(|step| editor.document().step(step));
    let names: Vec<&str> = step
        .map_or_else(|| bodies.iter().map(|body| body.name()).collect(), |step| step.command().operands().collect());
    for (k, letter) in ["A", "B"].into_iter().enumerate() {
        ui.horizontal(|ui| {
            ui.add_sized(vec2(14.0, 22.0), Label::new(letter));
            let list = ComboBox::from_id_salt(letter).width(ui.available_width()).truncate();
            list.selected_text(choice.names[k].clone()).show_ui(ui, |ui| {
                names.iter().for_each(|&name| _ = ui.selectable_value(&mut choice.names[k], name.into(), name));
            });
        });
    }
    ui.scope(|ui| {
        ui.spacing_mut().button_padding.x = 6.0;
        let operations =
            [(Operation::Union, "Union"), (Operation::Subtract, "Subtract"), (Operation::Intersect, "Intersect")];
        widgets::choice(ui, &mut choice.operation, &operations);
    });
}

fn color32([r, g, b, _]: Color) -> Color32 {
    Color32::from_rgb(r, g, b)
}

/// A patch of colour and what it stands for.
fn legend(ui: &mut Ui, color: Color, text: &str) {
    ui.spacing_mut().interact_size.y = 15.0;
    ui.horizontal(|ui| {
        let (rect, _) = ui.allocate_exact_size(vec2(11.0, 11.0), Sense::hover());
        ui.painter().rect_filled(rect, 3.0, color32(color));
        ui.add(Label::new(egui::RichText::new(text).size(12.0)).wrap());
    });
}
