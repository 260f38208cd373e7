//! A design on a board, as Verilog and a pin file.

use crate::board::{Needs, keys_video, passes_video};
use crate::top::{Fittings, Top};
use crate::{Board, Video};
use rastergate_host::formats::{Error, Ledger, Mark, Output};
use rastergate_spec::{Hertz, Interface, Line, Role, Settings, boot};
use std::path::Path;

pub(crate) const DESIGN: &str = "design.v";
pub(crate) const DESIGN_MARK: Mark =
    Mark::Body(&[" of: rastergate generate ", "    wire pixel_clk;"]);

/// A design on a board, ready for the toolchain.
#[derive(Debug, Clone)]
pub struct Project {
    pub(crate) board: Board,
    pub(crate) name: &'static str,
    verilog: String,
    constraints: String,
    pub(crate) clock: Hertz,
    /// The rate that was asked for.
    pub(crate) wanted: Hertz,
}

/// Why a board cannot have a design so.
fn objection(board: &Board, core: &Interface, fittings: &Fittings) -> Option<String> {
    let (name, buttons) = (&board.name, board.buttons().1);
    Some(if board.video() == Video::Dvi && core.is_television() {
        format!("{} makes analogue signals, which {name}'s DVI output cannot carry", core.name)
    } else if fittings.oscillator && board.is_serial() {
        format!("{name}'s serialisers need its PLL, so --oscillator is for --video vga")
    } else if fittings.oscillator && board.pins("oscillator").is_empty() {
        format!("{name} has no oscillator pin")
    } else if fittings.buttons() > buttons {
        format!(
            "this needs {} buttons, and {name} has {buttons}; a board file can name pins for them",
            fittings.buttons()
        )
    } else if fittings.source.is_some() && !passes_video(core) {
        format!("{} makes its own raster, so it takes no source", core.name)
    } else {
        return None;
    })
}

impl Project {
    /// `design` is the Verilog of `core`. With `oscillator`, its clock comes from that pin and not from the PLL.
    pub fn new(
        board: &Board,
        core: &'static Interface,
        settings: &Settings,
        design: &str,
        boot: &[boot::Step],
        oscillator: bool,
        warnings: &mut Vec<String>,
    ) -> Result<Self, Error> {
        let fittings = Fittings { boot: boot.into(), oscillator, ..Fittings::default() };
        Self::with_fittings(board, core, settings, design, &fittings, warnings)
    }

    /// The same, with a menu or a source too.
    #[doc(hidden)]
    pub fn with_fittings(
        board: &Board,
        core: &'static Interface,
        settings: &Settings,
        design: &str,
        fittings: &Fittings,
        warnings: &mut Vec<String>,
    ) -> Result<Self, Error> {
        if let Some(cause) = objection(board, core, fittings) {
            return Err(Error(cause));
        }
        let (core, oscillator, panel) =
            (core.with_settings(settings), fittings.oscillator, core.output("hst").is_some());
        if panel && board.pins("panel").is_empty() {
            warnings.push(format!("{} has no pins for the panel's pulses", board.name));
        }
        let lacks = |signal: &&str| keys_video(core) && board.pins(signal).is_empty();
        if let Some(signal) = ["white", "black", "csync_n"].into_iter().find(lacks) {
            warnings.push(format!("{} has no pin for {signal}, so it cannot key analogue video; a board file can name one", board.name));
        }
        let reply =
            core.outputs.iter().any(|pin| matches!(pin.role, Role::Bus(_, Line::ReplyEnable)));
        if reply && board.pins("sdout").is_empty() {
            warnings.push(format!(
                "{} has no pin for sdout, so no register can be read; a board file can name one",
                board.name
            ));
        }
        let clocks =
            (!oscillator).then(|| board.clocks_for(core, settings.clock, warnings)).transpose()?;
        let ports = &board.ports(Needs {
            oscillator,
            panel,
            buses: !core.devices.is_empty(),
            reply,
            keys: keys_video(core),
            buttons: fittings.buttons() > 0,
        });
        let top = Top { board, ports, core, settings, fittings }.verilog(clocks.as_ref())?;
        let clock =
            if oscillator { ("oscillator", settings.clock) } else { ("clk", board.site.clock) };
        Ok(Self {
            board: board.clone(),
            name: core.name,
            wanted: settings.clock,
            verilog: [design, &top].join("\n"),
            constraints: (board.kit().constrain)(ports, clock),
            clock: clocks.map_or(settings.clock, |it| Hertz::from_mhz(it.megahertz)),
        })
    }

    /// The design, and then the module `top` with all else that it needs.
    pub fn verilog(&self) -> &str {
        &self.verilog
    }

    /// The rate that the design runs at.
    pub fn clock(&self) -> Hertz {
        self.clock
    }

    /// The name that [`save`](Self::save) gives the constraints.
    pub fn pin_file(&self) -> String {
        format!("pins.{}", self.board.kit().pin_file)
    }

    /// Enters what [`save`](Self::save) writes in a folder.
    pub fn enter_sources(&self, ledger: &mut Ledger, folder: &Path) -> Result<(), Error> {
        ledger.derived(&folder.join(DESIGN), DESIGN_MARK)?;
        ledger.derived(
            &folder.join(self.pin_file()),
            Mark::Head(&["# Written by rastergate", "// Written by rastergate"]),
        )
    }

    /// Writes the Verilog, as `design.v`, and the constraints. On a board that [has FrontPanel](Board::has_frontpanel),
    /// the top level also needs the module `rg_frontpanel`.
    pub fn save(&self, folder: &Path) -> Result<(), Error> {
        Output::save(&folder.join(DESIGN), &self.verilog)?;
        Output::save(&folder.join(self.pin_file()), &self.constraints)
    }
}
