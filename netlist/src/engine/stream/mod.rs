//! One stimulus, with its clocks side by side in the vector lanes.
//!
//! Each bit of the circuit becomes a [plane](plane): its level on each clock of a block. A gate is then one pass
//! over its planes, and a flip-flop that is in no loop is a shift by one bit. One that is alone in its loop, as
//! nearly all with an enable and most bits of counters are, takes an addition. The few other loops are [walked](walk).

mod block;
mod feedback;
mod memory;

mod plan;
mod plane;
mod pool;
mod walk;
mod wiring;

pub use block::PinBlock;
pub use plane::{BLOCK_CLOCKS, TILE_CLOCKS};

use super::gates::Gate;
use crate::Error;
use crate::ir::{Flat, Netlist};
use feedback::Cases;
use multiversion::multiversion;
use plan::{Plan, Work};
use plane::{Plane, Planes};
use pool::{HIGH, Held, LOW, Pool};
use std::sync::Arc;
use walk::{Course, Toggles};

/// What a step of a loop costs, and one of the plan for a whole block, in gates of [`Lanes`](super::Lanes).
const EFFORTS: [u64; 2] = [25, 31];

/// Runs a circuit on one stimulus, from power-up, a [`PinBlock`] of clocks at a time. It gives the same outputs as a
/// [`Simulator`](super::Simulator) many times as fast, but shows no inner signal.
#[derive(Clone)]
pub struct Stream {
    plan: Arc<Plan>,
    /// For each node that is a flip-flop, its level.
    levels: Vec<bool>,
    memories: Vec<Vec<u64>>,
    cases: Vec<Cases>,
    pool: Pool,
    /// For the results of a memory or a loop.
    drafts: Planes,
    clocks_run: u64,
    effort: u64,
}

impl Stream {
    /// Compiles a circuit that has one clock, no black box or inout pin, and memories of up to 65,536 words.
    pub fn new(netlist: &Netlist) -> Result<Self, Error> {
        let plan = Plan::new(&Flat::new(netlist)?)?;
        let widest = plan
            .loops
            .iter()
            .map(|it| it.registers.len())
            .chain(plan.memories.iter().map(|it| it.0.word.len()));
        let mut stream = Self {
            levels: Vec::new(),
            memories: Vec::new(),
            cases: vec![Cases::default(); plan.loops.len()],
            pool: Pool::new(plan.reads.len()),
            drafts: vec![Plane::flat(false); widest.max().unwrap_or(0)],
            clocks_run: 0,
            effort: 0,
            plan: plan.into(),
        };
        stream.power_up();
        Ok(stream)
    }

    /// Starts again. What it has learnt of the circuit's loops stays, so this is quicker than a new stream.
    pub fn power_up(&mut self) {
        self.levels.clone_from(&self.plan.initial);
        self.memories = self.plan.memories.iter().map(|(_, contents)| contents.to_vec()).collect();
    }

    /// An empty block for its pins.
    pub fn block(&self) -> PinBlock {
        PinBlock::new(&self.plan.input_widths, &self.plan.output_widths)
    }

    /// Runs the first so many clocks of a block, up to [`BLOCK_CLOCKS`].
    pub fn run(&mut self, block: &mut PinBlock, clocks: usize) {
        assert!(clocks <= BLOCK_CLOCKS, "a block has {BLOCK_CLOCKS} clocks");
        if clocks > 0 {
            run_steps(self, block, clocks);
            self.clocks_run += clocks as u64;
            self.effort += EFFORTS[1] * self.plan.steps.len() as u64;
        }
    }

    /// The work done so far, on the scale of [`Lanes::effort`](super::Lanes::effort). It is counted, not timed.
    pub fn effort(&self) -> u64 {
        self.effort + 2 * self.cases.iter().map(|cases| cases.effort).sum::<u64>()
    }

    /// Gives a node the plane in one of the drafts.
    #[inline(always)]
    fn take_draft(&mut self, node: usize, draft: usize) {
        let held = self.pool.make([], |plane, []| plane.clone_from(&self.drafts[draft]));
        self.pool.give(node, held, self.plan.reads[node]);
    }

    #[inline(always)]
    fn release(&mut self, nodes: &[usize]) {
        nodes.iter().for_each(|&node| self.pool.release(self.pool.of(node)));
    }

    #[inline(always)]
    fn run_memory(&mut self, plan: &Plan, memory: usize, clocks: usize) {
        let ports = &plan.memories[memory].0;
        memory::access(
            ports,
            &mut self.memories[memory],
            &self.pool,
            clocks,
            &mut self.drafts[..ports.word.len()],
        );
        self.release(&ports.operands());
        for (draft, &bit) in ports.word.iter().enumerate().filter(|(_, bit)| plan.reads[**bit] > 0)
        {
            self.take_draft(bit, draft);
        }
    }

    #[inline(always)]
    fn run_loop(&mut self, plan: &Plan, at: usize, clocks: usize) {
        let of = &plan.loops[at];
        let word = |bits: &[usize]| {
            bits.iter().rev().fold(0, |word, &q| word << 1 | u64::from(self.levels[q]))
        };
        let mut state = Vec::from_iter(of.registers.chunks(64).map(word));
        let mut toggles = Toggles { planes: &mut self.drafts, any: vec![0; state.len()] };
        let course = Course { of, pool: &self.pool, clocks, start: self.clocks_run + 1 };
        self.effort += EFFORTS[0]
            * walk::walk(course, &mut self.cases[at], &mut self.memories, &mut state, &mut toggles);
        let any = toggles.any;
        self.release(&of.inputs);
        for (bit, &q) in of.registers.iter().enumerate() {
            let [level, has_toggled] =
                [&state, &any].map(|words| words[bit / 64] >> (bit % 64) & 1 == 1);
            let first = std::mem::replace(&mut self.levels[q], level);
            if has_toggled && plan.reads[q] > 0 {
                self.drafts[bit].sum_toggles(first);
                self.take_draft(q, bit);
            } else {
                self.pool.give(q, first.into(), plan.reads[q]);
            }
        }
    }
}

/// A gate's plane, where its operands give that without any work.
#[inline(always)]
fn shortcut(gate: Gate, [a, b, c]: [Held; 3]) -> Option<Held> {
    Some(match gate {
        _ if a | b | c <= HIGH => gate.apply(a.into(), b.into(), c.into()) as Held & 1,
        Gate::And if a == LOW || b == HIGH || a == b => a,
        Gate::And if b == LOW || a == HIGH => b,
        Gate::AndNot if a == LOW || b == LOW => a,
        Gate::AndNot if b == HIGH || a == b => LOW,
        Gate::Or if a == HIGH || b == LOW || a == b => a,
        Gate::Or if b == HIGH || a == LOW => b,
        Gate::Xor | Gate::Xor3 if a == b => c,
        Gate::Xor | Gate::Xor3 if a == c => b,
        Gate::Xor | Gate::Xor3 if b == c => a,
        Gate::Majority if a == b || a == c || b ^ c == HIGH && b <= HIGH => a,
        Gate::Majority if b == c => b,
        Gate::Mux if a == HIGH || b == c => b,
        Gate::Mux if a == LOW => c,
        Gate::Mux if b == HIGH && c == LOW => a,
        _ => return None,
    })
}

#[inline(always)]
fn compute(plane: &mut Plane, gate: Gate, from: [&Plane; 3]) {
    match gate {
        Gate::And => plane.compute(from, |a, b, c| Gate::And.apply(a, b, c)),
        Gate::AndNot => plane.compute(from, |a, b, c| Gate::AndNot.apply(a, b, c)),
        Gate::Or => plane.compute(from, |a, b, c| Gate::Or.apply(a, b, c)),
        Gate::Xor => plane.compute(from, |a, b, c| Gate::Xor.apply(a, b, c)),
        Gate::Xor3 => plane.compute(from, |a, b, c| Gate::Xor3.apply(a, b, c)),
        Gate::Majority => plane.compute(from, |a, b, c| Gate::Majority.apply(a, b, c)),
        Gate::Mux => plane.compute(from, |a, b, c| Gate::Mux.apply(a, b, c)),
    }
}

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl+bmi2", "x86_64+avx2"))]
fn run_steps(stream: &mut Stream, block: &mut PinBlock, clocks: usize) {
    let (plan, last) = (stream.plan.clone(), clocks - 1);
    for &(work, node) in &plan.steps {
        let (node, Stream { pool, levels, .. }) = (node as usize, &mut *stream);
        let of = |node: u32| pool.of(node as usize);
        let (held, read) = match work {
            Work::Gate(gate, [a, b, c]) => {
                let from = [of(a), of(b), of(c)];
                match shortcut(gate, from) {
                    Some(held) => (held, from),
                    None => (
                        pool.make(
                            from,
                            #[inline(always)]
                            |plane, from| compute(plane, gate, from),
                        ),
                        from,
                    ),
                }
            }
            Work::Delay(next) => {
                let next = of(next);
                let first = std::mem::replace(&mut levels[node], pool.plane(next).at(last));
                let held = if next == Held::from(first) {
                    next
                } else {
                    pool.make(
                        [next],
                        #[inline(always)]
                        |plane, [next]| plane.delay(next, first),
                    )
                };
                (held, [next, LOW, LOW])
            }
            Work::Latch([if_low, if_high]) => {
                let (from, first) = ([of(if_low), of(if_high)], levels[node]);
                let mut held = Held::from(first);
                if from[usize::from(first)] != held {
                    held = pool.make(
                        from,
                        #[inline(always)]
                        |plane, from| plane.follow(from, first),
                    );
                    levels[node] =
                        pool.plane(from[usize::from(pool.plane(held).at(last))]).at(last);
                }
                (held, [from[0], from[1], LOW])
            }
            Work::After(q) => {
                let (before, level) = (of(q), levels[q as usize]);
                let held = pool.make(
                    [before],
                    #[inline(always)]
                    |plane, [before]| {
                        plane.advance(before);
                        plane.set_from(last, level);
                    },
                );
                (held, [before, LOW, LOW])
            }
            Work::Input(bit) => {
                let pin = block.inputs.plane(bit as usize);
                pin.set_from(clocks, pin.at(last));
                (
                    pool.make(
                        [],
                        #[inline(always)]
                        |plane, []| plane.clone_from(pin),
                    ),
                    [LOW; 3],
                )
            }
            Work::Output(bit) => {
                block.outputs.plane(bit as usize).clone_from(pool.plane(pool.of(node)));
                stream.release(&[node]);
                continue;
            }
            Work::Memory(memory) => {
                stream.run_memory(&plan, memory as usize, clocks);
                continue;
            }
            Work::Loop(at) => {
                stream.run_loop(&plan, at as usize, clocks);
                continue;
            }
        };
        pool.give(node, held, plan.reads[node]);
        pool.release(read[0]);
        pool.release(read[1]);
        pool.release(read[2]);
    }
}
