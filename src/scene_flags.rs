//! The flags that say how to read a capture, and a path that is either a capture or a scene.

use crate::console;
use rastergate_formats::capture::{self, Capture, Hints};
use rastergate_formats::scene::{Context, Scene, Source};
use rastergate_formats::{Draft, Place};
use rastergate_sim::Error;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

/// They are read as text, so that flags and scenes agree.
#[derive(clap::Args)]
#[command(next_help_heading = "Captures")]
pub struct CaptureFlags {
    /// The chip on a 3-wire bus, a preamplifier at a hexadecimal address, or none [default: tda9203a@6E and tda4886a@44]
    #[arg(long, value_name = "NAME[@ADDRESS]")]
    chip: Vec<String>,
    /// Look for one bus only: i2c or 3-wire
    #[arg(long)]
    bus: Option<String>,
    /// I2C's clock, by its name or number
    #[arg(long, value_name = "CHANNEL")]
    scl: Option<String>,
    /// I2C's data
    #[arg(long, value_name = "CHANNEL")]
    sda: Option<String>,
    /// The 3-wire clock
    #[arg(long, value_name = "CHANNEL", aliases = ["sclk", "sck"])]
    clk: Option<String>,
    /// The 3-wire data
    #[arg(long, value_name = "CHANNEL", aliases = ["mosi", "sdata"])]
    data: Option<String>,
    /// The 3-wire select, or none
    #[arg(long, value_name = "CHANNEL", alias = "sen")]
    cs: Option<String>,
    /// The select's active level: low, high, or latch if a rise ends each transfer
    #[arg(long, value_name = "LEVEL")]
    cs_active: Option<String>,
    /// The 3-wire clock's mode as SPI numbers them: 0 and 3 read on the rise, 1 and 2 on the fall
    #[arg(long, value_name = "N", alias = "spi-mode")]
    clock_mode: Option<String>,
    /// The first bit of a 3-wire byte: msb or lsb [default: msb]
    #[arg(long, value_name = "ORDER")]
    bit_order: Option<String>,
    /// The bits in the addresses of an analyser's export: 7, or 8 with the read bit
    #[arg(long, value_name = "N")]
    address_bits: Option<String>,
    /// The rate of a capture that gives none or a wrong one, as in 500kHz
    #[arg(long, value_name = "RATE")]
    sample_rate: Option<String>,
    /// The level above which a scope's channel is high; CH1=1.5,CH2=0.9 gives each its own [default: the middle of its swing]
    #[arg(long, value_name = "VOLTS", allow_hyphen_values = true)]
    threshold: Option<String>,
}

impl CaptureFlags {
    /// Each flag that was given, with its value.
    pub fn given(&self) -> impl Iterator<Item = (&'static str, &str)> {
        let single = [
            ("bus", &self.bus),
            ("scl", &self.scl),
            ("sda", &self.sda),
            ("clk", &self.clk),
            ("data", &self.data),
            ("cs", &self.cs),
            ("cs-active", &self.cs_active),
            ("clock-mode", &self.clock_mode),
            ("bit-order", &self.bit_order),
            ("address-bits", &self.address_bits),
            ("sample-rate", &self.sample_rate),
            ("threshold", &self.threshold),
        ];
        let chips = self.chip.iter().map(|chip| ("chip", chip.as_str()));
        chips.chain(single.into_iter().filter_map(|(flag, value)| Some((flag, value.as_deref()?))))
    }

    pub fn add_to(&self, hints: Hints) -> Result<Hints, Error> {
        hints_of(hints, self.given())
    }
}

fn hints_of<'a>(
    mut hints: Hints,
    flags: impl Iterator<Item = (&'static str, &'a str)>,
) -> Result<Hints, Error> {
    for (flag, value) in flags {
        hints.set(flag, value).map_err(|cause| Place::Named(format!("--{flag}")).error(cause))?;
    }
    Ok(hints)
}

/// A capture's format, its lines, and what was assumed.
pub fn findings(capture: &Capture) -> String {
    let wirings = capture.wirings.iter().map(ToString::to_string);
    let lines = wirings.chain(capture.notes.iter().cloned()).map(|line| format!("\n  {line}"));
    format!("{}: {}{}", capture.path.display(), capture.format, lines.collect::<String>())
}

/// For a command that takes a capture in place of a scene.
#[derive(clap::Args)]
pub struct SceneFlags {
    #[command(flatten)]
    capture: CaptureFlags,
    /// Play the recorded edges with their idle time, and report each acknowledge that differs
    #[arg(long, help_heading = "Captures")]
    real_time: bool,
    /// A copy of the video on standard input.
    #[arg(skip)]
    spooled: OnceLock<Result<Draft, String>>,
}

impl SceneFlags {
    /// Lets a scene be played more than once, which a video on standard input could not be.
    pub fn make_repeatable(&self, scene: &mut Scene) -> Result<(), Error> {
        if matches!(&scene.source, Source::Video(path) if path == Path::new("-")) {
            let spool = || {
                let (mut file, draft) = Draft::file(&std::env::temp_dir())?;
                std::io::copy(&mut std::io::stdin(), &mut file).map(|_| draft)
            };
            let failed = |cause| format!("standard input cannot be stored: {cause}");
            let copy = self.spooled.get_or_init(|| spool().map_err(failed));
            scene.source = Source::Video(copy.as_ref().map_err(Error::input)?.path().into());
        }
        Ok(())
    }

    /// The files that a scene or a capture stands for.
    pub fn files_of(&self, path: &Path, context: &Context) -> Result<Vec<PathBuf>, Error> {
        if capture::is_capture(path) && path.is_file() {
            Ok(vec![path.into()])
        } else {
            Ok(self.read(path, context)?.files)
        }
    }

    /// Reads a scene, or makes one that replays a capture.
    pub fn read(&self, path: &Path, context: &Context) -> Result<Scene, Error> {
        let mut flags = self.capture.given().chain(self.real_time.then_some(("real-time", "true")));
        if capture::is_capture(path) {
            let mut hints = hints_of(Hints::default(), flags)?;
            context.core.into_iter().for_each(|core| hints.expect_chips_of(core));
            let capture = Capture::open(path, &hints)?;
            console::tell(findings(&capture));
            return Ok(capture.scene(context)?);
        }
        let scene = Scene::read(path, context)?;
        if let Some((flag, _)) = flags.next() {
            let (name, key) = (path.display(), flag.replace('-', "_"));
            let own = if flag == "chip" {
                ". The scene's own chips follow from its design, and from --preamp"
            } else {
                ""
            };
            return Err(Error::input(format!(
                "--{flag} is for a capture, and {name} is a scene; there, write capture = {{ file = \"...\", {key} = ... }}{own}"
            )));
        }
        Ok(scene)
    }
}
