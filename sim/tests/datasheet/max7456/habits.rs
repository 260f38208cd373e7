//! What drivers in wide use do, much of which the datasheet does not allow. A mock that keeps to its
//! letter fails with them.

use super::*;

/// Some of its codes look like commands.
const TEXT: [u8; 8] = [b'O', b'S', b'D', DMDI, DMM, DMDO, 0x80, 0xFE];
/// From here, the text passes the address's top bit.
const START: usize = 252;
const POINT: [u8; 4] = [DMAH, 0x00, DMAL, START as u8];

/// Does something in SPI modes 0 and 3, each on a chip of its own.
fn in_both_modes(something: impl Fn(&mut Chip)) {
    for is_mode_3 in [false, true] {
        something(&mut Chip::usual().hosted(Host { is_mode_3, ..Host::for_clock(108) }));
    }
}

fn pairs(codes: &[u8]) -> Vec<u8> {
    codes.iter().flat_map(|&code| [DMDI, code]).collect()
}

/// Fails unless `print` leaves the text in its place with nothing beside it, and auto-increment off.
fn assert_prints(print: impl Fn(&mut Chip)) {
    in_both_modes(|chip| {
        print(chip);
        assert_eq!(chip.read(DMM), 0x00);
        let cells = [0].into_iter().chain(START - 1..=START + TEXT.len());
        let codes = Vec::from_iter(cells.map(|cell| chip.cell(cell)[0]));
        assert_eq!(codes, [&[0, 0], &TEXT[..], &[0]].concat());
    });
}

/// Betaflight, INAV, ArduPilot, MWOSD, Arduino's library and the `max7456` crate.
#[test]
fn each_of_many_commands_under_one_select_takes_effect() {
    in_both_modes(|chip| {
        let cells = (0..41_usize).map(|at| (11 * at + 3, 0x41 + at as u8));
        let put = |(cell, code)| [DMAH, (cell >> 8) as u8, DMAL, cell as u8, DMDI, code];
        let mut burst = Vec::from_iter(cells.clone().flat_map(put));
        burst.extend([HOS, 0x11, VOS, 0x05]);
        assert_eq!(chip.send(&burst).len(), 250);
        assert_eq!([chip.read(HOS), chip.read(VOS)], [0x11, 0x05]);
        cells.for_each(|(cell, code)| assert_eq!(chip.cell(cell), [code, 0], "cell {cell}"));
    });
}

/// ArduPilot, which reads a glyph in 222 bytes, and MWOSD.
#[test]
fn reads_inside_a_burst_are_answered() {
    in_both_modes(|chip| {
        chip.store(0x30, &glyph(SPECKLED));
        chip.fill_shadow(&glyph(WHITE));
        let mut burst = vec![VM0, 0x00, CMAH, 0x30, CMM, 0x50];
        burst.extend((0..54).flat_map(|at| [CMAL, at, CMDO, 0xFF]));
        let answer = chip.send(&burst);
        assert_eq!(Vec::from_iter(answer[6..].chunks(4).map(|it| it[3])), glyph(SPECKLED));

        let answer = chip.send(&[VM1, 0xB8, 0x80 | VM1, 0xFF, 0x80 | OSDM, 0xFF, HOS, 0x11]);
        assert_eq!([answer[3], answer[5], chip.read(HOS)], [0xB8, 0x1B, 0x11]);
    });
}

/// Betaflight, ArduPilot, Arduino's library and the `max7456` crate.
#[test]
fn auto_increment_takes_pairs_in_a_burst_that_07_ff_ends() {
    assert_prints(|chip| {
        chip.send(&[&POINT[..], &[DMM, 0x01], &pairs(&TEXT), &[DMDI, 0xFF]].concat());
    });
}

/// `uf-max7456`.
#[test]
fn auto_increment_takes_a_pair_for_each_select_until_a_lone_ff() {
    assert_prints(|chip| {
        chip.write(DMM, 0x01);
        chip.point_at(START);
        TEXT.iter().for_each(|&code| chip.write(DMDI, code));
        chip.send(&[0xFF]);
    });
}

/// MWOSD, the AT7456E's maker and the datasheet.
#[test]
fn auto_increment_takes_a_byte_for_each_select_until_a_lone_ff() {
    assert_prints(|chip| chip.print(START, 0x00, &TEXT));
}

/// Betaflight, Arduino's library, the `max7456` crate and `uf-max7456`.
#[test]
fn the_address_may_follow_the_start_of_auto_increment() {
    assert_prints(|chip| {
        chip.point_at(400);
        chip.send(&[&[DMM, 0x01], &POINT[..], &pairs(&TEXT), &[DMDI, 0xFF, DMM, 0x00]].concat());
    });
}

/// ArduPilot, MWOSD, the AT7456E's maker and the datasheet.
#[test]
fn the_address_may_precede_the_start_of_auto_increment() {
    assert_prints(|chip| {
        // Each run starts from its own address, and not from the end of the last.
        let (head, tail) = TEXT.split_at(5);
        for (cell, codes) in [(START + head.len(), tail), (START, head)] {
            chip.point_at(cell);
            chip.write(DMM, 0x01);
            chip.send(&[pairs(codes), vec![DMDI, 0xFF]].concat());
        }
    });
}

/// ArduPilot does not wait for a load.
#[test]
fn cmdo_has_the_new_glyph_three_bytes_after_a_load() {
    for mut chip in [Chip::usual(), Chip::slow(SHORT)] {
        chip.store(0x30, &glyph(SPECKLED));
        for at in [0, 53] {
            let byte = glyph(SPECKLED)[usize::from(at)];
            chip.send(&[CMAL, at, CMDI, !byte]);
            assert_eq!(chip.send(&[CMM, 0x50, CMAL, at, CMDO, 0xFF])[5], byte, "byte {at}");
        }
    }
}
