//! The raster's counters, and the parts of the signal.

use super::line::Choices;
use super::marks::{Marks, Region};
use super::separator::Input;
use crate::prelude::*;
use spec::max7456::figures::*;
use spec::television::{BROAD_START, Composite, Standard};

/// Counts ticks and half lines. It runs by itself, and the input's pulses only correct it. The tables are by the
/// standard: 0 for NTSC, and 1 for PAL.
#[derive(DocumentedBlock, Default)]
pub(super) struct Raster {
    pub clock: Signal<In, Domain>,
    /// High for one clock in each period of 27 MHz.
    pub tick: Signal<In, Bit>,
    pub found: Signal<In, Input>,
    pub choices: Signal<In, Choices>,
    /// Ticks since the leading edge of the line's sync.
    pub beam_x: Signal<Out, Bits<11>>,
    /// Half lines since the top of the field.
    pub beam_half: Signal<Out, Bits<10>>,
    pub marks: Signal<Out, Marks>,
    pub region: Signal<Out, Region>,
    x: Reg<Bits<11>>,
    half: Reg<Bits<10>>,
    /// This is a line's last tick.
    ends_line: Reg<Bit>,
    /// This is a half line's last tick.
    ends_half: Reg<Bit>,
    /// This is a field's last half line.
    is_last_half: Reg<Bit>,
    /// This is a line's second half.
    is_second_half: Reg<Bit>,
    /// Ticks since the start of this half line.
    into_half: Reg<Bits<10>>,
    marked: Reg<Marks>,
    /// Vertical sync, a tick later still.
    was_vsync: Reg<Bit>,
    placed: Reg<Region>,
    /// A line's pulse moves the raster.
    jumps: Signal<Local, Bit>,
    /// A line's last tick but one.
    before_end: Table<1, 11>,
    /// That of its first half.
    before_middle: Table<1, 11>,
    /// The length of a broad pulse.
    broad_width: Table<1, 10>,
    /// Where blanking ends.
    left: Table<1, 11>,
    /// Where it starts again.
    right: Table<1, 11>,
    /// A field's last half line.
    last_half: Table<1, 10>,
    /// The half line of the first equalising pulse.
    pulses_start: Table<1, 10>,
    /// The half line after the broad pulses.
    broad_end: Table<1, 10>,
    /// That after the last equalising pulse.
    pulses_end: Table<1, 10>,
    /// The first half line of the picture.
    top_half: Table<1, 10>,
    /// The half line of the first broad pulse.
    broad_start: Parameter<Bits<10>>,
    /// Where a line's pulse puts the raster.
    pulse_x: Parameter<Bits<11>>,
    /// Where a line takes its settings.
    step_x: Parameter<Bits<11>>,
    /// Where black is measured.
    porch_x: Parameter<Bits<11>>,
    sync_width: Parameter<Bits<11>>,
    equalising_width: Parameter<Bits<10>>,
}

/// A figure of NTSC and of PAL, given the standard's place in a pair, and its signal.
pub(super) fn by_standard<const W: usize>(
    settings: &Settings,
    figure: impl Fn(usize, Composite) -> u16,
) -> Table<1, W> {
    Table::new(|at| {
        figure(at, [Standard::Ntsc, Standard::Pal][at].shrunken(settings.field_rows)).into()
    })
}

impl Raster {
    pub(super) fn new(settings: &Settings) -> Self {
        Self {
            half: Reg::new(wrapped(HALF_AT_RESET)),
            before_end: by_standard(settings, |at, _| LINE[at] - 2),
            before_middle: by_standard(settings, |at, _| LINE[at] / 2 - 2),
            broad_width: by_standard(settings, |at, _| LINE[at] / 2 - SYNC_WIDTH),
            left: by_standard(settings, |at, _| LEFT[at]),
            right: by_standard(settings, |at, _| LEFT[at] + WIDTH),
            last_half: by_standard(settings, |_, it| it.interlaced_halves - 1),
            pulses_start: by_standard(settings, |_, it| BROAD_START - it.pulses),
            broad_end: by_standard(settings, |_, it| BROAD_START + it.pulses),
            pulses_end: by_standard(settings, |_, it| BROAD_START + 2 * it.pulses),
            top_half: by_standard(settings, |_, it| it.top_half),
            broad_start: constant(BROAD_START),
            pulse_x: constant(PULSE_X),
            step_x: constant(STEP_X),
            porch_x: constant(PORCH_X),
            sync_width: constant(SYNC_WIDTH),
            equalising_width: constant(EQUALISING_WIDTH),
            ..Self::default()
        }
    }
}

impl Logic for Raster {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            x,
            half,
            ends_line,
            ends_half,
            is_last_half,
            is_second_half,
            into_half,
            marked,
            was_vsync,
            placed
        );
        self.before_end.index.next = self.choices.val().is_pal.into();
        self.before_middle.index.next = self.choices.val().is_pal.into();
        self.broad_width.index.next = self.choices.val().is_pal.into();
        self.left.index.next = self.choices.val().is_pal.into();
        self.right.index.next = self.choices.val().is_pal.into();
        self.last_half.index.next = self.choices.val().is_pal.into();
        self.pulses_start.index.next = self.choices.val().is_pal.into();
        self.broad_end.index.next = self.choices.val().is_pal.into();
        self.pulses_end.index.next = self.choices.val().is_pal.into();
        self.top_half.index.next = self.choices.val().is_pal.into();

        self.jumps.next = self.found.val().line && !self.choices.val().ignores_input;
        if self.tick.val() {
            self.ends_line.d.next = self.x.q.val() == self.before_end.value.val();
            self.ends_half.d.next = self.x.q.val() == self.before_end.value.val()
                || self.x.q.val() == self.before_middle.value.val();
            self.is_last_half.d.next = self.half.q.val() >= self.last_half.value.val();
            self.x.d.next = self.x.q.val() + 1;
            self.into_half.d.next = self.into_half.q.val() + 1;
            if self.jumps.val() {
                self.x.d.next = self.pulse_x.val();
                self.into_half.d.next = self.pulse_x.val().get_bits::<10>(0);
                self.is_second_half.d.next = false;
                self.ends_line.d.next = false;
                self.ends_half.d.next = false;
            } else if self.ends_half.q.val() {
                self.into_half.d.next = 0.into();
                self.is_second_half.d.next = !self.ends_line.q.val();
                if self.ends_line.q.val() {
                    self.x.d.next = 0.into();
                }
                self.half.d.next = self.half.q.val() + 1;
                if self.is_last_half.q.val() {
                    self.half.d.next = 0.into();
                }
            }
            if self.found.val().field && !self.choices.val().ignores_input {
                self.half.d.next = self.broad_start.val();
                self.is_last_half.d.next = false;
            }

            self.marked.d.next.hsync = self.x.q.val() < self.sync_width.val();
            self.marked.d.next.vsync = self.half.q.val() >= self.broad_start.val()
                && self.half.q.val() < self.broad_end.value.val();
            self.marked.d.next.at_step = self.x.q.val() == self.step_x.val();
            self.marked.d.next.at_porch = self.x.q.val() == self.porch_x.val();
            self.marked.d.next.in_pulses = self.half.q.val() >= self.pulses_start.value.val()
                && self.half.q.val() < self.pulses_end.value.val();
            self.marked.d.next.narrow = self.into_half.q.val() < self.equalising_width.val();
            self.marked.d.next.wide = self.into_half.q.val() < self.broad_width.value.val();
            self.marked.d.next.in_window =
                self.x.q.val() >= self.left.value.val() && self.x.q.val() < self.right.value.val();
            self.marked.d.next.is_past_pulses = self.half.q.val() >= self.pulses_end.value.val();
            self.marked.d.next.is_past_blanking = self.half.q.val() >= self.top_half.value.val();
            self.marked.d.next.is_cut =
                self.half.q.val() >= self.last_half.value.val() && !self.is_second_half.q.val();

            self.placed.d.next.sync = self.marked.q.val().hsync;
            if self.marked.q.val().vsync {
                self.placed.d.next.sync = self.marked.q.val().wide;
            } else if self.marked.q.val().in_pulses {
                self.placed.d.next.sync = self.marked.q.val().narrow;
            }
            self.placed.d.next.drawable = self.marked.q.val().in_window
                && self.marked.q.val().is_past_pulses
                && !self.marked.q.val().is_cut;
            self.placed.d.next.picture = self.marked.q.val().in_window
                && self.marked.q.val().is_past_blanking
                && !self.marked.q.val().is_cut;
            self.was_vsync.d.next = self.marked.q.val().vsync;
            self.placed.d.next.starts_field = self.marked.q.val().vsync && !self.was_vsync.q.val();
        }
        self.beam_x.next = self.x.q.val();
        self.beam_half.next = self.half.q.val();
        self.marks.next = self.marked.q.val();
        self.region.next = self.placed.q.val();
    }
}
