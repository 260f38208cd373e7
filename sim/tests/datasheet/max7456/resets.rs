//! Power-up, the reset pin and the software reset.

use super::display_memory::CORNERS;
use super::registers::{assert_reset_values, registers};
use super::*;

/// A chip with nothing as it powered up, and the trim that its OSDBL had then.
fn used() -> (Chip, u8) {
    let mut chip = Chip::usual();
    let trim = chip.read(OSDBL) & 0x0F;
    chip.store(0x30, &glyph(SPECKLED));
    chip.fill_shadow(&glyph(WHITE));
    CORNERS.iter().for_each(|&cell| chip.put(cell, [0xFF, LBC | BLK | INV]));
    registers().iter().for_each(|register| chip.write(register.address, register.other()));
    chip.write(OSDBL, trim ^ 0x0F);
    (chip, trim)
}

#[track_caller]
fn assert_only_the_font_is_left(chip: &mut Chip) {
    assert_reset_values(chip);
    assert_eq!(CORNERS.map(|cell| chip.cell(cell)), [[0, 0]; 4]);
    assert_eq!(chip.load(0x30), glyph(SPECKLED));
}

#[test]
fn power_up_holds_stat_6_for_50_ms() {
    let mut chip = Chip::powering_up(27, SHORT, "");
    MAX7456.check("L584-588,L1940-1946", chip.poll(STAT, RESETTING) / 1000.0, "STAT[6]");
    assert_reset_values(&mut chip);
    assert_eq!(CORNERS.map(|cell| chip.cell(cell)), [[0, 0]; 4]);
}

#[test]
fn rst_restores_every_register_and_clears_the_screen_but_keeps_the_font() {
    let (mut chip, trim) = used();
    chip.reset();
    assert_eq!(chip.clone().read(STAT) & RESETTING, RESETTING);
    MAX7456.check("L804-805,L2110-2112,L2551-2553", chip.poll(DMM, 0x04), "DMM[2]");
    chip.wait_us(80);
    assert_eq!(chip.read(OSDBL), 0x10 | trim);
    assert_only_the_font_is_left(&mut chip);
}

#[test]
fn nothing_is_written_during_rst_and_it_overrides_a_software_reset() {
    let (mut chip, trim) = used();
    chip.write(VM0, 0x02);
    chip.rst = true;
    chip.write(VM1, 0x00);
    chip.rst = false;
    assert_eq!([VM0, VM1, OSDBL].map(|it| chip.read(it)), [0x00, 0x47, 0x10 | trim]);
}

#[test]
fn a_software_reset_does_the_same_as_rst_but_keeps_osdbl() {
    let (mut chip, trim) = used();
    chip.write(VM0, 0x4A);
    chip.poll(VM0, 0x02);
    assert_eq!(chip.read(OSDBL), trim ^ 0x0F);
    assert_only_the_font_is_left(&mut chip);
}

#[test]
fn a_software_reset_shows_in_vm0_and_stat_for_100_us() {
    let mut chip = Chip::usual();
    chip.write(VM0, 0x02);
    MAX7456.check("L2099-2101,L2355-2358", chip.clone().poll(VM0, 0x02), "VM0[1]");
    MAX7456.check("L2099-2101,L2355-2358", chip.poll(STAT, RESETTING), "STAT[6]");
}

#[test]
fn vm0_is_locked_during_the_clear_of_a_software_reset() {
    let mut chip = Chip::usual();
    chip.write(VM0, 0x02);
    chip.wait_us(15);
    chip.write(VM0, 0x40);
    chip.wait_us(100);
    assert_eq!(chip.read(VM0), 0x00);
}
