//! What is drawn, and where.

use super::*;

/// Fills the display memory, and checks every dot of some fields in a row.
fn assert_whole_screen(standard: Standard, rows: usize, fields: usize) {
    let kinds = [WHITE, SPECKLED, 0x5A, 0xFE];
    let codes = (0..480).map(|cell| if cell == 0 { WHITE } else { kinds[scrambled(cell) % 4] });
    let codes = Vec::from_iter(codes);
    let mut chip = Chip::slow(WHOLE).showing(standard.vm0, &kinds.map(|code| [code, 0]));
    chip.print(0, 0x00, &codes);
    chip.lock_to(standard);
    for parity in 0..fields {
        let (field, mut keyed) = (chip.field(), 0);
        for (cell, &code) in codes[..30 * rows].iter().enumerate() {
            let marks = drawn(code, "o.#.");
            assert_eq!(field.cell(cell / 30, cell % 30), marks, "cell {cell}, field {parity}");
            keyed += marks.concat().matches(['o', '#']).count();
        }
        assert_eq!(field.keyed_dots(), keyed, "there are dots outside the rows");
        assert!(passes_video(&field.tape));
    }
}

#[test]
fn ntsc_shows_13_rows_of_30_glyphs() {
    assert_whole_screen(NTSC, 13, 1);
}

#[test]
fn pal_shows_16_rows_of_30_glyphs_in_both_fields() {
    assert_whole_screen(PAL, 16, 2);
}

#[test]
fn invert_swaps_black_and_white_and_leaves_the_background() {
    let cells = [[WHITE, 0], [SPECKLED, 0], [SPECKLED, INV], [SPECKLED, INV | LBC]];
    let mut chip = Chip::usual().showing(EXTERNAL, &cells);
    chip.lock_to(NTSC);
    let field = chip.field();
    for (column, marks) in [(1, "o.#."), (2, "#.o."), (3, "#-o-")] {
        assert_eq!(field.top(column), top_of(SPECKLED, marks), "column {column}");
    }
}

#[test]
fn the_background_is_the_input_or_grey_as_table_4_says() {
    let mut locked = Chip::slow(SHORT).showing(0x00, &[[WHITE, 0], [SPECKLED, 0], [SPECKLED, LBC]]);
    locked.lock_to(NTSC);
    for (mode, vm1, plain) in [
        (EXTERNAL, 0x47, "o.#."),
        (EXTERNAL, 0xC7, "o-#-"),
        (INTERNAL, 0x47, "o-#-"),
        (INTERNAL, 0xC7, "o-#-"),
    ] {
        let mut chip = locked.clone();
        chip.send(&[VM0, mode | DISPLAY, VM1, vm1]);
        let field = chip.field();
        assert_eq!(field.top(1), top_of(SPECKLED, plain), "VM0 {mode:02X}h, VM1 {vm1:02X}h");
        assert_eq!(field.top(2), top_of(SPECKLED, "o-#-"), "VM0 {mode:02X}h, VM1 {vm1:02X}h");
    }
}

/// A chip in vertical sync, with a white glyph in some cells.
fn with_white(standard: Standard, cells: impl Iterator<Item = usize>) -> Chip {
    let mut chip = Chip::slow(WHOLE);
    chip.store(WHITE, &glyph(WHITE));
    cells.for_each(|cell| chip.put(cell, [WHITE, 0]));
    chip.write(VM0, standard.vm0 | DISPLAY);
    chip.lock_to(standard);
    chip
}

/// The clock of the first white dot, if a register is written now.
fn first_white(chip: &Chip, register: u8, value: u8) -> isize {
    let mut chip = chip.clone();
    chip.write(register, value);
    chip.until(|pins| pins.white) as isize
}

#[test]
fn hos_moves_the_text_from_32_dots_left_to_31_right() {
    for standard in [NTSC, PAL] {
        let mut chip = with_white(standard, 5..6);
        let middle = first_white(&chip, HOS, 0x20);
        chip.wait(middle as usize - chip.clock - 2 * chip.line());
        for hos in 0..64 {
            let moved = first_white(&chip, HOS, hos) - middle;
            assert_eq!(moved, 4 * (isize::from(hos) - 32), "{}, HOS {hos}", standard.name);
        }
    }
}

#[test]
fn vos_moves_the_text_from_16_lines_up_to_15_down() {
    for standard in [NTSC, PAL] {
        let chip = with_white(standard, 35..36);
        let (middle, line) = (first_white(&chip, VOS, 0x10), chip.line() as isize);
        for (vos, lines) in [(0x00, -16), (0x05, -11), (0x1F, 15)] {
            let moved = first_white(&chip, VOS, vos) - middle;
            assert_eq!(moved, lines * line, "{}, VOS {vos}", standard.name);
        }
    }
}

#[test]
fn text_enters_vertical_blanking_but_not_line_blanking_or_any_sync() {
    // Where BT.601's line of 1,440 ticks starts, and the lines from vertical sync to the picture.
    for (standard, left, blanked) in [(NTSC, 244, 17), (PAL, 264, 22)] {
        let locked = with_white(standard, 0..30);
        for (hos, window) in [(0x00, left..left + 1440 - 128), (0x3F, left + 124..left + 1440)] {
            let mut chip = locked.clone();
            chip.send(&[HOS, hos, VOS, 0x00]);
            let tape = chip.watch(blanked - 2);
            let (syncs, text) = (pulses(&tape, Pins::is_sync), pulses(&tape, Pins::is_keyed));
            assert!(!text.is_empty() && passes_video(&tape), "{}", standard.name);
            for dots in text {
                let sync = syncs.iter().rfind(|sync| sync.start < dots.start).unwrap().start;
                assert_eq!(dots.start - sync..dots.end - sync, window, "{}", standard.name);
            }
            let mut samples = tape.iter().zip(&tape[DELAY..]);
            assert!(!samples.any(|(was, now)| was.video_in == SYNC_TIP && now.is_keyed()));
        }
    }
}

#[test]
fn the_display_goes_on_and_off_at_once_or_with_vm0_2_at_vsync() {
    let mut chip = Chip::slow(SHORT).showing(0x00, &[[WHITE, 0]]);
    chip.lock_to(NTSC);
    // Each is written above the text. Whether that field has it, and then the next.
    for (vm0, fields) in
        [(0x00, [false, false]), (0x0C, [false, true]), (0x04, [true, false]), (0x08, [true, true])]
    {
        chip.wait_lines(10);
        chip.write(VM0, vm0);
        assert_eq!([(); 2].map(|()| chip.field().has_text()), fields, "VM0 {vm0:02X}h");
    }
}

#[test]
fn reads_and_writes_of_display_memory_never_break_the_picture_up() {
    let mut cells = [[SPECKLED, 0]; 30];
    cells[0] = [WHITE, 0];
    let mut chip = Chip::slow(SHORT).showing(0x00, &cells);
    chip.lock_to(NTSC);
    let end = chip.clock + 30 * chip.line();
    let field = chip.field_with(|chip| {
        while chip.clock < end {
            chip.put(400, [BLACK, INV]);
            assert_eq!(chip.cell(400), [BLACK, INV]);
        }
    });
    for column in 1..30 {
        assert_eq!(field.top(column), top_of(SPECKLED, "o.#."), "column {column}");
    }
}
