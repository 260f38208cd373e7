//! The timing generator.

use super::controls::{Controls, Registers};
use super::lock::{FieldLock, LineLock};
use crate::dots::Dot as Tick;
use rastergate_spec::Settings;
use rastergate_spec::cxa3503r::*;

/// All that the panel's pulses follow from.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Beam {
    /// The timing registers, as they were at the last vertical sync.
    pub format: Registers,
    pub panel: PanelTiming,
    /// The tick on which the line started, at the outputs.
    pub line_start: Tick,
    /// The place in this line from which `format` has held.
    format_since: Tick,
    pub line: u16,
    pub in_sync: bool,
    pub drawn: bool,
    pub in_bar: bool,
    odd_row: bool,
    vst: bool,
    vck: bool,
    pub inverted: bool,
}

impl Beam {
    fn is_pal(&self) -> bool {
        self.format.is_set(TIMING_0, SLPL)
    }

    /// Ticks since HST started, once it has.
    fn scanned(&self, x: Tick) -> Option<Tick> {
        Some(x - self.scan_start()).filter(|ticks| *ticks >= 0)
    }

    /// The place in the line at which HST starts.
    pub(super) fn scan_start(&self) -> Tick {
        let from_bottom = self.format.is_set(TIMING_2, SLDWN);
        let odd_on_panel = self.odd_row != (from_bottom && self.panel.rows.is_multiple_of(2));
        let first_dot = Tick::from(self.panel.first_dot(self.is_pal()))
            + 2 * (Tick::from(self.format.whole(H_POSITION)) - 16);
        let start = 2 * (first_dot - 6)
            + if odd_on_panel != self.format.is_set(TIMING_0, SLRGT) { 3 } else { 0 };
        // A field may start with a panel whose first dot has gone by.
        start.max(self.format_since)
    }

    /// The place in the line at which the middle of sync is due at the input.
    fn middle(&self, controls: &Controls) -> Tick {
        let delay = if controls.is_separated { SEPARATOR_DELAYS[1] } else { 0 };
        Tick::from(self.panel.hdo_width + delay) - (LATENCY as Tick - 1)
    }

    /// The next place after `x` at which one of the [`Self::pulses`] but the two HCK may change.
    pub(super) fn next_edge(&self, x: Tick, controls: &Controls) -> Tick {
        let (panel, hdo_start, half) =
            (&self.panel, 4 * self.format.whole(HD_POSITION), Tick::from(self.panel.line));
        let in_dots = [0, panel.en_end, panel.stb_end, hdo_start, hdo_start + panel.hdo_width]
            .map(|dots| 2 * Tick::from(dots));
        let others = [
            self.scan_start(),
            self.scan_start() + 12,
            x + half - (x - self.middle(controls)).rem_euclid(half),
        ];
        in_dots.into_iter().chain(others).filter(|edge| *edge > x).fold(Tick::MAX, Tick::min)
    }

    /// Whether `x` is in the half line before that middle.
    fn is_before_middle(&self, x: Tick, controls: &Controls) -> bool {
        let middle = self.middle(controls);
        let half = Tick::from(self.panel.line);
        // A change of panel can leave `x` past the end of the line, where it counts as at the end.
        (x.min(2 * half - 1) - middle).rem_euclid(2 * half) >= half
    }

    /// The outputs from `hst` to `rpd`.
    pub(super) fn pulses(&self, x: Tick, controls: &Controls) -> [bool; 14] {
        let (format, panel, scanned) = (&self.format, &self.panel, self.scanned(x));
        let within =
            |start: u16, end: u16| (2 * Tick::from(start)..2 * Tick::from(end)).contains(&x);
        let hck = scanned.is_some_and(|ticks| ticks % 12 < 6);
        let en = self.in_bar || (self.drawn && !within(0, panel.en_end));
        let pulses = [
            scanned.is_some_and(|ticks| ticks < 12),
            hck,
            !hck,
            self.vst,
            self.vck,
            en,
            !within(panel.en_end, panel.stb_end),
            self.in_bar,
        ];
        let [hst, hck1, hck2, vst, vck, en, stb, blk] =
            pulses.map(|pulse| pulse && controls.pulses);
        let hdo_start = 4 * format.whole(HD_POSITION);
        let hdo = controls.drive_pulses
            && within(hdo_start, hdo_start + panel.hdo_width) != format.is_set(TIMING_1, SLHDP);
        let vdo =
            controls.drive_pulses && (self.line < VDO_LINES) != format.is_set(TIMING_1, SLVDP);
        let rpd = self.in_sync && self.is_before_middle(x, controls);
        [
            hst,
            hck1,
            hck2,
            vst,
            vck,
            en,
            stb,
            blk,
            !format.is_set(TIMING_0, SLRGT),
            !format.is_set(TIMING_2, SLDWN),
            controls.panel_on,
            hdo,
            vdo,
            rpd,
        ]
    }
}

pub(super) struct Scan {
    pub beam: Beam,
    panels: [PanelTiming; 2],
    flip_fields: u64,
    line_lock: LineLock,
    field_lock: FieldLock,
    fields: u64,
    /// Rows selected, lines of the picture gone by, and polarity changes, in this field.
    rows: u16,
    picture_lines: u16,
    flips: u16,
}

/// Whether a line of the picture is left out.
fn is_dropped(line: u16, pal: bool, wide: bool) -> bool {
    let pal_drops = |line: u16| pal && matches!(line % 14, 5 | 13);
    pal_drops(line) || (wide && (0..line).filter(|&line| !pal_drops(line)).count() % 4 == 3)
}

impl Scan {
    pub(super) fn new(settings: &Settings) -> Self {
        let (table, flip_fields) = (&settings.lcd_timing, settings.flip_fields);
        let (format, panel) = (Registers::at_reset(), table.panels[0]);
        Self {
            beam: Beam {
                format,
                panel,
                line_start: -1,
                format_since: 0,
                line: 0,
                in_sync: false,
                drawn: false,
                in_bar: false,
                odd_row: false,
                vst: false,
                vck: false,
                inverted: false,
            },
            panels: table.panels,
            flip_fields: flip_fields.into(),
            line_lock: LineLock::new(!settings.is_on(&LOCK)),
            field_lock: FieldLock::new(),
            fields: 0,
            rows: 0,
            picture_lines: 0,
            flips: 0,
        }
    }

    /// The places in the line at which it turns to the next row, a bar has its second row, and it clamps.
    fn marks(&self) -> [Tick; 3] {
        let Beam { format, panel, .. } = &self.beam;
        let clamp = if format.is_set(TIMING_1, SLCLP_TIP) {
            panel.clamp_on_sync
        } else {
            panel.clamp_on_porch
        };
        [2 * panel.vck_edge, 2 * panel.vck_edge - SECOND_EDGE_LEAD, 2 * clamp + 2 - LATENCY as u16]
            .map(Tick::from)
    }

    /// The next tick after `tick` on which something happens with the inputs unchanged.
    pub(super) fn next_event(&self, tick: Tick) -> Tick {
        let in_line = self
            .marks()
            .into_iter()
            .chain([
                Tick::from(self.beam.panel.line),
                (2 * Tick::from(self.beam.panel.line)).max(tick + 1 - self.beam.line_start),
            ])
            .map(|x| self.beam.line_start + x);
        in_line
            .chain(self.line_lock.events())
            .chain(self.field_lock.events(&self.beam.panel))
            .filter(|&due| due > tick)
            .min()
            .unwrap_or(tick + 1)
    }

    /// One tick. Says whether it clamps, and whether a field starts, which takes the timing from `registers`.
    pub(super) fn step(
        &mut self,
        tick: Tick,
        [sync, vd]: [bool; 2],
        is_separated: bool,
        registers: &Registers,
    ) -> (bool, bool) {
        let Beam { format, panel, .. } = self.beam;
        let (x, length, [turn, second_edge, clamp]) =
            (tick - self.beam.line_start, 2 * Tick::from(panel.line), self.marks());
        let clamps = x == clamp && self.line_lock.had_pulse();
        let negative = format.is_set(TIMING_2, SLSYP);
        self.beam.in_sync = sync != negative;
        let late = self.beam.in_sync.then_some(if is_separated { SEPARATOR_DELAYS[0] } else { 0 });
        if self.line_lock.starts_line(tick, late, x, length) {
            (self.beam.line_start, self.beam.format_since) = (tick, 0);
        }
        let in_vertical_sync =
            if format.is_set(TIMING_2, SLEXVD) { vd != negative } else { self.beam.in_sync };
        self.field_lock.listen(tick, in_vertical_sync, self.beam.line, &panel);
        let field_starts = x == turn && self.turn(registers);
        if x == second_edge && self.beam.in_bar && self.next_row() == Some(true) {
            (self.beam.vck, self.rows) = (!self.beam.vck, self.rows + 1);
        }

        let is_set = |field| self.beam.format.is_set(TIMING_1, field);
        let by_line = if is_set(SLFR) { 0 } else { self.flips.into() };
        let slowly = if is_set(SL4096) { self.fields / self.flip_fields } else { 0 };
        self.beam.inverted = !is_set(SLFL) && (self.fields + by_line + slowly) % 2 == 1;
        (clamps, field_starts)
    }

    /// If a row is waiting to be written, whether it is in a bar.
    fn next_row(&self) -> Option<bool> {
        let Beam { format, panel, vst, .. } = &self.beam;
        let is_bar = format.is_set(TIMING_0, SLWD)
            && !(panel.top_bar..panel.rows - panel.bottom_bar).contains(&self.rows);
        ((self.rows > 0 || *vst) && self.rows < panel.rows).then_some(is_bar)
    }

    /// Goes to the next line, and says whether that starts a field.
    fn turn(&mut self, registers: &Registers) -> bool {
        let (next_row, beam) = (self.next_row(), &mut self.beam);
        let (pal, wide) = (beam.is_pal(), beam.format.is_set(TIMING_0, SLWD));
        beam.line += 1;
        if self.field_lock.starts_field(beam.line, beam.panel.free_lines(pal)) {
            let panel = self.panels[usize::from(registers.is_set(TIMING_0, SLSYS))];
            *beam = Beam {
                format: *registers,
                format_since: 2 * Tick::from(beam.panel.vck_edge),
                panel,
                line: 0,
                drawn: false,
                in_bar: false,
                vst: false,
                vck: false,
                ..*beam
            };
            (self.fields, self.rows, self.picture_lines, self.flips) = (self.fields + 1, 0, 0, 0);
            return true;
        }
        let top_line = beam.panel.first_line(pal)
            - if wide { beam.panel.top_bar.div_ceil(2) + WIDE_LEAD } else { 0 };
        let dropped = next_row == Some(false) && is_dropped(self.picture_lines, pal, wide);
        (beam.vst, beam.drawn, beam.in_bar) = (
            (top_line - 1..=top_line).contains(&beam.line),
            next_row.is_some() && !dropped,
            next_row == Some(true),
        );
        if beam.drawn {
            (beam.vck, beam.odd_row, self.rows) = (!beam.vck, self.rows % 2 == 1, self.rows + 1);
        }
        self.picture_lines += u16::from(next_row == Some(false));
        self.flips += u16::from(!dropped);
        false
    }
}
