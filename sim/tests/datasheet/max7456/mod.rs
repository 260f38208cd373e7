//! The MAX7456's circuit, against its datasheet and against what drivers for it do.
//!
//! A host must poll and read back, so these tests clock the circuit themselves and play no scene.
//! Those that do not depend on the clock run at 27 MHz, and those that need no whole picture have
//! short fields.

mod camera;
mod chip;
mod field;
mod host;

mod at7456e;
mod blinking;
mod character_memory;
mod delays;
mod display_memory;
mod habits;
mod levels;
mod picture;
mod registers;
mod resets;
mod spi;
mod sync;

use crate::conformance::MAX7456;
use crate::rig::assert_near;
use camera::*;
use chip::*;
use field::*;
use host::*;

const VM0: u8 = 0x00;
const VM1: u8 = 0x01;
const HOS: u8 = 0x02;
const VOS: u8 = 0x03;
const DMM: u8 = 0x04;
const DMAH: u8 = 0x05;
const DMAL: u8 = 0x06;
const DMDI: u8 = 0x07;
const CMM: u8 = 0x08;
const CMAH: u8 = 0x09;
const CMAL: u8 = 0x0A;
const CMDI: u8 = 0x0B;
const OSDM: u8 = 0x0C;
const RB0: u8 = 0x10;
const OSDBL: u8 = 0x6C;
const STAT: u8 = 0xA0;
const DMDO: u8 = 0xB0;
const CMDO: u8 = 0xC0;

// In VM0.
const EXTERNAL: u8 = 0x20;
const INTERNAL: u8 = 0x30;
const DISPLAY: u8 = 0x08;

// In STAT.
const RESETTING: u8 = 0x40;
const NVM_BUSY: u8 = 0x20;

// In an attribute byte.
const LBC: u8 = 0x80;
const BLK: u8 = 0x40;
const INV: u8 = 0x20;

type Glyph = [u8; 54];

// The codes of the tests' own glyphs.
const WHITE: u8 = 0x01;
const BLACK: u8 = 0x02;
const SPECKLED: u8 = 0xC3;

/// What the tests store at a code. All but two are speckled, each in its own way.
fn glyph(code: u8) -> Glyph {
    match code {
        WHITE => [0b10_10_10_10; 54],
        BLACK => [0b00_00_00_00; 54],
        _ => std::array::from_fn(|at| scrambled(64 * usize::from(code) + at) as u8),
    }
}

fn scrambled(number: usize) -> usize {
    fastrand::Rng::with_seed(number as u64).u16(..).into()
}
