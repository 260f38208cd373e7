//! A host for SPI or three wires, which keeps the datasheet's gaps and watches the busy line.

use super::{Cue, Host, Stage};
use crate::wave::serial::{Controller, half_bit, pieces};
use rastergate_formats::scene::{Scene, Token};
use rastergate_spec::{Clock, Device, Event, Frame, Hertz, Line, Memory, Wait};
use std::collections::VecDeque;

#[derive(Clone, Copy)]
pub(crate) struct Times {
    device: Device,
    clock: Hertz,
    dot: f64,
    line: Clock,
    half_bit: Clock,
    /// The busy line has risen by the end of this.
    byte_gap: Clock,
    /// The half bits for which the select stays high.
    rest: Clock,
}

impl Times {
    pub(crate) fn new(scene: &Scene, device: &Device) -> Self {
        let (bus, settings) = (&device.bus, &scene.settings);
        Self {
            device: *device,
            clock: settings.clock,
            dot: scene.core.rules.dot_clocks(settings),
            line: settings.mode.h.total().into(),
            half_bit: half_bit(bus, settings.clock),
            byte_gap: settings.clock.clocks_covering(bus.byte_gap_ns).max(bus.busy_lag) as Clock,
            rest: bus
                .select_gap
                .map_or(1, |(_, ns)| ns.div_ceil(bus.half_bit_ns.max(1)).max(1) as Clock),
        }
    }

    /// The longest that a wait can be, with the time that a host takes to see the end of one that is signalled.
    pub(crate) fn length_of(&self, wait: Wait) -> Clock {
        let fixed = self.clock.clocks_covering(wait.ns) as Clock;
        let clocks = |dots: u64| (dots as f64 * self.dot).ceil() as Clock;
        match wait.dots_at_worst {
            _ if wait.is_signalled => fixed + clocks(wait.dots) + 2 * self.byte_gap,
            Some(dots) => fixed.max(self.byte_gap) + clocks(dots) + self.line,
            None => fixed.max(self.byte_gap) + clocks(wait.dots),
        }
    }

    /// The gap after each token, and all the time for which the busy line will be high. They go by
    /// the bytes that are meant, whatever an unfinished one does to those.
    fn gaps(&self, tokens: &[Token]) -> (Vec<Clock>, Clock) {
        let byte = |(at, token): (usize, &Token)| {
            if let Token::Byte(byte) = token { Some((at, *byte)) } else { None }
        };
        let (places, bytes): (Vec<_>, Vec<_>) = tokens.iter().enumerate().filter_map(byte).unzip();
        let (mut gaps, mut signalled) = (vec![self.byte_gap; tokens.len()], 0);
        self.device.read(&mut Memory::default(), Frame::new(&bytes), &mut |at, event| match (
            event,
            at.map_or(places.last(), |at| places.get(at)),
        ) {
            (Event::Busy(wait, _), _) if wait.is_signalled => signalled += self.length_of(wait),
            (Event::Busy(wait, _), Some(&at)) => gaps[at] = gaps[at].max(self.length_of(wait)),
            _ => {}
        });
        (gaps, signalled)
    }

    pub(crate) fn duration(&self, tokens: &[Token]) -> Clock {
        let (gaps, signalled) = self.gaps(tokens);
        let half_bits = 16 * tokens.len() as Clock + 2 + self.rest.max(2);
        half_bits * self.half_bit + gaps.iter().sum::<Clock>() + signalled
    }
}

pub(super) struct SerialHost {
    cues: VecDeque<Cue>,
    times: Times,
    controller: Controller,
    busy: Option<usize>,
    /// What is left of the transfer on the bus, with the gap after each piece.
    pieces: VecDeque<(Vec<bool>, Clock)>,
    wake: Clock,
}

impl SerialHost {
    pub(super) fn new(scene: &Scene, device: &Device, cues: VecDeque<Cue>) -> Option<Self> {
        Some(Self {
            cues,
            times: Times::new(scene, device),
            controller: Controller::new(scene.core, &device.bus)?,
            busy: scene.core.line(device.bus.name, Line::Busy),
            pieces: VecDeque::new(),
            wake: 0,
        })
    }
}

impl Host for SerialHost {
    fn wake(&self) -> Clock {
        self.cues.front().map_or(Clock::MAX, |cue| cue.clock.max(self.wake))
    }

    fn step(&mut self, mut clock: Clock, stage: &mut dyn Stage) {
        let (cue, times) = (&self.cues[0], &self.times);
        let half_bit = if cue.hurry { 1 } else { times.half_bit };
        if self.busy.is_some_and(|busy| !cue.hurry && stage.sense(busy, clock)) {
            self.wake = clock + 2 * times.byte_gap.max(1);
            return;
        }
        if self.pieces.is_empty() {
            let gaps =
                if cue.hurry { vec![0; cue.tokens.len()] } else { times.gaps(&cue.tokens).0 };
            self.pieces = pieces(&times.device.bus, &cue.tokens).into_iter().zip(gaps).collect();
            stage.credit(clock, Some(cue.place.clone()));
            self.controller.select(true, clock, stage);
        }
        let (bits, gap) = self.pieces.pop_front().unwrap_or_default();
        self.controller.shift(bits, half_bit, &mut clock, stage, false);
        self.wake = clock + gap;
        if self.pieces.is_empty() {
            self.controller.select(false, clock + half_bit, stage);
            self.wake += (1 + times.rest) * half_bit;
            stage.credit(self.wake, None);
            self.cues.pop_front();
        }
    }

    fn unfinished(&self) -> Option<&Cue> {
        self.cues.front()
    }

    fn free(&self) -> Clock {
        self.wake
    }
}
