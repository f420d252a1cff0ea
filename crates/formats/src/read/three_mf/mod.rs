//! The 3D Manufacturing Format: its core, the colours of objects, and the production extension.

mod archive;
mod model;
mod xml;

use diedro_booleans::{Operation, combine};
use diedro_kernel::{Color, DAffine3, Progress, Solid};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use self::archive::Archive;
use self::model::{ModelPart, Object, Reference};
use crate::error::{Problem, quoted};
use crate::limits::{INSTANCES, check_facets, check_nesting};
use crate::mesh::Note;
use crate::{Part, decode_text};

/// The settings in which slicers mark parts of a mesh as not being material.
const SLICER_SETTINGS: [&str; 2] = ["Metadata/Slic3r_PE_model.config", "Metadata/model_settings.config"];
const SLICER_MARKS: [&str; 6] = [
    "\"NegativeVolume\"",
    "\"ParameterModifier\"",
    "\"SupportBlocker\"",
    "\"SupportEnforcer\"",
    "\"negative_part\"",
    "\"modifier_part\"",
];

/// The objects of a file, and where its build puts them.
#[derive(Default)]
pub(crate) struct Package {
    objects: Vec<Object>,
    items: Vec<Item>,
    notes: Vec<Note>,
}

/// A build item with its components expanded.
struct Item {
    object: usize,
    meshes: Vec<(usize, DAffine3)>,
}

/// An object's model part, in lower case, and its id there.
type Key = (String, u32);

/// For the fuzz targets: a bare model part reaches the XML reader without having to be a sound archive.
pub(crate) fn parses(bytes: &[u8]) -> bool {
    if bytes.starts_with(b"PK") {
        return Package::parse(bytes).is_ok();
    }
    Package::link(String::new(), |_| Ok(bytes.to_vec())).is_ok()
}

impl Package {
    pub(crate) fn parse(bytes: &[u8]) -> Result<Self, Problem> {
        let mut archive = Archive::open(bytes)?;
        let mut package = Self::link(archive.root_model()?, |name| archive.unpack(name))?;
        let mut settings = SLICER_SETTINGS.iter().filter_map(|name| archive.unpack(name).ok());
        if settings.any(|bytes| SLICER_MARKS.iter().any(|mark| decode_text(&bytes).contains(mark))) {
            let message = "the slicer's settings mark negative or modifier volumes, which are not applied; \
                           export the part from the slicer as STL to have them applied";
            package.notes.push((None, message.to_owned()));
        }
        Ok(package)
    }

    /// Reads the root model part and those that it refers to, then expands the build.
    fn link(root: String, mut unpack: impl FnMut(&str) -> Result<Vec<u8>, Problem>) -> Result<Self, Problem> {
        let (mut package, mut index_of) = (Self::default(), FxHashMap::<Key, usize>::default());
        let (mut seen, mut waiting, mut build) = (rustc_hash::FxHashSet::default(), vec![root], None);
        while let Some(name) = waiting.pop() {
            if !seen.insert(name.clone()) {
                continue;
            }
            let part = ModelPart::parse(&decode_text(&unpack(&name)?), &name)?;
            let items = if build.is_none() { &part.build[..] } else { &[] };
            let references = part.objects.iter().flat_map(|object| &object.components).chain(items);
            waiting.extend(
                references.filter(|reference| reference.key.0 != name).map(|reference| reference.key.0.clone()),
            );
            build.get_or_insert(part.build);
            for object in part.objects {
                if index_of.insert((name.clone(), object.id), package.objects.len()).is_some() {
                    return Err(Problem::malformed(format!("{name}: two objects have the id {}", object.id)));
                }
                package.objects.push(object);
            }
        }
        package.expand(&build.unwrap_or_default(), &index_of)?;
        Ok(package)
    }

    fn expand(&mut self, build: &[Reference], index_of: &FxHashMap<Key, usize>) -> Result<(), Problem> {
        let find = |Reference { key, .. }: &Reference| {
            let missing = || Problem::malformed(format!("{}: there is no object with the id {}", key.0, key.1));
            index_of.get(key).copied().ok_or_else(missing)
        };
        let (mut instances, mut facets) = (0, 0);
        for reference in build {
            let mut item = Item { object: find(reference)?, meshes: Vec::new() };
            let mut waiting = vec![(item.object, reference.matrix, 1)];
            while let Some((index, matrix, depth)) = waiting.pop() {
                let object = &self.objects[index];
                if depth > self.objects.len() {
                    return Err(Problem::malformed(format!(
                        "{} is made of components that contain themselves",
                        object.title()
                    )));
                }
                check_nesting(depth)?;
                instances += 1 + object.components.len();
                if instances > 2 * INSTANCES {
                    return Err(Problem::limit(format!(
                        "the build is past the limit of {INSTANCES} copies of objects"
                    )));
                }
                if !object.is_material {
                    self.notes.push((None, format!("left out {}, whose type is not `model`", object.title())));
                    continue;
                }
                if object.soup.facets() > 0 {
                    facets += object.soup.facets();
                    check_facets(facets)?;
                    item.meshes.push((index, matrix));
                }
                for component in object.components.iter().rev() {
                    waiting.push((find(component)?, matrix * component.matrix, depth + 1));
                }
            }
            self.items.extend(Some(item).filter(|item| !item.meshes.is_empty()));
        }
        if self.items.is_empty() && !self.objects.is_empty() {
            return Err(Problem::geometry("the build places no object that has a mesh"));
        }
        Ok(())
    }

    /// A part for each build item: the union of its components.
    pub(crate) fn build(
        mut self,
        name: &str,
        fill_holes: bool,
        progress: &Progress,
    ) -> Result<(Vec<Part>, Vec<Note>), Problem> {
        let solids = self.solids(fill_holes, progress)?;
        let mut parts = Vec::new();
        for item in &self.items {
            let (whole, first) = (&self.objects[item.object], &self.objects[item.meshes[0].0]);
            let one_color = item.meshes.iter().all(|&(index, _)| self.objects[index].color == first.color);
            let place = |&(index, matrix): &(usize, DAffine3)| {
                let object = &self.objects[index];
                placed(&solids[index], &matrix, object.color.filter(|_| !one_color))
                    .map_err(|p| p.within(object.title()))
            };
            let mut pieces = item.meshes.iter().map(place).collect::<Result<Vec<_>, _>>()?;
            let solid =
                if pieces.len() == 1 { pieces.swap_remove(0) } else { combine(Operation::Union, pieces, progress)? };
            let own = whole.name.as_deref().or(first.name.as_deref().filter(|_| item.meshes.len() == 1));
            let stand_in =
                || if self.items.len() == 1 { name.to_owned() } else { format!("{name} {}", parts.len() + 1) };
            parts.push(
                Part::new(own.map_or_else(stand_in, str::to_owned), solid)
                    .with_color(first.color.filter(|_| one_color)),
            );
        }
        self.notes.sort();
        self.notes.dedup();
        Ok((parts, self.notes))
    }

    /// The solid of each object that is used, made once however often it is placed.
    fn solids(&mut self, fill_holes: bool, progress: &Progress) -> Result<Vec<Solid>, Problem> {
        let mut used = vec![false; self.objects.len()];
        self.items.iter().flat_map(|item| &item.meshes).for_each(|&(index, _)| used[index] = true);
        let make = |(object, used): (&mut Object, bool)| {
            let soup = if used { std::mem::take(&mut object.soup) } else { Default::default() };
            let (solid, notes) =
                soup.into_solid(fill_holes, progress).map_err(|problem| problem.within(object.title()))?;
            Ok((solid, notes.into_iter().map(|(_, note)| (None, format!("{}: {note}", object.title()))).collect()))
        };
        let made: Vec<Result<(Solid, Vec<Note>), Problem>> = self.objects.par_iter_mut().zip(used).map(make).collect();
        let (solids, notes): (Vec<_>, Vec<_>) = made.into_iter().collect::<Result<_, _>>()?;
        self.notes.extend(notes.into_iter().flatten());
        Ok(solids)
    }
}

fn placed(solid: &Solid, matrix: &DAffine3, color: Option<Color>) -> Result<Solid, Problem> {
    let mut solid = solid.clone().transformed(matrix).map_err(Problem::geometry)?;
    if color.is_some() {
        solid.set_color(color);
    }
    Ok(solid)
}

impl Object {
    /// How a message names it.
    fn title(&self) -> String {
        format!("object {}", self.name.as_deref().map_or_else(|| self.id.to_string(), quoted))
    }
}
