use crate::support::{Scratch, TINY, cores};
use rayon::prelude::*;

#[test]
#[ignore = "needs Verilator"]
fn every_core_matches_the_model_under_verilator() {
    let is_wanted =
        |core: &&str| crate::support::is_long() || ["monitor", "overlay"].contains(core);
    for core in cores().filter(is_wanted) {
        Scratch::new()
            .run(&format!("rastergate verify {core} --random 4 --engine verilator"))
            .exits(0);
    }
}

#[test]
#[ignore = "needs Icarus"]
fn every_core_matches_the_model_under_icarus_with_no_x() {
    cores().collect::<Vec<_>>().par_iter().for_each(|core| {
        Scratch::new()
            .run(&format!("rastergate verify {core} --random 1 --engine icarus --clocks 30000"))
            .exits(0);
    });
}

/// A top for a core that has been renamed `inner`. `pin` gets `value`, in which `right` is what the
/// core gave, and `edges` counts the clock.
fn wrapper(core: &rastergate_spec::Interface, pin: &str, value: &str) -> String {
    let declare = |direction: &str, pin: &rastergate_spec::Pin| {
        format!(", {direction} wire [{}:0] {}", pin.width - 1, pin.name)
    };
    let ports: String = core
        .inputs
        .iter()
        .map(|pin| declare("input", pin))
        .chain(core.outputs.iter().map(|pin| declare("output", pin)))
        .collect();
    let wiring: String = core
        .inputs
        .iter()
        .chain(core.outputs)
        .map(|each| {
            format!(", .{}({})", each.name, if each.name == pin { "right" } else { each.name })
        })
        .collect();
    let top = core.outputs[core.output(pin).unwrap()].width - 1;
    let name = core.name;
    format!(
        "module rg_{name}(input wire clk, input wire rst{ports});
            wire [{top}:0] right;
            integer edges = 0;
            always @(posedge clk) edges <= edges + 1;
            initial $display(\"what a design prints is not an output\");
            assign {pin} = {value};
            inner u_inner(.clk(clk), .rst(rst){wiring});
        endmodule"
    )
}

/// Wraps a generated monitor so that after rising edge `clock`, and no other, `pin` is XORed with `fault`.
fn with_fault(scratch: &Scratch, pin: &str, clock: u32, fault: &str) {
    scratch.run(&format!("rastergate generate monitor --mode '{TINY}'")).exits(0);
    let verilog = scratch.read("rg_monitor.v");
    let value = format!("edges == {clock} + 1 ? right ^ {fault} : right");
    let wrapper = wrapper(&rastergate_spec::monitor::INTERFACE, pin, &value);
    scratch
        .write("faulty.v", verilog.replace("module rg_monitor (", "module inner (") + &wrapper)
        .write("scene.toml", "frames = 2");
}

#[test]
#[ignore = "needs Verilator and Icarus"]
fn one_wrong_bit_for_one_clock_is_named() {
    // On this raster, clock 2900 is in vertical blanking.
    let cases = [
        ("verilator", "sda_pull", 1234, "1"),
        ("icarus", "dac_g", 2900, "512"),
        ("icarus", "busy", 0, "1"),
        ("icarus", "ior", 77, "1'bx"),
    ];
    cases.par_iter().for_each(|&(engine, pin, clock, fault)| {
        let scratch = Scratch::new();
        with_fault(&scratch, pin, clock, fault);
        let report = scratch
            .run(&format!(
                "rastergate verify scene.toml --verilog faulty.v --engine {engine} --json"
            ))
            .exits(1)
            .json();
        let [mismatch] = &report["mismatches"].as_array().unwrap()[..] else { panic!("{report}") };
        assert_eq!((&mismatch["pin"], &mismatch["clock"]), (&pin.into(), &clock.into()));
        assert_eq!(
            mismatch["actual"].as_u64(),
            fault.parse::<u64>().ok().map(|bit| mismatch["expected"].as_u64().unwrap() ^ bit)
        );
        let picture = scratch.picture("rastergate-failures/scene.difference.png");
        assert_eq!(picture.pixels().filter(|pixel| pixel.0 == [255, 0, 0]).count(), 1);
        assert!(scratch.read("rastergate-failures/scene.vcd").contains("module expected"));
    });
}

#[test]
#[ignore = "needs Icarus"]
fn a_random_failure_prints_the_command_that_repeats_it() {
    let scratch = Scratch::new();
    with_fault(&scratch, "iob", 300, "1");
    let first = scratch.run("rastergate verify monitor --random 2 --seed 40 --verilog faulty.v --engine icarus --clocks 400 --json").exits(1).json();
    let again = scratch.run(first["failures"][1]["repeat"].as_str().unwrap()).exits(1).json();
    assert_eq!((&again["mismatches"][0], &again["scenes"]), (&first["mismatches"][1], &1.into()));
    scratch.run("rastergate verify rastergate-failures/monitor-seed-41.toml").exits(0);
}

#[test]
#[ignore = "needs Icarus and Verilator"]
fn the_testbench_replays_the_vectors_and_can_fail() {
    let scratch = Scratch::new();
    with_fault(&scratch, "hsync", 500, "1");
    scratch
        .run(&format!("rastergate verify monitor --mode '{TINY}' --clocks 3000 --vectors run.txt"))
        .exits(0);
    for (design, verdict) in [
        ("rg_monitor.v", "PASS: 3000 clocks"),
        ("faulty.v", "mismatch on hsync at clock 500\nFAIL"),
    ] {
        scratch.run(&format!("iverilog -g2005 run_tb.v {design}")).exits(0);
        assert!(scratch.run("vvp a.out").stdout.contains(verdict), "{design}");
    }
    scratch.run("rastergate verify ht7123a --clocks 900 --vectors dac.txt").exits(0);
    scratch.run("rastergate generate ht7123a").exits(0);
    scratch.run("verilator --binary -j 0 -o bench dac_tb.v rg_ht7123a.v").exits(0);
    assert!(
        scratch
            .run(scratch.path("obj_dir/bench").to_str().unwrap())
            .stdout
            .contains("PASS: 900 clocks")
    );
}

#[test]
#[ignore = "needs Verilator"]
fn a_failing_random_scene_shrinks_to_a_few_steps_that_fail_again() {
    let scratch = Scratch::new();
    scratch.run("rastergate generate i2c_target").exits(0);
    // A target that gets every byte wrong, so one write to it is enough.
    let verilog =
        scratch.read("rg_i2c_target.v").replace("module rg_i2c_target (", "module inner (");
    let core = rastergate_spec::i2c::INTERFACE;
    let wrong = wrapper(&core, "rx_data", "rx_valid ? ~right : right");
    scratch.write("faulty.v", verilog + &wrong);
    let report =
        scratch.run("rastergate verify --random 1 --verilog faulty.v --json").exits(1).json();
    let small = report["failures"][0]["shrunk"].as_str().unwrap();
    let steps = |name| scratch.read(name).matches("[[at]]").count();
    assert!(steps("rastergate-failures/i2c_target-seed-1.toml") > 50);
    assert_eq!(steps(small), 1, "{}", scratch.read(small));
    scratch.run(&format!("rastergate verify {small} --verilog faulty.v")).exits(1);
    scratch.run(&format!("rastergate verify {small}")).exits(0);
}
