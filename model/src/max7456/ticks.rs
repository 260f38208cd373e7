//! Ticks of the crystal, and the clocks on which they fall.

use crate::Clock;
use crate::timeline::{clocks_of, part};
use std::ops::Range;

/// The number of a tick. Tick 0 is the first clock after reset.
pub(super) type Tick = i64;

#[derive(Clone, Copy)]
pub(super) struct Ticks {
    pub origin: Clock,
    /// The clocks in a tick.
    pub period: Clock,
}

impl Ticks {
    /// The clock of a tick.
    pub(super) fn edge(self, tick: Tick) -> Clock {
        self.origin + tick * self.period
    }

    /// The first tick on or after a clock.
    pub(super) fn first_from(self, clock: Clock) -> Tick {
        (clock - self.origin + self.period - 1).div_euclid(self.period)
    }

    /// The ticks that the pins show on `length` clocks. A tick shows from the clock after its own.
    pub(super) fn shown(self, from: Clock, length: usize) -> Range<Tick> {
        match length {
            0 => 0..0,
            _ => self.first_from(from) - 1..self.first_from(from + length as Clock - 1),
        }
    }

    /// The part of a plane that shows some ticks, with its first clock. The plane starts at `from`.
    pub(super) fn part<'a>(
        self,
        plane: &'a mut [u16],
        from: Clock,
        ticks: &Range<Tick>,
    ) -> (Clock, &'a mut [u16]) {
        let end = clocks_of(from, plane).end;
        let [start, end] = [ticks.start, ticks.end].map(|it| (self.edge(it) + 1).clamp(from, end));
        (start, part(plane, from, &(start..end.max(start))))
    }
}

/// The same ticks, later by `lag`.
pub(super) fn later(ticks: &Range<Tick>, lag: Tick) -> Range<Tick> {
    ticks.start + lag..ticks.end + lag
}
