//! The part of a header that says how to talk to a chip: its bus, registers, commands and characters.

use crate::Circuit;
use crate::comment::Comment;
use rastergate_spec::{Access, Device, Field, Grid, Holder, Line};

impl Circuit {
    /// The name of the pin that is a line of a chip's bus.
    pub(crate) fn pin_of(&self, device: &Device, line: Line) -> Option<&'static str> {
        let role = rastergate_spec::Role::Bus(device.bus.name, line);
        let mut pins = self.core.inputs.iter().chain(self.core.outputs);
        pins.find(|pin| pin.role == role).map(|pin| pin.name)
    }
}

fn i2c(comment: &mut Comment, circuit: &Circuit, device: &Device) {
    let mut text = String::new();
    if let Some(address) = device.bus.address {
        let byte = address << 1;
        text += &format!(
            "The 7-bit address is {address:02X}h, so a write starts with the address byte {byte:02X}h. "
        );
    }
    if let Some(map) = device.registers {
        text += "A register's sub-address follows, and then its value. ";
        if map.auto_increment {
            text += "Further values go to the next registers. ";
        }
        if map.registers.iter().all(|register| register.access == Access::Write) {
            text += "Reads are not acknowledged. ";
        }
    }
    comment.paragraph(&format!("{text}The bus may run at up to {} kHz.", circuit.settings.bus_khz));
    if let Some(buffer) = device.bus.buffer {
        comment.paragraph(&format!(
            "With {:02X}h added to its sub-address, one value waits for vertical blanking. Until then, and for {} us more, the chip acknowledges nothing.",
            buffer.flag,
            buffer.dead_time_ns.div_ceil(1000)
        ));
    }
    if let [Some(line), Some(pull)] =
        [Line::Data, Line::DataPull].map(|it| circuit.pin_of(device, it))
    {
        comment.paragraph(&format!(
            "The data line is open drain, and {line} must be the line itself. On a pad, write the first of these, and in a testbench the second:"
        ));
        comment.line(&format!("      assign {line} = {pull} ? 1'b0 : 1'bz;"));
        comment.line(&format!("      wire {line} = controller_{line} && !{pull};"));
    }
}

fn serial(comment: &mut Comment, circuit: &Circuit, device: &Device) {
    let (bus, pin) = (&device.bus, |line| circuit.pin_of(device, line));
    let [Some(select), Some(data), Some(clock)] = [Line::Select, Line::Data, Line::Clock].map(pin)
    else {
        return;
    };
    let first = if bus.lsb_first { "least" } else { "most" };
    let mut text = format!(
        "Hold {select} low. Put each bit on {data}, the {first} significant first, and raise {clock}. Each level of {clock} and {select} must last {} clocks or more, and {data} and {select} must be steady for two clocks on each side of a rise.",
        bus.least_half_bit.max(2)
    );
    if device.registers.is_some() && bus.word_bytes.is_some() {
        text += &format!(
            " A word is a register's address and then its value, and acts as {select} rises."
        );
    }
    if !device.commands.is_empty() {
        text += " A command is one byte, or two with the high one first, and one select may carry many.";
    }
    if let Some(busy) = pin(Line::Busy) {
        text += &format!(
            " Bytes are dropped while {busy} is high, as it is after reset; otherwise they need no gaps."
        );
    }
    comment.paragraph(&text);
}

fn row(field: &Field, reset: Option<u16>) -> [String; 5] {
    let is_limited = field.choices.is_empty() && field.max < field.mask() >> field.low;
    let most = if is_limited { format!(" (0 to {})", field.max) } else { String::new() };
    let reset = reset.map_or(String::new(), |word| format!("{:02X}h", field.get(word)));
    [String::new(), format!("  {}", field.name), field.span(), reset, field.described() + &most]
}

fn registers(comment: &mut Comment, device: &Device) {
    let Some(map) = device.registers else { return };
    let mut rows = vec![["Address", "Name", "Bits", "Reset", "Meaning"].map(String::from)];
    for register in map.registers {
        let reset = Some(register.reset.into());
        let mut whole = row(&register.whole, reset);
        (whole[0], whole[1]) =
            (format!("{:02X}h", device.address_of(register)), register.whole.name.into());
        if register.access == Access::Read {
            whole[4] += "; can only be read";
        }
        rows.push(whole);
        rows.extend(register.fields.iter().map(|field| row(field, reset)));
    }
    comment.title("Registers");
    comment.table(2, &rows);
}

fn commands(comment: &mut Comment, device: &Device) {
    let mut rows = vec![["Opcode", "Name", "Bits", "Reset", "Meaning"].map(String::from)];
    for command in device.all_commands() {
        let opcode = format!("{:02X}h", command.opcode);
        rows.push([&opcode, command.name, "", "", command.meaning].map(String::from));
        let reset = command.holds.then(|| device.reset_of(Holder::Command(command)));
        rows.extend(command.fields.iter().map(|field| row(field, reset)));
    }
    if rows.len() > 1 {
        comment.title("Commands, each of which is its opcode with its fields in their bits");
        comment.table(2, &rows);
    }
}

fn characters(comment: &mut Comment, circuit: &Circuit, grid: Grid) {
    comment.title("Character codes");
    comment.paragraph(&format!(
        "The screen has {} rows of {} cells. {:02X}h is an empty cell, and sp a space. For a glyph that is .. here, the font's ROM below gives the Unicode character that stands for it in a scene.",
        grid.rows, grid.columns, grid.empty
    ));
    let font = circuit.settings.typeface_of(circuit.core);
    let cell = |code: usize| match font.character(code as u16) {
        Some(' ') => " sp".into(),
        Some(letter) if letter.is_ascii_graphic() && !"\\`".contains(letter) => {
            format!("  {letter}")
        }
        _ => " ..".to_owned(),
    };
    comment.line(&format!("     {}", (0..16).map(|low| format!(" +{low:X}")).collect::<String>()));
    for codes in Vec::from_iter(0..font.glyphs.len()).chunks(16) {
        let cells: String = codes.iter().copied().map(cell).collect();
        comment.line(&format!("  {:02X}h{cells}", codes[0]));
    }
}

pub(crate) fn describe(comment: &mut Comment, circuit: &Circuit, device: &Device) {
    let kind = if device.bus.is_i2c() { "I2C" } else { "serial" };
    comment.title(&format!("The {kind} bus of the {}", device.name));
    if device.bus.is_i2c() {
        i2c(comment, circuit, device)
    } else {
        serial(comment, circuit, device)
    }
    registers(comment, device);
    commands(comment, device);
    device.grid.into_iter().for_each(|grid| characters(comment, circuit, grid));
}
