//! Blinking, which counts fields.

use super::*;

/// VM1 for the quickest blink, with the grey of a reset.
const QUICKEST: u8 = 0x40;

/// A chip with a steady glyph and two that blink, after the first field in which they are hidden.
/// That field comes with it.
fn hidden(mode: u8) -> (Chip, Field) {
    let cells = [[WHITE, 0], [SPECKLED, BLK], [SPECKLED, BLK | LBC]];
    let mut chip = Chip::slow(SHORT).showing(EXTERNAL, &cells);
    chip.write(VM1, QUICKEST);
    chip.lock_to(NTSC);
    chip.write(VM0, mode | DISPLAY);
    let field = (0..4).map(|_| chip.field()).find(|field| !is_shown(field));
    (chip, field.expect("it blinks"))
}

fn is_shown(field: &Field) -> bool {
    assert_eq!(field.top(0), top_of(WHITE, "o.#."), "the steady glyph");
    field.top(1).concat().contains('#')
}

/// Goes on to the first field that ends a run, and returns the run's length.
fn run(chip: &mut Chip, shown: bool) -> usize {
    1 + (0..40).take_while(|_| is_shown(&chip.field()) == shown).count()
}

#[test]
fn each_time_and_duty_gives_its_fields_on_and_off() {
    let mut chip = hidden(EXTERNAL).0;
    run(&mut chip, false);
    for (time, duty, fields) in
        [(0, 1, [2, 4]), (0, 2, [2, 6]), (1, 3, [12, 4]), (2, 0, [6, 6]), (3, 0, [8, 8])]
    {
        chip.write(VM1, QUICKEST | time << 2 | duty);
        let runs = [true, false].map(|shown| run(&mut chip, shown));
        assert_eq!(runs, fields, "time {time}, duty {duty}");
    }
}

#[test]
fn a_hidden_glyph_leaves_the_input_in_external_sync_and_grey_in_internal() {
    for (mode, marks) in [(EXTERNAL, "...."), (INTERNAL, "----")] {
        let field = hidden(mode).1;
        for column in [1, 2] {
            assert_eq!(field.top(column), top_of(SPECKLED, marks), "VM0 {mode:02X}h");
        }
    }
}
