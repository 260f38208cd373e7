//! Scenes: what goes into a core. `docs/scenes.md` describes the format.

mod bytes;
mod capture;
mod display;
mod read;
mod script;
mod specimen;
mod step;
mod write;

pub use crate::action::{Action, Change, Packet, Sent, Step, Token, When};

use crate::picture::{Matrix, Picture};
use crate::{Error, Options, Place, Text};
use rastergate_spec::{CORES, Device, Interface, Settings};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The version of the format that is written, and the latest that is read.
pub const FORMAT: u64 = 1;
/// The most frames in a scene.
pub const MOST_FRAMES: u64 = 1_000_000;
const LIMIT_MIB: u64 = 16;

/// A scene, checked and with its picture and font read.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Scene {
    /// Its file.
    pub text: Arc<Text>,
    /// The core or design that it is for.
    pub core: &'static Interface,
    /// The settings as they were written.
    pub options: Options,
    /// The settings.
    pub settings: Settings,
    /// What is on the video pins.
    pub source: Source,
    /// The matrix of a video source, if the scene says.
    pub matrix: Option<Matrix>,
    /// The frames that count.
    pub frames: u64,
    /// Whether the chips are first set up to pass the picture.
    pub neutral: bool,
    /// The I²C controller.
    pub host: Host,
    /// What happens, in the file's order.
    pub steps: Vec<Step>,
    /// The keys that it gives which only a simulation can follow, such as `source`.
    pub simulated_keys: Vec<(&'static str, Place)>,
    /// The files that it reads, itself included.
    pub files: Vec<PathBuf>,
    /// What is doubtful in it.
    pub warnings: Vec<String>,
}

/// Settings from outside a scene.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Context {
    /// The core, if the scene names none.
    pub core: Option<&'static Interface>,
    /// What holds where the scene is silent.
    pub defaults: Options,
    /// What holds whatever it says.
    pub overrides: Options,
    /// The cores that a scene may name. By default they are the built-in ones.
    pub cores: Vec<&'static Interface>,
    /// A source in place of the scene's, and where it was given.
    pub source: Option<(String, Place)>,
    /// Frames in place of the scene's.
    pub frames: Option<u64>,
}

impl Default for Context {
    fn default() -> Self {
        Self {
            core: None,
            defaults: Options::default(),
            overrides: Options::default(),
            cores: CORES.into(),
            source: None,
            frames: None,
        }
    }
}

impl Scene {
    /// The chips on its core's buses.
    pub fn devices(&self) -> Vec<Device> {
        self.core.devices_with(&self.settings)
    }

    /// Reads a scene file.
    pub fn read(path: &Path, context: &Context) -> Result<Self, Error> {
        read::scene(&Text::read(path, LIMIT_MIB)?, context)
    }

    /// The same for a scene that must be for `core`, whether or not it says so.
    pub fn read_for(
        core: &'static Interface,
        path: &Path,
        context: &Context,
    ) -> Result<Self, Error> {
        let scene = Self::read(path, &Context { core: Some(core), ..context.clone() })?;
        if scene.core.name != core.name {
            return Err(Error(format!(
                "{} is a scene for {}, not {}",
                path.display(),
                scene.core.name,
                core.name
            )));
        }
        Ok(scene)
    }

    /// Reads a scene from memory. Errors call it `name`, and its paths start from there.
    pub fn parse(name: impl Into<PathBuf>, toml: &str, context: &Context) -> Result<Self, Error> {
        read::scene(&Text::new(name, toml), context)
    }
}

/// What is on the video pins.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Source {
    /// A pattern.
    Pattern(Pattern),
    /// A picture of the mode's size.
    Picture(Arc<Picture>),
    /// A Y4M video, whose last frame stays.
    Video(PathBuf),
}

/// A source that needs no file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pattern {
    /// The test card.
    Card,
    /// Eight colour bars at full level.
    Bars,
    /// Black to white, from left to right.
    Ramp,
    /// White lines on black.
    Grid,
    /// Squares of one pixel.
    Checker,
    /// One grey: a code from 0 to 1023.
    Flat(u16),
    /// Any value on any clock, blanking included; with a seed.
    Noise(u64),
}

impl Pattern {
    /// Each name that follows `pattern:`. `grey:CODE` and `noise:SEED` give the number too.
    pub const NAMED: [(&str, Self); 9] = [
        ("card", Self::Card),
        ("bars", Self::Bars),
        ("ramp", Self::Ramp),
        ("grid", Self::Grid),
        ("checker", Self::Checker),
        ("black", Self::Flat(0)),
        ("grey", Self::Flat(512)),
        ("white", Self::Flat(1023)),
        ("noise", Self::Noise(0)),
    ];
}

/// How the I²C controller behaves.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Host {
    /// Its clock.
    pub khz: u32,
    /// From SCL falling to SDA changing, if not a quarter of SCL's low time. Negative if SDA leads.
    pub hold_ns: Option<i64>,
    /// Whether the core's pulls reach the lines, as they do on a real bus and not in a recording.
    pub wired: bool,
}
