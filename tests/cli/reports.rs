//! `--html`. `view/tests` opens the pages in a browser.

use crate::support::{Scratch, TINY};

fn scene(source: &str) -> String {
    format!("design = 'dac_frontend'\nmode = '{TINY}'\nframes = 12\nsource = 'pattern:{source}'")
}

#[test]
fn a_report_shows_the_first_ten_frames_that_differ_and_lists_all() {
    let scratch = Scratch::new();
    scratch.write("a.toml", scene("bars")).write("b.toml", scene("ramp"));
    scratch.run("rastergate render a.toml --bless a").exits(0);
    scratch.run("rastergate render b.toml --bless b").exits(0);
    for command in ["render b.toml --check a", "diff a b"] {
        let report =
            scratch.run(&format!("rastergate {command} --html out.html --json")).exits(1).json();
        let page = scratch.read(report["html"].as_str().unwrap());
        assert_eq!(page.matches(r#"<figure class="waveform">"#).count(), 10);
        assert!(page.contains("<title>Failed") && page.contains("0011.png: "));
    }
}

#[test]
fn a_run_that_passes_has_a_report_too() {
    let scratch = Scratch::new();
    scratch.write("a.toml", scene("bars"));
    for (command, said) in [
        ("render a.toml --bless a", "stored 12"),
        ("diff a a", "all 12 frames match"),
        ("verify a.toml", "OK: every pin"),
    ] {
        scratch.run(&format!("rastergate {command} --html out.html")).exits(0);
        let page = scratch.read("out.html");
        assert!(page.contains("<title>Passed") && page.contains(said), "{command}");
    }
}

#[test]
#[cfg(unix)]
fn a_files_name_stays_text_and_no_input_is_overwritten() {
    let (scratch, name) = (Scratch::new(), "<i x=\"&\">.png");
    scratch.write("a.toml", scene("bars")).write("b.toml", scene("ramp"));
    scratch.run(&format!("rastergate render a.toml -o '{name}'")).exits(0);
    scratch.run("rastergate render b.toml -o b.png").exits(0);
    scratch.run(&format!("rastergate diff '{name}' b.png --html out.html")).exits(1);
    let page = scratch.read("out.html");
    assert!(!page.contains("<i x") && page.contains("&lt;i x=&quot;&amp;&quot;&gt;.png"));
    for command in [
        "render a.toml --html a.toml",
        "verify a.toml --html a.toml",
        "diff b.png b.png --html b.png",
    ] {
        assert!(
            scratch.run(&format!("rastergate {command}")).exits(2).stderr.contains("is an input")
        );
    }
}
