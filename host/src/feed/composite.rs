//! A picture as composite video, at 1 V peak to peak and with no set-up.

use crate::Resampler;
use multiversion::multiversion;
use rastergate_spec::television::{BROAD_START, Composite, SYNC_TIP, Standard, whole_steps};
use rastergate_spec::{Clock, Settings};
use std::f32::consts::TAU;
use std::sync::Arc;

/// SECAM's rest frequencies and deviations in hertz, for red lines and blue lines.
const SECAM: [(f32, f32); 2] = [(4_406_250.0, 280_000.0), (4_250_000.0, 230_000.0)];

pub(super) struct Encoder {
    signal: Composite,
    secam: bool,
    interlaced: bool,
    /// The clock of the first row's leading edge of sync.
    start: Clock,
    /// The clocks in a line.
    length: Clock,
    /// Those before its picture.
    left: Clock,
    /// For a core whose clock is not four times the subcarrier.
    resampler: Option<Arc<Resampler>>,
}

/// A row's red, green and blue as 10-bit codes; or, for noise, samples to use as they are.
pub(super) enum Row<'a> {
    Colours([&'a [u16]; 3]),
    Raw,
}

impl Encoder {
    /// The first row's picture starts on the clock `origin`.
    pub(super) fn new(settings: &Settings, origin: Clock) -> Self {
        let (signal, h) = (settings.signal(), &settings.mode.h);
        let (length, left) = (Clock::from(h.total()), Clock::from(h.sync + h.back));
        Self {
            start: origin - left,
            length,
            left,
            resampler: (length != signal.line.into())
                .then(|| Resampler::shared(signal.line.into(), length as usize)),
            signal,
            secam: settings.standard == Standard::Secam,
            interlaced: !settings.internal_raster,
        }
    }

    /// Writes the samples from `from` on. `row` gives the row whose picture starts on a clock, if any.
    /// Where that is [`Row::Raw`], the samples already there stay.
    pub(super) fn encode<'a>(
        &self,
        from: Clock,
        samples: &mut [u16],
        row: impl Fn(Clock) -> Option<Row<'a>>,
    ) {
        let (length, end) = (self.length, from + samples.len() as Clock);
        let mut line = Vec::new();
        for number in
            (from - self.start).div_euclid(length)..=(end - 1 - self.start).div_euclid(length)
        {
            let start = self.start + number * length;
            self.line(number, row(start + self.left), &mut line);
            let wanted = start.max(from)..(start + length).min(end);
            let samples =
                &mut samples[(wanted.start - from) as usize..(wanted.end - from) as usize];
            let first = (wanted.start - start) as usize;
            if let Some(resampler) = &self.resampler {
                // A front porch comes before each line, and a sync pulse after it.
                let margin = |level: f32| vec![level; resampler.margin()];
                let padded =
                    [&margin(self.signal.blanking.into())[..], &line, &margin(0.0)].concat();
                sample(
                    &Vec::from_iter(
                        (first..first + samples.len()).map(|at| resampler.sample(&padded, at)),
                    ),
                    samples,
                );
            } else {
                sample(&line[first..], samples);
            }
        }
    }

    /// One line, in steps above the sync tip.
    fn line(&self, number: Clock, row: Option<Row>, levels: &mut Vec<f32>) {
        let signal = &self.signal;
        let [length, sync, burst_start, burst_end, left, right] = [
            signal.line,
            signal.sync,
            signal.burst.start,
            signal.burst.end,
            signal.picture.start,
            signal.picture.end,
        ]
        .map(usize::from);
        let field =
            Clock::from(if self.interlaced { signal.interlaced_halves } else { signal.own_halves });
        let halves = [0, 1].map(|second| {
            (Clock::from(signal.top_half) + 2 * number + second).rem_euclid(field) as u16
        });
        levels.clear();
        levels.resize(length, signal.blanking.into());

        let mut colours = [(); 2].map(|()| vec![0.0; length]);
        let [first, second] = halves.map(|half| half >= signal.first_half);
        let shown = if first { left } else { length / 2 }..if second {
            right
        } else if first {
            signal.half_picture_end().into()
        } else {
            length / 2
        };
        match row {
            Some(Row::Colours(planes)) if !shown.is_empty() => {
                let planes = planes.map(|plane| &plane[shown.start - left..][..shown.len()]);
                matrix(planes, f32::from(signal.white) / 1023.0, shown.start, levels, &mut colours);
            }
            Some(Row::Raw) => levels[shown.clone()].fill(f32::NAN),
            _ => {}
        }
        if self.secam && first {
            self.add_secam(
                number,
                colours.each_ref().map(|it| &it[burst_start..shown.end]),
                &mut levels[burst_start..shown.end],
            );
        } else if !self.secam {
            if halves[0] >= BROAD_START + 2 * signal.pulses {
                colours
                    .iter_mut()
                    .zip(signal.burst_uv)
                    .for_each(|(it, part)| it[burst_start..burst_end].fill(part.into()));
            }
            let switch = if signal.burst_uv[1] != 0 && number % 2 != 0 { -1.0 } else { 1.0 };
            modulate(&colours, switch, (number * length as Clock).rem_euclid(4) as usize, levels);
        }
        for (half, start) in halves.into_iter().zip([0, length / 2]) {
            let width = match half {
                _ if (BROAD_START..BROAD_START + signal.pulses).contains(&half) => {
                    length / 2 - sync
                }
                _ if (BROAD_START - signal.pulses..BROAD_START + 2 * signal.pulses)
                    .contains(&half) =>
                {
                    sync / 2
                }
                _ if start == 0 => sync,
                _ => 0,
            };
            levels[start..][..width].fill(0.0);
        }
    }

    /// Red and blue take turns on a frequency-modulated carrier, here without pre-emphasis.
    fn add_secam(&self, number: Clock, [us, vs]: [&[f32]; 2], levels: &mut [f32]) {
        let (is_red, white) = (number % 2 == 0, f32::from(self.signal.white));
        let (rest, deviation) = SECAM[usize::from(!is_red)];
        let mut phase = if number.rem_euclid(3) == 2 { 0.5 } else { 0.0 };
        for ((level, u), v) in levels.iter_mut().zip(us).zip(vs) {
            let difference = if is_red { -1.902 * v / 0.877 } else { 1.505 * u / 0.493 } / white;
            phase = (phase + (rest + deviation * difference) / self.signal.clock.0 as f32).fract();
            *level += 0.115 * white * (TAU * phase).cos();
        }
    }
}

/// Adds the luma of some pixels to `levels` from the sample `start` on, and writes their U and V.
#[multiversion(targets("x86_64+avx2"))]
fn matrix(
    [reds, greens, blues]: [&[u16]; 3],
    white: f32,
    start: usize,
    levels: &mut [f32],
    colours: &mut [Vec<f32>; 2],
) {
    // A triangle of seven taps leaves about 1.3 MHz of colour.
    const TAPS: [f32; 7] = [1.0, 2.0, 3.0, 4.0, 3.0, 2.0, 1.0];
    let count = reds.len();
    let [mut blue, mut red] = [(); 2].map(|()| vec![0.0; count + 12]);
    let (greens, blues, levels) =
        (&greens[..count], &blues[..count], &mut levels[start..][..count]);
    let (over_blue, over_red) = (&mut blue[6..][..count], &mut red[6..][..count]);
    for x in 0..count {
        let (r, g, b) =
            (f32::from(reds[x]) * white, f32::from(greens[x]) * white, f32::from(blues[x]) * white);
        let y = 0.299 * r + 0.587 * g + 0.114 * b;
        levels[x] += y;
        (over_blue[x], over_red[x]) = (b - y, r - y);
    }
    for ((colour, difference), scale) in colours.iter_mut().zip([blue, red]).zip([0.493, 0.877]) {
        let weights = TAPS.map(|tap| tap / 16.0 * scale);
        for (colour, near) in colour[start - 3..].iter_mut().zip(difference.array_windows::<7>()) {
            *colour = (0..7).fold(0.0, |sum, tap| sum + weights[tap] * near[tap]);
        }
    }
}

/// Adds the subcarrier, which is on the axes V, U, -V and -U by turns. It starts so many quarters into that.
#[multiversion(targets("x86_64+avx2"))]
fn modulate([us, vs]: &[Vec<f32>; 2], switch: f32, quarters: usize, levels: &mut [f32]) {
    for (quarter, ((level, u), v)) in
        (quarters as u32..u32::MAX).zip(levels.iter_mut().zip(us).zip(vs))
    {
        let part = if quarter & 1 == 0 { v * switch } else { *u };
        *level += if quarter & 2 == 0 { part } else { -part };
    }
}

/// A level that is no number leaves its sample as it is.
#[multiversion(targets("x86_64+avx2"))]
fn sample(levels: &[f32], samples: &mut [u16]) {
    for (sample, level) in samples.iter_mut().zip(levels) {
        let (old, new) = (*sample, whole_steps(f32::from(SYNC_TIP) + level + 0.5));
        *sample = std::hint::select_unpredictable(level.is_nan(), old, new);
    }
}
