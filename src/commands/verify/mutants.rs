//! `verify --mutants`: what became of planted faults, and what the scenes cover.

use crate::commands::verdicts::{Tally, save_junit};
use crate::console::{self, Bar, Outcome, Report, table};
use crate::examples::EXAMPLES;
use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};
use rastergate_formats::scene::{Context, Scene};
use rastergate_netlist::{Coverage, Point};
use rastergate_sim::random::Generator;
use rastergate_sim::{Circuit, Fate, Mutant, Mutation, Verifier};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::Path;

/// The core's default scene, and the examples that can run on the generator's circuit.
pub fn examples(generator: &Generator) -> Vec<Scene> {
    let (circuit, mut context) = (generator.circuit(), Context::default());
    context.overrides = generator.options().clone();
    let default = format!("design = {:?}", circuit.core.name);
    let texts = [("default.toml", default.as_str())].into_iter().chain(EXAMPLES.iter().copied());
    let scenes = texts.filter_map(|(name, text)| Scene::parse(name, text, &context).ok());
    scenes.filter(|scene| Circuit::of(scene) == *circuit).collect()
}

/// Which faults to try, and how many of them must be caught.
pub struct Sample {
    pub size: usize,
    pub places: Vec<usize>,
    pub seed: u64,
    pub least_percent: f64,
    /// Whether the scenes are the user's own, whose warnings matter.
    pub warns: bool,
}

pub fn run(
    scenes: &[Scene],
    clocks: Option<i64>,
    sample: Sample,
    tally: &mut Tally,
    junit: Option<&Path>,
) -> Outcome {
    let mutation = Mutation::new(scenes, clocks)?;
    let (verdicts, coverage) = mutation.baseline(&Bar::new("clocks"))?;
    scenes
        .iter()
        .zip(&verdicts)
        .try_for_each(|(scene, verdict)| tally.add(scene, verdict, &Verifier::default(), None))?;
    verdicts.iter().filter(|_| sample.warns).for_each(|verdict| console::warn(&verdict.warnings));
    if verdicts.iter().any(|verdict| !verdict.mismatches.is_empty()) {
        return tally.finish(junit);
    }
    console::warn(Mutation::lack_of_proofs().as_slice());
    let places = sample.places.into_iter();
    let mutants = mutation.run(sample.size, places, sample.seed, &Bar::new("faults"))?;
    junit.map(|path| save_junit("verify", suite(scenes, &mutants), path)).transpose()?;

    let mut report = tally.finish(None)?;
    add_coverage(&mut report, &coverage);
    add_mutants(&mut report, &mutants, sample.least_percent);
    Ok(report)
}

fn suite(scenes: &[Scene], mutants: &[Mutant]) -> TestSuite {
    let mut suite = TestSuite::new("mutants");
    for Mutant { fault, fate, .. } in mutants {
        let (mut status, message) = match *fate {
            Fate::Caught(_) => (TestCaseStatus::success(), ""),
            Fate::Equivalent => (TestCaseStatus::skipped(), "proved to change no pin"),
            _ => (TestCaseStatus::non_success(NonSuccessKind::Failure), "no scene caught it"),
        };
        status.set_message(message);
        let mut case = TestCase::new(format!("{}: {}", fault.signal, fault.description), status);
        case.set_classname(scenes[0].core.name);
        if let Fate::Caught(scene) = *fate {
            case.set_system_out(format!("caught by {}", scenes[scene].text.path.display()));
        }
        suite.add_test_case(case);
    }
    suite
}

/// All of none is 100.
fn percent(part: usize, whole: usize) -> f64 {
    if whole == 0 { 100.0 } else { 100.0 * part as f64 / whole as f64 }
}

fn add_coverage(report: &mut Report, coverage: &Coverage) {
    for (name, things) in [("toggle", "flip-flops rose and fell"), ("state", "states were entered")]
    {
        let (mut total, mut reached, mut missed) = (0, 0, BTreeMap::<_, Vec<_>>::new());
        for (point, is_reached) in coverage.points() {
            let (signal, part) = match (point, name) {
                (Point::Toggle { signal, bit }, "toggle") => (signal, bit.to_string()),
                (Point::State { signal, state }, "state") => (signal, state.clone()),
                _ => continue,
            };
            (total, reached) = (total + 1, reached + usize::from(*is_reached));
            if !is_reached {
                missed.entry(signal).or_default().push(part);
            }
        }
        let share = percent(reached, total);
        _ = writeln!(report.text, "{name} coverage: {reached} of {total} {things} ({share:.1} %)");
        let row = |(signal, parts): (&&String, &Vec<String>)| {
            vec![signal.to_string(), format!("not {}", parts.join(", "))]
        };
        report.text += &table(missed.iter().map(row));
        report.json["coverage"][name] =
            json!({ "total": total, "reached": reached, "missed": missed });
    }
}

fn add_mutants(report: &mut Report, mutants: &[Mutant], least_percent: f64) {
    let with = |fate: Fate| {
        let faults = mutants.iter().filter(|mutant| mutant.fate == fate);
        let mut faults: Vec<_> =
            faults.map(|it| vec![it.fault.signal.clone(), it.fault.description.clone()]).collect();
        faults.sort();
        faults
    };
    let (survivors, equivalent) = (with(Fate::Survived), with(Fate::Equivalent));
    let counted = mutants.len() - equivalent.len();
    let caught = counted - survivors.len();
    let share = if counted == 0 { 0.0 } else { percent(caught, counted) };
    let outcome = match counted {
        0 => "no fault was tried".into(),
        _ => format!("caught {caught} of {counted} faults ({share:.1} %)"),
    };
    _ = writeln!(report.text, "{outcome}; {} more were proved to change no pin", equivalent.len());
    let mut kinds = BTreeMap::<_, [usize; 2]>::new();
    for mutant in mutants.iter().filter(|mutant| mutant.fate != Fate::Equivalent) {
        let [caught, counted] = kinds.entry(mutant.fault.kind.name()).or_default();
        (*caught, *counted) = (*caught + usize::from(mutant.fate != Fate::Survived), *counted + 1);
    }
    let row = |(kind, [caught, counted]): (&&str, &[usize; 2])| {
        vec![kind.to_string(), format!("{caught} of {counted}")]
    };
    report.text += &table(kinds.iter().map(row));
    for (kind, [caught, counted]) in kinds {
        report.json["kinds"][kind] = json!({ "mutants": counted, "caught": caught });
    }
    if !survivors.is_empty() {
        report.text += &format!("survivors:\n{}", table(survivors.clone()));
    }
    if share < least_percent {
        report.ok = false;
        _ = writeln!(report.text, "FAILED: under {least_percent} % were caught");
    }
    let list = |faults: Vec<Vec<String>>| -> Value {
        faults.iter().map(|fault| json!({ "signal": fault[0], "fault": fault[1] })).collect()
    };
    (report.json["mutants"], report.json["caught"]) = (counted.into(), caught.into());
    (report.json["survivors"], report.json["equivalent"]) = (list(survivors), list(equivalent));
}
