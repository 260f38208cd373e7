//! An SPI host, and the datasheet's procedures for the two memories.

use super::*;
use std::collections::BTreeSet;

/// How a host drives the bus.
#[derive(Debug, Clone, Copy)]
pub struct Host {
    /// Whether SCLK rests high, and not low as in mode 0.
    pub is_mode_3: bool,
    pub high_ns: usize,
    pub low_ns: usize,
    /// Whether CS and SDIN have only the datasheet's least set-up and hold, and CS its least gap.
    pub is_tight: bool,
}

impl Host {
    /// 10 MHz for a clock of 108, and slower in proportion.
    pub fn for_clock(mhz: usize) -> Self {
        let half = 50 * 108 / mhz;
        Self { is_mode_3: false, high_ns: half, low_ns: half, is_tight: false }
    }
}

pub fn bits_of(bytes: &[u8]) -> Vec<bool> {
    bytes.iter().flat_map(|byte| (0..8).rev().map(move |bit| byte >> bit & 1 == 1)).collect()
}

impl Chip {
    /// The data line, which has a pull-up.
    fn miso(&self) -> bool {
        self.pins.sdout || !self.pins.sdout_en
    }

    /// Sends bits under one select, and returns what SDOUT had at each rise of SCLK. It fails unless
    /// that was there 25 ns before.
    pub fn send_bits(&mut self, bits: &[bool]) -> Vec<bool> {
        let Host { is_mode_3, high_ns, low_ns, is_tight } = self.host;
        if !is_tight {
            self.cs_n = false;
            self.wait_ns(low_ns);
        }
        let mut answer = Vec::new();
        for (at, &bit) in bits.iter().enumerate() {
            (self.sclk, self.sdin) = (false, bit != is_tight);
            self.wait_ns(if is_tight && at == 0 { 10 } else { low_ns - 30 });
            (self.cs_n, self.sdin) = (false, bit);
            self.wait_ns(5);
            let early = self.miso();
            self.wait_ns(25);
            assert!(at == 0 || early == self.miso(), "bit {at} is late for {:?}", self.host);
            answer.push(self.miso());
            (self.sclk, self.sdin) = (true, bit != is_tight);
            self.cs_n = is_tight && at + 1 == bits.len();
            self.wait_ns(high_ns);
        }
        self.sclk = is_mode_3;
        if is_tight {
            self.wait_ns(90 - high_ns);
        } else {
            self.wait_ns(low_ns);
            self.cs_n = true;
            self.wait_ns(2 * low_ns);
        }
        answer
    }

    pub fn send(&mut self, bytes: &[u8]) -> Vec<u8> {
        let byte = |bits: &[bool]| bits.iter().fold(0, |byte, &bit| byte << 1 | u8::from(bit));
        self.send_bits(&bits_of(bytes)).chunks(8).map(byte).collect()
    }

    /// Sends each byte under a select of its own.
    pub fn send_singly(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.send(&[byte]);
        }
    }

    /// Changes the host, and lets SCLK come to rest.
    pub fn hosted(mut self, host: Host) -> Self {
        (self.host, self.sclk) = (host, host.is_mode_3);
        self.wait_ns(2 * host.low_ns);
        self
    }

    pub fn write(&mut self, register: u8, value: u8) {
        self.send(&[register, value]);
    }

    pub fn read(&mut self, register: u8) -> u8 {
        self.send(&[0x80 | register, 0x00])[1]
    }

    /// Polls a register until a bit is clear, and returns the microseconds for which it was set.
    #[track_caller]
    pub fn poll(&mut self, register: u8, bit: u8) -> f64 {
        let start = self.clock;
        loop {
            let us = self.us(self.clock - start);
            assert!(us < 60_000.0, "bit {bit:02X}h of {register:02X}h never clears");
            if self.read(register) & bit == 0 {
                return us;
            }
        }
    }

    /// Points at a cell's character.
    pub fn point_at(&mut self, cell: usize) {
        self.write(DMAH, (cell >> 8) as u8);
        self.write(DMAL, cell as u8);
    }

    /// Writes a cell's character and attributes in 8-bit mode.
    pub fn put(&mut self, cell: usize, [code, attributes]: [u8; 2]) {
        self.write(DMM, 0x40);
        self.point_at(cell);
        self.write(DMDI, code);
        self.write(DMAH, 0x02 | (cell >> 8) as u8);
        self.write(DMDI, attributes);
    }

    /// Reads them in 8-bit mode.
    pub fn cell(&mut self, cell: usize) -> [u8; 2] {
        self.write(DMM, 0x40);
        self.point_at(cell);
        let code = self.read(DMDO);
        self.write(DMAH, 0x02 | (cell >> 8) as u8);
        [code, self.read(DMDO)]
    }

    /// Writes characters from a cell on, in auto-increment.
    pub fn print(&mut self, cell: usize, dmm: u8, codes: &[u8]) {
        self.point_at(cell);
        self.write(DMM, dmm | 0x01);
        self.send_singly(codes);
        self.send(&[0xFF]);
    }

    pub fn fill_shadow(&mut self, bytes: &[u8]) {
        for (at, &byte) in (0..).zip(bytes) {
            self.write(CMAL, at);
            self.write(CMDI, byte);
        }
    }

    pub fn shadow_byte(&mut self, at: u8) -> u8 {
        self.write(CMAL, at);
        self.read(CMDO)
    }

    pub fn shadow(&mut self) -> Glyph {
        std::array::from_fn(|at| self.shadow_byte(at as u8))
    }

    /// Gives CMM a command for a glyph, and returns the microseconds that it took.
    pub fn copy(&mut self, command: u8, code: u8) -> f64 {
        self.write(CMAH, code);
        self.write(CMM, command);
        self.poll(STAT, NVM_BUSY)
    }

    pub fn store(&mut self, code: u8, glyph: &Glyph) {
        self.fill_shadow(glyph);
        self.copy(0xA0, code);
    }

    pub fn load(&mut self, code: u8) -> Glyph {
        self.copy(0x50, code);
        self.shadow()
    }

    /// Fills the first cells, stores the [`glyph`] of each, and turns the display on in a mode.
    pub fn showing(mut self, vm0: u8, cells: &[[u8; 2]]) -> Self {
        for code in BTreeSet::from_iter(cells.iter().map(|[code, _]| *code)) {
            self.store(code, &glyph(code));
        }
        for (at, &cell) in cells.iter().enumerate() {
            self.put(at, cell);
        }
        self.write(VM0, vm0 | DISPLAY);
        self
    }
}
