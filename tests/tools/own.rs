//! `verify` on somebody's own implementation of a core.

use crate::support::{Ran, Scratch, cores};
use rayon::prelude::*;
use serde_json::json;

const PINS: &str = "--pin r=red --pin g=green --pin b=blue --pin blank_n=nblank --pin sync_n=nsync --pin psave_n=npsave --pin ior=i_r --pin iog=i_g --pin iob=i_b";
const FITTED: &str = "--latency 2 --only ior,iog,iob";

fn own_dac(old: &str, new: &str) -> Scratch {
    let (scratch, text) = (
        Scratch::new(),
        std::fs::read_to_string(crate::support::corpus("../faults/own-dac.v")).unwrap(),
    );
    assert!(text.contains(old));
    scratch.write("dac.v", text.replace(old, new));
    scratch
}

fn verify(scratch: &Scratch, flags: &str) -> Ran {
    scratch.run(&format!("rastergate verify ht7123a --verilog dac.v {PINS} {flags}"))
}

#[test]
#[ignore = "needs Verilator, Icarus and the corpus"]
fn a_dac_with_other_names_passes_and_fails_with_its_latency_or_its_sync_current_wrong() {
    for engine in ["--engine verilator --random 6", "--engine icarus --random 1 --clocks 3000"] {
        let scratch = own_dac("442", "442");
        let said = verify(&scratch, &format!("{engine} {FITTED}")).exits(0).stdout;
        assert!(
            said.contains("in part")
                && said.contains("not compared: ior_n, iog_n, iob_n")
                && said.contains("latency of 2"),
            "{said}"
        );
        assert!(verify(&scratch, engine).exits(2).stderr.contains("has no port ior_n"));
        for (latency, advice) in [
            ("", "1 clock late; if that is meant, give --latency 2"),
            ("--latency 4", "2 clocks early; if that is meant, give --latency 2"),
        ] {
            let said =
                verify(&scratch, &format!("{engine} --only ior,iog,iob {latency}")).exits(1).stdout;
            assert!(said.contains(advice), "{said}");
        }
        let scratch = own_dac("442", "440");
        let report = verify(&scratch, &format!("{engine} {FITTED} --json")).exits(1).json();
        assert_eq!(
            [&report["mismatches"][0]["pin"], &report["failures"][0]["lateness"]],
            [&json!("iog"), &json!(null)]
        );
        let wave = scratch.read(report["failures"][0]["waveform"].as_str().unwrap());
        assert!(
            ["module u_core", " a ", "module expected", "b00110111000 "]
                .iter()
                .all(|text| wave.contains(text)),
            "{engine}"
        );
    }
}

#[test]
#[ignore = "needs Verilator and Icarus"]
fn several_files_with_macros_and_a_reset_that_is_active_low_give_a_wave_with_inner_signals() {
    for engine in ["verilator", "icarus"] {
        let scratch = Scratch::new();
        scratch
            .run("rastergate generate overlay --param glyphs=512 --module inner -o lib")
            .exits(0);
        scratch.write("inc/flip.vh", "`define FLIP(x) (`MASK ^ x)\n").write("top.sv", "`include \"flip.vh\"
            module mine(input clk, rst_n, spare, input [7:0] r_in, g_in, b_in, input hsync_in, vsync_in, de_in, cell_write, hide, input [5:0] cell_row,
                input [6:0] cell_column, input [16:0] cell_data, output [7:0] r, g, b, output hsync, vsync, de);
                wire [7:0] secret;
                inner u(.rst(!rst_n || !spare), .r(secret), .*);
                assign r = `FLIP(secret);
            endmodule");
        let run = |flags: &str| {
            scratch.run(&format!("rastergate verify overlay --verilog top.sv --verilog lib/inner.v --top mine -I inc --pin rst=!rst_n --set spare=1 --random 1 --clocks 9000 --engine {engine} {flags}"))
        };
        run("-D MASK=0 --wave a.vcd").exits(0);
        assert!(scratch.read("a.vcd").contains(" secret "));
        run("-D MASK=4").exits(1);
    }
}

#[test]
#[ignore = "needs Yosys and the corpus"]
fn the_dac_is_proved_and_a_wrong_one_gets_a_trace() {
    assert_eq!(
        verify(&own_dac("442", "442"), &format!("{FITTED} --prove --json")).exits(0).json()["proved"],
        true
    );
    verify(&own_dac("442", "442"), "--only ior --prove").exits(1);
    let scratch = own_dac("? red : 0", "&& red != 777 ? red : 0");
    let report = verify(&scratch, &format!("{FITTED} --prove --json")).exits(1).json();
    assert_eq!([&report["proved"], &report["outputs"]], [&json!(false), &json!(["ior"])]);
    assert!(scratch.read(report["waveform"].as_str().unwrap()).contains(&format!("b{:b} ", 777)));
}

#[test]
#[ignore = "needs Yosys and the corpus"]
fn another_clock_an_unknown_value_or_a_missing_reset_is_never_proved() {
    for (old, new) in [
        ("posedge clk", "negedge clk"),
        ("posedge clk", "posedge nsync"),
        ("? red : 0", "? red : 11'bx"),
        ("if (rst)", "if (0)"),
    ] {
        let ran = verify(&own_dac(old, new), &format!("{FITTED} --prove"));
        assert!(ran.status != 0 && !ran.stdout.starts_with("PROVED"), "{new}: {ran:?}");
    }
}

/// Yosys writes the file anew, with every inner name changed.
fn rewritten(core: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.run(&format!("rastergate generate {core}")).exits(0);
    let script = format!(
        "read_verilog rg_{core}.v; hierarchy -top rg_{core}; proc; flatten; opt_clean -purge; rename -hide w:* i:* o:* %u %d; rename -top renamed; write_verilog -noattr mine.v"
    );
    scratch.run(&format!("yosys -q -p '{script}'")).exits(0);
    scratch
}

fn assert_proved(cores: Vec<&str>) {
    cores.into_par_iter().for_each(|core| {
        _ = rewritten(core)
            .run(&format!("rastergate verify {core} --verilog mine.v --prove"))
            .exits(0)
    });
}

#[test]
#[ignore = "needs Yosys"]
fn cores_are_proved_equal_to_themselves_once_rewritten() {
    assert_proved(if crate::support::is_long() {
        cores().collect()
    } else {
        vec!["i2c_target", "timing", "ht7123a", "tda9203a"]
    });
}

#[test]
#[ignore = "needs Yosys"]
fn a_large_memory_is_proved_only_where_it_starts_alike_and_is_used_alike() {
    const GRID: &str = "overlay --param columns=80 --param rows=30";
    const WRITE: &str = "if (writes) words[write_address] <= write_data;";
    let by_halves = "if (writes) words[write_address][7:0] <= write_data[7:0]; if (writes) words[write_address][15:8] <= write_data[15:8];";
    let cases = [
        (WRITE, by_halves, true),
        (WRITE, "if (writes) words[write_address] <= write_data | 1;", false),
        (WRITE, "if (writes) words[write_address ^ 12'd1] <= write_data;", false),
        (WRITE, "if (writes && write_address != 77) words[write_address] <= write_data;", false),
        (WRITE, &format!("end always @(negedge clk) {WRITE} always @(posedge clk) begin"), false),
        ("<= words[words_address[11:0]]", "<= words[words_address[11:0] ^ 12'd1]", false),
        ("words[3] = 16'h0f20", "words[3] = 16'h0f21", false),
    ];
    let count = if crate::support::is_long() { cases.len() } else { 2 };
    cases.into_par_iter().take(count).for_each(|(old, new, is_equal)| {
        let scratch = Scratch::new();
        scratch.run(&format!("rastergate generate {GRID}")).exits(0);
        let text = scratch.read("rg_overlay.v");
        assert!(text.contains(old), "{old}");
        let said = scratch
            .write("mine.v", text.replace(old, new))
            .run(&format!("rastergate verify {GRID} --verilog mine.v --prove"))
            .exits(i32::from(!is_equal))
            .stdout;
        assert!(is_equal || said.contains("their memories hold 131072 bits"), "{new}: {said}");
    });
}

#[test]
#[ignore = "needs Yosys"]
fn a_bug_that_needs_two_registers_is_not_proved() {
    let scratch = Scratch::new();
    scratch.run("rastergate generate tda9203a").exits(0);
    let (text, port) = (scratch.read("rg_tda9203a.v"), ".drive_3({drive_3_sampled, 1'b0})");
    assert!(text.contains(port));
    scratch.write(
        "bug.v",
        text.replace(
            port,
            ".drive_3({drive_3_sampled == 8'h5A && contrast_value == 8'h33 ? 8'h5B : drive_3_sampled, 1'b0})",
        ),
    );
    let report = scratch.run("rastergate verify --verilog bug.v --prove --json").exits(1).json();
    assert!(
        report["proved"] == false
            && report["outputs"].as_array().unwrap().contains(&json!("b_out")),
        "{report}"
    );
}
