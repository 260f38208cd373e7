//! The serial interface, at 10 MHz on the usual clock.

use super::*;

/// Writes and reads of every length, at each nanosecond of phase against the clock.
fn assert_bus_works(host: Host) {
    let mut chip = Chip::usual().hosted(host);
    for (phase, value) in (0..).zip([0x55, 0xAA, 0x01, 0x80, 0x7E, 0x81, 0x33, 0xCC, 0x00, 0xFE]) {
        chip.wait_ns(phase);
        chip.write(VM1, value);
        assert_eq!(chip.read(VM1), value, "{host:?}");
        chip.print(300, 0x28, &[value, value ^ 0x0F]);
        chip.point_at(301);
        assert_eq!(chip.send(&[DMDO, 0, 0])[1..], [value ^ 0x0F, 0x50], "{host:?}");
    }
}

#[test]
fn modes_0_and_3_write_and_read_at_10_mhz() {
    for is_mode_3 in [false, true] {
        assert_bus_works(Host { is_mode_3, high_ns: 50, low_ns: 50, is_tight: false });
    }
}

#[test]
fn both_modes_work_with_every_time_at_its_minimum() {
    for is_mode_3 in [false, true] {
        for (high_ns, low_ns) in [(40, 60), (60, 40)] {
            assert_bus_works(Host { is_mode_3, high_ns, low_ns, is_tight: true });
        }
    }
}

#[test]
fn a_host_at_1_mhz_is_answered_too() {
    let host = Host { is_mode_3: false, high_ns: 500, low_ns: 500, is_tight: false };
    let mut chip = Chip::usual().hosted(host);
    chip.write(VM1, 0xA5);
    assert_eq!([chip.read(VM1), chip.read(OSDM)], [0xA5, 0x1B]);
}

#[test]
fn a_rise_of_sclk_as_cs_falls_or_30_ns_after_it_rises_is_no_bit() {
    let host = Host { is_mode_3: false, high_ns: 50, low_ns: 50, is_tight: false };
    let mut chip = Chip::usual().hosted(host);
    let pulse = |chip: &mut Chip, bit| {
        (chip.sclk, chip.sdin) = (false, bit);
        chip.wait_ns(50);
        chip.sclk = true;
    };
    for value in 0xA0..0xAA {
        pulse(&mut chip, true);
        chip.write(VM1, value);
        assert_eq!(chip.read(VM1), value);

        // Fifteen bits, and a sixteenth that is too late.
        chip.cs_n = false;
        for &bit in &bits_of(&[VM1, 0x00])[..15] {
            pulse(&mut chip, bit);
            chip.wait_ns(50);
        }
        chip.sclk = false;
        chip.wait_ns(20);
        chip.cs_n = true;
        chip.wait_ns(30);
        chip.sclk = true;
        chip.wait_ns(71);
        assert_eq!(chip.read(VM1), value);
    }
}

#[test]
fn bits_for_another_chip_are_ignored_and_leave_sdout_undriven() {
    let mut chip = Chip::usual();
    let tape = chip.record(|chip| {
        for bit in bits_of(&[VM1, 0x00, 0x80 | VM1, 0x00, 0xFF]) {
            for sclk in [true, false] {
                chip.sdin = bit;
                chip.wait_ns(50);
                chip.sclk = sclk;
            }
        }
    });
    assert!(tape.iter().all(|pins| !pins.sdout_en));
    assert_eq!(chip.read(VM1), 0x47);
}

#[test]
fn sdout_is_driven_by_the_first_rise_of_sclk_and_let_go_after_cs() {
    let mut chip = Chip::usual();
    for _ in 0..10 {
        chip.cs_n = false;
        chip.wait_ns(30);
        assert!(chip.pins.sdout_en);
        chip.wait_ns(100);
        chip.cs_n = true;
        let start = chip.clock;
        let clocks = chip.until(|pins| !pins.sdout_en) - start;
        MAX7456.check("L456-461", 1000.0 * chip.us(clocks), "sdout_en");
        chip.wait_ns(101);
    }
}

#[test]
fn a_command_that_cs_cuts_short_is_dropped_whole() {
    let mut chip = Chip::usual();
    for bits in 1..16 {
        chip.send_bits(&bits_of(&[VM1, 0xB8])[..bits]);
        assert_eq!(chip.read(VM1), 0x47, "after {bits} bits of a write");
        chip.send_bits(&bits_of(&[0x80 | OSDM, 0x00])[..bits]);
        assert_eq!(chip.read(VM1), 0x47, "after {bits} bits of a read");
    }
}

#[test]
fn a_lone_byte_outside_auto_increment_does_nothing() {
    let mut chip = Chip::usual();
    chip.send_singly(&[VM1, 0xB8, DMDI, 0x41, 0xFF]);
    assert_eq!([chip.read(VM1), chip.read(DMDI), chip.read(CMAL)], [0x47, 0x00, 0x00]);
    assert_eq!(chip.cell(0), [0x00, 0x00]);
}

#[test]
fn a_read_ignores_what_sdin_has_during_its_data() {
    let mut chip = Chip::usual();
    for data in [0x00, 0xFF, 0xB8] {
        assert_eq!(chip.send(&[0x80 | VM1, data])[1], 0x47);
    }
    assert_eq!(chip.read(VM1), 0x47);
}
