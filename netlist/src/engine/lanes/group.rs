//! The pins of 64 lanes over some clocks.

use crate::engine::packing::Packing;
use crate::engine::program::Slot;
use crate::engine::transpose::Row;
use multiversion::multiversion;

/// The lanes of a [`LaneGroup`].
pub const GROUP_LANES: usize = 64;
/// Clocks are taken in tiles of this many.
pub(super) const TILE: usize = 32;

/// One 16-bit word of pins for one tile: a row of clocks for each lane. Transposed, row `16 (clock % 4) + bit` has
/// that bit of every lane in its word `clock / 4`.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Tile(pub [[u64; TILE / 4]; GROUP_LANES]);

impl Tile {
    pub(super) const ZEROS: Self = Self([[0; _]; _]);
}

#[derive(Clone)]
pub(super) struct Side {
    pub packing: Packing<Slot>,
    /// Word by word within each tile.
    pub tiles: Vec<Tile>,
}

impl Side {
    pub(super) fn reserve(&mut self, clocks: usize) {
        self.tiles.resize(
            self.tiles.len().max(clocks.div_ceil(TILE) * self.packing.words.len()),
            Tile::ZEROS,
        );
    }
}

/// The pins of [`GROUP_LANES`] lanes. Threads can fill and read some groups while [`Lanes`](super::Lanes) runs others.
#[derive(Clone)]
pub struct LaneGroup {
    pub(super) inputs: Side,
    pub(super) outputs: Side,
}

impl LaneGroup {
    pub(super) fn new(inputs: &[Vec<Slot>], outputs: &[Vec<Slot>]) -> Self {
        let [inputs, outputs] =
            [inputs, outputs].map(|pins| Side { packing: Packing::new(pins), tiles: Vec::new() });
        Self { inputs, outputs }
    }

    /// [`Lanes::set_inputs`](super::Lanes::set_inputs), for a lane of this group.
    pub fn set_inputs(&mut self, lane: usize, planes: &[Vec<u16>]) {
        pack(&mut self.inputs, lane, planes);
    }

    /// [`Lanes::outputs`](super::Lanes::outputs), likewise.
    pub fn outputs(&self, lane: usize, planes: &mut [Vec<u16>]) {
        unpack(&self.outputs, lane, planes);
    }
}

/// So many tiles are joined or split at a time.
const TILES: usize = 32;

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl+bmi2", "x86_64+avx2"))]
fn pack(side: &mut Side, lane: usize, planes: &[Vec<u16>]) {
    let (clocks, words, mut row) =
        (planes.first().map_or(0, Vec::len), side.packing.words.len(), Row([0; TILES * TILE / 4]));
    side.reserve(clocks);
    for word in 0..words {
        for first in (0..clocks.div_ceil(TILE)).step_by(TILES) {
            side.packing.join(word, planes, first * TILE, row.all());
            for (tile, values) in (first..clocks.div_ceil(TILE)).zip(row.0.as_chunks().0) {
                side.tiles[tile * words + word].0[lane] = *values;
            }
        }
    }
}

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl+bmi2", "x86_64+avx2"))]
fn unpack(side: &Side, lane: usize, planes: &mut [Vec<u16>]) {
    let (clocks, words, mut row) =
        (planes.first().map_or(0, Vec::len), side.packing.words.len(), Row([0; TILES * TILE / 4]));
    for word in 0..words {
        for first in (0..clocks.div_ceil(TILE)).step_by(TILES) {
            for (tile, values) in (first..clocks.div_ceil(TILE)).zip(row.0.as_chunks_mut().0) {
                *values = side.tiles[tile * words + word].0[lane];
            }
            side.packing.split(word, planes, first * TILE, row.all());
        }
    }
}
