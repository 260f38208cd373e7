//! A flat circuit as single bits: gates, flip-flops and the words of memories.

use crate::Error;
use crate::engine::gates::{Gate, Gates, HIGH, LOW};
use crate::engine::machine::{Lowering, Value, lower_nets};
use crate::engine::program::{Node, NodeId};
use crate::ir::{Flat, Role};
use std::collections::HashMap;
use std::sync::Arc;

/// What makes a node.
#[derive(Debug, Clone, Copy)]
pub(super) enum Source {
    Constant,
    /// The bits of all inputs are counted in one row.
    Input(usize),
    Gate(Gate, [NodeId; 3]),
    /// A flip-flop, and what it takes.
    Register(NodeId),
    /// A flip-flop that is alone in its loop, and what it takes while it is low and while it is high.
    Latch([NodeId; 2]),
    /// A flip-flop, after the clock's edge.
    After(NodeId),
    /// A read and a write of one of the memories.
    Access(usize),
    /// A bit of the word that such an access has read.
    Word(NodeId),
}

/// A memory's ports, as nodes or as their places elsewhere.
#[derive(Debug, Clone, Default)]
pub(super) struct Ports {
    pub address: Vec<usize>,
    /// The word at that address, whether or not it is wanted.
    pub word: Vec<usize>,
    /// Enable, address and data.
    pub write: Option<(usize, Vec<usize>, Vec<usize>)>,
}

impl Ports {
    pub(super) fn operands(&self) -> Vec<usize> {
        let write =
            self.write.iter().flat_map(|(enable, at, data)| at.iter().chain(data).chain([enable]));
        self.address.iter().chain(write).copied().collect()
    }

    pub(super) fn moved(&self, to: impl Fn(usize) -> usize) -> Self {
        let all = |bits: &Vec<usize>| bits.iter().map(|&bit| to(bit)).collect();
        Self {
            address: all(&self.address),
            word: all(&self.word),
            write: self.write.as_ref().map(|(enable, at, data)| (to(*enable), all(at), all(data))),
        }
    }
}

pub(super) struct Memory {
    pub ports: Ports,
    pub contents: Arc<[u64]>,
    /// The flip-flops that hold the last word read.
    pub data: Value,
}

pub(super) struct Wiring {
    gates: Gates,
    pub sources: Vec<Source>,
    pub memories: Vec<Memory>,
    pub input_widths: Vec<usize>,
    pub outputs: Vec<Value>,
}

impl Wiring {
    pub(super) fn new(flat: &Flat) -> Result<Self, Error> {
        let (inputs, mut gates) = (flat.data_inputs()?, Gates::new());
        let nets = lower_nets(flat, &mut gates);
        let mut stored: Vec<_> = inputs
            .iter()
            .flat_map(|&net| &nets[net])
            .enumerate()
            .map(|(bit, &node)| (node, Source::Input(bit)))
            .collect();
        for register in &flat.registers {
            let next = gates.lower(&register.stored(), &nets);
            stored.extend(
                nets[register.q].iter().zip(next).map(|(&q, next)| (q, Source::Register(next))),
            );
        }
        let mut memories = Vec::new();
        for memory in &flat.memories {
            if memory.address.width > 16 {
                return Err(Error::NotExecutable("a memory has more than 65,536 words".into()));
            }
            let (data, mut lower) = (nets[memory.data].clone(), |expr| gates.lower(expr, &nets));
            let (read, address) = (lower(&memory.read)[0], lower(&memory.address));
            let write = memory
                .write
                .as_ref()
                .map(|it| (lower(&it.enable)[0], lower(&it.address), lower(&it.data)));
            let (access, word) = (gates.stored(1, 0)[0], gates.stored(data.len() as u32, 0));
            stored.push((access, Source::Access(memories.len())));
            for (&q, &bit) in data.iter().zip(&word) {
                let next = gates.gate(Gate::Mux, [read, bit, q]);
                stored.extend([(bit, Source::Word(access)), (q, Source::Register(next))]);
            }
            memories.push(Memory {
                ports: Ports { address, word, write },
                contents: memory.contents.clone(),
                data,
            });
        }
        let input_widths = inputs.iter().map(|&net| nets[net].len()).collect();
        let mut wiring =
            Self { gates, sources: Vec::new(), memories, input_widths, outputs: Vec::new() };
        wiring.take_new_nodes();
        stored.into_iter().for_each(|(node, source)| wiring.sources[node] = source);
        let mut known = HashMap::new();
        for net in flat.with_role(Role::Output) {
            let bits = nets[net].iter().map(|&bit| wiring.after_edge(bit, &mut known)).collect();
            wiring.outputs.push(bits);
        }
        Ok(wiring)
    }

    fn take_new_nodes(&mut self) {
        let source = |node: &Node<Gate>| match *node {
            Node::Computed(gate, operands) => Source::Gate(gate, operands),
            Node::Stored(_) => Source::Constant,
        };
        self.sources.extend(self.gates.graph().nodes[self.sources.len()..].iter().map(source));
    }

    fn gate(&mut self, gate: Gate, operands: [NodeId; 3]) -> NodeId {
        let node = self.gates.gate(gate, operands);
        self.take_new_nodes();
        node
    }

    /// A node's level with the same inputs, once the flip-flops have changed.
    fn after_edge(&mut self, node: NodeId, known: &mut HashMap<NodeId, NodeId>) -> NodeId {
        if let Some(&after) = known.get(&node) {
            return after;
        }
        let after = match self.sources[node] {
            Source::Gate(gate, operands) => {
                let operands = operands.map(|operand| self.after_edge(operand, known));
                self.gate(gate, operands)
            }
            Source::Register(_) => {
                let after = self.gates.stored(1, 0)[0];
                self.sources.push(Source::After(node));
                after
            }
            _ => node,
        };
        known.insert(node, after);
        after
    }

    /// Opens a loop of one flip-flop and some gates, which are in rising order.
    pub(super) fn make_latch(&mut self, q: NodeId, next: NodeId, members: &[NodeId]) {
        let cases = [LOW, HIGH].map(|level| {
            let mut copies = vec![(q, level)];
            let copy_of = |copies: &[(NodeId, NodeId)], node| {
                copies.iter().find(|it| it.0 == node).map_or(node, |it| it.1)
            };
            for &member in members {
                if let Source::Gate(gate, operands) = self.sources[member] {
                    let operands = operands.map(|operand| copy_of(&copies, operand));
                    copies.push((member, self.gate(gate, operands)));
                }
            }
            copy_of(&copies, next)
        });
        self.sources[q] = Source::Latch(cases);
    }

    /// The nodes that one is made from.
    pub(super) fn operands(&self, node: NodeId) -> Vec<NodeId> {
        match self.sources[node] {
            Source::Constant | Source::Input(_) => Vec::new(),
            Source::Gate(_, operands) => operands.into(),
            Source::Latch(cases) => cases.into(),
            Source::Register(other) | Source::After(other) | Source::Word(other) => vec![other],
            Source::Access(memory) => self.memories[memory].ports.operands(),
        }
    }

    /// Each node's level at power-up, if it is stored.
    pub(super) fn initial(&mut self) -> Vec<bool> {
        let graph = self.gates.graph();
        graph
            .nodes
            .iter()
            .map(|node| matches!(node, Node::Stored(at) if graph.initial[*at] == 1))
            .collect()
    }
}
