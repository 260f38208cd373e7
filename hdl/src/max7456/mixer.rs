//! Makes each output sample.

use super::fetch::Dot;
use super::line::Choices;
use super::marks::{Marks, Region};
use super::raster::by_standard;
use super::rows::ScanLine;
use crate::prelude::*;
use spec::max7456::figures::*;
use spec::television::{SYNC_TIP, Standard};

/// Picks a level for each tick, and puts it in place of the input. Levels are in steps of 2.5 mV.
#[derive(DocumentedBlock, Default)]
pub(super) struct Mixer {
    pub clock: Signal<In, Domain>,
    /// High for one clock in each period of 27 MHz.
    pub tick: Signal<In, Bit>,
    pub choices: Signal<In, Choices>,
    pub marks: Signal<In, Marks>,
    pub region: Signal<In, Region>,
    pub scan: Signal<In, ScanLine>,
    /// The line is in the grid, and the display is on.
    pub is_drawn: Signal<In, Bit>,
    pub dot: Signal<In, Dot>,
    /// The input, two clocks after its pin.
    pub video: Signal<In, Bits<10>>,
    /// Its mean over four samples.
    pub mean: Signal<In, Bits<10>>,
    /// The output.
    pub sample: Signal<Out, Bits<10>>,
    /// High on white dots.
    pub white: Signal<Out, Bit>,
    /// High on black dots.
    pub black: Signal<Out, Bit>,
    /// The beam is on a cell that is drawn.
    on_cell: Signal<Local, Bit>,
    /// That cell is not in the off time of a blink.
    is_visible: Signal<Local, Bit>,
    /// The beam is on one of its black or white dots.
    is_solid: Signal<Local, Bit>,
    /// It is on grey, unless it is on such a dot.
    is_grey: Signal<Local, Bit>,
    /// White above black, by the low bits of the row's brightness.
    whites: Table<2, 9>,
    /// A black dot, by the high bits.
    blacks: Table<2, 9>,
    /// Grey, by its setting.
    greys: Table<3, 9>,
    /// Black's usual level, by the standard.
    blanking: Table<1, 9>,
    /// Black's level in this line.
    black_level: Reg<Bits<9>>,
    /// Three ticks after the beam: its level above black.
    above_black: Reg<Bits<9>>,
    /// The OSD covers the input there.
    covers: Reg<Bit>,
    /// The core's own signal has sync there.
    in_sync: Reg<Bit>,
    /// Bit 0 is high on a white dot, three ticks after the beam, and bit 1 four.
    whites_late: Reg<Bits<2>>,
    /// The same for black dots.
    blacks_late: Reg<Bits<2>>,
    /// Four ticks after the beam: its level.
    level: Reg<Bits<10>>,
    /// That takes the place of the input.
    keyed: Reg<Bit>,
    mixed: Reg<Bits<10>>,
    white_key: Reg<Bit>,
    black_key: Reg<Bit>,
    sync_tip: Parameter<Bits<10>>,
}

const _: () = assert!(HIGHEST_BLACK == 511);

impl Mixer {
    pub(super) fn new(settings: &Settings) -> Self {
        Self {
            whites: Table::new(|code| WHITES[code].into()),
            blacks: Table::new(|code| BLACKS[code].into()),
            greys: Table::new(|code| GREYS[code].into()),
            blanking: by_standard(settings, |_, it| SYNC_TIP + it.blanking as u16),
            black_level: Reg::new(wrapped(SYNC_TIP + Standard::Ntsc.signal().blanking as u16)),
            mixed: Reg::new(wrapped(SYNC_TIP)),
            sync_tip: constant(SYNC_TIP),
            ..Self::default()
        }
    }
}

impl Logic for Mixer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            black_level,
            above_black,
            covers,
            in_sync,
            whites_late,
            blacks_late,
            level,
            keyed,
            mixed,
            white_key,
            black_key
        );
        self.whites.index.next = self.scan.val().brightness.get_bits::<2>(0);
        self.blacks.index.next = self.scan.val().brightness.get_bits::<2>(2);
        self.greys.index.next = self.choices.val().grey_level;
        self.blanking.index.next = self.choices.val().is_pal.into();
        self.on_cell.next = self.dot.val().in_cell
            && self.is_drawn.val()
            && self.region.val().drawable
            && !self.choices.val().is_steady;
        self.is_visible.next =
            self.on_cell.val() && !(self.dot.val().blinks && self.choices.val().is_blinked_off);
        self.is_solid.next = self.is_visible.val() && !self.dot.val().shade.get_bit(0);
        self.is_grey.next = (self.choices.val().is_internal
            && (self.on_cell.val() || self.region.val().picture))
            || (self.is_visible.val()
                && (self.dot.val().has_grey || self.choices.val().is_all_grey));
        if self.tick.val() {
            if self.marks.val().at_porch {
                if self.choices.val().fixes_black
                    || self.choices.val().is_internal
                    || self.choices.val().is_steady
                {
                    self.black_level.d.next = self.blanking.value.val();
                } else if self.mean.val().get_bit(9) {
                    self.black_level.d.next = 511.into();
                } else {
                    self.black_level.d.next = self.mean.val().get_bits::<9>(0);
                }
            }
            self.whites_late.d.next = (self.whites_late.q.val() << 1).replace_bit(
                0,
                self.is_solid.val()
                    && self.dot.val().shade.get_bit(1) != self.dot.val().is_inverted,
            );
            self.blacks_late.d.next = (self.blacks_late.q.val() << 1).replace_bit(
                0,
                self.is_solid.val()
                    && self.dot.val().shade.get_bit(1) == self.dot.val().is_inverted,
            );
            self.covers.d.next = self.is_solid.val() || self.is_grey.val();
            self.in_sync.d.next = self.region.val().sync;
            self.above_black.d.next = 0.into();
            if self.is_solid.val() && self.dot.val().shade.get_bit(1) != self.dot.val().is_inverted
            {
                self.above_black.d.next = self.whites.value.val();
            } else if self.is_solid.val() {
                self.above_black.d.next = self.blacks.value.val();
            } else if self.is_grey.val() {
                self.above_black.d.next = self.greys.value.val();
            }

            self.keyed.d.next = self.covers.q.val()
                || self.choices.val().is_internal
                || self.choices.val().is_steady
                || self.choices.val().is_off;
            self.level.d.next = bit_cast::<10, 9>(self.black_level.q.val())
                + bit_cast::<10, 9>(self.above_black.q.val());
            if self.choices.val().is_off {
                self.level.d.next = 0.into();
            } else if self.choices.val().is_internal && self.in_sync.q.val() {
                self.level.d.next = self.sync_tip.val();
            }
        }
        self.mixed.d.next = self.video.val();
        if self.keyed.q.val() {
            self.mixed.d.next = self.level.q.val();
        }
        self.white_key.d.next = self.whites_late.q.val().get_bit(1);
        self.black_key.d.next = self.blacks_late.q.val().get_bit(1);
        self.sample.next = self.mixed.q.val();
        self.white.next = self.white_key.q.val();
        self.black.next = self.black_key.q.val();
    }
}
