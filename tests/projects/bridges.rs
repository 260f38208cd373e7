//! A CPU's port, its bridge and the core, run on unrelated clocks and held to the model.

use crate::support::TINY;
use rastergate_formats::{Options, Place};
use rastergate_model::{CATALOGUE, Clock, EventKind, Pins, Timeline, Video};
use rastergate_netlist::{Netlist, Port, Simulator};
use rastergate_sim::{Circuit, Wrap};
use rastergate_spec::ms6464::{BACKGROUND, CLEAR, COLUMNS, DISPLAY_OFF, POSITION, ROWS};
use rastergate_spec::{CORES, Hertz, Line, Pulse, Role};

struct Block {
    simulator: Simulator,
    inputs: Vec<Port>,
    outputs: Vec<Port>,
}

impl Block {
    fn new(netlist: &Netlist) -> Self {
        let (simulator, inputs) = (Simulator::new(netlist).unwrap(), netlist.inputs()[1..].into());
        Self { simulator, inputs, outputs: netlist.outputs() }
    }

    fn set(&mut self, name: &str, value: u64) {
        let at = self.inputs.iter().position(|port| port.name == name).expect(name);
        self.simulator.set_input(at, value);
    }

    fn get(&self, name: &str) -> u64 {
        self.simulator.output(self.outputs.iter().position(|port| port.name == name).expect(name))
    }
}

struct System {
    circuit: Circuit,
    wrap: Wrap,
    bridge: Block,
    core: Block,
    /// The core's clocks for each of the CPU's, and how many of them are due.
    ratio: f64,
    due: f64,
    /// Every pin of the core on every clock.
    inputs: Vec<Timeline<u16>>,
    outputs: Vec<Vec<u16>>,
    rng: fastrand::Rng,
}

impl System {
    fn new(
        name: &str,
        settings: &[(&'static str, &str)],
        wrap: fn(Hertz) -> Wrap,
        mhz: f64,
    ) -> Self {
        let mut options = Options::default();
        settings.iter().for_each(|it| options.set_named(it.0, it.1, Place::Named("a test".into())));
        let core = CORES.iter().find(|core| core.name == name).unwrap();
        let (circuit, wrap) =
            (Circuit::new(core, &options, &mut Vec::new()).unwrap(), wrap(Hertz::from_mhz(mhz)));
        let mut system = Self {
            bridge: Block::new(&circuit.bridge(wrap).unwrap()),
            core: Block::new(&circuit.netlist().unwrap()),
            ratio: circuit.clock().mhz() / mhz,
            due: 0.0,
            inputs: core.inputs.iter().map(|pin| Timeline::new(pin.rest)).collect(),
            outputs: vec![Vec::new(); core.outputs.len()],
            rng: fastrand::Rng::with_seed(mhz as u64),
            circuit,
            wrap,
        };
        system.bridge.set("rst", 1);
        system.bridge.simulator.clock();
        system.bridge.set("rst", 0);
        system
    }

    fn output_for(&self, wanted: Line) -> u64 {
        let mut pins = self.circuit.core.outputs.iter();
        let pin = pins.find(|pin| matches!(pin.role, Role::Bus(_, line) if line == wanted));
        pin.map_or(0, |pin| self.core.get(pin.name))
    }

    fn clock_core(&mut self) {
        let (core, now) = (self.circuit.core, self.outputs[0].len() as Clock);
        self.core.set("rst", (now == 0).into());
        for (at, pin) in core.inputs.iter().enumerate() {
            let level = match pin.role {
                Role::Bus("i2c", Line::Clock) => self.bridge.get("to_core_scl"),
                Role::Bus("i2c", _) => {
                    self.bridge.get("to_core_sda") & !self.output_for(Line::DataPull)
                }
                Role::Bus(_, Line::Clock) => self.bridge.get("to_core_clock"),
                Role::Bus(_, Line::Select) => self.bridge.get("to_core_select_n"),
                Role::Bus(..) => self.bridge.get("to_core_data"),
                Role::Clamp(Pulse::Vertical) => (now % 9000 > 8800).into(),
                _ => pin.rest.into(),
            };
            self.core.simulator.set_input(1 + at, level);
            self.inputs[at].set(now, level as u16);
        }
        self.core.simulator.clock();
        for (at, wave) in self.outputs.iter_mut().enumerate() {
            wave.push(self.core.simulator.output(at) as u16);
        }
    }

    /// One clock of the CPU.
    fn clock(&mut self) {
        self.bridge.set("from_core_sda_pull", self.output_for(Line::DataPull));
        self.bridge.set("from_core_busy", self.output_for(Line::Busy));
        self.bridge.simulator.clock();
        self.due += self.ratio;
        while self.due >= 1.0 {
            self.due -= 1.0;
            self.clock_core();
        }
        assert!(self.outputs[0].len() < 3_000_000, "the CPU is stalled");
    }

    fn wishbone(&mut self, address: u16, write: Option<(u32, u8)>) -> u64 {
        let (data, lanes) = write.unwrap_or((0, 15));
        for (port, value) in [
            ("adr", address.into()),
            ("dat", data),
            ("sel", lanes.into()),
            ("we", write.is_some().into()),
        ] {
            self.bridge.set(&format!("wb_{port}_i"), value.into());
        }
        // Half of the pair is no access.
        self.bridge.set(["wb_cyc_i", "wb_stb_i"][self.rng.usize(..2)], 1);
        for _ in 0..self.rng.u8(..3) {
            self.clock();
            assert_eq!(self.bridge.get("wb_ack_o"), 0);
        }
        ["wb_cyc_i", "wb_stb_i"].iter().for_each(|port| self.bridge.set(port, 1));
        self.clock();
        while self.bridge.get("wb_ack_o") == 0 {
            self.clock();
        }
        let read = self.bridge.get("wb_dat_o");
        self.clock();
        ["wb_cyc_i", "wb_stb_i"].iter().for_each(|port| self.bridge.set(port, 0));
        read
    }

    /// Each channel starts, and the answer is taken, after a delay of its own.
    fn axi(&mut self, address: u16, write: Option<(u32, u8)>) -> u64 {
        let (asks, answer) =
            if write.is_some() { (&["aw", "w"][..], "b") } else { (&["ar"][..], "r") };
        let (data, lanes) = write.unwrap_or_default();
        for (port, value) in
            [("awaddr", u32::from(address) << 2), ("wdata", data), ("wstrb", lanes.into())]
        {
            self.bridge.set(&format!("s_axi_{port}"), value.into());
        }
        let mut waiting = Vec::from_iter(asks.iter().map(|name| (*name, self.rng.u32(..4))));
        let mut was_valid = false;
        for clock in 0.. {
            let is_valid = self.bridge.get(&format!("s_axi_{answer}valid")) == 1;
            assert!(is_valid || !was_valid, "the answer was withdrawn");
            assert!(!is_valid || waiting.is_empty(), "the answer came before the handshakes");
            let (takes, read) = (self.rng.bool(), self.bridge.get("s_axi_rdata"));
            self.bridge.set(&format!("s_axi_{answer}ready"), takes.into());
            for name in asks {
                let is_on = waiting.iter().any(|it| it.0 == *name && clock >= it.1);
                self.bridge.set(&format!("s_axi_{name}valid"), is_on.into());
            }
            waiting.retain(|(name, from)| {
                clock < *from || self.bridge.get(&format!("s_axi_{name}ready")) == 0
            });
            self.clock();
            if is_valid && takes {
                self.bridge.set(&format!("s_axi_{answer}ready"), 0);
                return read;
            }
            was_valid = is_valid;
        }
        unreachable!()
    }

    /// A read, or a write of some data on some byte lanes, by the word's address.
    fn access(&mut self, address: u16, write: Option<(u32, u8)>) -> u64 {
        match self.wrap {
            Wrap::Wishbone(_) => self.wishbone(address, write),
            _ => self.axi(address, write),
        }
    }

    /// Runs the model on what the core's pins got. Gives its writes, and its screen.
    fn finish(mut self) -> (Vec<(&'static str, u16)>, Option<Screen>) {
        struct Black;
        impl Video for Black {
            fn fill(&self, _: usize, _: Clock, plane: &mut [u16]) {
                plane.fill(0);
            }
        }
        while self.access(0, None) == 1 {}
        (0..300).for_each(|_| self.clock_core());
        let (core, clocks) = (self.circuit.core, self.outputs[0].len());
        let build = CATALOGUE.iter().find(|it| it.0.name == core.name).unwrap().1;
        let mut model = build(&self.circuit.settings, 1);
        let pins = Pins { core, levels: &self.inputs, video: &Black, wired: false };
        model.advance(pins, clocks as Clock);
        let mut expected = vec![vec![0; clocks]; core.outputs.len()];
        model.paint(pins, 0, &mut Vec::from_iter(expected.iter_mut().map(Vec::as_mut_slice)));
        for ((pin, expected), actual) in core.outputs.iter().zip(&expected).zip(&self.outputs) {
            let clock = expected.iter().zip(actual).position(|(a, b)| a != b);
            assert_eq!(clock, None, "{} differs from the model", pin.name);
        }
        let mut events = model.take_events();
        events.sort_by_key(|event| event.clock);
        let writes = events.into_iter().filter_map(|event| match event.kind {
            EventKind::Write { register, value } => Some((register, value)),
            EventKind::ByteLost => panic!("a byte was lost"),
            _ => None,
        });
        (writes.collect(), model.characters().map(|it| it.codes))
    }
}

type Screen = [[u8; COLUMNS]; ROWS];

/// Random writes to all that a core has, and some to nothing, must reach it once and in order.
fn assert_writes_arrive(mut system: System) {
    let devices = system.circuit.core.devices_with(&system.circuit.settings);
    let (mut expected, mut screen) = (Vec::new(), [[DISPLAY_OFF; COLUMNS]; ROWS]);
    for round in 0..24 {
        let (device, noise) = (devices[round % devices.len()], system.rng.u32(..));
        let (address, data) = if let Some(map) = device.registers {
            // Those past 10h act only at a vertical sync.
            let at_once = map.registers.iter().filter(|it| it.address <= 0x10);
            let register = system.rng.choice(Vec::from_iter(at_once)).unwrap();
            let flag = device.bus.buffer.filter(|_| round % 5 == 0).map_or(0, |it| it.flag);
            expected.push((register.whole.name, register.whole.get(noise as u16)));
            (device.address_of(register) | u16::from(flag), noise)
        } else if round / 2 % 3 == 0 {
            let command = [BACKGROUND, CLEAR, POSITION, POSITION][round / 6];
            let word = command.opcode | noise as u16 & !command.fixed_bits();
            expected.push((command.name, word));
            screen = if command == CLEAR { [[DISPLAY_OFF; COLUMNS]; ROWS] } else { screen };
            (0x100, noise & 0xFFFF_0000 | u32::from(word))
        } else {
            let (row, column, code) =
                (system.rng.usize(..ROWS), system.rng.usize(..COLUMNS), system.rng.u8(..0x7E));
            screen[row][column] = code;
            (0x200 + (32 * row + column) as u16, noise & !0x7F | u32::from(code))
        };
        system.access(address, Some((data, 0b1111)));
        assert_eq!(system.access(0x3FF, None), 1, "the write is on its way");
        let (nowhere, lanes) =
            [(0x101, 15), (0x218, 15), (0x380, 15), (address, 0b1110)][round % 4];
        system.access(nowhere, Some((0x1C, lanes)));
    }
    let (mut writes, shown) = system.finish();
    writes.retain(|(name, _)| !["address", "character"].contains(name));
    assert_eq!(writes, expected);
    assert_eq!(shown, devices.iter().any(|it| it.grid.is_some()).then_some(screen));
}

#[test]
fn registers_and_cells_get_each_write_once_whatever_the_two_clocks() {
    for (name, settings) in [
        ("tda9203a", &[("clock_mhz", "8.34")][..]),
        ("tda4886a", &[("clock_mhz", "20"), ("bus_khz", "1000")]),
        ("ms6464", &[("clock_mhz", "4")]),
        ("cxa3503r", &[("timing", "lsb_first = true")]),
        ("monitor", &[("mode", TINY)]),
        ("titler", &[]),
        ("viewfinder", &[]),
    ] {
        assert_writes_arrive(System::new(name, settings, Wrap::Wishbone, 31.0));
        assert_writes_arrive(System::new(name, settings, Wrap::Axi4Lite, 7.0));
    }
}

#[test]
fn a_byte_write_to_the_command_word_is_a_command_of_one_byte() {
    for wrap in [Wrap::Wishbone, Wrap::Axi4Lite] {
        let mut system = System::new("ms6464", &[], wrap, 50.0);
        // CPUs repeat a byte on every lane.
        system.access(0x100, Some((0x3232_3232, 0b0001)));
        assert_eq!(system.finish().0, [("background", 0x32)]);
    }
}

#[test]
fn a_cell_takes_each_byte_lane_that_is_strobed() {
    for wrap in [Wrap::Wishbone, Wrap::Axi4Lite] {
        for (lanes, data) in [(0b0111, 0x1_FFFF), (0b0101, 0x1_00FF), (0b0011, 0xFFFF)] {
            let mut system = System::new("overlay", &[], wrap, 50.0);
            system.access(0, Some((u32::MAX, lanes)));
            assert_eq!(system.bridge.get("to_cells_data"), data);
        }
    }
}
