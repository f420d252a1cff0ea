//! DXF drawings in text form, seen along Z: their entities and blocks.

mod entity;
mod record;
mod spline;

use glam::{DAffine2, DVec2};
use rustc_hash::{FxHashMap, FxHashSet};

use self::record::Records;
use super::words::plain_text;
use crate::curves::Path;
use crate::error::{Problem, quoted};
use crate::limits::{check_copies, check_curves, check_nesting};

#[derive(Default)]
pub struct Dxf {
    pub entities: Vec<Entity>,
    /// By their names in capitals, since DXF does not tell the cases apart.
    pub blocks: FxHashMap<String, Block>,
}

pub struct Block {
    pub line: usize,
    /// The point of the block that an insert puts at its position.
    pub base: DVec2,
    pub entities: Vec<Entity>,
}

pub struct Entity {
    /// Such as `LINE`.
    pub kind: String,
    pub layer: String,
    pub line: usize,
    /// From the coordinates of the entity's own plane to the drawing's.
    pub plane: DAffine2,
    pub content: Content,
}

pub enum Content {
    Path(Path),
    Insert(Box<Insert>),
    /// Something that is no curve, such as text, a hatch or a mesh.
    Other,
    /// An error only if the entity is placed.
    Damaged(Problem),
}

/// Copies of a block, in rows and columns.
pub struct Insert {
    pub block: String,
    pub position: DVec2,
    pub scale: DVec2,
    /// In degrees.
    pub rotation: f64,
    /// Columns and rows.
    pub counts: [usize; 2],
    pub spacing: DVec2,
}

/// An entity where it appears.
pub struct Placed<'a> {
    pub entity: &'a Entity,
    /// From the coordinates of its content to those of the whole drawing.
    pub matrix: DAffine2,
    pub in_block: bool,
}

impl Dxf {
    pub fn parse(bytes: &[u8]) -> Result<Self, Problem> {
        if bytes.starts_with(b"AutoCAD Binary DXF") {
            return Err(Problem::unsupported("binary DXF is not read; save the drawing as ASCII DXF"));
        }
        let text = plain_text(bytes);
        let (mut records, mut dxf, mut sections) = (Records::new(&text), Self::default(), 0);
        while let Some(record) = records.next()?.filter(|record| record.kind != "EOF") {
            if record.kind == "SECTION" {
                sections += 1;
                let name = record.text(2).to_uppercase();
                if name == "ENTITIES" || name == "BLOCKS" {
                    dxf.read_section(&mut records, name == "BLOCKS")?;
                }
            }
        }
        if sections == 0 { Err(Problem::malformed("this is no DXF drawing: it has no `SECTION`")) } else { Ok(dxf) }
    }

    fn read_section(&mut self, records: &mut Records, of_blocks: bool) -> Result<(), Problem> {
        let (mut block, mut curves) = (None, 0);
        loop {
            let record = records.needed()?;
            match &*record.kind {
                "ENDSEC" | "EOF" => return Ok(()),
                "BLOCK" if of_blocks => {
                    let empty =
                        Block { line: record.line, base: record.point_or(10, DVec2::ZERO)?, entities: Vec::new() };
                    block = Some(self.blocks.entry(record.text(2).to_uppercase()).insert_entry(empty).into_mut());
                }
                "ENDBLK" => block = None,
                "SEQEND" => {}
                _ => {
                    let entity = entity::read(&record, records)?;
                    curves += entity.size();
                    check_curves(curves)?;
                    match &mut block {
                        Some(block) => block.entities.push(entity),
                        None if of_blocks => {}
                        None => self.entities.push(entity),
                    }
                }
            }
        }
    }

    /// Every entity in order, each insert followed by the entities of its copies.
    pub fn placed(&self) -> Result<Vec<Placed<'_>>, Problem> {
        enum Step<'a> {
            Place(&'a [Entity], DAffine2),
            Leave(&'a str),
        }
        let (mut placed, mut copies, mut curves) = (Vec::new(), 0usize, 0);
        let (mut steps, mut open) = (vec![Step::Place(&self.entities, DAffine2::IDENTITY)], FxHashSet::default());
        while let Some(step) = steps.pop() {
            let (entity, matrix) = match step {
                Step::Place([entity, rest @ ..], outer) => {
                    steps.push(Step::Place(rest, outer));
                    (entity, outer * entity.plane)
                }
                Step::Place([], _) => continue,
                Step::Leave(name) => {
                    open.remove(name);
                    continue;
                }
            };
            placed.push(Placed { entity, matrix, in_block: !open.is_empty() });
            curves += entity.size();
            check_curves(curves)?;
            if let Content::Damaged(problem) = &entity.content {
                return Err(problem.clone());
            }
            let Content::Insert(insert) = &entity.content else { continue };
            let Some(block) = self.blocks.get(&insert.block) else { continue };
            if !open.insert(&*insert.block) {
                let message = format!("the block {} inserts itself", quoted(&insert.block));
                return Err(Problem::malformed(message).on_line(entity.line));
            }
            check_nesting(open.len())?;
            let count = insert.counts[0].saturating_mul(insert.counts[1]);
            copies = copies.saturating_add(count.saturating_mul(block.entities.len().max(1)));
            check_copies(copies)?;
            steps.push(Step::Leave(&insert.block));
            let copy = |index| Step::Place(&block.entities, matrix * insert.matrix(index, block.base));
            steps.extend((0..count).rev().map(copy));
        }
        Ok(placed)
    }
}

impl Entity {
    fn size(&self) -> usize {
        if let Content::Path(path) = &self.content { path.size() } else { 1 }
    }
}

impl Insert {
    /// The rows and columns turn with the block, but are not scaled with it.
    fn matrix(&self, copy: usize, base: DVec2) -> DAffine2 {
        let cell = DVec2::new((copy % self.counts[0]) as f64, (copy / self.counts[0]) as f64);
        DAffine2::from_angle_translation(self.rotation.to_radians(), self.position)
            * DAffine2::from_scale_angle_translation(self.scale, 0.0, cell * self.spacing - base * self.scale)
    }
}
