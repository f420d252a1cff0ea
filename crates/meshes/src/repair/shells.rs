//! Telling a shell that is inside out from the wall of a void.
//!
//! Both enclose a negative volume, but a void lies wholly within a lump. Voids may overlap each other, though a shell
//! that lies wholly in one of them is a lump again.

use diedro_kernel::tolerance::NEGLIGIBLE;
use diedro_kernel::weld::Welder;
use diedro_kernel::{Bounds, DVec3, Sets, TriangleMesh};
use rustc_hash::FxHashMap;

use super::Rules;
use super::facet::Surface;
use super::probe::{Enclosure, weighted};
use crate::edges::{Components, Edges, triangle_of};
use crate::measure::{Measure, corners, vector_area};
use crate::tolerance::{NEAR_MIDDLE, PROBE_DEPTH, SPREAD_PROBES};

/// What was done about shells that faced the wrong way.
#[derive(Default)]
pub(super) struct Changes {
    pub(super) turned: usize,
    /// Shells that face inwards outside any lump, and were left so.
    pub(super) negative: usize,
    /// The facets of shells that were only the back of another.
    pub(super) repeated: usize,
    /// Whether a shell has no volume at all, and so lies on itself or crosses itself.
    pub(super) any_flat: bool,
}

/// A closed piece of the surface.
struct Shell {
    triangles: Vec<u32>,
    measure: Measure,
    two_sided: bool,
}

impl Shell {
    fn faces_inwards(&self) -> bool {
        self.measure.volume < 0.0
    }
}

/// Makes lumps face outwards and voids inwards. With `positive_fill`, the file is taken at its word if that leaves any
/// lump. A shell thinner than the file's rounding has no way that it faces, and is left alone.
/// One within `reach` of another may be its back.
pub(super) fn turn_outwards(surface: &mut Surface, edges: &Edges, rules: Rules, reach: f64) -> Changes {
    let Rules { positive_fill, precision, .. } = rules;
    let mut shells = shells(surface, edges);
    let is_flat = |shell: &Shell| shell.measure.thickness().abs() <= NEGLIGIBLE * shell.measure.area.sqrt();
    let mut changes = Changes { any_flat: shells.iter().any(is_flat), ..Changes::default() };
    shells.retain(|shell| shell.measure.thickness().abs() > precision);
    if !shells.iter().any(|shell| shell.faces_inwards() || shell.two_sided) {
        return changes;
    }
    shells.sort_by(|a, b| {
        let (a, b) = (a.measure.volume, b.measure.volume);
        b.abs().total_cmp(&a.abs()).then(b.total_cmp(&a))
    });
    let backs = take_backs(&surface.mesh, &mut shells, reach);
    let voids = if shells.len() == 1 { vec![false] } else { voids(&surface.mesh, &shells) };
    let verdicts = || shells.iter().zip(voids.iter().copied());
    let is_literal = positive_fill && verdicts().any(|(shell, is_void)| !is_void && !shell.faces_inwards());
    for (shell, _) in verdicts().filter(|&(shell, is_void)| shell.faces_inwards() != is_void) {
        if is_literal && !shell.two_sided {
            changes.negative += usize::from(shell.faces_inwards());
        } else {
            shell.triangles.iter().for_each(|&triangle| surface.turn(triangle as usize));
            changes.turned += usize::from(!shell.two_sided);
        }
    }
    Changes { repeated: surface.retain(|triangle, _| !backs[triangle]), ..changes }
}

/// Joins triangles across simple edges, and across the others only where a patch is not closed without them.
fn shells(surface: &Surface, edges: &Edges) -> Vec<Shell> {
    let mut sets = Sets::new(surface.tags.len());
    for sides in edges.iter().filter(|sides| sides.len() == 2) {
        sets.join(triangle_of(sides[0]), triangle_of(sides[1]));
    }
    for sides in edges.iter().filter(|sides| sides.len() > 2) {
        let mut patches: Vec<_> =
            sides.iter().map(|&side| (sets.find(triangle_of(side)), edges.direction(side))).collect();
        patches.sort_unstable();
        let unclosed =
            patches.chunk_by(|a, b| a.0 == b.0).filter(|own| own.iter().map(|side| side.1).sum::<i64>() != 0);
        let unclosed: Vec<usize> = unclosed.map(|own| own[0].0).collect();
        unclosed.windows(2).for_each(|pair| sets.join(pair[0], pair[1]));
    }
    let shell = |triangles: Vec<u32>| Shell {
        measure: Measure::of(&surface.mesh, &triangles),
        two_sided: triangles.iter().all(|&triangle| surface.tags[triangle as usize].two_sided),
        triangles,
    };
    Components::new(sets, 0..surface.tags.len()).members.into_iter().map(shell).collect()
}

/// Takes out each shell that is the back of another, though the two share no patch. Says which triangles those have.
fn take_backs(mesh: &TriangleMesh, shells: &mut Vec<Shell>, reach: f64) -> Vec<bool> {
    let bounds_of = |shell: &Shell| Bounds::of(shell.triangles.iter().flat_map(|&triangle| corners(mesh, triangle)));
    let boxes: Vec<Bounds> = shells.iter().filter_map(bounds_of).collect();
    let places = Welder::new(boxes.iter().map(|bounds| bounds.min - boxes[0].min).collect(), reach).keepers();
    let (mut backs, mut last_at) = (vec![false; mesh.triangles.len()], FxHashMap::<usize, usize>::default());
    for (index, place) in places.into_iter().enumerate() {
        let is_twin = |&other: &usize| {
            let (a, b) = (shells[index].measure, shells[other].measure);
            (a.volume + b.volume).abs() <= reach * a.area && boxes[index].max.distance(boxes[other].max) <= reach
        };
        if let Some(front) = last_at.insert(place, index).filter(is_twin) {
            last_at.remove(&place);
            shells[front].two_sided = true;
            std::mem::take(&mut shells[index].triangles).into_iter().for_each(|back| backs[back as usize] = true);
        }
    }
    shells.retain(|shell| !shell.triangles.is_empty());
    backs
}

/// Which shells are voids. Each is judged by those before it, which are larger.
fn voids(mesh: &TriangleMesh, shells: &[Shell]) -> Vec<bool> {
    let mut rank_of = vec![0; mesh.triangles.len()];
    for (rank, shell) in shells.iter().enumerate() {
        shell.triangles.iter().for_each(|&triangle| rank_of[triangle as usize] = rank);
    }
    let all = Enclosure::new(mesh, shells.iter().flat_map(|shell| shell.triangles.iter().copied()).collect());
    let mut voids: Vec<bool> = Vec::with_capacity(shells.len());
    for (rank, shell) in shells.iter().enumerate() {
        let shells_around = |point: DVec3| -> Vec<usize> {
            let mut hits = Vec::new();
            all.cast_ray(point, |triangle, sign| hits.push((rank_of[triangle as usize], sign)));
            hits.retain(|&(owner, _)| owner < rank);
            hits.sort_unstable();
            let around = hits.chunk_by(|a, b| a.0 == b.0).filter(|own| own.iter().map(|hit| hit.1).sum::<i32>() != 0);
            around.map(|own| own[0].0).collect()
        };
        // Where the outside is inside out or two-sided, so are its voids.
        let is_its_lump = |&owner: &usize| {
            let lump = &shells[owner];
            let suits = if shell.two_sided { lump.two_sided } else { shell.faces_inwards() || lump.faces_inwards() };
            !voids[owner] && suits
        };
        let within_lumps = |point| Some(shells_around(point)).filter(|around| around.iter().any(is_its_lump));
        let arounds: Vec<Vec<usize>> = probes(mesh, shell).map(within_lumps).collect::<Option<_>>().unwrap_or_default();
        let holds_all = |owner: &&usize| arounds.iter().all(|around| around.binary_search(owner).is_ok());
        voids.push(arounds.first().is_some_and(|first| first.iter().rfind(holds_all).is_none_or(is_its_lump)));
    }
    voids
}

/// Points just within the shell: some spread over it, and those near its furthest reach along each axis.
fn probes(mesh: &TriangleMesh, shell: &Shell) -> impl Iterator<Item = DVec3> {
    let within = move |&triangle: &u32| {
        let corners @ [a, b, c] = corners(mesh, triangle);
        let normal = vector_area(corners);
        let depth = PROBE_DEPTH * 2.0 * normal.length() / (b - a).length().max((c - a).length());
        Some(weighted(corners, NEAR_MIDDLE) - normal.try_normalize()? * depth.copysign(shell.measure.volume))
    };
    let furthest = move |direction: DVec3| {
        shell.triangles.iter().filter_map(within).max_by(|p, q| p.dot(direction).total_cmp(&q.dot(direction)))
    };
    let directions = [DVec3::X, DVec3::NEG_X, DVec3::Y, DVec3::NEG_Y, DVec3::Z, DVec3::NEG_Z];
    let spread = shell.triangles.iter().step_by(shell.triangles.len().div_ceil(SPREAD_PROBES)).filter_map(within);
    spread.chain(directions.into_iter().filter_map(furthest))
}
