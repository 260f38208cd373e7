//! The character memory and its shadow RAM.

use super::*;

#[test]
fn glyphs_are_stored_and_loaded_at_all_eight_bits_of_cmah() {
    let mut chip = Chip::slow(SHORT);
    let codes = [0x00, 0x01, 0x02, 0x04, 0x08, 0x10, 0x20, 0x40, 0x80, 0xFF];
    codes.iter().for_each(|&code| chip.store(code, &glyph(code)));
    for code in codes {
        assert_eq!(chip.load(code), glyph(code), "glyph {code:02X}h");
    }
}

#[test]
fn a_glyph_is_modified_by_a_load_a_byte_and_a_store() {
    let (mut chip, mut wanted) = (Chip::usual(), glyph(SPECKLED));
    chip.store(0x30, &wanted);
    chip.fill_shadow(&glyph(WHITE));
    chip.copy(0x5F, 0x30);
    let byte = chip.shadow_byte(17);
    chip.write(CMDI, !byte);
    chip.copy(0xAF, 0x30);
    chip.fill_shadow(&glyph(WHITE));
    wanted[17] = !wanted[17];
    assert_eq!(chip.load(0x30), wanted);
}

#[test]
fn the_shadow_ram_has_64_bytes_and_cmal_does_not_advance() {
    let mut chip = Chip::usual();
    let bytes = Vec::from_iter((0..64).map(|at| 0xC0 - at));
    chip.fill_shadow(&bytes);
    chip.send(&[CMAL, 5, CMDI, 0x11, CMDI, bytes[5], CMDO, 0]);
    assert_eq!(chip.read(CMAL), 5);
    assert_eq!(Vec::from_iter((0..64).map(|at| chip.shadow_byte(at))), bytes);
}

#[test]
fn only_the_54_bytes_with_dots_are_copied() {
    let mut chip = Chip::usual();
    chip.fill_shadow(&[0x11; 64]);
    chip.copy(0xA0, 0x30);
    chip.fill_shadow(&[0x22; 64]);
    chip.copy(0x50, 0x30);
    assert_eq!([53, 54, 63].map(|at| chip.shadow_byte(at)), [0x11, 0x22, 0x22]);
}

#[test]
fn a_store_is_busy_for_12_ms_and_then_clears_cmm() {
    let mut chip = Chip::with(27, SHORT, "power_up_us = 100");
    chip.fill_shadow(&glyph(SPECKLED));
    MAX7456.check("L589-592,L2735-2741", chip.copy(0xA0, 0x30) / 1000.0, "STAT[5]");
    assert_eq!(chip.read(CMM), 0x00);
    chip.fill_shadow(&glyph(WHITE));
    assert_eq!(chip.load(0x30), glyph(SPECKLED));
}

#[test]
fn a_load_is_over_before_a_host_at_10_mhz_can_ask() {
    let mut chip = Chip::usual();
    assert_eq!(chip.send(&[CMM, 0x50, STAT, 0])[3] & NVM_BUSY, 0);
    assert_eq!(chip.send(&[CMM, 0x50, 0x80 | CMM, 0])[3], 0x00);
}

#[test]
fn copies_are_ignored_while_the_display_is_on() {
    let mut chip = Chip::usual();
    chip.store(0x30, &glyph(SPECKLED));
    chip.fill_shadow(&glyph(WHITE));
    chip.write(VM0, DISPLAY);
    for command in [0xA0, 0x50] {
        chip.write(CMM, command);
        assert_eq!([chip.read(STAT) & NVM_BUSY, chip.read(CMM)], [0, 0]);
    }
    chip.write(CMDI, 0x00);
    chip.write(VM0, 0x00);
    assert_eq!(chip.shadow(), glyph(WHITE));
    assert_eq!(chip.load(0x30), glyph(SPECKLED));
}

#[test]
fn a_store_is_not_disturbed_by_commands_while_it_is_busy() {
    let mut chip = Chip::usual();
    chip.store(0x31, &glyph(WHITE));
    chip.fill_shadow(&glyph(SPECKLED));
    chip.send(&[CMAH, 0x30, CMM, 0xA0, CMDI, 0x00, CMAH, 0x31, CMM, 0x50, CMM, 0xA0]);
    chip.poll(STAT, NVM_BUSY);
    assert_eq!(chip.shadow(), glyph(SPECKLED));
    assert_eq!([chip.load(0x31), chip.load(0x30)], [glyph(WHITE), glyph(SPECKLED)]);
}

#[test]
fn the_font_powers_up_as_ascii_with_a_blank_at_00() {
    let mut chip = Chip::usual();
    let is_blank = |code| chip.load(code).iter().all(|dots| dots & 0x55 == 0x55);
    assert_eq!([0x00, b' ', b'0', b'A', b'z'].map(is_blank), [true, true, false, false, false]);
}
