//! The order of the strips along the sweep line, as a treap.
//!
//! Items are placed by asking about their neighbours and removed by name, so
//! the tree stays sound even when crossing loops give answers that disagree.

use crate::ids::NONE;

#[derive(Clone, Copy)]
struct Node {
    parent: u32,
    /// Below and above.
    children: [u32; 2],
}

#[derive(Default)]
pub(super) struct Order {
    nodes: Vec<Node>,
    root: u32,
}

impl Order {
    pub(super) fn clear(&mut self) {
        self.nodes.clear();
        self.root = NONE;
    }

    /// Adds an item, named by counting from zero. Returns the item just below it.
    pub(super) fn insert(&mut self, is_above: impl Fn(u32) -> bool) -> Option<u32> {
        let item = self.nodes.len() as u32;
        let (mut parent, mut side, mut at, mut below) = (NONE, 0, self.root, None);
        while at != NONE {
            (parent, side) = (at, usize::from(is_above(at)));
            below = if side == 1 { Some(at) } else { below };
            at = self.nodes[at as usize].children[side];
        }
        self.nodes.push(Node { parent, children: [NONE; 2] });
        self.attach(parent, side, item);
        while self.parent(item) != NONE && priority(item) > priority(self.parent(item)) {
            self.raise(item);
        }
        below
    }

    pub(super) fn remove(&mut self, item: u32) {
        loop {
            match self.nodes[item as usize].children {
                [NONE, child] | [child, NONE] => return self.attach(self.parent(item), self.side(item), child),
                [below, above] => self.raise(if priority(below) > priority(above) { below } else { above }),
            }
        }
    }

    fn parent(&self, item: u32) -> u32 {
        self.nodes[item as usize].parent
    }

    fn side(&self, item: u32) -> usize {
        self.nodes.get(self.parent(item) as usize).map_or(0, |parent| usize::from(parent.children[1] == item))
    }

    fn attach(&mut self, parent: u32, side: usize, child: u32) {
        match parent {
            NONE => self.root = child,
            _ => self.nodes[parent as usize].children[side] = child,
        }
        if child != NONE {
            self.nodes[child as usize].parent = parent;
        }
    }

    /// Rotates an item above its parent.
    fn raise(&mut self, item: u32) {
        let (parent, side) = (self.parent(item), self.side(item));
        self.attach(self.parent(parent), self.side(parent), item);
        self.attach(parent, side, self.nodes[item as usize].children[1 - side]);
        self.attach(item, 1 - side, parent);
    }
}

fn priority(item: u32) -> u32 {
    let mixed = item.wrapping_mul(0x9e37_79b9);
    (mixed ^ mixed >> 15).wrapping_mul(0x85eb_ca6b)
}
