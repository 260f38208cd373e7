//! The signals that a board can have, and which of them a top level has as ports.

use super::Board;
use crate::kit::{Port, Pull};

/// Each with its most bits.
pub(super) const SIGNALS: [(&str, usize); 24] = [
    ("clk", 1),
    ("r", 10),
    ("g", 10),
    ("b", 10),
    ("hsync", 1),
    ("vsync", 1),
    ("dac_clk", 1),
    ("blank_n", 1),
    ("sync_n", 1),
    ("scl", 1),
    ("sda", 1),
    ("sclk", 1),
    ("cs_n", 1),
    ("sdata", 1),
    ("sdout", 1),
    ("csync_n", 1),
    ("white", 1),
    ("black", 1),
    ("oscillator", 1),
    ("panel", 14),
    ("tmds", 4),
    ("tmds_n", 4),
    ("buttons", 8),
    ("buttons_n", 8),
];

/// The bus signals, in the order of the boot player's lines.
pub(crate) const BUS: [&str; 5] = ["scl", "sda", "sclk", "cs_n", "sdata"];

/// The signals that a design with a panel can do without, whose pins the panel may borrow. It may also have a colour's lowest pin.
const LENDERS: [&str; 6] = ["hsync", "vsync", "blank_n", "sync_n", "scl", "sda"];

/// Whether the panel may borrow a bit of a signal that has so many.
pub(super) fn lends(signal: &str, bit: usize, bits: usize) -> bool {
    LENDERS.contains(&signal) || ["r", "g", "b"].contains(&signal) && bit == 0 && bits > 1
}

/// What a top level uses beside its video.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Needs {
    pub oscillator: bool,
    pub panel: bool,
    pub buses: bool,
    /// The chip on the three wires answers.
    pub reply: bool,
    /// The design keys analogue video, whose sync comes from outside.
    pub keys: bool,
    pub buttons: bool,
}

impl Board {
    fn every_port(&self) -> Vec<Port<'_>> {
        let port = |direction, name: &'static str, pins| {
            let pull = match name {
                "buttons" => Pull::Down,
                "buttons_n" | "csync_n" => Pull::Up,
                // With no host attached, the buses rest.
                _ if BUS.contains(&name) || name.starts_with("i2c_") => Pull::Up,
                _ => Pull::None,
            };
            Port {
                direction,
                name,
                pins,
                pull,
                standard: self.standards.get(name).map(String::as_str),
            }
        };
        let own = self.signals.iter().map(|(name, pins)| {
            let direction = match *name {
                "sda" | "sdout" => "inout",
                "clk" | "oscillator" | "buttons" | "buttons_n" | "csync_n" => "input",
                _ if BUS.contains(name) => "input",
                _ => "output",
            };
            port(direction, name, pins.iter().map(String::as_str).collect())
        });
        let fixed = self
            .kit()
            .fixed_ports
            .iter()
            .map(|&(direction, name, pins)| port(direction, name, pins.split(' ').collect()));
        own.chain(fixed).collect()
    }

    fn is_borrowed(&self, port: &Port, pin: &str) -> bool {
        port.name != "panel" && self.pins("panel").iter().any(|it| it == pin)
    }

    /// Every port that a top level can have beside all the others.
    pub(super) fn all_ports(&self) -> Vec<Port<'_>> {
        let mut ports = self.every_port();
        let borrows =
            ports.iter().any(|port| port.pins.iter().any(|pin| self.is_borrowed(port, pin)));
        ports.retain(|port| !borrows || port.name != "panel");
        ports
    }

    /// The ports of one top level.
    pub(crate) fn ports(&self, needs: Needs) -> Vec<Port<'_>> {
        let mut ports = self.every_port();
        for port in ports.iter_mut().filter(|_| needs.panel) {
            port.pins =
                port.pins.iter().copied().filter(|pin| !self.is_borrowed(port, pin)).collect();
        }
        ports.retain(|port| match port.name {
            _ if port.pins.is_empty() => false,
            "clk" | "clk_n" => !needs.oscillator,
            "oscillator" => needs.oscillator,
            "panel" => needs.panel,
            "sdout" => needs.reply,
            "csync_n" | "white" | "black" => needs.keys,
            "buttons" | "buttons_n" => needs.buttons,
            name if BUS.contains(&name) => needs.buses,
            name => self.pins(name).is_empty() || port.is_serial() == self.is_serial(),
        });
        ports
    }
}
