//! From the objects and the build of a 3MF package to its parts.

use diedro_booleans::{Operation, combine};
use diedro_codecs::read::three_mf::{Object, Package};
use diedro_codecs::{Note, Problem};
use diedro_kernel::{Color, DAffine3, Progress, Solid};
use diedro_meshes::{boolean_problem, solid_from_soup};
use rayon::prelude::*;

use crate::model::Part;

/// A part for each build item: the union of its components, less a slicer's negative volumes.
pub(crate) fn parts(
    mut package: Package,
    name: &str,
    fill_holes: bool,
    progress: &Progress,
) -> Result<(Vec<Part>, Vec<Note>), Problem> {
    let solids = solids(&mut package, fill_holes, progress)?;
    let mut parts = Vec::new();
    for item in &package.items {
        let (whole, first) = (&package.objects[item.object], &package.objects[item.meshes[0].0]);
        let one_color = item.meshes.iter().all(|&(index, _)| package.objects[index].color == first.color);
        let placed_all = |meshes: &[(usize, DAffine3)], colored: bool| {
            let place = |&(index, matrix): &(usize, DAffine3)| {
                let object = &package.objects[index];
                placed(&solids[index], &matrix, object.color.filter(|_| colored)).map_err(|p| p.within(object.title()))
            };
            meshes.iter().map(place).collect::<Result<Vec<_>, _>>()
        };
        let mut operands = placed_all(&item.negative, false)?;
        operands.insert(0, combined(Operation::Union, placed_all(&item.meshes, !one_color)?, progress)?);
        let solid = combined(Operation::Subtract, operands, progress)?;
        let own = whole.name.as_deref().or(first.name.as_deref().filter(|_| item.meshes.len() == 1));
        let stand_in =
            || if package.items.len() == 1 { name.to_owned() } else { format!("{name} {}", parts.len() + 1) };
        parts.push(
            Part::new(own.map_or_else(stand_in, str::to_owned), solid).with_color(first.color.filter(|_| one_color)),
        );
    }
    package.notes.sort();
    package.notes.dedup();
    Ok((parts, package.notes))
}

/// The solid of each object that is used, made once however often it is placed.
fn solids(package: &mut Package, fill_holes: bool, progress: &Progress) -> Result<Vec<Solid>, Problem> {
    let mut used = vec![false; package.objects.len()];
    let meshes = package.items.iter().flat_map(|item| item.meshes.iter().chain(&item.negative));
    meshes.for_each(|&(index, _)| used[index] = true);
    let make = |(object, used): (&mut Object, bool)| {
        let soup = if used { std::mem::take(&mut object.soup) } else { Default::default() };
        let (solid, notes) =
            solid_from_soup(soup, fill_holes, progress).map_err(|problem| problem.within(object.title()))?;
        Ok((solid, notes.into_iter().map(|(_, note)| (None, format!("{}: {note}", object.title()))).collect()))
    };
    let made: Vec<Result<(Solid, Vec<Note>), Problem>> = package.objects.par_iter_mut().zip(used).map(make).collect();
    let (solids, notes): (Vec<_>, Vec<_>) = made.into_iter().collect::<Result<_, _>>()?;
    package.notes.extend(notes.into_iter().flatten());
    Ok(solids)
}

fn combined(operation: Operation, mut solids: Vec<Solid>, progress: &Progress) -> Result<Solid, Problem> {
    if solids.len() == 1 {
        return Ok(solids.swap_remove(0));
    }
    combine(operation, solids, progress).map_err(boolean_problem)
}

fn placed(solid: &Solid, matrix: &DAffine3, color: Option<Color>) -> Result<Solid, Problem> {
    let mut solid = solid.clone().transformed(matrix).map_err(Problem::geometry)?;
    if color.is_some() {
        solid.set_color(color);
    }
    Ok(solid)
}
