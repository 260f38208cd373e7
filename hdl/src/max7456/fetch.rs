//! Reads each cell of a scan line, and its dots, ahead of the beam.

use super::cells::Entry;
use super::line::Choices;
use super::marks::Marks;
use super::raster::by_standard;
use super::rows::ScanLine;
use crate::prelude::*;
use spec::max7456::COLUMNS;
use spec::max7456::figures::{DOT, LEFT};

/// The dot that the beam was on two ticks ago.
#[derive(Debug, Clone, Copy, Default, PartialEq, LogicStruct, Documented)]
pub(super) struct Dot {
    /// It is in one of the 30 columns.
    pub in_cell: Bit,
    /// 00 black, 10 white, and x1 clear.
    pub shade: Bits<2>,
    /// Its cell has a grey background.
    pub has_grey: Bit,
    /// Its cell blinks.
    pub blinks: Bit,
    /// Its cell is inverted.
    pub is_inverted: Bit,
}

/// Asks for a cell every 48 ticks, and for a byte of its glyph every 16. It shifts out a dot every 4.
#[derive(DocumentedBlock, Default)]
pub(super) struct Fetch {
    pub clock: Signal<In, Domain>,
    /// High for one clock in each period of 27 MHz.
    pub tick: Signal<In, Bit>,
    pub choices: Signal<In, Choices>,
    pub marks: Signal<In, Marks>,
    /// Ticks since the leading edge of the line's sync.
    pub beam_x: Signal<In, Bits<11>>,
    pub scan: Signal<In, ScanLine>,
    /// The cell that was asked for.
    pub entry: Signal<In, Entry>,
    /// The byte of its glyph that was asked for.
    pub dots: Signal<In, Bits<8>>,
    /// High for one clock to read a cell.
    pub asks: Signal<Out, Bit>,
    /// That cell.
    pub cell_place: Signal<Out, Bits<9>>,
    /// The byte of its glyph that is needed.
    pub byte_place: Signal<Out, Bits<6>>,
    pub dot: Signal<Out, Dot>,
    /// Where fetching starts if HOS is 0, by the standard.
    leftmost: Table<1, 9>,
    /// Where it starts in this line.
    start: Reg<Bits<9>>,
    /// The beam was there a tick ago.
    starts: Reg<Bit>,
    running: Reg<Bit>,
    /// The tick of a byte.
    phase: Reg<Bits<4>>,
    /// The byte of a cell, 0 to 2.
    third: Reg<Bits<2>>,
    column: Reg<Bits<5>>,
    /// The cell that is read, and the byte of its glyph.
    wanted_cell: Reg<Bits<9>>,
    wanted_byte: Reg<Bits<6>>,
    asking: Reg<Bit>,
    /// The dots that are still to come, with the present one on top.
    shifter: Reg<Bits<8>>,
    /// The attributes of their cell.
    attributes: Reg<Bits<3>>,
    in_cell: Reg<Bit>,
    last_column: Parameter<Bits<5>>,
}

/// The ticks by which the fetch is ahead of the beam.
const LEAD: u16 = 11;
const _: () = assert!(DOT == 4);

impl Fetch {
    pub(super) fn new(settings: &Settings) -> Self {
        Self {
            leftmost: by_standard(settings, |at, _| LEFT[at] - 32 * DOT - LEAD),
            start: Reg::new(Bits::mask()),
            phase: Reg::without_reset(),
            third: Reg::without_reset(),
            column: Reg::without_reset(),
            wanted_cell: Reg::without_reset(),
            wanted_byte: Reg::without_reset(),
            shifter: Reg::without_reset(),
            attributes: Reg::without_reset(),
            last_column: constant(COLUMNS - 1),
            ..Self::default()
        }
    }
}

impl Logic for Fetch {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            start,
            starts,
            running,
            phase,
            third,
            column,
            wanted_cell,
            wanted_byte,
            asking,
            shifter,
            attributes,
            in_cell
        );
        self.leftmost.index.next = self.choices.val().is_pal.into();
        self.wanted_byte.d.next = self.scan.val().first_byte + bit_cast::<6, 2>(self.third.q.val());
        self.asking.d.next = self.tick.val()
            && self.running.q.val()
            && !self.phase.q.val().any()
            && !self.third.q.val().any();
        if self.tick.val() {
            self.start.d.next =
                self.leftmost.value.val() + (bit_cast::<9, 6>(self.choices.val().hos) << 2);
            self.starts.d.next = self.beam_x.val() == bit_cast::<11, 9>(self.start.q.val());
            self.phase.d.next = self.phase.q.val() + 1;
            if self.starts.q.val() {
                self.running.d.next = true;
                self.phase.d.next = 0.into();
                self.third.d.next = 0.into();
                self.column.d.next = 0.into();
                self.wanted_cell.d.next = self.scan.val().first_cell;
            } else if self.phase.q.val().all() {
                self.third.d.next = self.third.q.val() + 1;
                if self.third.q.val().get_bit(1) {
                    self.third.d.next = 0.into();
                    self.column.d.next = self.column.q.val() + 1;
                    self.wanted_cell.d.next = self.wanted_cell.q.val() + 1;
                    if self.column.q.val() == self.last_column.val() {
                        self.running.d.next = false;
                    }
                }
            }
            if self.phase.q.val() == 10 {
                self.shifter.d.next = self.dots.val();
                self.attributes.d.next = self.entry.val().attributes.get_bits::<3>(1);
                self.in_cell.d.next = self.running.q.val();
            } else if self.phase.q.val().get_bits::<2>(0) == 2 {
                self.shifter.d.next = self.shifter.q.val() << 2;
            }
            if self.marks.val().at_step {
                self.running.d.next = false;
                self.in_cell.d.next = false;
            }
        }
        self.asks.next = self.asking.q.val();
        self.cell_place.next = self.wanted_cell.q.val();
        self.byte_place.next = self.wanted_byte.q.val();
        self.dot.next.in_cell = self.in_cell.q.val();
        self.dot.next.shade = self.shifter.q.val().get_bits::<2>(6);
        self.dot.next.has_grey = self.attributes.q.val().get_bit(2);
        self.dot.next.blinks = self.attributes.q.val().get_bit(1);
        self.dot.next.is_inverted = self.attributes.q.val().get_bit(0);
    }
}
