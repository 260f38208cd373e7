use super::frames::{Format, FrameFlags, Frames, Unlike, test_case};
use super::verdicts::save_junit;
use crate::console::{self, Bar, Outcome, Report};
use crate::design_flags::{DesignFlags, engine_parser};

use rastergate_formats::capture::dump::Dump;
use rastergate_formats::picture::Picture;
use rastergate_formats::scene::MOST_FRAMES;
use rastergate_formats::verilog::Sources;
use rastergate_formats::{Ledger, Options, Place};
use rastergate_sim::receiver::{FindingKind, Probe, Reception};
use rastergate_sim::{Engine, Error, Progress};
use rastergate_spec::{Hertz, Key, Mode, timing};
use serde_json::{Value, json};
use std::path::PathBuf;

/// The frames of a simulation, unless a flag or stored frames say: enough to see a change of length, or for a second of video.
const FRAMES: u64 = 3;
const VIDEO_FRAMES: u64 = 60;

/// Show what a monitor would make of any Verilog design, VCD or FST
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  rastergate screen pong.v -o pong.gif
  rastergate screen pong.v --frames 3 --check golden --strict
  rastergate screen run.vcd --pin r=out[0],out[4] -o frames/

The roles for --pin are clk, rst, rst_n, hsync, vsync, de, r, g, b, and rgb for all three colours.")]
pub struct Screen {
    /// Verilog or SystemVerilog files, or one VCD or FST
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// How many frames [default: as many as are stored; or 3, and 60 for a video; or all of a waveform's]
    #[arg(long = "frames", value_name = "N", value_parser = clap::value_parser!(u64).range(1..=MOST_FRAMES))]
    count: Option<u64>,
    /// Exit with 1 on any finding
    #[arg(long)]
    strict: bool,
    /// The mode that was meant: a name from `list`, WIDTHxHEIGHT@HZ, a modeline or an EDID file [default: the nearest standard one]
    #[arg(long, allow_hyphen_values = true)]
    mode: Option<String>,
    /// The rate of the design's clock [default: a waveform's own, or the mode's]
    #[arg(long, value_name = "MHZ")]
    clock_mhz: Option<f64>,
    /// The simulator; icarus is slow, but sees X and Z [default: verilator, or else icarus]
    #[arg(long, value_parser = engine_parser(&[Engine::Verilator, Engine::Icarus]))]
    engine: Option<Engine>,
    #[command(flatten)]
    frames: FrameFlags,
    #[command(flatten)]
    design: DesignFlags,
}

fn describe(reception: &Reception) -> String {
    let pins =
        Vec::from_iter(reception.pins.iter().map(|(role, bits)| {
            if role == bits { bits.clone() } else { format!("{role}={bits}") }
        }));
    let mut text = format!("{}: {}\n", reception.top, pins.join(" "));
    if let Some(mode) = &reception.mode {
        let name = match (mode.name, reception.reference.as_ref().and_then(|it| it.name)) {
            (Some(name), _) => name.into(),
            (None, Some(name)) => format!("{}x{}, not quite {name}", mode.h.active, mode.v.active),
            (None, None) => {
                format!("{}x{}, which is no standard mode", mode.h.active, mode.v.active)
            }
        };
        let step = (reception.clocks_in_a_pixel * 1000.0).round() / 1000.0;
        let divided =
            if step == 1.0 { String::new() } else { format!(", with {step} clocks in a pixel") };
        let frames = if reception.frames == 1 { "frame" } else { "frames" };
        text += &format!("{} {frames} of {name}{divided}\n", reception.frames);
        if reception.has_syncs() {
            text += &super::mode::counts_of(mode);
        }
    }
    text.extend(reception.findings.iter().map(|finding| {
        format!("{}: {}\n", json!(finding.kind).as_str().unwrap_or_default(), finding.text)
    }));
    text + if reception.findings.is_empty() { "no findings\n" } else { "" }
}

/// What was assumed for lack of pins or of a standard mode.
fn doubts(reception: &Reception, clock: Option<Hertz>) -> Vec<String> {
    let Some(mode) = &reception.mode else { return Vec::new() };
    let off_rate = reception
        .reference
        .as_ref()
        .filter(|it| clock.is_some() && (mode.line_hz() / it.line_hz() - 1.0).abs() > 0.05);
    [
        (!reception.has_syncs()).then(|| "there are no syncs among the pins, so de gives the lines and frames, and the syncs are not checked; --pin hsync=PORT and --pin vsync=PORT name them".into()),
        (!reception.has("de") && reception.reference.is_none()).then(|| "with no de and no standard mode, the picture is all that lies between the syncs; --mode says what was meant".into()),
        off_rate.map(|it| format!("at that clock, lines come at {:.2} kHz, where {it} has {:.2}", mode.line_hz() / 1000.0, it.line_hz() / 1000.0)),
    ].into_iter().flatten().collect()
}

impl Screen {
    /// The probe, and any file that the mode is read from.
    fn probe(&self) -> Result<(Probe, Vec<PathBuf>), Error> {
        let (mut probe, mut options, mut warnings) =
            (self.design.probe(), Options::default(), Vec::new());
        if let Some(mode) = &self.mode {
            options.set(Key::Mode, mode, Place::Named("--mode".into()));
            probe.mode = Some(options.resolve(&timing::INTERFACE, &mut warnings)?.mode);
        }
        if let Some(mhz) = self.clock_mhz.filter(|mhz| !(0.1..=10_000.0).contains(mhz)) {
            return Err(Error::input(format!(
                "--clock-mhz: {mhz} is out of range; it must be 0.1 to 10000"
            )));
        }
        console::warn(&warnings);
        (probe.clock, probe.engine) = (self.clock_mhz.map(Hertz::from_mhz), self.engine);
        Ok((probe, options.files()))
    }

    /// `None` for a waveform.
    fn sources(&self) -> Result<Option<Sources>, Error> {
        let Some(waveform) = self.files.iter().find(|path| Dump::is_one(path)) else {
            return self.design.sources(&self.files).map(Some);
        };
        match self
            .design
            .needs_sources()
            .or(self.engine.map(|_| "--engine"))
            .or((self.files.len() > 1).then_some("a second file"))
        {
            Some(what) => Err(Error::input(format!(
                "{} is a waveform, and {what} is for Verilog",
                waveform.display()
            ))),
            None => Ok(None),
        }
    }

    pub fn run(self, json: bool) -> Outcome {
        let (to_stdout, (probe, mode_files), sources) =
            (self.frames.take_stdout(&[("--json", json)])?, self.probe()?, self.sources()?);
        let usual = match self.frames.format()? {
            Some(Format::Samples) => {
                return Err(Error::input(
                    "--format samples is for composite video, which screen does not make",
                ));
            }
            Some(Format::Gif | Format::Y4m | Format::Raw) => VIDEO_FRAMES,
            _ => FRAMES,
        };
        let count =
            self.count.or(sources.as_ref().map(|_| self.frames.stored_frames().unwrap_or(usual)));
        let mut ledger = Ledger::reading(
            sources
                .as_ref()
                .map_or(self.files.clone(), Sources::files)
                .into_iter()
                .chain(mode_files),
        );
        let (plan, mut frames, bar) =
            (self.frames.plan(&mut ledger, count)?, Frames::default(), Bar::new("frames"));
        bar.expect(count.unwrap_or(0));
        let mut sink = |frame, mode: &Mode, picture: &Picture| {
            bar.advance(1);
            // A testbench's clock is often of no real rate, and a video must still play.
            let at_60_hz = Mode { clock: Hertz(60 * mode.frame_clocks()), ..mode.clone() };
            Ok(plan.put(
                &mut frames,
                if (20.0..250.0).contains(&mode.field_hz()) { mode } else { &at_60_hz },
                picture,
                plan.prepare(frame, picture),
            )?)
        };
        let reception = match &sources {
            Some(sources) => probe.watch_design(sources, count.unwrap_or(usual), &mut sink)?,
            None => probe.watch_recording(&self.files[0], count, &mut sink)?,
        };
        drop(bar);
        console::warn(&[reception.warnings.clone(), doubts(&reception, probe.clock)].concat());

        // Stored frames are never replaced by those of a run that has failed.
        let is_whole = reception.frames >= count.unwrap_or(1);
        let mut text = describe(&reception);
        if is_whole {
            text += &plan.finish(&mut frames, ("design", &self.files[0]), &mut ledger)?;
        } else if reception.frames > 0 {
            text += &format!(
                "there are only {} of the {} frames that are wanted, so none is written\n",
                reception.frames,
                count.unwrap_or(1)
            );
        }
        let faults = reception
            .findings
            .iter()
            .filter(|finding| self.strict || (finding.kind == FindingKind::NoSync && !is_whole));
        let fault = faults
            .map(|finding| finding.text.clone())
            .chain((!is_whole).then(|| format!("there are {} frames", reception.frames)))
            .reduce(|all, next| all + "\n" + &next);
        let ok = fault.is_none() && frames.unlike.is_empty();
        if let Some(path) = &self.frames.junit {
            let mut suite = plan.suite(&frames, &self.files[0]);
            let mut timing = test_case("timing", fault);
            timing.set_system_out(describe(&reception));
            suite.add_test_case(timing);
            save_junit("screen", suite, path)?;
        }

        let pins = Value::from_iter(reception.pins.iter().cloned());
        let json = json!({ "top": reception.top, "pins": pins, "frames": reception.frames, "mode": reception.mode.as_ref().map(super::mode::json_of), "clocks_in_a_pixel": reception.clocks_in_a_pixel,
            "has_syncs": reception.has_syncs(), "findings": reception.findings, "differences": Vec::from_iter(frames.unlike.iter().map(Unlike::to_json)) });
        let mut report = Report::new(ok, text, json);
        self.frames.html.save(
            &format!("screen {}", self.files[0].display()),
            &mut report,
            &frames.exhibits(),
        )?;
        if to_stdout {
            console::tell(std::mem::take(&mut report.text).trim_end().into());
        }
        Ok(report)
    }
}
