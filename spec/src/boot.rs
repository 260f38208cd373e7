//! A board's boot ROM, which plays writes to a design so that it shows a picture with no host.

/// How many steps the ROM holds, its end included.
pub const CAPACITY: usize = 4096;

/// A step, which makes both buses run at 100 kHz.
#[doc(hidden)]
pub const STEP_NS: u64 = 10_000;

/// The clocks in a quarter of a step. Even on a slow clock, it outlasts the way from the ROM to the lines.
pub fn phase_clocks(clock: crate::Hertz) -> u64 {
    clock.clocks_covering(STEP_NS / 4).max(8)
}

/// The place among a step's [levels](Step::levels) of the line that an input is, if it is one of them.
pub fn place_of(role: crate::Role) -> Option<usize> {
    use crate::{Bus, Line, Role};
    Some(match role {
        Role::Bus(Bus::I2C, Line::Clock) => 0,
        Role::Bus(Bus::I2C, Line::Data) => 1,
        Role::Bus(_, Line::Clock) => 2,
        Role::Bus(_, Line::Select) => 3,
        Role::Bus(_, Line::Data) => 4,
        _ => return None,
    })
}

/// One bit time on a bus.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Step {
    /// Hands the buses to the pins.
    End,
    /// Both buses rest, which ends a transfer on the three wires.
    Idle,
    /// An I²C START.
    Start,
    /// An I²C STOP.
    Stop,
    /// An I²C bit.
    I2c(bool),
    /// A bit on the three wires.
    Serial(bool),
}

impl Step {
    /// All of them, in the order of their codes in the ROM.
    pub const ALL: [Self; 8] = [
        Self::End,
        Self::Idle,
        Self::Start,
        Self::Stop,
        Self::I2c(false),
        Self::I2c(true),
        Self::Serial(false),
        Self::Serial(true),
    ];

    /// Its place in [`Self::ALL`].
    pub fn code(self) -> u8 {
        Self::ALL.iter().take_while(|&&step| step != self).count() as u8
    }

    /// The lines in one of its four phases: SCL, SDA, and the three wires' clock, select and data, from the lowest bit up.
    pub fn levels(self, phase: usize) -> u64 {
        let late = phase >= 2;
        let lines = match self {
            Self::End | Self::Idle => [true, true, false, true, false],
            Self::Start => [phase >= 1, !late, false, true, false],
            Self::Stop => [phase >= 1, late, false, true, false],
            Self::I2c(bit) => [late, bit, false, true, false],
            Self::Serial(bit) => [true, true, phase == 1 || phase == 2, false, bit],
        };
        lines.iter().rev().fold(0, |word, &line| word << 1 | u64::from(line))
    }
}
