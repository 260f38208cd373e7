//! Icarus Verilog.

use super::cache::{Compiled, work_folder};
use super::{Design, Harness, TOP, Way, Wire};
use rastergate_netlist::tool::{Tool, ToolError, run};

const PURPOSE: &str = "the icarus engine";
pub(crate) const IVERILOG: Tool = Tool {
    commands: &["iverilog"],
    version_flag: "-V",
    purpose: PURPOSE,
    install: "apt install iverilog",
};
pub(crate) const VVP: Tool = Tool {
    commands: &["vvp"],
    version_flag: "-V",
    purpose: PURPOSE,
    install: "apt install iverilog",
};

/// It compiles in a moment, so nothing is cached.
fn build(design: &Design, top: &str, bench: &str) -> Result<Compiled, ToolError> {
    // Files with no time scale take that of the one before.
    let ours = [
        ("rastergate_time.v".into(), "`timescale 1ns / 1ps\n"),
        ("rastergate_top.v".into(), bench),
    ];
    let files = [&ours[..], &design.files()].concat();
    let folder = work_folder(&files)?;
    let attempt = |language: &str| {
        let flags = [language, "-grelative-include", "-s", top, "-o", "top.vvp"];
        run(IVERILOG
            .command()?
            .current_dir(folder.path())
            .args(flags)
            .args(design.include_flags())
            .args(files.iter().map(|(name, _)| name)))
    };
    // A file's name does not always say which language it is in.
    let is_new = (0..design.sources.texts.len()).any(|at| design.is_system_verilog(at));
    let [first, second] = if is_new { ["-g2012", "-g2005"] } else { ["-g2005", "-g2012"] };
    attempt(first).or_else(|cause| attempt(second).or(Err(cause)))?;
    Ok(Compiled { path: folder.path().join("top.vvp"), _folder: Some(folder) })
}

/// They are in the compiled file, as in `.port_info 0 /INPUT 10 "level";`, and their ranges as in `v0 .net "level", 9 0, …`.
pub(super) fn ports(design: &Design) -> Result<Vec<Wire>, ToolError> {
    let compiled = build(design, &design.module, "")?;
    let text = std::fs::read(&compiled.path)
        .map_err(|cause| ToolError(format!("Icarus wrote no file: {cause}")))?;
    let (text, title) =
        (String::from_utf8_lossy(&text), format!("module, \"{0}\" \"{0}\"", design.module));
    let scope = text.split(" .scope ").find(|scope| scope.starts_with(&title)).unwrap_or_default();
    let port = |line: &str| {
        let (words, name) =
            line.trim().strip_prefix(".port_info ")?.strip_suffix("\";")?.split_once(" \"")?;
        let [_, way, width] = Vec::from_iter(words.split(' '))[..] else { return None };
        let way = match way {
            "/INPUT" => Way::In,
            "/OUTPUT" => Way::Out,
            _ => Way::Both,
        };
        let range = scope.split_once(&format!(" \"{name}\", ")).and_then(|(_, rest)| {
            let mut ends = rest.split([' ', ',', ';']).map(str::parse);
            Some([ends.next()?.ok()?, ends.next()?.ok()?])
        });
        Some(Wire::new(name, way, range.or(width.parse::<i64>().ok().map(|width| [width - 1, 0]))?))
    };
    Ok(scope.lines().filter_map(port).collect())
}

pub(super) fn compile(design: &Design, harness: &Harness) -> Result<Compiled, ToolError> {
    build(design, TOP, harness.verilog)
}
