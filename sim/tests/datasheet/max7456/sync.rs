//! Finding sync, losing it, and making it.

use super::*;
use std::collections::BTreeSet;

/// What the datasheet's table 1 has for VOUT.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Output {
    VideoAndOsd,
    OsdOnly,
    Steady,
    Other,
}

fn output_of(tape: &[Pins], blanking: u16) -> Output {
    let levels = Vec::from_iter(BTreeSet::from_iter(tape.iter().map(|pins| pins.video_out)));
    let own = [0.0, 0.28, 1.0].map(|share| blanking + (share * FULL_WHITE).round() as u16);
    match levels[..] {
        [_] => Output::Steady,
        [SYNC_TIP, ref rest @ ..] if rest == own => Output::OsdOnly,
        _ if passes_video(tape) && tape.iter().any(|pins| pins.white) => Output::VideoAndOsd,
        _ => Output::Other,
    }
}

/// A chip in the front porch of a line that is far from vertical sync, and has never had sync.
fn waiting(standard: Standard) -> Chip {
    let mut chip = Chip::slow(WHOLE);
    chip.write(VM0, standard.vm0);
    let line = standard.line * chip.tick();
    let camera = chip.connect(standard);
    camera.clock -= 150 * line;
    camera.flat = Some(camera.blanking());
    chip.wait_lines(2);
    chip
}

/// Plays runs of lines with sync and without, in turn. Returns the levels that `los` had.
fn los_during(chip: &mut Chip, runs: &[usize]) -> Vec<bool> {
    let mut levels = Vec::new();
    for (&lines, has_sync) in runs.iter().zip([true, false].into_iter().cycle()) {
        chip.camera.flat = (!has_sync).then(|| chip.camera.blanking());
        levels.extend(chip.watch(lines).iter().map(|pins| pins.los));
    }
    levels.dedup();
    levels
}

#[test]
fn each_sync_mode_has_the_outputs_of_table_1_with_video_and_without() {
    use Output::*;
    let fresh = Chip::slow(SHORT).showing(0x00, &[[WHITE, 0]]);
    // For each input, whether the sync pins run, `los`, and the video.
    for (mode, with, without) in [
        (0x00, (true, false, VideoAndOsd), (true, true, OsdOnly)),
        (0x10, (true, false, VideoAndOsd), (true, true, OsdOnly)),
        (0x20, (true, false, VideoAndOsd), (false, true, Steady)),
        (0x30, (true, true, OsdOnly), (true, true, OsdOnly)),
    ] {
        let mut chip = fresh.clone();
        chip.write(VM0, mode | DISPLAY);
        chip.connect(NTSC);
        for (flat, (runs, los, output)) in [(None, with), (Some(SYNC_TIP), without)] {
            chip.camera.flat = flat;
            chip.wait_lines(LEAD);
            let (tape, what) = (chip.watch(40), format!("VM0 {mode:02X}h, input {flat:?}"));
            assert_eq!(tape.iter().any(|pins| !pins.hsync_n), runs, "hsync_n, {what}");
            assert_eq!(tape.iter().any(|pins| !pins.vsync_n), runs, "vsync_n, {what}");
            assert!(tape.iter().any(|pins| pins.hsync_n && pins.vsync_n), "{what}");
            assert!(tape.iter().all(|pins| pins.los == los), "los, {what}");
            assert_eq!(output_of(&tape, chip.camera.blanking()), output, "{what}");
            assert_eq!(chip.read(STAT) & 0x04 != 0, los, "STAT, {what}");
        }
    }
}

#[test]
fn stat_names_the_inputs_standard_whichever_vm0_has() {
    for vm0 in [NTSC.vm0, PAL.vm0] {
        let mut chip = Chip::slow(SHORT);
        chip.write(VM0, vm0);
        assert_eq!(chip.read(STAT) & 0x07, 0x04);
        for standard in [NTSC, PAL] {
            chip.lock_to(standard);
            assert_eq!(chip.read(STAT) & 0x07, standard.stat, "{}", standard.name);
            assert_eq!(chip.read(VM0), vm0);
        }
        chip.camera.flat = Some(SYNC_TIP);
        chip.wait_lines(34);
        assert_eq!(chip.read(STAT) & 0x07, 0x04);
    }
}

#[test]
fn sync_is_found_and_text_shown_from_half_a_volt_to_two() {
    for standard in [NTSC, PAL] {
        let fresh = Chip::slow(SHORT).showing(EXTERNAL | standard.vm0, &[[WHITE, 0]]);
        let places = [0.5, 1.2, 2.0].map(|volts| {
            let mut chip = fresh.clone();
            chip.connect(standard).volts = volts;
            chip.wait_lines(LEAD + 1);
            let tape = chip.field().tape;
            assert!(passes_video(&tape), "{} at {volts} V", standard.name);
            assert_eq!(chip.read(STAT) & 0x07, standard.stat, "{} at {volts} V", standard.name);
            tape.iter().position(|pins| pins.white).expect("there is text")
        });
        let is_within_a_dot = places.iter().all(|place| place.abs_diff(places[1]) < 4);
        assert!(is_within_a_dot, "{}: {places:?}", standard.name);
    }
}

#[test]
fn stat_has_the_levels_of_the_sync_pins() {
    let mut chip = Chip::usual();
    chip.write(VM0, INTERNAL);
    for (vsync_n, hsync_n) in [(true, false), (true, true), (false, false), (false, true)] {
        chip.until(|pins| pins.vsync_n == vsync_n && pins.hsync_n != hsync_n);
        chip.until(|pins| pins.vsync_n == vsync_n && pins.hsync_n == hsync_n);
        assert_eq!(chip.read(STAT) & 0x18, u8::from(vsync_n) << 4 | u8::from(hsync_n) << 3);
    }
}

#[test]
fn los_falls_after_32_lines_in_a_row_with_sync() {
    for standard in [NTSC, PAL] {
        let mut chip = waiting(standard);
        assert_eq!(los_during(&mut chip, &[31, 1, 20, 3]), [true], "{}", standard.name);
        chip.camera.flat = None;
        let first = chip.until(|pins| pins.video_in == SYNC_TIP);
        let lines = (chip.until(|pins| !pins.los) - first) as f64 / chip.line() as f64;
        MAX7456.check("L788,L979-980,L2950", lines, standard.name);
    }
}

#[test]
fn los_rises_after_32_lines_in_a_row_without_sync() {
    for standard in [NTSC, PAL] {
        let mut chip = waiting(standard);
        let levels = los_during(&mut chip, &[34, 20, 2, 20, 2]);
        assert_eq!(levels, [true, false], "{}", standard.name);
        assert_eq!(los_during(&mut chip, &[0, 32]), [false, true], "{}", standard.name);
    }
}

#[test]
fn los_stays_low_through_31_lines_without_sync() {
    for standard in [NTSC, PAL] {
        let levels = los_during(&mut waiting(standard), &[34, 31, 2]);
        assert_eq!(levels, [true, false], "{}", standard.name);
    }
}

/// Fails unless `hsync_n` keeps the line rate and `vsync_n` lasts for the broad pulses. Returns the
/// lines between two rises of `vsync_n`.
fn assert_sync_pins(chip: &Chip, tape: &[Pins]) -> f64 {
    let (Standard { name, sequence, .. }, line) = (chip.camera.standard, chip.line());
    let lines = pulses(tape, |pins| !pins.hsync_n);
    assert!(lines.len().abs_diff(tape.len() / line) <= 1, "{name}");
    for pair in lines.windows(2) {
        assert_eq!(pair[1].start - pair[0].start, line, "{name}");
        assert_near(chip.us(pair[0].len()), 4.7, 0.1, name);
    }
    let low = pulses(tape, |pins| !pins.vsync_n).remove(0);
    assert_eq!(low.len(), sequence * line / 2, "{name}");
    (low.end - tape.iter().position(|pins| pins.vsync_n).unwrap()) as f64 / line as f64
}

#[test]
fn the_sync_pins_follow_both_fields_of_the_input() {
    for standard in [NTSC, PAL] {
        let mut chip = Chip::slow(SHORT);
        chip.write(VM0, standard.vm0);
        chip.lock_to(standard);
        let tape = chip.watch(80);
        let lines = standard.halves as f64 / 2.0 - (standard.rows - SHORT) as f64;
        assert_eq!(assert_sync_pins(&chip, &tape), lines, "{}", standard.name);
    }
}

#[test]
fn internal_sync_is_interlaced_ntsc_or_pal() {
    for (standard, line_us, lines) in [(NTSC, 63.556, 262.5), (PAL, 64.0, 312.5)] {
        let mut chip = Chip::slow(WHOLE);
        // The input only brings vertical sync sooner.
        chip.write(VM0, standard.vm0);
        chip.connect(standard);
        chip.wait_lines(LEAD);
        chip.write(VM0, INTERNAL | standard.vm0);
        chip.wait_lines(1);
        chip.camera.flat = Some(SYNC_TIP);
        let tape = chip.watch(lines as usize + 5);
        assert_near(chip.us(chip.line()), line_us, 0.001, standard.name);
        assert_eq!(assert_sync_pins(&chip, &tape), lines, "{}", standard.name);

        let kind = |pulse: std::ops::Range<usize>| match chip.us(pulse.len()) {
            2.2..2.45 => "equalising",
            4.6..4.8 => "line",
            27.0..27.4 => "broad",
            us => panic!("a pulse of {us} µs in {}", standard.name),
        };
        let kinds = Vec::from_iter(pulses(&tape, Pins::is_sync).into_iter().map(kind));
        let runs = Vec::from_iter(kinds.chunk_by(|a, b| a == b).map(|run| (run[0], run.len())));
        let sequences = ["equalising", "equalising", "broad"].map(|it| (it, standard.sequence));
        assert_eq!([runs[1], runs[3], runs[4]], sequences, "{}", standard.name);
    }
}
