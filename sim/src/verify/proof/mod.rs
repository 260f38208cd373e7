//! A proof that somebody's Verilog equals the generated file, on every clock after a reset and for all inputs.

mod aiger;
mod memories;
mod miter;

use super::{Verifier, abc};
use crate::outside::yosys::{self, YOSYS};
use crate::{Circuit, Error};
use aiger::{Aiger, Literal};
use miter::{DIFFERS, Miter};
use rastergate_formats::{Draft, Output};
use rastergate_model::Clock;
use rastergate_netlist::tool::ToolError;
use rastergate_netlist::{Port, Waveform};
use std::collections::BTreeMap;
use std::path::Path;

/// Induction merges the flip-flops that are equal, and then any other signals. That settles most pairs of files.
/// `-c` takes the full SAT solver, since the quick one gives up on wide sums.
const MERGE: &str =
    "read miter.aig; &get; &lcorr -c -C 10000; &put; strash; scleanup; write_aiger -s merged.aig";
const MERGE_MORE: &str =
    "read merged.aig; &get; &scorr -F 2 -C 1000; &put; strash; scleanup; write_aiger -s merged.aig";
/// The outputs of paired memories need no induction, but they are too hard for its quick solver.
const MERGE_GATES: &str = "read merged.aig; ifraig -C 1000; scleanup; write_aiger -s merged.aig";
/// A search for a short trace, and then one for an invariant or a longer trace.
const SEARCHES: [&str; 2] = ["bmc3 -F 100 -C 5000", "pdr -w -F 400 -C 10000"];

/// How an attempt at a proof ended.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Proof {
    /// Whether the two are equal.
    pub is_proved: bool,
    /// The outputs that differ in a trace; with no trace, those that could not be shown equal.
    pub outputs: Vec<&'static str>,
    /// The clock on which they differ, if a trace was found.
    pub clock: Option<Clock>,
    /// Why no proof was tried, if none was.
    pub obstacle: Option<String>,
    /// The signals of that trace, and their values after each clock.
    trace: (Vec<Port>, Vec<Vec<u64>>),
    period_ps: u64,
}

fn read_aiger(folder: &Draft, name: &str) -> Result<Aiger, Error> {
    Ok(Aiger::read(&yosys::read(folder, name)?)
        .ok_or_else(|| ToolError(format!("the prover's {name} is not AIGER")))?)
}

/// Makes `merged.aig` from `miter.aig`, and gives its outputs. Those that never rise are 0.
fn merge(folder: &Draft, scripts: &[&str]) -> Result<Vec<Literal>, Error> {
    let mut outputs = Vec::new();
    for script in scripts {
        abc::run(folder.path(), script)?;
        outputs = read_aiger(folder, "merged.aig")?.outputs;
        if outputs.iter().all(|output| *output == 0) {
            break;
        }
    }
    Ok(outputs)
}

/// The lines of one kind in Yosys's map, such as `wire 24 3 level`: for each name, each bit's number.
fn names<'a>(map: &'a str, kind: &str) -> BTreeMap<&'a str, BTreeMap<i64, usize>> {
    let mut names = BTreeMap::<_, BTreeMap<_, _>>::new();
    for words in map.lines().map(|line| Vec::from_iter(line.split(' '))) {
        if let [own, number, bit, name] = words[..]
            && own == kind
            && let (Ok(number), Ok(bit)) = (number.parse(), bit.parse())
        {
            names.entry(name).or_default().insert(bit, number);
        }
    }
    names
}

impl Proof {
    /// Runs the inputs that ABC found, up to the first difference.
    fn replay(
        &mut self,
        circuit: &Circuit,
        folder: &Draft,
        map: &str,
        differs: &[(&'static str, usize)],
    ) -> Result<(), Error> {
        let (core, miter, text) =
            (circuit.core, read_aiger(folder, "miter.aig")?, yosys::read(folder, "trace.txt")?);
        // The first line has the latches.
        let rows = text.split(|byte| *byte == b'\n').skip(1).map(|row| {
            Vec::from_iter(row.iter().map_while(|it| b"01".contains(it).then_some(*it == b'1')))
        });
        let rows = Vec::from_iter(rows.filter(|row| !row.is_empty()));
        let shown = |name: &str| match (
            name.strip_prefix("u_theirs.u_core."),
            name.strip_suffix("_theirs"),
        ) {
            (Some(inner), _) => Some((format!("u_core.{inner}"), false)),
            (_, Some(pin)) => Some((pin.to_owned(), false)),
            _ if core.output(name).is_some() => Some((format!("expected.{name}"), false)),
            _ => (name == "rst" || core.input(name).is_some()).then(|| (name.to_owned(), true)),
        };
        let wires = names(map, "wire").into_iter().filter_map(|(name, bits)| {
            Some((shown(name)?, Vec::<Literal>::from_iter(bits.into_values().take(64))))
        });
        let wires = Vec::from_iter(wires);
        self.trace.0 = wires
            .iter()
            .map(|((name, _), bits)| Port { name: name.clone(), width: bits.len() as u32 })
            .collect();
        // A clock's inputs are those of one step, and its outputs those of the next.
        let mut before: Option<Vec<u64>> = None;
        _ = miter.run(&rows, |level| {
            let now = Vec::from_iter(wires.iter().map(|(_, bits)| {
                bits.iter().rev().fold(0, |value, bit| value << 1 | u64::from(level(*bit)))
            }));
            if let Some(before) = before.replace(now.clone()) {
                self.trace.1.push(
                    wires
                        .iter()
                        .zip(before.into_iter().zip(now))
                        .map(
                            |(((_, is_input), _), (before, now))| {
                                if *is_input { before } else { now }
                            },
                        )
                        .collect(),
                );
            }
            let wrong = Vec::from_iter(
                differs
                    .iter()
                    .filter(|(_, output)| level(miter.outputs[*output]))
                    .map(|(name, _)| *name),
            );
            if wrong.is_empty() {
                return Ok(());
            }
            (self.outputs, self.clock) = (wrong, Some(self.trace.1.len() as Clock - 1));
            Err(())
        });
        Ok(())
    }

    /// Writes the trace as a VCD, with the generated file's outputs under `expected`.
    pub fn save_waveform(&self, top: &str, path: &Path) -> Result<(), Error> {
        let mut output = Output::create(path)?;
        let written = Waveform::new(&mut output, top, &self.trace.0, self.period_ps).and_then(
            |mut waveform| {
                (0..)
                    .zip(&self.trace.1)
                    .try_for_each(|(clock, values)| waveform.sample(clock, values))
            },
        );
        written.map_err(|cause| rastergate_formats::Error::in_file(path, cause))?;
        Ok(output.finish()?)
    }
}

impl Verifier {
    /// Tries to prove [`Self::verilog`] equal to a circuit's own file, with Yosys and ABC. The effort is bounded by steps, not by time.
    pub fn prove(&self, circuit: &Circuit) -> Result<Proof, Error> {
        let file =
            self.verilog.as_ref().ok_or_else(|| Error::input("a proof needs a Verilog file"))?;
        YOSYS.locate().and(abc::ABC.locate())?;
        let mut proof =
            Proof { period_ps: 1_000_000_000_000 / circuit.clock().0, ..Proof::default() };
        let design = self.adaptation.design(circuit, Some(file))?;
        let mut miter = Miter::new(circuit, &design, &self.adaptation)?;
        if miter.write_paired()?
            && merge(&miter.folder, &[MERGE, MERGE_GATES, MERGE_MORE, MERGE_GATES])?
                .iter()
                .all(|output| *output == 0)
        {
            return Ok(Proof { is_proved: true, ..proof });
        }
        if let Some(obstacle) = miter.write_whole()? {
            return Ok(Proof { obstacle: Some(obstacle), ..proof });
        }
        let folder = miter.folder;
        let map = String::from_utf8_lossy(&yosys::read(&folder, "miter.map")?).into_owned();
        let (listed, narrowing) = (names(&map, "output"), self.adaptation.narrowing(circuit.core)?);
        let compared = circuit
            .core
            .outputs
            .iter()
            .enumerate()
            .filter(|(output, _)| narrowing.compares(*output));
        // Yosys lists no output that is a constant, but keeps its place.
        let differs = Vec::from_iter(compared.enumerate().map(|(place, (_, pin))| {
            (
                pin.name,
                listed
                    .get(format!("{DIFFERS}{}", pin.name).as_str())
                    .and_then(|bits| bits.get(&0))
                    .map_or(place, |it| *it),
            )
        }));
        let merged = merge(&folder, &[MERGE, MERGE_MORE])?;
        let open = differs.iter().filter(|(_, output)| merged.get(*output) != Some(&0));
        proof.outputs = open.map(|(name, _)| *name).collect();
        if proof.outputs.is_empty() {
            return Ok(Proof { is_proved: true, ..proof });
        }
        for search in SEARCHES {
            let log = abc::run(
                folder.path(),
                &format!("read merged.aig; {search}; write_cex -a trace.txt"),
            )?;
            if log.contains(abc::PROVED) {
                return Ok(Proof { is_proved: true, outputs: Vec::new(), ..proof });
            } else if log.contains("was asserted in frame") {
                proof.replay(circuit, &folder, &map, &differs)?;
                break;
            }
        }
        Ok(proof)
    }
}
