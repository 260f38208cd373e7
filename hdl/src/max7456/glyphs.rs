//! The host's way to the font.

use super::font::FontMemory;
use super::registers::FontAccess;
use super::write::{Targets, Write};
use crate::prelude::*;
use spec::Typeface;
use spec::max7456::*;

/// The font with its shadow RAM. It copies a glyph from one to the other at a byte a clock, and then stays busy for as
/// long as the real chip would.
#[derive(DocumentedBlock, Default)]
pub(super) struct Glyphs {
    pub clock: Signal<In, Domain>,
    /// High for one clock for the register that is written.
    pub targets: Signal<In, Targets>,
    pub write: Signal<In, Write>,
    pub font_access: Signal<In, FontAccess>,
    /// The glyph that the screen needs.
    pub shown_glyph: Signal<In, Bits<9>>,
    /// Its byte, 0 to 53.
    pub shown_place: Signal<In, Bits<6>>,
    /// That byte, four clocks later, unless `is_busy`.
    pub dots: Signal<Out, Bits<8>>,
    /// The shadow RAM's byte at the host's address, two clocks after that changes.
    pub shadow_byte: Signal<Out, Bits<8>>,
    /// A glyph is being stored or loaded.
    pub is_busy: Signal<Out, Bit>,
    store_time: Timer,
    load_time: Timer,
    /// Bit 0 is high while the shadow RAM is read for a store, and bit 1 a clock later.
    storing: Reg<Bits<2>>,
    /// Bit 0 is high while the font is asked for a load, and bit 5 while it answers.
    loading: Reg<Bits<6>>,
    /// The byte that is read.
    count: Reg<Bits<6>>,
    /// The font is the host's on this clock.
    is_copying: Reg<Bit>,
    /// The byte of the font that is copied.
    font_place: Reg<Bits<6>>,
    font: FontMemory,
    /// One glyph.
    shadow: Ram<6, 8>,
    writes_shadow: Reg<Bit>,
    shadow_place: Reg<Bits<6>>,
    shadow_dots: Reg<Bits<8>>,
    for_host: Reg<Bits<8>>,
    /// A glyph's last byte.
    last: Parameter<Bits<6>>,
}

impl Glyphs {
    pub(super) fn new(font: &Typeface, times: &Times, is_clone: bool) -> Self {
        Self {
            store_time: Timer::already_elapsed(times.store),
            load_time: Timer::already_elapsed(times.load),
            font: FontMemory::new(font, is_clone),
            font_place: Reg::without_reset(),
            shadow_place: Reg::without_reset(),
            shadow_dots: Reg::without_reset(),
            for_host: Reg::without_reset(),
            last: constant(GLYPH_BYTES - 1),
            ..Self::default()
        }
    }
}

impl Logic for Glyphs {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            storing,
            loading,
            count,
            is_copying,
            font_place,
            writes_shadow,
            shadow_place,
            shadow_dots,
            for_host
        );
        clock!(self, clock, store_time, load_time, font, shadow);
        self.store_time.restart.next = self.write.val().stores;
        self.load_time.restart.next = self.write.val().loads;
        self.is_busy.next = !self.store_time.elapsed.val() || !self.load_time.elapsed.val();

        self.storing.d.next = (self.storing.q.val() << 1).replace_bit(
            0,
            self.write.val().stores
                || (self.storing.q.val().get_bit(0) && self.count.q.val() != self.last.val()),
        );
        self.loading.d.next = (self.loading.q.val() << 1).replace_bit(
            0,
            self.write.val().loads
                || (self.loading.q.val().get_bit(0) && self.count.q.val() != self.last.val()),
        );
        self.count.d.next = 0.into();
        self.is_copying.d.next = self.storing.q.val().get_bit(0) || self.loading.q.val().get_bit(0);
        if self.storing.q.val().get_bit(0) || self.loading.q.val().get_bit(0) {
            self.count.d.next = self.count.q.val() + 1;
        }
        self.font_place.d.next = self.count.q.val();
        self.font.glyph.next = self.shown_glyph.val();
        self.font.place.next = self.shown_place.val();
        if self.is_copying.q.val() {
            self.font.glyph.next = self.font_access.val().glyph;
            self.font.place.next = self.font_place.q.val();
        }
        self.font.write.next = self.storing.q.val().get_bit(1);
        self.font.dots.next = self.shadow.data.val();
        self.dots.next = self.font.read.val();

        self.writes_shadow.d.next = self.targets.val().cmdi || self.loading.q.val().get_bit(5);
        self.shadow_place.d.next = self.font_access.val().glyph_byte;
        self.shadow_dots.d.next = self.write.val().value;
        if self.loading.q.val().get_bit(5) {
            self.shadow_place.d.next = 0.into();
            if self.writes_shadow.q.val() {
                self.shadow_place.d.next = self.shadow_place.q.val() + 1;
            }
            self.shadow_dots.d.next = self.font.read.val();
        }
        self.shadow.write.next = self.writes_shadow.q.val();
        self.shadow.write_address.next = self.shadow_place.q.val();
        self.shadow.write_data.next = self.shadow_dots.q.val();
        self.shadow.read.next = true;
        self.shadow.address.next = self.font_access.val().glyph_byte;
        if self.storing.q.val().get_bit(0) {
            self.shadow.address.next = self.count.q.val();
        }
        self.for_host.d.next = self.shadow.data.val();
        self.shadow_byte.next = self.for_host.q.val();
    }
}
