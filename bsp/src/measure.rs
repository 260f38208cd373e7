//! The size and speed that each core is held to.

use crate::toolchain::io_failure;
use crate::{Device, Family};
use rastergate_hdl::{Builder, CATALOGUE};
use rastergate_netlist::Netlist;
use rastergate_netlist::tool::ToolError;
use rastergate_spec::{Hertz, Interface, Key, Mode, Settings};
use rayon::prelude::*;
use std::path::Path;

/// What a core must reach.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Goal {
    /// The core.
    pub core: &'static Interface,
    /// Where it is placed.
    pub device: Device,
    /// Its least clock rate.
    pub clock: Hertz,
    /// The most LUT4s that it may take.
    pub luts: Option<u64>,
    /// The most block RAMs.
    pub block_rams: Option<u64>,
    build: Builder,
}

/// What a core does reach.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Figures {
    /// Its LUT4s at the default settings.
    pub luts: u64,
    /// Its flip-flops.
    pub flip_flops: u64,
    /// Its logic cells, as it is placed.
    pub logic_cells: u64,
    /// Its block RAMs.
    pub block_rams: u64,
    /// Its clock rate with the best placer seed, when it is generated for the goal's.
    pub fmax_mhz: f64,
}

/// The goal of each core and design that has one.
pub fn goals() -> Vec<Goal> {
    let hx8k =
        Device { family: Family::Ice40, part: "hx8k".into(), package: "ct256".into(), speed: None };
    let ecp5 = Device {
        family: Family::Ecp5,
        part: "25k".into(),
        package: "CABGA381".into(),
        speed: Some(8),
    };
    let goal = |&(core, build): &(&'static Interface, Builder)| {
        let (device, mhz, luts, block_rams) = match core.name {
            "i2c_target" => (&hx8k, 185.0, Some(110), None),
            "timing" => (&hx8k, 200.0, Some(70), None),
            "tda9203a" => (&hx8k, 150.0, Some(1500), None),
            "tda4886a" => (&hx8k, 150.0, Some(1800), None),
            "ms6464" => (&hx8k, 150.0, None, Some(10)),
            "overlay" => (&hx8k, 150.0, Some(700), Some(12)),
            "dvi" => (&hx8k, 150.0, Some(330), None),
            "max7456" => (&hx8k, 108.0, None, Some(32)),
            "monitor" => (&hx8k, 148.5, None, None),
            "dac_frontend" | "ht7123a" => (&ecp5, 330.0, None, None),
            "titler" => (&hx8k, 17.734475, None, None),
            "cxa3503r" => (&hx8k, 50.0, None, None),
            _ => return None,
        };
        Some(Goal {
            core,
            device: device.clone(),
            clock: Hertz::from_mhz(mhz),
            luts,
            block_rams,
            build,
        })
    };
    CATALOGUE.iter().filter_map(goal).collect()
}

impl Goal {
    /// Whether the figures meet it.
    pub fn is_met_by(&self, figures: &Figures) -> bool {
        figures.fmax_mhz >= self.clock.mhz()
            && self.luts.is_none_or(|most| figures.luts <= most)
            && self.block_rams.is_none_or(|most| figures.block_rams <= most)
    }

    /// Synthesises the core alone with its ports on pins, and places it with seeds 1 to `seeds`.
    pub fn measure(&self, seeds: u32) -> Result<Figures, ToolError> {
        self.device.flow()?.placer.locate()?;
        let folder = tempfile::tempdir().map_err(io_failure)?;
        let folder = folder.path();
        let mut settings = Settings::default();
        let size =
            self.device.synthesise(folder, self.write_design(folder, &settings, false)?, "")?;

        settings.clock = self.clock;
        if self.core.is_design && self.core.keys.contains(&Key::Mode) {
            settings.mode =
                Mode::standard().find(|mode| mode.name == Some("1920x1080@60")).unwrap_or_default();
        }
        // The DAC cores have hardly a path that does not start at a pin, and those are not timed.
        let registered = self.device.family == Family::Ecp5;
        self.device.synthesise(folder, self.write_design(folder, &settings, registered)?, "")?;
        // The first run of a YoWASP tool compiles it, which two runs must not do at once.
        self.device.flow()?.placer.version()?;
        let rates = (1..=seeds)
            .into_par_iter()
            .map(|seed| self.device.place(folder, self.clock, seed, &[]));
        let placed = rates.collect::<Result<Vec<_>, _>>()?;
        Ok(Figures {
            luts: size.luts,
            flip_flops: size.flip_flops,
            logic_cells: placed.first().map_or(0, |it| it.logic_cells),
            block_rams: size.block_rams,
            fmax_mhz: placed.iter().map(|it| it.fmax_mhz).fold(0.0, f64::max),
        })
    }

    /// Writes `design.v`, and gives its top module.
    fn write_design(
        &self,
        folder: &Path,
        settings: &Settings,
        registered: bool,
    ) -> Result<&'static str, ToolError> {
        let circuit = (self.build)(&settings.clone().for_core(self.core));
        let verilog =
            Netlist::elaborate(circuit.as_ref()).and_then(|netlist| netlist.verilog("core"));
        let mut verilog = verilog.map_err(|cause| ToolError(cause.to_string()))?;
        if registered {
            verilog += &with_input_registers(self.core);
        }
        std::fs::write(folder.join("design.v"), verilog).map_err(io_failure)?;
        Ok(if registered { "registered" } else { "core" })
    }
}

fn with_input_registers(core: &Interface) -> String {
    let (mut ports, mut body, mut wiring) = (String::new(), String::new(), String::new());
    for (name, width) in core.inputs.iter().map(|pin| (pin.name, pin.width)).chain([("rst", 1)]) {
        let top = width - 1;
        ports += &format!(", input [{top}:0] {name}");
        body += &format!("reg [{top}:0] {name}_q;\nalways @(posedge clk) {name}_q <= {name};\n");
        wiring += &format!(", .{name}({name}_q)");
    }
    for pin in core.outputs {
        ports += &format!(", output [{}:0] {}", pin.width - 1, pin.name);
        wiring += &format!(", .{0}({0})", pin.name);
    }
    format!(
        "module registered(input clk{ports});\n{body}core u_core(.clk(clk){wiring});\nendmodule\n"
    )
}
