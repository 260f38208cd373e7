//! From the design's outputs to the pads.

use super::{Part, Top, module, resized};
use crate::kit::Port;
use rastergate_hdl::Dvi;
use rastergate_host::formats::Error;
use rastergate_spec::Role;

impl Top<'_> {
    /// A wire with what the design puts on one of the board's outputs, and its width.
    fn wire_to(&self, signal: &str) -> (String, usize) {
        let core = self.core;
        let output = |name: &str| core.output(name).map(|_| format!("core_{name}"));
        let (source, width) = match signal {
            "r" | "g" | "b" => {
                let composite = output("video_out")
                    .filter(|_| signal == "g")
                    .map(|video| format!("{video}[9] ? 10'd1023 : {{{video}[8:0], 1'b0}}"));
                let level = output(&format!("{signal}_out")).map(|level| format!("{level}[11:2]"));
                let plain = core
                    .output(signal)
                    .map(|at| resized(&format!("core_{signal}"), core.outputs[at].width, 10));
                (
                    output(&format!("dac_{signal}"))
                        .or(composite)
                        .or(level)
                        .or(plain)
                        .unwrap_or("10'd0".into()),
                    10,
                )
            }
            "hsync" | "vsync" => (
                output(signal)
                    .or(output(&format!("{signal}_n")))
                    .or(output(&format!("{}do", &signal[..1])))
                    .unwrap_or_default(),
                1,
            ),
            "blank_n" => (output("dac_blank_n").or(output("de")).unwrap_or("1'b1".into()), 1),
            "white" | "black" => {
                let key = core.output_for(Role::Key(signal == "white"));
                (key.and_then(|at| output(core.outputs[at].name)).unwrap_or("1'b0".into()), 1)
            }
            "sync_n" => (output("dac_sync_n").unwrap_or("1'b0".into()), 1),
            _ => {
                let pulses = Vec::from_iter(
                    core.outputs
                        .iter()
                        .skip_while(|pin| pin.name != "hst")
                        .map(|pin| format!("core_{}", pin.name)),
                );
                (format!("{{{}}}", Vec::from_iter(pulses.into_iter().rev()).join(", ")), 14)
            }
        };
        (format!("    wire [{}:0] to_{signal} = {source};\n", width - 1), width)
    }

    fn pads(&self, port: &Port) -> String {
        let (name, kit) = (port.name, self.board.kit());
        if name == "dac_clk" {
            return "    // The DAC's clock rises in the middle of each code.\n".to_owned()
                + &(kit.inverted_clock)(name);
        }
        let (mut text, width) = self.wire_to(name);
        // A narrow DAC takes the top bits.
        let lowest = if name == "panel" { 0 } else { width - port.pins.len() };
        for (at, (bit, _)) in port.bits().enumerate() {
            text += &(kit.output)(
                &format!("{name}_{at}"),
                &bit,
                &format!("to_{name}[{}]", lowest + at),
            );
        }
        text
    }

    pub(super) fn outputs(&self) -> Result<Part, Error> {
        let Some(serialiser) = self.board.serialiser() else {
            let own = self.ports.iter().filter(|port| {
                port.direction == "output" && !self.board.pins(port.name).is_empty()
            });
            return Ok(Part { body: own.map(|port| self.pads(port)).collect(), ..Part::default() });
        };
        let body = format!(
            "{}    // Blue, green, red and the clock, from the lowest word up. Each is sent from its lowest bit.
    wire [39:0] words;
    assign words[39:30] = 10'b0000011111;
    rg_dvi u_dvi (
        .clk(pixel_clk), .rst(rst),
        .r_in(to_r[9:2]), .g_in(to_g[9:2]), .b_in(to_b[9:2]), .hsync_in(to_hsync), .vsync_in(to_vsync), .de_in(to_blank_n),
        .tmds_r(words[29:20]), .tmds_g(words[19:10]), .tmds_b(words[9:0])
    );
{}",
            ["r", "g", "b", "hsync", "vsync", "blank_n"].map(|signal| self.wire_to(signal).0).concat(),
            (serialiser.verilog)(&self.board.site)
        );
        Ok(Part { body, modules: module("rg_dvi", &Dvi::new(self.settings))? })
    }
}
