//! The MAX7456 on-screen display, and its clone the AT7456E.
//!
//! The bus and the registers count in clocks. The video side counts in ticks of the chip's crystal.

mod beam;
mod draw;
mod memory;
mod mode;
mod port;
mod raster;
mod registers;
mod separator;
#[cfg(test)]
mod tests;
mod ticks;

use crate::model::HISTORY;
use crate::{Clock, Event, EventKind, Model, Pins};
use memory::Glyphs;
use port::{Port, Request};
use raster::Raster;
use rastergate_spec::Settings;
use rastergate_spec::max7456::figures::WRITE_DELAY;
use rastergate_spec::max7456::{DEVICE, READ, Times, VARIANT};
use registers::{Outcome, Registers};
use separator::Separator;
use ticks::{Tick, Ticks};

/// The place of `video_in` among the inputs.
const VIDEO_IN: usize = 3;
/// A command meets the state that the chip has this many clocks after its bit was sampled.
const JUDGE_DELAY: Clock = 3;
/// No dot shows anything that was read or decided more ticks ago than this.
const LOOK_BACK: Tick = 64;
/// The past is freed only in pieces of so many clocks, since every cell and glyph has its own.
const FORGET_STRIDE: Clock = 1 << 15;

/// What the settings decide.
#[derive(Clone, Copy)]
struct Build {
    times: Times,
    is_at7456e: bool,
    field_rows: u16,
}

struct Max7456 {
    build: Build,
    ticks: Ticks,
    now: Clock,
    forgotten: Clock,
    port: Port,
    registers: Registers,
    separator: Separator,
    raster: Raster,
    events: Vec<Event>,
}

pub(crate) fn model(settings: &Settings, origin: Clock) -> Box<dyn Model> {
    let build = Build {
        times: Times::of(settings),
        is_at7456e: settings.number(&VARIANT) == 1,
        field_rows: settings.field_rows,
    };
    Box::new(Max7456::new(build, Glyphs::new(&settings.typeface), origin))
}

impl Max7456 {
    fn new(build: Build, glyphs: Glyphs, origin: Clock) -> Self {
        let ticks = Ticks { origin, period: build.times.tick as Clock };
        Self {
            build,
            ticks,
            now: origin,
            forgotten: origin,
            port: Port::new(origin),
            registers: Registers::new(build, glyphs, origin),
            separator: Separator::new(ticks),
            raster: Raster::new(ticks, build.field_rows),
            events: Vec::new(),
        }
    }

    /// Runs the raster through the ticks before the clock `until`.
    fn run_raster(&mut self, pins: Pins, until: Clock) {
        self.raster.run(pins, &self.separator, &mut self.registers, self.ticks.first_from(until));
    }

    /// Carries out a request that was complete at `clock`.
    fn serve(&mut self, pins: Pins, clock: Clock, request: Request) {
        let (judged, acts) = (clock + JUDGE_DELAY, clock + Clock::from(WRITE_DELAY));
        self.run_raster(pins, acts + 1);
        let outcome = match request {
            Request::Read(address) => {
                let reply = self.registers.read(address, judged, || self.sync_status(judged));
                return self.port.answer(clock, reply);
            }
            Request::Write(address, byte) => self.registers.write(address, byte, judged, acts),
            Request::Lone(byte) | Request::Third(byte) => {
                let is_write = request == Request::Lone(byte) && byte & READ == 0;
                // Drivers send a lone FFh to be sure that auto-increment is off.
                let unused = if is_write { Outcome::CUT_SHORT } else { Outcome::Nothing };
                self.registers.write_lone(byte, judged, acts).unwrap_or(unused)
            }
            Request::CutShort => Outcome::CUT_SHORT,
        };
        let kind = match outcome {
            Outcome::Written(register, value) => {
                EventKind::Write { register: register.whole.name, value }
            }
            Outcome::Lost(why) => EventKind::Note(why),
            Outcome::Nothing => return,
        };
        self.events.push(Event::new(acts, acts, DEVICE.name, kind).received_at(self.port.last_bit));
        if self.registers.is_copying(acts) {
            self.raster.hide_text(acts);
        }
    }
}

impl Model for Max7456 {
    fn advance(&mut self, pins: Pins, until: Clock) {
        if until <= self.now {
            return;
        }
        let found = |tick, pulse| self.raster.expect(tick, pulse);
        self.separator.follow(pins, self.ticks.first_from(until), found);
        // The bus is followed late, so that a request is served only once its write is due.
        let heard = until - Clock::from(WRITE_DELAY);
        while let Some((clock, request)) = self.port.next_request(pins.first(), heard) {
            self.serve(pins, clock, request);
        }
        self.run_raster(pins, until);
        self.now = until;
    }

    fn paint(&self, pins: Pins, from: Clock, planes: &mut [&mut [u16]]) {
        let [sdout, sdout_en, video, white, black, hsync_n, vsync_n, los] = planes else {
            unreachable!("eight outputs")
        };
        self.port.paint(pins.first(), from, sdout, sdout_en);
        self.paint_picture(pins, from, [video, white, black]);
        self.paint_syncs(from, [hsync_n, vsync_n, los]);
    }

    fn forget_before(&mut self, clock: Clock) {
        let clock = clock.min(self.now);
        if clock - self.forgotten < FORGET_STRIDE {
            return;
        }
        self.forgotten = clock;
        let tick = self.ticks.first_from(clock - HISTORY) - LOOK_BACK;
        self.port.forget_before(self.ticks.edge(tick));
        self.registers.forget_before(self.ticks.edge(tick));
        self.separator.forget_before(tick);
        self.raster.forget_before(tick);
    }

    fn after_reset(&self, origin: Clock) -> Option<Box<dyn Model>> {
        Some(Box::new(Self::new(self.build, self.registers.glyphs.kept_at(self.now), origin)))
    }

    fn cells(&self) -> Option<Vec<Vec<u16>>> {
        Some(self.registers.screen.glyph_numbers())
    }

    fn take_events(&mut self) -> Vec<Event> {
        std::mem::take(&mut self.events)
    }
}
