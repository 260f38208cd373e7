//! One scan line: from its samples to luma and chroma, and from those to pixels.

use super::Television;
use multiversion::multiversion;
use rastergate_spec::television::{Standard, whole_steps};
use std::f32::consts::TAU;
use std::ops::Range;

/// A complex number, as a real and an imaginary part.
type Phasor = [f32; 2];
/// One for each sample, with each part in a row of its own so that loops over them become vector instructions.
type Phasors = [Vec<f32>; 2];

/// One scan line, demodulated.
pub(super) struct Line {
    luma: Vec<f32>,
    chroma: Phasors,
    /// The burst; for SECAM, the turn of the carrier in one sample.
    reference: Phasor,
    is_secam: bool,
}

#[inline(always)]
fn times_conjugate([a, b]: Phasor, [c, d]: Phasor) -> Phasor {
    [a * c + b * d, b * c - a * d]
}

fn size([a, b]: Phasor) -> f32 {
    a.hypot(b)
}

#[inline(always)]
fn pick([reals, imaginaries]: &Phasors, at: usize) -> Phasor {
    [reals[at], imaginaries[at]]
}

fn sum(phasors: &Phasors, samples: Range<usize>) -> Phasor {
    phasors.each_ref().map(|parts| parts[samples.clone()].iter().fold(0.0, |sum, part| sum + part))
}

fn mean(samples: &[u16]) -> f32 {
    samples.iter().copied().map(f32::from).sum::<f32>() / samples.len() as f32
}

/// A low-pass with no delay, and with nulls at the subcarrier and twice it.
#[multiversion(targets("x86_64+avx2"))]
fn smooth(phasors: &mut Phasors) {
    let weights = [1.0, 2.0, 3.0, 4.0, 3.0, 2.0, 1.0].map(|weight| weight / 16.0);
    for parts in phasors {
        let padded = [&[0.0; 3], &parts[..], &[0.0; 3]].concat();
        for (part, near) in parts.iter_mut().zip(padded.array_windows::<7>()) {
            *part = (0..7).fold(0.0, |sum, tap| sum + near[tap] * weights[tap]);
        }
    }
}

/// The subcarrier on a sample, a quarter of a turn after the one before.
#[inline(always)]
fn carrier(sample: u32) -> Phasor {
    let sign = if sample & 2 == 0 { 1.0 } else { -1.0 };
    if sample & 1 == 0 { [sign, 0.0] } else { [0.0, -sign] }
}

/// Luma and chroma, as fractions of `white` above `black`.
#[multiversion(targets("x86_64+avx2"))]
fn separate(samples: &[u16], phase: u32, [black, white]: [f32; 2]) -> (Vec<f32>, Phasors) {
    let count = samples.len();
    let [mut luma, mut reals, mut imaginaries] = [(); 3].map(|()| vec![0.0; count]);
    for at in 0..count {
        let (level, [a, b]) =
            ((f32::from(samples[at]) - black) / white, carrier(phase + at as u32));
        (luma[at], reals[at], imaginaries[at]) = (level, 2.0 * level * a, 2.0 * level * b);
    }
    let mut chroma = [reals, imaginaries];
    smooth(&mut chroma);
    let (reals, imaginaries) = (&chroma[0][..count], &chroma[1][..count]);
    for at in 0..count {
        luma[at] -= times_conjugate([reals[at], imaginaries[at]], carrier(phase + at as u32))[0];
    }
    smooth(&mut chroma);
    (luma, chroma)
}

/// Turns chroma into U and V, given the axis of -U.
#[multiversion(targets("x86_64+avx2"))]
fn turn_to_axes([reals, imaginaries]: &mut Phasors, minus_u: Phasor, is_switched: bool) {
    let length = size(minus_u).max(0.01);
    for (real, imaginary) in reals.iter_mut().zip(imaginaries) {
        let [u, v] = times_conjugate([*real, *imaginary], minus_u);
        (*real, *imaginary) = (-u / length, if is_switched { v } else { -v } / length);
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn matrix(luma: &[f32], [us, vs]: &Phasors, [reds, greens, blues]: [&mut [u16]; 3]) {
    let count = luma.len();
    let (us, vs, reds, greens, blues) =
        (&us[..count], &vs[..count], &mut reds[..count], &mut greens[..count], &mut blues[..count]);
    let code = |level: f32| whole_steps(level * 1023.0 + 0.5).min(1023);
    for (x, &y) in luma.iter().enumerate() {
        let (r, b) = (y + vs[x] / 0.877, y + us[x] / 0.493);
        (reds[x], greens[x], blues[x]) =
            (code(r), code((y - 0.299 * r - 0.114 * b) / 0.587), code(b));
    }
}

impl Line {
    /// Levels become fractions of white, by the height of the sync. `start` gives the subcarrier's phase.
    pub(super) fn new(set: &Television, samples: &[u16], start: usize) -> Self {
        let porch = set.at(6.2)..set.at(6.2) + 20;
        let (tip, black) =
            (mean(&samples[set.at(1.0)..set.at(3.5)]), mean(&samples[porch.clone()]));
        let white = (black - tip).max(1.0) * if set.has_625_lines() { 7.0 / 3.0 } else { 2.5 };
        let (luma, chroma) = separate(samples, start as u32 % 4, [black, white]);
        // SECAM's carrier runs on through the back porch. A SECAM set here also shows PAL.
        if set.standard != Standard::Secam || size(pick(&chroma, set.at(9.0))) < 0.04 {
            let reference = sum(&chroma, porch.clone()).map(|part| part / porch.len() as f32);
            return Self { luma, chroma, reference, is_secam: false };
        }
        let turns =
            (1..samples.len()).map(|at| times_conjugate(pick(&chroma, at), pick(&chroma, at - 1)));
        let mut turns: Phasors = turns.map(<(_, _)>::from).unzip().into();
        let reference = sum(&turns, set.at(6.5)..set.at(7.5));
        (0..2).for_each(|_| smooth(&mut turns));
        Self { luma, chroma: turns, reference, is_secam: true }
    }

    /// SECAM's U and V at a sample.
    fn secam_colour(&self, set: &Television, other: &Self, at: usize) -> Phasor {
        let hertz = |[a, b]: Phasor| (0.25 + b.atan2(a) / TAU) * set.samples_per_us * 1e6;
        let (red, blue) = if hertz(self.reference) > hertz(other.reference) {
            (self, other)
        } else {
            (other, self)
        };
        let [red, blue] = [red, blue].map(|line| pick(&line.chroma, at));
        // Where the carrier is missing, as under characters, there is no colour.
        let strength = (size(red) / 0.006).min(size(blue) / 0.006).min(1.0).powi(2);
        let u = (hertz(blue) - 4_250_000.0) / 230e3 / 1.505 * 0.493;
        let v = (hertz(red) - 4_406_250.0) / 280e3 / -1.902 * 0.877;
        [u, v].map(|part| part.clamp(-0.65, 0.65) * strength)
    }

    /// U and V of each pixel, with the help of a neighbouring line.
    fn colours(&self, set: &Television, other: &Self, places: &[(usize, f32)]) -> Phasors {
        if self.is_secam && other.is_secam {
            return places
                .iter()
                .map(|it| <(_, _)>::from(self.secam_colour(set, other, it.0)))
                .unzip()
                .into();
        } else if self.is_secam != other.is_secam || size(self.reference) < 0.05 {
            return [(); 2].map(|()| vec![0.0; places.len()]);
        }
        // PAL's burst swings 45 degrees to either side of -U, and says which way V is.
        let is_pal = set.standard != Standard::Ntsc;
        let minus_u = if is_pal {
            [0, 1].map(|part| self.reference[part] + other.reference[part])
        } else {
            self.reference
        };
        let axes = |line: &Self| {
            let mut colours =
                line.chroma.each_ref().map(|parts| places.iter().map(|it| parts[it.0]).collect());
            turn_to_axes(
                &mut colours,
                minus_u,
                is_pal && times_conjugate(line.reference, minus_u)[1] > 0.0,
            );
            colours
        };
        let mut colours = axes(self);
        for (own, others) in
            colours.iter_mut().zip(is_pal.then(|| axes(other)).into_iter().flatten())
        {
            own.iter_mut().zip(others).for_each(|(own, other)| *own = (*own + other) / 2.0);
        }
        colours
    }

    /// Writes a row of pixels, given each one's sample and how far beyond that it is.
    pub(super) fn paint(
        &self,
        set: &Television,
        other: &Self,
        places: &[(usize, f32)],
        row: [&mut [u16]; 3],
    ) {
        let luma = places
            .iter()
            .map(|&(at, beyond)| self.luma[at] * (1.0 - beyond) + self.luma[at + 1] * beyond);
        matrix(&Vec::from_iter(luma), &self.colours(set, other, places), row);
    }
}
