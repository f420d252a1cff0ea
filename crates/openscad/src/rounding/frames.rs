//! The coordinate frames of a tree, each known through the numbers of those above it.

use diedro_kernel::{DAffine3, DMat3, DVec3};
use rustc_hash::FxHashMap;

use super::numbers::{Numbers, Spot};
use crate::listing::Listing;
use crate::operation::{Dimension, Operation};
use crate::tolerance::SAME_NORMAL;

pub(super) struct Frame {
    pub(super) parent: u32,
    /// Its origin, in its parent.
    pub(super) origin: Spot,
    /// Its axes, in its parent.
    pub(super) axes: DMat3,
    /// Their error, as a share.
    pub(super) turn_error: f64,
    pub(super) to_world: DAffine3,
    /// The errors of the origins from here up, in the world.
    radius: f64,
    /// The errors of the axes from here up.
    pub(super) turn_errors: f64,
    /// The furthest that an origin from here up is from the world's, along each axis.
    pub(super) reach: DVec3,
    /// The length of its longest axis in the world.
    stretch: f64,
    /// Whether it holds drawings, which a matrix moves only within their plane.
    is_flat: bool,
}

impl Frame {
    pub(super) fn is_doubtful_turn(&self) -> bool {
        self.turn_error > 0.0 && (self.axes.transpose() * self.axes).abs_diff_eq(DMat3::IDENTITY, SAME_NORMAL)
    }

    /// A spot in the world, and a generous bound on its error.
    pub(super) fn place(&self, spot: &Spot) -> (DVec3, f64) {
        let point = self.to_world.transform_point3(spot.point);
        (point, self.radius + self.stretch * spot.radius + 3.0 * self.turn_errors * (point.abs() + self.reach).length())
    }
}

/// What a matrix does to the directions of normals.
pub(super) fn normal_map(DMat3 { x_axis: x, y_axis: y, z_axis: z }: DMat3) -> DMat3 {
    DMat3::from_cols(y.cross(z), z.cross(x), x.cross(y))
}

/// A use of a call, and the frame in which its own landmarks are.
#[derive(Clone, Copy)]
pub(super) struct Instance {
    pub(super) call: u32,
    pub(super) frame: u32,
}

pub(super) struct Frames {
    /// Each after its parent. The first is the world.
    pub(super) all: Vec<Frame>,
    pub(super) instances: Vec<Instance>,
}

impl Frames {
    /// A node that resizes or grows its children counts as a group, so contacts among them are found. The shapes that
    /// it grows by a box get two more instances, moved to the box's corners: each face square to an axis goes to one.
    pub(super) fn of(listing: &Listing, turn_errors: &[f64], numbers: &Numbers) -> Self {
        let unmoved = numbers.spot(DVec3::ZERO, DVec3::ZERO);
        let world = Frame {
            parent: 0,
            origin: unmoved,
            axes: DMat3::IDENTITY,
            turn_error: 0.0,
            to_world: DAffine3::IDENTITY,
            radius: 0.0,
            turn_errors: 0.0,
            reach: DVec3::ZERO,
            stretch: 1.0,
            is_flat: false,
        };
        let mut frames = Self { all: vec![world], instances: Vec::new() };
        let boxes = boxes_to_grow_by(listing, numbers);
        // For each entry, the frame of its children, and the innermost entry that grows them.
        let (mut inner, mut growers) = (vec![0], vec![0]);
        for (index, entry) in listing.entries.iter().enumerate().skip(1) {
            let (call, outer, grower) = (&listing.calls[entry.call], inner[entry.parent], growers[entry.parent]);
            growers.push(if boxes.contains_key(&index) { index } else { grower });
            let was_flat = frames.all[outer as usize].is_flat;
            let is_flat = call.operation.dimensions().map_or(was_flat, |[_, operands]| operands == Dimension::Two);
            inner.push(match call.operation {
                Operation::Combine(_) if call.matrix != DAffine3::IDENTITY => {
                    let (mut axes, kept) = (call.matrix.matrix3, DVec3::ONE.with_z(f64::from(!is_flat)));
                    if is_flat {
                        axes = DMat3::from_cols(axes.x_axis * kept, axes.y_axis * kept, DVec3::Z);
                    }
                    let origin = numbers.spot(call.matrix.translation, kept);
                    frames.add(outer, origin, axes, turn_errors[entry.call], is_flat)
                }
                Operation::Extrude(ref extrusion) => {
                    let base = numbers.spot(extrusion.reach, DVec3::splat(call.ends()[0]));
                    frames.add(outer, base, call.placement().matrix3, 0.0, true)
                }
                Operation::Revolve(_) => {
                    frames.add(outer, unmoved, DMat3::from_cols(DVec3::X, DVec3::Z, DVec3::NEG_Y), 0.0, true)
                }
                Operation::Projection { .. } => frames.add(outer, unmoved, DMat3::IDENTITY, 0.0, false),
                _ => outer,
            });
            if matches!(call.operation, Operation::Combine(_)) {
                continue;
            }
            frames.instances.push(Instance { call: entry.call as u32, frame: outer });
            let [own, grown] = [outer, inner[grower]].map(|frame| frames.all[frame as usize].to_world.matrix3);
            for &corner in boxes.get(&grower).filter(|_| own == grown).into_iter().flatten() {
                let frame = frames.add(outer, corner, DMat3::IDENTITY, 0.0, was_flat);
                frames.instances.push(Instance { call: entry.call as u32, frame });
            }
        }
        frames
    }

    fn add(&mut self, parent: u32, origin: Spot, axes: DMat3, turn_error: f64, is_flat: bool) -> u32 {
        let outer = &self.all[parent as usize];
        let to_world = outer.to_world * DAffine3::from_mat3_translation(axes, origin.point);
        let lengths = [to_world.x_axis, to_world.y_axis, to_world.z_axis].map(DVec3::length);
        self.all.push(Frame {
            parent,
            origin,
            axes,
            turn_error,
            to_world,
            radius: outer.radius + outer.stretch * origin.radius,
            turn_errors: outer.turn_errors + turn_error,
            reach: outer.reach.max(to_world.translation.abs()),
            stretch: DVec3::from(lengths).max_element(),
            is_flat,
        });
        self.all.len() as u32 - 1
    }
}

/// By entry, the lowest and highest corner of what an offset adds, or a Minkowski sum whose last operand is a primitive.
fn boxes_to_grow_by(listing: &Listing, numbers: &Numbers) -> FxHashMap<usize, [Spot; 2]> {
    let mut boxes = FxHashMap::default();
    for (index, entry) in listing.entries.iter().enumerate() {
        let call = &listing.calls[entry.call];
        let is_summed = matches!(listing.calls[listing.entries[entry.parent].call].operation, Operation::Minkowski);
        let (ends, around) = (call.ends().map(DVec3::splat), [DVec3::NEG_ONE, DVec3::ONE]);
        let (grower, lengths, factors) = match call.operation {
            Operation::Offset { distance, .. } => (index, DVec3::new(distance, distance, 0.0), around),
            _ if !is_summed => continue,
            Operation::Cube(size) => (entry.parent, size, ends),
            Operation::Square(size) => (entry.parent, size.extend(0.0), ends),
            Operation::Circle { radius, .. } => (entry.parent, DVec3::new(radius, radius, 0.0), around),
            Operation::Cylinder { height, radii: [low, high], .. } => {
                (entry.parent, DVec3::splat(low.max(high)).with_z(height), [0, 1].map(|k| around[k].with_z(ends[k].z)))
            }
            _ => continue,
        };
        boxes.insert(grower, factors.map(|factors| numbers.spot(lengths, factors)));
    }
    boxes
}
