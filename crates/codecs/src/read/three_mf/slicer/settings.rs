//! Reading the volumes of each object from a slicer's settings.

use std::collections::BTreeMap;
use std::ops::Range;

use serde_json::Value;

use crate::error::{Problem, quoted};
use crate::read::three_mf::xml::{Element, Step, walk};

/// Where slicers keep the settings of objects.
pub(in crate::read::three_mf) const FILES: [&str; 3] =
    ["Metadata/Slic3r_PE_model.config", "Metadata/PrusaSlicer3_project.json", "Metadata/model_settings.config"];

/// What is no material, in the words of PrusaSlicer, of OrcaSlicer and Bambu Studio, and of our messages.
const AIDS: [[&str; 3]; 3] = [
    ["ParameterModifier", "modifier_part", "modifier"],
    ["SupportBlocker", "support_blocker", "support blocker"],
    ["SupportEnforcer", "support_enforcer", "support enforcer"],
];
const NEGATIVE: [&str; 2] = ["NegativeVolume", "negative_part"];
const MATERIAL: [&str; 3] = ["ModelPart", "normal_part", ""];
/// The key whose value 1 marked a modifier before volumes had types.
const OLD_MODIFIER: &str = "modifier";

#[derive(Default)]
pub(in crate::read::three_mf) struct Settings {
    /// By their ids in the root model part.
    pub(super) objects: BTreeMap<u32, Vec<Volume>>,
}

pub(super) struct Volume {
    pub(super) place: Place,
    pub(super) kind: Kind,
    pub(super) name: Option<String>,
}

pub(super) enum Place {
    Triangles(Range<usize>),
    /// The id of the component's object.
    Component(u32),
}

#[derive(PartialEq)]
pub(super) enum Kind {
    Material,
    Negative,
    /// It only steers the slicer. The text says what it is.
    Aid(String),
}

impl Kind {
    fn named(word: &str) -> Self {
        match AIDS.iter().find(|words| words[..2].contains(&word)) {
            Some([.., kind]) => Self::Aid((*kind).to_owned()),
            None if NEGATIVE.contains(&word) => Self::Negative,
            None if MATERIAL.contains(&word) => Self::Material,
            // Forks of the slicers add volumes that place seams or brims, and none that is material.
            None => Self::Aid(format!("{} volume", quoted(word))),
        }
    }
}

impl Volume {
    /// Whether the shape would be wrong without knowing of it.
    pub(super) fn matters(&self) -> bool {
        self.kind != Kind::Material
    }
}

impl Settings {
    /// Adds the objects of a file. Damage is an error only in one that speaks of volumes that are no material.
    pub(in crate::read::three_mf) fn read(&mut self, text: &str, name: &str) -> Result<(), Problem> {
        let marks = AIDS.iter().flat_map(|words| &words[..2]).chain(&NEGATIVE).chain([&OLD_MODIFIER]);
        let objects = match if name.ends_with(".json") { from_json(text, name) } else { from_xml(text, name) } {
            Err(problem) if marks.into_iter().any(|mark| text.contains(mark)) => return Err(problem),
            outcome => outcome.unwrap_or_default(),
        };
        // Some programs write the settings of several slicers.
        for (id, volumes) in objects {
            let known = self.objects.entry(id).or_default();
            if !known.iter().any(Volume::matters) {
                *known = volumes;
            }
        }
        Ok(())
    }
}

fn from_xml(text: &str, name: &str) -> Result<BTreeMap<u32, Vec<Volume>>, Problem> {
    let (mut objects, mut object, mut volume) = (BTreeMap::<u32, Vec<Volume>>::new(), None, None);
    walk(text, name, |step| {
        match step {
            Step::Open(element) => match (element.name(), &mut volume) {
                ("object", _) => object = Some(element.whole("id", &element.get("id")?)?),
                ("volume" | "part", _) if object.is_some() => volume = Some(open_volume(&element)?),
                ("metadata", Some(volume)) => read_setting(&element, volume)?,
                _ => {}
            },
            Step::Close(_, "volume" | "part") => {
                object.inspect(|&id| objects.entry(id).or_default().extend(volume.take()));
            }
            Step::Close(_, "object") => object = None,
            _ => {}
        }
        Ok(())
    })?;
    Ok(objects)
}

fn open_volume(element: &Element) -> Result<Volume, Problem> {
    let [id, first, last, subtype] = element.get_all(["id", "firstid", "lastid", "subtype"])?;
    let place = if first.is_some() || element.name() == "volume" {
        Place::Triangles(element.whole("firstid", &first)? as usize..element.whole("lastid", &last)? as usize + 1)
    } else {
        Place::Component(element.whole("id", &id)?)
    };
    Ok(Volume { place, kind: Kind::named(subtype.as_deref().unwrap_or_default().trim()), name: None })
}

fn read_setting(element: &Element, volume: &mut Volume) -> Result<(), Problem> {
    // Slicers do not always escape the values that hold names.
    let value = element.get("value").map(Option::unwrap_or_default);
    match element.get("key")?.as_deref() {
        Some("volume_type" | "part_type") => volume.kind = Kind::named(value?.trim()),
        Some(OLD_MODIFIER) if !volume.matters() && value.as_deref().is_ok_and(|value| value.trim() == "1") => {
            volume.kind = Kind::named(AIDS[0][0]);
        }
        Some("name") => volume.name = value.ok().filter(|name| !name.is_empty()).map(Into::into),
        _ => {}
    }
    Ok(())
}

fn from_json(text: &str, name: &str) -> Result<BTreeMap<u32, Vec<Volume>>, Problem> {
    let project: Value = serde_json::from_str(text).map_err(|error| Problem::malformed(format!("{name}: {error}")))?;
    let id = |entry: &Value| {
        let id = entry["id"].as_u64().and_then(|id| u32::try_from(id).ok());
        id.ok_or_else(|| Problem::malformed(format!("{name}: an object or a volume has no `id`")))
    };
    let volume = |entry: &Value| {
        let kind = Kind::named(entry["type"].as_str().unwrap_or_default());
        Ok(Volume { place: Place::Component(id(entry)?), kind, name: None })
    };
    let object = |entry: &Value| {
        let volumes = entry["volumes"].as_array().into_iter().flatten().map(volume);
        Ok((id(entry)?, volumes.collect::<Result<_, Problem>>()?))
    };
    project["objects"].as_array().into_iter().flatten().map(object).collect()
}
