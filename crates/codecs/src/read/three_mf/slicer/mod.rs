//! Slicers' projects, whose models hold volumes that are not material.
//!
//! The model lists them like any other mesh. Only the slicer's own settings tell them apart:
//!
//! | slicer | settings | a volume is |
//! |---|---|---|
//! | Slic3r PE, PrusaSlicer 1 and 2 | `Slic3r_PE_model.config` | a run of the object's triangles |
//! | PrusaSlicer 3 | `PrusaSlicer3_project.json` | a component of the object |
//! | OrcaSlicer, Bambu Studio | `model_settings.config` | a component of the object |
//! | Cura | the object's `metadata` | an object |

mod settings;

use std::collections::BTreeMap;
use std::ops::Range;

pub(super) use self::settings::{FILES, Settings};
use self::settings::{Kind, Place, Volume};
use super::object::{Object, Role};
use crate::error::{Problem, counted, quoted};

/// What an object is when Cura's setting of this name is true, if it is then no material.
pub(super) fn cura_setting(name: &str) -> Option<&'static str> {
    match name.strip_prefix("cura:")? {
        "anti_overhang_mesh" => Some("support blocker"),
        "support_mesh" => Some("support"),
        "cutting_mesh" | "infill_mesh" => Some("modifier"),
        _ => None,
    }
}

impl Settings {
    /// Gives each volume its role. `find` gives the index of an object of the root model part.
    ///
    /// Settings that do not fit the model are an error, unless all their volumes are material anyway.
    pub(super) fn apply(self, objects: &mut Vec<Object>, find: impl Fn(u32) -> Option<usize>) -> Result<(), Problem> {
        for (id, volumes) in self.objects {
            let outcome = match find(id) {
                None => Err("is not in the model".to_owned()),
                Some(index) if volumes.iter().any(|volume| matches!(volume.place, Place::Triangles(_))) => {
                    divide(objects, index, &volumes)
                }
                Some(index) => mark_components(&mut objects[index], &volumes),
            };
            if let (Err(fault), true) = (outcome, volumes.iter().any(Volume::matters)) {
                return Err(Problem::malformed(format!(
                    "the slicer's settings do not fit the model: object {id} {fault}; save the project again"
                )));
            }
        }
        Ok(())
    }
}

fn role(volume: &Volume, object: &Object) -> Role {
    let kind = match &volume.kind {
        Kind::Material => return Role::Material,
        Kind::Negative => return Role::Negative,
        Kind::Aid(kind) => kind,
    };
    Role::LeftOut(match &volume.name {
        Some(name) => format!("the {kind} {} of {}", quoted(name), object.title()),
        None => format!("a {kind} of {}", object.title()),
    })
}

/// Makes an object of each run of triangles, since a slicer takes each as a mesh of its own.
fn divide(objects: &mut Vec<Object>, index: usize, volumes: &[Volume]) -> Result<(), String> {
    let (whole, count) = (&objects[index], objects[index].soup.triangles.len());
    let mut runs: Vec<(Range<usize>, Role)> = Vec::new();
    for volume in volumes {
        match &volume.place {
            Place::Triangles(range) if range.end <= count => runs.push((range.clone(), role(volume, whole))),
            Place::Triangles(_) => return Err(format!("has only {}", counted(count, "triangle"))),
            Place::Component(_) => return Err("has a volume with no triangles".to_owned()),
        }
    }
    runs.retain(|(range, _)| !range.is_empty());
    runs.sort_by_key(|(range, _)| range.start);
    let ends = std::iter::once(0).chain(runs.iter().map(|(range, _)| range.end));
    let gaps: Vec<_> = ends.zip(runs.iter().map(|(range, _)| range.start).chain([count])).collect();
    if gaps.iter().any(|(end, start)| start < end) {
        return Err("has volumes that share triangles".to_owned());
    }
    runs.extend(gaps.into_iter().filter(|(end, start)| end < start).map(|(end, start)| (end..start, Role::Material)));
    if !matches!(runs[..], [(_, Role::Material)]) {
        let parts: Vec<Object> = runs.into_iter().map(|(range, role)| whole.volume(range, role)).collect();
        let places = (objects.len()..objects.len() + parts.len()).collect();
        let whole = &mut objects[index];
        (whole.volumes, whole.soup, whole.colors) = (places, Default::default(), Vec::new());
        objects.extend(parts);
    }
    Ok(())
}

/// Volumes of one shape share an object, so the `n`th component with an id is the `n`th volume with it, or the first.
fn mark_components(object: &mut Object, volumes: &[Volume]) -> Result<(), String> {
    if let ([], [volume]) = (&object.components[..], volumes) {
        object.role = if volume.matters() { role(volume, object) } else { object.role.clone() };
        return Ok(());
    }
    let mut by_id: BTreeMap<u32, (Vec<&Volume>, usize)> = BTreeMap::new();
    for volume in volumes {
        if let Place::Component(id) = volume.place {
            by_id.entry(id).or_default().0.push(volume);
        }
    }
    for place in 0..object.components.len() {
        if let Some((alike, used)) = by_id.get_mut(&object.components[place].key.1) {
            object.components[place].role = role(alike.get(*used).unwrap_or(&alike[0]), object);
            *used += 1;
        }
    }
    let lost = by_id.iter().find(|(_, (alike, used))| alike.iter().skip(*used).any(|volume| volume.matters()));
    lost.map_or(Ok(()), |(id, _)| Err(format!("has no part {id}")))
}
