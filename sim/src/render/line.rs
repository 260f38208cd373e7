//! One line of a frame, at every pin.

use super::television_of;
use crate::{Catalogue, Error, Trace};
use rastergate_formats::scene::Scene;
use rastergate_model::Clock;

/// A line from the start of its sync pulse. Each output is moved back by its delay, so that one place in every trace
/// belongs to one pixel.
#[derive(Debug, Clone, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct ScanLine {
    /// The clock of the first place.
    pub clock: Clock,
    /// The places in a microsecond.
    pub mhz: f64,
    /// The place of the rendered picture's left edge.
    pub left: f64,
    /// The places in one of its pixels.
    pub step: f64,
    /// The inputs, any signals inside a design, and the outputs.
    pub traces: Vec<Trace>,
}

impl Catalogue {
    /// The line that makes a row of a rendered frame.
    pub fn scan_line(&self, scene: &Scene, frame: u64, row: u32) -> Result<ScanLine, Error> {
        let (core, mode, [width, height]) =
            (scene.core, &scene.settings.mode, self.picture_size(scene));
        if frame >= scene.frames || row >= height {
            return Err(Error::input(format!(
                "{}: there is no row {row} in frame {frame}",
                scene.text.path.display()
            )));
        }
        let (mut bench, lead, length) =
            (self.bench(scene)?, mode.h.sync + mode.h.back, mode.h.total() as usize);
        let clock = bench.calendar().clock_of(frame as i64, 0, row * mode.v.active / height)
            - Clock::from(lead);
        let clocks = clock..clock + length as Clock;
        bench.skip_to(clock - 1)?;
        bench.advance(clocks.end + core.latency as Clock + 1)?;

        let mut inputs = vec![vec![0; length]; 1 + core.inputs.len()];
        bench.inputs(clock, &mut inputs);
        let inputs = core
            .inputs
            .iter()
            .zip(inputs.into_iter().skip(1))
            .map(|(pin, values)| Trace::new(Trace::INPUT, pin, values));
        let inner = bench
            .inner_signals(clocks)
            .into_iter()
            .map(|it| Trace::new(it.part, &it.pin, it.values));
        let outputs = core.outputs.iter().enumerate().map(|(output, pin)| {
            let mut values = vec![0; length];
            bench.output(output, clock + core.delay_of(output), &mut values);
            Trace::new(Trace::OUTPUT, pin, values)
        });

        let mhz = mode.clock.mhz();
        let (left, places) = match television_of(scene).map(|television| television.shown_us()) {
            Some((left, length)) => (f64::from(left) * mhz, f64::from(length) * mhz),
            None => (lead.into(), mode.h.active.into()),
        };
        Ok(ScanLine {
            clock,
            mhz,
            left,
            step: places / f64::from(width),
            traces: inputs.chain(inner).chain(outputs).collect(),
        })
    }
}
