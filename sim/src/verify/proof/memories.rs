//! The memories of a miter. One that both designs have is compared at its ports, and not bit by bit.

use serde_json::{Map, Value, json};

/// The module that stands for a pair, which says why that is sound.
pub(super) const PAIR: &str = include_str!("pair.v");

/// A smaller memory costs little as flip-flops, and need not then be used alike.
const LEAST_PAIRED_BITS: usize = 1024;

/// A `$mem_v2` cell of Yosys's JSON.
struct Memory {
    name: String,
    cell: Value,
}

impl Memory {
    /// A parameter, in binary.
    fn digits(&self, parameter: &str) -> &str {
        self.cell["parameters"][parameter].as_str().unwrap_or_default()
    }

    fn number(&self, parameter: &str) -> usize {
        usize::from_str_radix(self.digits(parameter), 2).unwrap_or(usize::MAX)
    }

    fn wires(&self, port: &str) -> &[Value] {
        self.cell["connections"][port].as_array().map_or(&[], Vec::as_slice)
    }

    fn bits(&self) -> usize {
        self.number("SIZE").saturating_mul(self.number("WIDTH"))
    }

    fn is_written(&self) -> bool {
        self.number("WR_PORTS") > 0
    }

    /// Whether it is read at once, is written on the rise of this clock, and has no undefined constant.
    fn is_plain(&self, clock: &Value) -> bool {
        let none = |parameter, digit| !self.digits(parameter).contains(digit);
        let is_clocked = none("WR_CLK_ENABLE", '0')
            && none("WR_CLK_POLARITY", '0')
            && self.wires("WR_CLK").iter().all(|wire| wire == clock);
        ["OFFSET", "RD_CLK_ENABLE", "RD_WIDE_CONTINUATION", "WR_WIDE_CONTINUATION"]
            .into_iter()
            .all(|parameter| none(parameter, '1'))
            && self.number("RD_PORTS") > 0
            && if self.is_written() { is_clocked } else { none("INIT", 'x') }
    }

    /// A bit with no initial value starts at 0.
    fn starts_like(&self, other: &Self) -> bool {
        let [own, others] =
            [self, other].map(|it| it.digits("INIT").bytes().map(|bit| bit == b'1'));
        ["SIZE", "WIDTH", "RD_PORTS"].iter().all(|key| self.number(key) == other.number(key))
            && own.eq(others)
    }

    /// The wires of a kind of port, with zeros up to so many ports of so many bits.
    fn padded(&self, port: &str, own_width: &str, count: usize, width: usize) -> Vec<Value> {
        let zeros = || std::iter::repeat(json!("0"));
        let ports = self.wires(port).chunks(self.number(own_width).max(1));
        let wires = ports.flat_map(|wires| wires.iter().cloned().chain(zeros()).take(width));
        wires.chain(zeros()).take(count * width).collect()
    }
}

/// A flat module in Yosys's JSON.
pub(super) struct Flat<'a>(pub &'a mut Value);

impl Flat<'_> {
    /// Ours and theirs, each in the order of their names.
    fn memories(&self) -> (Vec<Memory>, Vec<Memory>) {
        let cells = self.0["cells"].as_object().into_iter().flatten();
        let memories = cells.filter(|(_, cell)| cell["type"] == "$mem_v2");
        memories
            .map(|(name, cell)| Memory { name: name.clone(), cell: cell.clone() })
            .partition(|it| it.name.trim_start_matches("$flatten\\").starts_with("u_ours."))
    }

    /// The bits that can be written, in both designs.
    pub(super) fn written_bits(&self) -> usize {
        let (ours, theirs) = self.memories();
        let written = ours.iter().chain(&theirs).filter(|it| it.is_written());
        written.map(Memory::bits).fold(0, usize::saturating_add)
    }

    /// Puts a [`PAIR`] in place of each two memories that start alike, and says whether there were any.
    pub(super) fn pair(&mut self) -> bool {
        let (clock, (ours, mut theirs)) =
            (self.0["ports"]["clk"]["bits"][0].clone(), self.memories());
        let mut is_paired = false;
        for own in ours.iter().filter(|it| it.bits() >= LEAST_PAIRED_BITS && it.is_plain(&clock)) {
            if let Some(at) =
                theirs.iter().position(|it| it.is_plain(&clock) && it.starts_like(own))
            {
                self.replace(own, &theirs.remove(at));
                is_paired = true;
            }
        }
        is_paired
    }

    /// Gives the wires of a new port.
    fn add_port(&mut self, direction: &str, width: usize) -> Value {
        let nets = self.0["netnames"].as_object().into_iter().flat_map(Map::values);
        let wires = nets.filter_map(|net| net["bits"].as_array()).flatten();
        let first = wires.filter_map(Value::as_u64).max().unwrap_or(1) + 1;
        let (name, bits) = (format!("pair_{first}"), Value::from_iter((first..).take(width)));
        self.0["ports"][&name] = json!({ "direction": direction, "bits": bits });
        self.0["netnames"][&name] = json!({ "bits": bits });
        bits
    }

    fn replace(&mut self, ours: &Memory, theirs: &Memory) {
        let [size, width, address, reads, writes] =
            ["SIZE", "WIDTH", "ABITS", "RD_PORTS", "WR_PORTS"]
                .map(|key| ours.number(key).max(theirs.number(key)).max(1));
        let mut connections = json!({
            "free": self.add_port("input", address + width + reads * width),
            "differs": self.add_port("output", 1),
        });
        for (side, memory) in [("ours", ours), ("theirs", theirs)] {
            for (port, own_width, count, width) in [
                ("RD_ADDR", "ABITS", reads, address),
                ("RD_DATA", "WIDTH", reads, width),
                ("WR_ADDR", "ABITS", writes, address),
                ("WR_DATA", "WIDTH", writes, width),
                ("WR_EN", "WIDTH", writes, width),
            ] {
                connections[format!("{side}_{}", port.to_lowercase())] =
                    memory.padded(port, own_width, count, width).into();
            }
        }
        let parameters = json!({ "SIZE": size, "WIDTH": width, "ABITS": address, "READS": reads, "WRITES": writes });
        self.0["cells"][&ours.name] = json!({ "type": "rastergate_pair", "parameters": parameters, "connections": connections });
        self.0["cells"].as_object_mut().and_then(|cells| cells.remove(&theirs.name));
    }
}
