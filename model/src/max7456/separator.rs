//! The sync separator: pulses out of samples, and whether they make a signal.

use super::VIDEO_IN;
use super::ticks::{Tick, Ticks};
use crate::{Pins, Timeline};
use rastergate_spec::max7456::figures::*;
use rastergate_spec::television::SYNC_TIP;

/// The filter sums every other sample out of this many.
const TAPS: usize = 7;
/// The ticks from the sample that makes a pulse long enough to that pulse being found.
const FIND_LAG: Tick = 5;
/// The ticks from finding a pulse, or missing one, to acting on that.
const ACT_LAG: Tick = 2;
/// The most ticks whose samples are fetched at once.
const BATCH: Tick = 2048;
/// So many samples are passed over together if none is low.
const STRETCH: usize = 64;

/// A pulse that the raster may follow.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Pulse {
    Line,
    Field,
}

/// What is known of the input.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Input {
    pub is_lost: bool,
    pub is_pal: bool,
}

/// How a line of the input began.
#[derive(Clone, Copy)]
enum Start {
    /// Its pulse came a line after the last.
    Good {
        is_long: bool,
    },
    /// Its pulse had none before it to be measured from.
    First,
    Missed,
}

/// Judges pulses by the time between them.
struct Lock {
    /// The tick of the last line's pulse, or of where that should have been.
    mark: Tick,
    is_adrift: bool,
    /// The lines in a row that speak against [`Input::is_lost`].
    streak: u16,
    /// The lines since the last broad pulse.
    quiet: u16,
    inputs: Timeline<Input>,
}

impl Lock {
    /// Counts the pulses that are missing up to and including a tick.
    fn miss_through(&mut self, last: Tick) {
        while let tick = self.mark + Tick::from(LATEST)
            && tick <= last
        {
            (self.mark, self.is_adrift) = (self.mark + Tick::from(MISSED_LINE), true);
            self.count(tick, Start::Missed);
        }
    }

    /// Takes a pulse, and says whether it is a good one.
    fn take_pulse(&mut self, tick: Tick) -> bool {
        self.miss_through(tick - 1);
        let (length, is_good) = (tick - self.mark, !self.is_adrift);
        if is_good && length < EARLIEST.into() {
            return false;
        }
        let is_long = length >= PAL_FROM.into();
        self.count(tick, if is_good { Start::Good { is_long } } else { Start::First });
        (self.mark, self.is_adrift) = (tick, false);
        is_good
    }

    /// Takes a broad pulse, and says whether it starts a field.
    fn take_broad_pulse(&mut self, tick: Tick) -> bool {
        self.miss_through(tick - ACT_LAG);
        let starts_field = self.quiet == QUIET_LINES;
        // A line that is counted just as the count restarts is not a quiet one.
        self.miss_through(tick + 1 - ACT_LAG);
        self.quiet = 0;
        starts_field
    }

    fn count(&mut self, tick: Tick, start: Start) {
        let mut input = self.inputs.last();
        if let Start::Good { is_long } = start {
            input.is_pal = is_long;
        }
        self.streak = match (input.is_lost, start) {
            (true, Start::Good { .. }) | (false, Start::Missed) => self.streak + 1,
            (false, Start::First) => self.streak,
            _ => 0,
        };
        if self.streak == STREAK {
            (input.is_lost, self.streak) = (!input.is_lost, 0);
        }
        self.quiet = QUIET_LINES.min(self.quiet + 1);
        self.inputs.set(tick + ACT_LAG, input);
    }
}

pub(super) struct Separator {
    ticks: Ticks,
    /// The first tick that has not been sampled.
    next: Tick,
    /// The input on every clock of a batch. It is kept only to save allocating it.
    video: Vec<u16>,
    /// One sample for each tick. Between batches it has only those that the filter still needs.
    samples: Vec<u16>,
    /// The ticks for which the input has been in sync.
    length: u16,
    lock: Lock,
}

fn filtered(taps: &[u16]) -> u32 {
    [0, 2, 4, 6].into_iter().map(|at| u32::from(taps[at])).sum()
}

/// Fetches the input from the sample of the tick `first` to that of the last of `count` ticks.
fn fetch(pins: Pins, ticks: Ticks, first: Tick, count: usize, video: &mut Vec<u16>) {
    video.resize((count - 1) * ticks.period as usize + 1, 0);
    pins.fill(VIDEO_IN, ticks.edge(first) - 1, video);
}

impl Separator {
    pub(super) fn new(ticks: Ticks) -> Self {
        let inputs = Timeline::new(Input { is_lost: true, is_pal: false });
        let lock = Lock { mark: -ACT_LAG, is_adrift: true, streak: 0, quiet: QUIET_LINES, inputs };
        // Tick 0 samples what reset left, and nothing before it is in sync.
        let mut samples = vec![1023; TAPS - 2];
        samples.push(SYNC_TIP);
        Self { ticks, next: 1, video: Vec::new(), samples, length: 0, lock }
    }

    /// What is known of the input after each tick.
    pub(super) fn inputs(&self) -> &Timeline<Input> {
        &self.lock.inputs
    }

    /// The filtered input that a tick would take for black. The tick must be well after reset.
    pub(super) fn level(&self, pins: Pins, tick: Tick) -> u16 {
        const LAG: Tick = 3;
        let mut video = Vec::new();
        fetch(pins, self.ticks, tick - LAG - (TAPS as Tick - 1), TAPS, &mut video);
        let taps: [u16; TAPS] = std::array::from_fn(|at| video[at * self.ticks.period as usize]);
        (filtered(&taps) / 4) as u16
    }

    /// Samples the ticks before `until`, and reports each pulse with the tick on which it acts.
    pub(super) fn follow(&mut self, pins: Pins, until: Tick, mut found: impl FnMut(Tick, Pulse)) {
        while self.next < until {
            let count = BATCH.min(until - self.next) as usize;
            fetch(pins, self.ticks, self.next, count, &mut self.video);
            self.samples.extend(self.video.iter().step_by(self.ticks.period as usize));
            for start in (0..count).step_by(STRETCH) {
                self.slice(start, count.min(start + STRETCH), &mut found);
            }
            self.samples.drain(..count);
            self.next += count as Tick;
            // A broad pulse at the next sample must not find later lines counted already.
            self.lock.miss_through(self.next + FIND_LAG - ACT_LAG);
        }
    }

    /// Looks for pulses among the batch's samples from `start` up to `end`.
    fn slice(&mut self, start: usize, end: usize, mut found: impl FnMut(Tick, Pulse)) {
        let samples = &self.samples[start..end + TAPS - 1];
        if samples.iter().fold(u16::MAX, |least, it| least.min(*it)) >= SLICE {
            self.length = 0;
            return;
        }
        for (tick, taps) in (self.next + start as Tick + FIND_LAG..).zip(samples.windows(TAPS)) {
            let in_sync = filtered(taps) < 4 * u32::from(SLICE);
            self.length = if in_sync { self.length.saturating_add(1) } else { 0 };
            if self.length == SHORTEST_PULSE && self.lock.take_pulse(tick) {
                found(tick + ACT_LAG, Pulse::Line);
            } else if self.length == BROAD_PULSE && self.lock.take_broad_pulse(tick) {
                found(tick + ACT_LAG, Pulse::Field);
            }
        }
    }

    pub(super) fn forget_before(&mut self, tick: Tick) {
        self.lock.inputs.forget_before(tick);
    }
}
