//! What rastergate's chips are: registers, pins, latencies, video modes and the font.
//!
//! An [`Interface`] declares a core: its [`Pin`]s with their [`Role`]s, its [`Setting`]s, and a
//! [`Device`] for each chip on a bus. General code asks that declaration, and knows no chip by name.
//!
//! The circuits and the model share these constants and nothing else. A latency counts the
//! registers on a path: with 1, an output follows the very clock edge that sampled the input.

#![cfg_attr(not(feature = "std"), no_std)]

pub mod boot;
#[cfg(feature = "std")]
#[doc(hidden)]
pub mod bridge;
pub mod cxa3503r;
pub mod dac_frontend;
pub mod dvi;
pub mod ht7123a;
pub mod i2c;
pub mod max7456;
#[cfg(feature = "std")]
#[doc(hidden)]
pub mod menu;
pub mod monitor;
pub mod ms6464;
pub mod overlay;
pub mod preamp;
pub mod tda4886a;
pub mod tda9203a;
pub mod television;
pub mod timing;
pub mod titler;
pub mod viewfinder;

mod bus;
mod catalogue;
mod characters;
mod command;
mod device;
mod interface;
mod panel;
mod pin;
mod register;
mod setting;
mod units;

#[cfg(feature = "std")]
pub mod card;
#[cfg(feature = "std")]
pub mod cells;
#[cfg(feature = "std")]
mod font;
#[cfg(feature = "std")]
mod mode;
#[cfg(feature = "std")]
mod raster;
#[cfg(feature = "std")]
mod settings;
#[cfg(feature = "std")]
pub mod timeline;

pub use bus::{Buffer, Bus, BusKind, Wait};
pub use catalogue::{CORES, USUAL};
pub use characters::{GLYPH_HEIGHT, GLYPH_WIDTH, GLYPHS};
pub use command::{Command, Holder};
pub use device::{Acts, Device, Event, Frame, Grid, Memory, Protocol, Registers, Run, Sink};
pub use interface::Interface;
pub use pin::{CellLine, Line, NO_COLOUR, Pin, Polarity, Pulse, Role, Signal, Stage, WITH_SYNC};
pub use register::{Access, Field, Register, RegisterMap};
pub use setting::{AddedPins, Key, Kind, Setting};
pub use units::{Hertz, WHITE_VOLTS, Window};

#[cfg(feature = "std")]
pub use {
    font::{Dot, Font, FontError, FontRoom, Glyph, Shape, Typeface},
    interface::{DotScale, Heard, Rules, Suit},
    mode::{Axis, Mode, Scan},
    raster::{Beam, Raster},
    settings::{Preamp, Settings},
    timeline::{Clock, Timeline},
};
