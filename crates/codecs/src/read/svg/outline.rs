//! The paths and the matrix that an element's attributes give.

use glam::{DAffine2, DVec2};
use svgtypes::{NumberListParser, Transform};

use super::viewport::{Viewport, user_units};
use super::{Element, path_data};
use crate::curves::{Arc, Path, Segment};
use crate::error::Problem;

struct Attributes<'a> {
    element: &'a Element,
    /// What percentages are shares of.
    page: DVec2,
    faults: Vec<&'static str>,
}

/// Fills in the element's paths, matrix and faults.
pub(super) fn read(element: &mut Element, page: DVec2) -> Result<(), Problem> {
    let mut attributes = Attributes { element, page, faults: Vec::new() };
    let (paths, matrix) = (attributes.paths()?, attributes.matrix());
    let faults = attributes.faults;
    (element.paths, element.matrix, element.faults) = (paths, matrix, faults);
    Ok(())
}

impl Attributes<'_> {
    fn paths(&mut self) -> Result<Vec<Path>, Problem> {
        let path = match &*self.element.name {
            "path" => {
                let (paths, whole) = path_data::parse(self.element.attribute("d").unwrap_or_default())?;
                self.faults.extend((!whole).then_some("d"));
                return Ok(paths);
            }
            "rect" => self.rectangle(),
            "circle" => {
                let radius = self.length("r", self.page.length() / std::f64::consts::SQRT_2);
                ellipse(self.point(["cx", "cy"]), DVec2::splat(radius.unwrap_or(0.0)))
            }
            "ellipse" => ellipse(self.point(["cx", "cy"]), self.radii()),
            "line" => Path::through([self.point(["x1", "y1"]), self.point(["x2", "y2"])], false),
            name @ ("polyline" | "polygon") => Path::through(self.points(), name == "polygon"),
            _ => None,
        };
        Ok(path.into_iter().collect())
    }

    fn matrix(&mut self) -> DAffine2 {
        let transform = self.element.attribute("transform").filter(|&text| text != "none").unwrap_or_default();
        let transform = transform.parse().inspect_err(|_| self.faults.push("transform"));
        let Transform { a, b, c, d, e, f } = transform.unwrap_or_default();
        let matrix = DAffine2::from_cols_array(&[a, b, c, d, e, f]);
        match &*self.element.name {
            "use" => matrix * DAffine2::from_translation(self.point(["x", "y"])),
            "svg" => {
                let viewport = Viewport::of(self.element);
                let fit = viewport.fitted_to(viewport.size_within(self.page));
                matrix * DAffine2::from_translation(self.point(["x", "y"])) * fit
            }
            _ => matrix,
        }
    }

    fn length(&mut self, name: &'static str, whole: f64) -> Option<f64> {
        let text = self.element.attribute(name).filter(|&text| !text.is_empty() && text != "auto")?;
        text.parse().map(|length| user_units(length, whole)).inspect_err(|_| self.faults.push(name)).ok()
    }

    fn point(&mut self, names: [&'static str; 2]) -> DVec2 {
        [0, 1].map(|axis| self.length(names[axis], self.page[axis]).unwrap_or(0.0)).into()
    }

    /// Where one is missing, the other stands for it.
    fn radii(&mut self) -> DVec2 {
        let (x, y) = (self.length("rx", self.page.x), self.length("ry", self.page.y));
        DVec2::new(x.or(y).unwrap_or(0.0), y.or(x).unwrap_or(0.0))
    }

    fn points(&mut self) -> Vec<DVec2> {
        let list = NumberListParser::from(self.element.attribute("points").unwrap_or_default());
        let mut whole = true;
        let numbers: Vec<_> = list.map_while(|number| number.inspect_err(|_| whole = false).ok()).collect();
        let (pairs, odd) = numbers.as_chunks();
        self.faults.extend((!whole || !odd.is_empty()).then_some("points"));
        pairs.iter().copied().map(DVec2::from_array).collect()
    }

    fn rectangle(&mut self) -> Option<Path> {
        let (low, size) = (self.point(["x", "y"]), self.point(["width", "height"]));
        if size.min_element() <= 0.0 {
            self.faults.extend((size.min_element() < 0.0).then_some(if size.x < 0.0 { "width" } else { "height" }));
            return None;
        }
        let (high, radii) = (low + size, self.radii().min(size / 2.0));
        let corners = [low.with_x(high.x), high, low.with_y(high.y), low];
        if radii.min_element() <= 0.0 {
            return Path::through(corners, true);
        }
        let mut path = Path { closed: true, ..Path::starting_at(low + radii.with_y(0.0)) };
        let (mut heading, mut start) = (DVec2::X, -90.0);
        for corner in corners {
            let (back, onward) = (heading * radii, heading.perp() * radii);
            let (center, end) = (corner - back + onward, corner + onward);
            let arc = Arc { center, axes: Arc::upright(radii), start, sweep: 90.0, end };
            path.segments.extend([Segment::Line(corner - back), Segment::Arc(arc.into())]);
            (heading, start) = (heading.perp(), start + 90.0);
        }
        Some(path)
    }
}

fn ellipse(center: DVec2, radii: DVec2) -> Option<Path> {
    (radii.min_element() > 0.0).then(|| Path::of_arc(Arc::new(center, Arc::upright(radii), 0.0, 360.0)))
}
