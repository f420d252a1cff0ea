//! The area that a pen covers along an open polyline: the offset of the loop that runs there and back.

use glam::DVec2;

use super::grow::offset_corner;
use super::{Join, Profile, check_points};
use crate::Result;
use crate::angles::turn;
use crate::error::{at_least, facets, positive};
use crate::tolerance::MITER_COSINE;

/// How to draw a line with a width.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct Pen {
    pub width: f64,
    pub join: Join,
    pub cap: Cap,
}

/// How a stroke ends.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub enum Cap {
    /// At the end point.
    Butt,
    /// Half a width past it.
    Square,
    /// In half of a circle that would have so many sides.
    Round { segments: usize },
}

impl Profile {
    /// The stroke through the points. Where they are all one, only the caps have an area.
    #[doc(hidden)]
    pub fn stroke(points: &[DVec2], pen: Pen) -> Result<Self> {
        positive("width", pen.width)?;
        let (mut points, mut outline, reach) = (points.to_vec(), Vec::new(), pen.width / 2.0);
        points.dedup();
        for onward in [DVec2::X, DVec2::NEG_X] {
            for &[a, b, c] in points.array_windows() {
                let is_sharp = (b - a).normalize_or_zero().dot((c - b).normalize_or_zero()) < MITER_COSINE;
                let join = if pen.join == Join::Miter && is_sharp { Join::Chamfer } else { pen.join };
                offset_corner([a, b, c], reach, join, &mut outline);
                facets(outline.len(), 1)?;
            }
            match points[..] {
                [] => {}
                [only] => pen.cap.draw(only, onward * reach, &mut outline)?,
                [.., before, end] => pen.cap.draw(end, (end - before).normalize_or(onward) * reach, &mut outline)?,
            }
            points.reverse();
        }
        check_points(&outline)?;
        Ok(Self::from_windings(vec![outline]))
    }
}

impl Cap {
    /// From the right of the end to its left. `ahead` is half a width long.
    fn draw(self, end: DVec2, ahead: DVec2, outline: &mut Vec<DVec2>) -> Result<()> {
        let right = -ahead.perp();
        match self {
            Self::Butt => outline.extend([end + right, end - right]),
            Self::Square => outline.extend([end + ahead + right, end + ahead - right]),
            Self::Round { segments } => {
                at_least("segments", segments, 3)?;
                let steps = segments.div_ceil(2);
                outline.extend((0..=steps).map(|step| end + turn(step, 2 * steps).rotate(right)));
            }
        }
        Ok(())
    }
}
