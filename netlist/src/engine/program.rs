//! Straight-line programs of three-operand instructions, sorted into runs of one operation.
//!
//! An interpreter spends its time deciding what to do next. Sorted by depth and then by operation,
//! thousands of instructions need only a few hundred decisions.

use crate::Error;
use std::collections::HashMap;
use std::hash::Hash;

/// Every `u16` is a valid slot, so the inner loops need no bounds checks.
pub(super) const SLOTS: usize = 1 << 16;
pub(crate) type Slot = u16;
pub(super) type NodeId = usize;

pub(super) fn new_slots<T: Clone>(fill: T) -> Box<[T; SLOTS]> {
    vec![fill; SLOTS]
        .into_boxed_slice()
        .try_into()
        .unwrap_or_else(|_| unreachable!("the length is SLOTS"))
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Instruction {
    pub result: Slot,
    pub operands: [Slot; 3],
}

#[derive(Debug, Clone)]
pub(super) struct Program<Op> {
    pub runs: Vec<(Op, Vec<Instruction>)>,
    /// Where the values that were asked for are after a run.
    pub results: HashMap<NodeId, Slot>,
}

#[inline(always)]
pub(super) fn execute<T: Copy>(
    instructions: &[Instruction],
    slots: &mut [T; SLOTS],
    operation: impl Fn(T, T, T) -> T,
) {
    for &Instruction { result, operands: [a, b, c] } in instructions {
        slots[usize::from(result)] =
            operation(slots[usize::from(a)], slots[usize::from(b)], slots[usize::from(c)]);
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Node<Op> {
    /// An input, a constant or a flip-flop, which keeps its slot for good.
    Stored(usize),
    Computed(Op, [NodeId; 3]),
}

/// Operations and their operands, with no operation twice.
pub(super) struct Graph<Op> {
    pub nodes: Vec<Node<Op>>,
    known: hashbrown::HashMap<Node<Op>, NodeId>,
    constants: HashMap<u64, NodeId>,
    /// What each stored node holds at power-up.
    pub initial: Vec<u64>,
}

impl<Op: Copy + Ord + Hash> Graph<Op> {
    pub(super) fn new() -> Self {
        Self {
            nodes: Vec::new(),
            known: Default::default(),
            constants: HashMap::new(),
            initial: Vec::new(),
        }
    }

    pub(super) fn stored(&mut self, initial: u64) -> NodeId {
        self.nodes.push(Node::Stored(self.initial.len()));
        self.initial.push(initial);
        self.nodes.len() - 1
    }

    pub(super) fn constant(&mut self, value: u64) -> NodeId {
        if let Some(&node) = self.constants.get(&value) {
            return node;
        }
        let node = self.stored(value);
        self.constants.insert(value, node);
        node
    }

    pub(super) fn computed(&mut self, op: Op, operands: [NodeId; 3]) -> NodeId {
        *self.known.entry(Node::Computed(op, operands)).or_insert_with(|| {
            self.nodes.push(Node::Computed(op, operands));
            self.nodes.len() - 1
        })
    }

    pub(super) fn slot_of_stored(&self, node: NodeId) -> Slot {
        match self.nodes[node] {
            Node::Stored(slot) => slot as Slot,
            Node::Computed(..) => unreachable!("only inputs and state are asked for"),
        }
    }

    /// The operations that `roots` depend on, each as late as it can be, in the order to run them.
    fn schedule(&self, roots: &[NodeId]) -> Vec<(Op, NodeId, [NodeId; 3])> {
        let mut height = vec![None; self.nodes.len()];
        roots.iter().for_each(|&root| height[root] = Some(0u32));
        let mut steps = Vec::new();
        for node in (0..self.nodes.len()).rev() {
            if let (Node::Computed(op, operands), Some(own)) = (self.nodes[node], height[node]) {
                operands
                    .iter()
                    .for_each(|&operand| height[operand] = height[operand].max(Some(own + 1)));
                steps.push((op, node, operands));
            }
        }
        steps.sort_by_key(|&(op, node, _)| (std::cmp::Reverse(height[node]), op, node));
        steps
    }

    /// A program that computes `roots`. It reuses a slot once its value has been read for the last
    /// time, to stay in the cache.
    pub(super) fn program(&self, roots: &[NodeId]) -> Result<Program<Op>, Error> {
        let steps = self.schedule(roots);
        let mut reads_left = vec![0usize; self.nodes.len()];
        steps
            .iter()
            .flat_map(|(.., operands)| operands)
            .chain(roots)
            .for_each(|&node| reads_left[node] += 1);
        let mut slots: Vec<usize> = self
            .nodes
            .iter()
            .map(|node| if let Node::Stored(slot) = node { *slot } else { 0 })
            .collect();
        let mut free = Vec::new();
        let mut used = self.initial.len();
        let mut runs: Vec<(Op, Vec<Instruction>)> = Vec::new();
        for (op, node, operands) in steps {
            for operand in operands {
                reads_left[operand] -= 1;
                if reads_left[operand] == 0 && slots[operand] >= self.initial.len() {
                    free.push(slots[operand]);
                }
            }
            slots[node] = free.pop().unwrap_or_else(|| {
                used += 1;
                used - 1
            });
            let instruction = Instruction {
                result: slots[node] as Slot,
                operands: operands.map(|operand| slots[operand] as Slot),
            };
            match runs.last_mut() {
                Some((same, run)) if *same == op => run.push(instruction),
                _ => runs.push((op, vec![instruction])),
            }
        }
        if used > SLOTS {
            return Err(Error::NotExecutable(format!(
                "it needs {used} values at once, and the limit is {SLOTS}"
            )));
        }
        Ok(Program {
            runs,
            results: roots.iter().map(|&root| (root, slots[root] as Slot)).collect(),
        })
    }
}
