//! The font's memory.

use crate::prelude::*;
use spec::Typeface;
use spec::max7456::GLYPH_BYTES;

/// Some bytes of every glyph.
#[derive(DocumentedBlock, Default)]
#[verilog(suffix = format!("from_{}", self._first))]
struct Bank {
    clock: Signal<In, Domain>,
    /// The glyph's code.
    glyph: Signal<In, Bits<9>>,
    /// Its byte, 0 to 53.
    place: Signal<In, Bits<6>>,
    /// High to store `dots` there, if that byte is in this bank.
    write: Signal<In, Bit>,
    /// Four dots.
    dots: Signal<In, Bits<8>>,
    /// Three clocks later: the byte, or zeros if it is in another bank.
    read: Signal<Out, Bits<8>>,
    /// The byte is in this bank.
    is_own: Signal<Local, Bit>,
    /// It was, one and two clocks ago.
    was_own: Reg<Bits<2>>,
    writes: Reg<Bit>,
    /// The byte's place in the bank, above the glyph's code.
    address: Reg<Bits<14>>,
    written: Reg<Bits<8>>,
    bytes: Ram<14, 8>,
    held: Reg<Bits<8>>,
    /// The bank's first byte.
    first: Parameter<Bits<6>>,
    /// The bits of a byte's place in the bank.
    place_bits: Parameter<Bits<3>>,
    /// The bits of a glyph's code.
    code_bits: Parameter<Bits<4>>,
    _first: usize,
}

impl Bank {
    fn new(font: &Typeface, code_bits: u32, first: usize, place_bits: u32) -> Self {
        let byte = |at: usize| {
            font.glyphs.get(at % (1 << code_bits)).unwrap_or(&spec::Shape::BLANK).0
                [first + (at >> code_bits)]
                .into()
        };
        Self {
            address: Reg::without_reset().narrowed(code_bits + place_bits),
            written: Reg::without_reset(),
            was_own: Reg::without_reset(),
            held: Reg::without_reset(),
            bytes: Ram::holding(code_bits + place_bits, byte),
            first: constant(first),
            place_bits: constant(place_bits),
            code_bits: constant(code_bits),
            _first: first,
            ..Self::default()
        }
    }
}

impl Logic for Bank {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, was_own, writes, address, written, held);
        clock!(self, clock, bytes);
        self.is_own.next =
            self.place.val() >> self.place_bits.val() == self.first.val() >> self.place_bits.val();
        self.was_own.d.next = (self.was_own.q.val() << 1).replace_bit(0, self.is_own.val());
        self.writes.d.next = self.write.val() && self.is_own.val();
        self.address.d.next = (bit_cast::<14, 6>(self.place.val()) << self.code_bits.val())
            | bit_cast::<14, 9>(self.glyph.val());
        self.written.d.next = self.dots.val();
        self.bytes.read.next = !self.writes.q.val();
        self.bytes.address.next = self.address.q.val();
        self.bytes.write.next = self.writes.q.val();
        self.bytes.write_address.next = self.address.q.val();
        self.bytes.write_data.next = self.written.q.val();
        self.held.d.next = 0.into();
        if self.was_own.q.val().get_bit(1) {
            self.held.d.next = self.bytes.data.val();
        }
        self.read.next = self.held.q.val();
    }
}

/// The 54 bytes of each glyph, in banks of 32, 16, 4 and 2. So 256 glyphs take 27 of an iCE40's block RAMs, and not 32.
#[derive(DocumentedBlock, Default)]
pub(super) struct FontMemory {
    pub clock: Signal<In, Domain>,
    /// The glyph's code.
    pub glyph: Signal<In, Bits<9>>,
    /// Its byte, 0 to 53.
    pub place: Signal<In, Bits<6>>,
    /// High to store `dots` there, on the clock after next.
    pub write: Signal<In, Bit>,
    /// Four dots.
    pub dots: Signal<In, Bits<8>>,
    /// The byte, four clocks later.
    pub read: Signal<Out, Bits<8>>,
    banks: [Bank; 4],
    joined: Reg<Bits<8>>,
}

/// Each bank's first byte, and the bits of its size.
const BANKS: [(usize, u32); 4] = [(0, 5), (32, 4), (48, 2), (52, 1)];
const _: () = assert!(BANKS[3].0 + (1 << BANKS[3].1) == GLYPH_BYTES);

impl FontMemory {
    pub(super) fn new(font: &Typeface, is_clone: bool) -> Self {
        Self {
            banks: BANKS.map(|(first, bits)| Bank::new(font, 8 + u32::from(is_clone), first, bits)),
            joined: Reg::without_reset(),
            ..Self::default()
        }
    }
}

impl Logic for FontMemory {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, joined);
        for i in 0..4 {
            self.banks[i].clock.next = self.clock.val();
            self.banks[i].glyph.next = self.glyph.val();
            self.banks[i].place.next = self.place.val();
            self.banks[i].write.next = self.write.val();
            self.banks[i].dots.next = self.dots.val();
        }
        self.joined.d.next = self.banks[0].read.val()
            | self.banks[1].read.val()
            | self.banks[2].read.val()
            | self.banks[3].read.val();
        self.read.next = self.joined.q.val();
    }
}
