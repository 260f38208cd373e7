//! The display memory, the font and the shadow RAM.

use crate::{Clock, Timeline};
use rastergate_spec::max7456::{COLUMNS, GLYPH_BYTES, ROWS};
use rastergate_spec::{Shape, Typeface};

/// An address has nine bits, so there are more cells than the screen shows.
const CELLS: usize = 512;
/// The clocks from a write to the first read by the display that shows it.
const SHOW_DELAY: Clock = 2;
/// The clocks from the start of a store to its first byte landing. One more lands on each clock.
const STORE_LEAD: Clock = 3;
/// A load's first byte takes this long.
const LOAD_LEAD: Clock = 7;

/// One place in the display memory.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) struct Cell {
    pub code: u8,
    pub attributes: u8,
}

impl Cell {
    pub(super) const GREY_BEHIND: u8 = 8;
    pub(super) const BLINKS: u8 = 4;
    pub(super) const INVERTED: u8 = 2;
    pub(super) const GLYPH_TOP: u8 = 1;

    pub(super) fn has(self, attribute: u8) -> bool {
        self.attributes & attribute != 0
    }

    pub(super) fn glyph(self) -> u16 {
        u16::from_be_bytes([self.attributes & Self::GLYPH_TOP, self.code])
    }
}

/// The display memory. Each cell's timeline says what the display would read on each clock.
pub(super) struct Screen(Vec<Timeline<Cell>>);

impl Screen {
    pub(super) fn new() -> Self {
        Self(vec![Timeline::default(); CELLS])
    }

    pub(super) fn last(&self, address: usize) -> Cell {
        self.0[address].last()
    }

    pub(super) fn at(&self, address: usize, clock: Clock) -> Cell {
        self.0[address].at(clock)
    }

    pub(super) fn write(&mut self, clock: Clock, address: usize, cell: Cell) {
        self.0[address].set(clock + SHOW_DELAY, cell);
    }

    /// Everything reads as zero during a clear, so it seems to take no time.
    pub(super) fn clear(&mut self, clock: Clock) {
        self.0.iter_mut().for_each(|cell| cell.set(clock, Cell::default()));
    }

    /// The glyph in each cell now, row by row.
    pub(super) fn glyph_numbers(&self) -> Vec<Vec<u16>> {
        let numbers = |row: &[Timeline<Cell>]| row.iter().map(|it| it.last().glyph()).collect();
        self.0.chunks(COLUMNS).take(ROWS).map(numbers).collect()
    }

    pub(super) fn forget_before(&mut self, clock: Clock) {
        self.0.iter_mut().for_each(|cell| cell.forget_before(clock));
    }
}

/// A store or a load. Nothing can watch one, so it is made at once; but a reset may undo its end.
#[derive(Clone, Copy)]
struct Copying {
    /// The clock on which its first byte lands.
    lands: Clock,
    /// This is the glyph that it changes, or `None` for the shadow RAM.
    glyph: Option<usize>,
    before: Shape,
}

/// The font and its shadow RAM, which both outlast a reset.
pub(super) struct Glyphs {
    font: Vec<Timeline<Shape>>,
    pub shadow: Shape,
    last_copy: Option<Copying>,
}

impl Glyphs {
    pub(super) fn new(typeface: &Typeface) -> Self {
        let shapes = typeface.glyphs.iter().copied().chain(std::iter::repeat(Shape::BLANK));
        let font = shapes.take(Typeface::MOST).map(Timeline::new).collect();
        Self { font, shadow: Shape([0; 64]), last_copy: None }
    }

    pub(super) fn at(&self, glyph: u16, clock: Clock) -> Shape {
        self.font[usize::from(glyph)].at(clock)
    }

    /// Starts to copy the shadow RAM to a glyph.
    pub(super) fn store(&mut self, clock: Clock, glyph: usize) {
        let (lands, mut shape) = (clock + STORE_LEAD, self.font[glyph].last());
        self.last_copy = Some(Copying { lands, glyph: Some(glyph), before: shape });
        shape.0[..GLYPH_BYTES].copy_from_slice(&self.shadow.0[..GLYPH_BYTES]);
        self.font[glyph].set(lands, shape);
    }

    /// Starts to copy a glyph to the shadow RAM.
    pub(super) fn load(&mut self, clock: Clock, glyph: usize) {
        let lands = clock + LOAD_LEAD;
        self.last_copy = Some(Copying { lands, glyph: None, before: self.shadow });
        self.shadow.0[..GLYPH_BYTES].copy_from_slice(&self.font[glyph].last().0[..GLYPH_BYTES]);
    }

    /// What is left by a reset whose first clock is `reset`. A byte still lands on that clock.
    pub(super) fn kept_at(&self, reset: Clock) -> Self {
        let (mut font, mut shadow) =
            (Vec::from_iter(self.font.iter().map(Timeline::last)), self.shadow);
        if let Some(Copying { lands, glyph, before }) = self.last_copy {
            let undone = (reset + 1 - lands).clamp(0, GLYPH_BYTES as Clock) as usize..GLYPH_BYTES;
            let target = glyph.map_or(&mut shadow, |glyph| &mut font[glyph]);
            target.0[undone.clone()].copy_from_slice(&before.0[undone]);
        }
        Self { font: font.into_iter().map(Timeline::new).collect(), shadow, last_copy: None }
    }

    pub(super) fn forget_before(&mut self, clock: Clock) {
        self.font.iter_mut().for_each(|glyph| glyph.forget_before(clock));
    }
}
