//! A controller that plays a capture's edges at their recorded times.

use super::{Cue, Host, Stage};
use rastergate_formats::Place;
use rastergate_formats::capture::Recording;
use rastergate_formats::scene::Scene;
use rastergate_spec::{Bus, Clock, Line};
use std::sync::Arc;

/// After so many acknowledges that differ, the rest are counted.
const MOST_DIFFERENCES: usize = 1000;
/// The bus is idle for this long before and after.
const REST_NS: u64 = 10_000;

fn clocks(seconds: f64, hertz: u64) -> Clock {
    (seconds * hertz as f64).round() as Clock
}

pub(crate) fn duration(scene: &Scene, recording: &Recording) -> Clock {
    let clock = scene.settings.clock;
    clocks(recording.seconds(), clock.0) + 2 * clock.clocks_covering(REST_NS) as Clock
}

pub(super) struct Player {
    cue: Cue,
    recording: Arc<Recording>,
    hertz: u64,
    rest: Clock,
    /// The clock, the data and any select.
    pins: Vec<usize>,
    data_pull: Option<usize>,
    busy: Option<usize>,
    /// The clock of the recording's start, once that is known.
    origin: Option<Clock>,
    next_edge: usize,
    next_transfer: usize,
    next_acknowledge: usize,
    differences: usize,
    wake: Clock,
}

impl Player {
    pub(super) fn new(scene: &Scene, bus: &Bus, cue: Cue) -> Option<Self> {
        let (core, recording) = (scene.core, cue.recording.clone()?);
        let lines = [Line::Clock, Line::Data, Line::Select].into_iter().take(if bus.is_i2c() {
            2
        } else {
            3
        });
        Some(Self {
            hertz: scene.settings.clock.0,
            rest: scene.settings.clock.clocks_covering(REST_NS) as Clock,
            pins: lines.map(|line| core.line(bus.name, line)).collect::<Option<_>>()?,
            data_pull: core.line(bus.name, Line::DataPull),
            busy: core.line(bus.name, Line::Busy),
            origin: None,
            next_edge: 0,
            next_transfer: 0,
            next_acknowledge: 0,
            differences: 0,
            wake: cue.clock,
            cue,
            recording,
        })
    }

    fn compare(&mut self, time: f64, clock: Clock, stage: &mut dyn Stage) {
        let due =
            self.recording.acknowledges.get(self.next_acknowledge).filter(|due| due.time <= time);
        let Some((real, data_pull)) = due.zip(self.data_pull) else { return };
        self.next_acknowledge += 1;
        if stage.sense(data_pull, clock) == real.acked {
            return;
        }
        self.differences += 1;
        if self.differences <= MOST_DIFFERENCES {
            let (its, ours) = if real.acked {
                ("acknowledged", "does not")
            } else {
                ("did not acknowledge", "does")
            };
            stage.report(format!(
                "{}: at {:.6} s, the real chip {its} {:02X}h, and the model {ours}",
                self.cue.place, real.time, real.byte
            ));
        }
    }
}

impl Host for Player {
    fn wake(&self) -> Clock {
        if self.unfinished().is_some() { self.wake } else { Clock::MAX }
    }

    fn step(&mut self, clock: Clock, stage: &mut dyn Stage) {
        if self.origin.is_some() {
            let (time, levels) = self.recording.edges[self.next_edge];
            while let Some(start) =
                self.recording.times.get(self.next_transfer).filter(|it| **it <= time)
            {
                stage.credit(
                    clock,
                    Some(Place::Named(format!("{}: at {start:.6} s", self.cue.place))),
                );
                self.next_transfer += 1;
            }
            self.compare(time, clock, stage);
            for (bit, &pin) in self.pins.iter().enumerate() {
                stage.drive(pin, clock, levels >> bit & 1 == 1);
            }
            self.next_edge += 1;
        } else if self.busy.is_some_and(|busy| stage.sense(busy, clock)) {
            // The real chip's power-on clear was over before the capture began.
            self.wake = clock + self.rest;
            return;
        }
        let origin = *self.origin.get_or_insert(clock + self.rest);
        self.wake = match self.recording.edges.get(self.next_edge) {
            Some((time, _)) => clock.max(origin + clocks(time - self.recording.start, self.hertz)),
            None => clock + self.rest,
        };
        if self.unfinished().is_none() && self.differences > MOST_DIFFERENCES {
            let more = self.differences - MOST_DIFFERENCES;
            stage.report(format!("{}: {more} more acknowledges differ", self.cue.place));
        }
    }

    fn unfinished(&self) -> Option<&Cue> {
        (self.next_edge < self.recording.edges.len()).then_some(&self.cue)
    }

    fn free(&self) -> Clock {
        self.wake
    }
}
