//! Random circuits give their Rust meaning on every engine.
//!
//! A circuit is named after its seed. `NETLIST_SEEDS=1000..9000` runs those instead of the usual.

mod block;
mod circuit;
mod generate;
mod oracle;
mod primitives;
mod terms;

use crate::harness::{self, Case, Rows, Trace};
use circuit::Role;
use fastrand::Rng;
use oracle::{Oracle, Orderings};
use rastergate_netlist::Netlist;
use std::ops::Range;

const CLOCKS: usize = 40;

fn seeds(usual: Range<u64>) -> Range<u64> {
    let Ok(text) = std::env::var("NETLIST_SEEDS") else { return usual };
    let (from, to) = text.split_once("..").expect("NETLIST_SEEDS is FROM..TO");
    from.parse().unwrap()..to.parse().unwrap()
}

fn case(seed: u64, traces: usize) -> (Case, Orderings) {
    let mut rng = Rng::with_seed(seed);
    let circuit = generate::circuit(&mut rng, 2);
    let name = format!("seed_{seed}");
    let netlist = Netlist::elaborate(&circuit).unwrap_or_else(|error| panic!("{name}: {error}"));
    let types: Vec<_> =
        circuit.with_role(Role::Input).into_iter().map(|id| circuit.signals[id].ty).collect();
    let mut seen = Orderings::default();
    let trace = |_| {
        let row = |_| {
            let reset = u64::from(rng.u8(..8) == 0);
            let inputs = types.iter().map(|&ty| ty.pattern(terms::any_value(&mut rng, ty)));
            [reset].into_iter().chain(inputs).collect()
        };
        let inputs: Rows = (0..CLOCKS).map(row).collect();
        let mut oracle = Oracle::new(&circuit);
        Trace { outputs: inputs.iter().map(|row| oracle.clock(row, &mut seen)).collect(), inputs }
    };
    let traces = (0..traces).map(trace).collect();
    (Case { name, netlist, traces }, seen)
}

fn cases(usual: Range<u64>) -> Vec<Case> {
    seeds(usual).map(|seed| case(seed, 1).0).collect()
}

#[test]
fn simulator_gives_the_rust_meaning() {
    seeds(0..400).for_each(|seed| harness::check_simulator(&case(seed, 2).0));
}

#[test]
fn each_lane_gives_the_rust_meaning_of_its_own_stimulus() {
    seeds(0..150).for_each(|seed| harness::check_lanes(&case(seed, 13).0, seed));
}

#[test]
fn a_stream_gives_the_rust_meaning() {
    seeds(0..400).for_each(|seed| harness::check_stream(&case(seed, 3).0, seed));
}

#[test]
fn a_stream_equals_the_interpreter_while_inputs_rest_and_repeat() {
    for seed in seeds(0..60) {
        let mut case = case(seed, 0).0;
        case.traces.push(harness::long_trace(&case, seed));
        harness::check_stream(&case, seed);
    }
}

#[test]
fn the_same_circuit_gives_the_same_bytes() {
    for seed in seeds(0..40) {
        let [first, second] = [(); 2].map(|()| case(seed, 0).0.netlist.verilog("same").unwrap());
        assert_eq!(first, second, "seed {seed}");
    }
}

#[test]
fn long_expressions_are_broken_at_100_columns() {
    for seed in seeds(0..40) {
        let verilog = case(seed, 0).0.netlist.verilog("top").unwrap();
        assert_eq!(verilog.lines().find(|line| line.len() > 100), None, "seed {seed}");
    }
}

#[test]
#[ignore = "needs iverilog"]
fn icarus_gives_the_rust_meaning() {
    harness::check_icarus(&cases(0..200));
}

#[test]
#[ignore = "needs verilator"]
fn verilator_gives_the_rust_meaning() {
    harness::check_verilator(&cases(0..80));
}

/// A comparison that can go only one way is a flaw of the circuit, and Verilator is right to say
/// so. Its two warnings for that are let through only where the oracle saw such a comparison.
#[test]
#[ignore = "needs verilator, iverilog and yosys"]
fn verilog_draws_no_warning() {
    for seed in seeds(0..60) {
        let (Case { name, netlist, .. }, seen) = case(seed, 8);
        let waived: &[&str] =
            if seen.each_went_both_ways() { &[] } else { &["-Wno-UNSIGNED", "-Wno-CMPCONST"] };
        harness::assert_no_warning(&name, &netlist, waived);
    }
}
