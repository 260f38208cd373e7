//! The CXA3503R.

mod controls;
mod draw;
mod lock;
mod path;
mod port;
mod scan;
mod separator;

use crate::dots::{Dot as Tick, Dots};
use crate::model::HISTORY;
use crate::{Clock, Event, EventKind, Model, Pins, Timeline};
use controls::{Controls, Designer, Registers};
use path::REACH;
use port::Port;
use rastergate_spec::cxa3503r::*;
use rastergate_spec::{Register, Settings};
use scan::{Beam, Scan};
use separator::Separator;
use std::collections::VecDeque;

/// Writes the three video pins and then the three OSD pins, for the clocks from the one given on.
pub(crate) type Sampler<'a> = &'a dyn Fn(Clock, &mut [Vec<u16>]);

/// The ticks from sampling a pixel to showing it.
const DELAY: Tick = LATENCY as Tick - 1;

pub(crate) struct Cxa3503r {
    table: TimingTable,
    designer: Designer,
    separator: Option<Separator>,
    has_rpd_enable: bool,
    port: Port,
    scan: Scan,
    now: Clock,
    next_tick: Tick,
    pub ticks: Dots,
    /// By clock.
    registers: Timeline<Registers>,
    /// The clocks after which the controls must be worked out again.
    changes: VecDeque<Clock>,
    waiting: Vec<(&'static Register, Clock)>,
    /// These three have what each tick works with.
    controls: Timeline<Controls>,
    beams: Timeline<Beam>,
    black: Timeline<Option<[u16; 3]>>,
    /// The six pins on recent ticks that a stalled `tick` would leave further back than [`HISTORY`].
    kept: Timeline<[u16; 6]>,
    kept_until: Tick,
    forgotten: Tick,
    events: Vec<Event>,
}

impl Cxa3503r {
    pub(crate) fn new(settings: &Settings, origin: Clock) -> Self {
        let scan = Scan::new(settings);
        Self {
            table: settings.lcd_timing,
            designer: Designer::new(settings),
            separator: settings.is_on(&SEPARATOR).then(Separator::new),
            has_rpd_enable: settings.is_on(&LOCK),
            port: Port::new(origin),
            now: origin,
            next_tick: 0,
            ticks: Dots::new(origin),
            registers: Timeline::new(Registers::at_reset()),
            changes: [origin - 1].into(),
            waiting: Vec::new(),
            controls: Timeline::default(),
            beams: Timeline::new(scan.beam),
            black: Timeline::default(),
            kept: Timeline::default(),
            kept_until: 0,
            forgotten: 0,
            events: Vec::new(),
            scan,
        }
    }

    fn note(
        &mut self,
        clock: Clock,
        pixel: Clock,
        (register, received): (&'static Register, Clock),
        registers: &Registers,
    ) {
        let kind =
            EventKind::Write { register: register.whole.name, value: registers.whole(*register) };
        self.events.push(Event::new(clock, pixel, REGISTERS.chip, kind).received_at(received));
    }

    /// The controls follow each change by a clock. This takes those that the tick on `clock` sees.
    fn update_controls(&mut self, clock: Clock) {
        while let Some(changed) = self.changes.pop_front_if(|changed| *changed + 1 < clock) {
            let (registers, tick) =
                (self.registers.at(changed), self.ticks.first_from(changed + 1));
            let is_large = self.beams.at(tick).format.is_set(TIMING_0, SLSYS);
            let controls = self.designer.controls(&registers, is_large);
            self.controls.set(self.ticks.first_from(changed + 2), controls);
        }
    }

    /// Follows the pins up to `until`, for which [`Self::ticks`] must be known. `syncs` are `sync` and `vd`.
    pub(crate) fn follow(
        &mut self,
        serial: [&Timeline<u16>; 3],
        syncs: [&Timeline<u16>; 2],
        sampler: Sampler,
        until: Clock,
    ) {
        while let Some((received, word)) = self.port.next_word(serial, until - WRITE_DELAY as Clock)
        {
            let [address, value] =
                if self.table.lsb_first { word.reverse_bits() } else { word }.to_be_bytes();
            let Some(register) = REGISTERS
                .registers
                .iter()
                .find(|register| self.table.address_of(register) == address)
            else {
                continue;
            };
            let (mut registers, clock) = (self.registers.last(), received + WRITE_DELAY as Clock);
            registers.0[usize::from(register.address)] = value;
            self.run_ticks(syncs, sampler, clock + 1);
            self.registers.set(clock, registers);
            self.changes.push_back(clock);
            if register.address < TIMING_0.address {
                self.note(clock, clock + 2 - DELAY, (register, received), &registers);
            } else if let Some(earlier) = self.waiting.iter_mut().find(|it| it.0 == register) {
                earlier.1 = received;
            } else {
                self.waiting.push((register, received));
            }
        }
        self.run_ticks(syncs, sampler, until);
        self.now = self.now.max(until);
    }

    fn run_ticks(&mut self, syncs: [&Timeline<u16>; 2], sampler: Sampler, until: Clock) {
        let known = self.ticks.first_from(until);
        while self.next_tick < known {
            let (tick, clock) = (self.next_tick, self.ticks.clock_of(self.next_tick));
            self.update_controls(clock);
            let (mut levels, registers) =
                (syncs.map(|pin| pin.at(clock) == 1), self.registers.at(clock - 1));
            let is_separated = self.controls.at(tick).is_separated;
            let mut separated_until = Tick::MAX;
            if let Some(Separator { in_sync, .. }) =
                self.separator.as_ref().filter(|_| is_separated)
            {
                (levels[0], separated_until) = (in_sync.at(tick), in_sync.next_change(tick));
            }
            let (clamps, field_starts) = self.scan.step(tick, levels, is_separated, &registers);
            self.beams.set(tick + 1, self.scan.beam);
            if clamps {
                let pins = self.sample(sampler, tick - 1, 1);
                self.black.set(tick, Some([0, 1, 2].map(|channel| pins[channel][0])));
            }
            if field_starts {
                self.changes.push_back(clock);
                std::mem::take(&mut self.waiting)
                    .into_iter()
                    .for_each(|write| self.note(clock, clock + 1 - DELAY, write, &registers));
            }
            let change = syncs
                .iter()
                .map(|pin| pin.next_change(clock))
                .chain(self.changes.front().map(|changed| changed + 2))
                .fold(until, Clock::min);
            self.next_tick = if field_starts {
                tick + 1
            } else {
                self.scan.next_event(tick).min(self.ticks.first_from(change)).min(separated_until)
            };
        }
        self.update_controls(until);
    }

    /// The six pins on `count` ticks from `first` on. Ticks before reset give zeros.
    fn sample(&self, sampler: Sampler, first: Tick, count: usize) -> Vec<Vec<u16>> {
        let (mut pins, mut clocks) = (vec![vec![0; count]; 6], vec![Vec::new(); 6]);
        let (mut tick, end) = (first.max(0), first + count as Tick);
        while tick < end.min(self.kept_until) {
            pins.iter_mut()
                .zip(self.kept.at(tick))
                .for_each(|(pin, level)| pin[(tick - first) as usize] = level);
            tick += 1;
        }
        while tick < end {
            let (clock, run) =
                (self.ticks.clock_of(tick), (self.ticks.run_end(tick).min(end) - tick) as usize);
            clocks.iter_mut().for_each(|plane| plane.resize(run, 0));
            sampler(clock, &mut clocks);
            pins.iter_mut().zip(&clocks).for_each(|(pin, plane)| {
                pin[(tick - first) as usize..][..run].copy_from_slice(plane)
            });
            tick += run as Tick;
        }
        pins
    }

    /// Keeps the samples before a pause in the ticks, since the pins themselves will be forgotten.
    fn keep_samples(&mut self, sampler: Sampler, pause: Clock) {
        let end = self.ticks.first_from(pause);
        let first = self.kept_until.max(self.forgotten).min(end);
        let pins = self.sample(sampler, first, (end - first) as usize);
        (first..end)
            .zip(0..)
            .for_each(|(tick, at)| self.kept.set(tick, std::array::from_fn(|pin| pins[pin][at])));
        self.kept_until = end;
    }
}

pub(crate) fn model(settings: &Settings, origin: Clock) -> Box<dyn Model> {
    Box::new(Cxa3503r::new(settings, origin))
}

fn sampler(pins: Pins) -> impl Fn(Clock, &mut [Vec<u16>]) {
    move |from, planes| {
        [4, 5, 6, 9, 10, 11]
            .into_iter()
            .zip(planes)
            .for_each(|(input, plane)| pins.fill(input, from, plane))
    }
}

impl Model for Cxa3503r {
    fn advance(&mut self, pins: Pins, until: Clock) {
        let [sck, sen, sdat, tick, _, _, _, sync, vd] = pins.first();
        for (span, level) in tick.spans(self.now..until) {
            self.ticks.set(span.start, level.into());
            if level == 0 {
                self.keep_samples(&sampler(pins), span.start);
            } else if let Some((separator, input)) =
                self.separator.as_mut().zip(pins.core.input(FIL_IN.name))
            {
                let mut samples = [0; 2048];
                for from in span.clone().step_by(samples.len()) {
                    let samples = &mut samples[..(span.end - from).min(2048) as usize];
                    pins.fill(input, from, samples);
                    separator.follow(self.ticks.first_from(from), samples);
                }
            }
            self.follow([sck, sen, sdat], [sync, vd], &sampler(pins), span.end);
        }
    }

    fn paint(&self, pins: Pins, from: Clock, planes: &mut [&mut [u16]]) {
        self.draw(&sampler(pins), from, planes);
    }

    fn forget_before(&mut self, clock: Clock) {
        let tick = self.ticks.first_from(clock) - DELAY - 2 * REACH;
        self.forgotten = self.forgotten.max(tick);
        self.registers.forget_before(clock - HISTORY);
        self.controls.forget_before(tick);
        self.beams.forget_before(tick);
        self.black.forget_before(tick);
        self.kept.forget_before(tick);
        self.separator.iter_mut().for_each(|it| it.in_sync.forget_before(tick));
        self.ticks.forget_before(tick);
    }

    fn take_events(&mut self) -> Vec<Event> {
        std::mem::take(&mut self.events)
    }
}
