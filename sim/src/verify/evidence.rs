//! The files that show a mismatch. The model is run again for them; the circuit need not be.

use super::Verdict;
use super::trial::{Planes, WAVE_REACH, Wrong};
use super::wave::Wave;
use crate::engine::UNKNOWN;
use crate::screen::View;
use crate::{Bench, Chip, Error, Trace};
use rastergate_formats::Output;
use rastergate_formats::picture::{Depth, Picture};
use rastergate_formats::scene::Scene;
use rastergate_model::Clock;
use rastergate_spec::Pin;
use std::ops::Range;
use std::path::Path;

/// Brings a bench to `clocks` without keeping what came before.
fn seek(chip: &Chip, scene: &Scene, clocks: Range<Clock>) -> Result<Bench, Error> {
    let mut bench = chip.bench(scene)?;
    bench.skip_to(clocks.start)?;
    bench.advance(clocks.end)?;
    Ok(bench)
}

impl Verdict {
    /// The clocks round the first mismatch.
    pub(super) fn window(&self) -> Range<Clock> {
        let first = self.wrong.first().map_or(0, |wrong| wrong.clock);
        (first - WAVE_REACH).max(0)..(first + WAVE_REACH).min(self.clocks as Clock)
    }

    /// The pins on some clocks, and a bench that has `reach` more on each side.
    pub(super) fn pins(
        &self,
        scene: &Scene,
        clocks: Range<Clock>,
        reach: Clock,
    ) -> Result<(Planes, Bench), Error> {
        let reach = reach + self.narrowing.shift.abs();
        let (bench, mut planes) = (
            seek(&self.chip, scene, clocks.start - reach..clocks.end + reach)?,
            Planes::new(scene.core),
        );
        planes.resize(clocks.end - clocks.start);
        bench.inputs(clocks.start, &mut planes.inputs);
        planes.expect_shifted(&bench, clocks.start, scene.core, &self.narrowing);
        planes.actual.clone_from(&planes.expected);
        for wrong in self.wrong.iter().take_while(|wrong| wrong.clock < clocks.end) {
            planes.actual[usize::from(wrong.output)][(wrong.clock - clocks.start) as usize] =
                wrong.actual;
        }
        Ok((planes, bench))
    }

    /// Writes a VCD of the pins round the first mismatch, with the model's outputs under `expected`.
    pub fn save_waveform(&self, scene: &Scene, path: &Path) -> Result<(), Error> {
        let clocks = self.window();
        let (planes, _) = self.pins(scene, clocks.clone(), 0)?;
        let mut output = Output::create(path)?;
        Wave::new(&mut output, path, scene, None)?.add(clocks.start, &planes, None)?;
        Ok(output.finish()?)
    }

    /// The pins round the first mismatch, and the first of those clocks.
    pub fn traces(&self, scene: &Scene) -> Result<(Clock, Vec<Trace>), Error> {
        let (clocks, core) = (self.window(), scene.core);
        let (Planes { inputs, expected, actual }, _) = self.pins(scene, clocks.clone(), 0)?;
        let pins = [Pin::new("rst", 1, "reset")].into_iter().chain(core.inputs.iter().copied());
        let inputs = pins.zip(inputs).map(|(pin, values)| Trace::new(Trace::INPUT, &pin, values));
        let outputs = core.outputs.iter().zip(expected.into_iter().zip(actual)).map(
            |(pin, (expected, actual))| {
                let mut trace = Trace::new(Trace::OUTPUT, pin, actual.iter().copied());
                if expected != actual {
                    trace
                        .values
                        .iter_mut()
                        .for_each(|value| _ = value.take_if(|it| *it == UNKNOWN));
                    trace.expected = Some(expected);
                }
                trace
            },
        );
        Ok((clocks.start, inputs.chain(outputs).collect()))
    }

    /// Writes the last of [`Self::pictures`] as a PNG.
    pub fn save_difference(&self, scene: &Scene, path: &Path) -> Result<(), Error> {
        let [.., difference] = self.pictures(scene)?;
        Ok(Output::save(path, difference.to_png(Depth::Eight))?)
    }

    /// The first mismatch's whole frame, blanking included: the model's, the circuit's, and the model's dimmed, with
    /// every wrong pixel red and a yellow ring round the first.
    pub fn pictures(&self, scene: &Scene) -> Result<[Picture; 3], Error> {
        const RING: Range<Clock> = 7 * 7..9 * 9;
        let (mode, frame) =
            (&scene.settings.mode, self.mismatches.first().map_or(0, |first| first.position.frame));
        let [mut expected, mut actual, mut picture] =
            [(); 3].map(|()| Picture::black(mode.h.total(), mode.lines()));
        let (width, start) =
            (Clock::from(picture.width), self.chip.bench(scene)?.calendar().clock_of(frame, 0, 0));
        let pixel_of = |wrong: &Wrong| {
            (wrong.clock - self.narrowing.delay_of(scene.core, wrong.output.into()) - start).max(0)
        };
        if let Some(screen) = View::of(scene, self.chip.parts.screen) {
            let bench = seek(
                &self.chip,
                scene,
                start - 1..screen.shown_by(start + mode.frame_clocks() as Clock),
            )?;
            screen.paint(&bench, start, expected.planes.each_mut().map(Vec::as_mut_slice));
            screen.paint_changed(
                &bench,
                start,
                actual.planes.each_mut().map(Vec::as_mut_slice),
                |output, plane| {
                    for wrong in
                        self.wrong.iter().filter(|wrong| usize::from(wrong.output) == output)
                    {
                        if let Some(level) = plane.get_mut(pixel_of(wrong) as usize) {
                            *level = wrong.actual.min(scene.core.outputs[output].max());
                        }
                    }
                },
            );
            picture.clone_from(&expected);
            picture.planes.iter_mut().flatten().for_each(|level| *level = *level / 3 + 60);
        }
        let mut mark = |pixel: Clock, colour: [u16; 3]| {
            let levels =
                picture.planes.iter_mut().filter_map(|plane| plane.get_mut(pixel as usize));
            levels.zip(colour).for_each(|(level, colour)| *level = colour);
        };
        let pixels = self.wrong.iter().map(pixel_of);
        for first in pixels.clone().take(1) {
            let ring = (-9..=9)
                .flat_map(|down| (-9..=9).map(move |across| (across, down)))
                .filter(|(across, down)| RING.contains(&(across * across + down * down)));
            ring.filter(|(across, _)| (0..width).contains(&(first % width + across)))
                .for_each(|(across, down)| mark(first + down * width + across, [1023, 1023, 0]));
        }
        pixels.for_each(|pixel| mark(pixel, [1023, 0, 0]));
        Ok([expected, actual, picture])
    }
}
