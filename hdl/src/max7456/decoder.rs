//! Which register a command writes, if it may.

use super::port::Said;
use super::registers::{CellAccess, Looks};
use super::write::{Targets, Write};
use crate::prelude::*;
use spec::max7456::*;

/// Turns the host's bytes into writes, and drops those that the chip is too busy for.
#[derive(DocumentedBlock, Default)]
pub(super) struct Decoder {
    pub clock: Signal<In, Domain>,
    pub said: Signal<In, Said>,
    pub looks: Signal<In, Looks>,
    pub cell_access: Signal<In, CellAccess>,
    /// The display memory is being cleared, or waits for that.
    pub clear_is_set: Signal<In, Bit>,
    /// A glyph is being stored or loaded.
    pub font_is_busy: Signal<In, Bit>,
    /// High for one clock for the register that is written.
    pub targets: Signal<Out, Targets>,
    pub write: Signal<Out, Write>,
    /// The command's first byte.
    address: Reg<Bits<8>>,
    /// The register at that address.
    aim: Reg<Targets>,
    /// Auto-increment is on, and the address is not yet the last.
    has_room: Reg<Bit>,
    /// The host may write the display memory's registers.
    to_cells: Signal<Local, Bit>,
    /// It may write the font's.
    font_is_free: Signal<Local, Bit>,
    /// It writes VM0.
    to_vm0: Signal<Local, Bit>,
    /// It writes DMDI.
    to_dmdi: Signal<Local, Bit>,
    /// It writes CMM.
    to_cmm: Signal<Local, Bit>,
    hit: Reg<Targets>,
    decoded: Reg<Write>,
    #[verilog(numbers = "hex")]
    vm0_address: Parameter<Bits<8>>,
    #[verilog(numbers = "hex")]
    vm1_address: Parameter<Bits<8>>,
    #[verilog(numbers = "hex")]
    hos_address: Parameter<Bits<8>>,
    #[verilog(numbers = "hex")]
    vos_address: Parameter<Bits<8>>,
    #[verilog(numbers = "hex")]
    dmm_address: Parameter<Bits<8>>,
    #[verilog(numbers = "hex")]
    dmah_address: Parameter<Bits<8>>,
    #[verilog(numbers = "hex")]
    dmal_address: Parameter<Bits<8>>,
    #[verilog(numbers = "hex")]
    dmdi_address: Parameter<Bits<8>>,
    #[verilog(numbers = "hex")]
    cmm_address: Parameter<Bits<8>>,
    #[verilog(numbers = "hex")]
    cmah_address: Parameter<Bits<8>>,
    #[verilog(numbers = "hex")]
    cmal_address: Parameter<Bits<8>>,
    #[verilog(numbers = "hex")]
    cmdi_address: Parameter<Bits<8>>,
    #[verilog(numbers = "hex")]
    osdm_address: Parameter<Bits<8>>,
    #[verilog(numbers = "hex")]
    osdbl_address: Parameter<Bits<8>>,
    #[verilog(numbers = "hex")]
    rb0_address: Parameter<Bits<8>>,
    /// The high half of CMM that stores a glyph.
    #[verilog(numbers = "hex")]
    store: Parameter<Bits<4>>,
    /// And that which loads one.
    #[verilog(numbers = "hex")]
    load: Parameter<Bits<4>>,
    last_cell: Parameter<Bits<9>>,
    reset_at: Parameter<Bits<4>>,
    display_at: Parameter<Bits<4>>,
    clear_at: Parameter<Bits<4>>,
    clear_waits_at: Parameter<Bits<4>>,
    auto_increment_at: Parameter<Bits<4>>,
    glyph_steps_at: Parameter<Bits<4>>,
}

const _: () = assert!(figures::WRITE_DELAY == 5 && ESCAPE == u8::MAX);

impl Decoder {
    pub(super) fn new() -> Self {
        Self {
            vm0_address: constant(VM0.address),
            vm1_address: constant(VM1.address),
            hos_address: constant(HOS.address),
            vos_address: constant(VOS.address),
            dmm_address: constant(DMM.address),
            dmah_address: constant(DMAH.address),
            dmal_address: constant(DMAL.address),
            dmdi_address: constant(DMDI.address),
            cmm_address: constant(CMM.address),
            cmah_address: constant(CMAH.address),
            cmal_address: constant(CMAL.address),
            cmdi_address: constant(CMDI.address),
            osdm_address: constant(OSDM.address),
            osdbl_address: constant(OSDBL.address),

            rb0_address: constant(RB[0].address),
            store: constant(STORE),
            load: constant(LOAD),
            last_cell: constant(ROWS * COLUMNS - 1),
            reset_at: place_of(RESET),
            display_at: place_of(DISPLAY),
            clear_at: place_of(CLEAR),
            clear_waits_at: place_of(CLEAR_AT_VSYNC),
            auto_increment_at: place_of(AUTO_INCREMENT),
            glyph_steps_at: place_of(GLYPH_STEPS),
            ..Self::default()
        }
    }
}

impl Logic for Decoder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, address, aim, has_room, hit, decoded);
        if self.said.val().is_address {
            self.address.d.next = self.said.val().octet;
        }
        self.aim.d.next.vm0 = self.address.q.val() == self.vm0_address.val();
        self.aim.d.next.vm1 = self.address.q.val() == self.vm1_address.val();
        self.aim.d.next.hos = self.address.q.val() == self.hos_address.val();
        self.aim.d.next.vos = self.address.q.val() == self.vos_address.val();
        self.aim.d.next.dmm = self.address.q.val() == self.dmm_address.val();
        self.aim.d.next.dmah = self.address.q.val() == self.dmah_address.val();
        self.aim.d.next.dmal = self.address.q.val() == self.dmal_address.val();
        self.aim.d.next.dmdi = self.address.q.val() == self.dmdi_address.val();
        self.aim.d.next.cmm = self.address.q.val() == self.cmm_address.val();
        self.aim.d.next.cmah = self.address.q.val() == self.cmah_address.val();
        self.aim.d.next.cmal = self.address.q.val() == self.cmal_address.val();
        self.aim.d.next.cmdi = self.address.q.val() == self.cmdi_address.val();
        self.aim.d.next.osdm = self.address.q.val() == self.osdm_address.val();
        self.aim.d.next.osdbl = self.address.q.val() == self.osdbl_address.val();

        self.aim.d.next.rb = self.address.q.val() >> 4 == self.rb0_address.val() >> 4;
        self.has_room.d.next =
            self.cell_access.val().dmm.get_bit(self.auto_increment_at.val().index())
                && self.cell_access.val().place < self.last_cell.val();

        self.to_cells.next = self.said.val().is_data && !self.clear_is_set.val();
        self.font_is_free.next = !self.font_is_busy.val()
            && !self.looks.val().vm0.get_bit(self.display_at.val().index());
        self.to_vm0.next = self.to_cells.val() && self.aim.q.val().vm0 && !self.font_is_busy.val();
        self.to_cmm.next =
            self.said.val().is_data && self.aim.q.val().cmm && self.font_is_free.val();
        self.to_dmdi.next = (self.to_cells.val() && self.aim.q.val().dmdi)
            || (self.said.val().is_lone
                && self.cell_access.val().dmm.get_bit(self.auto_increment_at.val().index()));
        self.hit.d.next.vm0 = self.to_vm0.val();
        self.hit.d.next.dmdi = self.to_dmdi.val();
        self.hit.d.next.cmm = self.to_cmm.val();
        self.hit.d.next.vm1 = self.said.val().is_data && self.aim.q.val().vm1;
        self.hit.d.next.hos = self.said.val().is_data && self.aim.q.val().hos;
        self.hit.d.next.vos = self.said.val().is_data && self.aim.q.val().vos;
        self.hit.d.next.osdm = self.said.val().is_data && self.aim.q.val().osdm;
        self.hit.d.next.osdbl = self.said.val().is_data && self.aim.q.val().osdbl;
        self.hit.d.next.rb = self.said.val().is_data && self.aim.q.val().rb;
        self.hit.d.next.dmm = self.to_cells.val() && self.aim.q.val().dmm;
        self.hit.d.next.dmah = self.to_cells.val() && self.aim.q.val().dmah;
        self.hit.d.next.dmal = self.to_cells.val() && self.aim.q.val().dmal;
        self.hit.d.next.cmah =
            self.said.val().is_data && self.aim.q.val().cmah && self.font_is_free.val();
        self.hit.d.next.cmal =
            self.said.val().is_data && self.aim.q.val().cmal && self.font_is_free.val();

        self.hit.d.next.cmdi = self.font_is_free.val()
            && ((self.said.val().is_data && self.aim.q.val().cmdi)
                || (self.said.val().is_lone
                    && self.cell_access.val().dmm.get_bit(self.glyph_steps_at.val().index())
                    && !self.cell_access.val().dmm.get_bit(self.auto_increment_at.val().index())));

        self.decoded.d.next.value = self.said.val().octet;
        self.decoded.d.next.row = self.address.q.val().get_bits::<4>(0);
        self.decoded.d.next.restores =
            self.to_vm0.val() && self.said.val().octet.get_bit(self.reset_at.val().index());
        self.decoded.d.next.clears = (self.to_vm0.val()
            && self.said.val().octet.get_bit(self.reset_at.val().index()))
            || (self.to_cells.val()
                && self.aim.q.val().dmm
                && self.said.val().octet.get_bit(self.clear_at.val().index())
                && !self.said.val().octet.get_bit(self.clear_waits_at.val().index()));
        self.decoded.d.next.escapes = self.said.val().octet.all()
            && self.cell_access.val().dmm.get_bit(self.auto_increment_at.val().index());
        self.decoded.d.next.advances =
            self.to_dmdi.val() && self.has_room.q.val() && !self.said.val().octet.all();
        self.decoded.d.next.stores =
            self.to_cmm.val() && self.said.val().octet.get_bits::<4>(4) == self.store.val();
        self.decoded.d.next.loads =
            self.to_cmm.val() && self.said.val().octet.get_bits::<4>(4) == self.load.val();
        self.targets.next = self.hit.q.val();
        self.write.next = self.decoded.q.val();
    }
}
