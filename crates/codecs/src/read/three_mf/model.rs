//! One model part of a 3MF package: its objects and its build, in millimetres.

use std::borrow::Cow;

use diedro_kernel::{DAffine3, DVec3};

use super::archive::part_name;
use super::colors::{Defaults, Palettes};
use super::namespace::{Space, extension};
use super::object::{Object, Reference, Role};
use super::slicer::cura_setting;
use super::xml::{Element, Step, walk};
use crate::error::{Problem, quoted};
use crate::read::words::Numbers;
use crate::rounding::Rounding;
use crate::soup::Soup;
use crate::unit::Unit;

#[derive(Default)]
pub(super) struct ModelPart {
    pub(super) objects: Vec<Object>,
    pub(super) build: Vec<Reference>,
}

#[derive(Default)]
struct Reader<'a> {
    name: &'a str,
    part: ModelPart,
    /// Millimetres in the part's unit; `None` before the `model` element.
    scale: Option<f64>,
    palettes: Palettes,
    /// The id of the group of colours being read.
    palette: Option<u32>,
    object: Option<Object>,
    defaults: Defaults,
    /// What the object is if the `metadata` being read says true.
    if_true: Option<&'static str>,
    numbers: Numbers,
}

impl ModelPart {
    pub(super) fn parse(text: &str, name: &str) -> Result<Self, Problem> {
        let mut reader = Reader { name, ..Reader::default() };
        walk(text, name, |step| {
            match step {
                Step::Open(element) => reader.open(&element)?,
                Step::Text(text) => reader.text(text),
                Step::Close(Space::Core, "object") => reader.close_object(),
                Step::Close(Space::Core, "metadata") => reader.if_true = None,
                Step::Close(_, "basematerials" | "colorgroup") => reader.palette = None,
                Step::Close(..) => {}
            }
            Ok(())
        })?;
        reader.scale.map(|_| reader.part).ok_or_else(|| Problem::malformed(format!("{name} has no `model` element")))
    }
}

impl Reader<'_> {
    fn open(&mut self, element: &Element) -> Result<(), Problem> {
        use Space::{Core, Material, Shape};
        match (element.space, element.name(), &mut self.object) {
            (Core, "vertex", Some(object)) => {
                let [x, y, z] = element.get_all(["x", "y", "z"])?;
                let mut coordinate = |name, value| self.numbers.coordinate(element.needed(name, value)?);
                object.soup.point(DVec3::new(coordinate("x", &x)?, coordinate("y", &y)?, coordinate("z", &z)?))?;
            }
            (Core, "triangle", Some(object)) => {
                let [a, b, c, pid, p1, p2, p3] = element.get_all(["v1", "v2", "v3", "pid", "p1", "p2", "p3"])?;
                let corner = |name, value| Soup::corner(element.whole(name, value)?.into(), object.soup.points.len());
                let corners = [corner("v1", &a)?, corner("v2", &b)?, corner("v3", &c)?];
                object.soup.face(&corners)?;
                object.color_triangle(self.palettes.of_triangle(self.defaults, &pid, [&p1, &p2, &p3]));
            }
            (Core, "component", Some(object)) => object.components.push(reference(element, self.name, self.scale)?),
            (Core, "metadata", Some(_)) => self.if_true = element.get("name")?.and_then(|name| cura_setting(&name)),
            (Core, "item", None) => self.part.build.push(reference(element, self.name, self.scale)?),
            (Core, "object", None) => self.open_object(element)?,
            (Core | Material, "basematerials" | "colorgroup", None) => {
                self.palette = Some(element.whole("id", &element.get("id")?)?);
            }
            (Core | Material, "base" | "color", None) => {
                let [shown, own] = element.get_all(["displaycolor", "color"])?;
                self.palette.inspect(|&group| self.palettes.push(group, shown.or(own).as_deref()));
            }
            (Core, "model", None) if self.scale.is_none() => self.scale = Some(model(element)?.millimetres()),
            (Core | Shape, name @ ("beamlattice" | "booleanshape" | "levelset" | "displacementmesh"), Some(_)) => {
                return Err(Problem::unsupported(format!("a `{name}` is not read; export the model as a plain mesh")));
            }
            _ => {}
        }
        Ok(())
    }

    fn text(&mut self, text: &str) {
        if let (Some(kind), Some(object)) = (self.if_true, &mut self.object)
            && text.trim().eq_ignore_ascii_case("true")
        {
            object.role = Role::LeftOut(format!("{}, which is a {kind}", object.title()));
        }
    }

    fn open_object(&mut self, element: &Element) -> Result<(), Problem> {
        let [id, name, kind, pid, pindex] = element.get_all(["id", "name", "type", "pid", "pindex"])?;
        self.defaults = self.palettes.of_object(&pid, &pindex);
        let object = self.object.insert(Object {
            id: element.whole("id", &id)?,
            name: name.filter(|name| !name.is_empty()).map(Cow::into_owned),
            color: self.defaults.color,
            ..Object::default()
        });
        if kind.is_some_and(|kind| !kind.trim().eq_ignore_ascii_case("model")) {
            object.role = Role::LeftOut(format!("{}, whose type is not `model`", object.title()));
        }
        Ok(())
    }

    fn close_object(&mut self) {
        if let Some(mut object) = self.object.take() {
            object.soup.rounding = Rounding::Printed(std::mem::take(&mut self.numbers).digits);
            object.soup.scale = self.scale;
            object.soup.positive_fill = true;
            self.part.objects.push(object);
        }
    }
}

fn reference(element: &Element, own_part: &str, scale: Option<f64>) -> Result<Reference, Problem> {
    let [id, transform] = element.get_all(["objectid", "transform"])?;
    let [path] = element.get_in(Space::Production, ["path"])?;
    let mut matrix =
        transform.filter(|text| !text.trim().is_empty()).map_or(Ok(DAffine3::IDENTITY), |text| matrix(&text))?;
    matrix.translation *= scale.unwrap_or(1.0);
    let part = path.map_or_else(|| own_part.to_owned(), |path| part_name(&path));
    Ok(Reference { key: (part, element.whole("objectid", &id)?), matrix, role: Role::Material })
}

/// Checks what the `model` element requires, and gives its unit.
fn model(element: &Element) -> Result<Unit, Problem> {
    let [unit, required] = element.get_all(["unit", "requiredextensions"])?;
    for prefix in required.as_deref().unwrap_or_default().split_whitespace() {
        let uri = element.namespace_of(prefix).unwrap_or(prefix);
        if !Space::of(uri).is_supported() {
            let name = quoted(extension(uri).unwrap_or(uri));
            return Err(Problem::unsupported(format!("the file requires the extension {name}, which is not read")));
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
