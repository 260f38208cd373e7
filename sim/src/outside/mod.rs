//! Verilator, Icarus and Yosys, on anybody's Verilog.

mod cache;
mod icarus;
mod process;
mod remarks;
mod verilator;
mod wires;
pub(crate) mod yosys;

pub(crate) use cache::work_folder;
pub(crate) use icarus::{IVERILOG, VVP};
pub(crate) use process::Piped;
pub(crate) use remarks::Remarks;
pub(crate) use verilator::{COMPILER, MAKE, VERILATOR};
pub(crate) use wires::{Selection, Way, Wire, instance, list, scopes};

use crate::Error;
use cache::Compiled;
use rastergate_formats::verilog::Sources;
use rastergate_netlist::tool::ToolError;
use std::ffi::OsString;
use std::path::PathBuf;
use std::process::Command;

/// The module that we put round a design.
pub(crate) const TOP: &str = "rastergate_top";

/// An outside simulator.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Simulator {
    Verilator,
    Icarus,
}

/// A design, as the tools are given it.
#[derive(Clone)]
pub(crate) struct Design {
    pub sources: Sources,
    pub module: String,
}

impl Design {
    /// The tools get copies of the sources, since they stop at a byte-order mark or at UTF-16.
    fn copy_name(&self, at: usize) -> String {
        format!("design_under_test_{at}.{}", if self.is_system_verilog(at) { "sv" } else { "v" })
    }

    fn is_system_verilog(&self, at: usize) -> bool {
        self.sources.texts[at].path.extension().is_some_and(|kind| kind.eq_ignore_ascii_case("sv"))
    }

    /// The name and the text of each file, in the order in which they are compiled.
    ///
    /// Tools look for a file in the user's folders first, so ours need names that nobody else uses.
    pub(crate) fn files(&self) -> Vec<(String, &str)> {
        let copies = self
            .sources
            .texts
            .iter()
            .enumerate()
            .map(|(at, text)| (self.copy_name(at), text.content.as_str()));
        [("rastergate_macros.v".into(), self.sources.macros.as_str())]
            .into_iter()
            .chain(copies)
            .collect()
    }

    /// A tool's words, with the sources under their own names.
    pub(crate) fn in_own_names(&self, said: &str) -> String {
        self.sources.texts.iter().enumerate().fold(said.into(), |said, (at, text)| {
            said.replace(&self.copy_name(at), &text.path.display().to_string())
        })
    }

    /// What messages call it.
    pub(crate) fn name(&self) -> String {
        let declares = |text: &&std::sync::Arc<rastergate_formats::Text>| {
            text.content.contains(&format!("module {}", self.module))
        };
        let text = self.sources.texts.iter().find(declares).or(self.sources.texts.first());
        text.map_or(String::new(), |text| text.path.display().to_string())
    }

    fn include_flags(&self) -> impl Iterator<Item = OsString> {
        self.sources
            .folders
            .iter()
            .map(|folder| OsString::from_iter(["-I".as_ref(), folder.as_os_str()]))
    }
}

/// What is compiled round a design.
pub(crate) struct Harness<'a> {
    /// The module [`TOP`]. For Icarus it is a whole testbench.
    pub verilog: &'a str,
    /// Verilator's `main`.
    pub cpp: &'a str,
    /// Whether that writes waveforms.
    pub traces: bool,
}

/// A design that is ready to run.
pub(crate) struct Program {
    simulator: Simulator,
    compiled: Compiled,
    design: Design,
    home: PathBuf,
}

impl Simulator {
    /// The ports of a design's top module.
    pub(crate) fn ports(self, design: &Design) -> Result<Vec<Wire>, Error> {
        if self == Self::Verilator { verilator::ports(design) } else { icarus::ports(design) }
            .map_err(|cause| failure(design, cause))
    }

    pub(crate) fn compile(self, design: &Design, harness: &Harness) -> Result<Program, Error> {
        let compiled = if self == Self::Verilator {
            verilator::compile(design, harness)
        } else {
            icarus::compile(design, harness)
        };
        Ok(Program {
            simulator: self,
            compiled: compiled.map_err(|cause| failure(design, cause))?,
            design: design.clone(),
            home: design.sources.home(),
        })
    }
}

fn failure(design: &Design, ToolError(said): ToolError) -> Error {
    let lacks_module = ["Cannot find file containing module", "Unknown module type"]
        .iter()
        .any(|it| said.contains(it));
    let advice = "\nGive the missing module's file too, or its folder with -I. A vendor's primitive, such as a PLL, needs a stand-in.";
    ToolError(design.in_own_names(&said) + if lacks_module { advice } else { "" }).into()
}

impl Program {
    /// Starts it from power-up, with some `+` arguments.
    pub(crate) fn start(&self, arguments: &[String]) -> Result<Piped, Error> {
        let path = std::path::absolute(&self.compiled.path).unwrap_or_default();
        let mut command =
            if self.simulator == Simulator::Icarus { VVP.command()? } else { Command::new(&path) };
        if self.simulator == Simulator::Icarus {
            command.arg("-n").arg(path);
        }
        Ok(Piped::start(command.args(arguments).current_dir(&self.home), self.remarks())?)
    }

    /// A listener for what it prints.
    pub(crate) fn remarks(&self) -> Remarks {
        let design = self.design.clone();
        Remarks::new(design.name(), Box::new(move |line| design.in_own_names(line)))
    }
}
