//! Finds a circuit's loops, and puts all its parts in the order in which a block can run them.

use super::feedback::Loop;
use super::wiring::{Ports, Source, Wiring};
use crate::Error;
use crate::engine::gates::Gate;
use crate::engine::program::NodeId;
use crate::ir::Flat;
use petgraph::graph::DiGraph;
use std::sync::Arc;

/// The work for one node, or for all of a memory or a loop. Numbers are nodes, unless they say otherwise.
#[derive(Debug, Clone, Copy)]
pub(super) enum Work {
    /// By the input's bit.
    Input(u32),
    Gate(Gate, [u32; 3]),
    Delay(u32),
    Latch([u32; 2]),
    After(u32),
    /// By its place in [`Plan::memories`].
    Memory(u32),
    /// By its place in [`Plan::loops`].
    Loop(u32),
    /// Hands a node to the output's bit of this number.
    Output(u32),
}

pub(super) struct Plan {
    /// Each with its node.
    pub steps: Vec<(Work, u32)>,
    /// How often the steps read each node.
    pub reads: Vec<u32>,
    pub initial: Vec<bool>,
    pub memories: Vec<(Ports, Arc<[u64]>)>,
    pub loops: Vec<Loop>,
    pub input_widths: Vec<usize>,
    pub output_widths: Vec<usize>,
}

/// The sets of nodes that depend on each other, each in rising order.
fn circles(wiring: &Wiring) -> Vec<Vec<NodeId>> {
    let edge = |from: NodeId, to: NodeId| (from as u32, to as u32);
    let edges = (0..wiring.sources.len())
        .flat_map(|node| wiring.operands(node).into_iter().map(move |it| edge(node, it)));
    let mut graph = DiGraph::<(), ()>::from_edges(edges);
    let mut is_whole = vec![false; wiring.memories.len()];
    loop {
        let found = petgraph::algo::kosaraju_scc(&graph).into_iter();
        let found = found.filter(|set| set.len() > 1 || graph.contains_edge(set[0], set[0]));
        let mut found: Vec<Vec<_>> =
            found.map(|set| set.iter().map(|it| it.index()).collect()).collect();
        // A loop that takes in a memory takes every bit of its word.
        let edges_before = graph.edge_count();
        for &node in found.iter().flatten() {
            if let Source::Access(memory) = wiring.sources[node]
                && !std::mem::replace(&mut is_whole[memory], true)
            {
                graph
                    .extend_with_edges(wiring.memories[memory].data.iter().map(|&q| edge(node, q)));
            }
        }
        if graph.edge_count() == edges_before {
            found.iter_mut().for_each(|set| set.sort_unstable());
            return found;
        }
    }
}

impl Plan {
    pub(super) fn new(flat: &Flat) -> Result<Self, Error> {
        let (mut wiring, mut loops) = (Wiring::new(flat)?, Vec::new());
        for members in circles(&wiring) {
            let mut stored = members
                .iter()
                .map(|&node| (node, wiring.sources[node]))
                .filter(|it| !matches!(it.1, Source::Gate(..)));
            match (stored.next(), stored.next()) {
                (Some((q, Source::Register(next))), None) => wiring.make_latch(q, next, &members),
                _ => loops.push(Loop::new(&wiring, &members)),
            }
        }
        let mut plan = Self {
            steps: Vec::new(),
            reads: vec![0; wiring.sources.len()],
            initial: wiring.initial(),
            memories: wiring
                .memories
                .iter()
                .map(|it| (it.ports.clone(), it.contents.clone()))
                .collect(),
            loops,
            input_widths: wiring.input_widths.clone(),
            output_widths: wiring.outputs.iter().map(Vec::len).collect(),
        };
        plan.schedule(&wiring);
        Ok(plan)
    }

    /// Depth first from the outputs, so that a plane is mostly read while it is still in the cache.
    fn schedule(&mut self, wiring: &Wiring) {
        // The first flip-flop of a loop stands for it, and an access for its word.
        let mut leaders =
            Vec::from_iter(wiring.sources.iter().enumerate().map(|(node, source)| match source {
                Source::Word(access) => (*access, None),
                _ => (node, None),
            }));
        for (at, it) in self.loops.iter().enumerate() {
            it.registers.iter().for_each(|&q| leaders[q] = (it.registers[0], Some(at)));
        }
        let mut is_met = vec![false; leaders.len()];
        for (bit, &root) in wiring.outputs.iter().flatten().enumerate() {
            let mut trail = vec![(root, false)];
            while let Some((node, is_ready)) = trail.pop() {
                let (node, in_loop) = leaders[node];
                if !is_ready && std::mem::replace(&mut is_met[node], true) {
                    continue;
                }
                let operands = in_loop
                    .map_or_else(|| wiring.operands(node), |at| self.loops[at].inputs.clone());
                if !is_ready {
                    trail.push((node, true));
                    trail.extend(operands.into_iter().map(|operand| (operand, false)));
                    continue;
                }
                operands.into_iter().for_each(|operand| self.reads[operand] += 1);
                let work = match (in_loop, wiring.sources[node]) {
                    (Some(at), _) => Work::Loop(at as u32),
                    (_, Source::Input(bit)) => Work::Input(bit as u32),
                    (_, Source::Gate(gate, operands)) => {
                        Work::Gate(gate, operands.map(|it| it as u32))
                    }
                    (_, Source::Register(next)) => Work::Delay(next as u32),
                    (_, Source::Latch(cases)) => Work::Latch(cases.map(|it| it as u32)),
                    (_, Source::After(q)) => Work::After(q as u32),
                    (_, Source::Access(memory)) => Work::Memory(memory as u32),
                    (_, Source::Constant | Source::Word(_)) => continue,
                };
                self.steps.push((work, node as u32));
            }
            self.reads[root] += 1;
            self.steps.push((Work::Output(bit as u32), root as u32));
        }
    }
}
