//! Runs circuits on every engine, and compares their outputs with expected ones.

mod built_in;
mod lint;
mod outside;

pub use built_in::{check_lanes, check_simulator, check_stream, long_trace};
pub use lint::assert_no_warning;
pub use outside::{check_icarus, check_verilator};

use rastergate_netlist::{Netlist, Port, tool};
use std::path::Path;
use std::process::Command;

/// For each clock, the value of each pin.
pub type Rows = Vec<Vec<u64>>;

/// A stimulus from power-up, and the outputs expected after each of its rising edges.
pub struct Trace {
    pub inputs: Rows,
    pub outputs: Rows,
}

/// A circuit with equally long traces.
pub struct Case {
    pub name: String,
    pub netlist: Netlist,
    pub traces: Vec<Trace>,
}

impl Case {
    fn verilog(&self) -> String {
        self.netlist.verilog(&self.name).unwrap()
    }

    fn data_inputs(&self) -> Vec<Port> {
        self.netlist.inputs().into_iter().filter(|port| port.name != "clk").collect()
    }

    fn compare(&self, engine: &str, trace: &Trace, actual: &Rows) {
        let (name, pins) = (&self.name, self.netlist.outputs());
        assert_eq!(actual.len(), trace.outputs.len(), "{name}: clocks run by {engine}");
        for (clock, (actual, expected)) in actual.iter().zip(&trace.outputs).enumerate() {
            assert_eq!([actual.len(), expected.len()], [pins.len(); 2], "{name}: outputs");
            for ((pin, actual), expected) in pins.iter().zip(actual).zip(expected) {
                assert!(
                    actual == expected,
                    "{name}: {engine} gives {} = {actual:#x} on clock {clock}, not {expected:#x}, \
                     with inputs {:x?}\n{}",
                    pin.name,
                    trace.inputs[clock],
                    self.verilog()
                );
            }
        }
    }
}

/// Runs a program in `folder` and returns what it printed. Panics if it is missing or fails.
pub fn run(folder: &Path, program: &str, arguments: &[&str]) -> String {
    tool::run(Command::new(program).args(arguments).current_dir(folder))
        .unwrap_or_else(|error| panic!("{error}"))
}
