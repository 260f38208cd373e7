//! The circuits of rastergate's cores, in Rust-HDL.
//!
//! Each core is a block with a `clock` ([`Domain`](rastergate_netlist::prelude::Domain)) and the pins
//! of its [`Interface`](rastergate_spec::Interface), which says what they mean. It can be part of
//! any Rust-HDL design that [`Netlist`](rastergate_netlist::Netlist) elaborates.

#[cfg(test)]
mod bench;
mod board;
mod bridge;
mod catalogue;
mod core;
mod cxa3503r;
mod dac_frontend;
mod dvi;
mod ht7123a;
mod i2c;
mod line;
mod max7456;
mod monitor;
mod ms6464;
mod overlay;
mod preamp;
mod pulse_widths;
mod synchroniser;
mod tda4886a;
mod tda9203a;
mod timer;
mod timing;
mod titler;
mod viewfinder;

pub use crate::core::Core;
#[doc(hidden)]
pub use crate::core::{PinValue, Settings};
#[doc(hidden)]
pub use board::{Backdrop, BootPlayer, MenuPlayer};
#[doc(hidden)]
pub use bridge::{Axi4LiteBridge, BridgePlan, CellReceiver, WishboneBridge};
pub use catalogue::{Builder, CATALOGUE, boxed};
pub use cxa3503r::Cxa3503r;
pub use dac_frontend::DacFrontend;
pub use dvi::Dvi;
pub use ht7123a::Ht7123a;
pub use i2c::I2cTarget;
pub use max7456::Max7456;
pub use monitor::Monitor;
pub use ms6464::Ms6464;
pub use overlay::Overlay;
pub use tda4886a::Tda4886a;
pub use tda9203a::Tda9203a;
pub use timing::Timing;
pub use titler::Titler;
pub use viewfinder::Viewfinder;

/// What every circuit here uses.
mod prelude {
    pub(crate) use crate::core::with_defaults;
    pub(crate) use crate::line::{Line, LongLine};
    pub(crate) use crate::pins;
    pub(crate) use crate::synchroniser::Synchroniser;
    pub(crate) use crate::timer::Timer;
    pub(crate) use rastergate_netlist::prelude::*;
    pub(crate) use rastergate_spec::{self as spec, Settings};

    /// What the Verilog calls the three of an array: as the preamplifiers' datasheets do, or by colour.
    pub(crate) const CHANNELS: [u8; 3] = [1, 2, 3];
    pub(crate) const RGB: [&str; 3] = ["red", "green", "blue"];

    /// The low `N` bits of a number; a negative one in two's complement.
    pub(crate) fn wrapped<const N: usize>(value: impl TryInto<i64>) -> Bits<N> {
        let value = value.try_into().unwrap_or(-1);
        bits(value as u64 & u64::MAX >> (64 - N))
    }

    /// A number for use in `update`, where Rust's own constants are not seen.
    pub(crate) fn constant<const N: usize>(value: impl TryInto<i64>) -> Parameter<Bits<N>> {
        Parameter::new(wrapped(value))
    }

    /// Where a field starts in its register or command.
    pub(crate) fn place_of(field: spec::Field) -> Parameter<Bits<4>> {
        constant(field.low).of_field(field.name, field.bits, field.meaning)
    }

    /// What a comment in a font's ROM calls a character.
    pub(crate) fn name_of_character(character: Option<char>) -> String {
        match character {
            Some(' ') => "space".into(),
            Some(character) if character.is_ascii_graphic() && character != '`' => character.into(),
            Some(character) => format!("U+{:04X}", u32::from(character)),
            None => String::new(),
        }
    }

    /// The bits needed to count up to `largest`.
    pub(crate) fn bits_for(largest: impl Into<u64>) -> u32 {
        largest.into().max(1).ilog2() + 1
    }
}
