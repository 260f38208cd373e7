//! Turns a scene into pins.
//!
//! A [`Stimulus`] gives each step of a scene its clock, and drives a core's inputs: the picture, the
//! raster, and a controller on each bus. It knows a chip only by its declaration, and by the
//! [`Parts`] that the chip hands over.

pub mod random;
pub mod wave;

mod boot;
mod calendar;
mod catalogue;
mod cell_port;
mod feed;
mod generator;
mod parts;
mod play;
mod preamp;
mod resample;
mod script;
mod shadow;
mod start_up;
mod stimulus;

mod cxa3503r;
mod i2c;
mod max7456;
mod monitor;
mod ms6464;
mod overlay;
mod tda4886a;
mod tda9203a;
mod titler;

/// A host's input is a scene, so whoever uses this crate needs that one too.
pub use rastergate_formats as formats;

pub use calendar::{Calendar, Position};
pub use catalogue::{boot_steps, parts_of};
pub use generator::Generator;
pub use ms6464::visible_dots;
pub use parts::{Neutral, Parts};
#[doc(hidden)]
pub use resample::Resampler;
pub use shadow::Shadow;
pub use start_up::StartUpStep;
pub use stimulus::{Core, Inputs, PICTURE, Stimulus};
