//! The model behind `embedded-hal` buses, for tests of firmware.
//!
//! A [`VirtualBoard`] turns each transfer into edges on a design's pins, and answers from the
//! model's own. Time is virtual: only transfers, delays and looks at the board move it.
//!
//! ```
//! use embedded_hal::i2c::I2c;
//! use rastergate_sim::firmware::VirtualBoard;
//!
//! let monitor = VirtualBoard::new("source = 'pattern:white'")?;
//! monitor.i2c()?.write(0x6E, &[0x01, 0x00]).unwrap();
//! assert!(monitor.screen()?.row(0, 240)[320] < 8, "no contrast is black");
//! # Ok::<(), rastergate_sim::Error>(())
//! ```

mod i2c;
mod spi;
mod wires;

pub use i2c::VirtualI2c;
pub use spi::{VirtualSelect, VirtualSpi, VirtualSpiBus};

use crate::{Catalogue, Error, Log};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{ErrorType, InputPin};
use image::DynamicImage;
use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use rastergate_formats::picture::{Depth, Picture};
use rastergate_formats::scene::{Context, MOST_FRAMES, Scene};
use rastergate_host::wave::Wires;
use rastergate_model::{Clock, HISTORY};
use rastergate_spec::{Line, Role};
use std::convert::Infallible;
use std::time::Duration;
use wires::Shared;

/// A design, from the moment that it powers up.
///
/// Its buses and delays share one clock, and any number of each can be had.
#[derive(Clone)]
pub struct VirtualBoard(Shared);

impl Catalogue {
    /// The board that a scene describes. The firmware makes all the writes, so the scene may have no
    /// steps, and its `start` and `frames` are not used.
    pub fn board(&self, scene: &Scene) -> Result<VirtualBoard, Error> {
        if let Some(step) = scene.steps.first() {
            let cause = "a virtual board takes no steps; its firmware makes the writes";
            return Err(step.place.error(cause).into());
        } else if !scene.core.is_design && scene.core.devices.is_empty() {
            return Err(Error::input(format!(
                "{}: {} is a core with no bus; a virtual board is a design, or a core that has one",
                scene.text.path.display(),
                scene.core.name
            )));
        }
        Shared::new(self, scene).map(VirtualBoard)
    }
}

impl VirtualBoard {
    /// The board that a scene's text describes; `""` is the usual monitor. Paths start from the
    /// current folder.
    pub fn new(scene: &str) -> Result<Self, Error> {
        Self::of(&Scene::parse("the board's scene", scene, &Context::default())?)
    }

    /// [`Catalogue::board`] for a built-in design.
    pub fn of(scene: &Scene) -> Result<Self, Error> {
        Catalogue::default().board(scene)
    }

    /// The I²C bus, at the scene's `host_khz`.
    pub fn i2c(&self) -> Result<VirtualI2c, Error> {
        VirtualI2c::new(self.0.clone())
    }

    /// The SPI or 3-wire bus, in SPI mode 0 at up to the chip's rate: 2 MHz on three wires, and 10 MHz for the MAX7456.
    pub fn spi(&self) -> Result<VirtualSpi, Error> {
        VirtualSpi::new(self.0.clone())
    }

    /// A delay that moves the board's time.
    pub fn delay(&self) -> VirtualDelay {
        VirtualDelay(self.0.clone())
    }

    /// The OSD's busy pin, which the cores have and the real chip has not.
    pub fn busy(&self) -> Result<VirtualPin, Error> {
        let wires = self.0.lock();
        let mut outputs = wires.recording.core.outputs.iter();
        let output = outputs.position(|pin| matches!(pin.role, Role::Bus(_, Line::Busy)));
        let output = output.ok_or_else(|| wires.lacks("OSD"))?;
        Ok(VirtualPin { wires: self.0.clone(), output })
    }

    /// The time since power-up.
    pub fn elapsed(&self) -> Duration {
        self.0.lock().elapsed()
    }

    /// Lets the rest of this frame and another pass, so that all that waits for vertical sync has
    /// acted, and then watches a whole frame.
    ///
    /// It plays [`Self::scene`] from power-up, so its cost grows with [`Self::elapsed`].
    pub fn screen(&self) -> Result<Picture, Error> {
        let mut wires = self.0.lock();
        let scene = playable(wires.scene(2))?;
        wires.skip_to_frame(scene.frames);
        Ok(wires.catalogue.render(&scene)?.0)
    }

    /// [`Self::screen`] as a PNG, for a snapshot.
    pub fn screenshot(&self) -> Result<Vec<u8>, Error> {
        // A snapshot compares bytes. Those of the tighter compressions depend on which deflate
        // library the test's other dependencies pick.
        let mut png = Vec::new();
        let encoder = PngEncoder::new_with_quality(&mut png, CompressionType::Fast, FilterType::Up);
        let image = DynamicImage::from(self.screen()?.to_rgb16(Depth::Eight)).into_rgb8();
        image.write_with_encoder(encoder).map_err(Error::input)?;
        Ok(png)
    }

    /// The writes that the chips have taken so far, and the warnings: a lost byte, a clamp in the
    /// picture, a gap on the three wires that is shorter than the datasheet's.
    pub fn log(&self) -> Result<Log, Error> {
        let wires = self.0.lock();
        let scene = playable(wires.scene(1))?;
        // The last byte is still on its way through the chip.
        let (mut bench, end) = (wires.catalogue.bench(&scene)?, wires.now + HISTORY);
        let frame = scene.settings.mode.frame_clocks();
        for from in (0..end).step_by(frame as usize) {
            bench.forget_before(from);
            bench.advance(end.min(from + frame as Clock))?;
        }
        let mut log = bench.log().clone();
        log.warnings.extend(scene.warnings.iter().chain(&wires.hurried).cloned());
        Ok(log)
    }

    /// Every edge that the firmware has made, up to the end of this frame. Give it to a
    /// [`Verifier`](crate::Verifier) to run the same traffic on the circuit.
    pub fn scene(&self) -> Scene {
        self.0.lock().scene(0)
    }
}

fn playable(scene: Scene) -> Result<Scene, Error> {
    if scene.frames > MOST_FRAMES {
        return Err(Error::input(format!(
            "the firmware has run for {} frames; a virtual board plays {MOST_FRAMES} at most",
            scene.frames
        )));
    }
    Ok(scene)
}

/// A delay in a [`VirtualBoard`]'s time. It returns at once.
#[derive(Clone)]
pub struct VirtualDelay(Shared);

impl DelayNs for VirtualDelay {
    fn delay_ns(&mut self, ns: u32) {
        self.0.lock().wait_ns(ns.into());
    }
}

/// An output of a [`VirtualBoard`]. A look takes a microsecond, so a loop that polls it ends.
#[derive(Clone)]
pub struct VirtualPin {
    wires: Shared,
    output: usize,
}

impl ErrorType for VirtualPin {
    type Error = Infallible;
}

impl InputPin for VirtualPin {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        let mut wires = self.wires.lock();
        wires.wait_ns(1000);
        let now = wires.now;
        Ok(wires.sense(self.output, now))
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        self.is_high().map(|high| !high)
    }
}
