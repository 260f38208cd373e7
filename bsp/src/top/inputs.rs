//! The design, and what drives its inputs.

use super::{Part, Top, module, resized};
use crate::board::passes_video;
use rastergate_hdl::Backdrop;
use rastergate_host::formats::Error;
use rastergate_spec::television::{SYNC_TIP, Standard};
use rastergate_spec::{Pin, Pulse, Role, Signal, boot, titler};

const VIDEO: [&str; 6] = ["r", "g", "b", "hsync", "vsync", "de"];

impl Top<'_> {
    /// It drives `pressed`.
    pub(super) fn buttons(&self) -> Part {
        let (port, count) = self.board.buttons();
        let levels = format!("{}{port}", if port == "buttons" { "" } else { "~" });
        let levels = if count < 8 { format!("{{{}'d0, {levels}}}", 8 - count) } else { levels };
        let body = match &self.fittings.source {
            _ if !self.has(port) => "    wire [7:0] pressed = 0;\n".into(),
            None => format!("    wire [7:0] pressed = {levels};\n"),
            Some(_) => format!(
                "    (* ASYNC_REG = \"TRUE\" *) reg [7:0] pressing = 0, pressed = 0;\n    always @(posedge pixel_clk) {{pressed, pressing}} <= {{pressing, {levels}}};\n"
            ),
        };
        let is_read = self.has(port) || self.fittings.source.is_some();
        Part { body: if is_read { body } else { String::new() }, ..Part::default() }
    }

    fn taps(&self) -> impl Iterator<Item = &Pin> {
        self.core
            .inputs
            .iter()
            .filter(|pin| self.fittings.source.iter().any(|it| it.taps.contains(&pin.name)))
    }

    /// It drives `source_r` and the like, for a core that has no picture of its own.
    pub(super) fn picture(&self) -> Result<Part, Error> {
        if !passes_video(self.core) {
            return Ok(Part::default());
        }
        let (name, buttons, modules) = match &self.fittings.source {
            Some(source) => {
                ("rg_source", ",\n        .buttons(pressed)", source.verilog.clone() + "\n")
            }
            None => ("rg_backdrop", "", module("rg_backdrop", &Backdrop::new(self.settings))?),
        };
        let taps = String::from_iter(
            self.taps().map(|pin| format!("    wire [{}:0] source_{};\n", pin.width - 1, pin.name)),
        );
        let wiring = String::from_iter(
            VIDEO
                .into_iter()
                .chain(self.taps().map(|pin| pin.name))
                .map(|port| format!(",\n        .{port}(source_{port})")),
        );
        let body = format!(
            "    wire [9:0] source_r, source_g, source_b;
    wire source_hsync, source_vsync, source_de;
{taps}    {name} u_source (
        .clk(pixel_clk),
        .rst(rst){buttons}{wiring}
    );\n"
        );
        Ok(Part { body, modules })
    }

    /// What drives a port, which is a pin and any that are joined to it.
    fn driver_of(&self, pins: &[Pin]) -> String {
        let (pin, has_picture) = (&pins[0], passes_video(self.core));
        match pin.role {
            role if let Some(place) = boot::place_of(role) => format!("lines[{place}]"),
            Role::Picture(_, Signal::Composite) if self.has("csync_n") => {
                format!(
                    "csync_seen[1] ? 10'd{} : 10'd{SYNC_TIP}",
                    SYNC_TIP + Standard::Pal.signal().blanking as u16
                )
            }
            Role::Picture(_, Signal::Composite) => format!("10'd{}", 2 * titler::SLICE),
            Role::Picture(colour, _) if has_picture => {
                resized(&format!("source_{}", VIDEO[colour]), 10, pin.width)
            }
            Role::Sync(Pulse::Horizontal, _) if has_picture => "source_hsync".into(),
            Role::Sync(Pulse::Vertical, _) if has_picture => "source_vsync".into(),
            Role::Sync(Pulse::Visible, _) if has_picture => "source_de".into(),
            _ if self.taps().any(|tap| tap == pin) => format!("source_{}", pin.name),
            _ => format!("{}'d{}", pins.iter().map(|pin| pin.width).sum::<u32>(), pin.rest),
        }
    }

    pub(super) fn design(&self) -> Part {
        let wire = |pins: &[Pin]| match self.core.output(pins[0].name) {
            Some(_) => format!(",\n        .{0}(core_{0})", pins[0].name),
            None => format!(",\n        .{}({})", pins[0].name, self.driver_of(pins)),
        };
        let wiring = String::from_iter(self.core.ports().map(wire));
        let body = format!(
            "    rg_{} u_core (\n        .clk(pixel_clk),\n        .rst(rst){wiring}\n    );\n",
            self.core.name
        );
        let sync = "    (* ASYNC_REG = \"TRUE\" *) reg [1:0] csync_seen = 3;\n    always @(posedge pixel_clk) csync_seen <= {csync_seen[0], csync_n};\n";
        Part {
            body: if self.has("csync_n") { sync.to_owned() + &body } else { body },
            ..Part::default()
        }
    }
}
