//! The display memory.

use super::registers::CellAccess;
use super::write::{Targets, Write};
use crate::prelude::*;
use spec::max7456::*;

/// What a cell holds.
#[derive(Debug, Clone, Copy, Default, PartialEq, LogicStruct, Documented)]
pub(super) struct Entry {
    /// Its character.
    pub code: Bits<8>,
    /// From the top: a grey background, blinking, inversion, and the character's bit 8.
    pub attributes: Bits<4>,
}

/// Keeps the cells, and clears them. Its one read port serves the host whenever the screen does not ask.
#[derive(DocumentedBlock, Default)]
pub(super) struct DisplayMemory {
    pub clock: Signal<In, Domain>,
    /// High for one clock for the register that is written.
    pub targets: Signal<In, Targets>,
    pub write: Signal<In, Write>,
    pub cell_access: Signal<In, CellAccess>,
    /// High for one clock for each field.
    pub field: Signal<In, Bit>,
    /// High for one clock to read a cell for the screen.
    pub asks: Signal<In, Bit>,
    /// That cell.
    pub shown_place: Signal<In, Bits<9>>,
    /// What it holds, from two clocks later until the next is read.
    pub shown: Signal<Out, Entry>,
    /// The cell at the host's address, a few clocks after that changes.
    pub asked: Signal<Out, Entry>,
    /// The memory is being cleared, or waits for that.
    pub clear_is_set: Signal<Out, Bit>,
    /// It has elapsed unless the memory is being cleared.
    clear: Timer,
    /// A clear waits for the next field.
    waits: Reg<Bit>,
    writes_code: Reg<Bit>,
    writes_attributes: Reg<Bit>,
    /// During a clear, it runs through every cell.
    write_address: Reg<Bits<9>>,
    written: Reg<Entry>,
    /// The host's character is stored.
    stores: Signal<Local, Bit>,
    /// The host writes the attributes by themselves.
    is_attribute_byte: Signal<Local, Bit>,
    /// Each cell's character, at 30 × row + column.
    codes: Ram<9, 8>,
    /// Its attributes.
    attributes: Ram<9, 4>,
    /// The memory was read for the screen.
    was_asked: Reg<Bit>,
    for_screen: Reg<Entry>,
    for_host: Reg<Entry>,
    /// Zeros.
    empty: Parameter<Entry>,
    has_512_glyphs: Parameter<Bit>,
    byte_mode_at: Parameter<Bits<4>>,
    clear_at: Parameter<Bits<4>>,
    clear_waits_at: Parameter<Bits<4>>,
}

const _: () = assert!(INV.low == 3 && BLK.low == 4 && LBC.low == 5);

impl DisplayMemory {
    pub(super) fn new(times: &Times, is_clone: bool) -> Self {
        Self {
            clear: Timer::new(times.clear),
            write_address: Reg::without_reset(),
            written: Reg::without_reset(),
            for_screen: Reg::without_reset(),
            for_host: Reg::without_reset(),
            has_512_glyphs: Parameter::new(is_clone),
            byte_mode_at: place_of(BYTE_MODE),
            clear_at: place_of(CLEAR),
            clear_waits_at: place_of(CLEAR_AT_VSYNC),
            ..Self::default()
        }
    }
}

impl Logic for DisplayMemory {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            waits,
            writes_code,
            writes_attributes,
            write_address,
            written,
            was_asked,
            for_screen,
            for_host
        );
        clock!(self, clock, clear, codes, attributes);
        self.clear.restart.next =
            self.write.val().clears || (self.waits.q.val() && self.field.val());
        if self.targets.val().dmm {
            self.waits.d.next = self.write.val().value.get_bit(self.clear_at.val().index())
                && self.write.val().value.get_bit(self.clear_waits_at.val().index());
        } else if self.field.val() {
            self.waits.d.next = false;
        }
        self.clear_is_set.next = self.waits.q.val() || !self.clear.elapsed.val();

        self.stores.next = self.targets.val().dmdi && !self.write.val().escapes;
        self.is_attribute_byte.next =
            self.cell_access.val().dmm.get_bit(self.byte_mode_at.val().index())
                && self.cell_access.val().picks_attributes;
        if self.clear.elapsed.val() {
            self.writes_code.d.next = self.stores.val() && !self.is_attribute_byte.val();
            self.writes_attributes.d.next = self.stores.val()
                && (self.cell_access.val().picks_attributes
                    || !self.cell_access.val().dmm.get_bit(self.byte_mode_at.val().index()));
            self.write_address.d.next = self.cell_access.val().place;
            self.written.d.next.code = self.write.val().value;
            self.written.d.next.attributes =
                bit_cast::<4, 3>(self.cell_access.val().dmm.get_bits::<3>(3)) << 1;
            if self.is_attribute_byte.val() {
                self.written.d.next.attributes =
                    self.write.val().value.get_bits::<4>(4).replace_bit(
                        0,
                        self.write.val().value.get_bit(4) && self.has_512_glyphs.val(),
                    );
            }
        } else {
            self.writes_code.d.next = true;
            self.writes_attributes.d.next = true;
            self.write_address.d.next = self.write_address.q.val() + 1;
            self.written.d.next = self.empty.val();
        }
        self.codes.write.next = self.writes_code.q.val();
        self.codes.write_address.next = self.write_address.q.val();
        self.codes.write_data.next = self.written.q.val().code;
        self.attributes.write.next = self.writes_attributes.q.val();
        self.attributes.write_address.next = self.write_address.q.val();
        self.attributes.write_data.next = self.written.q.val().attributes;

        self.codes.read.next = true;
        self.attributes.read.next = true;
        self.codes.address.next = self.cell_access.val().place;
        if self.asks.val() {
            self.codes.address.next = self.shown_place.val();
        }
        self.attributes.address.next = self.codes.address.val();
        self.was_asked.d.next = self.asks.val();
        if !self.clear.elapsed.val() {
            self.for_host.d.next = self.empty.val();
        } else if !self.was_asked.q.val() {
            self.for_host.d.next.code = self.codes.data.val();
            self.for_host.d.next.attributes = self.attributes.data.val();
        }
        if self.was_asked.q.val() {
            comment!("The whole screen is empty from the start of a clear.");
            self.for_screen.d.next = self.empty.val();
            if self.clear.elapsed.val() {
                self.for_screen.d.next.code = self.codes.data.val();
                self.for_screen.d.next.attributes = self.attributes.data.val();
            }
        }
        self.shown.next = self.for_screen.q.val();
        self.asked.next = self.for_host.q.val();
    }
}
