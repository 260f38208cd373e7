//! A controller for SPI or three wires that does only what it is told: it keeps no gap of its own.

use super::wires::{Shared, Wires};
use crate::Error;
use embedded_hal::digital;
use embedded_hal::spi::{ErrorType, Operation, SpiBus, SpiDevice};
use rastergate_formats::scene::Token;
use rastergate_host::wave::serial::{Controller, half_bit};
use rastergate_spec::{Clock, Device, Event, Frame, Memory};
use std::convert::Infallible;

/// A [`VirtualBoard`](super::VirtualBoard)'s SPI or three wires. Reads send 0, and give 0 where the
/// chip has no data output.
#[derive(Clone)]
pub struct VirtualSpi {
    wires: Shared,
    device: Device,
    controller: Controller,
    half_bit: Clock,
}

impl VirtualSpi {
    pub(super) fn new(shared: Shared) -> Result<Self, Error> {
        let wires = shared.lock();
        let (core, lack) = (wires.recording.core, || wires.lacks("3-wire bus"));
        let device = wires.device(false).ok_or_else(lack)?;
        Ok(Self {
            device,
            controller: Controller::new(core, &device.bus).ok_or_else(lack)?,
            half_bit: half_bit(&device.bus, wires.recording.settings.clock).max(2),
            wires: shared.clone(),
        })
    }

    /// The bus and its select apart.
    pub fn split(self) -> (VirtualSpiBus, VirtualSelect) {
        (VirtualSpiBus(self.clone()), VirtualSelect(self))
    }

    fn select(&self, wires: &mut Wires, on: bool) {
        if on == wires.selected.is_some() {
            return;
        }
        wires.selected = on.then(Memory::default);
        if on {
            return self.controller.select(true, wires.now, wires);
        }
        wires.now += self.half_bit;
        if let Some((_, gap_ns)) = self.device.bus.select_gap {
            wires.serial_ready = wires.now + wires.clocks(gap_ns);
        }
        self.controller.select(false, wires.now, wires);
        // Any controller rests for up to a bit between two transfers.
        let is_short = wires.serial_ready - wires.now <= 2 * self.half_bit;
        wires.now = (wires.now + self.half_bit).max(if is_short { wires.serial_ready } else { 0 });
    }

    fn operate(&self, wires: &mut Wires, operation: &mut Operation<u8>) {
        let (sent, read): (Vec<u8>, &mut [u8]) = match operation {
            Operation::Write(bytes) => (bytes.to_vec(), &mut []),
            Operation::Read(read) => (Vec::new(), read),
            Operation::Transfer(read, bytes) => (bytes.to_vec(), read),
            Operation::TransferInPlace(both) => (both.to_vec(), both),
            Operation::DelayNs(ns) => return wires.wait_ns((*ns).into()),
        };
        for index in 0..sent.len().max(read.len()) {
            let reply = self.send(wires, sent.get(index).copied().unwrap_or(0));
            read.get_mut(index).into_iter().for_each(|byte| *byte = reply);
        }
    }

    /// The cores need no gaps, so one that a real chip would miss is only reported.
    fn check_gap(&self, wires: &mut Wires) {
        if wires.now < wires.serial_ready && wires.hurried.is_none() {
            let (chip, early) = (self.device.name, wires.serial_ready - wires.now);
            wires.hurried = Some(format!(
                "at {}, a byte comes {:.1} us sooner than the {chip}'s datasheet allows; a real chip may lose it",
                wires.position(),
                early as f64 / wires.recording.settings.clock.mhz()
            ));
        }
    }

    /// Gives the byte that comes back.
    fn send(&self, wires: &mut Wires, byte: u8) -> u8 {
        self.check_gap(wires);
        let mut now = wires.now;
        let reply =
            self.controller.shift(Token::Byte(byte).bits(), self.half_bit, &mut now, wires, true);
        wires.now = now;
        let Some(mut memory) = wires.selected else { return reply };
        let dot = wires.recording.core.rules.dot_clocks(&wires.recording.settings);
        let mut frame = Frame::new(std::slice::from_ref(&byte));
        (frame.is_ended, frame.is_resumed) = (false, true);
        // The least that the datasheet asks for. A wait that a pin shows loses bytes here too.
        self.device.read(&mut memory, frame, &mut |_, event| {
            if let Event::Busy(wait, _) = event
                && !(wait.is_signalled || wait.is_polled)
            {
                wires.serial_ready =
                    now + wires.clocks(wait.ns) + (wait.dots as f64 * dot) as Clock;
            }
        });
        wires.selected = Some(memory);
        reply
    }
}

impl ErrorType for VirtualSpi {
    type Error = Infallible;
}

impl SpiDevice for VirtualSpi {
    fn transaction(&mut self, operations: &mut [Operation<u8>]) -> Result<(), Infallible> {
        let mut wires = self.wires.lock();
        self.select(&mut wires, true);
        operations.iter_mut().for_each(|operation| self.operate(&mut wires, operation));
        self.select(&mut wires, false);
        Ok(())
    }
}

/// The clock and data of a [`VirtualSpi`], for a driver that drives the select itself.
#[derive(Clone)]
pub struct VirtualSpiBus(VirtualSpi);

impl VirtualSpiBus {
    fn run(&mut self, mut operation: Operation<u8>) -> Result<(), Infallible> {
        self.0.operate(&mut self.0.wires.lock(), &mut operation);
        Ok(())
    }
}

impl ErrorType for VirtualSpiBus {
    type Error = Infallible;
}

impl SpiBus for VirtualSpiBus {
    fn read(&mut self, words: &mut [u8]) -> Result<(), Infallible> {
        self.run(Operation::Read(words))
    }

    fn write(&mut self, words: &[u8]) -> Result<(), Infallible> {
        self.run(Operation::Write(words))
    }

    fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), Infallible> {
        self.run(Operation::Transfer(read, write))
    }

    fn transfer_in_place(&mut self, words: &mut [u8]) -> Result<(), Infallible> {
        self.run(Operation::TransferInPlace(words))
    }

    fn flush(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}

/// That select, which is active low.
#[derive(Clone)]
pub struct VirtualSelect(VirtualSpi);

impl digital::ErrorType for VirtualSelect {
    type Error = Infallible;
}

impl digital::OutputPin for VirtualSelect {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.0.select(&mut self.0.wires.lock(), true);
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.0.select(&mut self.0.wires.lock(), false);
        Ok(())
    }
}
