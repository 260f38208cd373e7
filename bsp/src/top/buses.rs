//! What drives a design's buses: the boot ROM, then any menu, any FrontPanel host, and the pins.

use super::{Part, Top, module};
use crate::board::BUS;
use rastergate_hdl::{BootPlayer, MenuPlayer};
use rastergate_host::formats::Error;
use rastergate_spec::{Line, Role};

impl Top<'_> {
    /// It drives `lines`.
    pub(super) fn buses(&self) -> Result<Part, Error> {
        if self.core.devices.is_empty() {
            return Ok(Part::default());
        }
        let output =
            |name| self.core.output(name).map_or("1'b0".into(), |_| format!("core_{name}"));
        let (busy, clock) = (output("busy"), self.settings.clock);
        let pins = Vec::from_iter(
            BUS.iter().rev().map(|line| if self.has(line) { *line } else { "1'b1" }),
        )
        .join(", ");
        let mut body = "    wire [4:0] bus, lines;\n    wire booted, is_borrowed;\n".to_owned();
        body += &match self.board.has_frontpanel() {
            false => format!("    assign bus = {{{pins}}};\n    assign is_borrowed = 1'b0;\n"),
            true => format!(
                "{}    rg_frontpanel u_frontpanel (
        .hi_sig_in(hi_in), .hi_sig_out(hi_out), .hi_sig_inout(hi_inout), .hi_sig_aa(hi_aa), .hi_sig_mux(hi_muxsel),
        .clk(pixel_clk), .rst(rst), .booted(booted), .busy({busy}), .pins({{{pins}}}), .lines(bus), .playing(is_borrowed)
    );\n",
                self.board.kit().fixed_verilog
            ),
        };
        // A font this large leaves an iCE40 almost no block RAM.
        let is_crowded = self.core.rules.font_room(self.settings).glyphs >= 256;
        let player = if is_crowded { BootPlayer::compact } else { BootPlayer::new };
        let mut modules = module("rg_boot", &player(clock, &self.fittings.boot))?;
        let (mut after_boot, mut has_pins) = ("bus", "booted && !is_borrowed");
        if let Some(menu) = &self.fittings.menu {
            modules +=
                &module("rg_menu", &MenuPlayer::new(clock, menu, self.board.buttons().1 < 3))?;
            body += &format!(
                "    wire [4:0] menu_lines;
    wire menu_rests;
    rg_menu u_menu (.clk(pixel_clk), .rst(rst), .buttons(pressed[2:0]), .enabled(booted), .pins(bus), .busy({busy}), .lines(menu_lines), .done(menu_rests));\n"
            );
            (after_boot, has_pins) = ("menu_lines", "booted && !is_borrowed && menu_rests");
        }
        body += &format!(
            "    rg_boot u_boot (.clk(pixel_clk), .rst(rst), .pins({after_boot}), .busy({busy}), .lines(lines), .done(booted));\n"
        );
        if self.has("sda") {
            body +=
                &format!("    assign sda = {has_pins} && {} ? 1'b0 : 1'bz;\n", output("sda_pull"));
        }
        let line = |line| {
            self.core.outputs.iter().find(|pin| matches!(pin.role, Role::Bus(_, it) if it == line))
        };
        if let (true, Some(reply), Some(enable)) =
            (self.has("sdout"), line(Line::Reply), line(Line::ReplyEnable))
        {
            body += &format!(
                "    assign sdout = {has_pins} && core_{} ? core_{} : 1'bz;\n",
                enable.name, reply.name
            );
        }
        Ok(Part { body, modules })
    }
}
