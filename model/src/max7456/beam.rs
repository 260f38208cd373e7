//! Where the raster is, and what part of the signal lies there.

use super::ticks::Tick;
use rastergate_spec::max7456::figures::*;
use rastergate_spec::television::{BROAD_START, Composite, Standard};

/// A part of the composite signal.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) enum Region {
    Sync,
    #[default]
    Blanking,
    /// These are the lines of vertical blanking on which characters may be drawn.
    AbovePicture,
    Picture,
}

pub(super) struct Beam {
    signals: [Composite; 2],
    /// This is 0 for NTSC and 1 for PAL.
    pub standard: usize,
    /// The tick on which `x` was, or would have been, 0.
    pub line_start: Tick,
    pub half: u16,
}

impl Beam {
    /// Reset leaves it at the start of a line, on tick -1.
    pub(super) fn new(field_rows: u16) -> Self {
        let signals = [Standard::Ntsc, Standard::Pal].map(|it| it.shrunken(field_rows));
        Self { signals, standard: 0, line_start: -1, half: HALF_AT_RESET }
    }

    pub(super) fn signal(&self) -> &Composite {
        &self.signals[self.standard]
    }

    pub(super) fn x(&self, tick: Tick) -> u16 {
        (tick - self.line_start) as u16
    }

    fn is_last_half(&self) -> bool {
        self.half + 1 >= self.signal().interlaced_halves
    }

    /// Moves to a tick that is no later than [`Self::next_edge`], on which pulses may act.
    pub(super) fn step(&mut self, tick: Tick, has_line_pulse: bool, has_field_pulse: bool) {
        let (x, line) = (self.x(tick), LINE[self.standard]);
        if has_line_pulse {
            self.line_start = tick - Tick::from(PULSE_X);
        } else if x == line / 2 || x == line {
            self.half = if self.is_last_half() { 0 } else { self.half + 1 };
            if x == line {
                self.line_start = tick;
            }
        }
        if has_field_pulse {
            self.half = BROAD_START;
        }
    }

    pub(super) fn in_vsync(&self) -> bool {
        (BROAD_START..BROAD_START + self.signal().pulses).contains(&self.half)
    }

    /// The `x` at which the composite sync of the half line that holds `x` ends.
    fn sync_end(&self, x: u16) -> u16 {
        let (middle, pulses) = (LINE[self.standard] / 2, self.signal().pulses);
        let half_start = if x >= middle { middle } else { 0 };
        if self.in_vsync() {
            half_start + middle - SYNC_WIDTH
        } else if (BROAD_START - pulses..BROAD_START + 2 * pulses).contains(&self.half) {
            half_start + EQUALISING_WIDTH
        } else {
            SYNC_WIDTH
        }
    }

    pub(super) fn region(&self, x: u16) -> Region {
        let (signal, left) = (self.signal(), LEFT[self.standard]);
        // A field that ends in the middle of a line leaves that half blank.
        let is_cut = x < LINE[self.standard] / 2 && self.is_last_half();
        let in_window = (left..left + WIDTH).contains(&x) && !is_cut;
        match self.half {
            _ if x < self.sync_end(x) => Region::Sync,
            half if in_window && half >= signal.top_half => Region::Picture,
            half if in_window && half >= BROAD_START + 2 * signal.pulses => Region::AbovePicture,
            _ => Region::Blanking,
        }
    }

    /// The next tick on which anything can happen, unless a pulse comes.
    pub(super) fn next_edge(&self, x: u16) -> Tick {
        let (line, left) = (LINE[self.standard], LEFT[self.standard]);
        let edges = [STEP_X, SYNC_WIDTH, PORCH_X, left, line / 2, left + WIDTH, self.sync_end(x)];
        self.line_start + Tick::from(edges.into_iter().filter(|&it| it > x).fold(line, u16::min))
    }
}
