//! What passed on a bus.

use crate::action::Bus;

/// A transfer of more bytes than this comes in several parts.
pub(super) const LONGEST: usize = 1 << 16;

/// A byte on a bus. Times are in seconds, or in samples if the capture gives no rate.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Byte {
    /// Its value.
    pub value: u8,
    /// Whether it was acknowledged, if the capture shows an acknowledge slot.
    pub acked: Option<bool>,
    /// When its first bit was read.
    pub time: f64,
    /// When its last bit was read, which on I²C is the acknowledge.
    pub end: f64,
}

/// How a transfer ends.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// With a STOP, or with the end of the select.
    Stop,
    /// With a repeated START.
    Restart,
    /// The capture does not show how.
    #[default]
    Unknown,
    /// The capture ends first, or is damaged there.
    Cut,
    /// It is very long, and goes on in the next [`Transfer`].
    Continues,
}

impl Ending {
    /// Its name in JSON.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Stop => "stop",
            Self::Restart => "restart",
            Self::Unknown => "unknown",
            Self::Cut => "cut",
            Self::Continues => "continues",
        }
    }
}

/// What passes from a START to the next START or STOP, or under one select.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Transfer {
    /// When it starts.
    pub time: f64,
    /// When it ends.
    pub end: f64,
    /// On I²C, the first byte: the address and the read bit.
    pub first: Option<Byte>,
    /// The data.
    pub bytes: Vec<Byte>,
    /// The bits of a last byte that is never finished, first to last.
    pub spare_bits: Vec<bool>,
    /// How it ends.
    pub ending: Ending,
    /// The clock's period in its fastest byte.
    pub period: Option<f64>,
}

impl Transfer {
    pub(super) fn starting(time: f64) -> Self {
        Self { time, end: time, ..Self::default() }
    }

    /// Its bus.
    pub fn bus(&self) -> Bus {
        if self.first.is_some() { Bus::I2c } else { Bus::ThreeWire }
    }

    /// The 7-bit address.
    pub fn address(&self) -> Option<u8> {
        self.first.map(|first| first.value >> 1)
    }

    /// Whether the target sends the data.
    pub fn is_read(&self) -> bool {
        self.first.is_some_and(|first| first.value & 1 == 1)
    }

    /// Whether a target acknowledged the address.
    pub fn is_acked(&self) -> bool {
        self.first.is_some_and(|first| first.acked == Some(true))
    }

    /// The data's values.
    pub fn values(&self) -> Vec<u8> {
        self.bytes.iter().map(|byte| byte.value).collect()
    }

    pub(super) fn note_period(&mut self, period: f64) {
        if period > 0.0 {
            self.period = Some(self.period.map_or(period, |shortest| shortest.min(period)));
        }
    }

    /// Adds a byte. If there is no room for it, gives the part so far.
    pub(super) fn push(&mut self, byte: Byte) -> Option<Self> {
        let part = (self.bytes.len() == LONGEST).then(|| {
            let rest = Self { first: self.first, ..Self::starting(byte.time) };
            Self { ending: Ending::Continues, ..std::mem::replace(self, rest) }
        });
        self.bytes.push(byte);
        self.end = byte.end;
        part
    }
}

/// How a capture counts time.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Timebase {
    /// Whether times are seconds. Otherwise they count samples, or the lines of a list.
    pub in_seconds: bool,
    /// The time from one sample to the next, or 0 if that is not known.
    pub step: f64,
}

impl Timebase {
    pub(super) const SECONDS: Self = Self { in_seconds: true, step: 0.0 };

    pub(super) const LINES: Self = Self { in_seconds: false, step: 0.0 };

    /// What times count: second, sample or line.
    pub fn unit(&self) -> &'static str {
        if self.in_seconds {
            "second"
        } else if *self == Self::LINES {
            "line"
        } else {
            "sample"
        }
    }

    pub(super) fn of_rate(hertz: Option<f64>) -> Self {
        Self { in_seconds: hertz.is_some(), step: hertz.map_or(1.0, f64::recip) }
    }

    /// A time, with its unit.
    pub fn show(&self, time: f64) -> String {
        if self.in_seconds { format!("{time:.6} s") } else { format!("{} {time}", self.unit()) }
    }
}
