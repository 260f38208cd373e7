//! Finds the input's lines and fields.

use crate::prelude::*;
use crate::pulse_widths::PulseWidths;
use spec::max7456::figures::*;

/// What the input does.
#[derive(Debug, Clone, Copy, Default, PartialEq, LogicStruct, Documented)]
pub(super) struct Input {
    /// High for one tick for a sync pulse that comes a line after the last.
    pub line: Bit,
    /// High for one tick for a field's first broad pulse.
    pub field: Bit,
    /// It has no sync.
    pub is_lost: Bit,
    /// Its last line had PAL's length.
    pub is_pal: Bit,
}

/// Slices the video, and measures its lines. It moves only on ticks.
#[derive(DocumentedBlock, Default)]
pub(super) struct Separator {
    pub clock: Signal<In, Domain>,
    /// High for one clock in each period of 27 MHz.
    pub tick: Signal<In, Bit>,
    /// 2.5 mV a step, with the sync tip at 16.
    pub video: Signal<In, Bits<10>>,
    pub found: Signal<Out, Input>,
    /// The mean of four samples, two ticks apart, which has little colour in it.
    pub mean: Signal<Out, Bits<10>>,
    /// The last three samples.
    taps: [Reg<Bits<10>>; 3],
    /// The sum of two samples, and that of the four ticks before.
    pairs: [Reg<Bits<11>>; 5],
    /// The sum of four.
    sum: Reg<Bits<12>>,
    /// That is under the slicing level.
    in_sync: Reg<Bit>,
    widths: PulseWidths,
    pulse: Reg<Bit>,
    broad: Reg<Bit>,
    /// The ticks since the last line started, or should have.
    since: Reg<Bits<11>>,
    /// A pulse may come now.
    is_due: Reg<Bit>,
    /// The line is as long as PAL's.
    is_long: Reg<Bit>,
    /// The line's pulse is missing, unless it comes now.
    is_late: Reg<Bit>,
    /// The last was missing, so any pulse starts a line.
    is_adrift: Reg<Bit>,
    /// High for one tick for each line, with its pulse or without.
    ended: Reg<Bit>,
    /// High for one tick for a missing pulse.
    missed: Reg<Bit>,
    /// `is_long`, a tick later.
    was_long: Reg<Bit>,
    /// The lines in a row that speak against `is_lost`.
    streak: Reg<Bits<5>>,
    /// The lines since the last broad pulse.
    quiet: Reg<Bits<3>>,
    state: Reg<Input>,
    /// Four times the slicing level.
    slice: Parameter<Bits<12>>,
    /// `since`, a tick before a pulse may come.
    before_due: Parameter<Bits<11>>,
    /// `since`, a tick before the line is PAL's.
    before_long: Parameter<Bits<11>>,
    /// `since`, a tick before the pulse is late.
    before_late: Parameter<Bits<11>>,
    /// `since`, after a missing pulse.
    after_miss: Parameter<Bits<11>>,
    /// A broad pulse starts a field only after so many lines with none.
    quiet_lines: Parameter<Bits<3>>,
}

const _: () = assert!(STREAK == 32);

impl Separator {
    pub(super) fn new() -> Self {
        Self {
            taps: std::array::from_fn(|_| Reg::new(Bits::mask())),
            pairs: std::array::from_fn(|_| Reg::new(wrapped(2 * 1023))),
            sum: Reg::new(wrapped(4 * 1023)),
            widths: PulseWidths::new(SHORTEST_PULSE, BROAD_PULSE),
            since: Reg::new(wrapped(1)),
            is_adrift: Reg::new(true),
            quiet: Reg::new(wrapped(QUIET_LINES)),
            state: Reg::new(Input { is_lost: true, ..Input::default() }),
            slice: constant(4 * SLICE),
            before_due: constant(EARLIEST - 1),
            before_long: constant(PAL_FROM - 1),
            before_late: constant(LATEST - 1),
            after_miss: constant(LATEST + 1 - MISSED_LINE),
            quiet_lines: constant(QUIET_LINES),
            ..Self::default()
        }
    }
}

impl Logic for Separator {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, sum, in_sync, pulse, broad, since, is_due, is_long, is_late);
        dff_setup!(self, clock, is_adrift, ended, missed, was_long, streak, quiet, state);
        clock!(self, clock, widths);
        for i in 0..3 {
            self.taps[i].clock.next = self.clock.val();
            self.taps[i].d.next = self.taps[i].q.val();
        }
        for i in 0..5 {
            self.pairs[i].clock.next = self.clock.val();
            self.pairs[i].d.next = self.pairs[i].q.val();
        }
        self.widths.tick.next = self.tick.val();
        self.widths.in_sync.next = self.in_sync.q.val();
        if self.tick.val() {
            self.taps[0].d.next = self.video.val();
            for i in 1..3 {
                self.taps[i].d.next = self.taps[i - 1].q.val();
            }
            self.pairs[0].d.next =
                bit_cast::<11, 10>(self.taps[0].q.val()) + bit_cast::<11, 10>(self.taps[2].q.val());
            for i in 1..5 {
                self.pairs[i].d.next = self.pairs[i - 1].q.val();
            }
            self.sum.d.next = bit_cast::<12, 11>(self.pairs[0].q.val())
                + bit_cast::<12, 11>(self.pairs[4].q.val());
            self.in_sync.d.next = self.sum.q.val() < self.slice.val();
            self.pulse.d.next = self.widths.pulse.val();
            self.broad.d.next = self.widths.broad.val();

            self.since.d.next = self.since.q.val() + 1;
            self.is_due.d.next = self.is_due.q.val() || self.since.q.val() == self.before_due.val();
            self.is_long.d.next =
                self.is_long.q.val() || self.since.q.val() == self.before_long.val();
            self.is_late.d.next = self.since.q.val() == self.before_late.val();
            self.was_long.d.next = self.is_long.q.val();
            self.state.d.next.line = false;
            self.ended.d.next = false;
            self.missed.d.next = false;
            if self.pulse.q.val() && (self.is_due.q.val() || self.is_adrift.q.val()) {
                self.since.d.next = 1.into();
                self.is_due.d.next = false;
                self.is_long.d.next = false;
                self.is_late.d.next = false;
                self.is_adrift.d.next = false;
                self.state.d.next.line = !self.is_adrift.q.val();
                self.ended.d.next = true;
            } else if self.is_late.q.val() {
                self.since.d.next = self.after_miss.val();
                self.is_due.d.next = false;
                self.is_long.d.next = false;
                self.is_adrift.d.next = true;
                self.missed.d.next = true;
                self.ended.d.next = true;
            }

            if self.state.q.val().line {
                self.state.d.next.is_pal = self.was_long.q.val();
            }
            if (self.state.q.val().is_lost && self.state.q.val().line)
                || (!self.state.q.val().is_lost && self.missed.q.val())
            {
                self.streak.d.next = self.streak.q.val() + 1;
                self.state.d.next.is_lost = self.state.q.val().is_lost != self.streak.q.val().all();
            } else if self.state.q.val().line || (self.state.q.val().is_lost && self.ended.q.val())
            {
                self.streak.d.next = 0.into();
            }

            self.state.d.next.field =
                self.broad.q.val() && self.quiet.q.val() == self.quiet_lines.val();
            if self.broad.q.val() {
                self.quiet.d.next = 0.into();
            } else if self.ended.q.val() && self.quiet.q.val() != self.quiet_lines.val() {
                self.quiet.d.next = self.quiet.q.val() + 1;
            }
        }
        self.found.next = self.state.q.val();
        self.mean.next = self.sum.q.val().get_bits::<10>(2);
    }
}
