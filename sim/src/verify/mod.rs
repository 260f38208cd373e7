//! Holds a circuit to the model: every output on every clock, from reset on.

mod abc;
mod batch;
mod evidence;
mod inside;
mod latency;
mod mutation;
mod proof;
mod recorded;
mod round;
mod shrink;
mod streams;
mod testbench;
mod trial;
mod wave;

pub(crate) use abc::ABC;
pub use mutation::{Fate, Mutant, Mutation};
pub use proof::Proof;
pub use recorded::{RecordedMismatch, RecordedVerdict};
pub use round::Round;
pub use testbench::{enter_vectors, write_vectors};

use crate::engine::{Narrowing, Starter};
use crate::{
    Adaptation, Catalogue, Chip, Circuit, Engine, Error, Position, Progress, VerilogFile, Write,
};
use batch::Batches;
use rastergate_formats::Output;
use rastergate_formats::scene::Scene;
use rastergate_model::Clock;
use rastergate_netlist::{GROUP_LANES, LANES, Lanes};
use rayon::prelude::*;
use std::path::PathBuf;
use std::time::{Duration, Instant};
use streams::Streams;
use trial::{Planes, Trial, Wrong};
use wave::Wave;

/// The clocks in a block.
const BLOCK: Clock = 4096;
/// With fewer scenes than this for each thread, the lanes are never worth compiling.
const FEW_SCENES: usize = 32;

/// A circuit, ready for any number of scenes.
enum Runner {
    Streams(Box<Streams>),
    /// An outside engine, or the plain interpreter for a waveform.
    Stepwise(Starter),
}

/// An output that is not the model's.
#[derive(Debug, Clone, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Mismatch {
    /// The pin.
    pub pin: &'static str,
    /// The rising edge after which it was wrong. Edge 0 is the reset.
    pub clock: Clock,
    /// The model's value.
    pub expected: u16,
    /// The circuit's, or `None` if a bit was X or Z.
    pub actual: Option<u16>,
    /// The pixel that the pin was showing.
    #[serde(flatten)]
    pub position: Position,
}

impl std::fmt::Display for Mismatch {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let actual = self.actual.map_or("X".into(), |value| value.to_string());
        write!(
            f,
            "{} at clock {} ({}): expected {}, actual {actual}",
            self.pin, self.clock, self.position, self.expected
        )
    }
}

/// How a scene went.
#[derive(Debug, Clone)]
pub struct Verdict {
    /// The clocks compared. A failing scene stops at the end of the frame.
    pub clocks: u64,
    /// The first few mismatches, in order. There are none if the circuit is right.
    pub mismatches: Vec<Mismatch>,
    /// The last few writes before the first mismatch.
    pub last_writes: Vec<Write>,
    /// What the scene's author would want to know.
    pub warnings: Vec<String>,
    /// The time that the engine took; in lanes, an equal share of it.
    pub engine_time: Duration,
    wrong: Vec<Wrong>,
    chip: Chip,
    narrowing: Narrowing,
}

impl Verdict {
    /// How many values were wrong.
    pub fn wrong_values(&self) -> usize {
        self.wrong.len()
    }
}

/// How to verify.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Verifier {
    /// What runs the circuit.
    pub engine: Engine,
    /// A file to run in place of the generated one.
    pub verilog: Option<VerilogFile>,
    /// How that file, or a recording, differs from the generated one.
    pub adaptation: Adaptation,
    /// The most clocks of each scene.
    pub clocks: Option<Clock>,
    /// Where to write a waveform of a single scene.
    pub wave: Option<PathBuf>,
    /// The cores that it knows.
    pub catalogue: Catalogue,
}

impl Catalogue {
    /// One for these cores, on the built-in engine.
    pub fn verifier(&self) -> Verifier {
        Verifier { catalogue: self.clone(), ..Verifier::default() }
    }
}

impl Verifier {
    /// Gives a verdict on each scene. Scenes with the same circuit share its compilation.
    pub fn run(&self, scenes: &[Scene], progress: &dyn Progress) -> Result<Vec<Verdict>, Error> {
        let mut groups: Vec<(Circuit, Vec<usize>)> = Vec::new();
        for (index, scene) in scenes.iter().enumerate() {
            let circuit = self.catalogue.chip(scene.core.name)?.circuit_of(scene);
            match groups.iter_mut().find(|group| group.0 == circuit) {
                Some(group) => group.1.push(index),
                None => groups.push((circuit, vec![index])),
            }
        }
        // Several circuits keep the threads busy by themselves.
        let threads = (rayon::current_num_threads() / groups.len().max(1)).max(1);
        let run = |(circuit, indices): &(Circuit, Vec<usize>)| {
            let verdicts = self.run_group(
                circuit,
                &indices.iter().map(|&index| &scenes[index]).collect::<Vec<_>>(),
                threads,
                progress,
            )?;
            Ok(indices.iter().copied().zip(verdicts).collect::<Vec<_>>())
        };
        let mut verdicts: Vec<_> = groups
            .par_iter()
            .with_max_len(1)
            .map(run)
            .collect::<Result<Vec<_>, Error>>()?
            .into_iter()
            .flatten()
            .collect();
        verdicts.sort_by_key(|(index, _)| *index);
        Ok(verdicts.into_iter().map(|(_, verdict)| verdict).collect())
    }

    fn run_group(
        &self,
        circuit: &Circuit,
        scenes: &[&Scene],
        threads: usize,
        progress: &dyn Progress,
    ) -> Result<Vec<Verdict>, Error> {
        let runner = self.runner(circuit)?;
        let singly = |some: &[&Scene]| {
            let run =
                |scene: &&Scene| self.run_one(&runner, scene, scenes.len() < threads, progress);
            some.par_iter().with_max_len(1).map(run).collect::<Result<Vec<_>, _>>()
        };
        let (Runner::Streams(streams), true) = (&runner, scenes.len() >= FEW_SCENES * threads)
        else {
            return singly(scenes);
        };
        // The first few show what this circuit costs in a stream, which depends on how busy its loops are.
        let (first, rest) = scenes.split_at(threads.max(2));
        let mut verdicts = singly(first)?;
        let clocks = |scenes: &[&Scene]| {
            Vec::from_iter(
                scenes.iter().map(|it| (it.frames * it.settings.mode.frame_clocks()) as f64),
            )
        };
        let in_streams = streams.effort() as f64 * clocks(rest).iter().sum::<f64>()
            / clocks(first).iter().sum::<f64>();
        let lanes = Lanes::new(&circuit.netlist()?)?;
        let longest = clocks(rest)
            .into_iter()
            .fold(0.0, f64::max)
            .min(self.clocks.map_or(f64::MAX, |it| it as f64));
        let chip = self.catalogue.chip(circuit.core.name)?;
        let batches = Batches { chip, clocks: self.clocks, is_covered: false, progress };
        // Each thread takes a batch, and waits as long for one that is not full.
        let groups = if rest.len() > threads * LANES { 8 } else { 4 };
        let rounds = rest.len().div_ceil(threads * groups * GROUP_LANES);
        let in_lanes = ((rounds * threads) as u64 * lanes.effort(groups)) as f64 * longest;
        verdicts.extend(match groups {
            _ if in_streams <= in_lanes => singly(rest)?,
            4 => batches.run(&lanes, rest, |_| {})?,
            _ => batches.run(&lanes.with_groups::<8>(), rest, |_| {})?,
        });
        Ok(verdicts)
    }

    fn runner(&self, circuit: &Circuit) -> Result<Runner, Error> {
        let is_plain =
            self.engine == Engine::Builtin && self.verilog.is_none() && self.wave.is_none();
        // The interpreter takes the larger memories that a stream refuses.
        if is_plain && let Ok(streams) = Streams::new(&circuit.netlist()?, circuit.core) {
            return Ok(Runner::Streams(streams.into()));
        }
        Ok(Runner::Stepwise(self.engine.compile(
            circuit,
            self.verilog.as_ref(),
            &self.adaptation,
        )?))
    }

    /// `has_help` says that there is a thread to spare.
    fn run_one(
        &self,
        runner: &Runner,
        scene: &Scene,
        has_help: bool,
        progress: &dyn Progress,
    ) -> Result<Verdict, Error> {
        let mut trial = Trial::new(self.catalogue.chip(scene.core.name)?, scene, self.clocks, 1)?;
        trial.narrowing = self.adaptation.narrowing(scene.core)?;
        match runner {
            Runner::Streams(streams) => streams.run(trial, has_help, progress),
            Runner::Stepwise(starter) => self.step_through(trial, starter, scene, progress),
        }
    }

    fn step_through(
        &self,
        mut trial: Trial,
        starter: &Starter,
        scene: &Scene,
        progress: &dyn Progress,
    ) -> Result<Verdict, Error> {
        let (mut planes, mut running) = (Planes::new(scene.core), starter()?);
        progress.expect(trial.end as u64);
        // An outside simulator shows its inner signals only in a run of their own.
        let is_outside = self.engine.outside().is_ok();
        let mut output =
            self.wave.as_deref().filter(|_| !is_outside).map(Output::create).transpose()?;
        let inner = running.as_simulator().map(|simulator| simulator.signals());
        let block = if output.is_some() && inner.is_some() { 1 } else { BLOCK };
        let mut wave = output
            .as_mut()
            .zip(self.wave.as_ref())
            .map(|(output, path)| Wave::new(output, path, scene, inner))
            .transpose()?;
        let (mut from, mut time) = (0, Duration::ZERO);
        while from < trial.end {
            let clocks = block.min(trial.end - from);
            planes.resize(clocks);
            trial.stimulate(from, &mut planes)?;
            timed(&mut time, || running.run(&planes.inputs, &mut planes.actual))?;
            trial.check(from, &mut planes);
            if let Some(wave) = &mut wave {
                wave.add(from, &planes, Some(running.as_mut()))?;
            }
            progress.advance(clocks as u64);
            from += clocks;
        }
        output.map(Output::finish).transpose()?;
        if let Some(path) = self.wave.as_ref().filter(|_| is_outside) {
            self.trace(scene, 0..trial.end, path)?;
        }
        Ok(trial.verdict(time))
    }
}

fn timed<T>(total: &mut Duration, work: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result = work();
    *total += start.elapsed();
    result
}
