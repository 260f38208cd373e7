//! The data plane: each output on each clock.

use super::path::{Path, REACH};
use super::{Cxa3503r, DELAY, Sampler};
use crate::Clock;
use crate::dots::Dot as Tick;
use crate::model::length_of;
use crate::timeline::part;
use std::ops::Range;

/// So many clocks are drawn at a time, which keeps the path's stages in the cache.
const PIECE: usize = 2048;
/// Where the two HCK are among the outputs after the video.
const HCK: [usize; 2] = [3, 4];

impl Cxa3503r {
    /// Writes each output, for each clock from `from` on.
    pub(crate) fn draw(&self, sampler: Sampler, from: Clock, planes: &mut [&mut [u16]]) {
        let (length, mut by_tick) = (length_of(planes), vec![Vec::new(); planes.len()]);
        for start in (0..length).step_by(PIECE) {
            let piece = planes
                .iter_mut()
                .map(|plane| plane.get_mut(start..length.min(start + PIECE)).unwrap_or_default());
            self.draw_piece(
                sampler,
                from + start as Clock,
                &mut Vec::from_iter(piece),
                &mut by_tick,
            );
        }
    }

    /// Writes the outputs after the video, for some ticks. Those before reset stay as they are.
    fn draw_pulses(&self, ticks: Range<Tick>, planes: &mut [Vec<u16>]) {
        for (span, controls) in self.controls.spans(ticks.start.max(0)..ticks.end) {
            for (span, beam) in self.beams.spans(span.clone()) {
                let (origin, mut tick) = (beam.line_start + 1, span.start);
                while tick < span.end {
                    let steady =
                        tick..span.end.min(origin + beam.next_edge(tick - origin, &controls));
                    let pulses = beam
                        .pulses(tick - origin, &controls)
                        .into_iter()
                        .chain(self.has_rpd_enable.then_some(beam.in_sync));
                    for (plane, level) in planes
                        .iter_mut()
                        .zip([controls.com, controls.da].into_iter().chain(pulses.map(u16::from)))
                    {
                        part(plane, ticks.start, &steady).fill(level);
                    }
                    tick = steady.end;
                }
                // HCK repeats every twelve ticks of the scan.
                let scan = (origin + beam.scan_start()).clamp(span.start, span.end)..span.end;
                let cycle: [_; 12] = std::array::from_fn(|at| {
                    beam.pulses(scan.start + at as Tick - origin, &controls)
                });
                for output in HCK {
                    let (cycle, levels) = (
                        cycle.map(|pulses| u16::from(pulses[output - 2])),
                        part(&mut planes[output], ticks.start, &scan),
                    );
                    let (whole, rest) = levels.as_chunks_mut();
                    whole.fill(cycle);
                    rest.copy_from_slice(&cycle[..rest.len()]);
                }
            }
            if let Some((separator, plane)) = self.separator.as_ref().zip(planes.last_mut()) {
                let levels = part(plane, ticks.start, &span);
                separator
                    .in_sync
                    .paint(span.start, levels, |in_sync| (controls.is_separated && in_sync).into());
            }
        }
    }

    fn draw_piece(
        &self,
        sampler: Sampler,
        from: Clock,
        planes: &mut [&mut [u16]],
        by_tick: &mut [Vec<u16>],
    ) {
        let end = from + length_of(planes) as Clock;
        let ticks = self.ticks.first_from(from + 1) - 1..self.ticks.first_from(end);
        let count = (ticks.end - ticks.start) as usize;
        for (at, (plane, wanted)) in by_tick.iter_mut().zip(&*planes).enumerate() {
            plane.resize(if at < 3 || !wanted.is_empty() { count } else { 0 }, 0);
        }
        if planes[..3].iter().any(|plane| !plane.is_empty()) {
            let (first, length) = (ticks.start - DELAY - REACH, count + 2 * REACH as usize);
            let pins = self.sample(sampler, first, length);
            let path = Path {
                controls: &self.controls,
                beams: &self.beams,
                black: &self.black,
                first,
                length,
            };
            for (plane, levels) in by_tick.iter_mut().zip(path.run(&pins[..3], &pins[3..])) {
                plane.copy_from_slice(&levels[REACH as usize..][..count]);
            }
        }
        self.draw_pulses(ticks.clone(), &mut by_tick[3..]);
        // A tick's outputs hold until the next.
        let mut clock = from;
        while clock < end {
            let tick = self.ticks.first_from(clock + 1) - 1;
            let (at, is_tick) =
                ((tick - ticks.start) as usize, tick >= 0 && self.ticks.clock_of(tick) == clock);
            let run = if is_tick {
                self.ticks.run_end(tick).min(ticks.end) - tick
            } else if tick + 1 < ticks.end {
                self.ticks.clock_of(tick + 1) - clock
            } else {
                end - clock
            };
            for (plane, values) in
                planes.iter_mut().zip(&*by_tick).filter(|(plane, _)| !plane.is_empty())
            {
                let plane = &mut plane[(clock - from) as usize..][..run as usize];
                if is_tick {
                    plane.copy_from_slice(&values[at..][..run as usize])
                } else {
                    plane.fill(values[at])
                }
            }
            clock += run;
        }
    }
}
