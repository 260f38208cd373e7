//! Scenes one at a time on the built-in engine, with the model running beside it.

use super::trial::{Planes, Trial};
use super::{Verdict, timed};
use crate::{Error, Progress};
use rastergate_model::Clock;
use rastergate_netlist::{BLOCK_CLOCKS, Netlist, PinBlock, Stream};
use rastergate_spec::Interface;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

const BLOCK: Clock = BLOCK_CLOCKS as Clock;
/// The model paints this much of a block at a time, which stays in the cache.
const PIECE: Clock = 4096;

/// What a thread needs for a scene.
struct Desk {
    stream: Stream,
    /// One runs, while the other is compared and then filled again.
    blocks: [PinBlock; 2],
    planes: Planes,
}

/// A compiled circuit, which any number of threads can run.
pub(super) struct Streams {
    first: Stream,
    core: &'static Interface,
    idle: Mutex<Vec<Desk>>,
    effort: AtomicU64,
}

fn fill(
    trial: &mut Trial,
    block: &mut PinBlock,
    from: Clock,
    planes: &mut Planes,
) -> Result<(), Error> {
    for start in (from..trial.end.min(from + BLOCK)).step_by(PIECE as usize) {
        planes.resize(PIECE.min(trial.end - start));
        trial.stimulate(start, planes)?;
        block.set_inputs((start - from) as usize, &planes.inputs);
    }
    Ok(())
}

fn compare(
    trial: &mut Trial,
    block: &PinBlock,
    from: Clock,
    planes: &mut Planes,
    progress: &dyn Progress,
) {
    let mut start = from;
    while start < trial.end.min(from + BLOCK) {
        let clocks = PIECE.min(trial.end - start);
        planes.resize(clocks);
        block.outputs((start - from) as usize, &mut planes.actual);
        trial.check(start, planes);
        start += clocks;
    }
    progress.advance((start - from) as u64);
}

impl Streams {
    pub(super) fn new(netlist: &Netlist, core: &'static Interface) -> Result<Self, Error> {
        Ok(Self { first: Stream::new(netlist)?, core, idle: Mutex::default(), effort: 0.into() })
    }

    /// [`Stream::effort`] for all scenes so far.
    pub(super) fn effort(&self) -> u64 {
        self.effort.load(Ordering::Relaxed)
    }

    /// `has_help` lets a second thread take the model's side.
    pub(super) fn run(
        &self,
        mut trial: Trial,
        has_help: bool,
        progress: &dyn Progress,
    ) -> Result<Verdict, Error> {
        let mut desk =
            self.idle.lock().ok().and_then(|mut idle| idle.pop()).unwrap_or_else(|| Desk {
                stream: self.first.clone(),
                blocks: [(); 2].map(|()| self.first.block()),
                planes: Planes::new(self.core),
            });
        let Desk { stream, blocks: [running, other], planes } = &mut desk;
        let (effort, mut from, mut time) = (stream.effort(), 0, Duration::ZERO);
        stream.power_up();
        trial.looks_back = 2 * BLOCK;
        progress.expect(trial.end as u64);
        fill(&mut trial, running, 0, planes)?;
        while from < trial.end + BLOCK {
            let clocks = (trial.end - from).clamp(0, BLOCK) as usize;
            let mut engine = || timed(&mut time, || stream.run(running, clocks));
            let mut model = || {
                if from > 0 {
                    compare(&mut trial, other, from - BLOCK, planes, progress);
                }
                fill(&mut trial, other, from + BLOCK, planes)
            };
            let ((), filled) =
                if has_help { rayon::join(engine, model) } else { (engine(), model()) };
            filled?;
            std::mem::swap(running, other);
            from += BLOCK;
        }
        self.effort.fetch_add(stream.effort() - effort, Ordering::Relaxed);
        self.idle.lock().into_iter().zip([desk]).for_each(|(mut idle, desk)| idle.push(desk));
        Ok(trial.verdict(time))
    }
}
