//! The `rastergate` command: arguments and printing only.

mod board_flags;
mod commands;
mod console;
mod design_flags;
mod examples;
mod flags;
mod scene_flags;

use clap::{Parser, Subcommand};
use commands::*;
use console::{Outcome, Report};
use rastergate_sim::Error;
use std::process::ExitCode;

/// Analogue-era video chips as FPGA cores, each verified against a bit-exact model.
#[derive(Parser)]
#[command(
    version,
    after_help = "\
Example:
  rastergate demo

Exit status: 0 fine, 1 a mismatch or missed timing, 2 bad input, 3 an outside tool is missing or failed."
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Print one JSON object instead of text
    #[arg(long, global = true)]
    json: bool,
    /// The number of threads [default: one for each core]
    #[arg(long, short, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,
}

#[derive(Subcommand)]
enum Command {
    Demo(demo::Demo),
    Examples(commands::examples::Examples),
    View(Box<view::View>),
    List(list::List),
    Generate(Box<generate::Generate>),
    Render(Box<render::Render>),
    Verify(Box<verify::Verify>),
    Screen(Box<screen::Screen>),
    Diff(diff::Diff),
    Build(Box<build::Build>),
    Decode(Box<decode::Decode>),
    Mode(mode::Mode),
    Font(font::Font),
    Dac(dac::Dac),
    Measure(measure::Measure),
    Doctor(doctor::Doctor),
    Completions(completions::Completions),
}

fn run(arguments: Arguments) -> Outcome {
    let threads = rayon::ThreadPoolBuilder::new().num_threads(arguments.jobs.unwrap_or(0).into());
    let threads = threads.build().map_err(|cause| Error::input(format!("--jobs: {cause}")))?;
    threads.install(|| match arguments.command {
        Command::Demo(command) => command.run(),
        Command::Examples(command) => command.run(),
        Command::View(command) => command.run(arguments.json),
        Command::List(command) => command.run(),
        Command::Generate(command) => command.run(),
        Command::Render(command) => command.run(arguments.json),
        Command::Verify(command) => command.run(),
        Command::Screen(command) => command.run(arguments.json),
        Command::Diff(command) => command.run(),
        Command::Build(command) => command.run(),
        Command::Decode(command) => command.run(arguments.json),
        Command::Mode(command) => command.run(),
        Command::Font(command) => command.run(),
        Command::Dac(command) => command.run(),
        Command::Measure(command) => command.run(),
        Command::Doctor(command) => command.run(),
        Command::Completions(command) => command.run(),
    })
}

fn main() -> ExitCode {
    let mut arguments = Arguments::try_parse().unwrap_or_else(|error| {
        if error.use_stderr() && std::env::args_os().any(|word| word == "--json") {
            _ = Report::new(
                false,
                String::new(),
                serde_json::json!({ "error": error.render().to_string() }),
            )
            .print(true);
        }
        let is_written = console::has_written(error.print());
        std::process::exit(if is_written { error.exit_code() } else { 2 })
    });
    if let Command::Mode(mode) = &mut arguments.command {
        arguments.json |= mode.take_json_flag();
    }
    // Without the handler, an interrupted run only leaves its hidden drafts.
    _ = ctrlc::set_handler(|| rastergate_formats::discard_drafts(|| std::process::exit(130)));
    let json = arguments.json;
    let (report, status) = match run(arguments) {
        Ok(report) if report.ok => (report, 0),
        Ok(report) => (report, 1),
        Err(error) => {
            console::tell(format!("error: {error}"));
            let report = Report::new(
                false,
                String::new(),
                serde_json::json!({ "error": error.to_string() }),
            );
            (report, if matches!(error, Error::Tool(_)) { 3 } else { 2 })
        }
    };
    // A command that prints as it goes has no object left to print.
    let json = json && !report.json.is_null();
    ExitCode::from(if console::has_written(report.print(json)) { status } else { status.max(2) })
}
