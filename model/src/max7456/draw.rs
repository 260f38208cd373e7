//! The data plane: the picture and the sync pins, out of the raster's timelines.

use super::beam::Region;
use super::memory::Cell;
use super::mode::{Mode, Source};
use super::raster::Text;
use super::ticks::{Tick, Ticks, later};
use super::{Max7456, VIDEO_IN};
use crate::model::length_of;
use crate::{Clock, Pins};
use rastergate_spec::max7456::figures::{BLACKS, DOT, WHITES, WIDTH};
use rastergate_spec::max7456::*;
use rastergate_spec::television::SYNC_TIP;
use rastergate_spec::{Dot, GLYPH_WIDTH};
use std::ops::Range;

/// The ticks from the beam being at a place to the pins showing it.
const PICTURE_LAG: Tick = 4;
/// A place is shown with the mode of this many ticks later.
const MODE_LAG: Tick = 3;
/// It has the characters of this many ticks later.
const TEXT_LAG: Tick = 2;
/// A cell is read on the clock after the tick that comes this long before its first dot.
const READ_LEAD: Tick = 8;
/// These are the ticks by which `hsync_n` and `vsync_n` follow the beam in internal sync.
const INTERNAL_LAGS: [Tick; 2] = [1, 3];
/// In external sync they follow it by these.
const EXTERNAL_LAGS: [Tick; 2] = [12, 14];

const DOT_TICKS: Tick = DOT as Tick;
const CELL_TICKS: Tick = GLYPH_WIDTH as Tick * DOT_TICKS;

/// The picture's planes, which are painted by the beam's ticks.
struct Canvas<'a> {
    ticks: Ticks,
    from: Clock,
    video: &'a mut [u16],
    white: &'a mut [u16],
    black: &'a mut [u16],
}

impl Canvas<'_> {
    fn video(&mut self, beam: &Range<Tick>) -> (Clock, &mut [u16]) {
        self.ticks.part(self.video, self.from, &later(beam, PICTURE_LAG))
    }

    /// Paints a level above black.
    fn shade(&mut self, beam: &Range<Tick>, mode: &Mode, level: u16) {
        self.video(beam).1.fill(mode.black_level + level);
    }

    fn key(&mut self, beam: &Range<Tick>, is_white: bool) {
        let plane = if is_white { &mut *self.white } else { &mut *self.black };
        self.ticks.part(plane, self.from, &later(beam, PICTURE_LAG)).1.fill(1);
    }
}

fn overlap(a: &Range<Tick>, b: Range<Tick>) -> Range<Tick> {
    a.start.max(b.start)..a.end.min(b.end)
}

impl Max7456 {
    /// Writes `video_out`, `white` and `black` from the clock `from` on.
    pub(super) fn paint_picture(&self, pins: Pins, from: Clock, planes: [&mut [u16]; 3]) {
        let beam = later(&self.ticks.shown(from, length_of(&planes)), -PICTURE_LAG);
        let [video, white, black] = planes;
        white.fill(0);
        black.fill(0);
        let mut canvas = Canvas { ticks: self.ticks, from, video, white, black };
        for (span, mode) in self.raster.modes.spans(later(&beam, MODE_LAG)) {
            let beam = later(&span, -MODE_LAG);
            match (mode.source, canvas.video(&beam)) {
                (_, (_, [])) => {}
                (Source::External, (start, video)) => {
                    pins.fill(VIDEO_IN, start - (LATENCY as Clock - 1), video)
                }
                (_, (_, video)) => video.fill(mode.black_level),
            }
            for (beam, region) in self.raster.regions.spans(beam.clone()) {
                self.paint_region(&mut canvas, &beam, &mode, region);
            }
            if mode.is_off {
                canvas.video(&beam).1.fill(0);
            }
        }
        let in_reset = (self.ticks.origin + 1 - from).clamp(0, canvas.video.len() as Clock);
        canvas.video[..in_reset as usize].fill(SYNC_TIP);
    }

    fn paint_region(&self, canvas: &mut Canvas, beam: &Range<Tick>, mode: &Mode, region: Region) {
        match (region, mode.source) {
            (Region::Sync, Source::Internal) => return canvas.video(beam).1.fill(SYNC_TIP),
            (Region::Sync | Region::Blanking, _) => return,
            (Region::Picture, Source::Internal) => canvas.shade(beam, mode, mode.grey),
            _ => {}
        }
        for (span, text) in self.raster.texts.spans(later(beam, TEXT_LAG)) {
            let Some(text) = text else { continue };
            let beam = overlap(&later(&span, -TEXT_LAG), text.left..text.left + Tick::from(WIDTH));
            if !beam.is_empty() {
                let [first, last] =
                    [beam.start, beam.end - 1].map(|it| (it - text.left) / CELL_TICKS);
                (first..=last)
                    .for_each(|column| self.paint_cell(canvas, &beam, mode, &text, column));
            }
        }
    }

    /// Paints the part of a column's cell that lies within `beam`.
    fn paint_cell(
        &self,
        canvas: &mut Canvas,
        beam: &Range<Tick>,
        mode: &Mode,
        text: &Text,
        column: Tick,
    ) {
        let left = text.left + column * CELL_TICKS;
        let read = self.ticks.edge(left - READ_LEAD) + 1;
        let cell = self.registers.screen.at(text.row * COLUMNS + column as usize, read);
        let is_visible = !(cell.has(Cell::BLINKS) && mode.is_blinked_off);
        let has_backdrop = is_visible && (cell.has(Cell::GREY_BEHIND) || mode.is_all_grey);
        if has_backdrop || mode.source == Source::Internal {
            canvas.shade(&overlap(beam, left..left + CELL_TICKS), mode, mode.grey);
        }
        if !is_visible {
            return;
        }
        let shape = self.registers.glyphs.at(cell.glyph(), read);
        let brightness = usize::from(text.brightness);
        for (x, start) in (0..GLYPH_WIDTH).zip((left..).step_by(DOT.into())) {
            let is_white = match shape.dot(x, text.line) {
                Dot::White => !cell.has(Cell::INVERTED),
                Dot::Black => cell.has(Cell::INVERTED),
                Dot::Clear | Dot::AlsoClear => continue,
            };
            let dot = overlap(beam, start..start + DOT_TICKS);
            let level = if is_white { WHITES[brightness & 3] } else { BLACKS[brightness >> 2] };
            canvas.shade(&dot, mode, level);
            canvas.key(&dot, is_white);
        }
    }

    /// Writes `hsync_n`, `vsync_n` and `los` from the clock `from` on.
    pub(super) fn paint_syncs(&self, from: Clock, planes: [&mut [u16]; 3]) {
        let shown = self.ticks.shown(from, length_of(&planes));
        let [hsync_n, vsync_n, los] = planes;
        let fill = |plane: &mut [u16], ticks: &Range<Tick>, is_high: bool| {
            self.ticks.part(plane, from, ticks).1.fill(is_high.into())
        };
        for (ticks, mode) in self.raster.modes.spans(shown) {
            let lags = if mode.source == Source::Internal { INTERNAL_LAGS } else { EXTERNAL_LAGS };
            let pins = [(&mut *hsync_n, &self.raster.hsync), (&mut *vsync_n, &self.raster.vsync)];
            for ((plane, pulses), lag) in pins.into_iter().zip(lags) {
                for (beam, in_pulse) in pulses.spans(later(&ticks, -lag)) {
                    fill(plane, &later(&beam, lag), !in_pulse || mode.source == Source::Steady);
                }
            }
            for (ticks, input) in self.separator.inputs().spans(ticks) {
                fill(los, &ticks, input.is_lost || mode.ignores_input);
            }
        }
    }

    /// The bits of STAT that come from the video, after a clock.
    pub(super) fn sync_status(&self, clock: Clock) -> u16 {
        let mut levels = [[0]; 3];
        self.paint_syncs(clock, levels.each_mut().map(|level| &mut level[..]));
        let [[hsync_n], [vsync_n], [los]] = levels;
        let input = self.separator.inputs().at(self.ticks.shown(clock, 1).start);
        let standard = if input.is_pal { PAL_FOUND } else { NTSC_FOUND };
        let found = u16::from(!input.is_lost);
        [(HSYNC_LEVEL, hsync_n), (VSYNC_LEVEL, vsync_n), (LOS, los), (standard, found)]
            .iter()
            .fold(0, |status, (field, level)| field.with(status, *level))
    }
}
