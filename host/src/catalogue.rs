//! The parts of the built-in cores.

use crate::Parts;
use rastergate_formats::{Error, scene::Scene};
use rastergate_spec::{self as spec, Interface, boot::Step};

const CATALOGUE: &[(&Interface, Parts)] = &[
    (&spec::i2c::INTERFACE, crate::i2c::PARTS),
    (&spec::tda9203a::INTERFACE, crate::tda9203a::PARTS),
    (&spec::tda4886a::INTERFACE, crate::tda4886a::PARTS),
    (&spec::ms6464::INTERFACE, crate::ms6464::PARTS),
    (&spec::cxa3503r::INTERFACE, crate::cxa3503r::PARTS),
    (&spec::overlay::INTERFACE, crate::overlay::PARTS),
    (&spec::max7456::INTERFACE, crate::max7456::PARTS),
    (&spec::monitor::INTERFACE, crate::monitor::PARTS),
    (&spec::titler::INTERFACE, crate::titler::PARTS),
    (&spec::viewfinder::INTERFACE, crate::cxa3503r::PARTS),
];

/// The parts of a built-in core. Any other has none.
pub fn parts_of(core: &Interface) -> Parts {
    let listed = CATALOGUE.iter().find(|(listed, _)| listed.name == core.name);
    listed.map_or(Parts::NONE, |(_, parts)| *parts)
}

/// [`Parts::boot_steps`] for a built-in core.
pub fn boot_steps(scene: &Scene, warnings: &mut Vec<String>) -> Result<Vec<Step>, Error> {
    parts_of(scene.core).boot_steps(scene, warnings)
}
