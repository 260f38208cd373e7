//! Many stimuli at once, bit-sliced: a gate is one vector instruction for all lanes.

mod bank;
mod group;

pub use group::{GROUP_LANES, LaneGroup};

use super::gates::{Gate, Gates};
use super::machine::Machine;
use super::program::{Instruction, Program, SLOTS, Slot};
use super::transpose::transpose;
use crate::Error;
use crate::ir::{Flat, NetId, Netlist};
use bank::Bank;
use group::{TILE, Tile};
use multiversion::multiversion;
use std::array::from_fn;
use std::ops::{Index, IndexMut};

/// How many stimuli [`Lanes`] runs at once, unless it has [other groups](Lanes::with_groups).
pub const LANES: usize = 256;

/// One bit of each lane.
type Vector<const G: usize> = [u64; G];

/// Memory for a vector in every [`Slot`]. The first is at the start of a cache line.
struct Store<const G: usize>(Vec<u64>);

impl<const G: usize> Store<G> {
    fn new() -> Self {
        Self(vec![0; SLOTS * G + 8])
    }

    fn start(&self) -> usize {
        self.0.as_ptr().addr().wrapping_neg() % 64 / 8
    }

    fn get(&self, slot: Slot) -> &[u64] {
        &self.0[self.start() + usize::from(slot) * G..][..G]
    }

    #[inline(always)]
    fn slots(&mut self) -> Slots<'_, G> {
        let start = self.start();
        Slots(
            self.0[start..].as_chunks_mut().0.first_chunk_mut().expect("there is a line to spare"),
        )
    }
}

impl<const G: usize> Clone for Store<G> {
    fn clone(&self) -> Self {
        let mut copy = Self::new();
        copy.slots().0.as_flattened_mut().copy_from_slice(&self.0[self.start()..][..SLOTS * G]);
        copy
    }
}

struct Slots<'a, const G: usize>(&'a mut [Vector<G>; SLOTS]);

impl<const G: usize> Index<Slot> for Slots<'_, G> {
    type Output = Vector<G>;

    #[inline(always)]
    fn index(&self, slot: Slot) -> &Vector<G> {
        &self.0[usize::from(slot)]
    }
}

impl<const G: usize> IndexMut<Slot> for Slots<'_, G> {
    #[inline(always)]
    fn index_mut(&mut self, slot: Slot) -> &mut Vector<G> {
        &mut self.0[usize::from(slot)]
    }
}

/// Runs a circuit on [`LANES`] independent stimuli, each from power-up; in general, on `G` groups of [`GROUP_LANES`].
///
/// Pins go in and out as planes: one value for each clock. They are in the order that
/// [`Simulator`](super::Simulator) uses, and a pin takes one plane for every 16 bits, the lowest first.
#[derive(Clone)]
pub struct Lanes<const G: usize = 4> {
    machine: Machine<Gate>,
    store: Store<G>,
    banks: Vec<Bank<G>>,
    groups: Vec<LaneGroup>,
    /// Some stored bits, and the lanes in which each has differed from the last of their sixteen.
    watched: Vec<(Slot, Vector<G>)>,
}

impl Lanes {
    /// Compiles a circuit that has one clock, no black box or inout pin, and memories of up to
    /// 65,536 words.
    pub fn new(netlist: &Netlist) -> Result<Self, Error> {
        Ok(Self::compile(&Flat::new(netlist)?, &[], &[])?.0)
    }

    /// Also computes the nets `kept`, and gives the slots of the bits of `stored`, which no logic drives.
    pub(crate) fn compile(
        flat: &Flat,
        kept: &[NetId],
        stored: &[NetId],
    ) -> Result<(Self, Vec<Slot>), Error> {
        let (machine, stored) = Gates::compile(flat, kept, stored)?;
        if machine.memories.iter().any(|memory| memory.address.len() > 16) {
            return Err(Error::NotExecutable("a memory has more than 65,536 words".into()));
        }
        Ok((Self::powered_up(machine), stored))
    }

    /// The same circuit at power-up, with `G` groups of lanes. Twice the lanes take less than twice as long.
    pub fn with_groups<const G: usize>(&self) -> Lanes<G> {
        Lanes::powered_up(self.machine.clone())
    }
}

impl<const G: usize> Lanes<G> {
    fn powered_up(machine: Machine<Gate>) -> Self {
        let mut store = Store::new();
        store
            .slots()
            .0
            .iter_mut()
            .zip(&machine.initial)
            .for_each(|(slot, bit)| *slot = [bit.wrapping_neg(); G]);
        let groups = vec![LaneGroup::new(&machine.inputs, &machine.outputs); G];
        Self {
            store,
            banks: machine.memories.iter().map(Bank::new).collect(),
            groups,
            watched: Vec::new(),
            machine,
        }
    }

    /// The cost of a clock with so many groups: its instructions, weighted by their width.
    pub fn effort(&self, groups: usize) -> u64 {
        let logic = [&self.machine.logic, &self.machine.output_logic].map(|it| &it.runs);
        let count = logic.into_iter().flatten().map(|(_, run)| run.len()).sum::<usize>()
            + self.machine.commits.len();
        (count * (3 + groups) / 7) as u64
    }

    /// Sets a stored bit in one lane.
    pub(crate) fn raise(&mut self, slot: Slot, lane: usize) {
        self.store.slots()[slot][lane / 64] |= 1 << (lane % 64);
    }

    /// Notes from now on where some stored bits differ from those in the last lane of each sixteen.
    pub(crate) fn watch(&mut self, slots: &[Slot]) {
        self.watched = slots.iter().map(|&slot| (slot, [0; G])).collect();
    }

    /// The places, among the watched bits, of those that have differed in a lane.
    pub(crate) fn strayed(&self, lane: usize) -> impl Iterator<Item = usize> {
        (0..self.watched.len())
            .filter(move |&at| self.watched[at].1[lane / 64] >> (lane % 64) & 1 == 1)
    }

    /// Whether a stored bit is set in any lane.
    pub(crate) fn is_raised(&self, slot: Slot) -> bool {
        self.store.get(slot) != [0; G]
    }

    /// Gives one lane its inputs for the next [`run`](Self::run). Bits past a pin's width are dropped.
    pub fn set_inputs(&mut self, lane: usize, planes: &[Vec<u16>]) {
        self.groups[lane / GROUP_LANES].set_inputs(lane % GROUP_LANES, planes);
    }

    /// Runs every lane for `clocks` rising edges.
    pub fn run(&mut self, clocks: usize) {
        let mut groups = std::mem::take(&mut self.groups);
        self.run_groups(&mut groups, clocks);
        self.groups = groups;
    }

    /// Fills `planes` with one lane's outputs after each edge of the last run.
    pub fn outputs(&self, lane: usize, planes: &mut [Vec<u16>]) {
        self.groups[lane / GROUP_LANES].outputs(lane % GROUP_LANES, planes);
    }

    /// The pins of a group of lanes, apart from its own.
    pub fn group(&self) -> LaneGroup {
        LaneGroup::new(&self.machine.inputs, &self.machine.outputs)
    }

    /// [`Self::run`], on the pins of up to `G` such groups.
    pub fn run_groups(&mut self, groups: &mut [LaneGroup], clocks: usize) {
        assert!(groups.len() <= G, "there are lanes for {G} groups");
        groups
            .iter_mut()
            .flat_map(|it| [&mut it.inputs, &mut it.outputs])
            .for_each(|side| side.reserve(clocks));
        if !groups.is_empty() {
            run_tiles(self, groups, clocks);
        }
    }
}

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl+bmi2", "x86_64+avx2"))]
fn run_tiles<const G: usize>(lanes: &mut Lanes<G>, groups: &mut [LaneGroup], clocks: usize) {
    let Lanes { machine, store, banks, watched, .. } = lanes;
    let [inputs, outputs] =
        [&groups[0].inputs, &groups[0].outputs].map(|side| side.packing.words.clone());
    let (slots, mut sliced) = (&mut store.slots(), vec![[Tile::ZEROS; G]; inputs.len()]);
    let mut results = vec![[Tile::ZEROS; G]; outputs.len()];
    for tile in 0..clocks.div_ceil(TILE) {
        for (word, sliced) in sliced.iter_mut().enumerate() {
            for (rows, group) in sliced.iter_mut().zip(&*groups) {
                *rows = group.inputs.tiles[tile * inputs.len() + word];
                transpose(&mut rows.0);
            }
        }
        for clock in 0..TILE.min(clocks - tile * TILE) {
            let (row, column) = (clock % 4 * 16, clock / 4 % (TILE / 4));
            for (bits, sliced) in inputs.iter().zip(&sliced) {
                for (row, &slot) in (row..row + 16).zip(bits) {
                    slots[slot] = from_fn(|group| sliced[group].0[row][column]);
                }
            }
            run_gates(&machine.logic, slots);
            for (ports, bank) in machine.memories.iter().zip(&mut *banks) {
                bank.access(ports, slots);
            }
            execute(&machine.commits, slots, Gate::Mux);
            for (ports, bank) in machine.memories.iter().zip(&*banks) {
                ports.data.iter().zip(&bank.read).for_each(|(&slot, bit)| slots[slot] = *bit);
            }
            for (slot, strayed) in &mut *watched {
                let last_of_sixteen = |word: u64| (word >> 15 & 0x0001_0001_0001_0001) * 0xFFFF;
                *strayed = from_fn(|at| {
                    strayed[at] | slots[*slot][at] ^ last_of_sixteen(slots[*slot][at])
                });
            }
            run_gates(&machine.output_logic, slots);
            for (bits, results) in outputs.iter().zip(&mut results) {
                for (row, &slot) in (row..row + 16).zip(bits) {
                    results
                        .iter_mut()
                        .zip(slots[slot])
                        .for_each(|(rows, lanes)| rows.0[row][column] = lanes);
                }
            }
        }
        for (word, results) in results.iter_mut().enumerate() {
            for (rows, group) in results.iter_mut().zip(&mut *groups) {
                transpose(&mut rows.0);
                group.outputs.tiles[tile * outputs.len() + word] = *rows;
            }
        }
    }
}

#[inline(always)]
fn execute<const G: usize>(run: &[Instruction], slots: &mut Slots<G>, gate: Gate) {
    for &Instruction { result, operands: [a, b, c] } in run {
        let (a, b, c) = (slots[a], slots[b], slots[c]);
        slots[result] = from_fn(|at| gate.apply(a[at], b[at], c[at]));
    }
}

#[inline(always)]
fn run_gates<const G: usize>(program: &Program<Gate>, slots: &mut Slots<G>) {
    for (gate, run) in &program.runs {
        match gate {
            Gate::And => execute(run, slots, Gate::And),
            Gate::AndNot => execute(run, slots, Gate::AndNot),
            Gate::Or => execute(run, slots, Gate::Or),
            Gate::Xor => execute(run, slots, Gate::Xor),
            Gate::Xor3 => execute(run, slots, Gate::Xor3),
            Gate::Majority => execute(run, slots, Gate::Majority),
            Gate::Mux => execute(run, slots, Gate::Mux),
        }
    }
}
