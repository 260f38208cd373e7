//! The MAX7456's own part of a C header.

use crate::Circuit;
use crate::macros::{Macros, hex};
use rastergate_spec::Device;
use rastergate_spec::max7456::*;

/// A driver picks the standard as it runs, so it needs every row.
pub(crate) fn device(_: &Circuit, _: Device) -> Device {
    DEVICE
}

pub(crate) fn constants(macros: &mut Macros) {
    macros.define("ntsc_rows", format!("{NTSC_ROWS}u"));
    macros.define("glyph_bytes", format!("{GLYPH_BYTES}u"));
    macros.paragraph("READ, added to a register's address, reads it. ESCAPE ends auto-increment.");
    macros.define("read", hex(READ));
    macros.define("escape", hex(ESCAPE));
    macros
        .paragraph("Written to CMM, these store the shadow RAM as a glyph, and load it from one.");
    macros.define("store_glyph", hex(STORE << 4));
    macros.define("load_glyph", hex(LOAD << 4));
    macros.paragraph("The waits of a driver that does not poll. They suit the AT7456E too.");
    let longest = |[own, clone]: [u64; 2]| own.max(clone);
    for (name, ns) in [
        ("clear_us", CLEAR_NS),
        ("reset_us", RESET_NS),
        ("store_us", longest(STORE_NS)),
        ("load_us", longest(LOAD_NS)),
    ] {
        macros.define(name, format!("{}u", ns.div_ceil(1000)));
    }
}
