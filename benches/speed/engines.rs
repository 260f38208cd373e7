//! The built-in engine against compiled Verilator and Rust-HDL.

use crate::Goal::{AtLeast, AtMost};
use crate::{fastest, ratio, verify};
use std::cell::Cell;
use std::path::Path;

const RATE: &str = "million clocks a second";

/// The clocks a second of two whole commands, at their best.
fn rates(folder: &Path, commands: [&str; 2]) -> [f64; 2] {
    let clocks = [Cell::new(0.0), Cell::new(0.0)];
    let seconds = |at: usize| {
        let (run, report) = verify(folder, commands[at]);
        clocks[at].set(report["clocks"].as_f64().unwrap());
        run.seconds
    };
    let seconds = fastest([&|| seconds(0), &|| seconds(1)]);
    [0, 1].map(|at| clocks[at].get() / seconds[at] / 1e6)
}

/// On one core. Verilator compiles its circuit first, and is as fast on few scenes as on many.
fn against_verilator(folder: &Path, ours: &str, theirs: &str) -> [f64; 2] {
    let theirs = format!("{theirs} --engine verilator");
    verify(folder, &format!("{theirs} --clocks 100"));
    rates(folder, [&format!("{ours} --jobs 1"), &format!("{theirs} --jobs 1")])
}

pub fn measure(folder: &Path) -> Vec<bool> {
    let menu = include_str!("../../examples/menu.toml");
    let write = |name: &str, scene: String| std::fs::write(folder.join(name), scene).unwrap();
    for frames in [3, 30] {
        write(&format!("{frames}.toml"), format!("frames = {frames}\n{menu}"));
    }
    write("viewfinder.toml", "design = 'viewfinder'\nframes = 3".into());
    let mut met = Vec::new();
    let (cold, _) = verify(folder, "3.toml --engine verilator");
    for (name, ours, theirs, goal) in [
        ("one scene of the monitor", "3.toml", "3.toml", 2.0),
        ("one scene of the viewfinder", "viewfinder.toml", "viewfinder.toml", 2.0),
        ("8 scenes of the monitor", "monitor --random 8", "monitor --random 8", 2.0),
        ("32 scenes of the monitor", "monitor --random 32", "monitor --random 32", 2.0),
        ("512 scenes of the monitor", "monitor --random 512", "monitor --random 32", 10.0),
        ("512 scenes of the viewfinder", "viewfinder --random 512", "viewfinder --random 8", 2.0),
    ] {
        let rates = against_verilator(folder, ours, theirs);
        met.push(ratio(&format!("{name}, against Verilator"), rates, RATE, AtLeast(goal)));
    }
    for (name, work, goal) in
        [("one scene", "30.toml", 1.5), ("256 scenes", "monitor --random 256", 1.8)]
    {
        let rates = rates(folder, [&format!("{work} --jobs 2"), &format!("{work} --jobs 1")]);
        met.push(ratio(&format!("{name}, two cores against one"), rates, RATE, AtLeast(goal)));
    }
    let [short, long] = ["3.toml", "30.toml"].map(|scene| verify(folder, scene).0);
    let rust_hdl = rates(folder, ["3.toml --jobs 1", "3.toml --engine rust-hdl --clocks 20000"]);
    met.extend([
        ratio("one scene, against the rust-hdl engine", rust_hdl, RATE, AtLeast(20.0)),
        ratio(
            "time for one scene, against Verilator from cold",
            [short.seconds, cold.seconds],
            "s",
            AtMost(1.0),
        ),
        ratio(
            "peak memory, 30 frames against 3",
            [long.peak_bytes / 1e6, short.peak_bytes / 1e6],
            "MB",
            AtMost(1.05),
        ),
    ]);
    met
}
