//! The planes that nodes hold while a block runs. Nodes with the same levels share one, and it is used again once
//! all have read it.

use super::plane::{Plane, Planes};

/// A plane's place in the pool.
pub(super) type Held = u32;
/// The two planes that never change. The nodes of the two constants have these numbers too.
pub(super) const LOW: Held = 0;
pub(super) const HIGH: Held = 1;

#[derive(Clone)]
pub(super) struct Pool {
    planes: Planes,
    reads_left: Vec<u32>,
    free: Vec<Held>,
    /// The plane of each node.
    held: Vec<Held>,
    /// Where the next result is made.
    draft: Box<Plane>,
}

impl Pool {
    pub(super) fn new(nodes: usize) -> Self {
        let mut held = vec![LOW; nodes];
        held[HIGH as usize] = HIGH;
        Self {
            planes: [false, true].map(Plane::flat).into(),
            reads_left: vec![0; 2],
            free: Vec::new(),
            held,
            draft: Plane::flat(false),
        }
    }

    #[inline(always)]
    pub(super) fn of(&self, node: usize) -> Held {
        self.held[node]
    }

    #[inline(always)]
    pub(super) fn plane(&self, held: Held) -> &Plane {
        &self.planes[held as usize]
    }

    /// Makes a plane from some others. One whose level never changes becomes [`LOW`] or [`HIGH`].
    #[inline(always)]
    pub(super) fn make<const N: usize>(
        &mut self,
        from: [Held; N],
        fill: impl FnOnce(&mut Plane, [&Plane; N]),
    ) -> Held {
        fill(&mut self.draft, std::array::from_fn(|at| &*self.planes[from[at] as usize]));
        if let Some(level) = self.draft.level() {
            return level.into();
        }
        let held = self.free.pop().unwrap_or_else(|| self.grow());
        std::mem::swap(&mut self.planes[held as usize], &mut self.draft);
        held
    }

    #[cold]
    fn grow(&mut self) -> Held {
        self.planes.push(Plane::flat(false));
        self.reads_left.push(0);
        self.planes.len() as Held - 1
    }

    /// Gives a node its plane, which will be read so many times.
    #[inline(always)]
    pub(super) fn give(&mut self, node: usize, held: Held, reads: u32) {
        self.held[node] = held;
        self.reads_left[held as usize] = self.reads_left[held as usize].wrapping_add(reads);
    }

    /// Counts a read.
    #[inline(always)]
    pub(super) fn release(&mut self, held: Held) {
        if held > HIGH {
            self.reads_left[held as usize] -= 1;
            if self.reads_left[held as usize] == 0 {
                self.free.push(held);
            }
        }
    }
}
