//! The sync pins, and STAT.

use super::line::Choices;
use super::marks::Marks;
use super::separator::Input;
use super::write::Write;
use crate::prelude::*;
use spec::max7456::*;

/// Drives the sync pins, with the real chip's delays, and times the two resets.
#[derive(DocumentedBlock, Default)]
pub(super) struct Status {
    pub clock: Signal<In, Domain>,
    /// High for one clock in each period of 27 MHz.
    pub tick: Signal<In, Bit>,
    pub choices: Signal<In, Choices>,
    pub marks: Signal<In, Marks>,
    pub found: Signal<In, Input>,
    pub write: Signal<In, Write>,
    /// A glyph is being stored or loaded.
    pub font_is_busy: Signal<In, Bit>,
    /// Horizontal sync, active low.
    pub hsync_n: Signal<Out, Bit>,
    /// Vertical sync, active low.
    pub vsync_n: Signal<Out, Bit>,
    /// The input has no sync, or is not used.
    pub los: Signal<Out, Bit>,
    /// A software reset is not over.
    pub restoring: Signal<Out, Bit>,
    /// STAT.
    pub status: Signal<Out, Bits<7>>,
    power_up: Timer,
    restore_time: Timer,
    /// Horizontal sync on the ticks before.
    past_hsync: Reg<Bits<11>>,
    /// Vertical sync, likewise.
    past_vsync: Reg<Bits<13>>,
    /// From the top: `vsync_n`, `hsync_n`, `los`, NTSC is found, and PAL is found.
    levels: Reg<Bits<5>>,
    hsync: Signal<Local, Bit>,
    vsync: Signal<Local, Bit>,
}

const _: () = assert!(
    VSYNC_LEVEL.low == 4
        && HSYNC_LEVEL.low == 3
        && LOS.low == 2
        && NTSC_FOUND.low == 1
        && NVM_BUSY.low == 5
);

impl Status {
    pub(super) fn new(times: &Times) -> Self {
        Self {
            power_up: Timer::new(times.power_up),
            restore_time: Timer::already_elapsed(times.reset),
            levels: Reg::new(wrapped(0b11100)),
            ..Self::default()
        }
    }
}

impl Logic for Status {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, past_hsync, past_vsync, levels);
        clock!(self, clock, power_up, restore_time);
        self.power_up.restart.next = false;
        self.restore_time.restart.next = self.write.val().restores;
        if self.tick.val() {
            self.past_hsync.d.next =
                (self.past_hsync.q.val() << 1).replace_bit(0, self.marks.val().hsync);
            self.past_vsync.d.next =
                (self.past_vsync.q.val() << 1).replace_bit(0, self.marks.val().vsync);
        }
        comment!(
            "The core's own syncs come before the video's, and those that it separates come after."
        );
        self.hsync.next = self.past_hsync.q.val().get_bit(10) && !self.choices.val().is_steady;
        self.vsync.next = self.past_vsync.q.val().get_bit(12) && !self.choices.val().is_steady;
        if self.choices.val().is_internal {
            self.hsync.next = self.marks.val().hsync;
            self.vsync.next = self.past_vsync.q.val().get_bit(1);
        }
        self.levels.d.next =
            bit_cast::<5, 1>((!self.found.val().is_lost && self.found.val().is_pal).into())
                .replace_bit(1, !self.found.val().is_lost && !self.found.val().is_pal)
                .replace_bit(2, self.found.val().is_lost || self.choices.val().ignores_input)
                .replace_bit(3, !self.hsync.val())
                .replace_bit(4, !self.vsync.val());
        self.vsync_n.next = self.levels.q.val().get_bit(4);
        self.hsync_n.next = self.levels.q.val().get_bit(3);
        self.los.next = self.levels.q.val().get_bit(2);
        self.restoring.next = !self.restore_time.elapsed.val();
        self.status.next = bit_cast::<7, 5>(self.levels.q.val())
            .replace_bit(5, self.font_is_busy.val())
            .replace_bit(6, !self.power_up.elapsed.val() || !self.restore_time.elapsed.val());
    }
}
