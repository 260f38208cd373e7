//! A chip on a bus, and its protocol: the one reading of its bytes that all but the model use.

mod event;
mod registers;

pub use event::{Acts, Event, Frame, Memory, Sink};
pub use registers::Registers;

use crate::{Bus, Command, Hertz, Holder, Register, RegisterMap};
use core::panic::RefUnwindSafe;

/// A screen of characters.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Grid {
    /// Its rows.
    pub rows: usize,
    /// The characters in a row.
    pub columns: usize,
    /// The code of a cell that draws nothing.
    pub empty: u8,
    /// The real chip's fastest dot clock.
    pub fastest_dots: Hertz,
    /// The command after which bytes are characters, if it has one.
    pub run: Option<&'static Command>,
    /// Whether a row can have double size.
    pub has_double: bool,
    /// Whether a character can be inverted, and have a grey background.
    pub has_attributes: bool,
    /// Whether its usual fonts have ASCII at its own codes. Otherwise they are in the MS6464's order.
    pub is_ascii: bool,
}

#[cfg(feature = "std")]
impl Grid {
    /// The character that a code shows in its usual fonts.
    pub fn usual_character(&self, code: u8) -> Option<char> {
        match self.is_ascii {
            true => Some(char::from(code)).filter(|it| (' '..='~').contains(it)),
            false => crate::Font::builtin().character(code),
        }
    }
}

/// Characters to be put in a row of a [`Grid`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Run<'a> {
    /// The row.
    pub row: usize,
    /// The first one's column.
    pub column: usize,
    /// Their codes.
    pub codes: &'a [u8],
    /// Whether they blink.
    pub blinks: bool,
    /// Whether the row is to have double size, or `None` to leave that alone.
    pub double: Option<bool>,
    /// Whether their black and white are swapped.
    pub inverted: bool,
    /// Whether they have a grey background.
    pub shaded: bool,
}

impl<'a> Run<'a> {
    /// Characters that do not blink.
    pub const fn new(row: usize, column: usize, codes: &'a [u8]) -> Self {
        Self { row, column, codes, blinks: false, double: None, inverted: false, shaded: false }
    }
}

/// What a chip's bytes mean.
pub trait Protocol: Sync + RefUnwindSafe {
    /// Tells `sink` what the chip makes of one transfer.
    fn read(&self, device: &Device, memory: &mut Memory, frame: Frame, sink: Sink);

    /// Gives `put` the bytes that write a value; on I²C, those after the address byte.
    fn write(
        &self,
        device: &Device,
        holder: Holder,
        value: u16,
        buffered: bool,
        put: &mut dyn FnMut(u8),
    );

    /// Gives `put` the bytes that show characters, for a chip with a [`Grid`].
    fn print(&self, _run: Run, _put: &mut dyn FnMut(u8)) {}
}

/// A chip on a bus. A design has one for each such chip in it.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Device {
    /// Its name.
    pub name: &'static str,
    /// Other names for it.
    pub aliases: &'static [&'static str],
    /// Its bus.
    pub bus: Bus,
    /// Its registers.
    pub registers: Option<&'static RegisterMap>,
    /// Its commands.
    pub commands: &'static [Command],
    /// Its screen of characters.
    pub grid: Option<Grid>,
    /// What its bytes mean.
    pub protocol: &'static dyn Protocol,
    /// What a register's value does in volts or decibels, if that can be said.
    #[cfg(feature = "std")]
    pub meaning: fn(&Register, u16) -> Option<String>,
    /// The registers from the first of these addresses on are really at the second and on.
    pub moved: Option<(u8, u8)>,
    /// A command whose value at power-on follows from the settings, as a whole word.
    pub preset: Option<u16>,
}

impl Device {
    /// A chip with no registers and no commands yet.
    pub const fn new(name: &'static str, bus: Bus, protocol: &'static dyn Protocol) -> Self {
        Self {
            name,
            aliases: &[],
            bus,
            registers: None,
            commands: &[],
            grid: None,
            protocol,
            #[cfg(feature = "std")]
            meaning: |_, _| None,
            moved: None,
            preset: None,
        }
    }

    /// A chip with these registers on a bus. The map gives its name and its fastest clock.
    pub const fn with_registers(
        map: &'static RegisterMap,
        bus: Bus,
        protocol: &'static dyn Protocol,
    ) -> Self {
        let bus = Bus { rated_khz: Some(map.rated_khz), ..bus };
        Self { registers: Some(map), ..Self::new(map.chip, bus, protocol) }
    }

    /// A chip with these registers on I²C, at the map's address.
    pub const fn on_i2c(map: &'static RegisterMap, protocol: &'static dyn Protocol) -> Self {
        Self::with_registers(map, Bus::i2c(Some(map.address)), protocol)
    }

    /// Its registers, and then its commands.
    pub fn holders(&self) -> impl Iterator<Item = Holder> + use<> {
        let registers = self.registers.into_iter().flat_map(|map| map.registers);
        registers.map(Holder::Register).chain(self.commands.iter().map(Holder::Command))
    }

    /// Its commands, and then the one that opens a run of characters.
    pub fn all_commands(&self) -> impl Iterator<Item = &'static Command> + use<> {
        self.commands.iter().chain(self.grid.and_then(|grid| grid.run))
    }

    /// The register or command of a name.
    pub fn holder(&self, name: &str) -> Option<Holder> {
        self.holders().find(|holder| holder.name() == name)
    }

    /// A holder's value at power-on.
    pub fn reset_of(&self, holder: Holder) -> u16 {
        match holder {
            Holder::Register(register) => register.reset.into(),
            Holder::Command(command) => {
                self.preset.filter(|word| command.matches(*word)).unwrap_or(command.reset)
            }
        }
    }

    /// The address at which a register is on the bus.
    pub fn address_of(&self, register: &Register) -> u16 {
        match self.moved.filter(|(from, _)| register.address >= *from) {
            Some((from, to)) => u16::from(to) + u16::from(register.address - from),
            None => register.full_address(),
        }
    }

    /// The register at an address on the bus.
    pub fn register_at(&self, address: u16) -> Option<&'static Register> {
        self.registers?.registers.iter().find(|register| self.address_of(register) == address)
    }

    /// Tells `sink` what the chip makes of one transfer.
    pub fn read(&self, memory: &mut Memory, frame: Frame, sink: Sink) {
        self.protocol.read(self, memory, frame, sink);
    }

    /// The bytes that write a value; on I²C, those after the address byte.
    #[cfg(feature = "std")]
    pub fn write(&self, holder: Holder, value: u16, buffered: bool) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.protocol.write(self, holder, value, buffered, &mut |byte| bytes.push(byte));
        bytes
    }

    /// The bytes that show characters.
    #[cfg(feature = "std")]
    pub fn print(&self, run: Run) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.protocol.print(run, &mut |byte| bytes.push(byte));
        bytes
    }
}

impl core::fmt::Debug for Device {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Device")
            .field("name", &self.name)
            .field("bus", &self.bus)
            .finish_non_exhaustive()
    }
}
