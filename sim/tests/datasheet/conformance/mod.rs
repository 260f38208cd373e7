//! The conformance tables: a row for every function, pin and limit of each datasheet.
//!
//! A chip's rows are in `sheets/CHIP.txt`, one to a line, with five cells between bars:
//!
//! | Cell | Holds |
//! |---|---|
//! | Key | The lines of the datasheet's text, as in `L409` or `L370-372,L114`. A letter at the end tells apart rows of the same lines |
//! | Item | What the sheet states, in our words |
//! | Limits | Nothing; the sheet's `2.5..3.1 V`, which may lack an end; or its typical value with our tolerance, `2.8 ± 0.03 V` |
//! | Verdict | `met`, `exception`, `analogue` where a digital core cannot show it, or `text` for lines that state nothing to meet |
//! | Evidence | Tests, as `FILE::name` with commas between, and then after a `;` the reason that all but `met` need |
//!
//! FILE is a path without `.rs`, from `sim/tests/datasheet` or from the project's root. A test gets a
//! row's limits only through [`Sheet::check`].

mod page;
mod row;

use row::{Row, Verdict};
use std::collections::BTreeSet;
use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

/// A chip's conformance table.
pub struct Sheet {
    chip: &'static str,
    rows: Vec<Row>,
}

macro_rules! sheets {
    ($($name:ident $chip:literal,)*) => {
        $(pub static $name: LazyLock<Sheet> =
            LazyLock::new(|| Sheet::new($chip, include_str!(concat!("../sheets/", $chip, ".txt"))));)*

        fn sheets() -> impl Iterator<Item = &'static Sheet> {
            [$(&*$name),*].into_iter()
        }
    };
}

sheets! {
    CXA3503R "cxa3503r",
    HT7123A "ht7123a",
    MAX7456 "max7456",
    MS6464 "ms6464",
    TDA4886A "tda4886a",
    TDA9203A "tda9203a",
}

impl Sheet {
    fn new(chip: &'static str, text: &'static str) -> Self {
        let row = |(line, number)| {
            Row::parse(line).unwrap_or_else(|cause| panic!("{chip}.txt:{number}: {cause}"))
        };
        Self { chip, rows: text.lines().zip(1..).filter(|it| !it.0.is_empty()).map(row).collect() }
    }

    /// Fails unless a measurement, in the row's unit, is within the limits of the row with this key.
    #[track_caller]
    pub fn check(&self, key: &str, measured: f64, on: impl Display) {
        let row = self.rows.iter().find(|row| row.key == key);
        let Some(Row { item, limits: Some(limits), .. }) = row else {
            panic!("the {} has no row {key} with limits", self.chip)
        };
        assert!(limits.range.contains(&measured), "{key}, {item}, {on}: {measured}, not {limits}");
    }
}

/// A chip's table, for its page.
pub fn table_of(chip: &str) -> String {
    page::table(sheets().find(|sheet| sheet.chip == chip).expect(chip))
}

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// The source of a test that a row names.
fn source_of(test: &str) -> Option<String> {
    let (file, name) = test.split_once("::")?;
    let read = |folder| std::fs::read_to_string(root().join(folder).join(format!("{file}.rs")));
    let source = read("sim/tests/datasheet").or_else(|_| read("")).ok()?.replace('\r', "");
    let (before, rest) = source.split_once(&format!("\nfn {name}("))?;
    before
        .rsplit("\n\n")
        .next()?
        .contains("#[test]")
        .then(|| rest.split("\n}").next())?
        .map(Into::into)
}

#[test]
fn each_row_names_tests_that_exist_and_that_use_its_limits() {
    let mut faults = Vec::new();
    for Sheet { chip, rows } in sheets() {
        let mut keys = BTreeSet::new();
        for row in rows {
            let (key, sources) = (row.key, row.tests.iter().map(|test| source_of(test)));
            let Some(sources) = sources.collect::<Option<Vec<_>>>() else {
                faults.push(format!("{chip} {key}: not all of {:?} are tests", row.tests));
                continue;
            };
            let is_used = sources.iter().any(|source| source.contains(&format!("\"{key}\"")));
            if row.verdict == Verdict::Met && row.limits.is_some() && !is_used {
                faults.push(format!("{chip} {key}: none of its tests checks its limits"));
            }
            faults.extend((!keys.insert(key)).then(|| format!("{chip} {key}: the key is taken")));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
#[ignore = "needs the datasheets"]
fn every_line_of_each_datasheet_is_in_a_row() {
    let mut missed = Vec::new();
    for Sheet { chip, rows } in sheets() {
        let path = root().join(format!("../shared/datasheets/{chip}.txt"));
        let text = std::fs::read_to_string(path).expect("the datasheets are in ../shared");
        let is_covered = |line| rows.iter().flat_map(|it| &it.lines).any(|it| it.contains(&line));
        let lines = (1..).zip(text.split('\n')).filter(|(_, text)| !text.trim().is_empty());
        missed.extend(lines.filter(|it| !is_covered(it.0)).map(|it| format!("{chip} L{}", it.0)));
    }
    assert!(missed.is_empty(), "no row has {}", missed.join(", "));
}
