//! Which elements of a drawing OpenSCAD draws, with a warning where that is not what the picture shows.

use diedro_codecs::read::svg::{Element, Length, LengthUnit, Placed, Svg};
use diedro_codecs::{Problem, quoted};

use super::SvgImport;
use crate::drawings::remarks::Remarks;
use crate::version::Version;

/// Elements that only hold others.
const GROUPS: [&str; 5] = ["svg", "g", "a", "switch", "use"];
const SHAPES: [&str; 7] = ["path", "rect", "circle", "ellipse", "line", "polyline", "polygon"];
/// Elements whose content shows only where something refers to it. OpenSCAD knows this of `defs` alone.
const TEMPLATES: [&str; 7] = ["symbol", "clipPath", "mask", "pattern", "marker", "glyph", "missing-glyph"];
/// Elements that describe or paint, and would add no shape. So do those of other namespaces.
const NO_SHAPE: [&str; 12] = [
    "defs",
    "title",
    "desc",
    "metadata",
    "style",
    "script",
    "linearGradient",
    "radialGradient",
    "filter",
    "view",
    "color-profile",
    "font",
];
/// Properties that change a picture's shape.
const EFFECTS: [&str; 7] =
    ["clip-path", "mask", "marker", "marker-start", "marker-mid", "marker-end", "stroke-dasharray"];
const LENGTHS: [&str; 13] = ["x", "y", "width", "height", "cx", "cy", "r", "rx", "ry", "x1", "y1", "x2", "y2"];

/// What an element says of itself, found once for all its copies.
struct Facts {
    is_hidden: bool,
    has_id: bool,
    is_layer: bool,
    /// Why it is left out with all that it holds.
    omission: Option<&'static str>,
    effects: Vec<&'static str>,
}

/// What an element passes on to its children.
#[derive(Clone, Copy, Default)]
struct State {
    in_layer: bool,
    is_chosen: bool,
    /// It would not show in the picture.
    is_unseen: bool,
    /// Nothing in it is a shape that is missed, or one warning stands for all of it.
    is_quiet: bool,
    is_omitted: bool,
}

/// The elements that have paths to draw.
pub(super) fn drawn(
    svg: &Svg,
    import: &SvgImport,
    version: Version,
    notes: &mut Vec<String>,
) -> Result<Vec<Placed>, Problem> {
    let is_2021 = version == Version::Release2021;
    if is_2021 && !import.layer.is_empty() {
        notes.push("as OpenSCAD 2021 does, ignored `layer` and drew all layers".to_owned());
    }
    let (id, layer) = (&*import.id, if is_2021 { "" } else { &*import.layer });
    let definitions = svg.definitions();
    let facts = |index| Facts::of(svg, index, &definitions, [id, layer], is_2021);
    let facts: Vec<_> = (0..svg.elements.len()).map(facts).collect();
    let (mut states, mut drawn, mut remarks) = (Vec::<State>::new(), Vec::new(), Remarks::default());
    for placed in svg.placed()? {
        let (element, facts) = (&svg.elements[placed.element], &facts[placed.element]);
        let mut state = placed.parent.map_or_else(State::default, |parent| states[parent]);
        state.in_layer |= facts.is_layer;
        let is_asked_for = match (id, layer) {
            ("", "") => placed.parent.is_none(),
            ("", _) => facts.is_layer,
            _ => facts.has_id && (layer.is_empty() || state.in_layer),
        };
        state.is_chosen = is_asked_for || state.is_chosen && (is_2021 || !facts.is_hidden);
        state.is_unseen = !is_asked_for && (state.is_unseen || facts.is_hidden || TEMPLATES.contains(&&*element.name));
        if state.is_chosen && !state.is_omitted {
            remark_on(element, facts, placed.parent.is_none(), &mut state, &mut remarks);
            drawn.extend(Some(placed).filter(|_| facts.omission.is_none() && !element.paths.is_empty()));
        }
        state.is_omitted |= facts.omission.is_some();
        states.push(state);
    }
    if !states.iter().any(|state| state.is_chosen) {
        let given = [("the id", id), ("the layer", layer)].into_iter().filter(|(_, name)| !name.is_empty());
        let given: Vec<_> = given.map(|(what, name)| format!("{what} {}", quoted(name))).collect();
        notes.push(format!("no element has {}", given.join(" in ")));
    }
    notes.extend(remarks.into_notes());
    Ok(drawn)
}

fn remark_on<'a>(element: &'a Element, facts: &Facts, is_root: bool, state: &mut State, remarks: &mut Remarks<'a>) {
    let (name, line) = (&*element.name, element.line);
    if let Some(omission) = facts.omission {
        return remarks.add(omission, name, line);
    }
    if state.is_unseen && !element.paths.is_empty() {
        remarks.add("as OpenSCAD does, drew what the picture hides or keeps as a template", name, line);
    }
    if name == "svg" && !is_root {
        remarks.add("placed an inner page as the file says, though OpenSCAD takes it for the outer one", name, line);
    }
    element.faults.iter().for_each(|fault| remarks.add("could not read all of the attribute", fault, line));
    facts.effects.iter().for_each(|effect| remarks.add("as OpenSCAD does, ignored", effect, line));
    if ![&GROUPS[..], &SHAPES, &TEMPLATES].iter().any(|known| known.contains(&name)) {
        if !(state.is_quiet || state.is_unseen || NO_SHAPE.contains(&name) || name.contains(':')) {
            remarks.add("left out what is no outline", name, line);
        }
        state.is_quiet = true;
    }
}

impl Facts {
    fn of(svg: &Svg, index: usize, definitions: &[bool], [id, layer]: [&str; 2], is_2021: bool) -> Self {
        let element = &svg.elements[index];
        let has_unit = |name: &&str| {
            let length = element.attribute(name).and_then(|text| text.parse::<Length>().ok());
            length.is_some_and(|length| length.unit != LengthUnit::None && length.number != 0.0)
        };
        let omission = match (&*element.name, element.target) {
            ("use", None) => Some("left out copies of what is not in the file"),
            ("use", _) if is_2021 => Some("as OpenSCAD 2021 does, left out"),
            ("use", Some(target))
                if !definitions[target] || target > index || svg.elements[target].name == "symbol" =>
            {
                Some("as OpenSCAD does, left out copies of symbols and of what is in no earlier `defs`")
            }
            (name, _) if SHAPES.contains(&name) && LENGTHS.iter().any(has_unit) => {
                Some("left out shapes whose lengths have units, which OpenSCAD takes for zero")
            }
            _ => None,
        };
        let effects = EFFECTS.into_iter().chain((index == 0).then_some("transform"));
        Self {
            is_hidden: element.property("display") == Some("none"),
            has_id: element.attribute("id") == Some(id),
            is_layer: element.attribute("inkscape:groupmode") == Some("layer")
                && element.attribute("inkscape:label") == Some(layer),
            omission,
            effects: effects.filter(|name| element.property(name).is_some_and(|value| value != "none")).collect(),
        }
    }
}
