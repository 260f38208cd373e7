//! What each line takes from the registers, and the counts that go from line to line.

use super::registers::Look;
use rastergate_spec::GLYPH_HEIGHT;
use rastergate_spec::max7456::figures::{GREYS, ROWS_END, TOP};
use rastergate_spec::max7456::*;

/// Where the output's sync comes from.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Source {
    External,
    Internal,
    /// External sync is demanded and there is none, so the output is a steady level.
    Steady,
}

/// The settings of a line.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Mode {
    pub source: Source,
    pub ignores_input: bool,
    pub is_off: bool,
    pub is_blinked_off: bool,
    pub is_all_grey: bool,
    /// The grey's level above black.
    pub grey: u16,
    /// Black is measured later in the line than the rest is taken.
    pub black_level: u16,
}

impl Mode {
    pub(super) fn new(look: &Look, is_lost: bool, blink: &Blink, black_level: u16) -> Self {
        const EXTERNAL: u16 = SYNC.choice("external").expect("a choice");
        const INTERNAL: u16 = SYNC.choice("internal").expect("a choice");
        let source = match (SYNC.get(look.vm0), is_lost) {
            (EXTERNAL, true) => Source::Steady,
            (INTERNAL, _) | (_, true) => Source::Internal,
            _ => Source::External,
        };
        Self {
            source,
            ignores_input: SYNC.get(look.vm0) == INTERNAL,
            is_off: FLOAT.get(look.vm0) == 1,
            is_blinked_off: blink.units >= Blink::duty(look)[0],
            is_all_grey: ALL_GREY.get(look.vm1) == 1,
            grey: GREYS[usize::from(GREY.get(look.vm1))],
            black_level,
        }
    }
}

/// Counts fields into units, and units into blinks.
#[derive(Default)]
pub(super) struct Blink {
    fields: u16,
    units: u16,
}

impl Blink {
    /// The units for which a character is on, and then off.
    fn duty(look: &Look) -> [u16; 2] {
        [[1, 1], [1, 2], [1, 3], [3, 1]][usize::from(BLINK_DUTY.get(look.vm1))]
    }

    pub(super) fn count_field(&mut self, look: &Look) {
        let [on, off] = Self::duty(look);
        self.fields += 1;
        if self.fields >= 2 * (BLINK_TIME.get(look.vm1) + 1) {
            self.fields = 0;
            self.units = if self.units + 1 >= on + off { 0 } else { self.units + 1 };
        }
    }
}

/// Which line of the grid follows `last`, if any, on a line that starts in the half line `half`.
pub(super) fn next_grid_line(last: Option<usize>, half: u16, look: &Look) -> Option<usize> {
    let standard = usize::from(PAL.get(look.vm0));
    if half / 2 == TOP[standard] + look.vos - u16::from(VOS.reset) {
        return Some(0);
    }
    // A change to NTSC in a row that only PAL has still lets that row finish.
    let is_over = |line: usize| {
        line.is_multiple_of(GLYPH_HEIGHT) && line / GLYPH_HEIGHT >= [NTSC_ROWS, ROWS][standard]
    };
    last.map(|line| line + 1).filter(|&line| half >= ROWS_END && !is_over(line))
}
