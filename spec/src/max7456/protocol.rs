//! What the MAX7456 makes of its bytes. It follows the AT7456E's extra bits too, which a MAX7456's driver leaves clear.

use super::*;
use crate::{Access, Acts, Event, Field, Frame, Holder, Memory, Protocol, Register, Run, Sink};

/// The registers that [`Memory::words`] follows, in its order.
const KEPT: [&Register; 6] = [&VM0, &DMM, &DMAH, &DMAL, &CMAH, &CMAL];
/// After those, an unfinished command's address with its bytes so far above it, and the bytes under this select.
const OPEN: usize = 6;
const COUNT: usize = 7;

pub(super) struct Commands;

struct Chip<'a> {
    memory: &'a mut Memory,
    sink: &'a mut dyn FnMut(Event),
}

impl Chip<'_> {
    fn word(&mut self, register: &Register) -> Option<&mut u16> {
        KEPT.iter()
            .position(|kept| kept.address == register.address)
            .map(|at| &mut self.memory.words[at])
    }

    fn get(&mut self, register: &Register, field: Field) -> u16 {
        self.word(register).map_or(0, |word| field.get(*word))
    }

    /// A side effect.
    fn change(&mut self, register: &'static Register, field: &'static Field, value: u16) {
        self.word(register).into_iter().for_each(|word| *word = field.with(*word, value));
        (self.sink)(Event::Changed(Holder::Register(register), field, value));
    }

    fn wait(&mut self, ns: u64, after: &'static str) {
        (self.sink)(Event::Busy(Wait::polled(ns), after));
    }

    fn write(&mut self, register: &'static Register, byte: u8) {
        let (value, holder, name) =
            (register.whole.get(byte.into()), Holder::Register(register), register.whole.name);
        if (CMM.address..=CMDI.address).contains(&register.address) && self.get(&VM0, DISPLAY) == 1
        {
            (self.sink)(Event::Fault(
                ("display on", 0),
                format_args!("{name} is written while the display is on, so that is ignored"),
            ));
            return (self.sink)(Event::Ignored(holder, value));
        }
        self.word(register).into_iter().for_each(|word| *word = value);
        if *register == DMDI {
            return self.store(byte);
        }
        (self.sink)(Event::Write(holder, value, Acts::AtOnce));
        let glyph = self.get(&CMAL, GLYPH_TOP) << 8 | self.get(&CMAH, CMAH.whole);
        match *register {
            VM0 if RESET.get(value) == 1 => {
                let reset = REGISTERS
                    .registers
                    .iter()
                    .filter(|it| it.access != Access::Read && **it != OSDBL);
                reset.for_each(|it| self.change(it, &it.whole, it.reset.into()));
                self.wait(RESET_NS, "a software reset");
            }
            DMM if CLEAR.get(value) == 1 => {
                [&CLEAR, &AUTO_INCREMENT].into_iter().for_each(|field| self.change(&DMM, field, 0));
                self.wait(CLEAR_NS, "a clear");
            }
            CMM if [STORE, LOAD].contains(&(byte >> 4)) => {
                self.change(&CMM, &CMM.whole, 0);
                let is_stored = byte >> 4 == STORE;
                (self.sink)(if is_stored {
                    Event::GlyphStored(glyph)
                } else {
                    Event::GlyphLoaded(glyph)
                });
                self.wait(if is_stored { STORE_NS[0] } else { LOAD_NS[1] }, "a copy of a glyph");
            }
            CMDI => {
                let at = self.get(&CMAL, GLYPH_BYTE);
                (self.sink)(Event::GlyphByte { at: at.into(), dots: byte });
                if self.get(&DMM, GLYPH_STEPS) == 1 {
                    self.change(&CMAL, &GLYPH_BYTE, (at + 1) % 64);
                }
            }
            _ => {}
        }
    }

    /// A write to DMDI.
    fn store(&mut self, code: u8) {
        let cell = usize::from(self.get(&DMAH, ADDRESS_TOP) << 8 | self.get(&DMAL, DMAL.whole));
        let [steps, is_byte_mode, blinks] =
            [AUTO_INCREMENT, BYTE_MODE, BLK].map(|field| self.get(&DMM, field) == 1);
        let escapes = steps && code == ESCAPE;
        if escapes || (is_byte_mode && self.get(&DMAH, ATTRIBUTES) == 1) {
            (self.sink)(Event::Write(Holder::Register(&DMDI), code.into(), Acts::AtOnce));
        } else {
            (self.sink)(Event::Character {
                row: cell / COLUMNS,
                column: cell % COLUMNS,
                code,
                blinks: blinks && !is_byte_mode,
            });
            self.change(&DMDI, &DMDI.whole, code.into());
        }
        if escapes {
            self.change(&DMM, &AUTO_INCREMENT, 0);
        } else if cell >= ROWS * COLUMNS {
            (self.sink)(Event::Fault(
                ("off the screen", 0),
                format_args!("the address {cell} is past the screen's last, 479"),
            ));
        } else if steps && cell + 1 < ROWS * COLUMNS {
            self.change(&DMAH, &ADDRESS_TOP, (cell as u16 + 1) >> 8);
            self.change(&DMAL, &DMAL.whole, (cell as u16 + 1) & 0xFF);
        }
    }

    /// Takes the next byte under a select.
    fn take(&mut self, device: &Device, byte: u8) {
        let [count, address] = self.memory.words[OPEN].to_be_bytes();
        let (address, is_long) = if count == 0 {
            (byte, true)
        } else {
            (
                address,
                count == 1
                    && address >> 4 == (READ | DMDO.address) >> 4
                    && self.get(&DMM, BYTE_MODE) == 0,
            )
        };
        self.memory.words[OPEN] =
            if is_long { u16::from_be_bytes([count + 1, address]) } else { 0 };
        self.memory.words[COUNT] = self.memory.words[COUNT].saturating_add(1);
        if count != 1 {
            return;
        }
        // The three that can only be read answer to sixteen addresses each.
        let plain = if (0xA0..0xD0).contains(&address) { address & 0x70 } else { address & !READ };
        match device.register_at(plain.into()) {
            Some(register) if address & READ != 0 => (self.sink)(Event::Read(register, None)),
            Some(register) if register.access != Access::Read => self.write(register, byte),
            _ if address & READ != 0 => {}
            _ => (self.sink)(Event::Fault(
                ("no register", address),
                format_args!("no register can be written at {address:02X}h"),
            )),
        }
    }
}

impl Protocol for Commands {
    fn read(&self, device: &Device, memory: &mut Memory, frame: Frame, sink: Sink) {
        // A long read's third byte may have a select of its own.
        let follows_long_read = !frame.is_resumed && memory.words[OPEN] >> 8 == 2;
        if !frame.is_resumed {
            memory.words[OPEN..].fill(0);
        }
        for (at, &byte) in frame.bytes.iter().enumerate() {
            Chip { memory, sink: &mut |event| sink(Some(at), event) }.take(device, byte);
        }
        let ([count, byte], is_lone) = (
            memory.words[OPEN].to_be_bytes(),
            memory.words[COUNT] == 1 && frame.spare_bits.is_empty(),
        );
        let mut chip =
            Chip { memory, sink: &mut |event| sink(frame.bytes.len().checked_sub(1), event) };
        match count {
            _ if !frame.is_ended => {}
            1 if is_lone && chip.get(&DMM, AUTO_INCREMENT) == 1 => chip.write(&DMDI, byte),
            1 if is_lone && chip.get(&DMM, GLYPH_STEPS) == 1 => chip.write(&CMDI, byte),
            1 if is_lone && follows_long_read => {}
            // Drivers send a lone FFh to be sure that auto-increment is off.
            1 if byte != ESCAPE => (chip.sink)(Event::Fault(
                ("half", 0),
                format_args!(
                    "the select ends after {byte:02X}h, the first of a command's two bytes, so it is lost"
                ),
            )),
            _ => {}
        }
    }

    fn write(&self, _: &Device, holder: Holder, value: u16, _: bool, put: &mut dyn FnMut(u8)) {
        if let Holder::Register(register) = holder {
            [register.address, value as u8].into_iter().for_each(put);
        }
    }

    fn print(&self, run: Run, put: &mut dyn FnMut(u8)) {
        let mode = BLK
            .with(INV.with(LBC.with(0, run.shaded.into()), run.inverted.into()), run.blinks.into())
            as u8;
        let mut cell = (run.row * COLUMNS + run.column) as u16;
        // The escape character can be stored only outside auto-increment.
        for codes in run.codes.chunk_by(|a, b| *a != ESCAPE && *b != ESCAPE) {
            let ([high, low], steps) = (cell.to_be_bytes(), codes[0] != ESCAPE);
            let opening =
                [DMAH.address, high, DMAL.address, low, DMM.address, mode | u8::from(steps)];
            let data = codes
                .iter()
                .copied()
                .chain(steps.then_some(ESCAPE))
                .flat_map(|code| [DMDI.address, code]);
            opening.into_iter().chain(data).for_each(&mut *put);
            cell += codes.len() as u16;
        }
    }
}
