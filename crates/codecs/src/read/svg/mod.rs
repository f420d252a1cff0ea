//! SVG drawings: their elements, the outline of each, and where `use` and transforms put them.
//!
//! Coordinates are the user units of the outermost `svg`, with Y down. Paint and style sheets are not interpreted.
//! Nothing outside the file is ever opened.

mod outline;
mod path_data;
mod viewport;
mod xml;

use glam::{DAffine2, DVec2};
use rustc_hash::FxHashMap;
pub use svgtypes::{Length, LengthUnit};

pub use self::viewport::Viewport;
use crate::curves::Path;
use crate::decode_text;
use crate::error::{Problem, quoted};
use crate::limits::{check_copies, check_curves, check_nesting};

pub struct Svg {
    /// In the order of the file. The first is the outermost `svg`.
    pub elements: Vec<Element>,
    pub viewport: Viewport,
}

#[derive(Default)]
pub struct Element {
    /// It has a prefix only if it is from another namespace.
    pub name: String,
    pub line: usize,
    pub paths: Vec<Path>,
    /// The attributes that could not be read, or only in part.
    pub faults: Vec<&'static str>,
    /// The element that a `use` copies, if that is in the file.
    pub target: Option<usize>,
    /// In order of their names.
    attributes: Vec<(String, String)>,
    /// The index after its last descendant.
    end: usize,
    /// From its content's coordinates to its parent's.
    matrix: DAffine2,
}

/// An element where it appears.
pub struct Placed {
    pub element: usize,
    /// Its place in the same list. The parent of a copy is its `use`.
    pub parent: Option<usize>,
    /// From the coordinates of its paths to those of the drawing.
    pub matrix: DAffine2,
}

impl Svg {
    pub fn parse(bytes: &[u8]) -> Result<Self, Problem> {
        let mut elements = xml::elements(&decode_text(bytes))?;
        let root = elements.first().filter(|root| root.name == "svg");
        let viewport = Viewport::of(root.ok_or_else(|| Problem::malformed("this is no SVG drawing: it has no `svg`"))?);
        let (page, mut curves) = (viewport.user_size(), 0);
        for element in &mut elements[1..] {
            outline::read(element, page).map_err(|problem| problem.on_line(element.line))?;
            curves += element.size();
            check_curves(curves)?;
        }
        link(&mut elements, page);
        Ok(Self { elements, viewport })
    }

    /// Every element in order, each `use` followed by its copy. The content of `defs` appears only in copies.
    pub fn placed(&self) -> Result<Vec<Placed>, Problem> {
        /// Siblings that wait to be placed.
        struct Level {
            elements: std::ops::Range<usize>,
            parent: usize,
            copied: bool,
        }
        let mut placed = vec![Placed { element: 0, parent: None, matrix: DAffine2::IDENTITY }];
        let mut levels = vec![Level { elements: 1..self.elements[0].end, parent: 0, copied: false }];
        let (mut open, mut copies, mut curves) = (vec![false; self.elements.len()], 0, 0);
        while let Some(level) = levels.last_mut() {
            let Some(index) = level.elements.next() else {
                open[placed[level.parent].element] = false;
                levels.pop();
                continue;
            };
            let (element, parent, copied) = (&self.elements[index], level.parent, level.copied);
            level.elements.start = element.end;
            if std::mem::replace(&mut open[index], true) {
                let message = format!("this {} holds a `use` of itself", quoted(&element.name));
                return Err(Problem::malformed(message).on_line(element.line));
            }
            (copies, curves) = (copies + usize::from(copied), curves + element.size());
            check_copies(copies).and(check_curves(curves)).and(check_nesting(levels.len()))?;
            let inside = match element.target {
                Some(target) => target..self.elements[target].end,
                None if element.name == "defs" => 0..0,
                None => index + 1..element.end,
            };
            levels.push(Level { elements: inside, parent: placed.len(), copied: copied || element.target.is_some() });
            placed.push(Placed {
                element: index,
                parent: Some(parent),
                matrix: placed[parent].matrix * element.matrix,
            });
        }
        Ok(placed)
    }

    /// For each element, whether a `defs` holds it.
    pub fn definitions(&self) -> Vec<bool> {
        let mut end = 0;
        let held = |(index, element): (usize, &Element)| {
            end = if element.name == "defs" { end.max(element.end) } else { end };
            index < end
        };
        self.elements.iter().enumerate().map(held).collect()
    }
}

/// Finds the target of each `use`. A `symbol` is fitted into the `use`'s width and height.
fn link(elements: &mut [Element], page: DVec2) {
    let ids = elements.iter().enumerate().rev().filter_map(|(index, element)| Some((element.attribute("id")?, index)));
    let ids: FxHashMap<_, _> = ids.collect();
    let symbol = |element: &Element| (element.name == "symbol").then(|| Viewport::of(element));
    let symbols: FxHashMap<_, _> = ids.values().filter_map(|&index| Some((index, symbol(&elements[index])?))).collect();
    let target = |element: &Element| ids.get(element.reference()?.strip_prefix('#')?).copied();
    let targets: Vec<_> = elements.iter().map(|element| target(element).filter(|_| element.name == "use")).collect();
    for (element, target) in elements.iter_mut().zip(targets) {
        element.target = target;
        if let Some(symbol) = target.and_then(|target| symbols.get(&target)) {
            element.matrix *= symbol.fitted_to(Viewport::of(element).size_within(page));
        }
    }
}

impl Element {
    /// An attribute by its name, with any prefix as the file writes it.
    pub fn attribute(&self, name: &str) -> Option<&str> {
        let found = self.attributes.binary_search_by(|attribute| attribute.0.as_str().cmp(name));
        found.ok().map(|index| self.attributes[index].1.trim())
    }

    /// A property as the element itself gives it, in its `style` or else as an attribute.
    pub fn property(&self, name: &str) -> Option<&str> {
        let declarations = self.attribute("style").unwrap_or_default().rsplit(';').filter_map(|it| it.split_once(':'));
        let mut values = declarations.filter(|(key, _)| key.trim() == name).map(|(_, value)| value.trim());
        values.next().or_else(|| self.attribute(name))
    }

    /// What its `href` names.
    pub fn reference(&self) -> Option<&str> {
        let prefixed = || self.attributes.iter().find(|(name, _)| name.ends_with(":href")).map(|(_, to)| to.trim());
        self.attribute("href").or_else(prefixed)
    }

    fn size(&self) -> usize {
        self.paths.iter().map(Path::size).sum()
    }
}
