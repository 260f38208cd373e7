//! The monitor's data plane, from the source to the DAC's codes.

use super::{Monitor, TO_OSD, TO_PREAMP, TestCard};
use crate::model::length_of;
use crate::ms6464::Pen;
use crate::pixels::{Cut, Pixels};
use crate::preamp::{self, Overlay};
use crate::timeline::part;
use crate::{Beam, Clock, InnerSignal, Pins, Raster};
use rastergate_spec::{Pin, Role, Signal, tda9203a};
use std::ops::Range;

pub(super) struct Source {
    pub raster: Raster,
    pub card: TestCard,
}

impl Source {
    /// The input or the card, for some visible clocks of one line. `beam` is the first's.
    #[inline]
    fn pixels<'a>(
        &'a self,
        pins: Pins<'a>,
        (clocks, beam): (Range<Clock>, Beam),
        mut targets: [&'a mut [u16]; 3],
    ) -> [Pixels<'a>; 3] {
        let [_, _, _, use_input, ..] = pins.all::<10>();
        let x = |clock: Clock| usize::from(beam.x) + (clock - clocks.start) as usize;
        let mut lent = [None; 3];
        for (span, use_input) in use_input.spans(clocks.clone()) {
            let card =
                |channel| &self.card.line(channel, beam.line, beam.y)[x(span.start)..x(span.end)];
            let sources =
                if use_input == 1 { pins.lend(span.clone()) } else { Some([0, 1, 2].map(card)) };
            for (channel, target) in targets.iter_mut().enumerate() {
                let target = part(target, clocks.start, &span);
                match sources {
                    Some(sources) if span == clocks => lent[channel] = Some(sources[channel]),
                    Some(sources) => target.copy_from_slice(&sources[channel][..target.len()]),
                    None => pins.fill(channel, span.start, target),
                }
            }
        }
        let [r, g, b] = targets;
        [(lent[0], r), (lent[1], g), (lent[2], b)].map(|(source, target)| Pixels { source, target })
    }

    /// One pixel, which is black outside the picture.
    pub(super) fn sample(&self, pins: Pins, clock: Clock) -> [u16; 3] {
        let (beam, mut pixel) = (self.raster.beam(clock), [0; 3]);
        if !beam.visible {
            return pixel;
        }
        let targets = pixel.each_mut().map(std::slice::from_mut);
        let colours = self.pixels(pins, (clock..clock + 1, beam), targets);
        colours.map(|pixels| pixels.source.unwrap_or(pixels.target)[0])
    }
}

/// The way of the pixels, for rising clocks.
pub(super) struct Path<'a> {
    monitor: &'a Monitor,
    pins: Pins<'a>,
    osd: Pen<'a>,
    overlay: Overlay,
    preamp: preamp::Path<'a>,
}

impl<'a> Path<'a> {
    pub(super) fn new(monitor: &'a Monitor, pins: Pins<'a>, from: Clock) -> Self {
        Self {
            monitor,
            pins,
            osd: Pen::new(&monitor.osd, from + TO_OSD),
            overlay: Overlay::default(),
            preamp: preamp::Path::new(&monitor.preamp, from + TO_PREAMP),
        }
    }

    /// Puts the OSD on the pixels of some clocks, and tells `hear` where its ink changes.
    #[inline(always)]
    fn draw_osd(&mut self, clocks: Range<Clock>, mut hear: impl FnMut(Clock, u16)) {
        let settings = &self.monitor.settings;
        let colours = [None, Some(settings.osd_background), Some(settings.osd_dots)];
        self.overlay.redraw(clocks.start + TO_PREAMP..clocks.end + TO_PREAMP, |overlay| {
            self.osd.draw(
                clocks.start + TO_OSD..clocks.end + TO_OSD,
                #[inline(always)]
                |clock, ink| {
                    overlay.set(clock + 1, colours[ink as usize]);
                    hear(clock - TO_OSD, ink as u16);
                },
            );
        });
    }

    /// The source's codes, the OSD's ink and the preamplifier's levels.
    pub(super) fn inner_signals(mut self, clocks: Range<Clock>) -> Vec<InnerSignal> {
        const INK: Pin = Pin::new("ink", 2, "0 nothing, 1 the background, 2 a dot");
        let pixels = Vec::from_iter(
            clocks.clone().map(|clock| self.monitor.source.sample(self.pins, clock)),
        );
        let codes =
            [0, 1, 2].map(|channel| Vec::from_iter(pixels.iter().map(|pixel| pixel[channel])));
        let (mut inks, mut levels) = (vec![0; pixels.len()], codes.clone());
        self.draw_osd(clocks.clone(), |clock, ink| {
            inks[(clock - clocks.start).clamp(0, pixels.len() as Clock) as usize..].fill(ink)
        });
        let planes = levels.each_mut().map(|plane| Pixels::in_place(plane));
        self.preamp.amplify(
            clocks.start + TO_PREAMP..clocks.end + TO_PREAMP,
            planes,
            &self.overlay,
            Cut::WHOLE,
            |level| level,
        );

        let code_pins = [("r", 0), ("g", 1), ("b", 2)].map(|(name, channel)| {
            Pin::new(name, 10, "the input or the test card").showing(channel, Signal::Code)
        });
        // Both preamplifiers have the same three outputs.
        let level_pins =
            tda9203a::INTERFACE.outputs.iter().filter(|pin| matches!(pin.role, Role::Picture(..)));
        let of = |part| move |(pin, values)| InnerSignal { part, pin, values };
        let source = code_pins.into_iter().zip(codes).map(of("source"));
        source
            .chain([(INK, inks)].map(of("OSD")))
            .chain(level_pins.copied().zip(levels).map(of("preamplifier")))
            .collect()
    }

    /// The codes of the pixels sampled from `from` on.
    pub(super) fn codes(&mut self, from: Clock, mut planes: [&mut [u16]; 3]) {
        let (source, mapping) = (&self.monitor.source, self.monitor.mapping);
        let end = from + length_of(&planes) as Clock;
        self.draw_osd(from..end, |_, _| {});
        for (span, beam) in source.raster.spans(from..end) {
            let [r, g, b] = planes.each_mut().map(|plane| part(plane, from, &span));
            if !beam.visible {
                [r, g, b].into_iter().for_each(|plane| plane.fill(0));
                continue;
            }
            let clocks = span.start + TO_PREAMP..span.end + TO_PREAMP;
            let pixels = source.pixels(self.pins, (span, beam), [r, g, b]);
            let code = move |above_black| mapping.code_of_cut(above_black);
            self.preamp.amplify(clocks, pixels, &self.overlay, mapping.cut, code);
            for codes in [r, g, b] {
                mapping.dither(codes, beam.line.into(), beam.x.into());
            }
        }
    }
}
