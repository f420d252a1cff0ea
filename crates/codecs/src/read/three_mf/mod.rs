//! The 3D Manufacturing Format: its core, the colours of objects, and the production extension.

mod archive;
mod model;
mod xml;

use diedro_kernel::DAffine3;
use rustc_hash::FxHashMap;

use self::archive::Archive;
pub use self::model::Object;
use self::model::{ModelPart, Reference};
use crate::encoding::decode_text;
use crate::error::{Note, Problem};
use crate::limits::{INSTANCES, check_facets, check_nesting};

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
pub struct Package {
    pub objects: Vec<Object>,
    pub items: Vec<Item>,
    pub notes: Vec<Note>,
}

/// A build item with its components expanded.
pub struct Item {
    pub object: usize,
    pub meshes: Vec<(usize, DAffine3)>,
}

/// An object's model part, in lower case, and its id there.
type Key = (String, u32);

/// For the fuzz targets: a bare model part reaches the XML reader without having to be a sound archive.
pub fn parses(bytes: &[u8]) -> bool {
    if bytes.starts_with(b"PK") {
        return Package::parse(bytes).is_ok();
    }
    Package::link(String::new(), |_| Ok(bytes.to_vec())).is_ok()
}

impl Package {
    pub fn parse(bytes: &[u8]) -> Result<Self, Problem> {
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
}
