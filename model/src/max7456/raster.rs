//! The raster's control plane: it follows the beam, and does each line's and field's tasks.

use super::beam::{Beam, Region};
use super::mode::{Blink, Mode, Source, next_grid_line};
use super::registers::{Look, Registers};
use super::separator::{Pulse, Separator};
use super::ticks::{Tick, Ticks};
use crate::{Clock, Pins, Timeline};
use rastergate_spec::GLYPH_HEIGHT;
use rastergate_spec::max7456::figures::*;
use rastergate_spec::max7456::{AT_VSYNC, DISPLAY, FIXED_BLACK, HOS, PAL};
use rastergate_spec::television::{SYNC_TIP, Standard};
use std::collections::BTreeSet;

/// A tick sees the registers as they were this many clocks before it.
const SEE_DELAY: Clock = 2;
/// These are the ticks from the beam passing [`STEP_X`] to each of a line's tasks.
const LINE_TASKS: [(Tick, Task); 3] =
    [(2, Task::TakeMode), (5, Task::StepGrid), (8, Task::StartText)];
/// The grid is stepped by the half line of this many ticks earlier.
const GRID_LAG: Tick = 2;
/// The ticks from the beam passing [`PORCH_X`] to black being set.
const BLACK_LAG: Tick = 2;
/// The ticks from the start of vertical sync to a field's task.
const FIELD_LAG: Tick = 3;

/// Something that is due on a tick. Tasks of one tick are done in this order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Task {
    Follow(Pulse),
    TakeMode,
    StepGrid,
    StartText,
    SetBlack,
    StartField,
    HideText,
}

/// One line of dots across a row of characters.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Text {
    /// The tick on which the beam reaches its first dot.
    pub left: Tick,
    pub row: usize,
    /// The line of the glyphs.
    pub line: usize,
    pub brightness: u8,
}

pub(super) struct Raster {
    ticks: Ticks,
    beam: Beam,
    next_edge: Tick,
    agenda: BTreeSet<(Tick, Task)>,
    /// The registers as this line took them.
    taken: Look,
    blink: Blink,
    /// The line of the grid, counted through all its rows.
    grid_line: Option<usize>,
    is_enabled: bool,
    /// Whether this line may show characters.
    is_on: bool,
    /// These are all by tick.
    halves: Timeline<u16>,
    pub regions: Timeline<Region>,
    pub hsync: Timeline<bool>,
    pub vsync: Timeline<bool>,
    pub modes: Timeline<Mode>,
    pub texts: Timeline<Option<Text>>,
}

impl Raster {
    pub(super) fn new(ticks: Ticks, field_rows: u16) -> Self {
        // Nothing is drawn before the first line takes its settings, so only the sync's matter.
        let (taken, blink) = (Look::default(), Blink::default());
        let black_level = SYNC_TIP + Standard::Ntsc.signal().blanking as u16;
        let mut raster = Self {
            ticks,
            beam: Beam::new(field_rows),
            next_edge: 0,
            agenda: BTreeSet::new(),
            modes: Timeline::new(Mode::new(&taken, true, &blink, black_level)),
            taken,
            blink,
            grid_line: None,
            is_enabled: false,
            is_on: false,
            halves: Timeline::default(),
            regions: Timeline::default(),
            hsync: Timeline::default(),
            vsync: Timeline::default(),
            texts: Timeline::default(),
        };
        raster.record(-1);
        raster
    }

    /// Notes a pulse that will act on a tick.
    pub(super) fn expect(&mut self, tick: Tick, pulse: Pulse) {
        self.agenda.insert((tick, Task::Follow(pulse)));
    }

    /// Ends the line's characters as soon as a tick can see that the font is busy on a clock.
    pub(super) fn hide_text(&mut self, clock: Clock) {
        self.agenda.insert((self.ticks.first_from(clock + SEE_DELAY), Task::HideText));
    }

    /// Runs through the ticks before `until`, for which the pulses and registers must be known.
    pub(super) fn run(
        &mut self,
        pins: Pins,
        separator: &Separator,
        registers: &mut Registers,
        until: Tick,
    ) {
        while let tick = self.agenda.first().map_or(self.next_edge, |it| it.0.min(self.next_edge))
            && tick < until
        {
            let listens = !self.modes.last().ignores_input;
            let [line, field] = [Pulse::Line, Pulse::Field]
                .map(|pulse| self.agenda.remove(&(tick, Task::Follow(pulse))) && listens);
            self.beam.step(tick, line, field);

            let seen = self.ticks.edge(tick) - SEE_DELAY;
            while let Some(&(_, task)) = self.agenda.first().filter(|it| it.0 == tick) {
                self.agenda.pop_first();
                let look = registers.looks.at(seen);
                match task {
                    Task::Follow(_) => {}
                    Task::TakeMode => {
                        self.take_mode(tick, look, separator.inputs().at(tick - 1).is_lost)
                    }
                    Task::StepGrid => {
                        let half = self.halves.at(tick - GRID_LAG);
                        self.grid_line = next_grid_line(self.grid_line, half, &self.taken);
                        self.is_on = self.is_enabled && !registers.is_copying(seen);
                    }
                    Task::StartText => self.texts.set(tick, self.text(&look)),
                    Task::SetBlack => self.set_black(tick, || separator.level(pins, tick)),
                    Task::StartField => {
                        self.is_enabled = DISPLAY.get(look.vm0) == 1;
                        self.blink.count_field(&look);
                        registers.start_field(self.ticks.edge(tick));
                    }
                    Task::HideText if registers.is_copying(seen) => {
                        self.is_on = false;
                        self.texts.set(tick, None);
                    }
                    Task::HideText => {}
                }
            }
            self.record(tick);
        }
    }

    /// Records where the beam is on a tick, and plans what follows from that.
    fn record(&mut self, tick: Tick) {
        let (x, in_vsync) = (self.beam.x(tick), self.beam.in_vsync());
        if x == STEP_X {
            self.agenda.extend(LINE_TASKS.map(|(lag, task)| (tick + lag, task)));
        } else if x == PORCH_X {
            self.agenda.insert((tick + BLACK_LAG, Task::SetBlack));
        }
        if in_vsync && !self.vsync.last() {
            self.agenda.insert((tick + FIELD_LAG, Task::StartField));
        }
        self.halves.set(tick, self.beam.half);
        self.regions.set(tick, self.beam.region(x));
        self.hsync.set(tick, x < SYNC_WIDTH);
        self.vsync.set(tick, in_vsync);
        self.next_edge = self.beam.next_edge(x);
    }

    fn take_mode(&mut self, tick: Tick, look: Look, is_lost: bool) {
        self.modes.set(tick, Mode::new(&look, is_lost, &self.blink, self.modes.last().black_level));
        self.beam.standard = PAL.get(look.vm0).into();
        if AT_VSYNC.get(look.vm0) == 0 {
            self.is_enabled = DISPLAY.get(look.vm0) == 1;
        }
        self.taken = look;
    }

    /// The characters that this line shows, if any.
    fn text(&self, look: &Look) -> Option<Text> {
        let shows = self.is_on && self.modes.last().source != Source::Steady;
        let grid_line = self.grid_line.filter(|_| shows)?;
        let (row, line) = (grid_line / GLYPH_HEIGHT, grid_line % GLYPH_HEIGHT);
        let x = LEFT[self.beam.standard] + DOT * self.taken.hos - DOT * u16::from(HOS.reset);
        let left = self.beam.line_start + Tick::from(x);
        Some(Text { left, row, line, brightness: look.brightness[row] })
    }

    fn set_black(&mut self, tick: Tick, porch: impl FnOnce() -> u16) {
        let mode = self.modes.last();
        let black_level = match (FIXED_BLACK.get(self.taken.osdbl), mode.source) {
            (0, Source::External) => porch().min(HIGHEST_BLACK),
            _ => SYNC_TIP + self.beam.signal().blanking as u16,
        };
        self.modes.set(tick, Mode { black_level, ..mode });
    }

    pub(super) fn forget_before(&mut self, tick: Tick) {
        self.halves.forget_before(tick);
        self.regions.forget_before(tick);
        self.hsync.forget_before(tick);
        self.vsync.forget_before(tick);
        self.modes.forget_before(tick);
        self.texts.forget_before(tick);
    }
}
