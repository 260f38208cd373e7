//! The circuit on a bench, with a time that is finer than its clock.

use super::*;
use rastergate_formats::scene::{Context, Scene};
use rastergate_netlist::Simulator;
use rastergate_sim::Circuit;
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Mutex;

const PORTS: &str =
    "clk rst sclk cs_n sdin video_in sdout sdout_en video_out white black hsync_n vsync_n los";
/// Settings that shorten the waits which most tests are not about.
const QUICK: &str = "power_up_us = 100\nstore_us = 200";
/// The rows of a field that is not shortened.
pub const WHOLE: usize = 288;
/// The clocks from a sample of `video_in` to the edge that puts it on `video_out`.
pub const DELAY: usize = 2;

/// The video that an edge sampled, and the outputs after that edge.
#[derive(Clone, Copy, Default)]
pub struct Pins {
    pub video_in: u16,
    pub sdout: bool,
    pub sdout_en: bool,
    pub video_out: u16,
    pub white: bool,
    pub black: bool,
    pub hsync_n: bool,
    pub vsync_n: bool,
    pub los: bool,
}

impl Pins {
    /// Whether `video_out` is in a sync pulse.
    pub fn is_sync(&self) -> bool {
        self.video_out < SYNC_TIP + 20
    }

    pub fn is_keyed(&self) -> bool {
        self.white || self.black
    }
}

/// A copy goes on from the same moment by itself.
#[derive(Clone)]
pub struct Chip {
    simulator: Simulator,
    mhz: usize,
    rows: usize,
    /// In thousandths of a clock.
    time: usize,
    tape: Option<Vec<Pins>>,
    /// The edges so far.
    pub clock: usize,
    pub rst: bool,
    pub sclk: bool,
    pub cs_n: bool,
    pub sdin: bool,
    pub camera: Camera,
    pub host: Host,
    pub pins: Pins,
}

fn circuit(settings: String) -> Simulator {
    static BUILT: Mutex<BTreeMap<String, Simulator>> = Mutex::new(BTreeMap::new());
    let build = |settings: &String| {
        let scene = Scene::parse("datasheet.toml", settings, &Context::default())
            .unwrap_or_else(|error| panic!("{error}"));
        let netlist = Circuit::of(&scene).netlist().unwrap();
        let ports = [netlist.inputs(), netlist.outputs()].concat();
        assert_eq!(Vec::from_iter(ports.into_iter().map(|port| port.name)).join(" "), PORTS);
        Simulator::new(&netlist).unwrap()
    };
    let mut built = BUILT.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
    built.entry(settings).or_insert_with_key(build).clone()
}

impl Chip {
    /// Straight after its reset, with nothing on `video_in`.
    pub fn powering_up(mhz: usize, rows: usize, settings: &str) -> Self {
        let head = format!("design = 'max7456'\nclock_mhz = {mhz}\nfield_rows = {rows}");
        let mut chip = Self {
            simulator: circuit(format!("{head}\n{settings}")),
            mhz,
            rows,
            time: 0,
            tape: None,
            clock: 0,
            rst: false,
            sclk: false,
            cs_n: true,
            sdin: false,
            camera: Camera::new(NTSC, rows, mhz / 27),
            host: Host::for_clock(mhz),
            pins: Pins::default(),
        };
        chip.camera.flat = Some(SYNC_TIP);
        chip.reset();
        chip
    }

    /// Once it is ready. `settings` must keep power-up to 100 µs.
    pub fn with(mhz: usize, rows: usize, settings: &str) -> Self {
        let mut chip = Self::powering_up(mhz, rows, settings);
        chip.wait_us(110);
        chip
    }

    /// At the usual clock, with SPI at 10 MHz.
    pub fn usual() -> Self {
        Self::with(108, SHORT, QUICK)
    }

    /// At 27 MHz, with SPI at 2.5 MHz.
    pub fn slow(rows: usize) -> Self {
        Self::with(27, rows, QUICK)
    }

    pub fn reset(&mut self) {
        self.rst = true;
        self.wait(1);
        self.rst = false;
    }

    fn edge(&mut self) {
        let (simulator, video_in) = (&mut self.simulator, self.camera.sample());
        for (input, level) in [self.rst, self.sclk, self.cs_n, self.sdin].into_iter().enumerate() {
            simulator.set_input(input, level.into());
        }
        simulator.set_input(4, video_in.into());
        simulator.clock();
        let [sdout, sdout_en, white, black, hsync_n, vsync_n, los] =
            [0, 1, 3, 4, 5, 6, 7].map(|output| simulator.output(output) == 1);
        let video_out = simulator.output(2) as u16;
        self.pins =
            Pins { video_in, sdout, sdout_en, video_out, white, black, hsync_n, vsync_n, los };
        self.tape.iter_mut().for_each(|tape| tape.push(self.pins));
        self.clock += 1;
    }

    fn pass(&mut self, time: usize) {
        self.time += time;
        while 1000 * self.clock < self.time {
            self.edge();
        }
    }

    pub fn wait(&mut self, clocks: usize) {
        self.pass(1000 * clocks);
    }

    pub fn wait_ns(&mut self, ns: usize) {
        self.pass(ns * self.mhz);
    }

    pub fn wait_us(&mut self, us: usize) {
        self.wait(us * self.mhz);
    }

    pub fn wait_lines(&mut self, lines: usize) {
        self.wait(lines * self.line());
    }

    /// Waits for an edge after which the pins are so, and returns [`Self::clock`].
    #[track_caller]
    pub fn until(&mut self, is_so: impl Fn(&Pins) -> bool) -> usize {
        for _ in 0..400 * self.line() {
            self.wait(1);
            if is_so(&self.pins) {
                return self.clock;
            }
        }
        panic!("it did not happen within 400 lines");
    }

    /// Waits for `vsync_n` to fall, and returns [`Self::clock`].
    #[track_caller]
    pub fn until_vsync(&mut self) -> usize {
        self.until(|pins| pins.vsync_n);
        self.until(|pins| !pins.vsync_n)
    }

    /// The pins on each clock that something takes.
    pub fn record(&mut self, something: impl FnOnce(&mut Self)) -> Vec<Pins> {
        self.tape = Some(Vec::new());
        something(self);
        self.tape.take().unwrap()
    }

    pub fn watch(&mut self, lines: usize) -> Vec<Pins> {
        self.record(|chip| chip.wait_lines(lines))
    }

    /// The clocks in a period of 27 MHz.
    pub fn tick(&self) -> usize {
        self.mhz / 27
    }

    /// The clocks in a line of the camera's standard.
    pub fn line(&self) -> usize {
        self.camera.standard.line * self.tick()
    }

    pub fn us(&self, clocks: usize) -> f64 {
        clocks as f64 / self.mhz as f64
    }

    /// Starts video, [`LEAD`] lines before its vertical sync.
    pub fn connect(&mut self, standard: Standard) -> &mut Camera {
        self.camera = Camera::new(standard, self.rows, self.tick());
        &mut self.camera
    }

    /// Starts video of 1 V, and waits until a line into its vertical sync.
    pub fn lock_to(&mut self, standard: Standard) {
        self.connect(standard);
        self.wait_lines(LEAD + 1);
    }
}

/// The times that the pins are so, where both ends are on the tape.
pub fn pulses(tape: &[Pins], is_so: impl Fn(&Pins) -> bool) -> Vec<Range<usize>> {
    let changes = (1..tape.len()).filter(|&at| is_so(&tape[at - 1]) != is_so(&tape[at]));
    let changes = Vec::from_iter(changes);
    changes.windows(2).map(|pair| pair[0]..pair[1]).filter(|it| is_so(&tape[it.start])).collect()
}

/// Whether `video_out` is the input wherever there is no dot.
pub fn passes_video(tape: &[Pins]) -> bool {
    tape.iter()
        .zip(&tape[DELAY..])
        .all(|(was, now)| now.is_keyed() || now.video_out == was.video_in)
}
