//! Verdicts, summed up for people, for programs and for CI.

use crate::console::{Outcome, Report};
use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};
use rastergate_formats::scene::Scene;
use rastergate_formats::{Ledger, Mark, Output, picture};
use rastergate_sim::{Error, Verdict, Verifier};
use rastergate_spec::Interface;
use rastergate_view::report::Exhibit;
use serde_json::{Value, json};
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// Only so many failing scenes are described in full.
const MOST_DESCRIBED: usize = 5;

/// Opens a random scene that is saved.
const SAVED: &str = "# A random scene, saved by rastergate.\n";

/// How to know a waveform that we wrote.
pub const WAVE_MARK: Mark = Mark::Head(&["$version\n    rastergate"]);

pub struct Tally {
    pub ledger: Ledger,
    folder: PathBuf,
    engine: &'static str,
    clocks: u64,
    engine_time: Duration,
    failures: usize,
    text: String,
    mismatches: Vec<Value>,
    details: Vec<Value>,
    suite: TestSuite,
    /// What the user has asked to leave out.
    pub caveat: Option<String>,
    /// For the scenes that are described, if a page is wanted.
    pub exhibits: Option<Vec<Exhibit>>,
}
impl Tally {
    /// The evidence of mismatches goes to `folder`.
    pub fn new(folder: PathBuf, engine: &'static str, ledger: Ledger) -> Self {
        Self {
            ledger,
            folder,
            engine,
            clocks: 0,
            engine_time: Duration::ZERO,
            failures: 0,
            text: String::new(),
            mismatches: Vec::new(),
            details: Vec::new(),
            suite: TestSuite::new(engine),
            caveat: None,
            exhibits: None,
        }
    }

    /// `repeat` is the command that makes a random scene again.
    pub fn add(
        &mut self,
        scene: &Scene,
        verdict: &Verdict,
        verifier: &Verifier,
        repeat: Option<String>,
    ) -> Result<(), Error> {
        let name = scene.text.path.display().to_string();
        self.clocks += verdict.clocks;
        self.engine_time += verdict.engine_time;
        let mut status = TestCaseStatus::success();
        if let Some(first) = verdict.mismatches.first() {
            status = TestCaseStatus::non_success(NonSuccessKind::Failure);
            status.set_message(first.to_string());
            self.failures += 1;
            _ = writeln!(self.text, "MISMATCH in {name}: {first}");
            let listed = if self.failures <= MOST_DESCRIBED { verdict.mismatches.len() } else { 1 };
            for mismatch in &verdict.mismatches[..listed] {
                let mut json = json!(mismatch);
                json["scene"] = name.as_str().into();
                self.mismatches.push(json);
            }
            if self.failures <= MOST_DESCRIBED {
                let start = self.text.len();
                self.describe(scene, verdict, verifier, repeat)?;
                status.set_description(&self.text[start..]);
            }
        }
        let mut case = TestCase::new(name, status);
        case.set_classname(scene.core.name).set_time(verdict.engine_time);
        self.suite.add_test_case(case);
        Ok(())
    }

    fn describe(
        &mut self,
        scene: &Scene,
        verdict: &Verdict,
        verifier: &Verifier,
        repeat: Option<String>,
    ) -> Result<(), Error> {
        let stem = scene.text.path.file_stem().unwrap_or_default().to_string_lossy();
        let kinds = [("difference.png", picture::MARK), ("vcd", WAVE_MARK)];
        let [picture, wave] = self.ledger.spare(&self.folder, &stem, kinds)?;
        verdict.save_difference(scene, &picture)?;
        verifier.save_waveform(scene, verdict, &wave)?;
        if let Some(exhibits) = &mut self.exhibits {
            exhibits.push(Exhibit::mismatch(scene, verdict)?);
        }
        let (text, lateness) = (&mut self.text, verifier.lateness(scene, verdict)?);
        text.extend(
            lateness.map(|late| format!("  {}\n", advice_on_latency(verifier, scene.core, late))),
        );
        verdict
            .mismatches
            .iter()
            .skip(1)
            .take(3)
            .for_each(|mismatch| _ = writeln!(text, "  then {mismatch}"));
        _ = writeln!(text, "  wrong values in that frame: {}", verdict.wrong_values());
        _ = writeln!(
            text,
            "  last bus writes:{}",
            if verdict.last_writes.is_empty() { " none" } else { "" }
        );
        verdict.last_writes.iter().for_each(|write| _ = writeln!(text, "    {write}"));
        _ = writeln!(
            text,
            "  difference picture: {}\n  waveform: {}",
            picture.display(),
            wave.display()
        );
        let mut smallest = None;
        if let Some(repeat) = &repeat {
            let kinds = ["toml", "small.toml"].map(|kind| (kind, Mark::Head(&[SAVED])));
            let [saved, shrunk] = self.ledger.spare(&self.folder, &stem, kinds)?;
            let small = verifier.smallest(scene, verdict)?;
            Output::save(&saved, SAVED.to_owned() + &scene.to_toml()?)?;
            Output::save(&shrunk, SAVED.to_owned() + &small.to_toml()?)?;
            let [before, after] = [scene, &small].map(|it| it.steps.len());
            _ = writeln!(text, "  scene: {}\n  to repeat: {repeat}", saved.display());
            _ = writeln!(text, "  shrunk from {before} steps to {after}: {}", shrunk.display());
            smallest = Some(shrunk.display().to_string());
        }
        let shrunk = smallest;
        let [name, picture, wave] =
            [&scene.text.path, &picture, &wave].map(|path| path.display().to_string());
        self.details.push(json!({ "scene": name, "last_writes": verdict.last_writes, "picture": picture, "waveform": wave, "repeat": repeat, "shrunk": shrunk, "lateness": lateness }));
        Ok(())
    }

    /// The report, and a JUnit file if one is wanted.
    pub fn finish(&self, junit: Option<&Path>) -> Outcome {
        junit.map(|path| save_junit("verify", self.suite.clone(), path)).transpose()?;
        Ok(self.report())
    }

    pub fn report(&self) -> Report {
        let (&Self { engine, clocks, failures, .. }, mut text) = (self, self.text.clone());
        let count = self.suite.tests;
        let scenes = if count == 1 { "1 scene".into() } else { format!("{count} scenes") };
        _ = match failures {
            0 if count == 0 => writeln!(text, "nothing was verified: this shard has no scene"),
            0 => writeln!(
                text,
                "{}",
                success(clocks, &format!("{scenes} ({engine} engine)"), self.caveat.as_deref())
            ),
            _ => writeln!(text, "FAILED: a mismatch in {failures} of {scenes} ({engine} engine)"),
        };
        let json = json!({ "engine": engine, "scenes": count, "clocks": clocks, "engine_seconds": self.engine_time.as_secs_f64(), "mismatches": self.mismatches, "failures": self.details, "caveat": self.caveat });
        Report::new(failures == 0, text, json)
    }
}

pub fn save_junit(command: &str, suite: TestSuite, path: &Path) -> Result<(), Error> {
    let mut report = quick_junit::Report::new(format!("rastergate {command}"));
    report.add_test_suite(suite);
    Ok(Output::save(path, report.to_string().map_err(Error::input)?)?)
}

/// The line that says that all was right, and what was left out.
pub fn success(clocks: u64, of: &str, caveat: Option<&str>) -> String {
    match caveat {
        None => format!("OK: every pin matches the model on all {clocks} clocks of {of}"),
        Some(caveat) => format!(
            "OK, in part: only what is compared matches the model on the {clocks} clocks of {of}; {caveat}"
        ),
    }
}

/// For a circuit whose every value is right, but so many clocks late.
pub fn advice_on_latency(verifier: &Verifier, core: &Interface, late: i64) -> String {
    let latency = verifier.adaptation.latency.unwrap_or(core.latency as i64) + late;
    let (clocks, side) =
        (if late.abs() == 1 { "clock" } else { "clocks" }, if late > 0 { "late" } else { "early" });
    format!(
        "every value is right, but {} {clocks} {side}; if that is meant, give --latency {latency}",
        late.abs()
    )
}
