//! The manual's commands work as printed.

use crate::support::Scratch;
use rayon::prelude::*;
use std::path::{Path, PathBuf};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn pages() -> Vec<PathBuf> {
    let files = |folder| {
        Path::new(ROOT).join(folder).read_dir().unwrap().map(|entry| entry.unwrap().path())
    };
    let all = ["", "docs", "docs/chips"].into_iter().flat_map(files);
    all.filter(|path| path.extension() == Some("md".as_ref())).collect()
}

/// A page's fenced blocks: the language of each, and its text.
fn blocks(page: &Path) -> Vec<(String, String)> {
    let text = std::fs::read_to_string(page).unwrap();
    let inside = text.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap());
    inside.map(|(language, text)| (language.into(), text.into())).collect()
}

/// Those need the checkout and minutes of compiling, so the scripts in `.ci` run them.
fn is_for_cargo(script: &str) -> bool {
    script.contains("cargo ")
}

#[test]
#[ignore = "needs every outside tool"]
fn each_pages_commands_run_in_order_and_print_what_it_shows() {
    pages().par_iter().for_each(|page| {
        let scratch = Scratch::new();
        // A tutorial starts from the installed command alone.
        if !std::fs::read_to_string(page).unwrap().contains("\nrastergate examples") {
            scratch.run("rastergate examples").exits(0);
        }
        let ours = Path::new(env!("CARGO_BIN_EXE_rastergate")).parent().unwrap().display();
        let path = format!("{ours}:{}", std::env::var("PATH").unwrap());
        let mut printed = String::new();
        for (language, text) in blocks(page) {
            if language == "sh" && !is_for_cargo(&text) {
                let mut shell = scratch.command("bash -euo pipefail -c");
                let ran = crate::support::finish(shell.arg(&text).env("PATH", &path));
                assert_eq!(ran.status, 0, "{}:\n{text}{}", page.display(), ran.printed());
                printed = ran.printed();
            }
            // A `text` block is lines from the output of the commands above it.
            for line in text.lines().filter(|_| language == "text") {
                assert!(
                    printed.contains(line.trim()),
                    "{}: no {line:?} in\n{printed}",
                    page.display()
                );
            }
        }
    });
}

#[test]
fn the_manuals_cargo_commands_are_in_the_ci_scripts() {
    let script = |name| std::fs::read_to_string(format!("{ROOT}/.ci/{name}")).unwrap();
    let scripts = script("run") + &script("long");
    for (language, text) in pages().iter().flat_map(|page| blocks(page)) {
        for line in text.lines().filter(|_| language == "sh" && is_for_cargo(&text)) {
            let command = line.split(" #").next().unwrap().trim();
            assert!(scripts.lines().any(|run| run == command), "{command}");
        }
    }
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    for page in pages() {
        let text = std::fs::read_to_string(&page).unwrap();
        let prose: String = text.split("```").step_by(2).collect();
        let links = prose.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
        let images = prose.split("src=\"").skip(1).map(|rest| rest.split('"').next().unwrap());
        for link in links.chain(images).filter(|link| !link.contains("://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            assert!(target.exists(), "{}: {link}", page.display());
            let is_heading = |line: &str| {
                let words = line.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
                // An anchor has none of its heading's punctuation.
                line.starts_with('#')
                    && words.replace(|it: char| !it.is_alphanumeric() && !"-_".contains(it), "")
                        == anchor
            };
            assert!(
                anchor.is_empty()
                    || std::fs::read_to_string(target).unwrap().lines().any(is_heading),
                "{}: {link}",
                page.display()
            );
        }
    }
}
