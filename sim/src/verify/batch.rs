//! Many scenes of one circuit, side by side in the built-in engine's lanes.

use super::trial::{Planes, Trial};
use super::{Verdict, timed};
use crate::{Chip, Error, Progress};
use rastergate_formats::scene::Scene;
use rastergate_model::Clock;
use rastergate_netlist::{GROUP_LANES, LaneGroup, Lanes};
use rayon::prelude::*;
use std::time::Duration;

/// The clocks that the lanes run at a time.
pub(super) const BLOCK: Clock = 1024;

/// How some scenes are run.
pub(super) struct Batches<'a> {
    pub chip: Chip,
    /// The most clocks of each scene.
    pub clocks: Option<Clock>,
    /// Whether the circuit has one more input, which is high while a lane is compared.
    pub is_covered: bool,

    pub progress: &'a dyn Progress,
}

impl Batches<'_> {
    /// Gives a verdict on each scene. `finish` sees each batch's lanes at its end.
    pub(super) fn run<const G: usize>(
        &self,
        lanes: &Lanes<G>,
        scenes: &[&Scene],
        finish: impl Fn(&Lanes<G>) + Sync,
    ) -> Result<Vec<Verdict>, Error> {
        let group = lanes.group();
        let run = |scenes: &[&Scene]| {
            let mut lanes = lanes.clone();
            let verdicts = self.run_one(
                &mut |groups| lanes.run_groups(groups, BLOCK as usize),
                &group,
                scenes,
            );
            finish(&lanes);
            verdicts
        };
        let count = scenes.len().div_ceil(G * GROUP_LANES);
        let count =
            if count > 1 { count.next_multiple_of(rayon::current_num_threads()) } else { 1 };
        let batches = scenes.par_chunks(scenes.len().div_ceil(count)).with_max_len(1).map(run);
        Ok(batches.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect())
    }

    /// Compares the block that starts at `past`, if there is one, and gives the lanes that which starts at `next`.
    fn serve(
        &self,
        trials: &mut [Trial],
        group: &mut LaneGroup,
        [past, next]: [Clock; 2],
        mut planes: Planes,
    ) -> Result<(), Error> {
        let mut done = 0;
        planes.resize(BLOCK);
        for (lane, trial) in trials.iter_mut().enumerate() {
            if (0..trial.end).contains(&past) {
                group.outputs(lane, &mut planes.actual);
                trial.check(past, &mut planes);
                done += BLOCK.min(trial.end - past);
            }
            if next < trial.end {
                trial.stimulate(next, &mut planes)?;
            }
            if self.is_covered {
                // A lane runs on after its scene, but nobody is comparing then.
                planes
                    .inputs
                    .push((next..next + BLOCK).map(|at| (at < trial.end).into()).collect());
                group.set_inputs(lane, &planes.inputs);
                planes.inputs.pop();
            } else if next < trial.end {
                group.set_inputs(lane, &planes.inputs);
            }
        }
        self.progress.advance(done as u64);
        Ok(())
    }

    fn run_one(
        &self,
        run: &mut (dyn FnMut(&mut [LaneGroup]) + Send),
        group: &LaneGroup,
        scenes: &[&Scene],
    ) -> Result<Vec<Verdict>, Error> {
        let trials =
            scenes.par_iter().map(|scene| Trial::new(self.chip, scene, self.clocks, scenes.len()));
        let mut trials = trials.collect::<Result<Vec<_>, _>>()?;

        self.progress.expect(trials.iter().map(|trial| trial.end as u64).sum());
        let serve = |trials: &mut [Trial], groups: &mut [LaneGroup], blocks: [Clock; 2]| {
            let each = trials.par_chunks_mut(GROUP_LANES).zip(groups).with_max_len(1);
            each.try_for_each(|(trials, group)| {
                self.serve(trials, group, blocks, Planes::new(scenes[0].core))
            })
        };
        let mut running = vec![group.clone(); scenes.len().div_ceil(GROUP_LANES)];
        let (mut from, mut time) = (0, Duration::ZERO);
        serve(&mut trials, &mut running, [-BLOCK, 0])?;
        while trials.iter().any(|trial| from < trial.end) {
            timed(&mut time, || run(&mut running));
            serve(&mut trials, &mut running, [from, from + BLOCK])?;
            from += BLOCK;
        }
        Ok(trials.into_iter().map(|trial| trial.verdict(time / scenes.len() as u32)).collect())
    }
}
