//! One scene's comparison, block by block.

use super::{Mismatch, Verdict};
use crate::engine::{Narrowing, UNKNOWN};
use crate::{Bench, Chip, Error};
use rastergate_formats::scene::Scene;
use rastergate_model::Clock;
use rastergate_spec::{Interface, Timeline};

/// The control plane runs this far at a time.
const STRIDE: Clock = 1 << 15;
/// After the first mismatch, the comparison goes on to the end of its frame, or to this many more.
const MOST_WRONG: usize = 1 << 20;
/// And for at least this many clocks, for the waveform.
pub(super) const WAVE_REACH: Clock = 100;
const MOST_LISTED: usize = 20;

/// A block of clocks.
#[derive(Clone)]
pub(super) struct Planes {
    pub inputs: Vec<Vec<u16>>,
    pub expected: Vec<Vec<u16>>,
    pub actual: Vec<Vec<u16>>,
}

impl Planes {
    pub(super) fn new(core: &Interface) -> Self {
        let outputs = vec![Vec::new(); core.outputs.len()];
        Self {
            inputs: vec![Vec::new(); 1 + core.inputs.len()],
            expected: outputs.clone(),
            actual: outputs,
        }
    }

    pub(super) fn resize(&mut self, clocks: Clock) {
        [&mut self.inputs, &mut self.expected, &mut self.actual]
            .into_iter()
            .flatten()
            .for_each(|plane| plane.resize(clocks as usize, 0));
    }

    pub(super) fn expect(&mut self, bench: &Bench, from: Clock) {
        bench.outputs(
            from,
            &mut self.expected.iter_mut().map(Vec::as_mut_slice).collect::<Vec<_>>(),
        );
    }

    /// The same for a circuit with another latency. The bench must have that many clocks more on each side.
    pub(super) fn expect_shifted(
        &mut self,
        bench: &Bench,
        from: Clock,
        core: &Interface,
        narrowing: &Narrowing,
    ) {
        self.expect(bench, from);
        for (output, plane) in self.expected.iter_mut().enumerate() {
            let shift = narrowing.shift_of(core, output);
            if shift != 0 {
                bench.output(output, from - shift, plane);
            }
        }
    }

    /// Takes what is not compared as right.
    pub(super) fn excuse(
        &mut self,
        reset: &Timeline<u16>,
        from: Clock,
        core: &Interface,
        narrowing: &Narrowing,
    ) {
        let starts_reset = |clock: Clock| {
            clock >= 0 && reset.at(clock) == 1 && (clock == 0 || reset.at(clock - 1) == 0)
        };
        for (output, (expected, actual)) in self.expected.iter_mut().zip(&self.actual).enumerate() {
            let shift = narrowing.shift_of(core, output);
            if !narrowing.compares(output) {
                expected.clone_from(actual);
            }
            for (clock, (expected, actual)) in
                (from..).zip(expected.iter_mut().zip(actual)).take_while(|_| shift != 0)
            {
                if expected != actual && Narrowing::excuses(shift, clock, starts_reset) {
                    *expected = *actual;
                }
            }
        }
    }
}

/// A value on an output that is not the model's.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Wrong {
    pub clock: Clock,
    pub output: u8,
    pub expected: u16,
    pub actual: u16,
}

pub(super) struct Trial {
    chip: Chip,
    core: &'static Interface,
    bench: Bench,
    advanced: Clock,
    /// The clock after the last to compare.
    pub end: Clock,
    wrong: Vec<Wrong>,
    most_wrong: usize,
    pub narrowing: Narrowing,
    /// How far behind the inputs the comparison may be.
    pub looks_back: Clock,
}

impl Trial {
    /// `share` is how many trials run side by side.
    pub(super) fn new(
        chip: Chip,
        scene: &Scene,
        limit: Option<Clock>,
        share: usize,
    ) -> Result<Self, Error> {
        let bench = chip.bench(scene)?;
        let end = limit.unwrap_or(Clock::MAX).min(bench.clocks());
        Ok(Self {
            chip,
            core: scene.core,
            end,
            bench,
            advanced: 0,
            wrong: Vec::new(),
            most_wrong: MOST_WRONG / share,
            narrowing: Narrowing::default(),
            looks_back: 0,
        })
    }

    /// Fills the inputs of the block that starts at `from`.
    pub(super) fn stimulate(&mut self, from: Clock, planes: &mut Planes) -> Result<(), Error> {
        let reach = self.narrowing.shift.abs();
        let end = from + planes.inputs[0].len() as Clock + reach;
        if self.advanced < end {
            self.advanced = (from + STRIDE).min(self.end).max(end);
            self.bench.forget_before(from - reach - self.looks_back);
            self.bench.advance(self.advanced)?;
        }
        self.bench.inputs(from, &mut planes.inputs);
        Ok(())
    }

    /// Fills the block's expected outputs, and says how many of its clocks count.
    pub(super) fn expect(&self, from: Clock, planes: &mut Planes) -> usize {
        planes.expect_shifted(&self.bench, from, self.core, &self.narrowing);
        planes.inputs[0].len().min((self.end - from) as usize)
    }

    /// Compares the block's actual outputs with the model's.
    pub(super) fn check(&mut self, from: Clock, planes: &mut Planes) {
        let (known, clocks) = (self.wrong.len(), self.expect(from, planes));
        planes.excuse(self.bench.calendar().reset(), from, self.core, &self.narrowing);
        for (output, (expected, actual)) in (0..).zip(planes.expected.iter().zip(&planes.actual)) {
            if expected[..clocks] != actual[..clocks] {
                let pairs = (from..)
                    .zip(expected[..clocks].iter().zip(actual))
                    .filter(|(_, (expected, actual))| expected != actual);
                self.wrong.extend(pairs.map(|(clock, (&expected, &actual))| Wrong {
                    clock,
                    output,
                    expected,
                    actual,
                }));
            }
        }
        self.wrong[known..].sort();
        if let Some(first) = self.wrong.first() {
            let (calendar, delay) =
                (self.bench.calendar(), self.narrowing.delay_of(self.core, first.output.into()));
            let frame_end = calendar.clock_of(calendar.beam(first.clock - delay).frame + 1, 0, 0)
                + self.core.latency as Clock;
            let enough = if self.wrong.len() < self.most_wrong { frame_end } else { 0 };
            self.end =
                self.end.min(enough.max(first.clock + WAVE_REACH).max(from + clocks as Clock));
        }
    }

    pub(super) fn verdict(self, engine_time: std::time::Duration) -> Verdict {
        const RECENT: usize = 5;
        let mismatch = |wrong: &Wrong| Mismatch {
            pin: self.core.outputs[usize::from(wrong.output)].name,
            clock: wrong.clock,
            expected: wrong.expected,
            actual: (wrong.actual != UNKNOWN).then_some(wrong.actual),
            position: self
                .bench
                .calendar()
                .position(wrong.clock - self.narrowing.delay_of(self.core, wrong.output.into())),
        };
        let log = self.bench.log();
        let earlier = &log.writes[..self
            .wrong
            .first()
            .map_or(0, |first| log.writes.partition_point(|write| write.clock <= first.clock))];
        Verdict {
            clocks: self.end as u64,
            mismatches: self.wrong.iter().take(MOST_LISTED).map(mismatch).collect(),
            last_writes: earlier[earlier.len().saturating_sub(RECENT)..].to_vec(),
            warnings: log.warnings.clone(),
            engine_time,
            wrong: self.wrong,
            chip: self.chip,
            narrowing: self.narrowing,
        }
    }
}
