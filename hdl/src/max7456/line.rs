//! The settings that hold for a line.

use super::marks::{Marks, Region};
use super::registers::Looks;
use super::separator::Input;
use crate::prelude::*;
use spec::max7456::*;

/// What a line is drawn with.
#[derive(Debug, Clone, Copy, Default, PartialEq, LogicStruct, Documented)]
pub(super) struct Choices {
    /// The raster is PAL's, and not NTSC's.
    pub is_pal: Bit,
    /// The host has asked for internal sync.
    pub ignores_input: Bit,
    /// The output is the core's own signal.
    pub is_internal: Bit,
    /// It is a steady level, as the host has asked for external sync and there is none.
    pub is_steady: Bit,
    /// It is turned off.
    pub is_off: Bit,
    /// Black is at its usual level, whatever the input's is.
    pub fixes_black: Bit,
    /// Every character has a grey background.
    pub is_all_grey: Bit,
    /// The grey, in steps of 7 %.
    pub grey_level: Bits<3>,
    /// Blinking characters are in their off time.
    pub is_blinked_off: Bit,
    /// The horizontal offset.
    pub hos: Bits<6>,
    /// The vertical offset.
    pub vos: Bits<5>,
    /// The characters are shown.
    pub is_enabled: Bit,
}

/// Takes the registers once a line, during sync, so that no line changes part of the way along. It counts the fields
/// of blinking too.
#[derive(DocumentedBlock, Default)]
pub(super) struct LineSettings {
    pub clock: Signal<In, Domain>,
    /// High for one clock in each period of 27 MHz.
    pub tick: Signal<In, Bit>,
    pub looks: Signal<In, Looks>,
    /// The black level's register.
    pub osdbl: Signal<In, Bits<5>>,
    pub found: Signal<In, Input>,
    pub marks: Signal<In, Marks>,
    pub region: Signal<In, Region>,
    pub choices: Signal<Out, Choices>,
    /// The registers, a clock later.
    seen: Reg<Looks>,
    /// OSDBL's bit, likewise.
    seen_fixed: Reg<Bit>,
    /// Where sync is to come from: 2 external, 3 internal, and otherwise automatic.
    source: Signal<Local, Bits<2>>,
    /// How blinking is shared between on and off.
    duty: Signal<Local, Bits<2>>,
    chosen: Reg<Choices>,
    /// The fields so far in this unit of blinking.
    fields: Reg<Bits<3>>,
    /// The units so far in this blink.
    units: Reg<Bits<2>>,
    /// A blink's last unit, by the duty.
    last_unit: Table<2, 2>,
    /// Its first that is off.
    first_off: Table<2, 2>,
    pal_at: Parameter<Bits<4>>,
    sync_at: Parameter<Bits<4>>,
    display_at: Parameter<Bits<4>>,
    at_vsync_at: Parameter<Bits<4>>,
    float_at: Parameter<Bits<4>>,
    all_grey_at: Parameter<Bits<4>>,
    grey_at: Parameter<Bits<4>>,
    blink_time_at: Parameter<Bits<4>>,
    blink_duty_at: Parameter<Bits<4>>,
    fixed_black_at: Parameter<Bits<4>>,
}

impl LineSettings {
    pub(super) fn new() -> Self {
        let chosen = Choices {
            is_internal: true,
            fixes_black: true,
            grey_level: wrapped(GREY.get(VM1.reset.into())),
            hos: wrapped(HOS.reset),
            vos: wrapped(VOS.reset),
            ..Choices::default()
        };
        Self {
            seen: Reg::new(Looks::at_reset()),
            seen_fixed: Reg::new(true),
            chosen: Reg::new(chosen),
            last_unit: Table::new(|duty| [1, 2, 3, 3][duty]),
            first_off: Table::new(|duty| [1, 1, 1, 3][duty]),
            pal_at: place_of(PAL),
            sync_at: place_of(SYNC),
            display_at: place_of(DISPLAY),
            at_vsync_at: place_of(AT_VSYNC),
            float_at: place_of(FLOAT),
            all_grey_at: place_of(ALL_GREY),
            grey_at: place_of(GREY),
            blink_time_at: place_of(BLINK_TIME),
            blink_duty_at: place_of(BLINK_DUTY),
            fixed_black_at: place_of(FIXED_BLACK),

            ..Self::default()
        }
    }
}

impl Logic for LineSettings {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, seen, seen_fixed, chosen, fields, units);
        self.seen.d.next = self.looks.val();
        self.seen_fixed.d.next = self.osdbl.val().get_bit(self.fixed_black_at.val().index());
        self.source.next = self.seen.q.val().vm0.get_bits::<2>(self.sync_at.val().index());
        self.duty.next = self.seen.q.val().vm1.get_bits::<2>(self.blink_duty_at.val().index());
        self.last_unit.index.next = self.duty.val();
        self.first_off.index.next = self.duty.val();
        if self.tick.val() && self.marks.val().at_step {
            self.chosen.d.next.is_pal = self.seen.q.val().vm0.get_bit(self.pal_at.val().index());
            self.chosen.d.next.ignores_input = self.source.val() == 3;
            self.chosen.d.next.is_internal =
                self.source.val() == 3 || (self.source.val() != 2 && self.found.val().is_lost);
            self.chosen.d.next.is_steady = self.source.val() == 2 && self.found.val().is_lost;
            self.chosen.d.next.is_off = self.seen.q.val().vm0.get_bit(self.float_at.val().index());
            self.chosen.d.next.fixes_black = self.seen_fixed.q.val();
            self.chosen.d.next.is_all_grey =
                self.seen.q.val().vm1.get_bit(self.all_grey_at.val().index());
            self.chosen.d.next.grey_level =
                self.seen.q.val().vm1.get_bits::<3>(self.grey_at.val().index());
            self.chosen.d.next.is_blinked_off = self.units.q.val() >= self.first_off.value.val();
            self.chosen.d.next.hos = self.seen.q.val().hos;
            self.chosen.d.next.vos = self.seen.q.val().vos;
        }
        if self.tick.val()
            && (self.region.val().starts_field
                || (self.marks.val().at_step
                    && !self.seen.q.val().vm0.get_bit(self.at_vsync_at.val().index())))
        {
            self.chosen.d.next.is_enabled =
                self.seen.q.val().vm0.get_bit(self.display_at.val().index());
        }
        if self.tick.val() && self.region.val().starts_field {
            self.fields.d.next = self.fields.q.val() + 1;
            if self.fields.q.val()
                >= (bit_cast::<3, 2>(
                    self.seen.q.val().vm1.get_bits::<2>(self.blink_time_at.val().index()),
                ) << 1)
                    | 1
            {
                self.fields.d.next = 0.into();
                self.units.d.next = self.units.q.val() + 1;
                if self.units.q.val() >= self.last_unit.value.val() {
                    self.units.d.next = 0.into();
                }
            }
        }
        self.choices.next = self.chosen.q.val();
    }
}
