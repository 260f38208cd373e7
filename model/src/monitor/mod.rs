//! The monitor design: the other models, wired together.
//!
//! The raster's clocks are those that sample a pixel at the monitor's inputs.

mod path;

use crate::dac_frontend::{self, Mapping};
use crate::i2c::Bus;
use crate::model::{HISTORY, length_of};
use crate::ms6464::Ms6464;
use crate::preamp::{self, Preamp, Wiring};
use crate::timeline::part;
use crate::{
    Beam, Characters, Clock, Event, InnerSignal, Model, Painter, Pins, Raster, TestCard, Timeline,
    ht7123a, tda4886a, tda9203a, timing,
};
use path::{Path, Source};
use rastergate_spec::monitor::{INTERFACE, SOURCE_LATENCY};
use rastergate_spec::{self as spec, DotScale, Settings};
use std::ops::Range;

/// The clocks from sampling a pixel to the preamplifier doing so, to the OSD's turn, and to its code.
const TO_PREAMP: Clock = SOURCE_LATENCY as Clock;
const TO_OSD: Clock = TO_PREAMP - 1;
const TO_CODE: Clock = TO_PREAMP + preamp::DELAY + 1 + dac_frontend::DELAY;

struct Monitor {
    settings: Settings,
    source: Source,
    scale: DotScale,
    sync_on_green: bool,
    mapping: Mapping,
    now: Clock,
    /// Whether the last pixel was in horizontal sync, if there was one; and lines since vertical sync.
    was_in_hsync: Option<bool>,
    lines: u32,
    pulses: [Timeline<u16>; 2],
    osd_syncs: [Timeline<u16>; 3],
    preamp: Preamp,
    osd: Ms6464,
}

pub(crate) fn model(settings: &Settings, origin: Clock) -> Box<dyn Model> {
    Box::new(Monitor {
        settings: settings.clone(),
        source: Source {
            raster: Raster::new(&settings.mode, origin),
            card: TestCard::new(&settings.mode),
        },
        scale: INTERFACE.rules.dot_scale(settings),
        mapping: Mapping::new(settings),
        sync_on_green: spec::dac_frontend::has_sync_on_green(settings),
        now: origin,
        was_in_hsync: None,
        lines: 0,
        pulses: pulses(settings.preamp, &Beam::default()).map(Timeline::new),
        osd_syncs: [1, 1, 0].map(Timeline::new),
        preamp: match settings.preamp {
            spec::Preamp::Tda9203a => tda9203a::preamp(settings, origin),
            spec::Preamp::Tda4886a => tda4886a::preamp(settings, origin),
        },
        osd: Ms6464::new(settings, origin),
    })
}

/// HSYNC and BLK, or CLI and HFB.
fn pulses(preamp: spec::Preamp, beam: &Beam) -> [u16; 2] {
    match preamp {
        spec::Preamp::Tda9203a => [beam.in_hsync, !beam.visible].map(u16::from),
        spec::Preamp::Tda4886a if beam.in_hsync => [2, 2],
        spec::Preamp::Tda4886a => [beam.in_vsync, !beam.visible].map(u16::from),
    }
}

impl Monitor {
    fn sync_n(&self, beam: &Beam) -> bool {
        self.sync_on_green && beam.in_hsync == beam.in_vsync
    }
}

impl Model for Monitor {
    fn advance(&mut self, pins: Pins, until: Clock) {
        for (span, beam) in self.source.raster.spans(self.now..until) {
            for (pin, level) in self.pulses.iter_mut().zip(pulses(self.settings.preamp, &beam)) {
                pin.set(span.start + TO_PREAMP, level);
            }
            let repeats = !self.lines.is_multiple_of(self.scale.lines);
            for (pin, level) in
                self.osd_syncs.iter_mut().zip([!beam.in_hsync, !beam.in_vsync, repeats])
            {
                pin.set(span.start + TO_OSD, level.into());
            }
            let was_in_hsync = self.was_in_hsync.replace(beam.in_hsync);
            if was_in_hsync != Some(beam.in_hsync) {
                self.osd.dots.set(
                    span.start + TO_OSD,
                    if beam.in_hsync { 1 } else { self.scale.pixels.into() },
                );
            }
            self.lines = if beam.in_vsync {
                0
            } else {
                self.lines + u32::from(was_in_hsync == Some(true) && !beam.in_hsync)
            };
        }
        self.now = self.now.max(until);

        let [_, _, _, _, limit, scl, sda, sclk, cs_n, sdata] = pins.all();
        let sample = |clock| self.source.sample(pins, clock - TO_PREAMP);
        let bus = Bus { scl, sda, wired: pins.wired };
        self.preamp
            .follow(&Wiring { bus, pulses: self.pulses.each_ref(), limit, sample: &sample }, until);
        self.osd.follow([sclk, cs_n, sdata], self.osd_syncs.each_ref(), until);
    }

    fn paint(&self, pins: Pins, from: Clock, planes: &mut [&mut [u16]]) {
        let [x, y, de, hsync, vsync, r, g, b, blank_n, sync_n, ior, iog, iob, sda_pull, busy] =
            planes
        else {
            unreachable!("fifteen outputs")
        };
        let (raster, mode) = (&self.source.raster, &self.settings.mode);
        timing::paint(raster, from, &mut [&mut [], &mut [], de, x, y, &mut []]);
        self.preamp.sda_pull().paint(from, sda_pull, u16::from);
        self.osd.busy.paint(from, busy, u16::from);

        let from = from - TO_CODE;
        for (span, beam) in
            raster.spans(from..from + length_of(&[hsync, vsync, blank_n, sync_n]) as Clock)
        {
            part(hsync, from, &span).fill((beam.in_hsync == mode.h.positive).into());
            part(vsync, from, &span).fill((beam.in_vsync == mode.v.positive).into());
            part(blank_n, from, &span).fill(beam.visible.into());
            part(sync_n, from, &span).fill(self.sync_n(&beam).into());
        }
        let codes = |from, planes: [&mut [u16]; 3]| {
            // A host that senses its bus wants no colours, and should not pay for finding the pixels.
            if length_of(&planes) > 0 {
                Path::new(self, pins, from).codes(from, planes);
            }
        };
        codes(from, [r, g, b]);

        // The currents follow the codes by a clock, so they can be had from them when both are wanted.
        let unknown = [(&mut **ior, r), (iog, g), (iob, b)].map(|(current, codes)| {
            let copied = current.len().min(codes.len()).saturating_sub(1);
            let (head, tail) = current.split_at_mut(current.len() - copied);
            tail.copy_from_slice(&codes[..copied]);
            head
        });
        let from = from - 1;
        codes(from, unknown);
        // The DAC's own reset switches its sync current off.
        let running_from = raster.clock_of(0, 0, 0) - TO_CODE - 1;
        for (span, beam) in raster.spans(from..from + iog.len() as Clock) {
            let span = span.start.max(running_from).min(span.end)..span.end;
            let sync = if self.sync_n(&beam) { self.settings.sync_weight } else { 0 };
            ht7123a::convert(part(iog, from, &span), !beam.visible, sync);
        }
    }

    fn painter<'a>(&'a self, pins: Pins<'a>, from: Clock) -> Option<Painter<'a>> {
        let mut path = Path::new(self, pins, from);
        Some(Box::new(move |from, planes| path.codes(from, planes)))
    }

    fn inner_signals(&self, pins: Pins, clocks: Range<Clock>) -> Vec<InnerSignal> {
        Path::new(self, pins, clocks.start).inner_signals(clocks)
    }

    fn forget_before(&mut self, clock: Clock) {
        self.preamp.forget_before(clock);
        self.osd.forget_before(clock);
        self.pulses
            .iter_mut()
            .chain(&mut self.osd_syncs)
            .for_each(|pin| pin.forget_before(clock - HISTORY));
    }

    fn characters(&self) -> Option<Characters> {
        self.osd.characters()
    }

    fn take_events(&mut self) -> Vec<Event> {
        let at_inputs = |events: Vec<Event>, delay: Clock| {
            events.into_iter().map(move |event| Event { pixel: event.pixel - delay, ..event })
        };
        at_inputs(self.preamp.take_events(), TO_PREAMP)
            .chain(at_inputs(self.osd.take_events(), TO_OSD))
            .collect()
    }
}
