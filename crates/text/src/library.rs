//! The faces that can be had: built in, installed, or in given folders.

use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use fontdb::{Database, ID, Source};
use skrifa::attribute::Style;
use skrifa::instance::Location;
use skrifa::string::StringId;
use skrifa::{FontRef, MetadataProvider};

use crate::pattern::{Traits, key};

/// No more entries of one folder than this are looked at, since a model may lie in any folder.
const FOLDER_ENTRIES: usize = 2000;

pub(crate) const DEFAULT_FAMILY: &str = "Liberation Sans";

pub(crate) static BUILT_IN: LazyLock<Library> = LazyLock::new(|| {
    let files: [&[u8]; 4] = [
        include_bytes!("../fonts/LiberationSans-Regular.ttf"),
        include_bytes!("../fonts/LiberationSans-Bold.ttf"),
        include_bytes!("../fonts/LiberationSans-Italic.ttf"),
        include_bytes!("../fonts/LiberationSans-BoldItalic.ttf"),
    ];
    Library::new(|database| {
        files.into_iter().for_each(|file| _ = database.load_font_source(Source::Binary(Arc::new(file))))
    })
});

pub(crate) static INSTALLED: LazyLock<Library> = LazyLock::new(|| Library::new(Database::load_system_fonts));

/// Faces that have outlines, in the order of their names.
pub(crate) struct Library {
    pub(crate) faces: Vec<Face>,
}

/// One style of a family: a font, or a named instance of a variable one.
pub(crate) struct Face {
    /// The family and the style, for messages.
    pub(crate) name: String,
    /// The keys of its family and its style, in every language and scheme of naming.
    pub(crate) families: Vec<String>,
    pub(crate) styles: Vec<String>,
    pub(crate) traits: Traits,
    pub(crate) location: Location,
    database: Arc<Database>,
    id: ID,
}

impl Library {
    fn new(load: impl FnOnce(&mut Database)) -> Self {
        let mut database = Database::new();
        load(&mut database);
        let database = Arc::new(database);
        let faces_of = |id| open(&database, id, |font| faces(font, &database, id)).unwrap_or_default();
        let mut faces: Vec<_> = database.faces().flat_map(|info| faces_of(info.id)).collect();
        faces.sort_by(|a, b| a.name.cmp(&b.name));
        Self { faces }
    }

    /// The fonts in these folders, and in the folders directly inside them.
    pub(crate) fn in_folders(folders: &[PathBuf]) -> Self {
        let is_font = |path: &PathBuf| {
            let extension = path.extension().unwrap_or_default();
            ["ttf", "otf", "ttc", "otc"].iter().any(|known| extension.eq_ignore_ascii_case(known)) && path.is_file()
        };
        let outer: Vec<_> = folders.iter().flat_map(|folder| entries(folder)).collect();
        let files = outer.iter().cloned().chain(outer.iter().flat_map(|entry| entries(entry))).filter(is_font);
        // A file that is no font is one that nothing can have asked for by name.
        Self::new(|database| files.for_each(|file| _ = database.load_font_file(file)))
    }
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    // A bare file name has an empty parent.
    let listing = Path::new(".").join(folder).read_dir().into_iter().flatten().flatten();
    let mut paths: Vec<_> = listing.take(FOLDER_ENTRIES).map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

fn open<T>(database: &Database, id: ID, read: impl FnOnce(&FontRef) -> T) -> Option<T> {
    database.with_face_data(id, |bytes, index| FontRef::from_index(bytes, index).ok().map(|font| read(&font)))?
}

fn faces(font: &FontRef, database: &Arc<Database>, id: ID) -> Vec<Face> {
    if font.outline_glyphs().format().is_none() {
        return Vec::new();
    }
    let keys = |names: &[StringId]| {
        names.iter().flat_map(|&name| font.localized_strings(name)).map(|name| key(&name.to_string())).collect()
    };
    let shown = |names: &[StringId]| {
        let name = names.iter().find_map(|&name| font.localized_strings(name).english_or_first());
        name.map(|name| name.to_string()).unwrap_or_default()
    };
    let family = [StringId::TYPOGRAPHIC_FAMILY_NAME, StringId::FAMILY_NAME];
    let face = |style: &[StringId], traits, location| Face {
        name: format!("{} {}", shown(&family), shown(style)),
        families: keys(&family),
        styles: keys(style),
        traits,
        location,
        database: database.clone(),
        id,
    };
    let own = font.attributes();
    let own =
        Traits { weight: own.weight.value(), slanted: own.style != Style::Normal, width: own.stretch.percentage() };
    let mut faces = Vec::new();
    for instance in font.named_instances().iter() {
        let mut traits = own;
        for (axis, value) in font.axes().iter().zip(instance.user_coords()) {
            match &axis.tag().to_be_bytes() {
                b"wght" => traits.weight = value,
                b"wdth" => traits.width = value,
                b"ital" | b"slnt" => traits.slanted = value != 0.0,
                _ => {}
            }
        }
        faces.push(face(&[instance.subfamily_name_id()], traits, instance.location()));
    }
    if faces.is_empty() {
        faces.push(face(&[StringId::TYPOGRAPHIC_SUBFAMILY_NAME, StringId::SUBFAMILY_NAME], own, Location::default()));
    }
    faces
}

impl Face {
    /// Reads its font, unless the file has gone.
    pub(crate) fn open<T>(&self, read: impl FnOnce(&FontRef) -> T) -> Option<T> {
        open(&self.database, self.id, read)
    }
}
