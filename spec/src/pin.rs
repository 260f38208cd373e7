//! A pin, and the role that tells general code what to do with it.

/// The code of a colour-difference input that has no colour.
pub const NO_COLOUR: u16 = 512;

/// In place of a colour: green or Y with composite sync under it, on the scale of [`Signal::Composite`].
pub const WITH_SYNC: usize = 3;

/// What a picture pin's numbers are.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Signal {
    /// Ten-bit codes, from black to white.
    Code,
    /// A voltage in steps of so many millivolts, whose black and white are the setting `window`.
    Level(u16),
    /// Composite video, as [`television`](crate::television) scales it.
    Composite,
}

/// Which level of a pin is the active one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Polarity {
    /// 1.
    High,
    /// 0.
    Low,
    /// Whichever the video mode says.
    OfMode,
}

/// A part of a raster.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pulse {
    /// Horizontal sync.
    Horizontal,
    /// Vertical sync.
    Vertical,
    /// Either sync.
    Either,
    /// Just one of the two, which serrates vertical sync.
    Serrated,
    /// The visible pixels.
    Visible,
    /// All other pixels.
    Blanking,
}

/// What a line of a bus does.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Line {
    /// The controller's clock.
    Clock,
    /// Data to the chip.
    Data,
    /// Low during a transfer.
    Select,
    /// An output that pulls the clock low.
    ClockPull,
    /// An output that pulls the data line low.
    DataPull,
    /// An output with the chip's own data, on SPI.
    Reply,
    /// An output that is high while the chip would drop bytes.
    Busy,
    /// An output that is high while [`Self::Reply`] should drive its line.
    ReplyEnable,
}

/// What a pin of the port to a screen of cells does.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum CellLine {
    /// High for one clock for each cell.
    Write,
    /// The cell's row.
    Row,
    /// Its column.
    Column,
    /// The low 16 bits of its word.
    Data,
    /// The bit above those.
    DataTop,
}

/// What a pin is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// Nothing that general code knows. An input rests until a scene sets it.
    Plain,
    /// A picture's red, green or blue: 0, 1 or 2.
    Picture(usize, Signal),
    /// Active in one part of the raster.
    Sync(Pulse, Polarity),
    /// A three-level input: 2 in horizontal sync, which clamps, and otherwise 1 in this part of the raster.
    Clamp(Pulse),
    /// A line of the [`Bus`](crate::Bus) of this name.
    Bus(&'static str, Line),
    /// A voltage that turns the gain down, in steps of 25 mV.
    ControlVoltage,
    /// An input that is high to show the picture pins, and low for the core's own test card.
    UseInput,
    /// An output that counts pixels or rows. A core that has one makes its own raster.
    Coordinate,
    /// An input of the port that writes cells.
    Cell(CellLine),
    /// An output that is high on white dots, or with `false` on black ones, for a switch outside.
    Key(bool),
}

/// Which pixel an output shows.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// The one that the next clock edge samples.
    Request,
    /// None in particular, so it counts as the one just sampled.
    Control,
    /// It is a clock ahead of the video.
    Early,
    /// The one that has passed the core's whole latency.
    Video,
}

/// A pin, apart from `clk` and `rst`, which every core has.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pin {
    /// Its name in Verilog and in scenes.
    pub name: &'static str,
    /// Its width in bits, 16 at most.
    pub width: u32,
    /// What it means, with its unit.
    pub meaning: &'static str,
    /// The level of an input that a scene leaves alone.
    pub rest: u16,
    /// For an input that takes a picture, its colour: 0, 1, 2 for red, green, blue, or [`WITH_SYNC`].
    pub channel: Option<usize>,
    /// What it is for.
    pub role: Role,
    /// For an output, which pixel it shows.
    pub stage: Stage,
    /// Whether Verilog has it as more bits of the input before it, whose port is then wider than 16.
    pub is_joined: bool,
}

impl Pin {
    /// A plain pin that rests at 0.
    pub const fn new(name: &'static str, width: u32, meaning: &'static str) -> Self {
        assert!(width >= 1 && width <= 16, "a pin has 1 to 16 bits");
        Self {
            name,
            width,
            meaning,
            rest: 0,
            channel: None,
            role: Role::Plain,
            stage: Stage::Video,
            is_joined: false,
        }
    }

    /// The same, resting at another level.
    pub const fn resting_at(self, rest: u16) -> Self {
        Self { rest, ..self }
    }

    /// The same, [joined](Self::is_joined) to the input before it.
    pub const fn joined(self) -> Self {
        Self { is_joined: true, ..self }
    }

    /// The same, with a role.
    pub const fn with_role(self, role: Role) -> Self {
        Self { role, ..self }
    }

    /// The same, showing another pixel.
    pub const fn at_stage(self, stage: Stage) -> Self {
        Self { stage, ..self }
    }

    /// The same, as an input that takes one colour of the picture.
    pub const fn taking(self, channel: usize, signal: Signal) -> Self {
        Self { channel: Some(channel), role: Role::Picture(channel, signal), ..self }
    }

    /// The same, as an output that shows one colour of the picture.
    pub const fn showing(self, channel: usize, signal: Signal) -> Self {
        self.with_role(Role::Picture(channel, signal))
    }

    /// The same, as a sync or blanking pin.
    pub const fn sync(self, pulse: Pulse, polarity: Polarity) -> Self {
        self.with_role(Role::Sync(pulse, polarity))
    }

    /// The same, as a line of the bus of this name.
    pub const fn on_bus(self, bus: &'static str, line: Line) -> Self {
        self.with_role(Role::Bus(bus, line)).at_stage(Stage::Control)
    }

    /// The largest value that the pin can carry.
    pub const fn max(&self) -> u16 {
        u16::MAX >> (16 - self.width)
    }
}

pub(crate) const R_IN: Pin =
    Pin::new("r_in", 10, "red video; 1023 = 0.7 V").taking(0, Signal::Code);
pub(crate) const G_IN: Pin =
    Pin::new("g_in", 10, "green video; 1023 = 0.7 V").taking(1, Signal::Code);
pub(crate) const B_IN: Pin =
    Pin::new("b_in", 10, "blue video; 1023 = 0.7 V").taking(2, Signal::Code);
