//! A scene's frames, as the model makes them.

mod line;

pub use line::ScanLine;

use crate::explain::final_log;
use crate::screen::View;
use crate::television::Television;
use crate::{Bench, Catalogue, Chip, Error, Log, Panel, Progress};
use rastergate_formats::picture::Picture;
use rastergate_formats::scene::Scene;
use rastergate_host::Resampler;
use rastergate_model::Clock;
use rastergate_spec::{Role, Signal};
use rayon::prelude::*;
use std::ops::Range;

/// A thread paints this many rows at a time.
const BAND: usize = 64;

const COMPOSITE: Role = Role::Picture(0, Signal::Composite);

fn television_of(scene: &Scene) -> Option<Television> {
    let settings = &scene.settings;
    scene.core.output_for(COMPOSITE).map(|_| {
        Television::new(
            settings.standard,
            settings.signal().clock.0,
            2 * u32::from(settings.signal().rows),
        )
    })
}

/// A core's samples at four times the subcarrier, less a line at the end.
fn at_television_rate(scene: &Scene, samples: Vec<u16>) -> Vec<u16> {
    let (from, to) =
        (scene.settings.mode.h.total() as usize, usize::from(scene.settings.signal().line));
    if from == to {
        return samples;
    }
    let resampler = Resampler::shared(from, to);
    let length = from + 2 * resampler.margin();
    let mut resampled = vec![0; samples.len().saturating_sub(length) / from * to];
    resampled.par_chunks_mut(to).enumerate().for_each(|(number, line)| {
        let levels =
            Vec::from_iter(samples[number * from..][..length].iter().copied().map(f32::from));
        line.iter_mut()
            .enumerate()
            .for_each(|(at, it)| *it = (resampler.sample(&levels, at) + 0.5) as u16);
    });
    resampled
}

/// [`Catalogue::picture_size`] for a built-in core.
pub fn picture_size(scene: &Scene) -> [u32; 2] {
    Catalogue::default().picture_size(scene)
}

/// [`Catalogue::render_samples`] for a built-in core.
pub fn render_samples(
    scene: &Scene,
    sink: impl FnMut(&[u16]) -> Result<(), Error>,
) -> Result<Log, Error> {
    Catalogue::default().render_samples(scene, sink)
}

/// [`Catalogue::render`] for a built-in core.
pub fn render(scene: &Scene) -> Result<(Picture, Log), Error> {
    Catalogue::default().render(scene)
}

/// [`Catalogue::render_frames`] for a built-in core.
pub fn render_frames<T: Send>(
    scene: &Scene,
    first: u64,
    progress: &dyn Progress,
    encode: impl Fn(u64, &Picture) -> T + Sync,
    sink: impl FnMut(u64, &Picture, T) -> Result<(), Error>,
) -> Result<Log, Error> {
    Catalogue::default().render_frames(scene, first, progress, encode, sink)
}

fn log_of(chip: &Chip, scene: &Scene, bench: &Bench) -> Log {
    final_log(scene, bench, &chip.host, chip.parts.explain)
}

impl Catalogue {
    /// The width and height of a scene's rendered frames.
    pub fn picture_size(&self, scene: &Scene) -> [u32; 2] {
        if let Some(panel) = self.chip(scene.core.name).ok().and_then(|chip| chip.parts.panel) {
            return panel(scene).size();
        }
        television_of(scene)
            .map_or([scene.settings.mode.h.active, scene.settings.mode.v.active], |television| {
                television.size
            })
    }

    /// Gives `sink` the composite output of each frame, from its first row's sync on.
    pub fn render_samples(
        &self,
        scene: &Scene,
        mut sink: impl FnMut(&[u16]) -> Result<(), Error>,
    ) -> Result<Log, Error> {
        let chip = self.chip(scene.core.name)?;
        let no_samples = || {
            Error::input(format!(
                "{}: {} has no composite output, so it makes no samples",
                scene.text.path.display(),
                scene.core.name
            ))
        };
        let (output, mut bench) =
            (scene.core.output_for(COMPOSITE).ok_or_else(no_samples)?, chip.bench(scene)?);
        let mut samples = vec![0; scene.settings.mode.frame_clocks() as usize];
        let offset = scene.core.delay_of(output)
            - Clock::from(scene.settings.mode.h.sync + scene.settings.mode.h.back);
        for frame in 0..scene.frames {
            let from = bench.calendar().clock_of(frame as i64, 0, 0) + offset;
            bench.skip_to(from)?;
            bench.advance(from + samples.len() as Clock)?;
            bench.output(output, from, &mut samples);
            sink(&samples)?;
        }
        bench.advance(bench.clocks())?;
        Ok(log_of(&chip, scene, &bench))
    }

    /// The last frame of a scene, as the model makes it.
    pub fn render(&self, scene: &Scene) -> Result<(Picture, Log), Error> {
        let mut last = Picture::default();
        let keep = |_, _: &Picture, picture| {
            last = picture;
            Ok(())
        };
        let log =
            self.render_frames(scene, scene.frames - 1, &(), |_, picture| picture.clone(), keep)?;
        Ok((last, log))
    }

    /// Renders the frames from `first` on, one for each thread at a time. `encode` gets each on its
    /// thread, and `sink` gets them in order with what that made.
    pub fn render_frames<T: Send>(
        &self,
        scene: &Scene,
        first: u64,
        progress: &dyn Progress,
        encode: impl Fn(u64, &Picture) -> T + Sync,
        sink: impl FnMut(u64, &Picture, T) -> Result<(), Error>,
    ) -> Result<Log, Error> {
        let chip = self.chip(scene.core.name)?;
        let (mut bench, bias_mv) =
            self.play(chip, scene, first..scene.frames, progress, encode, sink)?;
        bench.advance(bench.clocks())?;
        let mut log = log_of(&chip, scene, &bench);
        log.bias_mv = bias_mv;
        Ok(log)
    }

    /// Some of a scene's frames, each as `encode` makes it. The later ones are not played.
    pub fn render_some<T: Send>(
        &self,
        scene: &Scene,
        frames: Range<u64>,
        encode: impl Fn(&Picture) -> T + Sync,
    ) -> Result<Vec<T>, Error> {
        let (mut all, end) = (Vec::new(), frames.end.min(scene.frames));
        let keep = |_, _: &Picture, encoded| {
            all.push(encoded);
            Ok(())
        };
        self.play(
            self.chip(scene.core.name)?,
            scene,
            frames.start.min(end)..end,
            &(),
            |_, picture| encode(picture),
            keep,
        )?;
        Ok(all)
    }

    /// The log that rendering gives, without the pictures.
    pub fn log(&self, scene: &Scene) -> Result<Log, Error> {
        let chip = self.chip(scene.core.name)?;
        let mut bench = chip.bench(scene)?;
        bench.skip_to(bench.calendar().clock_of(scene.frames as i64 - 1, 0, 0) - 1)?;
        bench.advance(bench.clocks())?;
        Ok(log_of(&chip, scene, &bench))
    }

    /// Gives the bench as the frames leave it, and any panel's bias.
    fn play<T: Send>(
        &self,
        chip: Chip,
        scene: &Scene,
        frames: Range<u64>,
        progress: &dyn Progress,
        encode: impl Fn(u64, &Picture) -> T + Sync,
        mut sink: impl FnMut(u64, &Picture, T) -> Result<(), Error>,
    ) -> Result<(Bench, Option<f64>), Error> {
        if let Some(panel) = chip.parts.panel {
            return render_panel(chip, scene, panel(scene), frames, progress, |frame, picture| {
                sink(frame, picture, encode(frame, picture))
            });
        }
        let Range { start: first, end: frames } = frames;
        let no_picture = || {
            Error::input(format!(
                "{}: {} makes no picture; `verify --wave` shows its pins",
                scene.text.path.display(),
                scene.core.name
            ))
        };
        let (screen, mut bench) =
            (View::of(scene, chip.parts.screen).ok_or_else(no_picture)?, chip.bench(scene)?);
        let (television, [width, height]) =
            (television_of(scene).zip(scene.core.output_for(COMPOSITE)), self.picture_size(scene));
        // A television needs the vertical sync before a frame, and may have to wait a field for it.
        let mode = &scene.settings.mode;
        let (before, after) = if television.is_some() {
            (Clock::from(mode.h.total()) * 26, mode.frame_clocks() as Clock)
        } else {
            (1, 0)
        };
        let threads = rayon::current_num_threads().min((frames - first) as usize);
        let mut pictures = vec![Picture::black(width, height); threads];
        progress.expect(frames);
        let mut frame = 0;
        while frame < frames {
            let count = if frame < first { 1 } else { threads.min((frames - frame) as usize) };
            let [start, end] = [frame, frame + count as u64]
                .map(|frame| bench.calendar().clock_of(frame as i64, 0, 0));
            bench.skip_to(start - before)?;
            bench.advance(screen.shown_by(end - 1 + after))?;
            if frame >= first {
                let paint = |(at, picture): (usize, &mut Picture)| {
                    let number = (frame + at as u64) as i64;
                    if let Some((television, output)) = &television {
                        let mut samples = vec![0; (before + 2 * after) as usize];
                        bench.output(
                            *output,
                            bench.calendar().clock_of(number, 0, 0) - before,
                            &mut samples,
                        );
                        television.show(&at_television_rate(scene, samples), picture);
                    } else {
                        paint(&screen, &bench, number, mode.fields() as usize, picture);
                    }
                    encode(frame + at as u64, picture)
                };
                let encoded: Vec<T> =
                    pictures[..count].par_iter_mut().enumerate().map(paint).collect();
                (frame..)
                    .zip(&pictures)
                    .zip(encoded)
                    .try_for_each(|((frame, picture), encoded)| sink(frame, picture, encoded))?;
            }
            progress.advance(count as u64);
            frame += count as u64;
        }
        Ok((bench, None))
    }
}

fn paint(screen: &View, bench: &Bench, frame: i64, fields: usize, picture: &mut Picture) {
    let width = picture.width as usize;
    let [reds, greens, blues] =
        picture.planes.each_mut().map(|plane| plane.par_chunks_mut(BAND * width));
    (reds, greens, blues).into_par_iter().enumerate().for_each(|(band, (reds, greens, blues))| {
        let calendar = bench.calendar();
        let start_of = |row: usize| calendar.clock_of(frame, 0, (band * BAND + row) as u32);
        // The clocks rise from row to row only within a field.
        for field in 0..fields.min(reds.len() / width) {
            let last = (field..reds.len() / width).step_by(fields).next_back().unwrap_or(field);
            bench.with_painter(start_of(field)..start_of(last) + width as Clock, |mut painter| {
                painter.take_if(|_| calendar.beam(start_of(field)).frame != frame);
                let rows = reds
                    .chunks_mut(width)
                    .zip(greens.chunks_mut(width))
                    .zip(blues.chunks_mut(width));
                for (row, ((r, g), b)) in rows.enumerate().skip(field).step_by(fields) {
                    let from = start_of(row);
                    match &mut painter {
                        Some(painter) => painter(from, [r, g, b]),
                        _ if calendar.beam(from).frame == frame => {
                            screen.paint(bench, from, [r, g, b])
                        }
                        // A reset that restarts the raster leaves the rest of its frame black.
                        _ => [r, g, b].into_iter().for_each(|row| row.fill(0)),
                    }
                }
            });
        }
    });
}

/// A panel keeps its charge, so it watches every clock in order.
fn render_panel(
    chip: Chip,
    scene: &Scene,
    mut panel: Box<dyn Panel>,
    frames: Range<u64>,
    progress: &dyn Progress,
    mut sink: impl FnMut(u64, &Picture) -> Result<(), Error>,
) -> Result<(Bench, Option<f64>), Error> {
    const BLOCK: Clock = 1 << 14;
    let mut bench = chip.bench(scene)?;
    // A field is whole once the next has started, which it has this far into a frame.
    let late = 24 * Clock::from(scene.settings.mode.h.total());
    let mut blocks =
        vec![vec![Vec::new(); scene.core.outputs.len()]; 2 * rayon::current_num_threads() - 1];
    let seen = Vec::from_iter((0..scene.core.outputs.len()).map(|output| panel.sees(output)));
    let mut now = 0;
    progress.expect(frames.end);
    for next in 0..=frames.end {
        let end = bench.calendar().clock_of(next as i64, 0, 0) + late;
        while now < end {
            let until = end.min(now + BLOCK * blocks.len() as Clock);
            bench.forget_before(now);
            bench.advance(until)?;
            blocks.par_iter_mut().enumerate().for_each(|(at, planes)| {
                let from = now + at as Clock * BLOCK;
                for (plane, _) in planes.iter_mut().zip(&seen).filter(|(_, is_seen)| **is_seen) {
                    plane.resize((until - from).clamp(0, BLOCK) as usize, 0);
                }
                bench.outputs(
                    from,
                    &mut planes.iter_mut().map(Vec::as_mut_slice).collect::<Vec<_>>(),
                );
            });
            blocks.iter().for_each(|planes| panel.watch(planes));
            now = until;
        }
        match next.checked_sub(1) {
            None => panel.forget_bias(),
            Some(frame) if frame >= frames.start => sink(frame, &panel.picture())?,
            Some(_) => {}
        }
        progress.advance(next.min(1));
    }
    Ok((bench, panel.bias_mv()))
}

#[cfg(test)]
mod monitor;
