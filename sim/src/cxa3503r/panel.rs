//! A delta-array LCD panel, which knows only its size and sees only the driver's pins.
//!
//! HST puts a token in the horizontal shift register, and each edge of HCK charges the next three
//! columns. VST does the same for the rows, on a rising VCK. While EN is high, the selected row's dots
//! have their columns' voltages.

use crate::Panel;
use rastergate_formats::picture::Picture;
use rastergate_formats::scene::Scene;
use rastergate_spec::cxa3503r::STEP_MV;

/// A dot is clear at the first of these voltages and dark at the second, in a straight line.
const WHITE_MV: f32 = 1000.0;
const BLACK_MV: f32 = 4500.0;
/// The colours of each three dots, from the left.
const TRIAD: [usize; 3] = [2, 0, 1];

pub(super) struct DeltaPanel {
    /// Where the three voltages, COM, HST, HCK, VST, VCK, EN, RGT and DWN are among the outputs.
    pins: [usize; 11],
    before: [u16; 11],
    triads: usize,
    rows: usize,
    next_triad: usize,
    row: usize,
    /// Against COM, in output steps.
    columns: Vec<i16>,
    dots: Vec<i16>,
    /// The dots at the end of the last two fields.
    fields: [Vec<i16>; 2],
    charge: Vec<i64>,
    fields_counted: u32,
}

impl DeltaPanel {
    pub(super) fn new(scene: &Scene) -> Self {
        let figures = &scene.settings.lcd_timing.panels[scene.settings.panel];
        let (triads, rows) = (usize::from(figures.columns.div_ceil(3)), usize::from(figures.rows));
        let names =
            ["r_out", "g_out", "b_out", "com_out", "hst", "hck1", "vst", "vck", "en", "rgt", "dwn"];
        let dots = vec![0; 3 * triads * rows];
        Self {
            pins: names
                .map(|name| scene.core.output(name).expect("an LCD driver has the panel's pins")),
            before: [0; 11],
            triads,
            rows,
            next_triad: triads,
            row: rows,
            columns: vec![0; 3 * triads],
            fields: [dots.clone(), dots.clone()],
            charge: vec![0; dots.len()],
            fields_counted: 0,
            dots,
        }
    }

    /// From the pins of one clock to those of the next.
    #[inline(always)]
    fn step(&mut self, before: [u16; 11], now: [u16; 11]) {
        let [red, green, blue, com, was_hst, was_hck, was_vst, was_vck, was_en, rgt, dwn] = before;
        let [.., hst, hck, vst, vck, en, _, _] = now;
        if was_hst == 1 {
            self.next_triad = if hst == 0 { 0 } else { self.triads };
        } else if hck != was_hck && self.next_triad < self.triads {
            let triad = if rgt == 1 { self.next_triad } else { self.triads - 1 - self.next_triad };
            self.columns[3 * triad..][..3].copy_from_slice(
                &TRIAD.map(|channel| [red, green, blue][channel] as i16 - com as i16),
            );
            self.next_triad += 1;
        }
        if was_en == 1 && (en == 0 || vck != was_vck) && self.row < self.rows {
            let row = if dwn == 1 { self.row } else { self.rows - 1 - self.row };
            self.dots[row * self.columns.len()..][..self.columns.len()]
                .copy_from_slice(&self.columns);
        }
        if vck != was_vck {
            self.row = if vck == 1 && vst == 1 { 0 } else { self.rows.min(self.row + 1) };
        }
        if vst > was_vst {
            self.fields.swap(0, 1);
            self.fields[1].clone_from(&self.dots);
            self.charge
                .iter_mut()
                .zip(&self.dots)
                .for_each(|(charge, &dot)| *charge += i64::from(dot));
            self.fields_counted += 1;
        }
    }
}

impl Panel for DeltaPanel {
    fn size(&self) -> [u32; 2] {
        [self.rows as u32 * 8 / 3, 2 * self.rows as u32]
    }

    fn sees(&self, output: usize) -> bool {
        self.pins.contains(&output)
    }

    fn watch(&mut self, planes: &[Vec<u16>]) {
        let Some(last) = planes[self.pins[0]].len().checked_sub(1) else { return };
        let pins = self.pins.map(|pin| &planes[pin][..=last]);
        let at = |clock: usize| std::array::from_fn(|pin| pins[pin][clock]);
        self.step(self.before, at(0));
        // Nothing happens but on a clock at which one of the pulses changes.
        let mut changes = vec![0; last.next_multiple_of(8)];
        for pulse in &pins[4..9] {
            changes
                .iter_mut()
                .zip(pulse.iter().zip(&pulse[1..]))
                .for_each(|(any, (a, b))| *any |= (a ^ b) as u8);
        }
        for (eighth, &flags) in changes.as_chunks().0.iter().enumerate() {
            let mut flags = u64::from_le_bytes(flags);
            while flags != 0 {
                let clock = 8 * eighth + flags.trailing_zeros() as usize / 8;
                self.step(at(clock), at(clock + 1));
                flags &= flags - 1;
            }
        }
        self.before = at(last);
    }

    fn forget_bias(&mut self) {
        self.charge.fill(0);
        self.fields_counted = 0;
    }

    fn bias_mv(&self) -> Option<f64> {
        let largest = self
            .charge
            .iter()
            .map(|charge| charge.abs())
            .max()
            .filter(|_| self.fields_counted > 0)?;
        Some(largest as f64 * f64::from(STEP_MV) / f64::from(self.fields_counted))
    }

    /// The last two fields as an eye blends them. Each colour is spread between its own dots.
    fn picture(&self) -> Picture {
        let [width, height] = self.size();
        let clear = |dot: &i16| {
            ((BLACK_MV - f32::from(dot.unsigned_abs() * STEP_MV)) / (BLACK_MV - WHITE_MV))
                .clamp(0.0, 1.0)
        };
        // For a colour in even rows or odd: the dots left and right of each pixel, and how far it is from the first.
        let spread = |first: usize, row: usize| {
            let between = |x: u32| {
                let place = (x as f32 + 0.5) / width as f32 * self.columns.len() as f32 + 0.25
                    - 1.5 * row as f32;
                let triad = ((place - first as f32) / 3.0).clamp(0.0, self.triads as f32 - 1.0);
                (
                    [triad.floor(), triad.ceil()].map(|triad| 3 * triad as usize + first),
                    triad.fract(),
                )
            };
            Vec::from_iter((0..width).map(between))
        };
        let spreads = [0, 1].map(|row| [0, 1, 2].map(|first| spread(first, row)));
        let (mut picture, width) = (Picture::black(width, height), width as usize);
        let [earlier, later] = self.fields.each_ref().map(|field| field.chunks(self.columns.len()));
        for (row, (earlier, later)) in earlier.zip(later).enumerate() {
            let light =
                Vec::from_iter(earlier.iter().zip(later).map(|(a, b)| (clear(a) + clear(b)) / 2.0));
            for (spread, channel) in spreads[row % 2].iter().zip(TRIAD) {
                let pixels = &mut picture.planes[channel][2 * row * width..][..2 * width];
                for (pixel, &([left, right], beyond)) in pixels.iter_mut().zip(spread) {
                    *pixel = (1023.0 * (light[left] + (light[right] - light[left]) * beyond) + 0.5)
                        as u16;
                }
                pixels.copy_within(..width, width);
            }
        }
        picture
    }
}
