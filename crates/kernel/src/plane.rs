//! Oriented planes.

use glam::{DVec2, DVec3};

/// The points `p` with `normal · p = offset`. The front is where the normal points.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plane {
    /// A unit vector, or zero for a face that has no area yet.
    pub normal: DVec3,
    /// The signed distance of the plane from the origin.
    pub offset: f64,
}

impl Plane {
    /// The plane through a point. The normal need not have unit length.
    pub fn through(point: DVec3, normal: DVec3) -> Self {
        let normal = unit(normal);
        Self { normal, offset: normal.dot(point) }
    }

    /// The plane that fits a polygon, which runs anticlockwise seen from the front.
    pub fn of_polygon(points: &[DVec3]) -> Self {
        let Some((&first, rest)) = points.split_first() else {
            return Self::through(DVec3::ZERO, DVec3::ZERO);
        };
        let normal = match *points {
            [a, b, c] => triangle_normal(a, b, c),
            _ => rest.windows(2).map(|pair| (pair[0] - first).cross(pair[1] - first)).sum(),
        };
        let normal = unit(normal);
        let (low, high) = rest.iter().fold((0.0, 0.0), |(low, high): (f64, f64), &point| {
            let height = normal.dot(point - first);
            (low.min(height), high.max(height))
        });
        Self { normal, offset: normal.dot(first) + (low + high) / 2.0 }
    }

    /// The signed distance of a point, positive in front.
    #[inline]
    pub fn distance(&self, point: DVec3) -> f64 {
        self.normal.dot(point) - self.offset
    }

    /// The same plane, facing the other way.
    #[inline]
    pub fn flipped(&self) -> Self {
        Self { normal: -self.normal, offset: -self.offset }
    }

    /// The two coordinate axes that show the plane largest, ordered so that
    /// dropping the third keeps anticlockwise loops anticlockwise.
    #[inline]
    pub fn projection_axes(&self) -> [usize; 2] {
        let size = self.normal.abs();
        let (axes, along) = if size.z >= size.x && size.z >= size.y {
            ([0, 1], self.normal.z)
        } else if size.x >= size.y {
            ([1, 2], self.normal.x)
        } else {
            ([2, 0], self.normal.y)
        };
        if along < 0.0 { [axes[1], axes[0]] } else { axes }
    }

    /// Drops the coordinate that [`projection_axes`](Self::projection_axes) leaves out.
    /// This is exact, and does not keep lengths.
    #[inline]
    pub fn projection(&self) -> impl Fn(DVec3) -> DVec2 + Copy + use<> {
        let [u, v] = self.projection_axes();
        move |point| {
            let point = point.to_array();
            DVec2::new(point[u], point[v])
        }
    }
}

/// Crosses the two shorter sides, which keeps a needle's normal square to its length.
fn triangle_normal(a: DVec3, b: DVec3, c: DVec3) -> DVec3 {
    let (ab, bc, ca) = (b - a, c - b, a - c);
    let [lab, lbc, lca] = [ab, bc, ca].map(DVec3::length_squared);
    if lab <= lbc && lab <= lca {
        ab.cross(bc)
    } else if lbc <= lca {
        bc.cross(ca)
    } else {
        ca.cross(ab)
    }
}

/// Dividing by the largest component first makes an axis come out exactly, and cannot overflow.
pub(crate) fn unit(vector: DVec3) -> DVec3 {
    let largest = vector.abs().max_element();
    if largest > 0.0 && largest.is_finite() {
        let scaled = vector / largest;
        scaled / scaled.length()
    } else {
        DVec3::ZERO
    }
}
