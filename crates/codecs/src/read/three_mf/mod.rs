//! The 3D Manufacturing Format: its core, colours, the production extension, and slicers' projects.

mod archive;
mod colors;
mod model;
mod namespace;
mod object;
mod slicer;
mod xml;

use std::collections::BTreeSet;

use diedro_kernel::DAffine3;
use rustc_hash::{FxHashMap, FxHashSet};

use self::archive::Archive;
use self::model::ModelPart;
pub use self::object::Object;
use self::object::{Key, Reference, Role};
use self::slicer::Settings;
use crate::encoding::decode_text;
use crate::error::{Note, Problem};
use crate::limits::{INSTANCES, check_facets, check_nesting};

/// The objects of a file, and where its build puts them.
#[derive(Default)]
pub struct Package {
    pub objects: Vec<Object>,
    pub items: Vec<Item>,
    pub notes: Vec<Note>,
}

/// A build item with its components expanded: the union of its meshes, less its negative ones.
pub struct Item {
    pub object: usize,
    pub meshes: Vec<(usize, DAffine3)>,
    pub negative: Vec<(usize, DAffine3)>,
}

/// For the fuzz targets: bare parts reach their readers without having to be a sound archive.
///
/// They are a model part and then each file of slicers' settings, with form feeds between them.
pub fn parses(bytes: &[u8]) -> bool {
    if bytes.starts_with(b"PK") {
        return Package::parse(bytes).is_ok();
    }
    let (mut parts, mut settings) = (bytes.split(|&byte| byte == b'\x0c'), Settings::default());
    let model = parts.next().unwrap_or_default();
    parts.zip(slicer::FILES).all(|(part, name)| settings.read(&decode_text(part), name).is_ok())
        && Package::link(String::new(), settings, |_| Ok(model.to_vec())).is_ok()
}

impl Package {
    pub fn parse(bytes: &[u8]) -> Result<Self, Problem> {
        let (mut archive, mut settings) = (Archive::open(bytes)?, Settings::default());
        for name in slicer::FILES {
            if archive.has(name) {
                settings.read(&decode_text(&archive.unpack(name)?), name)?;
            }
        }
        Self::link(archive.root_model()?, settings, |name| archive.unpack(name))
    }

    /// Reads the root model part and those that it refers to, then expands the build.
    fn link(
        root: String,
        settings: Settings,
        mut unpack: impl FnMut(&str) -> Result<Vec<u8>, Problem>,
    ) -> Result<Self, Problem> {
        let (mut package, mut index_of) = (Self::default(), FxHashMap::<Key, usize>::default());
        let (mut seen, mut waiting, mut build) = (FxHashSet::default(), vec![root.clone()], None);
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
        let build = build.unwrap_or_default();
        // A build item may be in another model part, and settings name it by its id alone.
        let built: FxHashMap<u32, &Key> = build.iter().map(|item| (item.key.1, &item.key)).collect();
        let find = |id| index_of.get(&(root.clone(), id)).or_else(|| index_of.get(*built.get(&id)?)).copied();
        // The project of a sliced plate has settings and no model.
        if !package.objects.is_empty() {
            settings.apply(&mut package.objects, find)?;
        }
        package.objects.iter_mut().for_each(Object::settle_colors);
        package.expand(&build, &index_of)?;
        Ok(package)
    }

    fn expand(&mut self, build: &[Reference], index_of: &FxHashMap<Key, usize>) -> Result<(), Problem> {
        let find = |Reference { key, .. }: &Reference| {
            let missing = || Problem::malformed(format!("{}: there is no object with the id {}", key.0, key.1));
            index_of.get(key).copied().ok_or_else(missing)
        };
        let (mut instances, mut facets, mut left_out) = (0, 0, BTreeSet::new());
        for reference in build {
            let mut item = Item { object: find(reference)?, meshes: Vec::new(), negative: Vec::new() };
            let mut waiting = vec![(item.object, reference.matrix, &reference.role, 1)];
            while let Some((index, matrix, given, depth)) = waiting.pop() {
                let object = &self.objects[index];
                if depth > self.objects.len() {
                    return Err(Problem::malformed(format!(
                        "{} is made of components that contain themselves",
                        object.title()
                    )));
                }
                check_nesting(depth)?;
                instances += 1 + object.components.len() + object.volumes.len();
                if instances > 2 * INSTANCES {
                    return Err(Problem::limit(format!(
                        "the build is past the limit of {INSTANCES} copies of objects"
                    )));
                }
                // A slicer's word outranks the object's type: Bambu Studio gives negative parts the type `other`.
                let role = if *given == Role::Material { &object.role } else { given };
                if let Role::LeftOut(what) = role {
                    left_out.insert(what);
                    continue;
                }
                if object.soup.facets() > 0 {
                    facets += object.soup.facets();
                    check_facets(facets)?;
                    if *role == Role::Negative { &mut item.negative } else { &mut item.meshes }.push((index, matrix));
                }
                for component in object.components.iter().rev() {
                    let role = if component.role == Role::Material { role } else { &component.role };
                    waiting.push((find(component)?, matrix * component.matrix, role, depth + 1));
                }
                waiting.extend(object.volumes.iter().rev().map(|&volume| (volume, matrix, role, depth + 1)));
            }
            if !item.meshes.is_empty() {
                self.items.push(item);
            } else if !item.negative.is_empty() {
                let title = self.objects[item.object].title();
                self.notes.push((None, format!("left out {title}, which has only negative volumes")));
            }
        }
        if self.items.is_empty() && !self.objects.is_empty() {
            return Err(Problem::geometry("the build places no object that has a mesh of material"));
        }
        self.notes.extend(left_out.into_iter().map(|what| (None, format!("left out {what}"))));
        Ok(())
    }
}
