//! A loop of several flip-flops as a state machine, whose gates run once for each case that it meets.

use super::plane::each_bit;
use super::wiring::{Ports, Source, Wiring};
use crate::engine::gates::Gate;
use crate::engine::program::NodeId;
use hashbrown::HashTable;

/// Past so many words of cases, all are forgotten.
const MOST_KEPT: usize = 1 << 17;
pub(super) const NONE: u32 = u32::MAX;

/// What makes a level in a loop's row.
enum Step {
    /// A flip-flop, an input, or a bit of a memory's word.
    Given,
    /// A truth table and its three operands.
    Gate(u8, [u32; 3]),
    Access(usize, Box<Ports>),
}

/// Its levels stand in a row: the state and the inputs, placed as in a case, and then its other nodes.
pub(super) struct Loop {
    pub registers: Vec<NodeId>,
    pub inputs: Vec<NodeId>,
    steps: Vec<Step>,
    /// For each level, the steps that read it.
    readers: Vec<Vec<u32>>,
    /// The place in the row of what each flip-flop takes.
    next: Vec<usize>,
    /// The steps that can write a memory. With any, a case may not come out the same again.
    writers: Vec<usize>,
}

/// A loop's row, as the last case left it. Only the gates whose operands have changed since are run.
#[derive(Clone, Default)]
struct Levels {
    row: Vec<u8>,
    /// A bit for each step that must be run.
    due: Vec<u64>,
    case: Vec<u64>,
}

impl Levels {
    #[inline(always)]
    fn set(&mut self, of: &Loop, place: usize, level: u8) {
        if std::mem::replace(&mut self.row[place], level) != level {
            of.readers[place]
                .iter()
                .for_each(|&step| self.due[step as usize / 64] |= 1 << (step % 64));
        }
    }

    fn number(&self, bits: &[usize]) -> u64 {
        bits.iter().rev().fold(0, |number, &bit| number << 1 | u64::from(self.row[bit]))
    }
}

fn truth_table(gate: Gate) -> u8 {
    gate.apply(0xAA, 0xCC, 0xF0) as u8
}

impl Loop {
    pub(super) fn new(wiring: &Wiring, members: &[NodeId]) -> Self {
        let register = |&node: &NodeId| {
            if let Source::Register(next) = wiring.sources[node] {
                Some((node, next))
            } else {
                None
            }
        };
        let (registers, next): (Vec<_>, Vec<_>) = members.iter().filter_map(register).unzip();
        let operands = members.iter().flat_map(|&node| wiring.operands(node));
        let mut inputs: Vec<_> =
            operands.filter(|node| members.binary_search(node).is_err()).collect();
        inputs.sort_unstable();
        inputs.dedup();
        let first_input = registers.len().next_multiple_of(64);
        let given =
            registers.iter().copied().zip(0..).chain(inputs.iter().copied().zip(first_input..));
        let mut places = hashbrown::HashMap::<NodeId, usize>::from_iter(given);
        let first_step = first_input + inputs.len();
        // Nodes are numbered after their operands, so rising order is one that can be run.
        let others =
            Vec::from_iter(members.iter().copied().filter(|node| !places.contains_key(node)));
        places.extend(others.iter().copied().zip(first_step..));
        let mut steps = Vec::from_iter((0..first_step).map(|_| Step::Given));
        let mut readers = vec![Vec::new(); first_step + others.len()];
        for node in others {
            wiring
                .operands(node)
                .iter()
                .for_each(|it| readers[places[it]].push(steps.len() as u32));
            steps.push(match wiring.sources[node] {
                Source::Gate(gate, operands) => {
                    Step::Gate(truth_table(gate), operands.map(|it| places[&it] as u32))
                }
                Source::Access(memory) => Step::Access(
                    memory,
                    wiring.memories[memory].ports.moved(|it| places[&it]).into(),
                ),
                _ => Step::Given,
            });
        }
        let writers = (0..steps.len())
            .filter(|&at| matches!(&steps[at], Step::Access(_, ports) if ports.write.is_some()));
        Self {
            next: next.iter().map(|it| places[it]).collect(),
            writers: writers.collect(),
            registers,
            inputs,
            steps,
            readers,
        }
    }

    /// The words of a state, and of a case: a state and then the inputs.
    pub(super) fn sizes(&self) -> [usize; 2] {
        let state = self.registers.len().div_ceil(64);
        [state, state + self.inputs.len().div_ceil(64)]
    }

    /// Brings `levels` to a case. Gives the number of steps that took, and whether a memory has changed.
    fn run(&self, case: &[u64], levels: &mut Levels, memories: &mut [Vec<u64>]) -> (u64, bool) {
        let count = self.steps.len();
        if levels.row.is_empty() {
            *levels = Levels {
                row: vec![0; count],
                due: vec![0; count.div_ceil(64)],
                case: vec![0; case.len()],
            };
            (0..count).for_each(|step| levels.due[step / 64] |= 1 << (step % 64));
        }
        for (word, &now) in case.iter().enumerate() {
            let changed = now ^ std::mem::replace(&mut levels.case[word], now);
            each_bit(changed, |bit| levels.set(self, 64 * word + bit, (now >> bit & 1) as u8));
        }
        self.writers.iter().for_each(|step| levels.due[step / 64] |= 1 << (step % 64));
        let (mut steps_run, mut has_changed) = (0, false);
        for word in 0..levels.due.len() {
            while let due @ 1.. = levels.due[word] {
                let place = 64 * word + due.trailing_zeros() as usize;
                (levels.due[word], steps_run) = (due & (due - 1), steps_run + 1);
                match &self.steps[place] {
                    Step::Given => {}
                    Step::Gate(table, operands) => {
                        let [a, b, c] = operands.map(|operand| levels.row[operand as usize]);
                        levels.set(self, place, table >> (a | b << 1 | c << 2) & 1);
                    }
                    Step::Access(memory, ports) => {
                        let words = &mut memories[*memory];
                        let found = words[levels.number(&ports.address) as usize];
                        if let Some((_, address, data)) =
                            ports.write.as_ref().filter(|it| levels.row[it.0] == 1)
                        {
                            let data = levels.number(data);
                            has_changed |= std::mem::replace(
                                &mut words[levels.number(address) as usize],
                                data,
                            ) != data;
                        }
                        ports.word.iter().enumerate().for_each(|(bit, &place)| {
                            levels.set(self, place, (found >> bit & 1) as u8)
                        });
                    }
                }
            }
        }
        (steps_run, has_changed)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Case {
    /// The case that comes next if the inputs stay, once that is known.
    pub follower: u32,
    /// Nothing changes in it.
    pub is_still: bool,
    /// The last clock on which it was met, counted from 1 at the stream's making.
    pub met: u64,
}

/// The cases that a loop has met.
#[derive(Clone, Default)]
pub(super) struct Cases {
    pub list: Vec<Case>,
    /// For each, its state, its inputs and its next state.
    words: Vec<u64>,
    by_hash: HashTable<u32>,
    levels: Levels,
    /// The gates that have been run.
    pub effort: u64,
}

#[inline(always)]
fn hash(case: &[u64]) -> u64 {
    case.iter().fold(0, |hash: u64, word| {
        let product = u128::from(hash ^ word) * 0x9E37_79B9_7F4A_7C15;
        product as u64 ^ (product >> 64) as u64
    })
}

impl Cases {
    /// A case's state and its next.
    #[inline(always)]
    pub(super) fn states(&self, [state, size]: [usize; 2], case: u32) -> [&[u64]; 2] {
        let words = &self.words[case as usize * (size + state)..][..size + state];
        [&words[..state], &words[size..]]
    }

    /// The number of a case. `before` is the one that led to it with the same inputs, or [`NONE`].
    #[inline(always)]
    pub(super) fn find(
        &mut self,
        of: &Loop,
        case: &[u64],
        before: u32,
        memories: &mut [Vec<u64>],
    ) -> u32 {
        let stride = case.len() + of.sizes()[0];
        let is_it =
            |&at: &u32| case.iter().zip(&self.words[at as usize * stride..]).all(|(a, b)| a == b);
        let found = match self.by_hash.find(hash(case), is_it) {
            Some(&found) => found,
            None => self.add(of, case, memories),
        };
        // A list that has just been emptied no longer has the case before.
        if let Some(before) = self.list.get_mut(before as usize).filter(|_| found != 0) {
            before.follower = found;
        }
        found
    }

    fn add(&mut self, of: &Loop, case: &[u64], memories: &mut [Vec<u64>]) -> u32 {
        if !of.writers.is_empty() || self.words.len() > MOST_KEPT {
            self.list.clear();
            self.words.clear();
            self.by_hash.clear();
        }
        let (number, state) = (self.list.len() as u32, of.sizes()[0]);
        self.words.extend(case);
        let (steps_run, has_changed) = of.run(case, &mut self.levels, memories);
        self.words.extend(of.next.chunks(64).map(|bits| self.levels.number(bits)));
        self.list.push(Case {
            follower: NONE,
            is_still: !has_changed && self.words.ends_with(&case[..state]),
            met: 0,
        });
        self.effort += steps_run + of.next.len() as u64 / 4;
        if of.writers.is_empty() {
            let rehash =
                |&at: &u32| hash(&self.words[at as usize * (case.len() + state)..][..case.len()]);
            self.by_hash.insert_unique(hash(case), number, rehash);
        }
        number
    }
}
