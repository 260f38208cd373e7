//! A module with the core's own ports, in which a boot ROM plays a scene's writes before the bus pins count.

use crate::circuit::check_name;
use crate::comment::Comment;
use crate::ports::{Port, declaration, instance};
use crate::{Circuit, Error};
use rastergate_hdl::BootPlayer;
use rastergate_netlist::Netlist;
use rastergate_spec::boot::{Step, phase_clocks, place_of};
use rastergate_spec::{Line, Pin, Role};

/// The name of the core inside `module`.
pub(crate) fn core_of(module: &str) -> String {
    format!("{module}_core")
}

impl Circuit {
    /// What its boot ROM plays, if it has one.
    pub(crate) fn boot_steps(&self) -> Option<&[Step]> {
        Some(self.built_in.as_ref()?.steps.as_slice()).filter(|steps| !steps.is_empty())
    }
}

pub(crate) fn describe(comment: &mut Comment, circuit: &Circuit, module: &str) {
    let clocks =
        4 * phase_clocks(circuit.clock()) * circuit.boot_steps().map_or(0, <[Step]>::len) as u64;
    comment.title("The boot ROM");
    comment.paragraph(&format!(
        "After each reset, it plays the scene's writes on the buses of {}. That takes about {:.1} ms at {}, and longer while a chip is busy. Until then the bus pins are ignored, no line is pulled low, and any busy pin is high.",
        core_of(module), 1000.0 * clocks as f64 / circuit.clock().0 as f64, circuit.clock()));
}

pub(crate) fn verilog(circuit: &Circuit, module: &str, steps: &[Step]) -> Result<String, Error> {
    check_name(module)?;
    let (mut pins, mut busy, mut wires, mut logic) =
        (["1'b1"; 5], "1'b0".to_owned(), String::new(), String::new());
    let mut wire_for = |pin: &Pin| match (pin.role, place_of(pin.role)) {
        (_, Some(place)) => {
            pins[place] = pin.name;
            format!("lines[{place}]")
        }
        (
            Role::Bus(
                _,
                line @ (Line::Busy | Line::ClockPull | Line::DataPull | Line::ReplyEnable),
            ),
            _,
        ) => {
            let (name, gate) = (pin.name, if line == Line::Busy { "|| !" } else { "&& " });
            if line == Line::Busy {
                busy = format!("core_{name}");
            }
            wires += &format!("    wire core_{name};\n");
            logic += &format!("    assign {name} = core_{name} {gate}booted;\n");
            format!("core_{name}")
        }
        _ => pin.name.into(),
    };
    let clock = || ["clk", "rst"].map(|name| (name, name.to_owned()));
    let to_core = Vec::from_iter(
        clock().into_iter().chain(circuit.ports().iter().map(|pin| (pin.name, wire_for(pin)))),
    );
    let unused = (0..pins.len())
        .filter(|place| pins[*place].starts_with('1'))
        .map(|place| format!("    wire unused_line_{place} = lines[{place}];\n"));
    wires.extend(unused);
    pins.reverse();
    let to_player = [
        ("pins", format!("{{{}}}", pins.join(", "))),
        ("busy", busy),
        ("lines", "lines".into()),
        ("done", "booted".into()),
    ];
    let player = format!("{module}_boot");
    Ok(format!(
        "{}    // The bus lines: the boot ROM's until it has ended, and then the pins.\n    wire [4:0] lines;\n    wire booted;\n{wires}{logic}\n{}\n{}endmodule\n\n`default_nettype wire\n\n{}\n",
        declaration(module, &Port::all_of(circuit)),
        instance(&player, "u_boot", &[&clock()[..], &to_player].concat()),
        instance(&core_of(module), "u_core", &to_core),
        Netlist::elaborate(&BootPlayer::new(circuit.clock(), steps))?.verilog(&player)?
    ))
}
