//! Composite video, sampled at four times the colour subcarrier, at 2.5 mV a step.

use crate::{Hertz, Key, Kind, Setting};
use core::ops::Range;

/// The code of the sync tip, to which the input must be clamped.
pub const SYNC_TIP: u16 = 16;
/// The half line of the first broad pulse.
pub const BROAD_START: u16 = 6;

/// The standard. A core that declares this takes its raster from it, and not from a mode.
pub const STANDARD: Setting =
    Setting::of(Key::Standard, Kind::Choice(&["ntsc", "pal", "pal-m", "secam", "pal-n"]));
/// The rows of a field.
pub const FIELD_ROWS: Setting =
    Setting::of(Key::FieldRows, Kind::Number { least: 12, most: 288, usual: 288 });
/// Whether the picture is interlaced video from outside, or the core's own progressive raster.
pub const RASTER: Setting =
    Setting::of(Key::Raster, Kind::Choice(&["external", "internal"])).in_scenes();

/// `level as u16`, written so that a loop of it becomes vector instructions.
#[cfg(feature = "std")]
#[doc(hidden)]
#[inline(always)]
pub fn whole_steps(level: f32) -> u16 {
    const NO_FRACTION: f32 = (1 << 23) as f32;
    let level = if level > 0.0 { level } else { 0.0 };
    (if level < 65535.0 { level.trunc() } else { 65535.0 } + NO_FRACTION).to_bits() as u16
}

/// A colour television standard, in the order of its codes.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Standard {
    /// 525 lines, 3.58 MHz.
    #[default]
    Ntsc,
    /// 625 lines, 4.43 MHz.
    Pal,
    /// PAL on 525 lines.
    PalM,
    /// SECAM, on PAL's clock. The titler's own raster is then PAL.
    Secam,
    /// PAL on 625 lines, 3.58 MHz.
    PalN,
}

/// A standard's signal. Levels are in steps at 1 V peak to peak.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Composite {
    /// The standard's name.
    pub name: &'static str,
    /// Four times the subcarrier.
    pub clock: Hertz,
    /// Clocks in a line.
    pub line: u16,
    /// Clocks of horizontal sync. An equalising pulse has half as many.
    pub sync: u16,
    /// The colour burst.
    pub burst: Range<u16>,
    /// The picture.
    pub picture: Range<u16>,
    /// Half lines in an interlaced field.
    pub interlaced_halves: u16,
    /// Half lines in a field of the titler's own raster.
    pub own_halves: u16,
    /// How many broad pulses there are, and equalising pulses on each side of them.
    pub pulses: u16,
    /// The first half line after vertical blanking.
    pub first_half: u16,
    /// The half line of a frame's first row. Reset puts the raster there.
    pub top_half: u16,
    /// Rows of a field.
    pub rows: u16,
    /// Blanking, above the sync tip.
    pub blanking: i16,
    /// White, above blanking.
    pub white: i16,
    /// The burst's U and V. The titler's own samples are taken on the axes V, U, -V, -U.
    pub burst_uv: [i16; 2],
}

impl Standard {
    /// All five.
    pub const ALL: [Self; 5] = [Self::Ntsc, Self::Pal, Self::PalM, Self::Secam, Self::PalN];

    /// Its signal, after ITU-R BT.470.
    pub fn signal(self) -> Composite {
        let ntsc = Composite {
            name: "ntsc",
            clock: Hertz(14_318_180),
            line: 910,
            sync: 67,
            burst: 76..112,
            picture: 135..887,
            interlaced_halves: 525,
            own_halves: 526,
            pulses: 6,
            first_half: 40,
            top_half: 40,
            rows: 240,
            blanking: 114,
            white: 286,
            burst_uv: [-57, 0],
        };
        let pal = Composite {
            name: "pal",
            clock: Hertz(17_734_475),
            line: 1135,
            sync: 83,
            burst: 99..139,
            picture: 186..1106,
            interlaced_halves: 625,
            own_halves: 624,
            pulses: 5,
            first_half: 50,
            top_half: 48,
            rows: 288,
            blanking: 120,
            white: 280,
            burst_uv: [-42, 42],
        };
        match self {
            Self::Ntsc => ntsc,
            Self::Pal => pal,
            Self::PalM => Composite {
                name: "pal-m",
                clock: Hertz(14_302_446),
                line: 909,
                burst: 83..119,
                burst_uv: [-42, 42],
                ..ntsc
            },
            Self::Secam => Composite { name: "secam", ..pal },
            Self::PalN => Composite {
                name: "pal-n",
                clock: Hertz(14_328_225),
                line: 917,
                sync: 67,
                burst: 80..116,
                picture: 151..895,
                ..pal
            },
        }
    }

    /// Its signal with only `rows` rows in a field, if that is fewer: for quick simulations.
    pub fn shrunken(self, rows: u16) -> Composite {
        let signal = self.signal();
        let cut = 2 * signal.rows.saturating_sub(rows);
        Composite {
            rows: signal.rows.min(rows),
            interlaced_halves: signal.interlaced_halves - cut,
            own_halves: signal.own_halves - cut,
            ..signal
        }
    }
}

impl Composite {
    /// Where the front porch starts in a field that ends in mid-line.
    pub fn half_picture_end(&self) -> u16 {
        self.line / 2 - (self.line - self.picture.end)
    }

    /// The raster as a mode of one pixel a clock.
    #[cfg(feature = "std")]
    pub fn mode(&self, interlaced: bool) -> crate::Mode {
        use crate::{Axis, Scan};
        let axis = |active: u16, sync: u16, back: u16, total: u16| Axis {
            active: active.into(),
            front: (total - active - sync - back).into(),
            sync: sync.into(),
            back: back.into(),
            positive: false,
        };
        let h =
            axis(self.picture.len() as u16, self.sync, self.picture.start - self.sync, self.line);
        let back = self.top_half - BROAD_START - 6;
        let (v, scan) = match interlaced {
            true => (axis(2 * self.rows, 6, back, self.interlaced_halves), Scan::Interlaced),
            false => (axis(self.rows, 3, back / 2, self.own_halves / 2), Scan::Progressive),
        };
        crate::Mode { name: None, clock: self.clock, h, v, scan }
    }
}
