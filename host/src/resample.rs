//! Composite video at another rate, locked to its lines.

use std::collections::BTreeMap;
use std::f64::consts::PI;
use std::sync::{Arc, Mutex, PoisonError};

/// The lobes of the Lanczos window on each side.
const LOBES: f64 = 3.0;

/// Turns each line of so many samples into one of so many others.
#[doc(hidden)]
#[derive(Debug, Clone)]
pub struct Resampler {
    /// A multiple of eight.
    taps: usize,
    /// The first tap of each new sample, counted from the start of the margin.
    firsts: Vec<usize>,
    weights: Vec<f32>,
}

fn lanczos(distance: f64) -> f64 {
    let sinc = |it: f64| if it == 0.0 { 1.0 } else { (PI * it).sin() / (PI * it) };
    if distance.abs() < LOBES { sinc(distance) * sinc(distance / LOBES) } else { 0.0 }
}

impl Resampler {
    /// From lines of `from` samples to lines of `to`. Each pair's weights are worked out once.
    pub fn shared(from: usize, to: usize) -> Arc<Self> {
        static KNOWN: Mutex<BTreeMap<[usize; 2], Arc<Resampler>>> = Mutex::new(BTreeMap::new());
        let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        known.entry([from, to]).or_insert_with(|| Self::new(from, to).into()).clone()
    }

    fn new(from: usize, to: usize) -> Self {
        let step = from as f64 / to as f64;
        // Going down, the window widens so that nothing folds over.
        let width = step.max(1.0);
        let taps = ((2.0 * LOBES * width).ceil() as usize + 1).next_multiple_of(8);
        let (mut firsts, mut weights) = (Vec::new(), Vec::new());
        for sample in 0..to {
            let middle = (sample as f64 + 0.5) * step - 0.5 + taps as f64;
            let first = (middle - LOBES * width).ceil() as usize;
            let raw = (first..first + taps).map(|tap| lanczos((tap as f64 - middle) / width));
            let sum: f64 = raw.clone().sum();
            firsts.push(first);
            weights.extend(raw.map(|weight| (weight / sum) as f32));
        }
        Self { taps, firsts, weights }
    }

    /// The samples that it needs before a line, and after it.
    pub fn margin(&self) -> usize {
        self.taps
    }

    /// One new sample of a line, which comes with both its margins.
    #[inline]
    pub fn sample(&self, line: &[f32], at: usize) -> f32 {
        let [levels, weights] = [&line[self.firsts[at]..], &self.weights[at * self.taps..]]
            .map(|it| it[..self.taps].as_chunks::<8>().0);
        let sums =
            levels.iter().zip(weights).fold([0.0; 8], |sums: [f32; 8], (levels, weights)| {
                std::array::from_fn(|tap| sums[tap] + levels[tap] * weights[tap])
            });
        ((sums[0] + sums[4]) + (sums[2] + sums[6])) + ((sums[1] + sums[5]) + (sums[3] + sums[7]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The greatest error in a tone of so many cycles a line, against the tone that is `gain` as strong.
    fn error([from, to]: [usize; 2], cycles: f64, gain: f64) -> f64 {
        let resampler = Resampler::new(from, to);
        let tone = |at: f64, line: usize| (2.0 * PI * cycles * (at + 0.5) / line as f64).sin();
        let margin = resampler.margin();
        let line = Vec::from_iter(
            (0..from + 2 * margin).map(|at| tone(at as f64 - margin as f64, from) as f32),
        );
        (0..to)
            .map(|at| (f64::from(resampler.sample(&line, at)) - gain * tone(at as f64, to)).abs())
            .fold(0.0, f64::max)
    }

    #[test]
    fn the_subcarrier_passes_both_ways_and_what_would_fold_onto_it_does_not() {
        for lines in [[910, 1716], [1716, 910], [910, 6864], [6864, 910]] {
            assert!(error(lines, 227.5, 1.0) < 0.03, "{lines:?}");
        }
        assert!(error([6864, 910], 910.0 - 227.5, 0.0) < 0.03);
    }
}
