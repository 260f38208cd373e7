//! What transfers mean to the chips that are known, by their own protocols.

mod critic;
mod listener;

pub(super) use listener::frames;

use super::warnings::Warnings;
use super::{Ending, Timebase, Transfer};
use critic::Critic;
use listener::Listener;
use rastergate_spec::{Acts, Device, Holder, Shape};

/// A register's new value, a command or some characters.
#[derive(Debug, Clone, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Effect {
    /// The register or command, or `text`.
    pub register: &'static str,
    /// Its value; for a command, the whole word.
    pub value: Option<u16>,
    /// Its fields, its volts or decibels, or the characters.
    pub meaning: String,
}

impl std::fmt::Display for Effect {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.value {
            Some(value) => write!(f, "{} = {value:02X}h: {}", self.register, self.meaning),
            None => write!(f, "{} {}", self.register, self.meaning),
        }
    }
}

/// A character that a transfer puts in a cell.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Cell {
    pub row: usize,
    pub column: usize,
    pub code: u8,
    pub blinks: bool,
}

/// What a transfer does.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Meaning {
    chip: Option<&'static str>,
    /// What it writes, in order.
    pub effects: Vec<Effect>,
    /// The registers that it reads, in order.
    pub reads: Vec<Effect>,
    /// Those of the effects that the chip takes.
    pub(crate) writes: Vec<(Holder, u16, Acts)>,
    pub(crate) cells: Vec<Cell>,
    /// The glyphs that it stores in a font, by their codes.
    pub(super) glyphs: Vec<(u16, Shape)>,
}

impl Meaning {
    /// The chip that it is for, if that is a known one.
    pub fn chip(&self) -> Option<&'static str> {
        self.chip
    }
}

/// Follows the chips through a capture.
pub(super) struct Interpreter {
    timebase: Timebase,
    listeners: Vec<Listener>,
    reads_on_fall: bool,
    warnings: Warnings,
}

impl Interpreter {
    pub(super) fn new(devices: Vec<Device>, timebase: Timebase, reads_on_fall: bool) -> Self {
        let listeners = devices.into_iter().map(Listener::new).collect();
        Self { timebase, listeners, reads_on_fall, warnings: Warnings::default() }
    }

    pub(super) fn take(&mut self, transfer: &Transfer) -> Meaning {
        let (timebase, bits) = (self.timebase, transfer.spare_bits.len());
        let at = || timebase.show(transfer.time);
        if transfer.ending == Ending::Cut {
            self.warnings.add(("cut", 0), || format!("the transfer at {} is cut off", at()));
        } else if bits > 0 {
            self.warnings.add(("spare", 0), || {
                format!("the transfer at {} ends after {bits} of a byte's 8 bits", at())
            });
        }
        let is_for = |(_, it): &(u8, &mut Listener)| it.device.bus.address == transfer.address();
        let Some((number, listener)) = (0..=u8::MAX).zip(&mut self.listeners).find(is_for) else {
            return Meaning::default();
        };
        let critic = &mut Critic {
            warnings: &mut self.warnings,
            timebase,
            chip: listener.device.name,
            number,
        };
        if self.reads_on_fall && transfer.first.is_none() {
            critic.warn(transfer.time, ("edge", 0), || {
                "the data is read here on the clock's fall, but the chip reads it on the rise; --clock-mode 0 shows what it gets".into()
            });
        }
        listener.take(transfer, critic)
    }

    pub(super) fn finish(mut self) -> Warnings {
        let (warnings, timebase) = (&mut self.warnings, self.timebase);
        for (number, listener) in (0..=u8::MAX).zip(&self.listeners) {
            listener.finish(&mut Critic { warnings, timebase, chip: listener.device.name, number });
        }
        self.warnings
    }
}
