//! A television. It is told its standard and the sample rate, and finds all else in the samples: the
//! levels, the lines, the fields and the burst.

mod line;

use line::Line;
use multiversion::multiversion;
use rastergate_formats::picture::Picture;
use rastergate_spec::television::Standard;
use rayon::prelude::*;
use std::ops::Range;

pub(crate) struct Television {
    standard: Standard,
    samples_per_us: f32,
    pub size: [u32; 2],
}

/// The stretches in which the mean of four samples is less than 57 steps above its lowest.
#[multiversion(targets("x86_64+avx2"))]
fn low_stretches(samples: &[u16]) -> Vec<Range<usize>> {
    let sum = |four: &[u16; 4]| four.iter().fold(0u16, |sum, it| sum.saturating_add(*it));
    let slice = samples
        .array_windows()
        .fold(u16::MAX, |least, four| least.min(sum(four)))
        .saturating_add(4 * 57);
    let (mut stretches, mut start) = (Vec::new(), None);
    for from in (0..samples.len().saturating_sub(3)).step_by(64) {
        let windows = samples[from..samples.len().min(from + 64 + 3)].array_windows();
        let changes =
            windows.clone().fold(false, |any, four| any | ((sum(four) < slice) != start.is_some()));
        for (at, four) in (from..).zip(windows).take(if changes { 64 } else { 0 }) {
            match sum(four) < slice {
                true => start = start.or(Some(at)),
                false => stretches.extend(start.take().map(|start| start..at)),
            }
        }
    }
    stretches.extend(start.map(|start| start..samples.len() - 3));
    stretches
}

impl Television {
    /// `rows` is how many rows of a frame it shows, of the standard's 480 or 576.
    pub(crate) fn new(standard: Standard, sample_hz: u64, rows: u32) -> Self {
        let mut television =
            Self { standard, samples_per_us: sample_hz as f32 / 1e6, size: [640, rows] };
        if television.has_625_lines() {
            television.size[0] = 768;
        }
        television
    }

    fn has_625_lines(&self) -> bool {
        !matches!(self.standard, Standard::Ntsc | Standard::PalM)
    }

    fn at(&self, microseconds: f32) -> usize {
        (microseconds * self.samples_per_us).round() as usize
    }

    /// The sync pulses, sliced a little above the lowest level.
    fn pulses(&self, samples: &[u16]) -> Vec<Range<usize>> {
        let whole = low_stretches(samples)
            .into_iter()
            .filter(|it| it.len() >= self.at(1.5) && it.start > 0);
        whole.map(|it| it.start + 1..it.end + 1).collect()
    }

    /// The first whole frame in the samples. It is black if they have no sync.
    pub(crate) fn show(&self, samples: &[u16], picture: &mut Picture) {
        picture.planes.iter_mut().for_each(|plane| plane.fill(0));
        let pulses = self.pulses(samples);
        let (period, first_line) = if self.has_625_lines() { (64.0, 21) } else { (63.556, 17) };
        let period = self.at(period);
        let is_broad = |pulse: &&Range<usize>| (self.at(15.0)..period).contains(&pulse.len());
        let broad: Vec<usize> = pulses.iter().filter(is_broad).map(|pulse| pulse.start).collect();
        let line_starts: Vec<usize> = pulses
            .iter()
            .filter(|pulse| (self.at(3.5)..self.at(6.0)).contains(&pulse.len()))
            .map(|pulse| pulse.start)
            .collect();
        let nearest = |expected: usize, reach: usize| {
            line_starts
                .get(line_starts.partition_point(|&start| start + reach < expected))
                .copied()
                .filter(|&start| start <= expected + reach)
        };
        // Each field's first line, and whether that is half a line late.
        let fields = broad.chunk_by(|a, b| b - a < 4 * period).filter_map(|group| {
            let expected = group[0] + first_line * period;
            nearest(expected + period / 4, period / 2)
                .map(|start| (start, start > expected + period / 4))
        });
        let fields: Vec<_> = fields.collect();
        let interlaced = fields.iter().any(|field| field.1) && fields.iter().any(|field| !field.1);
        let fields = fields.iter().skip_while(|field| interlaced && field.1).take(if interlaced {
            2
        } else {
            1
        });

        let (width, places) = (picture.width as usize, self.places(picture.width));
        for &(first, late) in fields {
            let flywheel = |&start: &usize| {
                Some(nearest(start + period, period / 32).unwrap_or(start + period))
            };
            let starts: Vec<_> = std::iter::successors(Some(first), flywheel)
                .take(picture.height as usize / 2)
                .collect();
            // Lines are decoded in pairs, and a pair fills four rows.
            let [reds, greens, blues] =
                picture.planes.each_mut().map(|plane| plane.par_chunks_mut(4 * width));
            (starts.par_chunks(2), reds, greens, blues).into_par_iter().for_each(
                |(starts, reds, greens, blues)| {
                    let line = |&start: &usize| {
                        Some(Line::new(self, samples.get(start..start + period)?, start))
                    };
                    let lines = Vec::from_iter(starts.iter().filter_map(line));
                    for (at, line) in lines.iter().enumerate() {
                        let other = &lines[(at ^ 1).min(lines.len() - 1)];
                        let row = (2 * at + usize::from(interlaced && late)) * width;
                        let planes = [&mut *reds, greens, blues];
                        line.paint(
                            self,
                            other,
                            &places,
                            planes.map(|plane| &mut plane[row..][..width]),
                        );
                        for plane in [&mut *reds, greens, blues].into_iter().filter(|_| !interlaced)
                        {
                            plane.copy_within(row..row + width, row + width);
                        }
                    }
                },
            );
        }
    }

    /// Where the picture starts after the edge of sync, and how long it is, in microseconds.
    pub(crate) fn shown_us(&self) -> (f32, f32) {
        if self.has_625_lines() { (10.5, 51.9) } else { (9.43, 52.5) }
    }

    /// For each pixel of a row, its sample and how far beyond that it is.
    fn places(&self, width: u32) -> Vec<(usize, f32)> {
        let (left, length) = self.shown_us();
        let place =
            |x: u32| (left + length * (x as f32 + 0.5) / width as f32) * self.samples_per_us - 0.5;
        (0..width).map(place).map(|place| (place as usize, place.fract())).collect()
    }
}
