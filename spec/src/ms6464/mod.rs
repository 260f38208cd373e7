//! The MS6464 on-screen display: its commands and its geometry.

mod protocol;

pub use crate::Command;
pub use crate::characters::{GLYPH_HEIGHT, GLYPH_WIDTH, GLYPHS, builtin_code};
pub use protocol::{Message, Parser, frame};

use crate::{
    Bus, BusKind, Device, Field, Grid, Hertz, Interface, Key, Line, Pin, Polarity, Pulse, Setting,
    Wait,
};

/// Rows of characters.
pub const ROWS: usize = 12;
/// Characters in a row.
pub const COLUMNS: usize = 24;
/// The code of a cell that draws nothing, not even its box.
pub const DISPLAY_OFF: u8 = 0x7E;
/// The code that ends a run of characters.
pub const END_OF_RUN: u8 = 0x7F;
/// Opens a run of characters.
pub const RUN: u8 = 0xC0;
/// Added to [`RUN`], makes its characters blink.
pub const RUN_BLINKS: u8 = 0x02;

/// Dots from the end of horizontal sync to the grid, when the horizontal position is 0.
pub const LEFT_MARGIN: usize = 16;
/// Lines for each step of the vertical position.
pub const LINES_A_STEP: usize = 9;
/// A cell is read from the video RAM this many dots before its first dot shows.
#[doc(hidden)]
pub const FETCH_LEAD: usize = 9;
/// The fields in a period of the fastest blink. Each slower rate doubles it.
pub const BLINK_FIELDS: usize = 32;

/// Clear takes this long, and then [`GLYPH_WIDTH`] dots for each cell.
pub const CLEAR_LEAD_NS: u64 = 10_000;
/// The gap that the datasheet asks for after any byte.
pub const BYTE_GAP_NS: u64 = 2_000;
/// The dots that it asks for after a character, on top of that; twice as many in a double row.
pub const CHARACTER_GAP_DOTS: u64 = 21;
/// The fastest dot clock of the real chip.
pub const RATED_DOT_CLOCK: Hertz = Hertz(8_000_000);
/// Its slowest.
pub const SLOWEST_DOT_CLOCK: Hertz = Hertz(4_000_000);
/// The dots that Clear takes after [`CLEAR_LEAD_NS`].
pub const CLEAR_DOTS: u64 = (ROWS * COLUMNS * GLYPH_WIDTH) as u64;
/// How long the real chip's reset lasts at least. A Clear follows it.
pub const RESET_NS: u64 = 10_000;

/// The clocks from sampling a command's last bit to its settings changing.
pub const COMMAND_DELAY: u64 = 6;

/// What is drawn black behind the characters.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Background {
    /// Nothing.
    #[default]
    None,
    /// The eight neighbours of each lit dot.
    Outline,
    /// Each cell in use, and a dot to either side.
    Box,
    /// The whole picture.
    Fill,
}

impl Background {
    /// In the order of their codes.
    pub const ALL: [Self; 4] = [Self::None, Self::Outline, Self::Box, Self::Fill];
}

/// In [`DISPLAY`].
pub const DISPLAY_ON: Field = Field::new("display", 3, 1, "shows the characters and background");
/// In [`DISPLAY`].
pub const LC_ON: Field = Field::new(
    "lc",
    2,
    1,
    "runs the dot oscillator; while it is off, nothing is drawn and characters sent are lost",
);
/// In [`DISPLAY`].
pub const BLINK: Field = Field::new("blink", 0, 2, "the blink rate").choosing(&[
    ("off", 0),
    ("fast", 1),
    ("medium", 2),
    ("slow", 3),
]);
/// In [`BACKGROUND`].
pub const BACKGROUND_STYLE: Field =
    Field::new("background", 1, 2, "what is black behind the characters").choosing(&[
        ("none", 0),
        ("outline", 1),
        ("box", 2),
        ("fill", 3),
    ]);
/// In [`POSITION`].
pub const V_POSITION: Field =
    Field::new("v_position", 5, 5, "the grid starts 9 x this many lines after vertical sync ends");
/// In [`POSITION`].
pub const H_POSITION: Field = Field::new(
    "h_position",
    0,
    5,
    "the grid starts 16 + 12 x this many dots after horizontal sync ends",
);
/// In [`ADDRESS`].
pub const ADDRESS_ROW: Field =
    Field::new("row", 5, 4, "the row of the next character").up_to(ROWS as u16 - 1);
/// In [`ADDRESS`].
pub const ADDRESS_COLUMN: Field =
    Field::new("column", 0, 5, "its column").up_to(COLUMNS as u16 - 1);
/// In [`SIZE`].
pub const SIZE_DOUBLE: Field = Field::new("double", 6, 1, "doubles the row's width and height");
/// In [`SIZE`].
pub const SIZE_ROW: Field = Field::new("row", 0, 4, "the row").up_to(ROWS as u16 - 1);

/// Empties the video RAM, homes the address, makes all rows small, the display off and LC on.
pub const CLEAR: Command =
    Command::new("clear", 0x00, 0, &[]).acting_once("empties the screen, makes all rows small, homes the address, turns the display off and sets lc");
/// Display control.
pub const DISPLAY: Command =
    Command::new("display", 0x10, LC_ON.mask(), &[DISPLAY_ON, LC_ON, BLINK]);
/// Background control.
pub const BACKGROUND: Command = Command::new("background", 0x30, 0, &[BACKGROUND_STYLE]);
/// Display position.
pub const POSITION: Command = Command::new("position", 0x8000, 0, &[V_POSITION, H_POSITION]);
/// Write address.
pub const ADDRESS: Command =
    Command::new("address", 0x8800, 0, &[ADDRESS_ROW, ADDRESS_COLUMN]).acting_once("");
/// Row size.
pub const SIZE: Command = Command::new("size", 0x9800, 0, &[SIZE_DOUBLE, SIZE_ROW]).acting_once("");

/// Opens a run of characters. It is no setting, so [`COMMANDS`] leaves it out.
pub const RUN_COMMAND: Command = Command::new(
    "run",
    RUN as u16,
    0,
    &[Field::new("blinks", RUN_BLINKS.ilog2(), 1, "makes them blink")],
)
.acting_once(
    "each byte after it is a character for the next cell, until 7Fh or the end of the select",
);

/// The commands of the character generator.
pub const COMMANDS: &[Command] = &[CLEAR, DISPLAY, BACKGROUND, POSITION, ADDRESS, SIZE];

/// The commands of a core whose fields hold until they are sent again, which a scene's `set` can name.
pub fn settings_of(core: &Interface) -> impl Iterator<Item = &'static Command> + use<> {
    commands_of(core).iter().filter(|command| command.holds)
}

fn commands_of(core: &Interface) -> &'static [Command] {
    let own = core.devices.iter().find(|device| device.name == DEVICE.name);
    own.map_or(&[], |device| device.commands)
}

/// The commands that a core has beyond [`COMMANDS`].
pub fn composite_commands_of(core: &Interface) -> &'static [Command] {
    commands_of(core).get(COMMANDS.len()..).unwrap_or_default()
}

const CLEARING: Wait = Wait { is_signalled: true, ..Wait::new(CLEAR_LEAD_NS, CLEAR_DOTS) };

const BUS: Bus = Bus {
    byte_gap_ns: BYTE_GAP_NS,
    busy_lag: COMMAND_DELAY + 1,
    start_up: Some(CLEARING),
    ..Bus::serial("osd", "OSD", BusKind::ThreeWire)
};

/// The character generator on its bus. The titler's has more commands.
pub const DEVICE: Device = Device {
    aliases: &["upd6464a"],
    commands: COMMANDS,
    grid: Some(Grid {
        rows: ROWS,
        columns: COLUMNS,
        empty: DISPLAY_OFF,
        fastest_dots: RATED_DOT_CLOCK,
        run: Some(&RUN_COMMAND),
        has_double: true,
        has_attributes: false,
        is_ascii: false,
    }),
    ..Device::new("ms6464", BUS, &protocol::Commands)
};

pub(crate) const SCLK: Pin =
    Pin::new("sclk", 1, "OSD serial clock; data is read on its rise; asynchronous")
        .on_bus(BUS.name, Line::Clock);
pub(crate) const CS_N: Pin = Pin::new("cs_n", 1, "OSD chip select, active low; asynchronous")
    .on_bus(BUS.name, Line::Select)
    .resting_at(1);
pub(crate) const SDATA: Pin =
    Pin::new("sdata", 1, "OSD serial data, most significant bit first; asynchronous")
        .on_bus(BUS.name, Line::Data);
pub(crate) const BUSY: Pin = Pin::new("busy", 1, "high during Clear, while OSD bytes are dropped")
    .on_bus(BUS.name, Line::Busy);
pub(crate) const VC: Pin = Pin::new("vc", 1, "high on lit dots");
pub(crate) const VBLK: Pin =
    Pin::new("vblk", 1, "high where the OSD covers the video: on lit and on black dots");

/// The `ms6464` core.
pub const INTERFACE: Interface = Interface {
    inputs: &[
        SCLK,
        CS_N,
        SDATA,
        Pin::new("dot_en", 1, "high for one clock for each dot; may be tied high").resting_at(1),
        Pin::new("hsync_n", 1, "horizontal sync, active low, sampled on dots")
            .sync(Pulse::Horizontal, Polarity::Low)
            .resting_at(1),
        Pin::new("vsync_n", 1, "vertical sync, active low, sampled on dots")
            .sync(Pulse::Vertical, Polarity::Low)
            .resting_at(1),
        Pin::new("line_hold", 1, "if high as hsync_n rises, the line repeats the last"),
    ],
    outputs: &[VC, VBLK, BUSY],
    latency: 1,
    timing: "A dot is on the pins from the clock edge that samples its dot_en. A command acts 7 clocks after its last bit.",
    notes: &[
        "Show your ink while vc is high, black while only vblk is, and otherwise your video. All inputs but the three serial ones must be synchronous to clk. Pulse dot_en once for each pixel, and use line_hold to draw a line twice, as for a doubled scan.",
        "Dot 0 is the first with hsync_n high. Line 0 starts at the first rise of hsync_n at or after that of vsync_n. The grid starts at dot 16 + 12 x h_position of line 9 x v_position.",
        "An outline is one dot thick at either size. A box is a dot wider than its cell on each side. Fill covers all that is outside sync. Blinking takes 32, 64 or 128 fields, and characters blink only while a rate is set.",
        "lc stands for the real chip's dot oscillator. Keep it set, so that 1Ch turns the display on.",
        "Clear, which reset starts too, takes 10 us and 3,456 dots, so dot_en must run. After sending it, raise cs_n and wait for busy to fall. It leaves the position, the background and the blink rate alone.",
        "The write address steps along a row, on to the next, and from the last cell to the first. Bit 7 of a character is ignored. So is a command with a value out of range, and an unknown opcode from C1h up also swallows the bytes up to 7Fh or the end of the select.",
    ],
    keys: &[Key::ClockMhz, Key::Font, Key::FontFirst, Key::FontMap],
    settings: &[Setting::CLOCK, Setting::FONT[0], Setting::FONT[1], Setting::FONT[2]],
    devices: &[DEVICE],
    ..Interface::new(
        "ms6464",
        "on-screen display: 24 x 12 characters of 12 x 18 dots, on a 3-wire bus",
    )
};
