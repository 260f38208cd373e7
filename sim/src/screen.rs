//! How a core's outputs make a picture.

use crate::Bench;
use rastergate_formats::picture::Picture;
use rastergate_formats::scene::Scene;
use rastergate_spec::{Clock, Interface, Role, Settings, Signal, Window};

/// Three outputs, and the colours that they stand for.
#[derive(Debug, Clone, Copy)]
pub struct Screen {
    outputs: [&'static str; 3],
    to_colours: fn(&Settings, [&mut [u16]; 3]),
}

impl Screen {
    /// `to_colours` turns a row of the three outputs into 10-bit red, green and blue, in place.
    pub const fn new(
        outputs: [&'static str; 3],
        to_colours: fn(&Settings, [&mut [u16]; 3]),
    ) -> Self {
        Self { outputs, to_colours }
    }
}

/// A display that keeps its charge, and so must see every clock in order.
pub trait Panel {
    /// The width and height of its pictures.
    fn size(&self) -> [u32; 2];
    /// Whether it is wired to an output. The planes of the others are empty.
    fn sees(&self, _output: usize) -> bool {
        true
    }

    /// Follows a block of the core's outputs.
    fn watch(&mut self, planes: &[Vec<u16>]);
    /// What it shows now.
    fn picture(&self) -> Picture;
    /// Starts the measurement of [`Self::bias_mv`] again.
    fn forget_bias(&mut self) {}
    /// The largest mean voltage across a dot, in millivolts.
    fn bias_mv(&self) -> Option<f64> {
        None
    }
}

#[derive(Clone, Copy)]
enum Colours {
    Own(Screen),
    ByRole(Signal),
}

/// A scene's screen, wired to its core.
pub(crate) struct View<'a> {
    scene: &'a Scene,
    /// An output for each colour. One that is missing shows the first.
    outputs: [Option<usize>; 3],
    colours: Colours,
    /// The clocks from sampling a pixel to showing it.
    delay: Clock,
}

fn picture_output(core: &Interface, wanted: usize) -> Option<(usize, Signal)> {
    core.outputs.iter().enumerate().find_map(|(output, pin)| match pin.role {
        Role::Picture(channel, signal) if channel == wanted => Some((output, signal)),
        _ => None,
    })
}

impl<'a> View<'a> {
    /// `None` for a core that has no picture.
    pub(crate) fn of(scene: &'a Scene, own: Option<Screen>) -> Option<Self> {
        let core = scene.core;
        let (outputs, colours) = match own {
            Some(screen) => (screen.outputs.map(|name| core.output(name)), Colours::Own(screen)),
            None => (
                [0, 1, 2].map(|channel| Some(picture_output(core, channel)?.0)),
                Colours::ByRole(picture_output(core, 0)?.1),
            ),
        };
        Some(Self { scene, outputs, colours, delay: core.delay_of(outputs[0]?) })
    }

    /// The last clock that a pixel sampled on `clock` needs, plus one.
    pub(crate) fn shown_by(&self, clock: Clock) -> Clock {
        clock + self.delay.max(0) + 1
    }

    /// The 10-bit colours of the pixels sampled from the clock `from` on. Composite samples show as greys.
    pub(crate) fn paint(&self, bench: &Bench, from: Clock, planes: [&mut [u16]; 3]) {
        self.paint_changed(bench, from, planes, |_, _| {});
    }

    /// The same, once `change` has had each output that is shown.
    pub(crate) fn paint_changed(
        &self,
        bench: &Bench,
        from: Clock,
        [r, g, b]: [&mut [u16]; 3],
        change: impl Fn(usize, &mut [u16]),
    ) {
        let settings = &self.scene.settings;
        let mut planes: Vec<&mut [u16]> =
            self.scene.core.outputs.iter().map(|_| Default::default()).collect();
        for (output, plane) in self.outputs.into_iter().zip([&mut *r, g, b]) {
            if let Some(output) = output {
                planes[output] = plane;
            }
        }
        bench.outputs(from + self.delay, &mut planes);
        self.outputs.into_iter().flatten().for_each(|output| change(output, planes[output]));
        for (_, plane) in self.outputs[1..].iter().zip([&mut *g, b]).filter(|(it, _)| it.is_none())
        {
            plane.copy_from_slice(r);
        }
        match self.colours {
            Colours::Own(screen) => (screen.to_colours)(settings, [r, g, b]),
            Colours::ByRole(Signal::Level(step_mv)) => {
                let Window { black_mv, white_mv } = settings.window();
                let code = |level: u16| {
                    f32::from(level.saturating_mul(step_mv).saturating_sub(black_mv)) * 1023.0
                        / f32::from(white_mv - black_mv)
                };
                [r, g, b]
                    .into_iter()
                    .flatten()
                    .for_each(|level| *level = ((code(*level) + 0.5) as u16).min(1023));
            }
            Colours::ByRole(_) => {
                let most = self.outputs[0]
                    .map_or(1023, |output| u32::from(self.scene.core.outputs[output].max()));
                for code in [r, g, b].into_iter().filter(|_| most < 1023).flatten() {
                    *code = ((u32::from(*code) * 1023 + most / 2) / most) as u16;
                }
            }
        }
    }
}
