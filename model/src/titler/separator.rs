//! The sync separator: pulses out of samples.

use crate::Clock;
use rastergate_spec::titler::*;

/// The clocks from the sample that makes a pulse long enough to the raster acting on it.
const LAG: Clock = 3;
const STRETCH: usize = 64;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Pulse {
    NoRunt,
    Broad,
}

pub(super) struct Slicer {
    /// Whether the samples are CSYIN's, and not video.
    is_csync: bool,
    recent: [u16; 3],
    length: u16,
}

impl Slicer {
    pub(super) fn new(is_csync: bool) -> Self {
        // No pulse starts until four samples have come since reset.
        Self { is_csync, recent: [1023; 3], length: 0 }
    }

    /// Reports each pulse in the samples from the clock `from` on, with the clock on which it acts.
    pub(super) fn slice(
        &mut self,
        from: Clock,
        samples: &[u16],
        mut found: impl FnMut(Clock, Pulse),
    ) {
        for (from, samples) in (from..).step_by(STRETCH).zip(samples.chunks(STRETCH)) {
            // Most of a line is far from sync, and changes nothing but the last three samples.
            let is_high = |least: u16| least >= SLICE && !self.is_csync;
            match samples.last_chunk() {
                Some(last)
                    if is_high(
                        samples
                            .iter()
                            .chain(&self.recent)
                            .fold(u16::MAX, |least, it| least.min(*it)),
                    ) =>
                {
                    (self.recent, self.length) = (*last, 0)
                }
                _ => self.slice_each(from, samples, &mut found),
            }
        }
    }

    fn slice_each(&mut self, from: Clock, samples: &[u16], mut found: impl FnMut(Clock, Pulse)) {
        for (clock, &sample) in (from..).zip(samples) {
            let sample = if self.is_csync { u16::from(sample == 0) } else { sample };
            let sum = self.recent.iter().sum::<u16>() + sample;
            let in_sync = if self.is_csync { sum <= 1 } else { sum < 4 * SLICE };
            self.recent = [self.recent[1], self.recent[2], sample];
            self.length = if in_sync { self.length.saturating_add(1) } else { 0 };
            match self.length {
                SHORTEST_PULSE => found(clock + LAG, Pulse::NoRunt),
                BROAD_PULSE => found(clock + LAG, Pulse::Broad),
                _ => {}
            }
        }
    }
}
