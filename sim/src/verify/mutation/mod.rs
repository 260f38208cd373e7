//! Does the comparison bite? Plants faults in a circuit, and sees which of them some scenes catch.

mod hunt;

use super::ABC;

use super::Verdict;
use super::batch::Batches;
use crate::{Catalogue, Chip, Circuit, Error, Progress};
use hunt::Hunt;
use rastergate_formats::scene::Scene;
use rastergate_model::Clock;
use rastergate_netlist::{Coverage, Fault, Faults, Netlist};
use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

/// A fault that so many scenes have missed may be one that none can catch, so a proof is tried.
const BEFORE_PROOF: usize = 12;

/// What became of a planted fault.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fate {
    /// The scene at this index is the first on which a pin differed from the model.
    Caught(usize),
    /// It is proved to change no pin.
    Equivalent,
    /// Neither.
    Survived,
}

/// A circuit with one fault.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Mutant {
    /// The fault.
    pub fault: Fault,
    /// What became of it.
    pub fate: Fate,
}

/// Some scenes of one circuit, on trial.
#[derive(Debug)]
pub struct Mutation<'a> {
    chip: Chip,
    scenes: &'a [Scene],
    clocks: Option<Clock>,
    netlist: Netlist,
    faults: Faults,
}

impl Catalogue {
    /// Puts some scenes on trial. Each runs for its first `clocks` at most.
    pub fn mutation<'a>(
        &self,
        scenes: &'a [Scene],
        clocks: Option<Clock>,
    ) -> Result<Mutation<'a>, Error> {
        let first = scenes.first().ok_or_else(|| Error::input("there is no scene to run"))?;
        let chip = self.chip(first.core.name)?;
        let circuit = chip.circuit_of(first);
        if let Some(other) = scenes.iter().find(|scene| Circuit::of(scene) != circuit) {
            return Err(Error::input(format!(
                "faults are planted in one circuit, but {} and {} have different settings",
                first.text.path.display(),
                other.text.path.display()
            )));
        }
        let netlist = circuit.netlist()?;
        Ok(Mutation { chip, scenes, clocks, faults: Faults::new(&netlist)?, netlist })
    }
}

impl<'a> Mutation<'a> {
    /// [`Catalogue::mutation`] for a built-in core.
    pub fn new(scenes: &'a [Scene], clocks: Option<Clock>) -> Result<Self, Error> {
        Catalogue::default().mutation(scenes, clocks)
    }

    /// Runs the circuit as it is. A fault means nothing unless all these verdicts are clean.
    pub fn baseline(&self, progress: &dyn Progress) -> Result<(Vec<Verdict>, Coverage), Error> {
        let (coverage, lanes) = Coverage::new(&self.netlist)?;
        let coverage = Mutex::new(coverage);
        let batches = Batches { chip: self.chip, clocks: self.clocks, is_covered: true, progress };
        let add = |lanes: &_| coverage.lock().unwrap_or_else(PoisonError::into_inner).add(lanes);
        let verdicts = batches.run(&lanes, &Vec::from_iter(self.scenes), add)?;
        Ok((verdicts, coverage.into_inner().unwrap_or_else(PoisonError::into_inner)))
    }

    /// Why only the plainest faults can be proved equivalent here, if that is so.
    pub fn lack_of_proofs() -> Option<String> {
        ABC.locate().err().map(|cause| cause.to_string())
    }

    /// Tries some `places` of a sample of `size` faults, drawn evenly from all that the circuit can have.
    ///
    /// A fault that proves equivalent is reported, and another takes its place while any is left.
    /// What a place gives depends on `size` and `seed`, and not on which others are tried.
    pub fn run(
        &self,
        size: usize,
        places: impl Iterator<Item = usize>,
        seed: u64,
        progress: &dyn Progress,
    ) -> Result<Vec<Mutant>, Error> {
        let order = self.shuffled(seed);
        let mut places: Vec<_> = places.take_while(|&place| place < order.len()).collect();
        let early = self.scenes.len().min(BEFORE_PROOF);
        let (mut tried, mut fates, mut left) = (Vec::new(), BTreeMap::new(), Vec::new());
        while !places.is_empty() {
            let faults: Vec<_> = places.iter().map(|&place| order[place]).collect();
            progress.expect(faults.len() as u64);
            let mut hunt = Hunt::new(self, &faults, progress);
            hunt.run(0..early, true)?;
            hunt.prove()?;
            left.extend(hunt.alive.keys());
            fates.append(&mut hunt.fates);
            tried.extend(faults);
            let is_equivalent = |place: usize| fates.get(&order[place]) == Some(&Fate::Equivalent);
            places.retain(|&place| is_equivalent(place) && place + size < order.len());
            places.iter_mut().for_each(|place| *place += size);
        }
        let mut hunt = Hunt::new(self, &left, progress);
        hunt.run(early..self.scenes.len(), false)?;
        fates.append(&mut hunt.fates);
        let mutant = |fault: usize| Mutant {
            fault: self.faults.list()[fault].clone(),
            fate: fates.get(&fault).copied().unwrap_or(Fate::Survived),
        };
        Ok(tried.into_iter().map(mutant).collect())
    }

    fn shuffled(&self, seed: u64) -> Vec<usize> {
        let mut order: Vec<_> = (0..self.faults.list().len()).collect();
        fastrand::Rng::with_seed(seed).shuffle(&mut order);
        order
    }
}
