//! One model part of a 3MF package: its objects and its build, in millimetres.

use std::borrow::Cow;

use diedro_kernel::{Color, DAffine3, DVec3};
use rustc_hash::FxHashMap;

use super::Key;
use super::archive::part_name;
use super::xml::{Element, Step, walk};
use crate::error::{Problem, quoted};
use crate::read::words::Numbers;
use crate::rounding::Rounding;
use crate::soup::Soup;
use crate::unit::Unit;

/// The extensions that a file may require: they are read, or do not change the shape.
const EXTENSIONS: [&str; 4] = ["/production/", "/material/", "/core/", "/trianglesets/"];

#[derive(Default)]
pub(super) struct ModelPart {
    pub(super) objects: Vec<Object>,
    pub(super) build: Vec<Reference>,
}

#[derive(Default)]
pub struct Object {
    pub(super) id: u32,
    pub name: Option<String>,
    pub color: Option<Color>,
    /// Neither a support nor a bare surface.
    pub(super) is_material: bool,
    pub soup: Soup,
    pub(super) components: Vec<Reference>,
}

impl Object {
    /// How a message names it.
    pub fn title(&self) -> String {
        format!("object {}", self.name.as_deref().map_or_else(|| self.id.to_string(), quoted))
    }
}

/// A component or a build item.
pub(super) struct Reference {
    pub(super) key: Key,
    pub(super) matrix: DAffine3,
}

#[derive(Default)]
struct Reader<'a> {
    name: &'a str,
    part: ModelPart,
    /// Millimetres in the part's unit; `None` before the `model` element.
    scale: Option<f64>,
    /// The colours of each group of materials, and the group being read.
    palettes: FxHashMap<u32, Vec<Option<Color>>>,
    palette: u32,
    object: Option<Object>,
    numbers: Numbers,
}

impl ModelPart {
    pub(super) fn parse(text: &str, name: &str) -> Result<Self, Problem> {
        let mut reader = Reader { name, ..Reader::default() };
        walk(text, name, |step| {
            match step {
                Step::Open(element) => reader.open(&element)?,
                Step::Close("object") => reader.close_object(),
                Step::Close(_) => {}
            }
            Ok(())
        })?;
        reader.scale.map(|_| reader.part).ok_or_else(|| Problem::malformed(format!("{name} has no `model` element")))
    }
}

impl Reader<'_> {
    fn open(&mut self, element: &Element) -> Result<(), Problem> {
        match (element.name(), &mut self.object) {
            ("vertex", Some(object)) => {
                let [x, y, z] = element.get_all(["x", "y", "z"])?;
                let mut coordinate = |name, value| self.numbers.coordinate(element.needed(name, value)?);
                object.soup.point(DVec3::new(coordinate("x", &x)?, coordinate("y", &y)?, coordinate("z", &z)?))?;
            }
            ("triangle", Some(object)) => {
                let [a, b, c] = element.get_all(["v1", "v2", "v3"])?;
                let corner = |name, value| Soup::corner(element.whole(name, value)?.into(), object.soup.points.len());
                let corners = [corner("v1", &a)?, corner("v2", &b)?, corner("v3", &c)?];
                object.soup.face(&corners)?;
                if object.color.is_none() && object.soup.facets() == 1 {
                    object.color = color_of(&self.palettes, element.get_all(["pid", "p1"])?);
                }
            }
            ("component", Some(object)) => object.components.push(reference(element, self.name, self.scale)?),
            ("item", None) => self.part.build.push(reference(element, self.name, self.scale)?),
            ("object", None) => {
                let [id, name, kind, group, index] = element.get_all(["id", "name", "type", "pid", "pindex"])?;
                self.object = Some(Object {
                    id: element.whole("id", &id)?,
                    name: name.filter(|name| !name.is_empty()).map(Cow::into_owned),
                    color: color_of(&self.palettes, [group, index]),
                    is_material: kind.is_none_or(|kind| kind.eq_ignore_ascii_case("model")),
                    ..Object::default()
                });
            }
            ("basematerials" | "colorgroup", None) => self.palette = element.whole("id", &element.get("id")?)?,
            ("base" | "color", None) => {
                let [shown, own] = element.get_all(["displaycolor", "color"])?;
                self.palettes
                    .entry(self.palette)
                    .or_default()
                    .push(shown.or(own).and_then(|text| hex_color(text.trim())));
            }
            ("model", None) if self.scale.is_none() => self.scale = Some(model(element)?.millimetres()),
            ("beamlattice" | "booleanshape" | "levelset" | "displacementmesh", Some(_)) => {
                return Err(Problem::unsupported(format!(
                    "a `{}` is not read; export the model as a plain mesh",
                    element.name()
                )));
            }
            _ => {}
        }
        Ok(())
    }

    fn close_object(&mut self) {
        if let Some(mut object) = self.object.take() {
            object.soup.rounding = Rounding::Printed(std::mem::take(&mut self.numbers).digits);
            object.soup.scale = self.scale;
            self.part.objects.push(object);
        }
    }
}

fn reference(element: &Element, own_part: &str, scale: Option<f64>) -> Result<Reference, Problem> {
    let [id, path, transform] = element.get_all(["objectid", "path", "transform"])?;
    let mut matrix =
        transform.filter(|text| !text.trim().is_empty()).map_or(Ok(DAffine3::IDENTITY), |text| matrix(&text))?;
    matrix.translation *= scale.unwrap_or(1.0);
    let part = path.map_or_else(|| own_part.to_owned(), |path| part_name(&path));
    Ok(Reference { key: (part, element.whole("objectid", &id)?), matrix })
}

/// Checks what the `model` element requires, and gives its unit.
fn model(element: &Element) -> Result<Unit, Problem> {
    let [unit, required] = element.get_all(["unit", "requiredextensions"])?;
    let mut prefixes: Vec<&str> = required.as_deref().unwrap_or_default().split_whitespace().collect();
    prefixes.sort_unstable();
    prefixes.dedup();
    for (count, prefix) in prefixes.into_iter().enumerate() {
        let space = element.get(&format!("xmlns:{prefix}"))?.unwrap_or(prefix.into());
        if count > 4 * EXTENSIONS.len() || !EXTENSIONS.iter().any(|known| space.contains(known)) {
            let name = space.split_once("3dmanufacturing/").map_or(&*space, |(_, name)| name);
            return Err(Problem::unsupported(format!(
                "the file requires the extension {}, which is not read",
                quoted(name)
            )));
        }
    }
    unit.map_or(Ok(Unit::Millimetre), |unit| {
        unit.parse().map_err(|_| Problem::malformed(format!("unknown unit {}", quoted(&unit))))
    })
}

/// Twelve numbers: the images of the three axes, then of the origin.
fn matrix(text: &str) -> Result<DAffine3, Problem> {
    let mut numbers = Numbers::default();
    let entries =
        text.split_whitespace().take(13).map(|word| numbers.coordinate(word)).collect::<Result<Vec<_>, _>>()?;
    let entries = entries.try_into().map_err(|_| Problem::malformed("a `transform` must have twelve numbers"))?;
    Ok(DAffine3::from_cols_array(&entries))
}

fn color_of(palettes: &FxHashMap<u32, Vec<Option<Color>>>, [group, index]: [Option<Cow<str>>; 2]) -> Option<Color> {
    let index = index.map_or(Some(0), |index| index.trim().parse().ok())?;
    *palettes.get(&group?.trim().parse().ok()?)?.get::<usize>(index)?
}

/// `#RRGGBB` or `#RRGGBBAA`.
fn hex_color(text: &str) -> Option<Color> {
    let digits = text.strip_prefix('#')?;
    let value = u32::from_str_radix(digits, 16).ok()?;
    match digits.len() {
        6 => Some((value << 8 | 0xff).to_be_bytes()),
        8 => Some(value.to_be_bytes()),
        _ => None,
    }
}
