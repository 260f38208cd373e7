//! The registers: what reading and writing them does, and when a write is lost.

use super::Build;
use super::memory::{Cell, Glyphs, Screen};
use super::port::Reply;
use crate::{Clock, Timeline};
use rastergate_spec::max7456::*;
use rastergate_spec::{Access, Field, Register};
use std::ops::Range;

/// Only the AT7456E keeps these bits.
const EXTRAS: [(u8, Field); 3] =
    [(VM0.address, SPARE), (DMM.address, GLYPH_STEPS), (CMAL.address, GLYPH_TOP)];

/// What became of a write.
pub(super) enum Outcome {
    Written(&'static Register, u16),
    /// It was lost, for this reason.
    Lost(&'static str),
    /// It was no write after all.
    Nothing,
}

impl Outcome {
    pub(super) const CUT_SHORT: Self =
        Self::Lost("the max7456 lost a write, since cs_n rose before the end of its data");
}

/// The registers that the raster takes its settings from.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) struct Look {
    pub vm0: u16,
    pub vm1: u16,
    pub hos: u16,
    pub vos: u16,
    pub osdbl: u16,
    pub brightness: [u8; ROWS],
}

/// The value of each register, by its address.
struct Values([u8; READ as usize]);

impl Values {
    fn at_reset() -> Self {
        let mut values = Self([0; _]);
        REGISTERS.registers.iter().for_each(|it| values.set(it, it.reset.into()));
        values
    }

    fn get(&self, register: &Register) -> u16 {
        self.0[usize::from(register.address)].into()
    }

    fn has(&self, register: &Register, flag: Field) -> bool {
        flag.get(self.get(register)) == 1
    }

    fn set(&mut self, register: &Register, value: u16) {
        self.0[usize::from(register.address)] = value as u8;
    }

    fn change(&mut self, register: &Register, field: Field, value: u16) {
        self.set(register, field.with(self.get(register), value));
    }

    /// The address in the display memory.
    fn cell(&self) -> usize {
        usize::from(ADDRESS_TOP.get(self.get(&DMAH)) << 8 | self.get(&DMAL))
    }

    /// The address in the shadow RAM.
    fn glyph_byte(&self) -> usize {
        GLYPH_BYTE.get(self.get(&CMAL)).into()
    }

    fn look(&self) -> Look {
        let [vm0, vm1, hos, vos, osdbl] = [&VM0, &VM1, &HOS, &VOS, &OSDBL].map(|it| self.get(it));
        let brightness = RB.each_ref().map(|it| self.get(it) as u8);
        Look { vm0, vm1, hos, vos, osdbl, brightness }
    }
}

pub(super) struct Registers {
    build: Build,
    values: Values,
    /// Each of these three is the first clock on which that is over.
    power_up_end: Clock,
    reset_end: Clock,
    clear_end: Clock,
    clear_waits: bool,
    /// The clocks of the last store or load.
    copying: Range<Clock>,
    pub looks: Timeline<Look>,
    pub screen: Screen,
    pub glyphs: Glyphs,
}

impl Registers {
    pub(super) fn new(build: Build, glyphs: Glyphs, origin: Clock) -> Self {
        let (values, last_in_reset) = (Values::at_reset(), origin - 1);
        Self {
            build,
            power_up_end: last_in_reset + build.times.power_up as Clock,
            reset_end: last_in_reset,
            clear_end: last_in_reset + build.times.clear as Clock,
            clear_waits: false,
            copying: origin..origin,
            looks: Timeline::new(values.look()),
            values,
            screen: Screen::new(),
            glyphs,
        }
    }

    pub(super) fn is_copying(&self, clock: Clock) -> bool {
        self.copying.contains(&clock)
    }

    fn is_clearing(&self, clock: Clock) -> bool {
        self.clear_waits || clock < self.clear_end
    }

    /// Answers a read as of a clock. `sync_status` gives the bits of STAT that come from the video.
    pub(super) fn read(
        &self,
        address: u8,
        clock: Clock,
        sync_status: impl FnOnce() -> u16,
    ) -> Reply {
        // The three that can only be read answer to sixteen addresses each.
        let wide = REGISTERS.at(address & !READ & 0xF0).filter(|it| it.access == Access::Read);
        let Some(register) = wide.or_else(|| REGISTERS.at(address & !READ)) else {
            return Reply { byte: 0, third: None };
        };
        let (value, is_copying) = (self.values.get(register), self.is_copying(clock));
        let byte = match *register {
            VM0 => RESET.with(value, (clock < self.reset_end).into()),
            DMM => CLEAR.with(value, self.is_clearing(clock).into()),
            CMM if [STORE, LOAD].contains(&(value as u8 >> 4)) && !is_copying => 0,
            STAT => {
                let is_resetting = clock < self.power_up_end.max(self.reset_end);
                RESETTING.with(NVM_BUSY.with(sync_status(), is_copying.into()), is_resetting.into())
            }
            DMDO => return self.read_cell(clock),
            CMDO if is_copying || self.values.has(&VM0, DISPLAY) => 0,
            CMDO => self.glyphs.shadow.0[self.values.glyph_byte()].into(),
            _ => value,
        };
        Reply { byte: byte as u8, third: None }
    }

    fn read_cell(&self, clock: Clock) -> Reply {
        let Cell { code, attributes } = match self.is_clearing(clock) {
            true => Cell::default(),
            false => self.screen.last(self.values.cell()),
        };
        match (self.values.has(&DMM, BYTE_MODE), self.values.has(&DMAH, ATTRIBUTES)) {
            (false, _) => Reply { byte: code, third: Some(attributes << 3) },
            (true, false) => Reply { byte: code, third: None },
            (true, true) => Reply { byte: attributes << 4, third: None },
        }
    }

    /// Says why a register cannot be written on a clock, if it cannot.
    fn refusal(&self, address: u8, clock: Clock) -> Option<&'static str> {
        let is_mode = address == VM0.address;
        let is_for_screen = (DMM.address..=DMDI.address).contains(&address);
        let is_for_font = (CMM.address..=CMDI.address).contains(&address);
        if (is_mode || is_for_screen) && self.is_clearing(clock) {
            Some(
                "the max7456 lost a write, since its display memory was being cleared; wait for dmm's bit 2 to fall",
            )
        } else if (is_mode || is_for_font) && self.is_copying(clock) {
            Some(
                "the max7456 lost a write, since a glyph was being stored or loaded; wait for stat's bit 5 to fall",
            )
        } else if is_for_font && self.values.has(&VM0, DISPLAY) {
            Some(
                "the max7456 lost a write to its character memory, since the display was on; clear vm0's bit 3 first",
            )
        } else {
            None
        }
    }

    /// Takes a byte that had a select to itself, as [`Self::write`] does, if a mode has a use for one.
    pub(super) fn write_lone(&mut self, byte: u8, judged: Clock, acts: Clock) -> Option<Outcome> {
        let modes = [(AUTO_INCREMENT, DMDI.address), (GLYPH_STEPS, CMDI.address)];
        let (_, address) = modes.into_iter().find(|(mode, _)| self.values.has(&DMM, *mode))?;
        Some(self.write(address, byte, judged, acts))
    }

    /// Makes a write on the clock `acts`, if the state on the clock `judged` allows it.
    pub(super) fn write(&mut self, address: u8, byte: u8, judged: Clock, acts: Clock) -> Outcome {
        let Some(register) = REGISTERS.at(address).filter(|it| it.access != Access::Read) else {
            return Outcome::Lost(
                "the max7456 lost a write, since no register can be written at its address",
            );
        };
        if let Some(why) = self.refusal(address, judged) {
            return Outcome::Lost(why);
        }
        let missing = EXTRAS.iter().find(|extra| extra.0 == address && !self.build.is_at7456e);
        let value = register.whole.get(byte.into()) & !missing.map_or(0, |extra| extra.1.mask());
        self.values.set(register, value);
        match *register {
            VM0 if RESET.get(value) == 1 => self.reset(acts),
            DMM if CLEAR.get(value) == 1 => {
                self.values.set(&DMM, AUTO_INCREMENT.with(CLEAR.with(value, 0), 0));
                match CLEAR_AT_VSYNC.get(value) {
                    1 => self.clear_waits = true,
                    _ => self.clear(acts),
                }
            }
            DMDI => self.write_cell(acts, byte),
            CMM => self.copy_glyph(acts, byte >> 4),
            CMDI => self.write_shadow(byte),
            _ => {}
        }
        self.looks.set(acts, self.values.look());
        Outcome::Written(register, value)
    }

    fn reset(&mut self, clock: Clock) {
        let osdbl = self.values.get(&OSDBL);
        self.values = Values::at_reset();
        self.values.set(&OSDBL, osdbl);
        self.reset_end = clock + self.build.times.reset as Clock;
        self.clear(clock);
    }

    fn clear(&mut self, clock: Clock) {
        (self.clear_waits, self.clear_end) = (false, clock + self.build.times.clear as Clock);
        self.screen.clear(clock);
    }

    /// Starts a clear that was waiting for a new field.
    pub(super) fn start_field(&mut self, clock: Clock) {
        if self.clear_waits {
            self.clear(clock);
        }
    }

    fn write_cell(&mut self, clock: Clock, byte: u8) {
        let values = &mut self.values;
        let steps = values.has(&DMM, AUTO_INCREMENT);
        if steps && byte == ESCAPE {
            return values.change(&DMM, AUTO_INCREMENT, 0);
        }
        let address = values.cell();
        let mut cell = self.screen.last(address);
        if !values.has(&DMM, BYTE_MODE) {
            let flags = [(LBC, Cell::GREY_BEHIND), (BLK, Cell::BLINKS), (INV, Cell::INVERTED)];
            let attributes = flags.iter().filter(|it| values.has(&DMM, it.0)).map(|it| it.1).sum();
            cell = Cell { code: byte, attributes };
        } else if values.has(&DMAH, ATTRIBUTES) {
            let missing = if self.build.is_at7456e { 0 } else { Cell::GLYPH_TOP };
            cell.attributes = byte >> 4 & !missing;
        } else {
            cell.code = byte;
        }
        self.screen.write(clock, address, cell);
        if steps && address + 1 < ROWS * COLUMNS {
            let next = address as u16 + 1;
            values.change(&DMAH, ADDRESS_TOP, next >> 8);
            values.set(&DMAL, next & 0xFF);
        }
    }

    fn write_shadow(&mut self, byte: u8) {
        let at = self.values.glyph_byte();
        self.glyphs.shadow.0[at] = byte;
        if self.values.has(&DMM, GLYPH_STEPS) {
            self.values.change(&CMAL, GLYPH_BYTE, at as u16 + 1);
        }
    }

    fn copy_glyph(&mut self, clock: Clock, command: u8) {
        let glyph = GLYPH_TOP.get(self.values.get(&CMAL)) << 8 | self.values.get(&CMAH);
        let time = match command {
            STORE => {
                self.glyphs.store(clock, glyph.into());
                self.build.times.store
            }
            LOAD => {
                self.glyphs.load(clock, glyph.into());
                self.build.times.load
            }
            _ => return,
        };
        self.copying = clock..clock + time as Clock;
    }

    pub(super) fn forget_before(&mut self, clock: Clock) {
        self.looks.forget_before(clock);
        self.screen.forget_before(clock);
        self.glyphs.forget_before(clock);
    }
}
