use crate::support::{Scratch, cores};
use rayon::prelude::*;

/// A module with nothing in it but the instantiation from a file's header, and a wire for each port.
fn user_of(module: &str, verilog: &str) -> String {
    let pasted = verilog.split_once("// Instantiation:\n").unwrap().1.lines();
    let pasted = Vec::from_iter(pasted.map_while(|line| line.strip_prefix("//"))).join("\n");
    let ports = verilog.split_once(&format!("\nmodule {module} (\n")).unwrap().1;
    let wire = |line: &str| {
        let words = line.split(['=', ',', '/']).next()?.split_whitespace().skip(2);
        Some(Vec::from_iter(words).join(" "))
            .filter(|it| !it.is_empty())
            .map(|it| format!("wire {it};\n"))
    };
    let wires: String = ports.split_once("\n);").unwrap().0.lines().filter_map(wire).collect();
    format!("module uses_{module};\n{wires}{pasted}\nendmodule\n")
}

/// `.ci/long lint` runs this with conda-forge's tools too.
#[test]
#[ignore = "needs Verilator, Icarus and Yosys"]
fn generated_files_lint_clean_synthesise_and_compile_together() {
    let scratch = Scratch::new();
    let others = [
        "monitor --preamp tda4886a --mode 1080i --param dac_bits=4",
        "i2c_target --clock-mhz 8.34",
        "dac_frontend --window 0,8190",
        "timing --mode '12.5 320 328 376 400 200 206 207 224 doublescan'",
        "timing --mode 480i --param csync=true",
        "titler --param csync=true --param secam_pin=true --param vcnt_pin=true --param dot_mhz=7",
        "i2c_target --wrap pads",
        "tda9203a --param clamp_samples=16 --wrap pads",
        "tda4886a --wrap axi4-lite",
        "ms6464 --wrap wishbone",
        "monitor --wrap axi4-lite",
        "cxa3503r --param separator=true --param lock=oscillator --wrap wishbone",
    ];
    let others = others.iter().zip(0..).map(|(flags, at)| format!("{flags} --module other_{at}"));
    let variants = Vec::from_iter(cores().map(String::from).chain(others));
    let check = |flags: &String| {
        let made = scratch.run(&format!("rastergate generate {flags} --json")).exits(0).json();
        let files = Vec::from_iter(["wrapper", "file"].iter().filter_map(|key| made[key].as_str()));
        let (top, text) =
            (files[0].trim_start_matches("./").trim_end_matches(".v"), scratch.read(files[0]));
        assert!(!text.contains("lint_off"));
        let files = files.join(" ");
        let is_synthesised =
            crate::support::is_long() || flags == "monitor" || flags.contains("pads");
        let synthesis = if is_synthesised { "; synth -noabc; check -assert" } else { "" };
        let yosys = format!("hierarchy -top {top}; proc; check -assert{synthesis}");
        // Yosys says of any tristate that it supports them only in part.
        for check in [
            format!("verilator --lint-only -Wall -Wno-DECLFILENAME {files}"),
            format!("yosys -q -w tri-state -p '{yosys}' {files}"),
        ] {
            let printed = scratch.run(&check).exits(0).printed();
            // Later Verilators end a clean run with a report.
            assert!(printed.lines().all(|line| line.starts_with("- ")), "{check}: {printed}");
        }
        scratch.write(&format!("uses_{top}.v"), user_of(top, &text));
        format!(" {files} uses_{top}.v")
    };
    let files: String = variants.par_iter().map(check).collect();
    assert_eq!(scratch.run(&format!("iverilog -g2005 -Wall{files}")).exits(0).printed(), "");
}

#[test]
#[ignore = "needs Yosys"]
fn the_osds_memories_become_block_ram_in_each_of_yosyss_families() {
    let scratch = Scratch::new();
    scratch.run("rastergate generate ms6464").exits(0);
    let blocks = [("ice40", "RAM4K"), ("ecp5", "DP16KD"), ("xilinx", "BLOCKRAM"), ("gowin", "P_")];
    blocks.par_iter().for_each(|(family, block)| {
        let script = format!("synth_{family} -top rg_ms6464 -run :map_ffram");
        let log = scratch.run(&format!("yosys -p '{script}' rg_ms6464.v")).exits(0).stdout;
        let mapped =
            log.lines().filter(|it| it.starts_with("mapping memory") && it.contains(block));
        assert_eq!(mapped.count(), 3, "{family}");
    });
}

/// `.ci/long` measures every core with five seeds.
#[test]
#[ignore = "needs Yosys and nextpnr"]
fn the_small_cores_meet_their_goals() {
    let report = Scratch::new()
        .run("rastergate measure i2c_target timing ms6464 ht7123a --json")
        .exits(0)
        .json();
    assert!(
        report["cores"].as_array().unwrap().iter().all(|core| core["luts"].as_u64() > Some(10)),
        "{report}"
    );
}
