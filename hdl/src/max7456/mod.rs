//! The MAX7456 on-screen display.

mod answers;
mod cells;
mod decoder;
mod fetch;
mod font;
mod glyphs;
mod line;
mod marks;
mod mixer;
mod port;
mod raster;
mod registers;
mod rows;
mod separator;
mod status;
mod write;

use crate::prelude::*;
use answers::Answers;
use cells::DisplayMemory;
use decoder::Decoder;
use fetch::Fetch;
use glyphs::Glyphs;
use line::LineSettings;
use mixer::Mixer;
use port::SpiPort;
use raster::Raster;
use registers::Registers;
use rows::Rows;
use separator::Separator;
use spec::max7456::{INTERFACE, LATENCY, Times, VARIANT};
use spec::television::SYNC_TIP;
use status::Status;

/// The MAX7456 or AT7456E: characters on composite video, or on its own raster.
///
/// The host's side moves on every clock: `port`, `decoder`, `registers` and `answers`, with the two memories, `cells`
/// and `glyphs`. The video's side moves on ticks of 27 MHz. There `separator` finds the input's sync, `raster` follows
/// it, `rows` and `fetch` walk the grid, and `mixer` makes the output.
#[derive(DocumentedBlock)]
pub struct Max7456 {
    /// A multiple of 27 MHz, and reset.
    pub clock: Signal<In, Domain>,
    /// The serial clock, asynchronous.
    pub sclk: Signal<In, Bit>,
    /// Chip select, active low, asynchronous.
    pub cs_n: Signal<In, Bit>,
    /// Serial data in, asynchronous.
    pub sdin: Signal<In, Bit>,
    /// Composite video, 2.5 mV a step, with the sync tip at 16.
    pub video_in: Signal<In, Bits<10>>,
    /// Serial data out.
    pub sdout: Signal<Out, Bit>,
    /// High while `sdout` should drive its line.
    pub sdout_en: Signal<Out, Bit>,
    /// Composite video, on the scale of `video_in`.
    pub video_out: Signal<Out, Bits<10>>,
    /// High on white dots.
    pub white: Signal<Out, Bit>,
    /// High on black dots.
    pub black: Signal<Out, Bit>,
    /// Horizontal sync, separated or made.
    pub hsync_n: Signal<Out, Bit>,
    /// Vertical sync, separated or made.
    pub vsync_n: Signal<Out, Bit>,
    /// High while the input has no sync, or is not used.
    pub los: Signal<Out, Bit>,
    /// One-hot: the clocks until the next tick.
    ring: Reg<Bits<8>>,
    /// High for one clock in each period of 27 MHz.
    tick: Signal<Local, Bit>,
    port: SpiPort,
    decoder: Decoder,
    registers: Registers,
    answers: Answers,
    cells: DisplayMemory,
    glyphs: Glyphs,
    /// The input, a clock later.
    sampled: Reg<Bits<10>>,
    /// And two.
    delayed: Reg<Bits<10>>,
    separator: Separator,
    raster: Raster,
    line: LineSettings,
    rows: Rows,
    fetch: Fetch,
    mixer: Mixer,
    status: Status,
    /// The ring on the clock after a tick.
    after_tick: Parameter<Bits<8>>,
}

const _: () = assert!(LATENCY == 3);

pins!(Max7456: sclk cs_n sdin video_in => sdout sdout_en video_out white black hsync_n vsync_n los);

impl Max7456 {
    /// A chip of the settings' variant, for their clock and font.
    pub fn new(settings: &Settings) -> Self {
        let settings = &settings.clone().for_core(&INTERFACE);
        let (times, is_clone) = (Times::of(settings), settings.number(&VARIANT) == 1);
        with_defaults! {
            ring: Reg::new(wrapped(1)).narrowed(times.tick as u32),
            after_tick: constant(1 << (times.tick - 1)),
            port: SpiPort::new(),
            decoder: Decoder::new(),
            registers: Registers::new(is_clone),
            answers: Answers::new(),
            cells: DisplayMemory::new(&times, is_clone),
            glyphs: Glyphs::new(&settings.typeface, &times, is_clone),
            sampled: Reg::new(wrapped(SYNC_TIP)),
            delayed: Reg::new(wrapped(SYNC_TIP)),
            separator: Separator::new(),
            raster: Raster::new(settings),
            line: LineSettings::new(),
            rows: Rows::new(settings),
            fetch: Fetch::new(settings),
            mixer: Mixer::new(settings),
            status: Status::new(&times);
            clock sclk cs_n sdin video_in sdout sdout_en video_out white black hsync_n vsync_n los tick
        }
    }
}

impl Logic for Max7456 {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, ring, sampled, delayed);
        clock!(self, clock, port, decoder, registers, answers, cells, glyphs);
        clock!(self, clock, separator, raster, line, rows, fetch, mixer, status);
        self.tick.next = self.ring.q.val().get_bit(0);
        self.ring.d.next = self.ring.q.val() >> 1;
        if self.tick.val() {
            self.ring.d.next = self.after_tick.val();
        }
        self.sampled.d.next = self.video_in.val();
        self.delayed.d.next = self.sampled.q.val();

        self.port.sclk.next = self.sclk.val();
        self.port.cs_n.next = self.cs_n.val();
        self.port.sdin.next = self.sdin.val();
        self.port.is_long.next = self.answers.is_long.val();
        self.port.answer.next = self.answers.answer.val();

        self.decoder.said.next = self.port.said.val();
        self.decoder.looks.next = self.registers.looks.val();
        self.decoder.cell_access.next = self.registers.cell_access.val();
        self.decoder.clear_is_set.next = self.cells.clear_is_set.val();
        self.decoder.font_is_busy.next = self.glyphs.is_busy.val();

        self.registers.asked_row.next = self.port.said.val().octet.get_bits::<4>(0);
        self.registers.shown_row.next = self.rows.scan.val().row;
        self.registers.targets.next = self.decoder.targets.val();
        self.registers.write.next = self.decoder.write.val();

        self.answers.said.next = self.port.said.val();
        self.answers.looks.next = self.registers.looks.val();
        self.answers.cell_access.next = self.registers.cell_access.val();
        self.answers.font_access.next = self.registers.font_access.val();
        self.answers.osdbl.next = self.registers.osdbl.val();
        self.answers.brightness.next = self.registers.asked_brightness.val();
        self.answers.status.next = self.status.status.val();
        self.answers.restoring.next = self.status.restoring.val();
        self.answers.clear_is_set.next = self.cells.clear_is_set.val();
        self.answers.entry.next = self.cells.asked.val();
        self.answers.shadow_byte.next = self.glyphs.shadow_byte.val();

        self.cells.field.next = self.tick.val() && self.raster.region.val().starts_field;
        self.cells.targets.next = self.decoder.targets.val();
        self.cells.write.next = self.decoder.write.val();
        self.cells.cell_access.next = self.registers.cell_access.val();
        self.cells.asks.next = self.fetch.asks.val();
        self.cells.shown_place.next = self.fetch.cell_place.val();

        self.glyphs.shown_glyph.next = bit_cast::<9, 8>(self.cells.shown.val().code)
            .replace_bit(8, self.cells.shown.val().attributes.get_bit(0));
        self.glyphs.targets.next = self.decoder.targets.val();
        self.glyphs.write.next = self.decoder.write.val();
        self.glyphs.font_access.next = self.registers.font_access.val();
        self.glyphs.shown_place.next = self.fetch.byte_place.val();

        self.separator.tick.next = self.tick.val();
        self.separator.video.next = self.sampled.q.val();

        self.raster.tick.next = self.tick.val();
        self.raster.found.next = self.separator.found.val();
        self.raster.choices.next = self.line.choices.val();

        self.line.tick.next = self.tick.val();
        self.line.looks.next = self.registers.looks.val();
        self.line.osdbl.next = self.registers.osdbl.val();
        self.line.found.next = self.separator.found.val();
        self.line.marks.next = self.raster.marks.val();
        self.line.region.next = self.raster.region.val();

        self.rows.tick.next = self.tick.val();
        self.rows.choices.next = self.line.choices.val();
        self.rows.marks.next = self.raster.marks.val();
        self.rows.beam_half.next = self.raster.beam_half.val();
        self.rows.brightness.next = self.registers.shown_brightness.val();
        self.rows.font_is_busy.next = self.glyphs.is_busy.val();

        self.fetch.tick.next = self.tick.val();
        self.fetch.choices.next = self.line.choices.val();
        self.fetch.marks.next = self.raster.marks.val();
        self.fetch.beam_x.next = self.raster.beam_x.val();
        self.fetch.scan.next = self.rows.scan.val();
        self.fetch.entry.next = self.cells.shown.val();
        self.fetch.dots.next = self.glyphs.dots.val();

        self.mixer.tick.next = self.tick.val();
        self.mixer.choices.next = self.line.choices.val();
        self.mixer.marks.next = self.raster.marks.val();
        self.mixer.region.next = self.raster.region.val();
        self.mixer.scan.next = self.rows.scan.val();
        self.mixer.is_drawn.next = self.rows.is_drawn.val();
        self.mixer.dot.next = self.fetch.dot.val();
        self.mixer.video.next = self.delayed.q.val();
        self.mixer.mean.next = self.separator.mean.val();

        self.status.tick.next = self.tick.val();
        self.status.choices.next = self.line.choices.val();
        self.status.marks.next = self.raster.marks.val();
        self.status.found.next = self.separator.found.val();
        self.status.write.next = self.decoder.write.val();
        self.status.font_is_busy.next = self.glyphs.is_busy.val();

        self.sdout.next = self.port.sdout.val();
        self.sdout_en.next = self.port.sdout_en.val();
        self.video_out.next = self.mixer.sample.val();
        self.white.next = self.mixer.white.val();
        self.black.next = self.mixer.black.val();
        self.hsync_n.next = self.status.hsync_n.val();
        self.vsync_n.next = self.status.vsync_n.val();
        self.los.next = self.status.los.val();
    }
}
