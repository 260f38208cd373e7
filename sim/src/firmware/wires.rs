//! A design's pins as firmware drives them: the model answers as it goes, and a scene records each edge.

use crate::{Bench, Catalogue, Error, Position};
use rastergate_formats::Place;
use rastergate_formats::scene::{Action, Scene, Step, When};
use rastergate_host::wave;
use rastergate_model::{Clock, HISTORY, Model, PICTURE, Pins, Timeline, Video};
use rastergate_spec::{Device, Memory};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

#[derive(Clone)]
pub(super) struct Shared(Arc<Mutex<Wires>>);

pub(super) struct Wires {
    pub catalogue: Catalogue,
    /// The power-up, and the edges so far.
    pub recording: Scene,
    /// The clock of the next edge.
    pub now: Clock,
    /// The clock from which the three wires may carry the next byte.
    pub serial_ready: Clock,
    /// A warning of the first byte that came sooner.
    pub hurried: Option<String>,
    /// While the select is active, what the chip has made of the bytes under it.
    pub selected: Option<Memory>,
    source: Source,
    model: Box<dyn Model>,
    levels: Vec<Timeline<u16>>,
    /// The first clock after power-up, and the first that the model has not seen.
    origin: Clock,
    followed: Clock,
}

/// The scene's picture, whose syncs an OSD's dots may follow.
struct Source {
    bench: Bench,
    core: &'static rastergate_spec::Interface,
}

impl Video for Source {
    fn fill(&self, channel: usize, from: Clock, plane: &mut [u16]) {
        // `rst` comes before the inputs.
        let input = self.core.inputs.iter().position(|pin| pin.channel == Some(channel));
        let index = 1 + input.unwrap_or(0);
        let mut planes = vec![vec![0; plane.len()]; index + 1];
        self.bench.inputs(from, &mut planes);
        plane.copy_from_slice(&planes[index]);
    }
}

fn step(frame: u64, x: u32, action: Action) -> Step {
    Step::new(When::At { frame, line: 0, x }, action, Place::Named("the firmware".into()))
}

impl Shared {
    pub(super) fn new(catalogue: &Catalogue, scene: &Scene) -> Result<Self, Error> {
        let (core, mut recording) = (scene.core, scene.clone());
        // A step cannot name a clock of the set-up frames, so the board powers up as frame 0 starts.
        recording.steps = vec![step(0, 0, Action::Reset(true)), step(0, 1, Action::Reset(false))];
        (recording.neutral, recording.host.wired) = (false, false);
        let bench = catalogue.bench(&recording)?;
        recording.host.wired = true;
        let reset = bench.calendar().reset();
        let origin = reset.next_change(reset.next_change(reset.next_change(0)));
        let rest = core.inputs.iter().map(|pin| pin.channel.map_or(pin.rest, |_| PICTURE));
        Ok(Self(Arc::new(Mutex::new(Wires {
            catalogue: catalogue.clone(),
            recording,
            now: origin,
            serial_ready: origin,
            hurried: None,
            selected: None,
            source: Source { bench, core },
            model: (catalogue.chip(core.name)?.model)(&scene.settings, origin),
            levels: rest.map(Timeline::new).collect(),
            origin,
            followed: origin,
        }))))
    }

    pub(super) fn lock(&self) -> MutexGuard<'_, Wires> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Wires {
    pub(super) fn lacks(&self, what: &str) -> Error {
        let scene = &self.recording;
        Error::input(format!(
            "{}: the {} has no {what}",
            scene.text.path.display(),
            scene.core.name
        ))
    }

    /// The chip on I²C, or that on the other kind of bus.
    pub(super) fn device(&self, on_i2c: bool) -> Option<Device> {
        self.recording.devices().into_iter().find(|device| device.bus.is_i2c() == on_i2c)
    }

    pub(super) fn clocks(&self, ns: u64) -> Clock {
        self.recording.settings.clock.clocks_covering(ns) as Clock
    }

    pub(super) fn wait_ns(&mut self, ns: u64) {
        self.now += self.clocks(ns);
    }

    pub(super) fn elapsed(&self) -> Duration {
        Duration::from_secs_f64(
            (self.now - self.origin) as f64 / self.recording.settings.clock.0 as f64,
        )
    }

    pub(super) fn position(&self) -> Position {
        self.source.bench.calendar().position(self.now)
    }

    fn start_of(&self, frame: u64) -> Clock {
        self.source.bench.calendar().clock_of(frame as i64, 0, 0)
    }

    pub(super) fn skip_to_frame(&mut self, frame: u64) {
        self.now = self.start_of(frame);
    }

    /// The recording, up to the end of this frame and `more`.
    pub(super) fn scene(&self, more: u64) -> Scene {
        let mut scene = self.recording.clone();
        scene.frames = self.position().frame as u64 + 1 + more;
        scene
    }
}

impl wave::Wires for Wires {
    fn drive(&mut self, input: usize, clock: Clock, high: bool) {
        let (level, frame) =
            (u16::from(high), self.source.bench.calendar().position(clock).frame as u64);
        if self.levels[input].last() != level {
            self.levels[input].set(clock, level);
            let into_frame = (clock - self.start_of(frame)) as u32;
            self.recording.steps.push(step(frame, into_frame, Action::Pin(input, Some(level))));
        }
    }

    fn sense(&mut self, output: usize, clock: Clock) -> bool {
        const STRIDE: Clock = 1 << 18;
        let core = self.recording.core;
        let pins = Pins { core, levels: &self.levels, video: &self.source, wired: true };
        while self.followed < clock {
            self.model.forget_before(self.followed - 1);
            self.followed = clock.min(self.followed + STRIDE);
            self.model.advance(pins, self.followed);
            self.model.take_events();
        }
        let mut level = [0];
        let mut planes: Vec<&mut [u16]> = core.outputs.iter().map(|_| Default::default()).collect();
        planes[output] = &mut level;
        self.model.paint(pins, clock - 1, &mut planes);
        self.levels.iter_mut().for_each(|pin| pin.forget_before(clock - 1 - HISTORY));
        level[0] == 1
    }
}
