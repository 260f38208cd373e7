//! What every model offers.

use crate::timeline::{clocks_of, part};
use rastergate_spec::ms6464::{COLUMNS, ROWS};
use rastergate_spec::{Clock, Interface, Pin, Settings, Timeline};
use std::ops::Range;

/// On a video pin's timeline, stands for whatever the [`Video`] has.
pub const PICTURE: u16 = u16::MAX;

/// The pixels on a core's video pins.
pub trait Video: Send + Sync {
    /// Writes one colour's value for each clock, starting with `from`.
    fn fill(&self, channel: usize, from: Clock, plane: &mut [u16]);

    /// The values of all three colours, if they lie side by side in memory already.
    fn lend(&self, _clocks: Range<Clock>) -> Option<[&[u16]; 3]> {
        None
    }
}

/// A core's inputs.
#[derive(Clone, Copy)]
pub struct Pins<'a> {
    /// The core.
    pub core: &'static Interface,
    /// What drives each of its inputs, in their order.
    pub levels: &'a [Timeline<u16>],
    /// The pixels for pins at [`PICTURE`].
    pub video: &'a dyn Video,
    /// Whether `scl` and `sda` are also low on the clock after the core pulls them, as on a real bus.
    pub wired: bool,
}

impl<'a> Pins<'a> {
    /// Writes what drives an input on each clock, starting with `from`.
    pub fn fill(&self, input: usize, from: Clock, plane: &mut [u16]) {
        for (span, level) in self.levels[input].spans(clocks_of(from, plane)) {
            match self.core.inputs[input].channel.filter(|_| level == PICTURE) {
                Some(channel) => self.video.fill(channel, span.start, part(plane, from, &span)),
                None => part(plane, from, &span).fill(level),
            }
        }
    }

    /// The three colours on the first inputs, without a copy, where the video allows.
    pub(crate) fn lend(&self, clocks: Range<Clock>) -> Option<[&'a [u16]; 3]> {
        let is_picture = |pin: &Timeline<u16>| {
            pin.spans(clocks.clone()).next() == Some((clocks.clone(), PICTURE))
        };
        self.levels[..3].iter().all(is_picture).then(|| self.video.lend(clocks))?
    }

    /// Every input, in order. It panics unless there are `N`.
    pub fn all<const N: usize>(&self) -> &'a [Timeline<u16>; N] {
        self.levels.try_into().expect("a timeline for each input")
    }

    /// The first `N` inputs, for a core whose settings may add more. It panics if there are fewer.
    pub fn first<const N: usize>(&self) -> &'a [Timeline<u16>; N] {
        self.levels.first_chunk().expect("a timeline for each input")
    }

    /// Three colours, on the inputs from `red` on.
    pub(crate) fn fill_colours(&self, red: usize, from: Clock, planes: [&mut [u16]; 3]) {
        for (input, plane) in (red..).zip(planes) {
            self.fill(input, from, plane);
        }
    }
}

/// What the OSD has to show.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Characters {
    /// Each cell's code, row by row; 7Eh where there is none.
    pub codes: [[u8; COLUMNS]; ROWS],
    /// Whether each row has double size.
    pub double: [bool; ROWS],
}

/// A signal between two parts of a design.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct InnerSignal {
    /// The part that makes it.
    pub part: &'static str,
    /// What it is.
    pub pin: Pin,
    /// Its value for each pixel.
    pub values: Vec<u16>,
}

/// Something that a user would want to hear of.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Event {
    /// The clock on which the chip took it.
    pub clock: Clock,
    /// The clock that sampled the first pixel which it can change.
    pub pixel: Clock,
    /// The chip.
    pub chip: &'static str,
    /// What happened.
    pub kind: EventKind,
    /// A clock on which its transfer was on the bus, which tells where a write came from.
    pub received: Clock,
}

impl Event {
    /// Something that a chip took as it arrived.
    pub fn new(clock: Clock, pixel: Clock, chip: &'static str, kind: EventKind) -> Self {
        Self { clock, pixel, chip, kind, received: clock }
    }

    /// The same, for something that arrived earlier.
    pub fn received_at(self, received: Clock) -> Self {
        Self { received, ..self }
    }
}

/// What an [`Event`] is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum EventKind {
    /// A register or command was written.
    Write {
        /// Its name.
        register: &'static str,
        /// Its new value; for a command, the whole word.
        value: u16,
    },
    /// An input clamp ended on a pixel that is not blanked, and took that as black.
    ClampInPicture,
    /// A byte arrived while the chip could not take it.
    ByteLost,
    /// Anything else, which is told once.
    Note(&'static str),
}

/// Writes the 10-bit red, green and blue of the pixels that were sampled from a clock on. Each call
/// takes later clocks than the last.
pub type Painter<'a> = Box<dyn FnMut(Clock, [&mut [u16]; 3]) + 'a>;

/// A core from one reset to the next.
pub trait Model: Send + Sync {
    /// The control plane: follows the inputs up to, but not including, the clock `until`.
    fn advance(&mut self, pins: Pins, until: Clock);

    /// The data plane: writes each output for each clock from `from` on, which must all have been
    /// advanced past. Planes are equally long, or empty if not wanted.
    fn paint(&self, pins: Pins, from: Clock, planes: &mut [&mut [u16]]);

    /// A quicker way than [`Self::paint`] to the picture alone, from the clock `from` on, if there is one.
    fn painter<'a>(&'a self, _pins: Pins<'a>, _from: Clock) -> Option<Painter<'a>> {
        None
    }

    /// What becomes of the pixels that are sampled on some clocks, before they reach any output.
    fn inner_signals(&self, _pins: Pins, _clocks: Range<Clock>) -> Vec<InnerSignal> {
        Vec::new()
    }

    /// Frees the past. The inputs must be kept for [`HISTORY`] clocks more.
    fn forget_before(&mut self, clock: Clock);

    /// The model that follows a reset which starts now, if the core keeps something through one. Its
    /// first clock after that reset is `origin`.
    fn after_reset(&self, _origin: Clock) -> Option<Box<dyn Model>> {
        None
    }

    /// What the OSD's video RAM holds now, if the core has one.
    fn characters(&self) -> Option<Characters> {
        None
    }

    /// The glyph in each cell now, row by row, for an OSD whose screen is not that of [`Self::characters`].
    fn cells(&self) -> Option<Vec<Vec<u16>>> {
        None
    }

    /// Hands over the events since the last call.
    fn take_events(&mut self) -> Vec<Event> {
        Vec::new()
    }
}

/// No model looks further back at its inputs than this.
pub const HISTORY: Clock = 256;

/// How many clocks some planes cover.
pub(crate) fn length_of(planes: &[&mut [u16]]) -> usize {
    planes.iter().map(|plane| plane.len()).max().unwrap_or(0)
}

/// Builds a model whose first clock after reset is the one given. It shows its reset state before that.
pub type Builder = fn(&Settings, Clock) -> Box<dyn Model>;
