//! The tree keeps to `docs/architecture.md`: which crate may use which, no module imports another
//! round a circle, and general code knows no chip by name.

mod imports;

use rastergate_spec::{CORES, Role};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// The rows of the page's table: a folder, and the others that it may use.
fn table() -> Vec<(String, Vec<String>)> {
    let page = std::fs::read_to_string(format!("{ROOT}/docs/architecture.md")).unwrap();
    let row = |line: &str| {
        let (folder, rest) = line.strip_prefix("| `")?.split_once("/` |")?;
        let may_use = rest.rsplit('|').nth(1)?.split(',').map(|name| name.trim().to_owned());
        Some((folder.to_owned(), may_use.collect()))
    };
    page.lines().filter_map(row).collect()
}

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let all = paths.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] });
    all.filter(|path| path.extension().is_some_and(|kind| kind == "rs")).collect()
}

/// A file's lines of code, without comments and without its tests.
fn code(path: &Path) -> Vec<String> {
    let text = std::fs::read_to_string(path).unwrap();
    let lines =
        text.lines().take_while(|line| !line.starts_with("#[cfg(") || !line.contains("test"));
    lines.filter(|line| !line.trim_start().starts_with("//")).map(String::from).collect()
}

#[test]
fn each_crate_uses_only_those_that_the_table_allows() {
    let (table, manifest) =
        (table(), std::fs::read_to_string(format!("{ROOT}/Cargo.toml")).unwrap());
    let members = manifest.lines().find_map(|line| line.strip_prefix("members = ")).unwrap();
    for member in members.split('"').skip(1).step_by(2) {
        let (_, allowed) = table.iter().find(|(folder, _)| folder == member).expect(member);
        let manifest = std::fs::read_to_string(format!("{ROOT}/{member}/Cargo.toml")).unwrap();
        let lines = manifest.lines().skip_while(|line| *line != "[dependencies]").skip(1);
        let ours = lines
            .take_while(|line| !line.starts_with('['))
            .filter_map(|it| it.strip_prefix("rastergate-"));
        for used in ours.map(|line| line.split(['.', ' ']).next().unwrap()) {
            assert!(allowed.iter().any(|name| name == used), "{member} uses {used}");
        }
    }
}

#[test]
fn no_modules_import_each_other_round_a_circle() {
    let folders = table().into_iter().map(|(folder, _)| Path::new(ROOT).join(folder));
    let roots =
        folders.map(|folder| if folder.ends_with("src") { folder } else { folder.join("src") });
    let circles: Vec<_> = roots.flat_map(|root| imports::circles(&root)).collect();
    assert!(circles.is_empty(), "{circles:#?}");
}

/// The names of the chips, and those of their pins that are not also plain words or lines of any bus.
fn chips_words() -> BTreeSet<String> {
    let chips = CORES.iter().filter(|core| !core.is_design && core.name != "timing");
    let pins = CORES.iter().flat_map(|core| core.inputs.iter().chain(core.outputs));
    // Scenes and analysers' exports use these words for other things.
    let is_plain =
        |name: &str| ["x", "r", "start", "stop", "address", "black", "white"].contains(&name);
    let pins = pins.filter(|pin| !matches!(pin.role, Role::Bus("i2c", _)) && !is_plain(pin.name));
    chips.map(|core| core.name.into()).chain(pins.map(|pin| format!("\"{}\"", pin.name))).collect()
}

#[test]
fn general_code_hardly_names_a_chip_or_a_pin() {
    let own = CORES.iter().map(|core| core.name.trim_end_matches("_target"));
    let own: Vec<_> = own.chain(["catalogue"]).collect();
    let (words, mut found) = (chips_words(), Vec::new());
    for root in ["sim", "host", "export", "formats", "view"]
        .map(|name| Path::new(ROOT).join(name).join("src"))
    {
        for path in sources(&root) {
            let top = path.strip_prefix(&root).unwrap().iter().next().unwrap().to_str().unwrap();
            if own.contains(&top.trim_end_matches(".rs")) || path.ends_with("tests.rs") {
                continue;
            }
            // A crate's list of its chips' folders is part of its catalogue.
            let lines = code(&path).into_iter().filter(|line| !line.starts_with("mod "));
            let names = |line: &str, word: &str| {
                line.match_indices(word).any(|(at, _)| {
                    word.starts_with('"') || !line[..at].ends_with(char::is_alphabetic)
                })
            };
            let naming =
                lines.filter(|line| words.iter().any(|it| names(&line.to_lowercase(), it)));
            found.extend(naming.map(|line| format!("{}: {}", path.display(), line.trim())));
        }
    }
    assert!(found.len() <= 20, "{found:#?}");
}
