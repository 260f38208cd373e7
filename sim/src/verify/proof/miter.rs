//! The circuit whose outputs rise where the user's Verilog differs from ours, as Yosys makes it.

use super::memories::{Flat, PAIR};
use crate::engine::{Narrowing, Wiring, declare};
use crate::outside::Design;
use crate::outside::yosys::{ports, read, run_in, run_on};
use crate::{Adaptation, Circuit, Error};
use rastergate_formats::Draft;
use rastergate_netlist::tool::ToolError;
use rastergate_spec::Interface;
use serde_json::Value;

const TOP: &str = "rastergate_miter";
const OURS: &str = "rastergate_generated";
const THEIRS: &str = "rastergate_adapter";
/// Starts the name of each output.
pub(super) const DIFFERS: &str = "differs_";

/// Memories in both designs may hold so many bits that can be written. Past that, their flip-flops take Yosys gigabytes.
const MOST_WRITTEN_BITS: usize = 65_536;

const FLATTEN: &str =
    "hierarchy -check -top rastergate_miter; proc -noopt; flatten; opt_clean; memory_collect";

/// An undefined bit is free to be anything, so no pass may pick a value for it. A register with no initial value
/// starts at 0, as in an FPGA. AIGER has no clocks, so every flip-flop must be shown to have the one clock.
const TO_AIGER: &str = "memory_map; opt_expr -keepdc
async2sync; dffunmap; opt_clean; setundef -undriven -anyseq; setundef -zero -init; simplemap; techmap
tee -q -o clocked.txt select -list t:$_*FF* t:$_*LATCH* t:$_SR* %u %u w:clk %a %co1:+$_DFF_P_[C] %d
delete t:$print t:$check t:$scopeinfo t:$assert t:$assume t:$cover; aigmap; opt_clean
write_aiger -zinit -vmap miter.map miter.aig";

/// Its first clock is a reset, and the outputs count from then on.
fn verilog(core: &Interface, narrowing: &Narrowing) -> String {
    let Wiring { instance, inputs, outputs, .. } = Wiring::new(core, OURS);
    let compared =
        || core.outputs.iter().enumerate().filter(|(output, _)| narrowing.compares(*output));
    let ports = inputs[1..]
        .iter()
        .map(|name| name.to_string())
        .chain(compared().map(|(_, pin)| format!("{DIFFERS}{}", pin.name)));
    let mut text = format!(
        "module rastergate_miter(clk, reset_asked, {});\n    input wire clk, reset_asked;\n",
        Vec::from_iter(ports).join(", ")
    );
    text.extend(core.inputs.iter().map(|pin| declare("input wire", pin, "")));
    text.extend(
        core.outputs
            .iter()
            .flat_map(|pin| ["", "_theirs"].map(|suffix| declare("wire", pin, suffix))),
    );
    let (reach, theirs) = (
        narrowing.shift.unsigned_abs(),
        Vec::from_iter(outputs.iter().map(|name| format!("{name}_theirs"))),
    );
    text += &format!(
        "    reg started = 0;
    wire rst = reset_asked || !started;
    reg [{reach}:0] resets = 0, starts = 0;
    always @(posedge clk) begin
        started <= 1;
        resets <= {{resets, rst}};
        starts <= {{starts, rst && !resets[0]}} & ~(1'b1 << {reach});
    end
{}    {THEIRS} u_theirs (clk, {}, {});\n",
        instance.replace("u_core", "u_ours"),
        inputs.join(", "),
        theirs.join(", ")
    );
    for (output, pin) in compared() {
        let (name, shift, width) = (pin.name, narrowing.shift_of(core, output), pin.width);
        let [early, late] =
            if shift < 0 { [&theirs[output], name] } else { [name, &theirs[output]] };
        let (bits, excuse) =
            (reach * u64::from(width), if shift == 0 { "" } else { " && starts == 0" });
        let early = if shift == 0 {
            early.to_owned()
        } else {
            text += &format!(
                "    reg [{}:0] {name}_delay = 0;\n    always @(posedge clk) {name}_delay <= {{{name}_delay, {early}}};\n",
                bits - 1
            );
            format!("{name}_delay[{} -: {width}]", bits - 1)
        };
        text += &format!(
            "    output wire {DIFFERS}{name};\n    assign {DIFFERS}{name} = started{excuse} && {early} != {late};\n"
        );
    }
    text + "endmodule\n"
}

/// Both designs in one flat module. A method that succeeds leaves `miter.aig` in the folder, with its signals' names in `miter.map`.
pub(super) struct Miter {
    pub folder: Draft,
    json: Value,
}

impl Miter {
    pub(super) fn new(
        circuit: &Circuit,
        design: &Design,
        adaptation: &Adaptation,
    ) -> Result<Self, Error> {
        let (core, wires) = (circuit.core, ports(design)?);
        let fit =
            adaptation.fit(core, &wires, "", &format!("{}: {}", design.name(), design.module))?;
        let ours = [
            circuit.verilog(OURS)?,
            fit.verilog(THEIRS, core, (&design.module, &wires), &adaptation.held)?,
            verilog(core, &adaptation.narrowing(core)?),
        ]
        .concat();
        let script = format!("{FLATTEN}; write_rtlil @/flat.il; write_json @/flat.json");
        let folder = run_on(design, &[("miter.v".into(), &ours)], &script)?;
        let json = serde_json::from_str(&String::from_utf8_lossy(&read(&folder, "flat.json")?))
            .map_err(|cause| ToolError(format!("Yosys's flat.json is not JSON: {cause}")))?;
        Ok(Self { folder, json })
    }

    /// Gives the reason that there can be no proof, if there is one.
    fn write(
        &self,
        written_bits: usize,
        files: &[(&str, &str)],
        reading: &str,
    ) -> Result<Option<String>, Error> {
        if written_bits > MOST_WRITTEN_BITS {
            return Ok(Some(format!(
                "their memories hold {written_bits} bits, and past {MOST_WRITTEN_BITS} a proof needs both to start with the same contents and to read and write them alike. Random scenes can find a difference"
            )));
        }
        run_in(&self.folder, files, &format!("{reading}; {TO_AIGER}"))?;
        let others = String::from_utf8_lossy(&read(&self.folder, "clocked.txt")?).lines().count();
        Ok((others > 0).then(|| {
            format!("{others} of its bits are latches, or are not clocked by the rise of clk")
        }))
    }

    /// Writes it with like memories paired, if there are any. It then has more outputs, and a trace of it may be false.
    pub(super) fn write_paired(&self) -> Result<bool, Error> {
        let mut json = self.json.clone();
        let mut flat = Flat(&mut json["modules"][TOP]);
        if !flat.pair() {
            return Ok(false);
        }
        let (bits, text) = (flat.written_bits(), json.to_string());
        let reading = format!("read_json paired.json; read_verilog -sv -noopt pair.v; {FLATTEN}");
        Ok(self.write(bits, &[("paired.json", &text), ("pair.v", PAIR)], &reading)?.is_none())
    }

    /// Writes it with a flip-flop for each bit of memory, or gives the reason that there can be no proof.
    pub(super) fn write_whole(&mut self) -> Result<Option<String>, Error> {
        let bits = Flat(&mut self.json["modules"][TOP]).written_bits();
        self.write(bits, &[], "read_rtlil flat.il")
    }
}
