//! The registers.

use super::write::{Targets, Write};
use crate::prelude::*;
use spec::max7456::*;

/// The registers that say how the characters look.
#[derive(Debug, Clone, Copy, Default, PartialEq, LogicStruct, Documented)]
pub(super) struct Looks {
    /// Video mode 0, without its reset bit.
    pub vm0: Bits<8>,
    /// Video mode 1.
    pub vm1: Bits<8>,
    /// The horizontal offset.
    pub hos: Bits<6>,
    /// The vertical offset.
    pub vos: Bits<5>,
    /// The edge times.
    pub osdm: Bits<6>,
}

impl Looks {
    pub(super) fn at_reset() -> Self {
        Self {
            vm0: wrapped(VM0.reset),
            vm1: wrapped(VM1.reset),
            hos: wrapped(HOS.reset),
            vos: wrapped(VOS.reset),
            osdm: wrapped(OSDM.reset),
        }
    }
}

/// The registers of the display memory.
#[derive(Debug, Clone, Copy, Default, PartialEq, LogicStruct, Documented)]
pub(super) struct CellAccess {
    /// Display memory mode, without its clear bit.
    pub dmm: Bits<8>,
    /// DMAH's bit that picks the attributes.
    pub picks_attributes: Bit,
    /// The address, from DMAH and DMAL.
    pub place: Bits<9>,
    /// Display memory data in.
    pub dmdi: Bits<8>,
}

/// The registers of the font.
#[derive(Debug, Clone, Copy, Default, PartialEq, LogicStruct, Documented)]
pub(super) struct FontAccess {
    /// Character memory mode.
    pub cmm: Bits<8>,
    /// That was a command, so it reads as zero once it is done.
    pub is_commanded: Bit,
    /// The glyph that is stored or loaded, from CMAL and CMAH.
    pub glyph: Bits<9>,
    /// The shadow RAM's address, from CMAL.
    pub glyph_byte: Bits<6>,
    /// Character memory data in.
    pub cmdi: Bits<8>,
}

/// Keeps what the host writes.
#[derive(DocumentedBlock, Default)]
pub(super) struct Registers {
    pub clock: Signal<In, Domain>,
    /// High for one clock for the register that is written.
    pub targets: Signal<In, Targets>,
    pub write: Signal<In, Write>,
    /// The row that the host may be reading.
    pub asked_row: Signal<In, Bits<4>>,
    /// The row that is on the screen.
    pub shown_row: Signal<In, Bits<4>>,
    pub looks: Signal<Out, Looks>,
    pub cell_access: Signal<Out, CellAccess>,
    pub font_access: Signal<Out, FontAccess>,
    /// The black level's register.
    pub osdbl: Signal<Out, Bits<5>>,
    /// The brightness of `asked_row`, a clock later.
    pub asked_brightness: Signal<Out, Bits<4>>,
    /// That of `shown_row`, likewise.
    pub shown_brightness: Signal<Out, Bits<4>>,
    held_looks: Reg<Looks>,
    held_cell_access: Reg<CellAccess>,
    held_font_access: Reg<FontAccess>,
    /// A software reset leaves this alone.
    black_level: Reg<Bits<5>>,
    /// Each row's brightness.
    rb: [Reg<Bits<4>>; 16],
    /// One-hot: the row whose brightness is written.
    written_rows: Signal<Local, Bits<16>>,
    asked: Reg<Bits<4>>,
    shown: Reg<Bits<4>>,
    /// What reset leaves.
    restored: Parameter<Looks>,
    /// Zeros.
    no_cell_access: Parameter<CellAccess>,
    /// Zeros.
    no_font_access: Parameter<FontAccess>,
    /// Likewise for a row's brightness.
    usual_brightness: Parameter<Bits<4>>,
    /// The bits of VM0 that are kept here.
    #[verilog(numbers = "hex")]
    vm0_bits: Parameter<Bits<8>>,
    /// Those of DMM.
    #[verilog(numbers = "hex")]
    dmm_bits: Parameter<Bits<8>>,
    has_512_glyphs: Parameter<Bit>,
    clear_at: Parameter<Bits<4>>,
    auto_increment_at: Parameter<Bits<4>>,
    glyph_steps_at: Parameter<Bits<4>>,
}

impl Registers {
    pub(super) fn new(is_clone: bool) -> Self {
        let extra = u16::from(is_clone);
        Self {
            held_looks: Reg::new(Looks::at_reset()),
            black_level: Reg::new(wrapped(OSDBL.reset)),
            rb: RB.map(|row| Reg::new(wrapped(row.reset))),
            restored: Parameter::new(Looks::at_reset()),
            usual_brightness: constant(RB[0].reset),
            vm0_bits: constant(SPARE.with(RESET.with(0xFF, 0), extra)),
            dmm_bits: constant(GLYPH_STEPS.with(CLEAR.with(0xFF, 0), extra)),
            has_512_glyphs: Parameter::new(is_clone),
            clear_at: place_of(CLEAR),
            auto_increment_at: place_of(AUTO_INCREMENT),
            glyph_steps_at: place_of(GLYPH_STEPS),
            ..Self::default()
        }
    }
}

impl Logic for Registers {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            held_looks,
            held_cell_access,
            held_font_access,
            black_level,
            asked,
            shown
        );
        if self.targets.val().vm0 {
            self.held_looks.d.next.vm0 = self.write.val().value & self.vm0_bits.val();
        }
        if self.targets.val().vm1 {
            self.held_looks.d.next.vm1 = self.write.val().value;
        }
        if self.targets.val().hos {
            self.held_looks.d.next.hos = self.write.val().value.get_bits::<6>(0);
        }
        if self.targets.val().vos {
            self.held_looks.d.next.vos = self.write.val().value.get_bits::<5>(0);
        }
        if self.targets.val().osdm {
            self.held_looks.d.next.osdm = self.write.val().value.get_bits::<6>(0);
        }
        if self.targets.val().osdbl {
            self.black_level.d.next = self.write.val().value.get_bits::<5>(0);
        }

        if self.targets.val().dmm {
            comment!("A clear ends auto-increment.");
            self.held_cell_access.d.next.dmm = (self.write.val().value & self.dmm_bits.val())
                .replace_bit(
                    0,
                    self.write.val().value.get_bit(self.auto_increment_at.val().index())
                        && !self.write.val().value.get_bit(self.clear_at.val().index()),
                );
        }
        if self.targets.val().dmah {
            self.held_cell_access.d.next.picks_attributes = self.write.val().value.get_bit(1);
            self.held_cell_access.d.next.place = self
                .held_cell_access
                .q
                .val()
                .place
                .replace_bit(8, self.write.val().value.get_bit(0));
        }
        if self.targets.val().dmal {
            self.held_cell_access.d.next.place = bit_cast::<9, 8>(self.write.val().value)
                .replace_bit(8, self.held_cell_access.q.val().place.get_bit(8));
        }
        if self.targets.val().dmdi {
            self.held_cell_access.d.next.dmdi = self.write.val().value;
            if self.write.val().escapes {
                self.held_cell_access.d.next.dmm =
                    self.held_cell_access.q.val().dmm.replace_bit(0, false);
            }
        }
        if self.write.val().advances {
            self.held_cell_access.d.next.place = self.held_cell_access.q.val().place + 1;
        }

        if self.targets.val().cmm {
            self.held_font_access.d.next.cmm = self.write.val().value;
            self.held_font_access.d.next.is_commanded =
                self.write.val().stores || self.write.val().loads;
        }
        if self.targets.val().cmah {
            self.held_font_access.d.next.glyph = bit_cast::<9, 8>(self.write.val().value)
                .replace_bit(8, self.held_font_access.q.val().glyph.get_bit(8));
        }
        if self.targets.val().cmal {
            self.held_font_access.d.next.glyph = self
                .held_font_access
                .q
                .val()
                .glyph
                .replace_bit(8, self.write.val().value.get_bit(6) && self.has_512_glyphs.val());
            self.held_font_access.d.next.glyph_byte = self.write.val().value.get_bits::<6>(0);
        }
        if self.targets.val().cmdi {
            self.held_font_access.d.next.cmdi = self.write.val().value;
            if self.held_cell_access.q.val().dmm.get_bit(self.glyph_steps_at.val().index()) {
                self.held_font_access.d.next.glyph_byte =
                    self.held_font_access.q.val().glyph_byte + 1;
            }
        }
        if self.write.val().restores {
            self.held_looks.d.next = self.restored.val();
            self.held_cell_access.d.next = self.no_cell_access.val();
            self.held_font_access.d.next = self.no_font_access.val();
        }

        self.written_rows.next =
            bit_cast::<16, 1>(self.targets.val().rb.into()) << self.write.val().row;
        self.asked.d.next = 0.into();
        self.shown.d.next = 0.into();
        for i in 0..16 {
            self.rb[i].clock.next = self.clock.val();
            self.rb[i].d.next = self.rb[i].q.val();
            if self.write.val().restores {
                self.rb[i].d.next = self.usual_brightness.val();
            } else if self.written_rows.val().get_bit(i) {
                self.rb[i].d.next = self.write.val().value.get_bits::<4>(0);
            }
            if self.asked_row.val().index() == i {
                self.asked.d.next = self.rb[i].q.val();
            }
            if self.shown_row.val().index() == i {
                self.shown.d.next = self.rb[i].q.val();
            }
        }
        self.looks.next = self.held_looks.q.val();
        self.cell_access.next = self.held_cell_access.q.val();
        self.font_access.next = self.held_font_access.q.val();
        self.osdbl.next = self.black_level.q.val();
        self.asked_brightness.next = self.asked.q.val();
        self.shown_brightness.next = self.shown.q.val();
    }
}
