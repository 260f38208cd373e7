//! Betaflight's own bytes, and one of its fonts, on the MAX7456.

use crate::support::{Scratch, corpus};

const LISTING: &str = "more/max7456/betaflight.txt";
const FONT: &str = "fonts/betaflight_default.mcm";

/// The screen that the corpus's README gives.
fn screen() -> Vec<String> {
    let mut rows = vec![" ".repeat(30); 16];
    for (row, column, text) in [(1, 2, "16.8V"), (7, 9, "DISARMED"), (14, 22, "01:23")] {
        rows[row].replace_range(column..column + text.len(), text);
    }
    rows
}

/// Each line of that screen, with four characters for each dot. The font is read here without the product's reader.
fn dots() -> Vec<String> {
    let font = std::fs::read_to_string(corpus(FONT)).unwrap();
    let bytes = Vec::from_iter(font.lines().skip(1).map(str::trim));
    let line = |row: &String, line: usize| {
        let bits = String::from_iter(
            row.bytes().flat_map(|code| bytes[64 * usize::from(code) + 3 * line..][..3].to_vec()),
        );
        let dot = |pair: &[u8]| match pair {
            b"00" => "bbbb",
            b"10" => "wwww",
            _ => "....",
        };
        bits.as_bytes().chunks(2).map(dot).collect()
    };
    screen().iter().flat_map(|row| (0..18).map(move |number| line(row, number))).collect()
}

#[test]
#[ignore = "needs Verilator and the corpus"]
fn betaflights_bytes_at_10_mhz_draw_its_screen_in_the_generated_verilog() {
    let (scratch, listing) = (Scratch::new(), std::fs::read_to_string(corpus(LISTING)).unwrap());
    scratch
        .write("bench.v", include_str!("max7456_bench.v"))
        .write("bytes.hex", listing.replace('\n', " 100\n") + " 200\n");
    scratch.run(&format!("rastergate generate max7456 --font {:?}", corpus(FONT))).exits(0);
    scratch.run("verilator --binary -O3 -Wno-fatal --timescale 1ps/1ps --top-module bench bench.v rg_max7456.v").exits(0);
    let printed = scratch.run(&format!("{:?}", scratch.path("obj_dir/Vbench"))).exits(0).stdout;
    let field = Vec::from_iter(printed.lines().filter(|line| line.len() == 1720));
    let (expected, is_drawn) = (dots(), |line: &str| line.contains(['w', 'b']));
    let top = field.iter().position(|it| is_drawn(it)).unwrap()
        - expected.iter().position(|it| is_drawn(it)).unwrap();
    assert!((19..=21).contains(&top) && field.len() == 311, "{top}");
    for (number, line) in field.iter().enumerate() {
        let dots = expected.get(number.wrapping_sub(top)).map_or("", String::as_str);
        // PAL's picture starts 264 ticks after the video's sync, and hsync_n is 3 ticks ahead of that.
        assert_eq!(*line, format!("{:.<1720}", ".".repeat(267) + dots), "line {number}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn betaflights_bytes_are_named_and_render_as_its_screen() {
    let (scratch, capture) = (Scratch::new(), format!("{:?} --chip max7456", corpus(LISTING)));
    let decoded = scratch.run(&format!("rastergate decode {capture}")).exits(0);
    assert!(
        decoded.stdout.contains("max7456 vm0 = 48h: spare = 0, standard = pal"),
        "{}",
        decoded.stdout
    );
    assert_eq!(decoded.stderr, "");
    let report = scratch
        .run(&format!("rastergate render {capture} --font {:?} --registers --json", corpus(FONT)))
        .exits(0)
        .json();
    assert_eq!(
        (&report["screen"], &report["explanations"]),
        (&screen().into(), &serde_json::json!([]))
    );
}
