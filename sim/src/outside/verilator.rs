//! Verilator.

use super::cache::{Compiled, Recipe};
use super::{Design, Harness, TOP, Way, Wire};
use rastergate_netlist::tool::{Tool, ToolError, run};
use std::path::Path;
use std::sync::OnceLock;

const PURPOSE: &str = "the verilator engine";
pub(crate) const VERILATOR: Tool = Tool {
    commands: &["verilator"],
    version_flag: "--version",
    purpose: PURPOSE,
    install: "apt install verilator",
};
pub(crate) const MAKE: Tool = Tool {
    commands: &["make"],
    version_flag: "--version",
    purpose: PURPOSE,
    install: "apt install make",
};
pub(crate) const COMPILER: Tool = Tool {
    commands: &["g++", "c++"],
    version_flag: "--version",
    purpose: PURPOSE,
    install: "apt install g++",
};

/// The first in which `-j` sets the jobs of `--build` as it does today.
const LEAST_VERSION: f64 = 4.228;

/// The first that would wait for a design's delays.
const TIMED_VERSION: f64 = 5.0;

/// The optimisations are those that Verilator's manual advises for speed.
const FLAGS: &str = "--cc --prefix Vtop --relative-includes -Wno-fatal -Werror-USERERROR -Werror-USERFATAL -Wno-lint -Wno-style -Wno-BLKANDNBLK -O3 --x-assign fast --x-initial fast --noassert";
const BUILD: &[&str] = &[
    "--exe",
    "--build",
    "-j",
    "0",
    "-MAKEFLAGS",
    "OPT_FAST=-O2 OPT_GLOBAL=-O1",
    "harness.cpp",
    "rastergate_top.v",
];

fn version() -> Result<(String, f64), ToolError> {
    static VERSION: OnceLock<Result<String, ToolError>> = OnceLock::new();
    let version = VERSION.get_or_init(|| VERILATOR.version()).clone()?;
    match version
        .split_whitespace()
        .find_map(|word| word.parse::<f64>().ok())
        .unwrap_or(TIMED_VERSION)
    {
        ..LEAST_VERSION => Err(ToolError(format!(
            "{PURPOSE} needs Verilator {LEAST_VERSION} or later, and this is {version}; upgrade it, or use --engine icarus"
        ))),
        number => Ok((version, number)),
    }
}

/// The files outside its folder that a run has read, a line each.
fn files_read(folder: &Path) -> Result<String, ToolError> {
    let list = std::fs::read_to_string(folder.join("obj_dir/Vtop__verFiles.dat"));
    let list = list.map_err(|cause| {
        ToolError(format!("Verilator did not list the files that it read: {cause}"))
    })?;
    let paths = list
        .lines()
        .filter(|line| line.starts_with('S'))
        .filter_map(|line| line.strip_suffix('"')?.rsplit('"').next());
    Ok(paths
        .filter(|path| Path::new(path).is_absolute() && !path.contains("verilator_bin"))
        .map(|path| format!("{path}\n"))
        .collect())
}

fn verilate(
    design: &Design,
    top: &str,
    ours: &[(String, &str)],
    more: &[&str],
    product: &str,
) -> Result<Compiled, ToolError> {
    let ((version, number), theirs) = (version()?, design.files());
    let flags = FLAGS
        .split(' ')
        .chain((number >= TIMED_VERSION).then_some("--no-timing"))
        .chain(["--top-module", top]);
    let flags = Vec::from_iter(
        flags.chain(theirs.iter().map(|(name, _)| name.as_str())).chain(more.iter().copied()),
    );
    let (files, folders) = ([&theirs, ours].concat(), &design.sources.folders);
    Recipe { command: format!("{version} {flags:?} {folders:?}"), files: &files, folders }.cached(
        product,
        |folder| {
            if !more.is_empty() {
                MAKE.locate().and(COMPILER.locate())?;
            }
            let attempt = |language: &[&str]| {
                run(VERILATOR
                    .command()?
                    .current_dir(folder)
                    .args(language)
                    .args(&flags)
                    .args(design.include_flags()))
            };
            // Old Verilog may use SystemVerilog's keywords as names.
            attempt(&[]).or_else(|cause| attempt(&["+1364-2005ext+v"]).or(Err(cause)))?;
            files_read(folder)
        },
    )
}

/// A name in the model's header, as the Verilog has it.
fn decoded(name: &str) -> String {
    let mut parts = name.trim_start_matches('&').trim_start_matches("__SYM__").split("__0");
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |name, part| {
        match part
            .split_at_checked(2)
            .and_then(|(code, rest)| Some((u8::from_str_radix(code, 16).ok()?, rest)))
        {
            Some((code, rest)) => format!("{name}{}{rest}", char::from(code)),
            None => format!("{name}__0{part}"),
        }
    })
}

/// From a line of the model's header, such as `VL_OUT16(&level,9,0);`.
fn port(line: &str) -> Option<Wire> {
    let (kind, rest) = line.trim().strip_prefix("VL_")?.split_once('(')?;
    let way = [("INOUT", Way::Both), ("IN", Way::In), ("OUT", Way::Out)]
        .into_iter()
        .find(|(word, _)| kind.starts_with(word))?
        .1;
    let mut parts = rest.split([',', ')']);
    let name = decoded(parts.next().filter(|name| name.starts_with('&'))?);
    let [left, right] = [parts.next()?, parts.next()?].map(|end| end.trim().parse::<i64>().ok());
    Some(Wire::new(&name, way, [left?, right?]))
}

pub(super) fn ports(design: &Design) -> Result<Vec<Wire>, ToolError> {
    let header = verilate(design, &design.module, &[], &[], "obj_dir/Vtop.h")?;
    let header = std::fs::read_to_string(&header.path)
        .map_err(|cause| ToolError(format!("Verilator wrote no header: {cause}")))?;
    let mut ports = Vec::from_iter(header.lines().filter_map(port));
    // The header gives every range as a falling one.
    let sources = String::from_iter(
        design.sources.texts.iter().flat_map(|text| text.content.split_whitespace()),
    );
    ports.iter_mut().for_each(|port| port.turn_if_declared_in(&sources));
    Ok(ports)
}

pub(super) fn compile(design: &Design, harness: &Harness) -> Result<Compiled, ToolError> {
    let flags = [BUILD, if harness.traces { &["--trace"] } else { &[] }].concat();
    let cpp = include_str!("pipes.h").to_owned() + harness.cpp;
    let files = [("rastergate_top.v".into(), harness.verilog), ("harness.cpp".into(), &cpp)];
    verilate(design, TOP, &files, &flags, &format!("obj_dir/Vtop{}", std::env::consts::EXE_SUFFIX))
}
