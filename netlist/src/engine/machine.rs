//! Compiles a flat circuit into the steps of one clock, for either way of holding values.

use super::program::{Graph, Instruction, Node, NodeId, Program, Slot};
use crate::Error;
use crate::ir::{Expr, Flat, NetId, Role};
use std::collections::HashMap;
use std::hash::Hash;
use std::sync::Arc;

/// The nodes that hold one value: a single word, or one for each bit.
pub(super) type Value = Vec<NodeId>;

/// A way of holding values and computing with them.
pub(super) trait Lowering {
    type Op: Copy + Ord + Hash;
    /// `a ? b : c`
    const MUX: Self::Op;

    fn graph(&mut self) -> &mut Graph<Self::Op>;
    fn stored(&mut self, width: u32, initial: u64) -> Value;
    fn lower(&mut self, expr: &Expr, nets: &[Value]) -> Value;
}

#[derive(Debug, Clone)]
pub(super) struct MemoryPorts {
    pub contents: Arc<[u64]>,
    pub read: Slot,
    pub address: Vec<Slot>,
    pub data: Vec<Slot>,
    /// Enable, address and data.
    pub write: Option<(Slot, Vec<Slot>, Vec<Slot>)>,
}

#[derive(Debug, Clone)]
pub(super) struct Machine<Op> {
    pub initial: Vec<u64>,
    pub inputs: Vec<Vec<Slot>>,
    pub logic: Program<Op>,
    pub memories: Vec<MemoryPorts>,
    /// Multiplexers that update the flip-flops in place, each after all that read it.
    pub commits: Vec<Instruction>,
    pub output_logic: Program<Op>,
    pub outputs: Vec<Vec<Slot>>,
}

/// A flip-flop, and the operands of the multiplexer that it takes its value from.
type Commit = (NodeId, [NodeId; 3]);

impl<Op: Copy + Ord + Hash> Machine<Op> {
    /// Returns the machine, and the value of each net. A flip-flop keeps its first value unless an
    /// output, a memory or one of the nets `kept` depends on it.
    pub(super) fn compile<L: Lowering<Op = Op>>(
        flat: &Flat,
        kept: &[NetId],
        lowering: &mut L,
    ) -> Result<(Self, Vec<Value>), Error> {
        let inputs = flat.data_inputs()?;
        let nets = lower_nets(flat, lowering);
        let mut commits = commits(flat, lowering, &nets);
        let memory_operands: Vec<Vec<Value>> = flat
            .memories
            .iter()
            .cloned()
            .map(|mut memory| {
                memory.operands().skip(1).map(|operand| lowering.lower(operand, &nets)).collect()
            })
            .collect();
        let graph = lowering.graph();
        let seen = flat.with_role(Role::Output).into_iter().chain(kept.iter().copied());
        let roots =
            seen.flat_map(|net| &nets[net]).chain(memory_operands.iter().flatten().flatten());
        keep_needed(&mut commits, &graph.nodes, roots.copied().collect());
        let needed = commits
            .iter()
            .flat_map(|(_, operands)| operands)
            .chain(memory_operands.iter().flatten().flatten());
        let logic = graph.program(&needed.copied().collect::<Vec<_>>())?;
        // An output that is wired to an input gets a copy, to hold while the next inputs are set.
        let zero = graph.constant(0);
        let mut held = |&node: &NodeId| {
            let is_input = inputs.iter().any(|&net| nets[net].contains(&node));
            if is_input { graph.computed(L::MUX, [zero, zero, node]) } else { node }
        };
        let outputs: Vec<Value> = flat
            .with_role(Role::Output)
            .into_iter()
            .map(|net| nets[net].iter().map(&mut held).collect())
            .collect();
        let output_logic = graph.program(&outputs.concat())?;

        let stored = |value: &Value| {
            value.iter().map(|&node| graph.slot_of_stored(node)).collect::<Vec<_>>()
        };
        let memories = flat.memories.iter().zip(&memory_operands).map(|(memory, operands)| {
            let port = |index: usize| logic.slots(&operands[index]);
            let write = memory.write.as_ref().map(|_| (port(2)[0], port(3), port(4)));
            MemoryPorts {
                contents: memory.contents.clone(),
                read: port(0)[0],
                address: port(1),
                data: stored(&nets[memory.data]),
                write,
            }
        });
        let commit = |(q, operands): &Commit| Instruction {
            result: graph.slot_of_stored(*q),
            operands: operands.map(|node| logic.results[&node]),
        };
        let machine = Self {
            initial: graph.initial.clone(),
            inputs: inputs.iter().map(|&net| stored(&nets[net])).collect(),
            memories: memories.collect(),
            commits: commits.iter().map(commit).collect(),
            outputs: outputs.iter().map(|value| output_logic.slots(value)).collect(),
            logic,
            output_logic,
        };
        Ok((machine, nets))
    }
}

impl<Op> Program<Op> {
    pub(super) fn slots(&self, value: &[NodeId]) -> Vec<Slot> {
        value.iter().map(|node| self.results[node]).collect()
    }
}

/// The value of each net.
pub(super) fn lower_nets(flat: &Flat, lowering: &mut impl Lowering) -> Vec<Value> {
    let mut initial = vec![0; flat.nets.len()];
    flat.registers.iter().for_each(|register| initial[register.q] = register.initial_value());
    let mut nets: Vec<Value> = Vec::new();
    for (net, initial) in flat.nets.iter().zip(initial) {
        let is_stored = net.logic.is_none() && net.role != Role::Removed;
        nets.push(if is_stored { lowering.stored(net.width, initial) } else { Vec::new() });
    }
    for &net in &flat.order {
        nets[net] =
            lowering.lower(flat.nets[net].logic.as_ref().expect("only logic is ordered"), &nets);
    }
    nets
}

fn commits<L: Lowering>(flat: &Flat, lowering: &mut L, nets: &[Value]) -> Vec<Commit> {
    let zero = lowering.graph().constant(0);
    let mut commits = Vec::new();
    for register in &flat.registers {
        let next = lowering.lower(&register.next, nets);
        let initial = lowering.lower(&register.initial, nets);
        let reset = register.reset.as_ref().map(|reset| lowering.lower(reset, nets)[0]);
        for ((&q, next), initial) in nets[register.q].iter().zip(next).zip(initial) {
            commits.push(match (reset, lowering.graph().nodes[next]) {
                (Some(reset), _) => (q, [reset, initial, next]),
                (None, Node::Computed(op, operands)) if op == L::MUX => (q, operands),
                (None, _) => (q, [zero, zero, next]),
            });
        }
    }
    in_place_order(commits, |node| lowering.graph().computed(L::MUX, [zero, zero, node]))
}

/// Drops the flip-flops that none of the nodes `waiting` depends on, in any number of clocks.
fn keep_needed<Op>(commits: &mut Vec<Commit>, nodes: &[Node<Op>], mut waiting: Vec<NodeId>) {
    let sources: HashMap<_, _> = commits.iter().copied().collect();
    let mut is_needed = vec![false; nodes.len()];
    while let Some(node) = waiting.pop() {
        if !std::mem::replace(&mut is_needed[node], true) {
            match &nodes[node] {
                Node::Computed(_, operands) => waiting.extend(operands),
                Node::Stored(_) => waiting.extend(sources.get(&node).into_iter().flatten()),
            }
        }
    }
    commits.retain(|(q, _)| is_needed[*q]);
}

/// Orders the commits so that none overwrites a flip-flop that a later one reads. In a ring of
/// flip-flops that cannot be done, so there one reads a `copy` made beforehand.
fn in_place_order(mut commits: Vec<Commit>, mut copy: impl FnMut(NodeId) -> NodeId) -> Vec<Commit> {
    #[derive(Clone, Copy, PartialEq)]
    enum Visit {
        Waiting,
        Open,
        Placed,
    }
    let owner: HashMap<NodeId, usize> =
        commits.iter().enumerate().map(|(index, (q, _))| (*q, index)).collect();
    let mut visits = vec![Visit::Waiting; commits.len()];
    let mut sources_first = Vec::new();
    for start in 0..commits.len() {
        let mut trail = vec![start];
        while let Some(&index) = trail.last().filter(|&&index| visits[index] != Visit::Placed) {
            visits[index] = Visit::Open;
            let mut unplaced = None;
            for operand in &mut commits[index].1 {
                match owner
                    .get(operand)
                    .filter(|&&source| source != index)
                    .map(|&source| (source, visits[source]))
                {
                    Some((_, Visit::Open)) => *operand = copy(*operand),
                    Some((source, Visit::Waiting)) => unplaced = Some(source),
                    _ => {}
                }
            }
            if let Some(source) = unplaced {
                trail.push(source);
            } else {
                visits[index] = Visit::Placed;
                sources_first.push(commits[index]);
                trail.pop();
            }
        }
    }
    sources_first.reverse();
    sources_first
}
