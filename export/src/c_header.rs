//! A core's registers and commands as C macros.
//!
//! Each chip's names have its own prefix, so headers that share a chip define the same macros in the
//! same words, which C allows. Numbers are unsigned, since an `int` may have only 16 bits.

use crate::catalogue::extras_of;
use crate::circuit::check_name;
use crate::macros::{Macros, hex};
use crate::{Circuit, Error, header};
use rastergate_spec::{Access, Command, Device, Field, Grid, Register, Typeface};

const LEGEND: &str = "\
// For a register or command X, and a field F of it:
//   X           its address, or its opcode      X_F(value)   a value, moved into place
//   X_RESET     its value at power-on           X_F_MASK     the field's bits, in place
//   X_MAX       the most that it takes          X_F_SHIFT    its lowest bit
//   X_F_NAME    a named value, for X_F()        X_F_MAX      the most that it takes
";

impl Macros {
    fn bus(&mut self, device: &Device) {
        let bus = &device.bus;
        if let Some(address) = bus.address {
            self.paragraph("To this 7-bit address, write a register's address and its value.");
            self.define("i2c_address", hex(address));
        } else if let Some((select, gap_ns)) = bus.select_gap {
            self.paragraph(format!("In SPI mode 0, with {select} low, send an address and a value. Then keep {select} high for the gap."));
            self.define("word_gap_ns", format!("{gap_ns}u"));
        } else if device.registers.is_some() {
            self.paragraph("In SPI mode 0, with CS low, send a register's address and its value.");
        } else {
            self.paragraph("In SPI mode 0, with CS low, send a command: an opcode and its fields. One of over 0xFF\n// has two bytes, the high one first.");
        }
        bus.word_bytes.into_iter().for_each(|_| self.define("lsb_first", u8::from(bus.lsb_first)));
        bus.rated_khz.into_iter().for_each(|khz| self.define("max_khz", format!("{khz}u")));
        if let Some(grid) = device.grid {
            self.define("rows", format!("{}u", grid.rows));
            self.define("columns", format!("{}u", grid.columns));
        }
        if let Some(buffer) = bus.buffer {
            self.paragraph("Added to a register's address, makes the write wait for vertical blanking. Until\n// then, and for the dead time, the chip refuses its address: try again.");
            self.define("buffered", hex(buffer.flag));
            self.define("dead_time_ns", format!("{}u", buffer.dead_time_ns));
        }
    }

    fn register(&mut self, device: &Device, register: &Register) {
        let Field { name, meaning, least, max, .. } = register.whole;
        let access = match register.access {
            Access::Write => "",
            Access::Read => "; can only be read",
            Access::ReadWrite => "; can be read back",
        };
        self.paragraph(format!("{name}: {meaning}{access}"));
        self.define(name, hex(device.address_of(register)));
        self.define(&format!("{name}_reset"), hex(register.reset));
        if least > 0 {
            self.define(&format!("{name}_min"), hex(least));
        }
        if register.fields.is_empty() {
            self.define(&format!("{name}_max"), hex(max));
        }
        self.fields(name, register.fields);
    }

    fn command(&mut self, device: &Device, command: &Command) {
        self.paragraph(format!("The {} command", command.name));
        self.define(command.name, hex(command.opcode));
        // A value that follows from the settings would differ between two headers of one chip.
        if !command.fields.is_empty() && !device.preset.is_some_and(|word| command.matches(word)) {
            self.define(&format!("{}_reset", command.name), hex(command.reset));
        }
        self.fields(command.name, command.fields);
    }

    fn font(&mut self, font: &Typeface, grid: Grid) {
        self.paragraph(
            "The font's code for each character from ' ' to '~'; an empty cell where it has none.",
        );
        let code = |character| u8::try_from(*font.codes.get(&character)?).ok();
        let codes: Vec<_> = (' '..='~')
            .map(|character| format!("0x{:02X}", code(character).unwrap_or(grid.empty)))
            .collect();
        let rows: Vec<_> = codes.chunks(16).map(|row| row.join(", ")).collect();
        self.define("ascii_codes", format!("{{ \\\n    {} }}", rows.join(", \\\n    ")));
    }
}

impl Circuit {
    /// The file that `generate --header c` writes, for C99 and C++. Names start with `RG_` and the
    /// chip's; or, if `module` is not the usual one, with that and the chip's.
    pub fn c_header(&self, module: &str) -> Result<String, Error> {
        check_name(module)?;
        let mut devices = self.core.devices_with(&self.settings);
        devices.retain(|device| device.holders().next().is_some());
        if devices.is_empty() {
            return Err(Error::input(format!(
                "--header: {} has no registers or commands",
                self.core.name
            )));
        }
        let family = if module == self.module() { "rg" } else { module };
        let (opening, guard) =
            (header::opening(self, module, " --header c"), module.to_uppercase() + "_H");
        let mut macros = Macros {
            text: format!("{opening}//\n{LEGEND}\n#ifndef {guard}\n#define {guard}\n"),
            prefix: String::new(),
        };
        for own in devices {
            let extras = extras_of(&own);
            let device = (extras.device)(self, own);
            macros.prefix = format!("{family}_{}", device.name);
            macros.bus(&device);
            (extras.constants)(&mut macros);
            device
                .registers
                .iter()
                .flat_map(|map| map.registers)
                .for_each(|it| macros.register(&device, it));
            device.commands.iter().for_each(|command| macros.command(&device, command));
            macros.prefix = module.into();
            device
                .grid
                .into_iter()
                .for_each(|grid| macros.font(&self.settings.typeface_of(self.core), grid));
        }
        Ok(macros.text + "\n#endif\n")
    }
}
