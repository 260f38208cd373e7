//! The core's delays, raster and levels, which the datasheet mostly leaves open.
//!
//! Places in a line are in ticks of 27 MHz from the leading edge of sync. Places in a field are in half lines, as in
//! [`television`](crate::television). Pairs are for NTSC and PAL, and levels are in steps of 2.5 mV.

use crate::television::SYNC_TIP;

/// The clocks from sampling a command's last bit to its register changing.
pub const WRITE_DELAY: u16 = 5;
/// The clocks from sampling a rise of `sclk` to `sdout` changing.
pub const REPLY_DELAY: u16 = 6;
/// The fewest clocks that copying a glyph keeps the font busy.
pub const LEAST_COPY: u64 = 64;

/// The input is in sync while the mean of four samples is under this, which a signal of 0.5 V passes.
pub const SLICE: u16 = SYNC_TIP + 40;
/// A shorter pulse is a runt.
pub const SHORTEST_PULSE: u16 = 27;
/// A pulse this long is a broad one.
pub const BROAD_PULSE: u16 = 378;
/// A pulse that comes sooner after a line's is ignored.
pub const EARLIEST: u16 = 1690;
/// A line of this length or more is PAL's.
pub const PAL_FROM: u16 = 1722;
/// After this long, a line's pulse is missing.
pub const LATEST: u16 = 1755;
/// Missing lines are counted at the pace of the longer standard, so that none is counted early.
pub const MISSED_LINE: u16 = LINE[1];
/// So many lines in a row lose sync, or find it.
pub const STREAK: u16 = 32;
/// A broad pulse starts a field only after so many lines with none.
pub const QUIET_LINES: u16 = 4;

/// A line.
pub const LINE: [u16; 2] = [1716, 1728];
/// A line's sync pulse.
pub const SYNC_WIDTH: u16 = 127;
/// An equalising pulse.
pub const EQUALISING_WIDTH: u16 = 62;
/// Where a line's pulse puts the raster.
pub const PULSE_X: u16 = 41;
/// Where each line takes its settings.
pub const STEP_X: u16 = 84;
/// Where black is measured.
pub const PORCH_X: u16 = 236;
/// Where blanking ends, as in ITU-R BT.601. With no offset, the first dot is there.
pub const LEFT: [u16; 2] = [244, 264];
/// From there to the next blanking: 360 dots.
pub const WIDTH: u16 = 1440;
/// A dot.
pub const DOT: u16 = 4;
/// The line of a field that has the first row's top, with no offset.
pub const TOP: [u16; 2] = [23, 24];
/// The rows are over in a line that starts before this half line.
pub const ROWS_END: u16 = 12;
/// The half line at which reset puts the raster.
pub const HALF_AT_RESET: u16 = 40;

/// The OSD's white above black, by the low bits of a row's brightness. 100 % is 0.665 V.
pub const WHITES: [u16; 4] = [319, 266, 239, 213];
/// Its black, by the high bits.
pub const BLACKS: [u16; 4] = [0, 27, 53, 80];
/// Its grey.
pub const GREYS: [u16; 8] = [0, 19, 37, 56, 74, 93, 112, 130];
/// The highest level that is taken for the input's black.
pub const HIGHEST_BLACK: u16 = 511;
