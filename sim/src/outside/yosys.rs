//! Yosys, on anybody's Verilog.

use super::cache::work_folder;
use super::{Design, Way, Wire};
use crate::Error;
use rastergate_formats::Draft;
use rastergate_netlist::tool::{Tool, ToolError, run};
use std::path::Path;

pub(crate) const YOSYS: Tool = Tool {
    commands: &["yosys"],
    version_flag: "-V",
    purpose: "--prove and --source",
    install: "apt install yosys",
};

/// A path as a word of Yosys's script, which has no way to quote one.
fn word(path: &Path) -> Result<String, Error> {
    let path = path.to_string_lossy();
    if path.contains(|it: char| it.is_whitespace() || "\";#".contains(it)) {
        return Err(Error::input(format!(
            "{path}: Yosys cannot take a folder whose path has a space, a quote, ; or #"
        )));
    }
    Ok(path.into())
}

/// Reads the design and some more files, and then runs a script, in which `@` stands for the folder that it gives.
pub(crate) fn run_on(
    design: &Design,
    more: &[(String, &str)],
    script: &str,
) -> Result<Draft, Error> {
    let files = [&design.files(), more].concat();
    let folder = work_folder(&files)?;
    let here = word(&std::path::absolute(folder.path()).unwrap_or_default())?;
    let searched = design
        .sources
        .folders
        .iter()
        .filter(|_| design.sources.texts.iter().any(|text| text.content.contains("`include")));
    let flags = searched
        .map(|folder| Ok(format!(" -I{}", word(folder)?)))
        .collect::<Result<String, Error>>()?;
    let attempt = |language: &str| {
        let reads: String = files
            .iter()
            .map(|(name, _)| format!("read_verilog{language}{flags} {here}/{name}; "))
            .collect();
        let script = reads + &script.replace('@', &here).replace('\n', "; ");
        run(YOSYS.command()?.current_dir(design.sources.home()).args(["-q", "-p", &script]))
    };
    let ran = attempt(" -sv").or_else(|cause| attempt("").or(Err(cause)));
    ran.map_err(|ToolError(said)| {
        ToolError(design.in_own_names(&said.replace(&format!("{here}/"), "")))
    })?;
    Ok(folder)
}

/// Writes some files into a folder that [`run_on`] gave, and runs another script there.
pub(crate) fn run_in(folder: &Draft, files: &[(&str, &str)], script: &str) -> Result<(), Error> {
    for (name, text) in files {
        std::fs::write(folder.path().join(name), text)
            .map_err(|cause| ToolError(format!("no scratch file for Yosys: {cause}")))?;
    }
    run(YOSYS.command()?.current_dir(folder.path()).args([
        "-q",
        "-p",
        &script.replace('\n', "; "),
    ]))?;
    Ok(())
}

pub(crate) fn read(folder: &Draft, name: &str) -> Result<Vec<u8>, Error> {
    Ok(std::fs::read(folder.path().join(name))
        .map_err(|cause| ToolError(format!("Yosys wrote no {name}: {cause}")))?)
}

/// From lines such as `wire width 4 offset 1 upto input 3 \level`.
pub(crate) fn ports(design: &Design) -> Result<Vec<Wire>, Error> {
    let folder = run_on(
        design,
        &[],
        &format!("hierarchy -top {0}; dump -o @/ports.txt {0}/x:*", design.module),
    )?;
    let port = |line: &str| {
        let words = Vec::from_iter(line.trim().strip_prefix("wire ")?.split(' '));
        let number = |key| {
            words
                .windows(2)
                .find(|pair| pair[0] == key)
                .and_then(|pair| pair[1].parse::<i64>().ok())
        };
        let way = [("input", Way::In), ("output", Way::Out), ("inout", Way::Both)]
            .into_iter()
            .find(|(word, _)| words.contains(word))?
            .1;
        let low = number("offset").unwrap_or(0);
        let high = low + number("width").unwrap_or(1) - 1;
        Some(Wire::new(
            words.last()?.strip_prefix('\\')?,
            way,
            if words.contains(&"upto") { [low, high] } else { [high, low] },
        ))
    };
    Ok(String::from_utf8_lossy(&read(&folder, "ports.txt")?).lines().filter_map(port).collect())
}
