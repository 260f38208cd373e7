//! `--html`: a command's result as one page.

use crate::console::{self, Report};
use rastergate_formats::{Error, Ledger, Output};
use rastergate_view::report::{self, Exhibit};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct HtmlFlag {
    /// Write a report with its pictures and waveforms, as one page that needs no other file
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
}

impl HtmlFlag {
    pub fn is_given(&self) -> bool {
        self.html.is_some()
    }

    pub fn enter(&self, ledger: &mut Ledger) -> Result<(), Error> {
        match &self.html {
            Some(path) if path.as_os_str() == "-" => {
                Err(Error("--html takes a file's name".into()))
            }
            path => path.iter().try_for_each(|path| ledger.named(path)),
        }
    }

    /// The page's findings are the report's text, and the warnings so far.
    pub fn save(
        &self,
        title: &str,
        report: &mut Report,
        exhibits: &[Exhibit],
    ) -> Result<(), Error> {
        let Some(path) = &self.html else { return Ok(()) };
        report.text = format!("{}\n", report.text.trim_end()).trim_start().into();
        let warnings =
            String::from_iter(console::warnings().iter().map(|it| format!("warning: {it}\n")));
        Output::save(
            path,
            report::Report::new(title, report.ok, &(warnings + &report.text), exhibits).html(),
        )?;
        report.text += &format!("report: {}\n", path.display());
        report.json["html"] = path.to_string_lossy().into();
        Ok(())
    }
}
