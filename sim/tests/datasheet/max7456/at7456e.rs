//! How the AT7456E differs. It has no datasheet, so this follows its maker's sample code and the
//! drivers that tell the two chips apart.

use super::*;

fn clone_at(mhz: usize) -> Chip {
    Chip::with(mhz, SHORT, "variant = 'at7456e'\npower_up_us = 100")
}

/// Stores a glyph with bit 8 in its code.
fn store_high(chip: &mut Chip, code: u8, glyph: &Glyph) {
    chip.fill_shadow(glyph);
    chip.write(CMAL, 0x40);
    chip.copy(0xA0, code);
}

#[test]
fn only_the_clone_keeps_cmal_6_vm0_7_dmm_7_and_attribute_4() {
    for (mut chip, kept) in [(clone_at(108), 0xFF), (Chip::usual(), 0x00)] {
        registers::assert_reset_values(&mut chip);
        for (register, bit) in [(CMAL, 0x40), (VM0, 0x80), (DMM, 0x80)] {
            chip.write(register, bit);
            assert_eq!(chip.read(register), bit & kept, "register {register:02X}h");
        }
        chip.put(5, [0x41, INV | 0x10]);
        assert_eq!(chip.cell(5), [0x41, INV | (0x10 & kept)]);
    }
}

#[test]
fn cmal_6_reaches_256_more_glyphs_in_the_clone_alone() {
    for (mut chip, low) in [(clone_at(27), WHITE), (Chip::slow(SHORT), SPECKLED)] {
        chip.store(0x30, &glyph(WHITE));
        store_high(&mut chip, 0x30, &glyph(SPECKLED));
        chip.write(CMAL, 0x00);
        assert_eq!(chip.load(0x30), glyph(low));
        chip.write(CMAL, 0x40);
        assert_eq!(chip.load(0x30), glyph(SPECKLED));
    }
}

#[test]
fn attribute_4_shows_a_high_glyph_until_16_bit_mode_writes_the_cell() {
    let mut chip = clone_at(27);
    store_high(&mut chip, WHITE, &glyph(SPECKLED));
    let mut chip = chip.showing(EXTERNAL, &[[WHITE, 0], [WHITE, 0x10], [WHITE, 0x10]]);
    chip.send(&[DMM, 0x00, DMAH, 0x00, DMAL, 2, DMDI, WHITE]);
    // INAV writes the attributes first.
    chip.send(&[DMM, 0x40, DMAH, 0x02, DMAL, 3, DMDI, 0x10, DMAH, 0x00, DMDI, WHITE]);
    chip.lock_to(NTSC);
    let field = chip.field();
    for (column, code) in [(1, SPECKLED), (2, WHITE), (3, SPECKLED)] {
        assert_eq!(field.top(column), top_of(code, "o.#."), "column {column}");
    }
}

#[test]
fn dmm_7_sends_lone_bytes_to_the_shadow_ram_in_the_clone_alone() {
    for (mut chip, expected) in [(clone_at(108), SPECKLED), (Chip::usual(), WHITE)] {
        chip.fill_shadow(&glyph(WHITE));
        chip.write(CMAL, 0x00);
        chip.write(DMM, 0x80);
        chip.send_singly(&glyph(SPECKLED));
        chip.write(DMM, 0x00);
        assert_eq!(chip.shadow(), glyph(expected));
    }
}

#[test]
fn the_clone_stores_in_2_92_ms_and_loads_in_15_5_us() {
    assert_near(clone_at(27).copy(0xA0, 0x30), 2920.0, 10.0, "a store");
    let mut chip = clone_at(108);
    assert_near(chip.copy(0x50, 0x30), 15.5, 1.5, "a load");
    assert_eq!(chip.read(CMM), 0x00);
}

#[test]
fn the_clone_is_still_loading_three_bytes_later() {
    let mut chip = clone_at(108);
    let answer = chip.send(&[CMAH, b' ', CMM, 0x50, CMAL, 0, CMDO, 0xFF, STAT, 0xFF]);
    assert_eq!(answer[9] & NVM_BUSY, NVM_BUSY);
    chip.poll(STAT, NVM_BUSY);
    assert_ne!(answer[7], chip.shadow_byte(0));
}
