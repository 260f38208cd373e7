//! Which line of which row is on the screen.

use super::line::Choices;
use super::marks::Marks;
use super::raster::by_standard;
use crate::prelude::*;
use spec::max7456::figures::*;
use spec::max7456::{COLUMNS, GLYPH_BYTES, NTSC_ROWS, ROWS};

/// A scan line's place in the grid.
#[derive(Debug, Clone, Copy, Default, PartialEq, LogicStruct, Documented)]
pub(super) struct ScanLine {
    /// Its row.
    pub row: Bits<4>,
    /// That row's first cell.
    pub first_cell: Bits<9>,
    /// The first of its three bytes in a glyph.
    pub first_byte: Bits<6>,
    /// The row's brightness.
    pub brightness: Bits<4>,
}

/// Steps through the grid's lines, in the ticks after a line has taken its settings.
#[derive(DocumentedBlock, Default)]
pub(super) struct Rows {
    pub clock: Signal<In, Domain>,
    /// High for one clock in each period of 27 MHz.
    pub tick: Signal<In, Bit>,
    pub choices: Signal<In, Choices>,
    pub marks: Signal<In, Marks>,
    /// Half lines since the top of the field.
    pub beam_half: Signal<In, Bits<10>>,
    /// The brightness of the row in `scan`.
    pub brightness: Signal<In, Bits<4>>,
    /// A glyph is being stored or loaded.
    pub font_is_busy: Signal<In, Bit>,
    pub scan: Signal<Out, ScanLine>,
    /// The line is in the grid, and the display is on.
    pub is_drawn: Signal<Out, Bit>,
    /// One-hot: the ticks since the line took its settings.
    steps: Reg<Bits<6>>,
    /// `font_is_busy`, a clock later.
    seen_busy: Reg<Bit>,
    /// The line of the field that has the grid's top.
    top: Reg<Bits<6>>,
    /// This is that line.
    at_top: Reg<Bit>,
    /// This line is in vertical sync, which ends the grid.
    is_over: Reg<Bit>,
    /// This line is a row's last.
    ends_row: Reg<Bit>,
    /// This row is the last.
    is_last_row: Reg<Bit>,
    in_grid: Reg<Bit>,
    /// The display is on, and the font has been free since this line started.
    is_on: Reg<Bit>,
    place: Reg<ScanLine>,
    /// The grid's top where VOS is 0, by the standard.
    highest: Table<1, 6>,
    /// The last row, by the standard.
    last_row: Table<1, 4>,
    /// The grid is over in a line that starts before this half line.
    rows_end: Parameter<Bits<10>>,
    /// The cells in a row.
    columns: Parameter<Bits<9>>,
    /// The first byte of a glyph's last line.
    last_byte: Parameter<Bits<6>>,
}

impl Rows {
    pub(super) fn new(settings: &Settings) -> Self {
        Self {
            highest: by_standard(settings, |at, _| TOP[at] - 16),
            last_row: by_standard(settings, |at, _| [NTSC_ROWS, ROWS][at] as u16 - 1),
            rows_end: constant(ROWS_END),
            columns: constant(COLUMNS),
            last_byte: constant(GLYPH_BYTES - 3),
            ..Self::default()
        }
    }
}

impl Logic for Rows {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            steps,
            seen_busy,
            top,
            at_top,
            is_over,
            ends_row,
            is_last_row,
            in_grid,
            is_on,
            place
        );
        self.highest.index.next = self.choices.val().is_pal.into();
        self.last_row.index.next = self.choices.val().is_pal.into();
        self.seen_busy.d.next = self.font_is_busy.val();
        if self.tick.val() {
            self.steps.d.next = (self.steps.q.val() << 1).replace_bit(0, self.marks.val().at_step);
            self.top.d.next = self.highest.value.val() + bit_cast::<6, 5>(self.choices.val().vos);
            self.at_top.d.next = self.beam_half.val() >> 1 == bit_cast::<10, 6>(self.top.q.val());
            self.is_over.d.next = self.beam_half.val() < self.rows_end.val();
            self.ends_row.d.next = self.place.q.val().first_byte == self.last_byte.val();
            self.is_last_row.d.next = self.place.q.val().row >= self.last_row.value.val();
            if self.steps.q.val().get_bit(2) {
                self.is_on.d.next = self.choices.val().is_enabled;
                self.in_grid.d.next = self.at_top.q.val()
                    || (self.in_grid.q.val()
                        && !self.is_over.q.val()
                        && !(self.ends_row.q.val() && self.is_last_row.q.val()));
                self.place.d.next.first_byte = self.place.q.val().first_byte + 3;
                if self.at_top.q.val() {
                    self.place.d.next.row = 0.into();
                    self.place.d.next.first_cell = 0.into();
                    self.place.d.next.first_byte = 0.into();
                } else if self.ends_row.q.val() {
                    self.place.d.next.row = self.place.q.val().row + 1;
                    self.place.d.next.first_cell =
                        self.place.q.val().first_cell + self.columns.val();
                    self.place.d.next.first_byte = 0.into();
                }
            }
            if self.steps.q.val().get_bit(5) {
                self.place.d.next.brightness = self.brightness.val();
            }
            if self.seen_busy.q.val() {
                self.is_on.d.next = false;
            }
        }
        self.scan.next = self.place.q.val();
        self.is_drawn.next = self.in_grid.q.val() && self.is_on.q.val();
    }
}
