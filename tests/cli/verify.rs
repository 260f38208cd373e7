use crate::support::{Scratch, TINY, cores, ours};

#[test]
fn demo_leaves_verilog_pictures_and_a_verdict_on_a_whole_frame() {
    let scratch = Scratch::new();
    let report = scratch.run("rastergate demo --json").exits(0).json();
    assert!(report["clocks"].as_u64().unwrap() >= 800 * 525);
    assert_eq!(
        scratch.names("demo"),
        ["card.png", "menu.png", "menu.toml", "rg_monitor.v", "verdict.txt"]
    );
    assert_eq!(scratch.picture("demo/menu.png").dimensions(), (640, 480));
}

#[test]
fn examples_writes_every_file_of_that_folder_and_keeps_an_edited_one() {
    let scratch = Scratch::new();
    let ran = scratch.write("examples/hello.toml", "# Mine").run("rastergate examples").exits(0);
    assert!(ran.printed().contains("hello.toml has been edited; it is kept"), "{}", ran.printed());
    let ours = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).unwrap();
    for path in ours.map(|entry| entry.unwrap().path()).filter(|path| path.is_file()) {
        let name = path.file_name().unwrap().to_str().unwrap();
        let wanted =
            if name == "hello.toml" { "# Mine".into() } else { std::fs::read(&path).unwrap() };
        assert_eq!(scratch.bytes(&format!("examples/{name}")), wanted, "{name}");
    }
}

#[test]
fn every_example_matches_the_model() {
    let examples = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).unwrap();
    let names = examples
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .filter(|name| name.ends_with(".toml"));
    let paths: Vec<_> = names.map(|name| ours(&format!("examples/{name}"))).collect();
    assert_eq!(
        Scratch::new()
            .run(&format!("rastergate verify {} --json", paths.join(" ")))
            .exits(0)
            .json()["scenes"],
        paths.len()
    );
}

#[test]
fn random_scenes_match_the_model_in_lanes() {
    for core in cores() {
        let report = Scratch::new()
            .run(&format!("rastergate verify {core} --random 48 --jobs 1 --json"))
            .exits(0)
            .json();
        // The shortest frame of a MAX7456 has 160,000 clocks, and a scene has two.
        let most = if core == "max7456" { 400_000 } else { 200_000 };
        assert!(
            (48 * 20_000..=48 * most).contains(&report["clocks"].as_u64().unwrap()),
            "{core}: {report}"
        );
    }
}

#[test]
fn random_scenes_match_the_model_with_other_settings() {
    let scratch = Scratch::new();
    let cases = [
        "monitor --preamp tda4886a --param dac_bits=4 --param osd_dots=3 --param osd_background=4",
        "monitor --param osd_background=5 --window 2500,6001 --mode '9 60 60 61 61 48 48 51 53 +hsync -vsync interlace'",
        "monitor --mode '9 70 72 80 91 20 20 21 21 +hsync +vsync doublescan'",
        "timing --mode '9 20 30 31 33 24 27 30 32 +hsync +vsync interlace'",
        "dac_frontend --window 1,8190 --param dac_bits=7",
        "dac_frontend --window 1001,1004",
        "i2c_target --clock-mhz 8.34",
        "i2c_target --clock-mhz 185 --bus-khz 1000",
        "tda9203a --clock-mhz 1.8 --bus-khz 100",
        "tda4886a --clock-mhz 18 --bus-khz 1000",
        "ms6464 --clock-mhz 7",
    ];
    for case in cases {
        scratch.run(&format!("rastergate verify {case} --random 3")).exits(0);
    }
}

#[test]
fn every_core_matches_the_model_in_rust_hdls_own_simulator() {
    for core in cores() {
        let report = Scratch::new()
            .run(&format!(
                "rastergate verify {core} --random 1 --engine rust-hdl --clocks 3000 --json"
            ))
            .exits(0)
            .json();
        assert_eq!(report["clocks"], 3000);
    }
}

#[test]
fn shards_together_are_exactly_the_whole() {
    let scratch = Scratch::new();
    let cases = |shard: &str| {
        scratch
            .run(&format!(
                "rastergate verify timing --random 7 --clocks 10 --shard {shard} --junit report.xml"
            ))
            .exits(0);
        scratch
            .read("report.xml")
            .split("<testcase name=\"")
            .skip(1)
            .map(|case| case.split('"').next().unwrap().to_owned())
            .collect::<Vec<_>>()
    };
    let mut parts = ["1/3", "2/3", "3/3"].map(cases).concat();
    parts.sort();
    assert_eq!((parts.len(), &parts), (7, &cases("1/1")));
}

#[test]
fn a_waveform_has_the_circuits_own_names() {
    let scratch = Scratch::new();
    scratch
        .run(&format!("rastergate verify monitor --mode '{TINY}' --clocks 200 --wave run.vcd"))
        .exits(0);
    let wave = scratch.read("run.vcd");
    assert!(
        ["module rg_monitor", "module expected", "module amplifier", " above_black "]
            .iter()
            .all(|name| wave.contains(name))
    );
}

#[test]
fn a_reset_can_last_through_the_set_up() {
    let steps = "[[at]]\npins.rst = 1\n[[at]]\nframe = 0\npins.rst = 0";
    let scratch = Scratch::new();
    scratch
        .write("s.toml", format!("mode = '{TINY}'\n{steps}"))
        .run("rastergate verify s.toml")
        .exits(0);
}
