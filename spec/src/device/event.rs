//! What goes into a protocol, and what comes out.

use crate::{Field, Holder, Register, Wait};
use core::fmt::Arguments;

/// One transfer: from a START to the next START or STOP, or under one select.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame<'a> {
    /// Its bytes; on I²C, those after the address byte.
    pub bytes: &'a [u8],
    /// The bits of a last byte that is never finished, first to last.
    pub spare_bits: &'a [bool],
    /// On I²C, whether the chip sent the bytes.
    pub is_read: bool,
    /// Whether it was seen to end. A recording may be cut off first.
    pub is_ended: bool,
    /// Whether it goes on from the last frame, as the parts of a very long transfer do.
    pub is_resumed: bool,
}

impl<'a> Frame<'a> {
    /// A whole write.
    pub const fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, spare_bits: &[], is_read: false, is_ended: true, is_resumed: false }
    }
}

/// What a protocol keeps from one transfer to the next. The default is a chip that has just powered up.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Memory {
    /// The register or cell that the next byte goes to, if that is known.
    pub pointer: Option<u16>,
    /// Whatever else it needs.
    pub words: [u16; 8],
}

/// When a write acts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Acts {
    /// As it arrives.
    AtOnce,
    /// At the next vertical sync.
    AtVerticalSync,
    /// In vertical blanking, from the chip's [`Buffer`](crate::Buffer).
    Buffered,
}

/// Something that a chip makes of a transfer.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A register or command takes a value.
    Write(Holder, u16, Acts),
    /// A command has a value that the datasheet forbids, and is ignored.
    Ignored(Holder, u16),
    /// A field changes as a side effect of the last write.
    Changed(Holder, &'static Field, u16),
    /// A register is read. On SPI the value is on another line, so it is not known.
    Read(&'static Register, Option<u16>),
    /// A character goes into a cell.
    Character {
        /// The cell's row.
        row: usize,
        /// Its column.
        column: usize,
        /// The character's code.
        code: u8,
        /// Whether it blinks.
        blinks: bool,
    },
    /// The chip needs time, after the thing that is named.
    Busy(Wait, &'static str),
    /// The datasheet forbids this. The name and the number tell one kind of fault from another.
    Fault((&'static str, u8), Arguments<'a>),
    /// This is a fault, unless the duty of this name is [`Done`](Self::Done) at some time.
    Duty(&'static str, &'static str),
    /// The duty of this name is done.
    Done(&'static str),
    /// Four dots go into the glyph that the chip is putting together.
    GlyphByte {
        /// Their byte's place in a [`Shape`](crate::Shape).
        at: usize,
        /// That byte.
        dots: u8,
    },
    /// That glyph is stored in the font, at this code.
    GlyphStored(u16),
    /// The font's glyph at this code takes its place.
    GlyphLoaded(u16),
}

/// Hears each event, with the index of the byte that completes it; `None` if it is about the whole transfer.
pub type Sink<'a> = &'a mut dyn FnMut(Option<usize>, Event);
