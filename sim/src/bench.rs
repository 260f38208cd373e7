//! A scene's stimulus with the model in the loop, so that hosts can see its answers.

use crate::runs::Runs;
use crate::{Error, Log};
use rastergate_formats::Place;
use rastergate_formats::scene::Scene;
use rastergate_host::{Calendar, Core, Inputs, Parts, Stimulus};
use rastergate_model::{Builder, Characters, Clock, HISTORY, InnerSignal, Painter, Pins, Video};
use rastergate_spec::{Bus, Interface, Line};

use std::ops::Range;

/// The scene's source, as the model takes it.
struct Source<'a>(&'a Inputs);

impl Video for Source<'_> {
    fn fill(&self, channel: usize, from: Clock, plane: &mut [u16]) {
        self.0.fill(channel, from, plane);
    }

    fn lend(&self, clocks: Range<Clock>) -> Option<[&[u16]; 3]> {
        self.0.lend(clocks)
    }
}

/// The models, as a host's other side.
struct Models {
    core: &'static Interface,
    wired: bool,
    runs: Runs,
    log: Log,
}

impl Models {
    fn pins<'a>(&self, source: &'a Source) -> Pins<'a> {
        Pins { core: self.core, levels: source.0.levels(), video: source, wired: self.wired }
    }

    fn paint(&self, inputs: &Inputs, from: Clock, planes: &mut [&mut [u16]]) {
        self.runs.paint(self.pins(&Source(inputs)), from, planes);
    }

    fn paint_one(&self, inputs: &Inputs, output: usize, from: Clock, plane: &mut [u16]) {
        let mut planes: Vec<&mut [u16]> =
            self.core.outputs.iter().map(|_| Default::default()).collect();
        planes[output] = plane;
        self.paint(inputs, from, &mut planes);
    }
}

impl Core for Models {
    fn follow(&mut self, inputs: &Inputs, clocks: Range<Clock>) {
        let (source, reset) = (Source(inputs), inputs.calendar().reset());
        let pins = self.pins(&source);
        self.runs.follow(pins, reset, clocks, |event| self.log.note(event, inputs));
    }

    fn output(&self, inputs: &Inputs, output: usize, clock: Clock) -> u16 {
        let mut level = [0];
        self.paint_one(inputs, output, clock, &mut level);
        level[0]
    }

    fn warn(&mut self, place: Option<&Place>, cause: String) {
        match place {
            Some(place) => self.log.warn_at(place, &cause),
            None => self.log.warnings.push(cause),
        }
    }
}

/// A scene being played to the model.
///
/// Clock 0 is a reset. Once [`advance`](Self::advance) has passed some clocks, any number of threads
/// can read their pins, until [`forget_before`](Self::forget_before) frees them.
pub struct Bench {
    stimulus: Stimulus,
    models: Models,
}

impl Bench {
    pub(crate) fn with(scene: &Scene, build: Builder, parts: &Parts) -> Result<Self, Error> {
        let (mut log, settings) = (Log::default(), scene.settings.clone());
        let stimulus = Stimulus::new(scene, parts, &mut log.warnings)?;
        let (core, wired, runs) = (scene.core, scene.host.wired, Runs::new(settings, build));
        Ok(Self { stimulus, models: Models { core, wired, runs, log } })
    }

    /// How many clocks the scene has.
    pub fn clocks(&self) -> Clock {
        self.calendar().end()
    }

    pub(crate) fn calendar(&self) -> &Calendar {
        self.stimulus.inputs().calendar()
    }

    /// The writes and warnings so far.
    pub fn log(&self) -> &Log {
        &self.models.log
    }

    /// Plays the scene up to, but not including, the clock `until`.
    pub fn advance(&mut self, until: Clock) -> Result<(), Error> {
        Ok(self.stimulus.advance(until, &mut self.models)?)
    }

    /// Frees all before a clock, and plays a long way to it in steps so that little is ever held.
    pub(crate) fn skip_to(&mut self, clock: Clock) -> Result<(), Error> {
        const STRIDE: Clock = 1 << 18;
        while let next = self.stimulus.inputs().played() + STRIDE
            && next < clock
        {
            self.advance(next)?;
            self.forget_before(next);
        }
        self.advance(clock)?;
        self.forget_before(clock);
        Ok(())
    }

    /// Writes `rst` and then each input, for each clock from `from` on.
    pub fn inputs(&self, from: Clock, planes: &mut [Vec<u16>]) {
        let Some((reset, planes)) = planes.split_first_mut() else { return };
        self.calendar().reset().paint(from, reset, |level| level);
        let (source, core) = (Source(self.stimulus.inputs()), self.models.core);
        for (input, plane) in planes.iter_mut().enumerate() {
            self.models.pins(&source).fill(input, from, plane);
        }
        for pair in [[Line::Data, Line::DataPull], [Line::Clock, Line::ClockPull]] {
            if let [Some(line), Some(pull)] = pair.map(|line| core.line(Bus::I2C, line))
                && let Some(plane) = planes.get_mut(line).filter(|_| self.models.wired)
            {
                let mut pulled = vec![0; reset.len()];
                self.output(pull, from - 1, &mut pulled);
                plane.iter_mut().zip(pulled).for_each(|(level, pulled)| *level &= !pulled);
            }
        }
    }

    /// Writes what each output must be, for each clock from `from` on. Planes are equally long, or
    /// empty if not wanted.
    pub fn outputs(&self, from: Clock, planes: &mut [&mut [u16]]) {
        self.models.paint(self.stimulus.inputs(), from, planes);
    }

    /// [`Self::outputs`] for one pin.
    pub fn output(&self, output: usize, from: Clock, plane: &mut [u16]) {
        self.models.paint_one(self.stimulus.inputs(), output, from, plane);
    }

    /// Frees the past.
    pub fn forget_before(&mut self, clock: Clock) {
        self.models.runs.forget_before(clock);
        self.stimulus.forget_before(clock - 1 - HISTORY);
    }

    /// Gives `paint` the model's quick way to the picture of some clocks, if it has one and no reset comes near.
    pub(crate) fn with_painter(&self, clocks: Range<Clock>, paint: impl FnOnce(Option<Painter>)) {
        let (source, reset) = (Source(self.stimulus.inputs()), self.calendar().reset());
        let is_running = reset.at(clocks.start - 1) == 0
            && reset.next_change(clocks.start - 1) > clocks.end + self.models.core.latency as Clock;
        let run = self.models.runs.models.iter().rfind(|(start, _)| *start < clocks.start);
        paint(
            run.filter(|_| is_running)
                .and_then(|(_, model)| model.painter(self.models.pins(&source), clocks.start)),
        );
    }

    /// The signals inside a design, for the pixels of some clocks. There are none near a reset.
    pub(crate) fn inner_signals(&self, clocks: Range<Clock>) -> Vec<InnerSignal> {
        let (source, reset) = (Source(self.stimulus.inputs()), self.calendar().reset());
        let run = self.models.runs.models.iter().rfind(|(start, _)| *start < clocks.end);
        let is_running = reset.at(clocks.start) == 0
            && reset.next_change(clocks.start) > clocks.end + self.models.core.latency as Clock;
        run.filter(|_| is_running)
            .map_or(Vec::new(), |(_, model)| model.inner_signals(self.models.pins(&source), clocks))
    }

    /// The first clock of the last reset so far.
    pub(crate) fn last_reset(&self) -> Clock {
        self.models.runs.models.back().map_or(0, |(start, _)| *start)
    }

    pub(crate) fn characters(&self) -> Option<Characters> {
        self.models.runs.models.back()?.1.characters()
    }

    pub(crate) fn cells(&self) -> Option<Vec<Vec<u16>>> {
        self.models.runs.models.back()?.1.cells()
    }

    /// The level at which the scene holds an input on its last pixel.
    pub(crate) fn held_level(&self, input: usize) -> Option<u16> {
        self.stimulus.inputs().held_level(input)
    }
}
