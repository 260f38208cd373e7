//! Results go to standard output; progress and warnings go to standard error.

use indicatif::{ProgressBar, ProgressStyle};
use serde_json::Value;
use std::io::{self, Write};
use std::sync::Mutex;

pub type Outcome = Result<Report, rastergate_sim::Error>;

static WARNINGS: Mutex<Vec<String>> = Mutex::new(Vec::new());

/// A command's result, for people and for programs.
pub struct Report {
    pub ok: bool,
    pub text: String,
    pub json: Value,
}

impl Report {
    pub fn new(ok: bool, text: String, json: Value) -> Self {
        Self { ok, text, json }
    }

    pub fn print(mut self, json: bool) -> io::Result<()> {
        if json {
            self.json["ok"] = self.ok.into();
            self.json["warnings"] = warnings().into();
            self.text = format!("{:#}", self.json);
        }
        if self.text.is_empty() {
            Ok(())
        } else {
            writeln!(io::stdout(), "{}", self.text.trim_end())
        }
    }
}

/// Whether standard output took all. A reader that has gone away is not our fault.
pub fn has_written(result: io::Result<()>) -> bool {
    let failure = result
        .and_then(|()| io::stdout().flush())
        .err()
        .filter(|cause| cause.kind() != io::ErrorKind::BrokenPipe);
    failure
        .inspect(|cause| tell(format!("error: standard output cannot be written: {cause}")))
        .is_none()
}

pub fn tell(message: String) {
    _ = writeln!(std::io::stderr(), "{message}");
}

/// Prints each warning that has not been printed yet.
pub fn warn(warnings: &[String]) {
    let Ok(mut told) = WARNINGS.lock() else { return };
    for warning in warnings {
        if !told.contains(warning) {
            tell(format!("warning: {warning}"));
            told.push(warning.clone());
        }
    }
}

/// The warnings that have been printed.
pub fn warnings() -> Vec<String> {
    WARNINGS.lock().map_or(Vec::new(), |told| told.clone())
}

/// Lets each warning be printed again.
pub fn forget_warnings() {
    WARNINGS.lock().iter_mut().for_each(|told| told.clear());
}

/// Rows of cells, with the columns lined up.
pub fn table(rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let rows: Vec<_> = rows.into_iter().collect();
    let width = |column: usize| {
        rows.iter()
            .filter_map(|row| row.get(column))
            .map(|cell| cell.chars().count())
            .max()
            .unwrap_or(0)
    };
    let line = |row: &Vec<String>| {
        row.iter()
            .enumerate()
            .map(|(column, cell)| format!("  {cell:<0$}", width(column)))
            .collect::<String>()
    };
    rows.iter().map(|row| line(row).trim_end().to_owned() + "\n").collect()
}

/// A progress bar, shown only on a terminal.
pub struct Bar(ProgressBar);

impl Bar {
    pub fn new(units: &'static str) -> Self {
        let style =
            ProgressStyle::with_template("{wide_bar} {human_pos} of {human_len} {msg}, {eta} left");
        Self(
            ProgressBar::new(0)
                .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
                .with_message(units),
        )
    }
}

impl rastergate_sim::Progress for Bar {
    fn expect(&self, units: u64) {
        self.0.inc_length(units);
    }

    fn advance(&self, units: u64) {
        self.0.inc(units);
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}

/// The warning for a circuit whose mode a monitor may refuse.
pub fn doubt_of_mode(circuit: &rastergate_sim::Circuit) -> Option<String> {
    rastergate_formats::mode::doubt_on_screen(&circuit.settings.mode)
        .filter(|_| circuit.core.is_shaped_by(&rastergate_spec::Setting::MODE))
}
