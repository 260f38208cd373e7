//! A port for a soft CPU, with the bridge that drives the core's own buses.

use super::shell::Shell;
use super::{Wrap, cells};
use crate::comment::Comment;
use crate::ports::{Port, instance};
use crate::{Circuit, Error};
use rastergate_hdl::{Axi4LiteBridge, BridgePlan, WishboneBridge};
use rastergate_netlist::Netlist;
use rastergate_spec::bridge::{CELLS, COMMAND, ROW_STRIDE, Way};
use rastergate_spec::{Access, Device, Hertz, Line};
use std::ops::RangeInclusive;

/// The clocks for which a bridge's counters are made.
const RATES: RangeInclusive<u64> = 1_000_000..=1_000_000_000;

/// The bridge's ports for each kind of line, on I²C and on three wires.
const LINES: [(bool, Line, &str); 7] = [
    (true, Line::Clock, "to_core_scl"),
    (true, Line::Data, "to_core_sda"),
    (true, Line::DataPull, "from_core_sda_pull"),
    (false, Line::Clock, "to_core_clock"),
    (false, Line::Select, "to_core_select_n"),
    (false, Line::Data, "to_core_data"),
    (false, Line::Busy, "from_core_busy"),
];

impl Circuit {
    fn has_cells(&self) -> bool {
        self.core.rules.cells(&self.settings).is_some()
    }

    /// The chips that a CPU's port reaches, which are all of the core's.
    fn reached(&self) -> Result<Vec<(Device, Way)>, Error> {
        let devices = self.core.devices_with(&self.settings);
        let ways = devices.iter().map(|it| Some((*it, Way::to(it)?))).collect::<Option<Vec<_>>>();
        let fits = |ways: &Vec<_>| {
            (ways.is_empty() && self.has_cells())
                || matches!(
                    ways[..],
                    [_] | [(_, Way::I2c(_)), (_, Way::Cells)] | [(_, Way::Cells), (_, Way::I2c(_))]
                )
        };
        ways.filter(fits).ok_or_else(|| {
            let name = self.core.name;
            Error::input(format!(
                "a CPU's port is not offered for {name}; it needs registers with one-byte addresses, or an OSD"
            ))
        })
    }

    /// The netlist between a CPU and the core's bus pins.
    #[doc(hidden)]
    pub fn bridge(&self, wrap: Wrap) -> Result<Netlist, Error> {
        let clock = wrap.clock().map_or(Hertz(0), |(_, rate)| rate);
        if !RATES.contains(&clock.0) {
            return Err(Error::input(format!(
                "the CPU's clock is {clock}; it must be 1 to 1000 MHz"
            )));
        }
        let (devices, mut settings) =
            (Vec::from_iter(self.reached()?.iter().map(|it| it.0)), self.settings.clone());
        settings.clock = self.clock();
        let plan = BridgePlan {
            devices: &devices,
            settings: &settings,
            clock,
            has_cells: self.has_cells(),
        };
        Ok(match wrap {
            Wrap::Wishbone(_) => Netlist::elaborate(&WishboneBridge::new(plan)),
            _ => Netlist::elaborate(&Axi4LiteBridge::new(plan)),
        }?)
    }
}

fn about(circuit: &Circuit, wrap: Wrap, rate: Hertz) -> Result<Comment, Error> {
    let mut about = Comment::default();
    about.title("The CPU's port");
    about.paragraph(match wrap {
        Wrap::Wishbone(_) => "It is a Wishbone slave for classic single reads and writes, 32 bits wide, little-endian, with a granularity of 8 bits. wb_adr_i is a byte's address without its low two bits. It never answers with an error or a retry.",
        _ => "It is an AXI4-Lite subordinate, 32 bits wide, whose responses are all OKAY.",
    });
    if let Some(screen) = circuit.core.rules.cells(&circuit.settings) {
        cells::describe(&mut about, &screen);
        return Ok(about);
    }
    about.paragraph(&format!(
        "Its clock is {rate} at most, and need not be related to clk, which must be {} or more. A write is taken at once, and then sent to the chip. The next write waits until that is done. Any address reads as 1 until then, and otherwise as 0. A write to an address that is not below, or without byte lane 0, is dropped.",
        circuit.clock()
    ));
    let (mut rows, byte) = (Vec::new(), |word: u16| format!("{:03X}h", 4 * word));
    for (device, way) in circuit.reached()? {
        if device.bus.start_up.is_some_and(|wait| wait.is_polled) {
            about.paragraph("The chip's registers cannot be read through this port, so the CPU must sit out the times for which the chip is busy. The C header gives them.");
        }
        let registers = device.registers.iter().flat_map(|map| map.registers);
        for register in registers.filter(|it| it.access != Access::Read) {
            rows.push([byte(device.address_of(register)), register.whole.name.into()]);
        }
        rows.extend(device.bus.buffer.map(|buffer| {
            let meaning = "added to a register's address, makes the write wait for vertical blanking; so does any write after it";
            [byte(buffer.flag.into()), meaning.into()]
        }));
        if let Some(grid) = device.grid.filter(|_| way == Way::Cells) {
            let (rows_of, columns, stride) = (grid.rows, grid.columns, 4 * ROW_STRIDE);
            rows.push([byte(COMMAND), "an OSD command of one byte or two".into()]);
            rows.push([byte(CELLS), format!(
                "the first of {rows_of} rows of {columns} cells; add {stride} for each row, and 4 for each column. Bits 6 to 0 are the character's code, and bit 7 makes it blink"
            )]);
        }
    }
    about.title("Byte addresses");
    about.table(2, &rows);
    Ok(about)
}

pub(super) fn shell(circuit: &Circuit, module: &str, wrap: Wrap) -> Result<Shell, Error> {
    let (bridge, name) = (circuit.bridge(wrap)?, format!("{}_bridge", wrap.module(module)));
    let (clock, rate) = wrap.clock().expect("a bridge has a clock");
    let (adds, reset, meaning, asserted) = match wrap {
        Wrap::Wishbone(_) => {
            ("a Wishbone port", "wb_rst_i", "the port's reset; synchronous, active high", "")
        }
        _ => {
            ("an AXI4-Lite port", "s_axi_aresetn", "the port's reset; synchronous, active low", "!")
        }
    };
    let mut shell = Shell { adds, about: about(circuit, wrap, rate)?, ..Shell::default() };
    for (name, meaning) in [(clock, "the CPU's clock"), (reset, meaning)] {
        shell.ports.push(Port { way: "input", name: name.into(), width: 1, meaning });
    }
    let (devices, mut logic) = (circuit.reached()?, String::new());
    let mut wiring = vec![("clk", clock.to_owned()), ("rst", format!("{asserted}{reset}"))];
    let ports = [(&bridge.inputs()[2..], "input"), (&bridge.outputs(), "output")]
        .map(|it| (it.0.to_vec(), it.1));
    for (port, way) in ports.iter().flat_map(|(ports, way)| ports.iter().map(move |it| (it, *way)))
    {
        if port.name.contains("_cells") {
            let range =
                if port.width == 1 { String::new() } else { format!("[{}:0] ", port.width - 1) };
            shell.body += &format!("    wire {range}{};\n", port.name);
            wiring.push((&port.name, port.name.clone()));
            continue;
        }
        let Some(&(on_i2c, line, _)) = LINES.iter().find(|it| it.2 == port.name) else {
            shell.ports.push(Port { way, name: port.name.clone(), width: port.width, meaning: "" });
            wiring.push((&port.name, port.name.clone()));
            continue;
        };
        let device = devices.iter().map(|it| &it.0).find(|it| it.bus.is_i2c() == on_i2c);
        let pin_of = |line| circuit.pin_of(device?, line);
        let wire = match (pin_of(line), pin_of(Line::DataPull).filter(|_| line == Line::Data)) {
            (None, _) if way == "input" => "1'b0".into(),
            (None, _) => format!("unused_{}", port.name),
            (Some(pin), Some(pull)) => {
                logic += &format!(
                    "    // Either side can pull the line low.\n    wire {pin} = bridge_{pin} && !{pull};\n"
                );
                format!("bridge_{pin}")
            }
            (Some(pin), None) => pin.to_owned(),
        };
        shell.kept.extend(pin_of(line));
        if wire != "1'b0" {
            shell.body += &format!("    wire {wire};\n");
        }
        wiring.push((&port.name, wire));
    }
    shell.body += &format!("{logic}\n{}", instance(&name, "u_bridge", &wiring));
    shell.modules = format!("\n{}", bridge.verilog(&name)?);
    if circuit.has_cells() {
        cells::join(circuit, &format!("{}_receiver", wrap.module(module)), &mut shell)?;
    }
    Ok(shell)
}
