//! The levels on `video_out`. The chip's own are twice these, for its driver has a gain of 2.

use super::*;

const CELLS: [[u8; 2]; 2] = [[WHITE, 0], [BLACK, 0]];

#[test]
fn white_is_1_33_v_above_black_in_both_sync_modes_and_standards() {
    for standard in [NTSC, PAL] {
        let mut chip = Chip::slow(SHORT).showing(standard.vm0, &CELLS);
        chip.lock_to(standard);
        for mode in [EXTERNAL, INTERNAL] {
            chip.write(VM0, mode | standard.vm0 | DISPLAY);
            let field = chip.field();
            let volts = 2.0 * STEP_MV * (field.level(0, 0) - field.level(0, 1)) / 1000.0;
            MAX7456.check("L374-380", volts, standard.name);
        }
    }
}

#[test]
fn each_of_16_rows_takes_its_black_and_white_from_its_own_register() {
    let mut chip = Chip::slow(WHOLE).showing(PAL.vm0, &CELLS);
    let value = |row: usize| (5 * row + 1) % 16;
    for row in 0..16 {
        chip.print(30 * row, 0x00, &[WHITE, BLACK]);
        chip.print(30 * row + 28, 0x08, &[WHITE, BLACK]);
        chip.write(RB0 + row as u8, value(row) as u8);
    }
    chip.lock_to(PAL);
    let field = chip.field();
    let [white, black] = [0, 1].map(|column| field.level(0, column));
    for row in 0..16 {
        let whites = [120.0, 100.0, 90.0, 80.0][value(row) & 3];
        let blacks = [0.0, 10.0, 20.0, 30.0][value(row) >> 2];
        for (column, expected) in [(0, whites), (1, blacks), (28, blacks), (29, whites)] {
            let percent = 100.0 * (field.level(row, column) - black) / (white - black);
            assert_near(percent, expected, 0.2, format!("row {row}, column {column}"));
        }
    }
}

#[test]
fn grey_rises_in_steps_of_7_percent_of_white_in_both_sync_modes() {
    let mut chip = Chip::slow(SHORT).showing(0x00, &CELLS);
    chip.put(2, [0x00, LBC]);
    chip.lock_to(NTSC);
    for (code, expected) in (0..).zip([0.0, 7.0, 14.0, 21.0, 28.0, 35.0, 42.0, 49.0]) {
        let mode = [EXTERNAL, INTERNAL][usize::from(code / 4)];
        chip.send(&[VM0, mode | DISPLAY, VM1, code << 4]);
        let field = chip.field();
        let [white, black, grey] = [0, 1, 2].map(|column| field.level(0, column));
        assert_near(100.0 * (grey - black) / (white - black), expected, 0.2, code);
    }
}

#[test]
fn black_follows_the_inputs_only_with_osdbl_4_clear() {
    let fresh = Chip::slow(SHORT).showing(0x00, &CELLS);
    let fixed = [0.5, 1.2].map(|volts| {
        let mut chip = fresh.clone();
        chip.connect(PAL).volts = volts;
        chip.write(VM0, PAL.vm0 | DISPLAY);
        chip.wait_lines(LEAD + 1);
        let fixed = chip.field().level(0, 1);
        let osdbl = chip.read(OSDBL);
        chip.write(OSDBL, osdbl & !0x10);
        let (field, black) = (chip.field(), f64::from(chip.camera.blanking()));
        assert_near(field.level(0, 1), black, 1.0, format!("black at {volts} V"));
        assert_near(field.level(0, 0), black + FULL_WHITE, 1.0, format!("white at {volts} V"));
        fixed
    });
    assert_eq!(fixed[0], fixed[1]);
}

#[test]
fn vm0_0_holds_video_out_at_0_while_the_sync_pins_run() {
    let mut chip = Chip::slow(SHORT).showing(0x01, &CELLS);
    chip.lock_to(NTSC);
    assert!(chip.field().tape.iter().all(|pins| pins.video_out == 0));
    chip.write(VM0, DISPLAY);
    chip.wait_lines(2);
    assert!(passes_video(&chip.field().tape));
}

#[test]
fn edges_take_one_clock_whatever_osdm_holds() {
    let mut chip = Chip::slow(SHORT).showing(0x00, &[[WHITE, 0], [SPECKLED, 0]]);
    chip.lock_to(NTSC);
    for osdm in [0x00, 0x2D] {
        chip.write(OSDM, osdm);
        assert_eq!(chip.field().top(1), top_of(SPECKLED, "o.#."), "OSDM {osdm:02X}h");
    }
}
