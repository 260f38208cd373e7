//! The MAX7456 on-screen display for composite video, and its clone the AT7456E.

pub mod figures;
mod protocol;
mod registers;
#[cfg(feature = "std")]
mod rules;

pub use registers::*;
#[cfg(feature = "std")]
pub use rules::Times;

use crate::{
    Bus, BusKind, Device, Grid, Hertz, Interface, Key, Kind, Line, Pin, Polarity, Pulse, Setting,
    Signal, Stage, Wait, television,
};

/// The rows of the display memory. NTSC shows only [`NTSC_ROWS`] of them.
pub const ROWS: usize = 16;
/// The rows that NTSC shows.
pub const NTSC_ROWS: usize = 13;
/// The characters in a row.
pub const COLUMNS: usize = 30;
/// The bytes of a glyph that hold its dots.
pub const GLYPH_BYTES: usize = 54;
/// The character that ends auto-increment.
pub const ESCAPE: u8 = 0xFF;
/// Added to a register's address, reads it.
pub const READ: u8 = 0x80;
/// The real chip's crystal. A tick is one period of it.
pub const CRYSTAL: Hertz = Hertz(27_000_000);
/// The core's usual clock.
pub const USUAL_CLOCK: Hertz = Hertz(4 * CRYSTAL.0);
/// The registers between a sample going in and coming out.
pub const LATENCY: usize = 3;

/// How long it takes to clear the display memory.
pub const CLEAR_NS: u64 = 20_000;
/// How long a software reset takes.
pub const RESET_NS: u64 = 100_000;
/// How long it takes to store a glyph: in a MAX7456, and in an AT7456E.
pub const STORE_NS: [u64; 2] = [12_000_000, 2_920_000];
/// The same for loading one.
pub const LOAD_NS: [u64; 2] = [500, 15_500];

/// Which chip it is.
pub const VARIANT: Setting = Setting::new(
    "variant",
    Kind::Choice(&["max7456", "at7456e"]),
    "max7456, or its clone at7456e with 512 glyphs",
);
/// The time for which [`RESETTING`] is set after `rst`.
pub const POWER_UP_US: Setting = Setting::new(
    "power_up_us",
    Kind::Number { least: 1, most: 1_000_000, usual: 50_000 },
    "how long STAT[6] stays high after rst",
)
.quickly("700");
/// A limit on [`STORE_NS`].
pub const STORE_US: Setting = Setting::new(
    "store_us",
    Kind::Number { least: 3, most: 12_000, usual: 12_000 },
    "the longest that storing a glyph takes; less makes a font's upload quicker",
)
.quickly("40");
/// The standard of a scene's video. The chip's own is [`PAL`].
pub const STANDARD: Setting =
    Setting::of(Key::Standard, Kind::Choice(&["ntsc", "pal"])).in_scenes();

const BUS: Bus = Bus {
    half_bit_ns: 50,
    least_half_bit: 4,
    select_gap: Some(("CS", 100)),
    start_up: Some(Wait::polled(CLEAR_NS)),
    ..Bus::serial("spi", "SPI bus", BusKind::Spi)
};

/// The chip on its bus.
pub const DEVICE: Device = Device {
    aliases: &["at7456e", "at7456"],
    grid: Some(Grid {
        rows: ROWS,
        columns: COLUMNS,
        empty: 0,
        fastest_dots: Hertz(CRYSTAL.0 / figures::DOT as u64),
        run: None,
        has_double: false,
        has_attributes: true,
        is_ascii: true,
    }),
    ..Device::with_registers(&REGISTERS, BUS, &protocol::Commands)
};

const fn spi(name: &'static str, line: Line, meaning: &'static str) -> Pin {
    Pin::new(name, 1, meaning).on_bus(BUS.name, line)
}

/// The `max7456` core.
pub const INTERFACE: Interface = Interface {
    inputs: &[
        spi("sclk", Line::Clock, "SPI clock, in mode 0 or 3; asynchronous"),
        spi("cs_n", Line::Select, "chip select, active low; asynchronous").resting_at(1),
        spi("sdin", Line::Data, "SPI data in, most significant bit first; asynchronous"),
        Pin::new("video_in", 10, "composite video, 2.5 mV a step, with the sync tip at 16")
            .taking(0, Signal::Composite),
    ],
    outputs: &[
        spi("sdout", Line::Reply, "SPI data out; 0 but for the data of a read"),
        spi("sdout_en", Line::ReplyEnable, "high while sdout should drive its line"),
        Pin::new("video_out", 10, "composite video with the OSD, on the same scale")
            .showing(0, Signal::Composite),
        Pin::new("white", 1, "high on white dots").with_role(crate::Role::Key(true)),
        Pin::new("black", 1, "high on black dots").with_role(crate::Role::Key(false)),
        Pin::new("hsync_n", 1, "horizontal sync, separated or made; active low")
            .sync(Pulse::Horizontal, Polarity::Low),
        Pin::new("vsync_n", 1, "vertical sync, likewise").sync(Pulse::Vertical, Polarity::Low),
        Pin::new("los", 1, "high while the input has no sync, or is not used")
            .at_stage(Stage::Control),
    ],
    latency: LATENCY,
    timing: "Video passes 3 registers. A command acts 5 clocks after its last bit. sdout changes 6 clocks after each rise of sclk.",
    notes: &[
        "clk must be a multiple of 27 MHz. At 108 MHz, sclk may run at 10 MHz; for reads, its period must be 8 clocks or more. Make the data line with: assign miso = sdout_en ? sdout : 1'bz;",
        "A command is a register's address and its value, and one select may carry many. Add 80h to the address to read. A read of dmdo in 16-bit mode has a third byte, with the attributes, which may have a select of its own.",
        "A cell's address is 30 x row + column. In auto-increment, a byte alone under a select is also a write to dmdi, and FFh ends that mode.",
        "The font is RAM that powers up holding the one that was generated. Reset leaves it alone. To change a glyph, turn the display off, write cmah, write cmal and cmdi for each of its 54 bytes, write A0h to cmm, and wait for stat's bit 5 to fall.",
        "With no ADC, drive video_in with 16 during composite sync and 136 otherwise, and key the analogue video with white and black.",
    ],
    keys: &[Key::ClockMhz, Key::Font, Key::FontFirst, Key::FontMap, Key::FieldRows],
    settings: &[
        Setting::CLOCK.quickly("27"),
        VARIANT,
        Setting::FONT[0],
        Setting::FONT[1],
        Setting::FONT[2],
        POWER_UP_US,
        STORE_US,
        television::FIELD_ROWS.quickly("24"),
        STANDARD,
    ],
    devices: &[DEVICE],
    #[cfg(feature = "std")]
    rules: &rules::Max7456,
    ..Interface::new(
        "max7456",
        "on-screen display for composite video: 30 x 16 characters of 12 x 18 dots, on SPI",
    )
};
