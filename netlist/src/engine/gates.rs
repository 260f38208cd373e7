//! Holds each bit of each value apart, and computes with gates. Slices, concatenations and fixed
//! shifts then cost nothing, and a one-bit signal costs a sixteenth of a sixteen-bit one.

use super::machine::{Lowering, Machine, Value};
use super::program::{Graph, Node, NodeId, Slot};
use crate::Error;
use crate::ir::{Expr, Flat, Kind, NetId, Op, Reduction};

/// A gate on `a`, `b` and `c`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Gate {
    And,
    /// `a & !b`
    AndNot,
    Or,
    Xor,
    Xor3,
    Majority,
    Mux,
}

impl Gate {
    /// Its result for each bit of some words.
    #[inline(always)]
    pub(super) fn apply(self, a: u64, b: u64, c: u64) -> u64 {
        match self {
            Self::And => a & b,
            Self::AndNot => a & !b,
            Self::Or => a | b,
            Self::Xor => a ^ b,
            Self::Xor3 => a ^ b ^ c,
            Self::Majority => a & b | c & (a | b),
            Self::Mux => a & b | !a & c,
        }
    }
}

pub(super) const LOW: NodeId = 0;
pub(super) const HIGH: NodeId = 1;

pub(super) struct Gates(Graph<Gate>);

impl Gates {
    pub(super) fn new() -> Self {
        let mut gates = Self(Graph::new());
        assert_eq!([gates.0.constant(0), gates.0.constant(1)], [LOW, HIGH]);
        gates
    }

    /// Any gate, folded like those of an expression.
    pub(super) fn gate(&mut self, gate: Gate, operands @ [a, b, c]: [NodeId; 3]) -> NodeId {
        match gate {
            Gate::And => self.and(a, b),
            Gate::AndNot => {
                let opposite = self.not(b);
                self.and(a, opposite)
            }
            Gate::Or => self.or(a, b),
            Gate::Xor => self.xor(a, b),
            Gate::Xor3 => self.add_bits(operands).0,
            Gate::Majority => self.add_bits(operands).1,
            Gate::Mux => self.mux(a, b, c),
        }
    }

    /// A circuit's machine, and the slots of the bits of `stored`: nets that no logic drives.
    pub(super) fn compile(
        flat: &Flat,
        kept: &[NetId],
        stored: &[NetId],
    ) -> Result<(Machine<Gate>, Vec<Slot>), Error> {
        let mut gates = Self::new();
        let (machine, nets) = Machine::compile(flat, kept, &mut gates)?;
        let bits = stored.iter().flat_map(|&net| &nets[net]);
        Ok((machine, bits.map(|&bit| gates.0.slot_of_stored(bit)).collect()))
    }

    /// `x`, if the node is `!x`.
    fn negated(&self, node: NodeId) -> Option<NodeId> {
        match self.0.nodes[node] {
            Node::Computed(Gate::Xor, [HIGH, x, _]) => Some(x),
            _ => None,
        }
    }

    fn not(&mut self, a: NodeId) -> NodeId {
        self.xor(HIGH, a)
    }

    fn and(&mut self, a: NodeId, b: NodeId) -> NodeId {
        let (a, b) = (a.min(b), a.max(b));
        match (a, self.negated(a), self.negated(b)) {
            (LOW, ..) => LOW,
            _ if a == HIGH || a == b => b,
            (_, _, Some(x)) => self.0.computed(Gate::AndNot, [a, x, LOW]),
            (_, Some(x), _) => self.0.computed(Gate::AndNot, [b, x, LOW]),
            _ => self.0.computed(Gate::And, [a, b, LOW]),
        }
    }

    fn or(&mut self, a: NodeId, b: NodeId) -> NodeId {
        match (a.min(b), a.max(b)) {
            (HIGH, _) => HIGH,
            (a, b) if a == LOW || a == b => b,
            (a, b) => self.0.computed(Gate::Or, [a, b, LOW]),
        }
    }

    fn xor(&mut self, a: NodeId, b: NodeId) -> NodeId {
        let (a, b) = (a.min(b), a.max(b));
        match (a, self.negated(b)) {
            _ if a == b => LOW,
            (LOW, _) => b,
            (HIGH, Some(x)) => x,
            _ => self.0.computed(Gate::Xor, [a, b, LOW]),
        }
    }

    fn mux(&mut self, test: NodeId, then: NodeId, otherwise: NodeId) -> NodeId {
        if let Some(opposite) = self.negated(test) {
            return self.mux(opposite, otherwise, then);
        }
        match (test, then, otherwise) {
            (LOW, ..) => otherwise,
            _ if test == HIGH || then == otherwise => then,
            (_, HIGH, _) => self.or(test, otherwise),
            (_, _, LOW) => self.and(test, then),
            (_, LOW, _) => {
                let opposite = self.not(test);
                self.and(opposite, otherwise)
            }
            _ => self.0.computed(Gate::Mux, [test, then, otherwise]),
        }
    }

    /// A full adder's sum and carry.
    fn add_bits(&mut self, mut bits: [NodeId; 3]) -> (NodeId, NodeId) {
        bits.sort_unstable();
        match bits {
            [LOW, b, c] => (self.xor(b, c), self.and(b, c)),
            [HIGH, b, c] => {
                let differ = self.xor(b, c);
                (self.not(differ), self.or(b, c))
            }
            _ => (self.0.computed(Gate::Xor3, bits), self.0.computed(Gate::Majority, bits)),
        }
    }

    /// The sum, and the carry out.
    fn add(&mut self, a: &[NodeId], b: &[NodeId], mut carry: NodeId) -> (Value, NodeId) {
        let mut sum = Vec::new();
        for (&a, &b) in a.iter().zip(b) {
            let (bit, out) = self.add_bits([a, b, carry]);
            sum.push(bit);
            carry = out;
        }
        (sum, carry)
    }

    /// The difference, and whether `a >= b`.
    fn subtract(&mut self, a: &[NodeId], b: &[NodeId]) -> (Value, NodeId) {
        let inverted: Value = b.iter().map(|&bit| self.not(bit)).collect();
        self.add(a, &inverted, HIGH)
    }

    fn each(
        &mut self,
        a: &[NodeId],
        b: &[NodeId],
        gate: impl Fn(&mut Self, NodeId, NodeId) -> NodeId,
    ) -> Value {
        a.iter().zip(b).map(|(&a, &b)| gate(self, a, b)).collect()
    }

    fn fold(&mut self, bits: &[NodeId], gate: fn(&mut Self, NodeId, NodeId) -> NodeId) -> NodeId {
        if let [only] = bits {
            return *only;
        }
        let (low, high) = bits.split_at(bits.len() / 2);
        let (low, high) = (self.fold(low, gate), self.fold(high, gate));
        gate(self, low, high)
    }

    fn shift(&mut self, mut value: Value, distance: &[NodeId], left: bool) -> Value {
        for (weight, &wanted) in distance.iter().enumerate() {
            let places = 1 << weight.min(7);
            let source =
                |bit: usize| if left { bit.checked_sub(places) } else { Some(bit + places) };
            let moved: Value = (0..value.len())
                .map(|bit| source(bit).and_then(|from| value.get(from).copied()).unwrap_or(LOW))
                .collect();
            value = self.each(&moved, &value, |gates, moved, kept| gates.mux(wanted, moved, kept));
        }
        value
    }

    fn binary(&mut self, op: Op, mut a: Value, mut b: Value) -> Value {
        let top = a.len() - 1;
        if let Op::Lt { signed: true } | Op::Ge { signed: true } = op {
            (a[top], b[top]) = (self.not(a[top]), self.not(b[top]));
        }
        match op {
            Op::Add => self.add(&a, &b, LOW).0,
            Op::Sub => self.subtract(&a, &b).0,
            Op::Mul => (0..=top).fold(vec![LOW; a.len()], |sum, row| {
                let addend: Value = (0..=top)
                    .map(|bit| bit.checked_sub(row).map_or(LOW, |from| self.and(a[from], b[row])))
                    .collect();
                self.add(&sum, &addend, LOW).0
            }),
            Op::And => self.each(&a, &b, Self::and),
            Op::Or => self.each(&a, &b, Self::or),
            Op::Xor => self.each(&a, &b, Self::xor),
            Op::Shl | Op::Shr => self.shift(a, &b, op == Op::Shl),
            Op::Eq | Op::Ne => {
                let differences = self.each(&a, &b, Self::xor);
                let same: Value = differences.into_iter().map(|bit| self.not(bit)).collect();
                let equal = same.into_iter().fold(HIGH, |all, bit| self.and(all, bit));
                vec![if op == Op::Eq { equal } else { self.not(equal) }]
            }
            Op::Ge { .. } => vec![self.subtract(&a, &b).1],
            Op::Lt { .. } => {
                let at_least = self.subtract(&a, &b).1;
                vec![self.not(at_least)]
            }
        }
    }

    /// One bit of a table, as a tree of multiplexers whose equal branches are shared.
    fn look_up(&mut self, entries: &[u64], index: &[NodeId], bit: u32) -> NodeId {
        let Some((&top, rest)) = index.split_last() else {
            return (entries[0] >> bit & 1) as NodeId;
        };
        let (low, high) = entries.split_at(entries.len() / 2);
        let (low, high) = (self.look_up(low, rest, bit), self.look_up(high, rest, bit));
        self.mux(top, high, low)
    }
}

impl Lowering for Gates {
    type Op = Gate;
    const MUX: Gate = Gate::Mux;

    fn graph(&mut self) -> &mut Graph<Gate> {
        &mut self.0
    }

    fn stored(&mut self, width: u32, initial: u64) -> Value {
        (0..width).map(|bit| self.0.stored(initial >> bit & 1)).collect()
    }

    fn lower(&mut self, expr: &Expr, nets: &[Value]) -> Value {
        let width = expr.width as usize;
        let mut operands: Vec<Value> =
            expr.operands().into_iter().map(|operand| self.lower(operand, nets)).collect();
        match &*expr.kind {
            Kind::Const { value, .. } => {
                (0..width).map(|bit| (value >> bit & 1) as NodeId).collect()
            }
            Kind::Net(net) => nets[*net].clone(),
            Kind::Slice { low, .. } => operands[0][*low as usize..][..width].to_vec(),
            Kind::Concat(_) => operands.concat(),
            Kind::SignExtend(value) => {
                (0..width).map(|bit| operands[0][bit.min(value.width as usize - 1)]).collect()
            }
            Kind::Not(_) => operands[0].iter().map(|&bit| self.not(bit)).collect(),
            Kind::Reduce(Reduction::All, _) => vec![self.fold(&operands[0], Self::and)],
            Kind::Reduce(Reduction::Any, _) => vec![self.fold(&operands[0], Self::or)],
            Kind::Reduce(Reduction::Parity, _) => vec![self.fold(&operands[0], Self::xor)],
            Kind::Mux { .. } => self.each(&operands[1], &operands[2], |gates, then, otherwise| {
                gates.mux(operands[0][0], then, otherwise)
            }),
            Kind::Lookup { table, .. } => {
                (0..expr.width).map(|bit| self.look_up(&table.entries, &operands[0], bit)).collect()
            }
            Kind::Binary(op, ..) => self.binary(*op, operands.remove(0), operands.remove(0)),
        }
    }
}
