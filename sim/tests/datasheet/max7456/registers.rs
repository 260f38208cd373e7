//! Each register's reset value, bits and conditions for a write.

use super::*;

/// What may keep a register from being written.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Hindrance {
    Clearing,
    Storing,
    DisplayOn,
}

use Hindrance::*;

#[derive(Clone, Copy)]
pub struct Register {
    pub address: u8,
    /// Nothing where the datasheet gives no value.
    reset: Option<u8>,
    /// The bits that mean something.
    bits: u8,
    /// Those of them that start something which changes them.
    starters: u8,
    hindrances: &'static [Hindrance],
}

impl Register {
    /// A value that is not the reset's, starts nothing, and leaves the display off.
    pub fn other(&self) -> u8 {
        match self.address {
            VM0 | DMM => 0x50,
            address @ RB0.. => 2 + address % 14,
            address => (0xC0 + 2 * address) & self.bits,
        }
    }
}

/// All that can be written, but for OSDBL.
pub fn registers() -> Vec<Register> {
    let plain = |address, reset, bits, hindrances: &'static [Hindrance]| Register {
        address,
        reset: Some(reset),
        bits,
        starters: 0,
        hindrances,
    };
    let mut registers = vec![
        Register { starters: 0x02, ..plain(VM0, 0x00, 0x7F, &[Storing, Clearing]) },
        plain(VM1, 0x47, 0xFF, &[]),
        plain(HOS, 0x20, 0x3F, &[]),
        plain(VOS, 0x10, 0x1F, &[]),
        Register { starters: 0x05, ..plain(DMM, 0x00, 0x7F, &[Clearing]) },
        plain(DMAH, 0x00, 0x03, &[Clearing]),
        plain(DMAL, 0x00, 0xFF, &[Clearing]),
        plain(DMDI, 0x00, 0xFF, &[Clearing]),
        plain(CMM, 0x00, 0xFF, &[Storing, DisplayOn]),
        plain(CMAH, 0x00, 0xFF, &[Storing, DisplayOn]),
        plain(CMAL, 0x00, 0x3F, &[Storing, DisplayOn]),
        Register { reset: None, ..plain(CMDI, 0x00, 0xFF, &[Storing, DisplayOn]) },
        plain(OSDM, 0x1B, 0x3F, &[]),
    ];
    registers.extend((0..16).map(|row| plain(RB0 + row, 0x01, 0x0F, &[])));
    registers
}

#[track_caller]
pub fn assert_reset_values(chip: &mut Chip) {
    for Register { address, reset, .. } in registers() {
        if let Some(reset) = reset {
            assert_eq!(chip.read(address), reset, "register {address:02X}h");
        }
    }
}

#[test]
fn every_register_powers_up_with_its_default() {
    let mut chip = Chip::usual();
    assert_reset_values(&mut chip);
    assert_eq!(chip.read(OSDBL) & 0xF0, 0x10);
}

#[test]
fn each_register_keeps_its_bits_and_reads_0_in_the_rest() {
    let fresh = Chip::usual();
    for Register { address, bits, starters, .. } in registers() {
        let mut chip = fresh.clone();
        for value in (0..8).map(|bit| 1 << bit).chain([0xFF, 0x00]).map(|it| it & !starters) {
            chip.write(address, value);
            assert_eq!(chip.read(address), value & bits, "{value:02X}h in {address:02X}h");
        }
    }
}

#[test]
fn a_write_changes_no_other_register() {
    let fresh = Chip::usual();
    for written in registers() {
        let mut chip = fresh.clone();
        chip.write(written.address, written.other());
        for Register { address, reset, .. } in registers() {
            let expected = if address == written.address { Some(written.other()) } else { reset };
            let value = chip.read(address);
            assert!(
                expected.is_none_or(|expected| value == expected),
                "{address:02X}h is {value:02X}h after a write to {:02X}h",
                written.address
            );
        }
    }
}

#[test]
fn writes_to_addresses_outside_the_map_change_nothing() {
    let mut chip = Chip::usual();
    let osdbl = chip.read(OSDBL);
    for address in (0x0D..0x10).chain(0x20..0x80).filter(|&address| address != OSDBL) {
        chip.write(address, 0xE8);
    }
    assert_reset_values(&mut chip);
    assert_eq!(chip.read(OSDBL), osdbl);
}

#[test]
fn osdbl_changes_bit_4_when_it_is_read_and_written_back() {
    let mut chip = Chip::usual();
    let trim = chip.read(OSDBL) & 0x0F;
    for (written, kept) in [(0x00, 0x00), (0x10, 0x10), (0xE0, 0x00)] {
        chip.write(OSDBL, written | trim);
        assert_eq!(chip.read(OSDBL), kept | trim);
    }
}

#[test]
fn stat_dmdo_and_cmdo_each_answer_at_sixteen_addresses() {
    let mut chip = Chip::usual();
    chip.write(CMDI, 0x96);
    chip.write(DMM, 0x40);
    chip.write(DMDI, 0x69);
    for low in 0..16 {
        // Sync is lost, and the two sync bits come and go.
        assert_eq!(chip.read(STAT | low) & 0x67, 0x04);
        assert_eq!([chip.read(DMDO | low), chip.read(CMDO | low)], [0x69, 0x96]);
    }
}

/// Writes each register just after `start`, and reads it once that has had `us` to end.
fn assert_hinders(hindrance: Hindrance, start: [u8; 2], us: usize) {
    let fresh = Chip::slow(SHORT);
    let osdbl = Register { address: OSDBL, reset: None, bits: 0x1F, starters: 0, hindrances: &[] };
    for register in registers().into_iter().chain([osdbl]) {
        let (mut chip, address) = (fresh.clone(), register.address);
        let before = chip.read(address);
        let value = if address == OSDBL { before & 0x0F } else { register.other() };
        assert_ne!(value, before);
        chip.send(&start);
        chip.write(address, value);
        chip.wait_us(us);
        let expected = if register.hindrances.contains(&hindrance) { before } else { value };
        assert_eq!(chip.read(address), expected, "{address:02X}h, {hindrance:?}");
    }
}

#[test]
fn a_clear_locks_only_vm0_and_the_display_memorys_registers() {
    assert_hinders(Clearing, [DMM, 0x04], 20);
}

#[test]
fn a_store_locks_only_vm0_and_the_character_memorys_registers() {
    assert_hinders(Storing, [CMM, 0xA0], 200);
}

#[test]
fn the_display_locks_only_the_character_memorys_registers() {
    assert_hinders(DisplayOn, [VM0, DISPLAY], 0);
}

#[test]
fn registers_can_be_read_while_they_are_locked() {
    let mut chip = Chip::usual();
    chip.write(DMAL, 0x5A);
    chip.write(CMAH, 0xC3);
    for start in [[DMM, 0x04], [CMM, 0xA0], [VM0, DISPLAY]] {
        let mut chip = chip.clone();
        chip.send(&start);
        assert_eq!([start[0], DMAL, CMAH].map(|it| chip.read(it)), [start[1], 0x5A, 0xC3]);
    }
}
