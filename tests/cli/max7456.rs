//! The MAX7456 in scenes and captures.

use crate::snapshots::assert_picture;
use crate::support::{Scratch, ours};
use rayon::prelude::*;

/// A short field at the slowest clock.
const QUICK: &str = "--clock-mhz 27 --param field_rows=24";

#[test]
fn the_example_and_a_specimen() {
    let scratch = Scratch::new();
    let ran = scratch.run(&format!("rastergate render {} -o a.png", ours("examples/max7456.toml")));
    assert_eq!(ran.exits(0).stderr, "");
    assert_picture("max7456", scratch.bytes("a.png"));
    scratch
        .run("rastergate render max7456 --specimen --source pattern:bars --frames 2 -o b")
        .exits(0);
    assert_picture("max7456-specimen", scratch.bytes("b/0001.png"));
}

#[test]
fn a_blank_screen_is_explained() {
    const HELLO: &str = "05 00 06 22 07 48\n";
    let cases = [
        (HELLO.to_owned(), "", "the display is off (display = 0). max7456 vm0 was never written"),
        (format!("00 09\n{HELLO}"), "", "is black: the video output is turned off"),
        (
            format!("00 08\n{HELLO}04 04"),
            "",
            "a clear emptied the screen. max7456 dmm became 04h with the write in bytes.txt: at line 3",
        ),
        (format!("{HELLO}00 02\n00 08"), "", "a software reset emptied the screen"),
        ("00 08\n02 20".into(), "", "no character has reached the display memory"),
        ("00 08\n05 01 06 A4 07 48".into(), "", "1 of 1 characters are below NTSC's 13 rows"),
        ("00 08\n07 20".into(), "", "every character on the screen is blank in the font"),
        (
            format!("00 48\n{HELLO}"),
            "--standard ntsc",
            "the video is NTSC, and the chip is set for the other",
        ),
        (format!("00 08\n{HELLO}"), "", ""),
    ];
    cases.par_iter().for_each(|(bytes, flags, phrase)| {
        let scratch = Scratch::new();
        let line = format!(
            "rastergate render bytes.txt --chip max7456 {QUICK} {flags} --registers --json"
        );
        let said = scratch.write("bytes.txt", bytes).run(&line).exits(0).json()["explanations"]
            .to_string();
        assert!(said.contains(phrase) && (said == "[]") == phrase.is_empty(), "{bytes}: {said}");
    });
    let scene = "design = 'max7456'\n[[at]]\nset.sync = 'external'\npins.video_in = 200";
    let scratch = Scratch::new();
    let ran =
        scratch.write("s.toml", scene).run(&format!("rastergate render s.toml {QUICK} -o s.png"));
    assert!(ran.stderr.contains("sync must come from the input, which has none"), "{ran:?}");
}

#[test]
fn an_upload_is_saved_as_a_font_however_its_list_was_saved() {
    let dots = |at: u8| at.wrapping_mul(37);
    let glyph = String::from_iter((0..54).map(|at| format!("0a {at:02x} 0b {:02x}\n", dots(at))));
    let clean = format!("00 00\n09 41\n{glyph}08 a0\n{}", "a0 ff\n".repeat(3));
    let as_saved = format!(
        "\u{FEFF}MOSI bytes\r\n\r\n0x{}",
        clean.trim().to_uppercase().replace(' ', ", 0x").replace('\n', " # sent\r\n0x")
    );
    let fonts = [clean, as_saved].map(|bytes| {
        let scratch = Scratch::new();
        let ran = scratch
            .write("bytes.txt", bytes)
            .run("rastergate decode bytes.txt --chip at7456e --font up.mcm");
        assert_eq!(ran.exits(0).stderr, "wrote 1 glyph to up.mcm\n");
        scratch.read("up.mcm")
    });
    let lines = Vec::from_iter(fonts[0].lines());
    assert_eq!(
        (lines[0], lines.len(), lines[1], &fonts[0]),
        ("MAX7456", 1 + 256 * 64, "01010101", &fonts[1])
    );
    assert_eq!(
        lines[1 + 0x41 * 64..][..54],
        Vec::from_iter((0..54).map(|at| format!("{:08b}", dots(at))))
    );

    let scratch = Scratch::new();
    let ran = scratch
        .write("bytes.txt", "00 08\n")
        .run("rastergate decode bytes.txt --chip max7456 --font up.mcm");
    assert!(ran.exits(2).stderr.contains("stores no glyph") && scratch.names("") == ["bytes.txt"]);
}

#[test]
fn a_list_of_bytes_is_warned_of_only_where_something_is_lost() {
    let warnings = |bytes: &str| {
        let line = format!("rastergate render b.txt --chip max7456 {QUICK} -o b.png");
        Scratch::new()
            .write("b.txt", format!("{bytes}\n0x0 0x8\n06 22 07 48\n"))
            .run(&line)
            .exits(0)
            .stderr
    };
    assert!(!warnings("B0 00\n00").contains("warning"));
    assert!(warnings("A0 00\n00").contains("lost a write"));
    assert!(warnings("09 41 08 50\n09 42 08 A0").contains("glyph 42h is made from glyph 41h"));
    // The ten spare bytes of a glyph hold no dots.
    let redrawn = |places: std::ops::Range<u8>| {
        let bytes = String::from_iter(places.map(|at| format!("0a {at:02x} 0b 00\n")));
        warnings(&format!("09 41 08 50\n{bytes}09 42 08 A0")).contains("is made from")
    };
    assert_eq!([redrawn(0..54), redrawn(1..55)], [false, true]);
}

#[test]
fn a_capture_of_the_clone_plays_to_the_clone() {
    let scratch = Scratch::new();
    // The top bit of the glyph's code is among the attributes, and the font's second half is blank.
    scratch.write("b.txt", "00 08\n04 40 05 00 06 22 07 48 05 02 07 10\n");
    let [own, clone] = ["max7456", "AT7456E"].map(|chip| {
        scratch
            .run(&format!("rastergate render b.txt --chip {chip} {QUICK} -o {chip}.png"))
            .exits(0);
        scratch.bytes(&format!("{chip}.png"))
    });
    assert_ne!(own, clone);
}

#[test]
fn what_the_chip_cannot_do_is_refused() {
    for (scene, phrase) in [
        ("clock_mhz = 100", "needs a multiple of 27 MHz"),
        ("[[at]]\ntext = { say = 'A', size = 2 }", "has no rows of double size"),
        ("[[at]]\ntext = { say = 'A', ink = 'red' }", "the inks of max7456 are white, and black"),
        ("[[at]]\ntext = { say = 'A', row = 13 }", "rows are 0 to 12"),
    ] {
        let scratch = Scratch::new();
        let ran = scratch
            .write("s.toml", format!("design = 'max7456'\n{scene}"))
            .run("rastergate render s.toml -o s.png");
        assert!(ran.exits(2).stderr.contains(phrase), "{scene}");
    }
}

#[test]
fn the_clone_matches_its_model_at_the_usual_clock() {
    Scratch::new()
        .run("rastergate verify max7456 --random 2 --clock-mhz 108 --param variant=at7456e")
        .exits(0);
}
