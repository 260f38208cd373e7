//! A scene's source, on the video pins.

mod composite;

use crate::calendar::{Calendar, ORIGIN};
use composite::{Encoder, Row};
use rastergate_formats::Error;
use rastergate_formats::picture::{Matrix, Picture, VideoReader};
use rastergate_formats::scene::{Pattern, Scene, Source};
use rastergate_spec::card::TestCard;
use rastergate_spec::television::{SYNC_TIP, Standard};
use rastergate_spec::{Beam, Clock, Mode, NO_COLOUR, Role, Signal, WITH_SYNC, Window};
use std::collections::VecDeque;
use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, LazyLock};

/// Noise repeats after this many clocks, a prime.
const NOISE_PERIOD: usize = 65_521;

enum Pixels {
    Card(TestCard),
    Noise(u64),
    /// A pattern, and the rows of it that [`row_of`] counts.
    Rows(Pattern, Picture),
    /// From the frame `first` on; the last one stays.
    Frames {
        first: i64,
        frames: VecDeque<Arc<Picture>>,
        reader: Option<Box<VideoReader>>,
    },
}

pub(crate) struct Feed {
    pub calendar: Calendar,
    pixels: Pixels,
    mode: Mode,
    pixel_shape: f64,
    ydiff: bool,
    /// For a pin that takes composite video.
    encoder: Option<Encoder>,
    /// For pins that take levels instead of codes, with the millivolts of a step.
    window: Option<(Window, u16)>,
    /// The low bits of a code that the pins have no room for.
    spare_bits: u32,
}

/// No pattern has more than two kinds of row.
fn row_of(pattern: Pattern, y: u32, mode: &Mode) -> u32 {
    if pattern == Pattern::Grid {
        (!y.is_multiple_of(32) && y != mode.v.active - 1).into()
    } else {
        y % 2
    }
}

fn rows_of(pattern: Pattern, mode: &Mode) -> Picture {
    let width = mode.h.active;
    let white = |is_white: bool| 1023 * u16::from(is_white);
    Picture::from_fn(width, 2, |x, y| match pattern {
        Pattern::Bars => [2, 4, 1].map(|bars| white((x * 8 / width / bars).is_multiple_of(2))),
        Pattern::Ramp => [(x * 1023 / (width - 1)) as u16; 3],
        Pattern::Grid => [white(x % 32 == 0 || y == 0 || x == width - 1); 3],
        Pattern::Flat(code) => [code; 3],
        _ => [white((x + y) % 2 == 0); 3],
    })
}

fn open_video(
    path: &Path,
    matrix: Option<Matrix>,
    warnings: &mut Vec<String>,
) -> Result<VideoReader, Error> {
    let reader = VideoReader::open(path)?;
    if matrix.is_none() && Matrix::usual_for(reader.size()) == Matrix::Bt709 {
        warnings.push(format!(
            "{} is read as BT.601, but video of its size is usually BT.709; --matrix, or `matrix` in the scene, says which",
            path.display()
        ));
    }
    Ok(reader.with_matrix(matrix.unwrap_or_default()))
}

impl Feed {
    pub(crate) fn new(
        scene: &Scene,
        calendar: Calendar,
        warnings: &mut Vec<String>,
    ) -> Result<Self, Error> {
        let mode = &scene.settings.picture_mode(scene.core);
        let pixels = match &scene.source {
            Source::Pattern(Pattern::Noise(seed)) => Pixels::Noise(*seed),
            Source::Picture(picture) => {
                Pixels::Frames { first: 0, frames: [picture.clone()].into(), reader: None }
            }
            Source::Video(path) => Pixels::Frames {
                first: 0,
                frames: VecDeque::new(),
                reader: Some(open_video(path, scene.matrix, warnings)?.into()),
            },
            Source::Pattern(pattern) if *pattern != Pattern::Card => {
                Pixels::Rows(*pattern, rows_of(*pattern, mode))
            }
            _ => Pixels::Card(TestCard::new(mode)),
        };
        Ok(Self {
            calendar,
            pixels,
            mode: mode.clone(),
            ydiff: scene.settings.ydiff,
            spare_bits: scene
                .core
                .input_for(Role::Picture(0, Signal::Code))
                .map_or(0, |red| 10_u32.saturating_sub(scene.core.inputs[red].width)),
            pixel_shape: scene.settings.pixel_shape(scene.core),
            encoder: (scene.core.takes() == Some(Signal::Composite))
                .then(|| Encoder::new(&scene.settings, ORIGIN)),
            window: match scene.core.takes() {
                Some(Signal::Level(step_mv)) => Some((scene.settings.window(), step_mv)),
                _ => None,
            },
        })
    }

    /// Reads a video up to a frame.
    pub(crate) fn load(&mut self, frame: i64) -> Result<(), Error> {
        while let Pixels::Frames { first, frames, reader: reading } = &mut self.pixels
            && let Some(reader) = reading
            && *first + frames.len() as i64 <= frame.max(0)
        {
            match reader.next_frame()? {
                Some(image) => {
                    let shape = self.pixel_shape / reader.pixel_shape();
                    frames.push_back(Picture::fitted(&image, &self.mode, shape).into())
                }
                None => *reading = None,
            }
        }
        Ok(())
    }

    pub(crate) fn forget_before(&mut self, clock: Clock) {
        while let Pixels::Frames { first, frames, .. } = &mut self.pixels
            && frames.len() > 1
            && *first < self.calendar.beam(clock).frame
        {
            frames.pop_front();
            *first += 1;
        }
    }

    fn line(&self, channel: usize, beam: &Beam) -> Option<&[u16]> {
        match &self.pixels {
            _ if !beam.visible => None,
            Pixels::Card(card) => Some(card.line(channel, beam.line, beam.y)),
            Pixels::Frames { first, frames, .. } => frames
                .get((beam.frame - first).max(0) as usize)
                .or(frames.back())
                .map(|frame| frame.row(channel, beam.y.into())),
            Pixels::Rows(pattern, rows) => {
                Some(rows.row(channel, row_of(*pattern, beam.y.into(), &self.mode)))
            }
            Pixels::Noise(_) => None,
        }
    }

    pub(crate) fn lend(&self, clocks: Range<Clock>) -> Option<[&[u16]; 3]> {
        let is_altered =
            self.encoder.is_some() || self.window.is_some() || self.ydiff || self.spare_bits > 0;
        if is_altered || matches!(self.pixels, Pixels::Noise(_)) {
            return None;
        }
        let (_, beam) = self.calendar.spans(clocks.clone()).next().filter(|it| it.0 == clocks)?;
        let lines = [self.line(0, &beam)?, self.line(1, &beam)?, self.line(2, &beam)?];
        Some(lines.map(|line| &line[beam.x.into()..][..(clocks.end - clocks.start) as usize]))
    }

    /// Green or Y, whose 0.7 V are 280 steps above blanking.
    fn fill_with_sync(&self, from: Clock, plane: &mut [u16]) {
        self.fill(1, from, plane);
        let blanking = SYNC_TIP + Standard::Ntsc.signal().blanking as u16;
        for (span, beam) in self.calendar.spans(from..from + plane.len() as Clock) {
            for code in &mut plane[(span.start - from) as usize..(span.end - from) as usize] {
                let is_sync = beam.in_hsync || beam.in_vsync;
                *code = if is_sync { SYNC_TIP } else { blanking + *code * 35 / 128 };
            }
        }
    }

    pub(crate) fn fill(&self, channel: usize, from: Clock, plane: &mut [u16]) {
        if channel == WITH_SYNC {
            return self.fill_with_sync(from, plane);
        }
        let is_noise = matches!(self.pixels, Pixels::Noise(_));
        if let Pixels::Noise(seed) = self.pixels {
            noise(
                seed.wrapping_mul(3).wrapping_add(channel as u64),
                from,
                if self.window.is_some() { 4 } else { 6 + self.spare_bits },
                plane,
            );
        }
        if let Some(encoder) = &self.encoder {
            return encoder.encode(from, plane, |clock| {
                let beam = self.calendar.beam(clock);
                Some(if is_noise {
                    Row::Raw
                } else {
                    Row::Colours([self.line(0, &beam)?, self.line(1, &beam)?, self.line(2, &beam)?])
                })
            });
        } else if is_noise {
            return;
        }
        for (span, beam) in self.calendar.spans(from..from + plane.len() as Clock) {
            let pixels = &mut plane[(span.start - from) as usize..(span.end - from) as usize];
            if self.ydiff {
                let colours = [0, 1, 2].map(|channel| self.line(channel, &beam));
                (usize::from(beam.x)..).zip(pixels).for_each(|(x, pixel)| {
                    *pixel = as_ydiff(colours.map(|line| line.map_or(0, |line| line[x])))[channel]
                });
                continue;
            }
            match self.line(channel, &beam) {
                Some(line) => pixels.copy_from_slice(&line[beam.x.into()..][..pixels.len()]),
                None => pixels.fill(0),
            }
        }
        if self.spare_bits > 0 {
            plane.iter_mut().for_each(|code| *code >>= self.spare_bits);
        }
        if let Some((Window { black_mv, white_mv }, step_mv)) = self.window {
            let millivolts = |code: u16| {
                f32::from(black_mv) + f32::from(white_mv - black_mv) * f32::from(code) / 1023.0
            };
            plane
                .iter_mut()
                .for_each(|code| *code = (millivolts(*code) / f32::from(step_mv) + 0.5) as u16);
        }
    }
}

/// R-Y, Y and B-Y, at half amplitude so that the differences fit about their zero.
fn as_ydiff(rgb: [u16; 3]) -> [u16; 3] {
    let [r, g, b] = rgb.map(|code| f32::from(code) / 2.0);
    let (y, zero) = (0.299 * r + 0.587 * g + 0.114 * b, f32::from(NO_COLOUR));
    [zero + r - y, y, zero + b - y].map(|level| (level + 0.5) as u16)
}

/// One value in eight is the least or the greatest, where faults like to hide.
fn noise(seed: u64, from: Clock, unused_bits: u32, mut plane: &mut [u16]) {
    static NOISE: LazyLock<Vec<u16>> = LazyLock::new(|| {
        let mut rng = fastrand::Rng::with_seed(1);
        (0..NOISE_PERIOD)
            .map(|_| [0, u16::MAX].get(rng.usize(..16)).copied().unwrap_or_else(|| rng.u16(..)))
            .collect()
    });
    let mut at = (from + (seed.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 40) as Clock)
        .rem_euclid(NOISE_PERIOD as Clock) as usize;
    while let Some(part) =
        plane.split_off_mut(..plane.len().min(NOISE_PERIOD - at)).filter(|part| !part.is_empty())
    {
        part.iter_mut().zip(&NOISE[at..]).for_each(|(pixel, noise)| *pixel = noise >> unused_bits);
        at = 0;
    }
}
