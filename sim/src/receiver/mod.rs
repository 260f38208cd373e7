//! A monitor for anybody's design: its frames, its mode, and what a real one would object to.
//!
//! A [`Probe`] watches Verilog on an outside simulator, or a waveform from any. It sees only the pins.

mod field;
mod findings;
mod geometry;
mod lock;
mod paint;
mod recorded;
mod roles;
mod sample;
mod simulated;
mod source;

pub use findings::{Finding, FindingKind};
#[doc(hidden)]
pub use source::VideoSource;

use crate::{Engine, Error};
use rastergate_formats::picture::Picture;
use rastergate_spec::{Hertz, Mode};

/// Takes each frame: its number, the measured mode, and its picture.
pub type Sink<'a> = &'a mut dyn FnMut(u64, &Mode, &Picture) -> Result<(), Error>;

/// How to watch a design. By default, all is found from its names and its pins.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Probe {
    /// The top module; in a waveform, the end of the path of the instance that has the pins.
    pub module: Option<String>,
    /// Roles, such as `hsync`, each with a port, bits of ports such as `a[3:0],b`, or `!` and one of those.
    pub pins: Vec<(String, String)>,
    /// Values for inputs, which are otherwise 0.
    pub held: Vec<(String, u64)>,
    /// The mode that was meant.
    pub mode: Option<Mode>,
    /// The rate of the design's clock.
    pub clock: Option<Hertz>,
    /// The simulator. By default it is Verilator, or else Icarus.
    pub engine: Option<Engine>,
}

/// What a [`Probe`] has seen.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Reception {
    /// The top module, or the waveform's scope.
    pub top: String,
    /// Each role that was found or given, with its bits.
    pub pins: Vec<(&'static str, String)>,
    /// How many frames there were.
    pub frames: u64,
    /// The mode of the first, which has a name if its totals and its size are a standard one's.
    pub mode: Option<Mode>,
    /// The mode that the findings compare it with: the one that was meant, or else the nearest standard one.
    pub reference: Option<Mode>,
    /// The design's clocks in a pixel.
    pub clocks_in_a_pixel: f64,
    /// What a monitor would object to.
    pub findings: Vec<Finding>,
    /// What is doubtful in the run itself.
    pub warnings: Vec<String>,
}

impl Reception {
    /// Whether some port plays this role.
    pub fn has(&self, role: &str) -> bool {
        self.pins.iter().any(|(own, _)| *own == role)
    }

    /// Whether the mode's porches and sync widths were measured. With only `de`, they are assumed.
    pub fn has_syncs(&self) -> bool {
        self.has("hsync")
    }
}
