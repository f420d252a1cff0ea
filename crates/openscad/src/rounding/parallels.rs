//! Making parallel what is parallel but for the rounding of a rotation whose angles were not recognised.
//!
//! A block turned by `atan(rise / run)` is meant to lie on that slope, and two turns in a row to match their sum.
//! Frames are taken from the surest on, and each doubtful rotation is turned once, onto directions seen before.

use std::collections::BTreeMap;

use diedro_kernel::{DMat3, DVec3};
use rustc_hash::FxHashMap;

use super::frames::{Frames, normal_map};
use super::landmarks::Landmarks;
use super::{NEIGHBOURS, SWEEP};
use crate::operation::Call;
use crate::tolerance::{SAME_NORMAL, TURN_ERROR};

/// Unit vectors, either way round, by their part along [`SWEEP`].
#[derive(Default)]
struct Directions(BTreeMap<u64, DVec3>);

impl Directions {
    /// Near enough directions share a key.
    fn key(direction: DVec3) -> u64 {
        (direction.dot(SWEEP).abs() / SAME_NORMAL) as u64
    }

    fn insert(&mut self, direction: DVec3) {
        if let Some(unit) = direction.try_normalize() {
            self.0.entry(Self::key(unit)).or_insert(unit);
        }
    }

    fn nearest(&self, unit: DVec3, error: f64) -> Option<DVec3> {
        let key = Self::key(unit);
        let near = self.0.range(..key).rev().take(NEIGHBOURS).chain(self.0.range(key..).take(NEIGHBOURS));
        let alike = near.map(|(_, &other)| other * other.dot(unit).signum());
        alike.filter(|other| other.distance(unit) <= error).min_by(|a, b| a.distance(unit).total_cmp(&b.distance(unit)))
    }

    /// The axes turned so that one lies along a known direction, and a second as near to one as it can.
    fn onto(&self, axes: DMat3, error: f64) -> Option<DMat3> {
        let units = [axes.x_axis, axes.y_axis, axes.z_axis].map(DVec3::normalize_or_zero);
        let mut matches: Vec<_> =
            units.into_iter().filter_map(|unit| Some((unit, self.nearest(unit, error)?))).collect();
        matches.sort_by(|a, b| a.0.distance(a.1).total_cmp(&b.0.distance(b.1)));
        if matches.iter().all(|(unit, known)| unit.distance(*known) <= SAME_NORMAL) {
            return None;
        }
        let frame = |first: DVec3, second: DVec3| {
            let third = first.cross(second).try_normalize()?;
            Some(DMat3::from_cols(first, third.cross(first), third))
        };
        let (from, to) = matches[0];
        let (second_from, second_to) =
            matches.get(1).copied().unwrap_or_else(|| [to.any_orthonormal_vector(); 2].into());
        Some(frame(to, second_to)? * frame(from, second_from)?.transpose() * axes)
    }
}

/// Corrects the matrices of the calls. Returns whether any has changed.
pub(super) fn align(calls: &mut [Call], frames: &Frames, landmarks: &[Landmarks]) -> bool {
    if !frames.all.iter().any(|frame| frame.is_doubtful_turn()) {
        return false;
    }
    let mut shapes = vec![Vec::new(); frames.all.len()];
    frames.instances.iter().for_each(|instance| shapes[instance.frame as usize].push(instance.call as usize));
    let mut order: Vec<usize> = (0..frames.all.len()).collect();
    order.sort_by(|&a, &b| frames.all[a].turn_errors.total_cmp(&frames.all[b].turn_errors));

    let key = |axes: &DMat3| axes.to_cols_array().map(f64::to_bits);
    let (mut known, mut decided) = (Directions::default(), FxHashMap::default());
    let mut to_world = vec![DMat3::IDENTITY; frames.all.len()];
    for index in order {
        let frame = &frames.all[index];
        let (outer, mut axes) = (to_world[frame.parent as usize], frame.axes);
        if frame.is_doubtful_turn() {
            // The known direction is about as doubtful as this one.
            let turned = || Some(outer.inverse() * known.onto(outer * axes, 2.0 * frame.turn_errors + TURN_ERROR)?);
            let is_near = |turned: &DMat3| turned.abs_diff_eq(axes, 4.0 * TURN_ERROR);
            axes = *decided.entry(key(&axes)).or_insert_with(|| turned().filter(is_near).unwrap_or(axes));
        }
        let world = outer * axes;
        to_world[index] = world;
        if index == 0 || axes != DMat3::IDENTITY {
            [world.x_axis, world.y_axis, world.z_axis].into_iter().for_each(|axis| known.insert(axis));
        }
        let faces = shapes[index].iter().flat_map(|&call| &landmarks[call].faces);
        for face in faces.filter(|face| face.tilt == 0.0 && face.normal.abs().max_element() < 1.0) {
            known.insert(normal_map(world) * face.normal);
        }
    }
    let mut changed = false;
    for axes in calls.iter_mut().map(|call| &mut call.matrix.matrix3) {
        let turned = decided.get(&key(axes)).copied().unwrap_or(*axes);
        changed |= std::mem::replace(axes, turned) != turned;
    }
    changed
}
