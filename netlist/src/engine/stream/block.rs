//! A circuit's pins over a block of clocks.

use super::plane::{Plane, Planes, TILE_CLOCKS};
use crate::engine::packing::Packing;
use crate::engine::transpose::{Numbers, Row};
use multiversion::multiversion;

/// One side's pins.
#[derive(Clone)]
pub(super) struct Side {
    packing: Packing<usize>,
    /// In the order of the packing's words.
    planes: Planes,
    /// Where each bit of each pin is among those.
    places: Vec<usize>,
}

impl Side {
    fn new(widths: &[usize]) -> Self {
        let mut bits = 0..;
        let pins =
            Vec::from_iter(widths.iter().map(|&width| Vec::from_iter(bits.by_ref().take(width))));
        let (packing, mut places) = (Packing::new(&pins), vec![0; bits.start]);
        packing.words.iter().flatten().enumerate().for_each(|(place, &bit)| places[bit] = place);
        Self { packing, planes: vec![Plane::flat(false); places.len()], places }
    }

    #[inline(always)]
    pub(super) fn plane(&mut self, bit: usize) -> &mut Plane {
        &mut self.planes[self.places[bit]]
    }
}

/// The pins of a [`Stream`](super::Stream) over up to [`BLOCK_CLOCKS`](super::BLOCK_CLOCKS). One block can be filled
/// or read while another runs.
///
/// Pins go in and out as for [`Lanes`](crate::Lanes): a plane of values for every 16 bits of each.
#[derive(Clone)]
pub struct PinBlock {
    pub(super) inputs: Side,
    pub(super) outputs: Side,
}

impl PinBlock {
    pub(super) fn new(input_widths: &[usize], output_widths: &[usize]) -> Self {
        Self { inputs: Side::new(input_widths), outputs: Side::new(output_widths) }
    }

    /// Sets the inputs from a clock of the block on, which must be a multiple of [`TILE_CLOCKS`]. Bits past a pin's
    /// width are dropped.
    pub fn set_inputs(&mut self, from: usize, planes: &[Vec<u16>]) {
        assert!(from.is_multiple_of(TILE_CLOCKS), "inputs are set from the start of a tile");
        pack(&mut self.inputs, from / TILE_CLOCKS, planes);
    }

    /// Fills `planes` with the outputs after each edge, from such a clock on.
    pub fn outputs(&self, from: usize, planes: &mut [Vec<u16>]) {
        assert!(from.is_multiple_of(TILE_CLOCKS), "outputs are read from the start of a tile");
        unpack(&self.outputs, from / TILE_CLOCKS, planes);
    }
}

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl+bmi2", "x86_64+avx2"))]
fn pack(side: &mut Side, first: usize, values: &[Vec<u16>]) {
    let (mut planes, mut row, mut numbers) = (&mut side.planes[..], Row([0; _]), Numbers::ZEROS);
    for (word, bits) in side.packing.words.iter().enumerate() {
        let own = planes.split_off_mut(..bits.len()).unwrap_or_default();
        for tile in 0..values[0].len().div_ceil(TILE_CLOCKS) {
            side.packing.join(word, values, tile * TILE_CLOCKS, row.all());
            numbers.set_row(&row);
            numbers.take_bits(own.iter_mut().map(|plane| plane.tile_mut(first + tile)));
        }
    }
}

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl+bmi2", "x86_64+avx2"))]
fn unpack(side: &Side, first: usize, values: &mut [Vec<u16>]) {
    let (mut planes, mut row, mut numbers) = (&side.planes[..], Row([0; _]), Numbers::ZEROS);
    for (word, bits) in side.packing.words.iter().enumerate() {
        let own = planes.split_off(..bits.len()).unwrap_or_default();
        for tile in 0..values[0].len().div_ceil(TILE_CLOCKS) {
            numbers.set_bits(own.iter().map(|plane| plane.tile(first + tile)));
            numbers.fill_row(&mut row);
            side.packing.split(word, values, tile * TILE_CLOCKS, row.all());
        }
    }
}
