//! The display memory, as the bus sees it.

use super::*;

/// The first cell, the last, and those on each side of the address's top bit.
pub const CORNERS: [usize; 4] = [0, 255, 256, 479];

/// Puts a character in cell 300 in 16-bit mode, with each set of attributes in turn. `read` gets
/// the chip still pointing at it, and the three attributes as a number.
fn with_each_attribute(read: impl Fn(&mut Chip, u8)) {
    let mut chip = Chip::usual();
    for attributes in 0..8 {
        chip.write(DMM, attributes << 3);
        chip.point_at(300);
        chip.write(DMDI, 0xA5);
        chip.write(DMM, 0x00);
        read(&mut chip, attributes);
    }
}

#[test]
fn each_of_480_cells_keeps_a_character_and_attributes_until_a_clear() {
    let mut chip = Chip::usual();
    let wanted = |cell| [scrambled(cell) as u8, scrambled(cell + 480) as u8 & 0xE0];
    (0..480).for_each(|cell| chip.put(cell, wanted(cell)));
    let mut cleared = chip.clone();
    cleared.write(DMM, 0x04);
    cleared.poll(DMM, 0x04);
    cleared.write(DMM, 0x00);
    chip.write(DMM, 0x00);
    for cell in 0..480 {
        let [code, attributes] = wanted(cell);
        for (chip, expected) in [(&mut chip, [code, attributes >> 1]), (&mut cleared, [0, 0])] {
            chip.point_at(cell);
            assert_eq!(chip.send(&[DMDO, 0, 0])[1..], expected, "cell {cell}");
        }
    }
}

#[test]
fn in_8_bit_mode_dmah_picks_the_byte_and_the_other_is_kept() {
    let mut chip = Chip::usual();
    chip.put(7, [0x41, LBC | INV]);
    // DMM's attributes are for the other mode.
    chip.write(DMM, 0x40 | 0x10);
    chip.point_at(7);
    chip.write(DMDI, 0x42);
    assert_eq!(chip.cell(7), [0x42, LBC | INV]);
    chip.write(DMAH, 0x02);
    chip.write(DMDI, 0x5F);
    assert_eq!(chip.cell(7), [0x42, BLK]);
}

#[test]
fn in_16_bit_mode_a_character_takes_its_attributes_from_dmm() {
    with_each_attribute(|chip, attributes| assert_eq!(chip.cell(300), [0xA5, attributes << 5]));
}

#[test]
fn in_16_bit_mode_dmah_picks_no_byte() {
    let mut chip = Chip::usual();
    chip.send(&[DMAH, 0x02, DMAL, 9, DMDI, 0xE1]);
    assert_eq!(chip.send(&[DMDO, 0, 0])[1..], [0xE1, 0x00]);
    assert_eq!(chip.cell(9), [0xE1, 0x00]);
}

#[test]
fn a_read_of_24_bits_has_the_attributes_one_place_lower() {
    with_each_attribute(|chip, attributes| {
        assert_eq!(chip.send(&[DMDO, 0, 0])[1..], [0xA5, attributes << 4]);
    });
}

/// As the datasheet's figure 20 draws it, and as the AT7456E's maker does it.
#[test]
fn the_third_byte_of_a_read_may_have_a_select_of_its_own() {
    with_each_attribute(|chip, attributes| {
        let code = chip.send(&[DMDO, 0])[1];
        assert_eq!([code, chip.send(&[0])[0]], [0xA5, attributes << 4]);
    });
}

#[test]
fn outside_auto_increment_the_address_stays_and_ff_is_a_character() {
    let mut chip = Chip::usual();
    for dmm in [0x00, 0x40] {
        chip.write(DMM, dmm);
        chip.point_at(20);
        chip.write(DMDI, 0x41);
        chip.write(DMDI, 0xFF);
        assert_eq!([chip.cell(20), chip.cell(21)], [[0xFF, 0], [0, 0]]);
    }
}

#[test]
fn auto_increment_in_16_bit_mode_gives_every_character_dmms_attributes() {
    let mut chip = Chip::usual();
    chip.print(254, 0x30, &[0x41, 0x00, 0xFE, 0x07]);
    assert_eq!(chip.read(DMM), 0x30);
    chip.send(&[0x58]);
    let cells = [253, 254, 255, 256, 257, 258].map(|cell| chip.cell(cell));
    let run = [0x41, 0x00, 0xFE, 0x07].map(|code| [code, LBC | BLK]);
    assert_eq!(cells, [[0, 0], run[0], run[1], run[2], run[3], [0, 0]]);
}

#[test]
fn auto_increment_in_8_bit_mode_writes_characters_or_attributes() {
    let mut chip = Chip::usual();
    chip.send(&[DMAH, 0x02, DMAL, 255, DMM, 0x41]);
    chip.send_singly(&[INV, LBC, BLK, 0xFF]);
    chip.print(255, 0x40, b"AB");
    let cells = [255, 256, 257, 258].map(|cell| chip.cell(cell));
    assert_eq!(cells, [[b'A', INV], [b'B', LBC], [0, BLK], [0, 0]]);
}

#[test]
fn auto_increment_stops_at_the_last_cell() {
    let mut chip = Chip::usual();
    chip.print(478, 0x00, &[b"A".as_slice(), &[b'B'; 40]].concat());
    assert_eq!([478, 479, 0, 1].map(|cell| chip.cell(cell)[0]), [b'A', b'B', 0, 0]);
}

#[test]
fn auto_increment_drops_a_byte_that_is_cut_short() {
    let mut chip = Chip::usual();
    chip.write(DMM, 0x01);
    chip.send_bits(&bits_of(b"X")[..7]);
    chip.send_singly(b"A\xFF");
    assert_eq!([0, 1].map(|cell| chip.cell(cell)[0]), [b'A', 0]);
}

#[test]
fn a_clear_takes_20_us_and_ends_auto_increment() {
    let mut chip = Chip::usual();
    chip.write(DMM, 0x05);
    MAX7456.check("L2543-2550,L3112-3117", chip.poll(DMM, 0x04), "DMM[2]");
    assert_eq!(chip.read(DMM), 0x00);
    chip.send(b"A");
    assert_eq!(chip.cell(0), [0, 0]);
}

#[test]
fn a_clear_waits_for_vsync_only_with_dmm_1() {
    let mut locked = Chip::slow(SHORT).showing(EXTERNAL, &[[WHITE, 0]]);
    locked.lock_to(NTSC);
    locked.wait_lines(5);
    for (dmm, fields) in [(0x04, [false, false]), (0x06, [true, false]), (0x02, [true, true])] {
        let mut chip = locked.clone();
        chip.write(DMM, dmm);
        assert_eq!([(); 2].map(|()| chip.field().has_text()), fields, "DMM {dmm:02X}h");
    }
    locked.write(DMM, 0x06);
    locked.until_vsync();
    assert_near(locked.poll(DMM, 0x04), 20.0, 8.0, "the clear, from vsync_n");
}
