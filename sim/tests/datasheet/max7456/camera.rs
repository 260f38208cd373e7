//! Interlaced video for `video_in`, after ITU-R BT.470. A tick is a period of 27 MHz.

use super::scrambled;
use std::f64::consts::TAU;

pub const SYNC_TIP: u16 = 16;
pub const STEP_MV: f64 = 2.5;
/// The rows of a short field, which shows the top of the first row of characters.
pub const SHORT: usize = 12;
/// A camera starts so many lines before a vertical sync.
pub const LEAD: usize = 40;
/// A place in the front porch, in ticks before sync.
const PORCH: usize = 20;

#[derive(Clone, Copy)]
pub struct Standard {
    pub name: &'static str,
    /// Its bit in VM0.
    pub vm0: u8,
    /// Its bit in STAT.
    pub stat: u8,
    /// In ticks.
    pub line: usize,
    /// The half lines of a field.
    pub halves: usize,
    /// The lines of a field that have a picture.
    pub rows: usize,
    /// The pulses in each of vertical sync's three sequences.
    pub sequence: usize,
    /// Above the sync tip, at 1 V. The burst is as high from peak to peak.
    pub blanking_mv: f64,
    pub subcarrier_mhz: f64,
}

pub const NTSC: Standard = Standard {
    name: "NTSC",
    vm0: 0x00,
    stat: 0x02,
    line: 1716,
    halves: 525,
    rows: 240,
    sequence: 6,
    blanking_mv: 285.7,
    subcarrier_mhz: 3.579545,
};

pub const PAL: Standard = Standard {
    name: "PAL",
    vm0: 0x40,
    stat: 0x01,
    line: 1728,
    halves: 625,
    rows: 288,
    sequence: 5,
    blanking_mv: 300.0,
    subcarrier_mhz: 4.43361875,
};

#[derive(Clone, Copy)]
pub struct Camera {
    pub standard: Standard,
    /// From the sync tip to white.
    pub volts: f64,
    /// Whether the picture is noise up to the highest code, and not a grey of 60 %.
    pub is_noisy: bool,
    /// A code that stands in for the signal, whose timing runs on.
    pub flat: Option<u16>,
    /// The clocks since a vertical sync that began with a line.
    pub clock: usize,
    /// The clocks in a tick.
    tick: usize,
    halves: usize,
}

impl Camera {
    /// It starts in a front porch, and its fields have no more than `rows` rows.
    pub fn new(standard: Standard, rows: usize, tick: usize) -> Self {
        let halves = standard.halves - 2 * standard.rows.saturating_sub(rows);
        let clock = ((halves - LEAD) * standard.line - PORCH) * tick;
        Self { standard, volts: 1.0, is_noisy: false, flat: None, clock, tick, halves }
    }

    fn code(&self, millivolts: f64) -> u16 {
        SYNC_TIP + (self.volts * millivolts / STEP_MV).round() as u16
    }

    pub fn blanking(&self) -> u16 {
        self.code(self.standard.blanking_mv)
    }

    /// The code for the next clock.
    pub fn sample(&mut self) -> u16 {
        self.clock += 1;
        self.flat.unwrap_or_else(|| self.signal(self.clock - 1))
    }

    fn signal(&self, clock: usize) -> u16 {
        let Standard { line, sequence, blanking_mv, subcarrier_mhz, .. } = self.standard;
        let tick = clock / self.tick;
        let (x, half, into) = (tick % line, tick / (line / 2) % self.halves, tick % (line / 2));
        let pulse = |is_low| if is_low { SYNC_TIP } else { self.blanking() };
        match x {
            _ if half < sequence => pulse(into < line / 2 - 127),
            _ if half < 2 * sequence || half >= self.halves - sequence => pulse(into < 62),
            ..127 => SYNC_TIP,
            148..210 => {
                let turns = subcarrier_mhz * clock as f64 / (27 * self.tick) as f64;
                self.code(blanking_mv * (1.0 + (TAU * turns).sin() / 2.0))
            }
            _ if half < 34 || !(280..line - 42).contains(&x) => self.blanking(),
            _ if self.is_noisy => 100 + (scrambled(clock) % 924) as u16,
            _ => self.code(blanking_mv + 0.6 * (1000.0 - blanking_mv)),
        }
    }
}
