//! A chip's bus: its kind and its timing.

/// How bits travel.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum BusKind {
    /// A clock and a data line, with addresses and acknowledges.
    I2c,
    /// A clock, a select, and data both ways. Data is read on the clock's rise.
    Spi,
    /// The same with no data from the chip.
    ThreeWire,
}

/// A chip's way to hold one write back until vertical blanking. Meanwhile it refuses its address.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Buffer {
    /// Added to a sub-address, asks for that.
    pub flag: u8,
    /// How long the chip stays deaf once it has applied the write.
    pub dead_time_ns: u64,
}

/// A time in which a chip must get no byte.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Wait {
    /// Its fixed part.
    pub ns: u64,
    /// And this many of the chip's dots.
    pub dots: u64,
    /// For a host that knows nothing of the chip's state: this many dots, and a scan line.
    pub dots_at_worst: Option<u64>,
    /// Whether the [`Busy`](crate::Line::Busy) line is high meanwhile.
    pub is_signalled: bool,
    /// Whether a host may read the chip meanwhile, to see when it is over.
    pub is_polled: bool,
}

impl Wait {
    /// A wait that no pin shows.
    pub const fn new(ns: u64, dots: u64) -> Self {
        Self { ns, dots, dots_at_worst: None, is_signalled: false, is_polled: false }
    }

    /// A wait whose end a register shows.
    pub const fn polled(ns: u64) -> Self {
        Self { is_polled: true, ..Self::new(ns, 0) }
    }
}

/// A bus, as one chip sees it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bus {
    /// The key that sends bytes on it in a scene. Its pins' [`Role`](crate::Role)s name it too.
    pub name: &'static str,
    /// What an error calls it.
    pub title: &'static str,
    /// Its kind.
    pub kind: BusKind,
    /// The fastest clock that the datasheet allows, if it says.
    pub rated_khz: Option<u32>,
    /// On I²C, the 7-bit address; `None` if pins choose it, so that any transfer may be the chip's.
    pub address: Option<u8>,
    /// On I²C, how writes are held back, if they can be.
    pub buffer: Option<Buffer>,
    /// Half a period of the clock that a host uses. On I²C, a scene's `host_khz` says that.
    pub half_bit_ns: u64,
    /// The fewest of the core's clocks in such a half.
    pub least_half_bit: u64,
    /// If each select carries one word, its bytes.
    pub word_bytes: Option<usize>,
    /// Whether such a word is sent from its lowest bit up.
    pub lsb_first: bool,
    /// The select's name in the datasheet, and the least time for which it is high between words.
    pub select_gap: Option<(&'static str, u64)>,
    /// The gap after every byte.
    pub byte_gap_ns: u64,
    /// The clocks from a byte's end until the busy line answers it.
    pub busy_lag: u64,
    /// How long the chip is busy after reset.
    pub start_up: Option<Wait>,
}

impl Bus {
    /// The name of an I²C bus.
    pub const I2C: &str = "i2c";

    /// An I²C bus.
    pub const fn i2c(address: Option<u8>) -> Self {
        Self { address, ..Self::serial(Self::I2C, "I2C bus", BusKind::I2c) }
    }

    /// An SPI or 3-wire bus at 2 MHz, with no gaps.
    pub const fn serial(name: &'static str, title: &'static str, kind: BusKind) -> Self {
        Self {
            name,
            title,
            kind,
            rated_khz: None,
            address: None,
            buffer: None,
            half_bit_ns: 250,
            least_half_bit: 2,
            word_bytes: None,
            lsb_first: false,
            select_gap: None,
            byte_gap_ns: 0,
            busy_lag: 0,
            start_up: None,
        }
    }

    /// Whether it is I²C.
    pub const fn is_i2c(&self) -> bool {
        matches!(self.kind, BusKind::I2c)
    }
}
