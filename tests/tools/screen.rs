//! `screen` on Verilog.

use crate::support::{Scratch, ours};
use serde_json::json;

const ENGINES: [&str; 2] = ["verilator", "icarus"];
const MODE: &str = "--mode '12 32 36 42 48 16 18 20 24 -hsync -vsync'";

/// It halves its clock, counts frames on its own sync, and has its palette in a file beside it.
const TOP: &str = r#"
`include "sizes.vh"
module pong(input logic clk_50, input logic reset_n, input logic [3:0] keys, output logic vga_hs, vga_vs, output logic [0:5] pins);
    logic pixel_clk = 0;
    always_ff @(posedge clk_50) pixel_clk <= !pixel_clk;
    logic [5:0] x, y, palette [4];
    logic [1:0] frame;
    initial $readmemb("palette.mem", palette);
    counter #(.LAST(47)) across(.clk(pixel_clk), .rst_n(reset_n), .step(1'b1), .count(x));
    counter #(.LAST(23)) down(.clk(pixel_clk), .rst_n(reset_n), .step(x == 47), .count(y));
    always_ff @(negedge vga_vs or negedge reset_n) frame <= !reset_n ? 2'd0 : frame + 2'd1;
    assign vga_hs = !(x >= 36 && x < 36 + `SYNC), vga_vs = !(y >= 18 && y < 20);
    assign pins = x < `WIDTH && y < 16 ? palette[2'(x + frame + keys)] : '0;
endmodule
"#;
const COUNTER: &str = "module counter #(parameter LAST = 1) (input clk, rst_n, step, output reg [5:0] count);
    always @(posedge clk or negedge rst_n) if (!rst_n) count <= 0; else if (step) count <= count == LAST ? 0 : count + 1;
endmodule";

fn pong() -> Scratch {
    let scratch = Scratch::new();
    scratch
        .write("rtl/pong.sv", format!("\u{FEFF}{}", TOP.replace('\n', "\r\n")))
        .write("rtl/counter.v", COUNTER);
    scratch
        .write("rtl/palette.mem", "110000\n001000\n000001\n111111\n")
        .write("inc/sizes.vh", "`define WIDTH 32\n");
    scratch
}

#[test]
#[ignore = "needs Verilator and Icarus"]
fn a_design_is_found_and_shown_with_its_memory_its_includes_and_its_divided_clock() {
    for engine in ENGINES {
        let scratch = pong();
        let run = |flags: &str| {
            scratch.run(&format!(
                "rastergate screen rtl/pong.sv -I inc {MODE} --engine {engine} {flags}"
            ))
        };
        let said = run("-D SYNC=6").exits(2).stderr;
        assert!(said.contains("pins[0:5]") && said.contains("--pin r=NAME"), "{said}");
        let good = "-D SYNC=6 --pin r=pins[0:1] --pin g=pins[2],pins[3] --pin b=pins[4:5] --strict";
        run(&format!("{good} --set keys=2 -o out")).exits(0);
        let palette = [[255, 0, 0], [0, 170, 0], [0, 0, 85], [255; 3]];
        for frame in 0..3 {
            assert!(
                scratch.picture(&format!("out/000{frame}.png"))
                    == image::RgbImage::from_fn(32, 16, |x, _| palette
                        [(x + frame + 3) as usize % 4]
                        .into()),
                "{engine} {frame}"
            );
        }
        scratch.write("inc/sizes.vh", "`define WIDTH 33\n");
        assert!(
            run(&format!("{good} --set keys=2")).exits(1).stdout.contains("colour_in_blanking")
        );
        assert!(
            run(&format!("{good} -o rtl/palette.mem --format raw"))
                .exits(2)
                .stderr
                .contains("is an input")
        );
        assert_eq!(
            run("-D SYNC=0 --pin rgb=pins --json").exits(1).json()["findings"][0]["kind"],
            "no_sync"
        );
    }
}

#[test]
#[ignore = "needs Icarus and GTKWave"]
fn a_vcd_and_an_fst_from_a_testbench_show_what_the_simulation_does() {
    let scratch = pong();
    scratch.write("tb.sv", "module tb; reg clk = 0, rst_n = 1; always #10 clk = !clk; pong dut(.clk_50(clk), .reset_n(rst_n), .keys(4'd0));
        initial begin $dumpfile(\"a.vcd\"); $dumpvars; #5 rst_n = 0; #95 rst_n = 1; #184000 $finish; end endmodule");
    scratch.run(&format!("rastergate screen tb.sv rtl/pong.sv -I inc -D SYNC=6 {MODE} --pin rgb=pins --engine icarus --bless golden")).exits(0);
    scratch
        .write("palette.mem", scratch.read("rtl/palette.mem"))
        .write("pong.sv", TOP)
        .run("iverilog -g2012 -Iinc -DSYNC=6 tb.sv pong.sv rtl/counter.v")
        .exits(0);
    for line in ["vvp a.out", "vcd2fst a.vcd a.fst"] {
        scratch.run(line).exits(0);
    }
    for file in ["a.vcd", "a.fst"] {
        scratch.run(&format!("rastergate screen {file} {MODE} --pin rgb=pins --pin clk=clk_50 --check golden --strict")).exits(0);
    }
    let fst = scratch.bytes("a.fst");
    assert!(
        scratch
            .write("a.fst", &fst[..fst.len() / 2])
            .run("rastergate screen a.fst")
            .exits(2)
            .stderr
            .contains("is an FST that is cut off")
    );
}

#[test]
#[ignore = "needs Verilator"]
fn a_design_with_tiny_tapeouts_pins_needs_no_flag() {
    let scratch = Scratch::new();
    // Files with common names must not be taken for those that we write round the design.
    scratch.write("top.v", "not Verilog").write("macros.v", "not Verilog");
    scratch.write("project.v", "module tt_um_a(input [7:0] ui_in, output [7:0] uo_out, input ena, clk, rst_n);
        wire [3:0] r, g, b; wire hsync, vsync;
        plain_vga vga(.clk(clk), .rst(!rst_n || !ena), .r(r), .g(g), .b(b), .hsync(hsync), .vsync(vsync));
        assign uo_out = {hsync, b[2], g[2], r[2], vsync, b[3], g[3], r[3]};
        endmodule");
    let report = scratch
        .run(&format!(
            "rastergate screen project.v -I {} --frames 1 -o a.png --json",
            ours("examples")
        ))
        .exits(0)
        .json();
    assert_eq!([&report["mode"]["name"], &report["findings"]], [&json!("640x480@60"), &json!([])]);
    assert_eq!(scratch.picture("a.png").get_pixel(130, 479).0, [85, 255, 85]);
}

#[test]
#[ignore = "needs Verilator"]
fn a_scene_that_is_built_in_shows_with_nothing_on_the_inputs() {
    let scratch = Scratch::new();
    scratch
        .run(&format!("rastergate generate monitor --scene {}", ours("examples/menu.toml")))
        .exits(0);
    scratch.run(&format!("rastergate render {} -o model.png", ours("examples/menu.toml"))).exits(0);
    scratch.run("verilator --lint-only -Wall -Wno-DECLFILENAME rg_monitor.v").exits(0);
    scratch.run("rastergate screen rg_monitor.v --pin de=dac_blank_n --set scl=1 --set sda=1 --set cs_n=1 --set limit=255 --strict -o seen.png").exits(0);
    scratch.run("rastergate diff model.png seen.png").exits(0);
    assert!(
        scratch
            .run("rastergate verify --verilog rg_monitor.v --clocks 5000")
            .exits(0)
            .stderr
            .contains("not the boot ROM")
    );
}

/// The pages' own files and commands make their pictures.
#[test]
#[ignore = "needs Verilator"]
fn the_tutorials_show_their_pictures() {
    let (scratch, root) = (Scratch::new(), env!("CARGO_MANIFEST_DIR"));
    scratch.run("rastergate examples").exits(0);
    scratch.run("rastergate generate overlay --scene examples/hello.toml").exits(0);
    for (design, picture) in
        [("captioned.v --frames 11", "captioned.png"), ("plain_vga.v", "plain.png")]
    {
        scratch.run(&format!("rastergate screen examples/{design} --strict -o seen.png")).exits(0);
        let shown = image::open(format!("{root}/docs/pictures/{picture}")).unwrap().into_rgb8();
        assert!(scratch.picture("seen.png") == shown, "{picture}");
    }
}

#[test]
#[ignore = "needs Icarus"]
fn a_cpus_port_writes_the_overlays_cells_from_another_clock() {
    let wishbone = ".wb_clk_i(cpu), .wb_rst_i(rst), .wb_cyc_i(on), .wb_stb_i(on), .wb_we_i(1'b1), .wb_sel_i(4'hF), .wb_adr_i(word), .wb_dat_i(data), .wb_ack_o(taken)";
    let axi = ".s_axi_aclk(cpu), .s_axi_aresetn(!rst), .s_axi_awvalid(on), .s_axi_wvalid(on), .s_axi_wstrb(4'hF), .s_axi_awaddr({word, 2'b00}), .s_axi_wdata(data),
        .s_axi_awready(taken), .s_axi_bready(1'b1), .s_axi_arvalid(1'b0), .s_axi_rready(1'b1), .s_axi_araddr(15'd0)";
    let settings = "design = 'overlay'\nmode = '12 48 52 56 64 36 38 40 44 -hsync -vsync'\ncolumns = 4\nrows = 2\nglyphs = 512\nsource = 'pattern:black'\n";
    for (wrap, ports, half) in
        [("wishbone", wishbone, 13), ("wishbone", wishbone, 730), ("axi4-lite", axi, 37)]
    {
        let scratch = Scratch::new();
        let words = "[[at]]\ncells = { words = [0x1E41, 0x1E42, 0x11E43, 0x1E44] }\n[[at]]\ncells = { row = 1, words = [0x1E45, 0x1E46, 0x1E47, 0x1E48] }";
        scratch
            .write("empty.toml", settings)
            .write("full.toml", format!("{settings}{words}"))
            .run("rastergate render full.toml -o model.png")
            .exits(0);
        scratch
            .run(&format!(
                "rastergate generate overlay --scene empty.toml --wrap {wrap} --cpu-mhz 50"
            ))
            .exits(0);
        let module = format!("rg_overlay_{}", wrap.replace('-', "_"));
        scratch.write("top.v", format!("module top(input clk, rst, output [7:0] r, g, b, output hsync, vsync, de);
            reg cpu = 0; always #{half} cpu = !cpu;
            reg [11:0] at = 0; always @(posedge clk) at <= at == 64 * 44 - 1 ? 0 : at + 1;
            reg [3:0] count = 0; wire taken; wire on = !rst && count < 8; always @(posedge cpu) if (rst) count <= 0; else if (on && taken) count <= count + 1;
            wire [12:0] word = {{5'd0, count[2], 5'd0, count[1:0]}}; wire [31:0] data = {{15'd0, count == 2, 16'h1E41 + count}};
            {module} u(.clk(clk), .rst(rst), .r_in(8'd0), .g_in(8'd0), .b_in(8'd0), .hide(1'b0), .de_in(at[5:0] < 48 && at[11:6] < 36), .hsync_in(at[5:2] != 13), .vsync_in(at[11:7] != 19),
                .r(r), .g(g), .b(b), .hsync(hsync), .vsync(vsync), .de(de), {ports});
            endmodule"));
        scratch.run("rastergate screen top.v --engine icarus --frames 1 -o seen.png").exits(0);
        scratch.run("rastergate diff model.png seen.png").exits(0);
        scratch
            .run(&format!("verilator --lint-only -Wall -Wno-DECLFILENAME {module}.v rg_overlay.v"))
            .exits(0);
    }
}
