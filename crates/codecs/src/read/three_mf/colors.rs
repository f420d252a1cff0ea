//! The colours of base materials and colour groups. One that cannot be found is no colour, and never an error.

use std::borrow::Cow;

use diedro_kernel::Color;
use rustc_hash::FxHashMap;

/// The colours of each group of properties in a model part, by its id.
#[derive(Default)]
pub(super) struct Palettes(FxHashMap<u32, Vec<Option<Color>>>);

/// The `pid` of an object and its colour, which hold for the triangles that name no others.
#[derive(Clone, Copy, Default)]
pub(super) struct Defaults {
    group: Option<u32>,
    pub(super) color: Option<Color>,
}

type Attribute<'a> = Option<Cow<'a, str>>;

impl Palettes {
    pub(super) fn push(&mut self, group: u32, text: Option<&str>) {
        self.0.entry(group).or_default().push(text.and_then(|text| hex_color(text.trim())));
    }

    pub(super) fn of_object(&self, pid: &Attribute, pindex: &Attribute) -> Defaults {
        let group = number(pid);
        Defaults { group, color: self.color(group, number(pindex).unwrap_or(0)) }
    }

    /// A face has one colour, so those of the three corners are averaged.
    pub(super) fn of_triangle(&self, object: Defaults, pid: &Attribute, corners: [&Attribute; 3]) -> Option<Color> {
        let group = number(pid).or(object.group);
        let [Some(first), second, third] = corners.map(number) else {
            return object.color.or_else(|| self.color(group, 0));
        };
        let Some(color) = self.color(group, first) else { return object.color };
        let [second, third] = [second, third].map(|index| self.color(group, index.unwrap_or(first)).unwrap_or(color));
        let mean = |k: usize| ((u16::from(color[k]) + u16::from(second[k]) + u16::from(third[k]) + 1) / 3) as u8;
        Some(std::array::from_fn(mean))
    }

    fn color(&self, group: Option<u32>, index: u32) -> Option<Color> {
        *self.0.get(&group?)?.get(index as usize)?
    }
}

fn number(attribute: &Attribute) -> Option<u32> {
    attribute.as_deref()?.trim().parse().ok()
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
