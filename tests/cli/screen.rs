//! `screen` and `verify --recorded` on waveforms, which need no outside tool; and `diff` on PPM.

use crate::support::Scratch;
use serde_json::{Value, json};
use std::fmt::Write;

const MODE: &str = "12 32 36 42 48 16 18 20 24 -hsync -vsync";

/// A design, as its pins show it. The default is right for [`MODE`].
#[derive(Clone, Copy)]
struct Design {
    /// Active, front, sync and back: across, and down.
    axes: [[u32; 4]; 2],
    is_positive: [bool; 2],
    has_de: bool,
    divisor: u32,
    frames: u32,
    /// The pixels that a line has too many, given the frame and `y`.
    longer: fn(u32, u32) -> u32,
    /// The digits of red, given the frame, `x` and `y`, and whether that is visible.
    colour: fn([u32; 3], bool) -> String,
}

const GOOD: Design = Design {
    axes: [[32, 4, 6, 6], [16, 2, 2, 4]],
    is_positive: [false; 2],
    has_de: true,
    divisor: 1,
    frames: 3,
    longer: |_, _| 0,
    colour: |[frame, x, y], is_visible| {
        format!("{:b}", if is_visible { (x + 2 * y + frame) % 7 + 1 } else { 0 })
    },
};

impl Design {
    fn vcd(self) -> String {
        let de = if self.has_de { "$var wire 1 d vga_de $end" } else { "" };
        let mut text = format!("$timescale 1ns $end $scope module tb $end $var reg 1 c clk $end $scope module dut $end $var wire 1 c clk $end
$var wire 1 h vga_hs $end $var wire 1 v vga_vs $end {de} $var wire 3 r vga_r [2:0] $end $var wire 1 h other $end $upscope $end $upscope $end $enddefinitions $end\n");
        let ([across, down], mut time) = (self.axes, 0);
        for (frame, y) in
            (0..self.frames).flat_map(|frame| (0..down.iter().sum()).map(move |y| (frame, y)))
        {
            for x in 0..across.iter().sum::<u32>() + (self.longer)(frame, y) {
                let sync = |way: usize, at: u32| {
                    let [active, front, sync, _] = self.axes[way];
                    u8::from(
                        (active + front..active + front + sync).contains(&at)
                            == self.is_positive[way],
                    )
                };
                let is_visible = x < across[0] && y < down[0];
                _ = writeln!(
                    text,
                    "#{time}\n1c\n{}h\n{}v\n{}d\nb{} r",
                    sync(0, x),
                    sync(1, y),
                    u8::from(is_visible),
                    (self.colour)([frame, x, y], is_visible)
                );
                (1..2 * self.divisor).for_each(|half| {
                    _ = writeln!(text, "#{}\n{}c", time + 20 * half, 1 - half % 2)
                });
                time += 40 * self.divisor;
            }
        }
        text
    }

    fn seen(self, flags: &str) -> (Scratch, Value) {
        let scratch = Scratch::new();
        let report = scratch
            .write("a.vcd", self.vcd())
            .run(&format!("rastergate screen a.vcd --json {flags}"))
            .json();
        (scratch, report)
    }

    fn findings(self) -> String {
        let report = self.seen(&format!("--mode '{MODE}' --strict")).1;
        let findings = report["findings"].as_array().unwrap();
        assert_eq!(report["ok"], findings.is_empty());
        findings
            .iter()
            .map(|it| {
                format!("{}: {}\n", it["kind"].as_str().unwrap(), it["text"].as_str().unwrap())
            })
            .collect()
    }
}

#[test]
fn every_pixel_is_in_its_place_with_or_without_de_and_on_a_divided_clock() {
    for (has_de, divisor) in [(true, 1), (false, 1), (true, 3), (false, 2)] {
        let (scratch, report) =
            Design { has_de, divisor, ..GOOD }.seen(&format!("--mode '{MODE}' -o out"));
        assert_eq!((&report["frames"], &report["findings"]), (&json!(2), &json!([])), "{report}");
        for (name, frame) in [("out/0000.png", 1), ("out/0001.png", 2)] {
            let expected = image::RgbImage::from_fn(32, 16, |x, y| {
                [[36, 73, 109, 146, 182, 219, 255][((x + 2 * y + frame) % 7) as usize], 0, 0].into()
            });
            assert!(scratch.picture(name) == expected, "{has_de} {divisor} {name}");
        }
    }
}

#[test]
fn a_standard_mode_is_named_and_one_that_is_a_pixel_off_is_compared_with_it() {
    let vga =
        Design { axes: [[640, 16, 96, 48], [480, 10, 2, 33]], has_de: false, frames: 2, ..GOOD };
    let (scratch, report) = vga.seen("");
    assert_eq!(report["mode"]["name"], "640x480@60");
    let standard = scratch.run("rastergate mode 640x480@60 --json").json();
    assert_eq!(
        [&report["mode"]["h"], &report["mode"]["v"], &report["findings"]],
        [&standard["h"], &standard["v"], &json!([])]
    );
    let report = Design { axes: [[640, 17, 96, 48], vga.axes[1]], ..vga }.seen("").1;
    assert_eq!(
        report["findings"],
        json!([{ "kind": "porch", "text": "a line has 801 pixels, where 640x480@60 has 800" }])
    );
}

#[test]
fn each_planted_fault_is_found_as_its_kind_and_measured() {
    let [across, down] = GOOD.axes;
    let late = |[_, x, y]: [u32; 3], _| u8::from((2..34).contains(&x) && y < 16).to_string();
    for (design, expected) in [
        (
            Design { is_positive: [false, true], ..GOOD },
            &["polarity: the vertical sync is positive"][..],
        ),
        (
            Design { axes: [[32, 2, 6, 8], down], ..GOOD },
            &[
                "porch: the horizontal front porch is 2 pixels",
                "porch: the horizontal back porch is 8 pixels",
            ],
        ),
        (
            Design { axes: [across, [16, 3, 2, 3]], ..GOOD },
            &[
                "porch: the vertical front porch is 3 lines",
                "porch: the vertical back porch is 3 lines",
            ],
        ),
        (
            Design { axes: [[32, 4, 5, 7], down], has_de: false, ..GOOD },
            &["sync_width: the horizontal sync pulse lasts 5 pixels"],
        ),
        (
            Design { axes: [across, [16, 2, 3, 3]], has_de: false, ..GOOD },
            &["sync_width: the vertical sync pulse lasts 3 lines"],
        ),
        (
            Design { colour: |[_, x, _], _| u8::from(x < 33).to_string(), ..GOOD },
            &["colour_in_blanking: the colours are not black on 280 pixels"],
        ),
        (
            Design { colour: late, has_de: false, ..GOOD },
            &[
                "colour_in_blanking: the colours are not black on 32 pixels outside the picture of frame 0, first at pixel 32 of line 0",
                "porch: the picture starts 2 pixels late",
            ],
        ),
        (
            Design { longer: |frame, y| u32::from((frame, y) == (2, 5)), ..GOOD },
            &["unstable: lines have from 48 to 49 pixels, by frame 1"],
        ),
        (
            Design { axes: [[32, 4, 0, 12], down], frames: 2, ..GOOD },
            &["no_sync: the horizontal sync stays high"],
        ),
        (
            Design { axes: [across, [16, 2, 0, 6]], ..GOOD },
            &["no_sync: the vertical sync stays high for 72 lines"],
        ),
        (Design { frames: 1, ..GOOD }, &["no_sync: the vertical sync comes only once"]),
    ] {
        let findings = design.findings();
        assert!(
            findings.lines().count() == expected.len()
                && findings.lines().zip(expected).all(|(line, start)| line.starts_with(start)),
            "{expected:?}\n{findings}"
        );
    }
}

#[test]
fn x_and_z_have_colours_of_their_own() {
    let design = Design {
        colour: |[_, x, _], is_visible| {
            ["x1", "z", "0"][if is_visible { x.min(2) as usize } else { 2 }].into()
        },
        ..GOOD
    };
    assert!(design.findings().starts_with(
        "unknown_colour: a colour is X or Z on 32 pixels of frame 0, first at pixel 0 of line 0"
    ));
    let picture = design.seen("-o a.png").0.picture("a.png");
    assert_eq!(
        [0, 1, 2].map(|x| picture.get_pixel(x, 3).0),
        [[255, 0, 255], [255, 128, 0], [0; 3]]
    );
}

#[test]
fn frames_are_blessed_and_checked_and_a_run_with_no_sync_keeps_them() {
    let scratch = GOOD.seen("--bless golden").0;
    scratch.run("rastergate screen a.vcd --check golden").exits(0);
    scratch
        .write("a.vcd", Design { frames: 1, ..GOOD }.vcd())
        .run("rastergate screen a.vcd --bless golden")
        .exits(1);
    scratch
        .write("a.vcd", Design { colour: |_, _| "0".into(), ..GOOD }.vcd())
        .run("rastergate screen a.vcd --check golden --junit r.xml")
        .exits(1);
    assert_eq!(
        (scratch.names("golden").len(), scratch.read("r.xml").matches("<failure").count()),
        (2, 2)
    );
    assert!(
        scratch
            .run("rastergate screen a.vcd --junit a.vcd")
            .exits(2)
            .stderr
            .contains("is an input")
    );
}

#[test]
fn names_that_say_nothing_are_listed_with_the_flags_to_give() {
    let scratch = Scratch::new();
    let said = scratch
        .write("a.vcd", GOOD.vcd().replace("vga_hs", "p").replace("vga_r ", "bus "))
        .run("rastergate screen a.vcd")
        .exits(2)
        .stderr;
    assert!(
        said.contains("signals: clk, p, vga_vs, vga_de, bus[2:0]")
            && said.contains("--pin hsync=NAME --pin r=NAME"),
        "{said}"
    );
    scratch
        .run("rastergate screen a.vcd --pin hsync=dut.p --pin g=bus[0],bus[2:1] -o a.png")
        .exits(0);
    assert_eq!(scratch.picture("a.png").get_pixel(0, 0).0, [0, 182, 0]);
    assert!(
        scratch
            .run("rastergate screen a.vcd --pin hsync=p --pin g=bus[3]")
            .exits(2)
            .stderr
            .contains("bus has no bits 3")
    );
}

#[test]
fn with_no_syncs_de_gives_the_picture_and_the_porches_are_not_claimed() {
    let (scratch, report) = GOOD.seen("-o synced.png");
    let bare = GOOD.vcd().replace("vga_hs", "p").replace("vga_vs", "q");
    let ran = scratch.write("a.vcd", bare).run("rastergate screen a.vcd --json -o bare.png");
    assert_eq!([&report["has_syncs"], &ran.exits(0).json()["has_syncs"]], [true, false]);
    assert!(scratch.picture("bare.png") == scratch.picture("synced.png"));
}

#[test]
fn a_waveform_with_no_clock_is_sampled_at_the_given_rate() {
    let scratch = GOOD.seen("--bless golden").0;
    scratch
        .write("a.vcd", GOOD.vcd().replace(" clk ", " other "))
        .run("rastergate screen a.vcd")
        .exits(2);
    scratch.run("rastergate screen a.vcd --clock-mhz 25 --check golden").exits(0);
}

#[test]
fn an_interlaced_frame_is_woven_as_the_model_renders_it() {
    let (scratch, mode) = (Scratch::new(), "9 32 36 42 64 24 26 30 37 interlace -hsync -vsync");
    scratch.write("a.toml", format!("design = 'overlay'\ncolumns = 1\nrows = 1\nmode = '{mode}'\nsource = 'pattern:checker'\nframes = 2\n[[at]]\ntext = {{ say = 'R' }}"));
    scratch.run("rastergate verify a.toml --wave a.vcd").exits(0);
    scratch.run("rastergate render a.toml -o model.png").exits(0);
    for flags in ["", "--pin de="] {
        scratch
            .run(&format!("rastergate screen a.vcd --mode '{mode}' {flags} --strict -o seen.png"))
            .exits(0);
        scratch.run("rastergate diff model.png seen.png").exits(0);
    }
}

#[test]
fn a_recording_of_each_core_matches_its_model_until_a_value_is_changed() {
    let scratch = Scratch::new();
    for core in ["ht7123a", "tda4886a", "ms6464", "overlay"] {
        let generator =
            rastergate_sim::Catalogue::default().generator(core, &Default::default()).unwrap();
        let scene = generator.draw(3);
        let mut bench = rastergate_sim::Bench::new(&scene).unwrap();
        let pins = Vec::from_iter([("rst", 1)].into_iter().chain(
            scene.core.inputs.iter().chain(scene.core.outputs).map(|pin| (pin.name, pin.width)),
        ));
        let (mut planes, inputs) = (vec![vec![0; 40_000]; pins.len()], 1 + scene.core.inputs.len());
        bench.advance(40_000).unwrap();
        bench.inputs(0, &mut planes[..inputs]);
        bench.outputs(0, &mut Vec::from_iter(planes[inputs..].iter_mut().map(Vec::as_mut_slice)));
        let verdict = |planes: &[Vec<u16>], late: usize| {
            let mut text = String::from_iter(
                pins.iter()
                    .enumerate()
                    .map(|(id, (name, width))| format!("$var wire {width} i{id} {name} $end\n")),
            );
            text = format!(
                "$scope module tb $end $var wire 1 c clk $end\n{text}$upscope $end $enddefinitions $end\n"
            );
            for clock in 0..40_000_usize {
                let changes = |ids: std::ops::Range<usize>, at: usize| {
                    String::from_iter(
                        ids.filter(|id| at == 0 || planes[*id][at] != planes[*id][at - 1])
                            .map(|id| format!("b{:b} i{id}\n", planes[id][at])),
                    )
                };
                _ = write!(
                    text,
                    "#{}\n0c\n{}#{}\n1c\n{}",
                    2 * clock,
                    changes(0..inputs, clock),
                    2 * clock + 1,
                    changes(inputs..pins.len(), clock.saturating_sub(late))
                );
            }
            scratch
                .write("a.vcd", text)
                .write("a.toml", scene.to_toml().unwrap())
                .run("rastergate verify a.toml --recorded a.vcd --json")
                .json()
        };
        let report = verdict(&planes, 0);
        assert_eq!(
            (&report["ok"], &report["clocks"]),
            (&json!(true), &json!(39_999)),
            "{core}: {report}"
        );
        if core == "ht7123a" {
            assert_eq!(verdict(&planes, 3)["lateness"], 3);
        }
        planes[inputs][30_000] ^= 1;
        let report = verdict(&planes, 0);
        assert_eq!(
            (
                &report["mismatches"][0]["clock"],
                &report["mismatches"][0]["time"],
                &report["lateness"]
            ),
            (&json!(30_000), &json!(60_001.0), &Value::Null),
            "{core}"
        );
    }
}

#[test]
fn a_testbenchs_ppm_is_blessed_as_a_png_and_compared_with_it() {
    let scratch = Scratch::new();
    scratch
        .write("out/frame.ppm", "P3\r\n# four bits\r\n2 1\r\n15\r\n 15  0  1\r\n  0  0  0\r\n")
        .run("rastergate diff golden out --bless")
        .exits(0);
    assert_eq!(scratch.picture("golden/frame.png").as_raw(), &[255, 0, 17, 0, 0, 0]);
    scratch.run("rastergate diff golden out").exits(0);
    scratch
        .write("out/frame.ppm", b"P6 2 1 255 \xFF\0\x12\0\0\0")
        .run("rastergate diff golden out")
        .exits(1);
    assert!(
        scratch
            .write("out/frame.ppm", "P3 2 1 15 0 0")
            .run("rastergate diff golden out --bless")
            .exits(2)
            .stderr
            .contains("frame.ppm: is cut off")
    );
}
