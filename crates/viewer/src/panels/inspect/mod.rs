//! The properties of the selection: its figures in the right panel, and its marks in the views.

mod figures;
mod measure;
mod sheet;

use diedro_document::{Body, Revision};
use diedro_properties::{MassProperties, face_area};
use diedro_render::{Element, Item, Overlay, Pen};
use egui::{Context, Key, Ui};
pub(crate) use figures::of_section;
use measure::Shape;
pub(crate) use sheet::Sheet;

use super::{Panel, appearance};
use crate::editor::{Editor, Stage, Tone};
use crate::look::caption::{CTRL, Caption, Control};
use crate::look::icons::{self, Icon};
use crate::look::widgets;
use crate::tools::Toolbox;

pub(crate) const COPY: Caption =
    Caption::new("Copy properties", icons::DUPLICATE, "Copy every figure of the selection.").keys(&[(CTRL, Key::C)]);

const MARK: [u8; 4] = [190, 60, 200, 255];

/// What there is to say about one selection.
struct Findings {
    icon: Icon,
    title: String,
    sheet: Sheet,
    marks: Overlay,
    problem: Option<String>,
}

/// Works out the figures when the selection or the document changes.
#[derive(Default)]
pub(crate) struct Inspector {
    known: Option<((Revision, u64), Findings)>,
}

/// The stage whose figures are shown. Solids follow a preview, and elements belong to the document itself.
fn inspected(editor: &Editor) -> &Stage {
    let solids = editor.selection.items().iter().all(|item| item.element == Element::Solid);
    if solids { editor.shown_stage() } else { editor.stage() }
}

/// Puts the figures of the selection on the clipboard.
pub(crate) fn copy(ctx: &Context, editor: &mut Editor) {
    let findings = examine(inspected(editor), editor.selection.items());
    ctx.copy_text(format!("{}\n{}", findings.title, findings.sheet.to_text()));
    editor.log.add(Tone::Done, "Copied the properties");
    editor.workers.wake();
}

impl Panel for Inspector {
    fn show(&mut self, ui: &mut Ui, editor: &mut Editor, tools: &mut Toolbox) {
        if tools.tool.shows_properties() && !editor.document().bodies().is_empty() {
            ui.push_id("properties", |ui| self.properties(ui, editor));
        }
    }
}

impl Inspector {
    fn findings(&mut self, editor: &Editor) -> &Findings {
        let stage = inspected(editor);
        let key = (stage.document.revision(), editor.selection.version());
        self.known.take_if(|(known, _)| *known != key);
        &self.known.get_or_insert_with(|| (key, examine(stage, editor.selection.items()))).1
    }

    fn properties(&mut self, ui: &mut Ui, editor: &mut Editor) {
        widgets::header(ui, "Properties", |ui| {
            let control = Control { caption: COPY, obstacle: None, chosen: false };
            if control.button(ui, widgets::icon_button) {
                copy(ui.ctx(), editor);
            }
        });
        let findings = self.findings(editor);
        widgets::title(ui, findings.icon, &findings.title);
        if editor.selection.items().first().is_some_and(|item| item.element == Element::Solid) {
            appearance::material_rows(ui, editor);
        }
        findings.problem.iter().for_each(|problem| widgets::problem(ui, problem));
        findings.sheet.show(ui);
        editor.marks.attached.append(&findings.marks);
    }
}

fn examine(stage: &Stage, items: &[Item]) -> Findings {
    let found: Vec<(&Body, Element)> =
        items.iter().filter_map(|item| Some((stage.body(item.body)?, item.element))).collect();
    let mut findings = Findings {
        icon: icons::SOLID,
        title: String::new(),
        sheet: Sheet::default(),
        marks: Overlay::new(),
        problem: None,
    };
    if found.iter().all(|(_, element)| *element == Element::Solid) {
        let chosen: Vec<&Body> = found.iter().map(|(body, _)| *body).collect();
        findings.of_solids(stage, &chosen);
    } else if let [(body, element)] = found[..] {
        findings.of_element(body, element);
    } else {
        findings.of_elements(&found);
    }
    findings
}

impl Findings {
    /// Solids taken together; with none chosen, all of them.
    fn of_solids(&mut self, stage: &Stage, chosen: &[&Body]) {
        let bodies = if chosen.is_empty() { stage.document.bodies().iter().collect() } else { chosen.to_vec() };
        self.title = match chosen {
            [] if bodies.len() == 1 => "Whole model".into(),
            [] => format!("Whole model, {} solids", bodies.len()),
            [one] => one.name().into(),
            _ => format!("{} solids together", chosen.len()),
        };
        let weighed = |body: &&Body| Ok((stage.derived(body).properties.clone()?, body.density().unwrap_or(1.0)));
        match bodies.iter().map(weighed).collect::<Result<Vec<(MassProperties, f64)>, String>>() {
            Ok(solids) => {
                if let [(first, _), (second, _)] = &solids[..chosen.len()]
                    && let Some((from, to)) = first.centroid.zip(second.centroid)
                {
                    self.sheet.number("Centroid to centroid", from.distance(to), "mm");
                }
                let total = figures::of_solids(&mut self.sheet, &solids);
                if !chosen.is_empty() {
                    self.mark_axes(&total);
                }
            }
            Err(problem) => self.problem = Some(problem),
        }
    }

    /// The centroid, with the principal axes reaching a little past the solid's box.
    fn mark_axes(&mut self, total: &MassProperties) {
        let (Some(centroid), Some(axes), Some(bounds)) = (total.centroid, total.principal_axes(), total.bounds) else {
            return;
        };
        for axis in axes {
            let half = axis
                * (axis.abs().dot(bounds.size()).min(bounds.size().length()) * 0.5 + bounds.size().length() * 0.12);
            self.marks.line(centroid - half, centroid + half, Pen::new(MARK, 1.2).dashed().on_top());
        }
        self.marks.point(centroid, Pen::new([255; 4], 10.0).on_top());
        self.marks.point(centroid, Pen::new(MARK, 7.0).on_top());
    }

    fn of_element(&mut self, body: &Body, element: Element) {
        let (solid, sheet) = (body.solid(), &mut self.sheet);
        let (noun, icon, known) = match element {
            Element::Face(id) => ("Face", icons::FACE, solid.get_face(id).map(|face| figures::of_face(sheet, face))),
            Element::Edge(id) => ("Edge", icons::EDGE, solid.get_edge(id).map(|edge| figures::of_edge(sheet, edge))),
            Element::Vertex(id) => {
                ("Vertex", icons::VERTEX, solid.get_vertex(id).map(|v| figures::of_vertex(sheet, v)))
            }
            Element::Solid => return,
        };
        (self.title, self.icon) = (format!("{noun} of {}", body.name()), icon);
        self.problem = known.is_none().then(|| "It is no longer there.".into());
    }

    fn of_elements(&mut self, found: &[(&Body, Element)]) {
        let (mut areas, mut lengths) = (Vec::new(), Vec::new());
        for &(body, element) in found {
            match element {
                Element::Face(id) => areas.extend(body.solid().get_face(id).map(face_area)),
                Element::Edge(id) => lengths.extend(body.solid().get_edge(id).map(|edge| edge.length())),
                _ => {}
            }
        }
        let (noun, icon) = match (areas.len(), lengths.len()) {
            (0, 0) => ("vertices", icons::VERTEX),
            (faces, _) if faces == found.len() => ("faces", icons::FACE),
            (_, edges) if edges == found.len() => ("edges", icons::EDGE),
            _ => ("elements", icons::SOLID),
        };
        (self.title, self.icon) = (format!("{} {noun}", found.len()), icon);
        if let [first, second] = *found
            && let [Some(a), Some(b)] = [first, second].map(|(body, element)| Shape::of(body.solid(), element))
        {
            self.of_gap(&measure::between(a, b));
        }
        if !areas.is_empty() {
            self.sheet.number("Total area", areas.iter().sum(), "mm²");
        }
        if !lengths.is_empty() {
            self.sheet.number("Total length", lengths.iter().sum(), "mm");
        }
    }

    fn of_gap(&mut self, gap: &measure::Gap) {
        if let Some([from, to]) = gap.span {
            let scale = from.length().max(to.length());
            self.sheet.number("Distance", crate::look::numbers::denoise(from.distance(to), scale), "mm");
            self.sheet.vectors("Along the axes", &[to - from], scale, "mm");
            self.marks.line(from, to, Pen::new(MARK, 1.6).dashed().on_top());
            [from, to].into_iter().for_each(|end| self.marks.point(end, Pen::new(MARK, 6.0).on_top()));
        }
        if let Some(angle) = gap.angle {
            self.sheet.number("Angle", crate::look::numbers::denoise(angle, 360.0), "°");
        }
    }
}
