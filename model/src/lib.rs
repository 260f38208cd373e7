//! The bit-exact golden model of rastergate's cores.
//!
//! A [`Model`] has two planes. The control plane walks the sparse events in order, and leaves
//! [`Timeline`]s that say which state holds from which clock. The data plane is a pure function of
//! those and the pixels, so any number of threads can paint different clocks at once.
//!
//! Clocks are numbered by their rising edge. An input's value at a clock is what that edge samples;
//! an output's is what it shows after that edge.

pub mod i2c;
pub mod reference;

mod catalogue;
mod cxa3503r;
mod dac_frontend;
mod dots;
mod dvi;
mod ht7123a;
mod max7456;
mod model;
mod monitor;
mod ms6464;
mod overlay;
mod pixels;
mod preamp;
mod tda4886a;
mod tda9203a;
mod timing;
mod titler;
mod viewfinder;

use rastergate_spec::card::TestCard;
use rastergate_spec::timeline;

pub use catalogue::CATALOGUE;
pub use model::{
    Builder, Characters, Event, EventKind, HISTORY, InnerSignal, Model, PICTURE, Painter, Pins,
    Video,
};
pub use rastergate_spec::{Beam, Clock, Raster, Timeline};
