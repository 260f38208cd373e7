//! Speed and memory, as ratios within one run: `cargo bench --bench speed [-- engines|television|memory|screen|model|captures]`.
//!
//! It needs conda-forge's Verilator, this repository's history, ffmpeg, sigrok-cli, two idle cores, and a few minutes.

mod captures;
mod engines;
mod memory;
mod model;
mod screen;
mod television;

use serde_json::Value;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;
use wait4::Wait4;

/// A finished command.
struct Run {
    seconds: f64,
    peak_bytes: f64,
}

fn run(command: &mut Command) -> Run {
    let start = Instant::now();
    let finished = command
        .stdin(Stdio::null())
        .spawn()
        .and_then(|mut child| child.wait4())
        .expect("the command runs");
    assert!(finished.status.success(), "{command:?} failed");
    Run { seconds: start.elapsed().as_secs_f64(), peak_bytes: finished.rusage.maxrss as f64 }
}

/// Our command, in a folder that also holds its cache.
fn rastergate(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_rastergate"));
    command
        .current_dir(folder)
        .env("RASTERGATE_CACHE", folder.join("cache"))
        .args(arguments.split(' '));
    command
}

/// The same command, with all its threads and children on one core.
fn on_one_core(command: &Command) -> Command {
    let mut pinned = Command::new("taskset");
    pinned.args(["-c", "0"]).arg(command.get_program()).args(command.get_args());
    pinned.envs(command.get_envs().filter_map(|(name, value)| Some((name, value?))));
    command.get_current_dir().into_iter().for_each(|folder| _ = pinned.current_dir(folder));
    pinned
}

fn verify(folder: &Path, arguments: &str) -> (Run, Value) {
    let report = folder.join("report.json");
    let run = run(rastergate(folder, &format!("verify --json {arguments}"))
        .stdout(std::fs::File::create(&report).unwrap()));
    (run, serde_json::from_slice(&std::fs::read(report).unwrap()).unwrap())
}

/// The least seconds that each job takes in three turns. Whatever else the machine does only adds time.
fn fastest<const N: usize>(jobs: [&dyn Fn() -> f64; N]) -> [f64; N] {
    (0..3).fold([f64::MAX; N], |best, _| std::array::from_fn(|job| best[job].min(jobs[job]())))
}

/// Prints some ratios, and says whether each meets its goal.
type Measure = fn(&Path) -> Vec<bool>;

enum Goal {
    AtLeast(f64),
    AtMost(f64),
}

/// Prints a ratio, and says whether it meets its goal.
fn ratio(name: &str, [ours, other]: [f64; 2], unit: &str, goal: Goal) -> bool {
    let ratio = ours / other;
    let (met, goal) = match goal {
        Goal::AtLeast(least) => (ratio >= least, format!("at least {least}")),
        Goal::AtMost(most) => (ratio <= most, format!("at most {most}")),
    };
    println!(
        "{name:<58} {ratio:>6.2}  ({ours:.2} against {other:.2} {unit}; {goal}){}",
        if met { "" } else { "  MISSED" }
    );
    met
}

fn main() -> std::process::ExitCode {
    let wanted: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let folder = tempfile::tempdir().unwrap();
    // A child's peak memory is at least this process's, so the part that holds frames goes last.
    let parts: [(&str, Measure); _] = [
        ("engines", engines::measure),
        ("television", television::measure),
        ("memory", memory::measure),
        ("screen", screen::measure),
        ("captures", captures::measure),
        ("model", model::measure),
    ];
    let parts = parts
        .into_iter()
        .filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|word| word == name));
    let met: Vec<bool> = parts.flat_map(|(_, measure)| measure(folder.path())).collect();
    u8::from(met.contains(&false)).into()
}
