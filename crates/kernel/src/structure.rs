//! Shells and regions, which follow from how faces connect and enclose each other.
//!
//! They are derived on first use, so a small edit never pays for a walk over
//! the whole solid, and no operator can leave them out of date.

use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::elements::view;
use crate::ids::NONE;
use crate::{Face, FaceId, RegionId, ShellId, Solid};

pub(crate) struct Structure {
    /// The shell of each face slot.
    shell_of: Vec<u32>,
    /// Faces, shell after shell.
    faces: Vec<FaceId>,
    shells: Vec<ShellRecord>,
    /// The shells of each region, the outer one first.
    regions: Vec<Vec<u32>>,
}

struct ShellRecord {
    faces: std::ops::Range<usize>,
    /// Negative for a void; zero for a shape that encloses nothing.
    volume: f64,
    region: u32,
}

/// The numbers in the Euler-Poincaré equation `V - E + F - rings = 2 (shells - genus)`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    /// Connected lumps of material.
    pub regions: usize,
    /// Connected closed surfaces, those of voids included.
    pub shells: usize,
    /// Faces.
    pub faces: usize,
    /// Loops that are not the outer loop of their face.
    pub rings: usize,
    /// Edges.
    pub edges: usize,
    /// Vertices.
    pub vertices: usize,
    /// Handles, summed over the shells.
    pub genus: usize,
}

view!(/** A connected closed surface: the outside of a lump, or the wall of a void. */ Shell, ShellId);
view!(/** One connected lump of material: an outer shell and its voids. */ Region, RegionId);

impl Structure {
    fn of(solid: &Solid) -> Self {
        let mut structure = Self {
            shell_of: vec![NONE; solid.face_slots()],
            faces: Vec::with_capacity(solid.face_count()),
            shells: Vec::new(),
            regions: Vec::new(),
        };
        for face in solid.faces() {
            if structure.shell_of[face.id().index()] == NONE {
                structure.flood(solid, face);
            }
        }
        structure.assign_regions(solid);
        structure
    }

    /// Collects the shell of `seed`, and sums its volume on the way.
    fn flood(&mut self, solid: &Solid, seed: Face<'_>) {
        let (shell, start) = (self.shells.len() as u32, self.faces.len());
        let apex = seed.outer().points().next().unwrap_or_default();
        let (mut volume, mut gross) = (0.0, 0.0);
        self.shell_of[seed.id().index()] = shell;
        self.faces.push(seed.id());
        let mut done = start;
        while let Some(&face) = self.faces.get(done) {
            done += 1;
            let mut hub = None;
            solid.face(face).half_edges().for_each(|half| {
                let (p, q) = (half.origin().point(), half.target().point());
                let hub = *hub.get_or_insert(p);
                let part = (p - hub).cross(q - hub) * (hub - apex);
                volume += part.element_sum();
                gross += part.abs().element_sum();
                let neighbor = half.mate().face().id();
                if std::mem::replace(&mut self.shell_of[neighbor.index()], shell) == NONE {
                    self.faces.push(neighbor);
                }
            });
        }
        let volume = if volume.abs() > 1e-14 * gross { volume / 6.0 } else { 0.0 };
        self.shells.push(ShellRecord { faces: start..done, volume, region: NONE });
    }

    /// Gives each void to the smallest outer shell around it. A void that is in
    /// none, as in an unfinished shape, stands as a region of its own.
    fn assign_regions(&mut self, solid: &Solid) {
        let (outers, voids): (Vec<usize>, Vec<usize>) =
            (0..self.shells.len()).partition(|&shell| self.shells[shell].volume >= 0.0);
        for &shell in &outers {
            self.join(shell, None);
        }
        for void in voids {
            let around = match outers[..] {
                [only] => Some(only),
                _ => self.smallest_around(solid, void),
            };
            self.join(void, around.map(|outer| self.shells[outer].region));
        }
    }

    fn join(&mut self, shell: usize, region: Option<u32>) {
        let region = region.unwrap_or_else(|| {
            self.regions.push(Vec::new());
            self.regions.len() as u32 - 1
        });
        self.regions[region as usize].push(shell as u32);
        self.shells[shell].region = region;
    }

    fn smallest_around(&self, solid: &Solid, void: usize) -> Option<usize> {
        // Shells may touch at points, so the probe is at no special place on its edge.
        let face = solid.face(self.faces[self.shells[void].faces.start]);
        let [p, q] = face.half_edges().next()?.edge().points();
        let mut windings: FxHashMap<usize, i32> = FxHashMap::default();
        solid.cast_ray(p.lerp(q, 0.382_683), |face, sign| {
            *windings.entry(self.shell_of[face.index()] as usize).or_default() += sign;
        });
        let volume = |shell: usize| self.shells[shell].volume;
        let around = windings.into_iter().filter(|&(shell, winding)| winding > 0 && volume(shell) > 0.0);
        around.map(|(shell, _)| shell).min_by(|&a, &b| volume(a).total_cmp(&volume(b)).then(a.cmp(&b)))
    }
}

impl Solid {
    fn structure(&self) -> &Structure {
        self.structure.get_or_init(|| Arc::new(Structure::of(self)))
    }

    /// Every shell.
    pub fn shells(&self) -> impl ExactSizeIterator<Item = Shell<'_>> {
        (0..self.structure().shells.len() as u32).map(|id| self.shell(ShellId(id)))
    }

    /// Every region.
    pub fn regions(&self) -> impl ExactSizeIterator<Item = Region<'_>> {
        (0..self.structure().regions.len() as u32).map(|id| self.region(RegionId(id)))
    }

    /// The shell with this id.
    pub fn shell(&self, id: ShellId) -> Shell<'_> {
        Shell { solid: self, id }
    }

    /// The region with this id.
    pub fn region(&self, id: RegionId) -> Region<'_> {
        Region { solid: self, id }
    }

    /// The topology counts.
    pub fn counts(&self) -> Counts {
        let (vertices, edges, faces) = (self.vertex_count(), self.edge_count(), self.face_count());
        let (rings, shells) = (self.live.loops - faces, self.shells().len());
        let genus = (2 * shells + edges + rings).saturating_sub(vertices + faces) / 2;
        Counts { regions: self.regions().len(), shells, faces, rings, edges, vertices, genus }
    }
}

impl<'s> Face<'s> {
    /// The shell it belongs to.
    pub fn shell(self) -> Shell<'s> {
        self.solid.shell(ShellId(self.solid.structure().shell_of[self.id.index()]))
    }
}

impl<'s> Shell<'s> {
    fn record(self) -> &'s ShellRecord {
        &self.solid.structure().shells[self.id.index()]
    }

    /// Its faces.
    pub fn faces(self) -> impl ExactSizeIterator<Item = Face<'s>> {
        self.solid.structure().faces[self.record().faces.clone()].iter().map(move |&face| self.solid.face(face))
    }

    /// The volume it encloses: negative for a void, and zero for a wire or a lamina.
    pub fn signed_volume(self) -> f64 {
        self.record().volume
    }

    /// Whether it faces inwards, around empty space.
    pub fn is_void(self) -> bool {
        self.signed_volume() < 0.0
    }

    /// The region it bounds.
    pub fn region(self) -> Region<'s> {
        self.solid.region(RegionId(self.record().region))
    }
}

impl<'s> Region<'s> {
    /// The outer shell, then the voids.
    pub fn shells(self) -> impl ExactSizeIterator<Item = Shell<'s>> {
        self.solid.structure().regions[self.id.index()].iter().map(move |&shell| self.solid.shell(ShellId(shell)))
    }

    /// The shell around the lump.
    pub fn outer(self) -> Shell<'s> {
        self.solid.shell(ShellId(self.solid.structure().regions[self.id.index()][0]))
    }

    /// The shells around its voids.
    pub fn voids(self) -> impl Iterator<Item = Shell<'s>> {
        self.shells().skip(1)
    }
}
