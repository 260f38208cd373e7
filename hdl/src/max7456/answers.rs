//! What a read gets.

use super::cells::Entry;
use super::port::Said;
use super::registers::{CellAccess, FontAccess, Looks};
use crate::prelude::*;
use spec::max7456::*;

/// Picks the register that an address names, over two clocks.
#[derive(DocumentedBlock, Default)]
pub(super) struct Answers {
    pub clock: Signal<In, Domain>,
    pub said: Signal<In, Said>,
    pub looks: Signal<In, Looks>,
    pub cell_access: Signal<In, CellAccess>,
    pub font_access: Signal<In, FontAccess>,
    /// The black level's register.
    pub osdbl: Signal<In, Bits<5>>,
    /// A clock after an address: the brightness of the row that it names.
    pub brightness: Signal<In, Bits<4>>,
    /// STAT.
    pub status: Signal<In, Bits<7>>,
    /// A software reset is not over.
    pub restoring: Signal<In, Bit>,
    /// The display memory is being cleared, or waits for that.
    pub clear_is_set: Signal<In, Bit>,
    /// The cell at the host's address.
    pub entry: Signal<In, Entry>,
    /// The shadow RAM's byte at the host's address.
    pub shadow_byte: Signal<In, Bits<8>>,
    /// Two clocks after an address: the bytes that answer it, or zeros.
    pub answer: Signal<Out, Bits<16>>,
    /// The command has a third byte.
    pub is_long: Signal<Out, Bit>,
    /// The address's low two bits.
    which: Signal<Local, Bits<2>>,
    /// The address, a clock later.
    address: Reg<Bits<8>>,
    /// One of the registers from 00h to 03h.
    from_looks: Reg<Bits<8>>,
    /// One of those from 04h to 07h.
    from_cells: Reg<Bits<8>>,
    /// One of those from 08h to 0Bh.
    from_font: Reg<Bits<8>>,
    /// One of those from 0Ch to 0Fh, where only the first exists.
    from_edges: Reg<Bits<6>>,
    /// STAT, DMDO, CMDO or OSDBL.
    from_above: Reg<Bits<8>>,
    /// The third byte of a long read.
    third: Reg<Bits<8>>,
    long: Reg<Bit>,
    /// The first byte of the answer.
    chosen: Reg<Bits<8>>,
    /// The second.
    chosen_third: Reg<Bits<8>>,
    byte_mode_at: Parameter<Bits<4>>,
    display_at: Parameter<Bits<4>>,
    nvm_busy_at: Parameter<Bits<4>>,
}

const _: () = assert!(RESET.low == 1 && CLEAR.low == 2 && OSDBL.address == 0x6C);

impl Answers {
    pub(super) fn new() -> Self {
        Self {
            address: Reg::without_reset(),
            from_looks: Reg::without_reset(),
            from_cells: Reg::without_reset(),
            from_font: Reg::without_reset(),
            from_edges: Reg::without_reset(),
            from_above: Reg::without_reset(),
            third: Reg::without_reset(),
            chosen: Reg::without_reset(),
            chosen_third: Reg::without_reset(),
            byte_mode_at: place_of(BYTE_MODE),
            display_at: place_of(DISPLAY),
            nvm_busy_at: place_of(NVM_BUSY),
            ..Self::default()
        }
    }
}

impl Logic for Answers {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            address,
            from_looks,
            from_cells,
            from_font,
            from_edges,
            from_above,
            third,
            long,
            chosen,
            chosen_third
        );
        self.address.d.next = self.said.val().octet;
        self.which.next = self.said.val().octet.get_bits::<2>(0);
        self.from_edges.d.next = 0.into();
        if self.which.val() == 0 {
            self.from_looks.d.next = self.looks.val().vm0.replace_bit(1, self.restoring.val());
            self.from_cells.d.next =
                self.cell_access.val().dmm.replace_bit(2, self.clear_is_set.val());
            self.from_font.d.next = self.font_access.val().cmm;
            if self.font_access.val().is_commanded
                && !self.status.val().get_bit(self.nvm_busy_at.val().index())
            {
                self.from_font.d.next = 0.into();
            }
            self.from_edges.d.next = self.looks.val().osdm;
        } else if self.which.val() == 1 {
            self.from_looks.d.next = self.looks.val().vm1;
            self.from_cells.d.next =
                bit_cast::<8, 1>(self.cell_access.val().place.get_bits::<1>(8))
                    .replace_bit(1, self.cell_access.val().picks_attributes);
            self.from_font.d.next = self.font_access.val().glyph.get_bits::<8>(0);
        } else if self.which.val() == 2 {
            self.from_looks.d.next = bit_cast::<8, 6>(self.looks.val().hos);
            self.from_cells.d.next = self.cell_access.val().place.get_bits::<8>(0);
            self.from_font.d.next = bit_cast::<8, 6>(self.font_access.val().glyph_byte)
                .replace_bit(6, self.font_access.val().glyph.get_bit(8));
        } else {
            self.from_looks.d.next = bit_cast::<8, 5>(self.looks.val().vos);
            self.from_cells.d.next = self.cell_access.val().dmdi;
            self.from_font.d.next = self.font_access.val().cmdi;
        }

        comment!(
            "Bits 6 to 4 tell these four apart. The next clock checks the rest of the address."
        );
        self.from_above.d.next = 0.into();
        self.third.d.next = 0.into();
        if !self.said.val().octet.get_bit(5) {
            if !self.status.val().get_bit(self.nvm_busy_at.val().index())
                && !self.looks.val().vm0.get_bit(self.display_at.val().index())
            {
                self.from_above.d.next = self.shadow_byte.val();
            }
        } else if self.said.val().octet.get_bit(6) {
            self.from_above.d.next = bit_cast::<8, 5>(self.osdbl.val());
        } else if !self.said.val().octet.get_bit(4) {
            self.from_above.d.next = bit_cast::<8, 7>(self.status.val());
        } else if !self.clear_is_set.val() {
            self.from_above.d.next = self.entry.val().code;
            self.third.d.next = bit_cast::<8, 4>(self.entry.val().attributes) << 3;
            if self.cell_access.val().dmm.get_bit(self.byte_mode_at.val().index())
                && self.cell_access.val().picks_attributes
            {
                self.from_above.d.next = bit_cast::<8, 4>(self.entry.val().attributes) << 4;
            }
        }
        if self.said.val().is_address {
            self.long.d.next = self.said.val().octet.get_bits::<4>(4) == 0xB
                && !self.cell_access.val().dmm.get_bit(self.byte_mode_at.val().index());
        }

        self.chosen.d.next = 0.into();
        if self.address.q.val().get_bits::<4>(4) == 0x8 {
            if self.address.q.val().get_bits::<2>(2) == 0 {
                self.chosen.d.next = self.from_looks.q.val();
            } else if self.address.q.val().get_bits::<2>(2) == 1 {
                self.chosen.d.next = self.from_cells.q.val();
            } else if self.address.q.val().get_bits::<2>(2) == 2 {
                self.chosen.d.next = self.from_font.q.val();
            } else {
                self.chosen.d.next = bit_cast::<8, 6>(self.from_edges.q.val());
            }
        } else if self.address.q.val().get_bits::<4>(4) == 0x9 {
            self.chosen.d.next = bit_cast::<8, 4>(self.brightness.val());
        } else if self.address.q.val().get_bits::<3>(5) == 0x5
            || self.address.q.val().get_bits::<4>(4) == 0xC
            || self.address.q.val() == 0xEC
        {
            self.chosen.d.next = self.from_above.q.val();
        }
        self.chosen_third.d.next = 0.into();
        if self.long.q.val() {
            self.chosen_third.d.next = self.third.q.val();
        }
        self.answer.next = (bit_cast::<16, 8>(self.chosen.q.val()) << 8)
            | bit_cast::<16, 8>(self.chosen_third.q.val());
        self.is_long.next = self.long.q.val();
    }
}
