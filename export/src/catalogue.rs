//! The chips whose C headers say more than their declarations do.

use crate::Circuit;
use crate::macros::Macros;
use rastergate_spec::{self as spec, Device};

/// A chip's own part of a C header.
#[derive(Clone, Copy)]
pub(crate) struct Extras {
    /// What stands between its bus and its registers.
    pub constants: fn(&mut Macros),
    /// The chip as a circuit's header shows it, given the circuit's own.
    pub device: fn(&Circuit, Device) -> Device,
}

const NONE: Extras = Extras { constants: |_| {}, device: |_, device| device };

const CATALOGUE: &[(&Device, Extras)] = &[
    (&spec::tda4886a::DEVICE, Extras { constants: crate::tda4886a::constants, ..NONE }),
    (
        &spec::ms6464::DEVICE,
        Extras { constants: crate::ms6464::constants, device: crate::ms6464::device },
    ),
    (
        &spec::max7456::DEVICE,
        Extras { constants: crate::max7456::constants, device: crate::max7456::device },
    ),
];

pub(crate) fn extras_of(device: &Device) -> Extras {
    CATALOGUE.iter().find(|(listed, _)| listed.name == device.name).map_or(NONE, |(_, it)| *it)
}
