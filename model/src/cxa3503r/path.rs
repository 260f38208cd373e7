//! The video path, a stage at a time. A stage meets a sample a fixed number of ticks after the pins
//! did, and works with the controls of that tick.

use super::controls::Controls;
use super::scan::Beam;
use crate::Timeline;
use crate::dots::Dot as Tick;
use multiversion::multiversion;
use rastergate_spec::cxa3503r::filters::{HUE_BITS, SHARPNESS_BITS};
use rastergate_spec::cxa3503r::*;
use std::cell::RefCell;
use std::ops::Range;

/// A sample's output depends on no input further than this from it.
pub(super) const REACH: Tick = 36;

/// The tick of each stage, counted from the one that sampled the pins.
mod stage {
    use super::Tick;
    pub const CLAMP: Tick = 1;
    pub const SHARPNESS_TAPS: Tick = 9;
    pub const SECOND_BLUR: Tick = 12;
    pub const THIRD_BLUR: Tick = 15;
    pub const SHARPNESS: Tick = 16;
    pub const COLOUR: Tick = 15;
    pub const HUE: Tick = 16;
    pub const MATRIX: Tick = 18;
    pub const SMOOTHING: [Tick; 4] = [22, 26, 32, 35];
    pub const CONTRAST: Tick = 36;
    pub const HOLD: Tick = 38;
    pub const GAMMA: Tick = 39;
    pub const SUB_CONTRAST: Tick = 42;
    pub const BRIGHT: Tick = 43;
    pub const LIMITS: Tick = 44;
    pub const OUTPUT: Tick = 45;
}

const _: () = assert!(stage::OUTPUT + 1 == LATENCY as Tick);

/// The OSD's black and white, which are beyond any limit.
const OSD_LEVELS: [i32; 2] = [-16384, 16383];

/// Each timeline has what a tick works with.
pub(super) struct Path<'a> {
    pub controls: &'a Timeline<Controls>,
    pub beams: &'a Timeline<Beam>,
    pub black: &'a Timeline<Option<[u16; 3]>>,
    /// The tick of the first sample.
    pub first: Tick,
    pub length: usize,
}

/// A level for each sample, with [`MARGIN`] zeros on each side for the filters' taps.
struct Signal(Vec<i32>);

const MARGIN: usize = REACH as usize;

thread_local! {
    /// The memory of signals that are done with. The last is still in the cache.
    static SPARE: RefCell<Vec<Vec<i32>>> = const { RefCell::new(Vec::new()) };
}

impl Drop for Signal {
    fn drop(&mut self) {
        SPARE.with_borrow_mut(|spare| spare.push(std::mem::take(&mut self.0)));
    }
}

impl Signal {
    /// From its first sample on.
    fn now(&self) -> &[i32] {
        &self.0[MARGIN..]
    }

    /// So many samples earlier, now, and as many later.
    fn around(&self, spacing: usize) -> [&[i32]; 3] {
        [&self.0[MARGIN - spacing..], self.now(), &self.0[MARGIN + spacing..]]
    }
}

/// The second difference of the taps of [`Signal::around`].
#[inline(always)]
fn bend([earlier, now, later]: [i32; 3]) -> i32 {
    earlier + later - 2 * now
}

/// The inner loop of every stage. It becomes vector instructions.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2"))]
fn apply<const N: usize, I: Copy, O, F: Fn([I; N]) -> O>(
    results: &mut [O],
    inputs: [&[I]; N],
    law: F,
) {
    let inputs: [&[I]; N] = std::array::from_fn(|input| &inputs[input][..results.len()]);
    for at in 0..results.len() {
        results[at] = law(std::array::from_fn(|input| inputs[input][at]));
    }
}

impl Path<'_> {
    /// A signal whose every sample is still to be written.
    fn blank(&self) -> Signal {
        let mut levels = SPARE.with_borrow_mut(Vec::pop).unwrap_or_default();
        levels.resize(self.length + 2 * MARGIN, 0);
        levels[MARGIN + self.length..].fill(0);
        Signal(levels)
    }

    /// The samples that meet a stage while a timeline has each of its values.
    fn spans<'t, T: Copy + PartialEq>(
        &self,
        timeline: &'t Timeline<T>,
        stage: Tick,
    ) -> impl Iterator<Item = (Range<usize>, T)> + use<'t, T> {
        let from = self.first + stage;
        let samples =
            move |span: Range<Tick>| (span.start - from) as usize..(span.end - from) as usize;
        timeline
            .spans(from..from + self.length as Tick)
            .map(move |(span, value)| (samples(span), value))
    }

    /// A stage's result for every sample, from its inputs and the stage's controls.
    fn stage<const N: usize, I: Copy>(
        &self,
        stage: Tick,
        inputs: [&[I]; N],
        law: impl Fn([I; N], &Controls) -> i32,
    ) -> Signal {
        self.filter(stage, |_| inputs, law)
    }

    /// The same, where the controls pick the inputs.
    fn filter<'s, const N: usize, I: Copy + 's>(
        &self,
        stage: Tick,
        inputs: impl Fn(&Controls) -> [&'s [I]; N],
        law: impl Fn([I; N], &Controls) -> i32,
    ) -> Signal {
        let mut results = self.blank();
        for (span, controls) in self.spans(self.controls, stage) {
            let (inputs, law) = (inputs(&controls).map(|input| &input[span.start..]), &law);
            apply(&mut results.0[MARGIN..][span], inputs, move |inputs| law(inputs, &controls));
        }
        results
    }

    /// Several stages in one pass. The law has the controls of each.
    fn stages<const S: usize, const N: usize>(
        &self,
        stages: [Tick; S],
        inputs: [&[i32]; N],
        law: impl Fn([i32; N], &[Controls; S]) -> i32,
    ) -> Signal {
        let (mut results, mut start, law) = (self.blank(), 0, &law);
        let mut timelines = stages.map(|stage| self.spans(self.controls, stage).peekable());
        while start < self.length {
            let now = timelines.each_mut().map(|spans| {
                spans.next_if(|(span, _)| span.end <= start);
                spans
                    .peek()
                    .map(|(span, controls)| (span.end, *controls))
                    .expect("the spans cover every sample")
            });
            let (end, controls) =
                (now.iter().fold(self.length, |end, it| end.min(it.0)), now.map(|it| it.1));
            apply(
                &mut results.0[MARGIN..][start..end],
                inputs.map(|input| &input[start..]),
                move |inputs| law(inputs, &controls),
            );
            start = end;
        }
        results
    }

    /// From the three video pins and the three OSD pins to the three outputs. The first and last
    /// [`REACH`] of them are not right.
    pub(super) fn run(&self, video: &[Vec<u16>], osd: &[Vec<u16>]) -> [Vec<u16>; 3] {
        let [red, luma, blue] = [0, 1, 2].map(|channel| self.clamp(channel, &video[channel]));
        let luma = self.sharpen(&luma);
        let turned = |own: &Signal, other: &Signal, sense: i32| {
            self.stages(
                [stage::COLOUR, stage::HUE],
                [own.now(), other.now()],
                move |[own, other], [colour, hue]| {
                    ((own * colour.along) >> HUE_BITS[0])
                        + sense * hue.turn * ((other * colour.across) >> HUE_BITS[1])
                },
            )
        };
        let [red, blue] = [turned(&red, &blue, 1), turned(&blue, &red, -1)];
        let limited = |level: i32| level.clamp(-1024, 1023);
        let green = self.stage(
            stage::MATRIX,
            [red.now(), luma.now(), blue.now()],
            |[red, luma, blue], controls| {
                limited(if controls.ydiff {
                    luma - ((red * MATRIX[0]) >> 8) - ((blue * MATRIX[1]) >> 8)
                } else {
                    luma
                })
            },
        );
        let [red, blue] = [red, blue].map(|difference| {
            self.stage(stage::MATRIX, [difference.now(), luma.now()], |[it, luma], controls| {
                limited(if controls.ydiff { luma + it } else { it })
            })
        });
        [(0, red), (1, green), (2, blue)]
            .map(|(channel, signal)| self.channel(channel, signal, osd))
    }

    fn clamp(&self, channel: usize, video: &[u16]) -> Signal {
        let mut signal = self.stage(stage::CLAMP, [video], move |[code], controls| {
            i32::from(code) - i32::from(if controls.ydiff && channel != 1 { NO_COLOUR } else { 0 })
        });
        // Once a clamp has found black, that takes the place of the level that was assumed.
        for (span, black) in
            self.spans(self.black, 0).filter_map(|(span, black)| Some((span, black?[channel])))
        {
            apply(&mut signal.0[MARGIN..][span.clone()], [&video[span]], move |[code]| {
                i32::from(code) - i32::from(black)
            });
        }
        signal
    }

    /// Takes a share of the blurred second difference off Y.
    fn sharpen(&self, luma: &Signal) -> Signal {
        let blur = |taps: [i32; 3], share: i32| taps[1] + ((share * bend(taps)) >> 2);
        let bends = self.filter(
            stage::SHARPNESS_TAPS,
            |controls| luma.around(controls.peaking.spacing),
            |taps, _| bend(taps),
        );
        let once = self.stage(stage::SHARPNESS_TAPS, bends.around(1), |taps, _| blur(taps, 1));
        let twice = self.stage(stage::SECOND_BLUR, once.around(1), |taps, controls| {
            blur(taps, 1 + i32::from(controls.peaking.is_hollow))
        });
        let band = self.stage(stage::THIRD_BLUR, twice.around(2), |taps, controls| {
            blur(taps, controls.peaking.is_wide.into())
        });
        self.stage(stage::SHARPNESS, [luma.now(), band.now()], |[luma, band], controls| {
            luma - ((band * controls.sharpness) >> SHARPNESS_BITS)
        })
    }

    fn channel(&self, channel: usize, mut signal: Signal, osd: &[Vec<u16>]) -> Vec<u16> {
        for (filter, spacing) in filters::SPACINGS.into_iter().enumerate() {
            signal = self.stage(
                stage::SMOOTHING[filter],
                signal.around(spacing),
                move |taps, controls| {
                    taps[1] + ((bend(taps) * controls.smoothing[filter % 4]) >> 7)
                },
            );
        }
        let mut keyed = self.stage(stage::CONTRAST, [signal.now()], |[level], controls| {
            (level * controls.contrast) >> 7
        });
        if osd.iter().flatten().fold(0, |any, pin| any | pin) != 0 {
            for at in (0..self.length).filter(|&at| osd.iter().any(|pin| pin[at] != 0)) {
                keyed.0[MARGIN + at] = OSD_LEVELS[usize::from(osd[channel][at] >= 2)];
            }
        }
        let held = self.sample_and_hold(channel, &keyed);
        let mut distance = self.stages(
            [stage::GAMMA, stage::SUB_CONTRAST, stage::BRIGHT],
            [held.now()],
            move |[level], [gamma, contrast, bright]| {
                let [first, second] = gamma.knees;
                let curved = level - (((level.min(second) - first).max(0) * GAMMA_CUT) >> 8);
                bright.bright[channel % 3] - ((curved * contrast.sub_contrast[channel % 3]) >> 8)
            },
        );
        // A bar is as far from the centre as the limit lets it be.
        for (span, _) in self.spans(self.beams, stage::LIMITS).filter(|(_, beam)| beam.in_bar) {
            distance.0[MARGIN..][span].fill(i32::MAX);
        }
        let mut swing = self.stage(stage::LIMITS, [distance.now()], |[distance], controls| {
            distance.max(controls.white_limit).min(controls.black_limit)
        });
        for (span, _) in self.spans(self.beams, stage::OUTPUT).filter(|(_, beam)| beam.inverted) {
            swing.0[MARGIN..][span].iter_mut().for_each(|swing| *swing = -*swing);
        }
        let mut levels = vec![0; self.length];
        for (span, Controls { centre, .. }) in
            self.spans(self.controls, stage::OUTPUT).filter(|(_, controls)| controls.drives)
        {
            apply(&mut levels[span.clone()], [&swing.now()[span]], move |[swing]| {
                (centre - swing).max(0) as u16
            });
        }
        levels[..(WARM_UP as Tick - stage::OUTPUT - self.first).clamp(0, self.length as Tick)
            as usize]
            .fill(0);
        levels
    }

    /// Blue, red and green are taken a dot apart, and then all held for three dots.
    fn sample_and_hold(&self, channel: usize, signal: &Signal) -> Signal {
        let mut results = self.blank();
        for (span, beam) in self.spans(self.beams, stage::HOLD) {
            let (phase, mirrored) =
                (Tick::from(beam.format.get(TIMING_0, SLSH)), beam.format.is_set(TIMING_0, SLRGT));
            let dots_early = if phase >= 6 {
                0
            } else if mirrored {
                [1, 2, 0][channel]
            } else {
                [1, 0, 2][channel]
            };
            let [taken, ..] = signal.around(2 * dots_early);
            // Before the scan starts, and with no phase, it takes every sample.
            let scan_start = beam.line_start + 1 + beam.scan_start() - self.first - stage::HOLD;
            let holds_from = if phase >= 6 {
                span.end
            } else {
                scan_start.clamp(span.start as Tick, span.end as Tick) as usize
            };
            let first_taken = span.end.min(
                holds_from + (scan_start + 4 - phase - holds_from as Tick).rem_euclid(6) as usize,
            );
            results.0[MARGIN..][span.start..holds_from]
                .copy_from_slice(&taken[span.start..holds_from]);
            let held = results.0[MARGIN + holds_from - 1];
            results.0[MARGIN..][holds_from..first_taken].fill(held);
            let (whole, rest) = results.0[MARGIN..][first_taken..span.end].as_chunks_mut();
            whole
                .iter_mut()
                .zip(taken[first_taken..].iter().step_by(6))
                .for_each(|(six, level)| *six = [*level; 6]);
            rest.fill(taken[span.end - rest.len()]);
        }
        results
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Designer, Registers, Scan};
    use super::*;
    use crate::reference::Cxa3503r;
    use proptest::prelude::*;
    use std::sync::{LazyLock, Mutex};

    /// The largest distance of a flat colour from the law, in output steps.
    fn error(codes: [u8; 16], video: [u16; 3]) -> f64 {
        let mut registers = Registers([0; 48]);
        registers.0[..16].copy_from_slice(&codes);
        // Each filter takes long to design.
        static DESIGNER: LazyLock<Mutex<Designer>> =
            LazyLock::new(|| Designer::new(&Default::default()).into());
        let controls = Timeline::new(DESIGNER.lock().unwrap().controls(&registers, false));
        let (beams, length) =
            (Timeline::new(Scan::new(&Default::default()).beam), 2 * REACH as usize + 1);
        let path = Path {
            controls: &controls,
            beams: &beams,
            black: &Timeline::default(),
            first: 1000,
            length,
        };
        let levels =
            path.run(&video.map(|code| vec![code; length]), &[0; 3].map(|code| vec![code; length]));

        let (code, ydiff) =
            (|register| registers.whole(register) as u8, registers.is_set(INPUT, MODE));
        let [red, luma, blue] = video.map(|code| f64::from(code) * 0.7 / 1023.0);
        let differences = Cxa3503r::differences(
            [red, blue].map(|volts| volts - 512.0 * 0.7 / 1023.0),
            code(COLOR),
            code(HUE),
        );
        let colours =
            if ydiff { differences.map(|difference| luma + difference) } else { [red, luma, blue] };
        let error = |channel: usize| {
            let law = Cxa3503r {
                ydiff,
                contrast: code(CONTRAST),
                gamma: [GAMMA_1, GAMMA_2].map(code),
                user_bright: code(USER_BRIGHT),
                sub_bright: [code(SUB_BRIGHT[0]), 0x8A, code(SUB_BRIGHT[1])][channel],
                sub_contrast: [code(SUB_CONTRAST[0]), 0x9F, code(SUB_CONTRAST[1])][channel],
                white_limit: registers.get(LIMITS, WHITE_LIMIT) as u8,
                black_limit: registers.get(LIMITS, BLACK_LIMIT) as u8,
            };
            (f64::from(CENTRE - i32::from(levels[channel][REACH as usize]))
                - law.distance(colours[channel]) / 0.004)
                .abs()
        };
        (0..3).map(error).fold(0.0, f64::max)
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 4000, ..crate::reference::seeded() })]
        #[test]
        fn a_flat_colour_is_near_the_law(mut codes: [u8; 16], luma in 0..512u16, red in 400..624u16, blue in 400..624u16) {
            codes[usize::from(INPUT.address)] = 0;
            let in_rgb = error(codes, [red, luma, blue]);
            prop_assert!(in_rgb <= 12.0, "{in_rgb}");
            // Rounding in the matrix comes before a gain of up to 9 steps.
            codes[usize::from(INPUT.address)] = MODE.mask() as u8;
            let in_ydiff = error(codes, [red, luma, blue]);
            prop_assert!(in_ydiff <= 45.0, "{in_ydiff}");
        }
    }
}
