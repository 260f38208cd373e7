//! The built-in engines: [`Stream`] for one stimulus, [`Lanes`] for many at once, and [`Simulator`], the plain
//! interpreter that shows every signal.
//!
//! All run a single-clock circuit the same way. A clock takes the inputs, evaluates the logic,
//! updates memories and registers, and then evaluates the outputs.

mod gates;
mod lanes;
mod machine;
mod miter;
mod packing;
mod program;
mod simulator;
mod stream;
mod transpose;
mod waveform;
mod words;

pub use lanes::{GROUP_LANES, LANES, LaneGroup, Lanes};
pub(crate) use miter::miter;
pub(crate) use program::Slot;
pub use simulator::Simulator;
pub use stream::{BLOCK_CLOCKS, PinBlock, Stream, TILE_CLOCKS};

pub use waveform::Waveform;
