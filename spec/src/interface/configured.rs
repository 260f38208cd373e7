//! A core under particular settings.

use super::Interface;
use crate::cells::CellScreen;
use crate::{Device, FontRoom, Hertz, Mode, Pin, RegisterMap, Setting, Settings, Signal, Typeface};
use std::panic::RefUnwindSafe;
use std::sync::Arc;
use std::sync::{Mutex, PoisonError};

/// How much an on-screen display is enlarged.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct DotScale {
    /// Clocks for each dot.
    pub pixels: u32,
    /// Scan lines of a field for each line of the display.
    pub lines: u32,
}

/// What a capture has sent to each chip.
pub trait Heard {
    /// How many transfers wrote to it.
    fn writes(&self, chip: &str) -> usize;
    /// Whether it ever acknowledged.
    fn answers(&self, chip: &str) -> bool;
    /// The last value that a register or command of it took.
    fn last(&self, chip: &str, holder: &str) -> Option<u16>;
    /// Whether the user has named a chip by this one of its [`Device::aliases`].
    fn is_called(&self, _alias: &str) -> bool {
        false
    }
}

/// A design's offer to show a capture.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Suit {
    /// The highest offer is taken. A core that merely has one of the chips offers 0.
    pub rank: u8,
    /// The settings that the capture shows, by name and value.
    pub settings: Vec<(&'static str, &'static str)>,
}

/// What follows from a core's settings. `()` has every default.
pub trait Rules: Sync + RefUnwindSafe {
    /// Sets what the other settings imply, such as a television's raster.
    fn complete(&self, _settings: &mut Settings) {}

    /// Why it cannot run on a clock that a user has asked for.
    fn refuse_clock(&self, _clock: Hertz) -> Option<String> {
        None
    }

    /// One of [`Interface::devices`] as the settings make it, or `None` if they leave it out.
    fn fit(&self, device: Device, _settings: &Settings) -> Option<Device> {
        Some(device)
    }

    /// Changes its pins in ways that [`Setting::adding`] cannot say, such as their widths.
    fn shape_pins(&self, _settings: &Settings, _inputs: &mut Vec<Pin>, _outputs: &mut Vec<Pin>) {}

    /// What it can hold of a font.
    fn font_room(&self, _settings: &Settings) -> FontRoom {
        FontRoom::PLAIN
    }

    /// Its screen of cells, if it has pins whose role is [`Cell`](crate::Role::Cell).
    fn cells<'a>(&self, _settings: &'a Settings) -> Option<CellScreen<'a>> {
        None
    }

    /// Warnings of settings that are allowed, but can hardly be meant.
    fn doubts(&self, _settings: &Settings) -> Vec<String> {
        Vec::new()
    }

    /// How much its on-screen display is enlarged.
    fn dot_scale(&self, _settings: &Settings) -> DotScale {
        DotScale { pixels: 1, lines: 1 }
    }

    /// The clocks in one of its dots, where [`Self::dot_scale`] has only the nearest whole number.
    fn dot_clocks(&self, settings: &Settings) -> f64 {
        self.dot_scale(settings).pixels.into()
    }

    /// Whether it is the design to show a capture.
    fn suits(&self, _heard: &dyn Heard) -> Option<Suit> {
        None
    }
}

impl Rules for () {}

impl Interface {
    /// The chips on its buses under some settings.
    pub fn devices_with(&self, settings: &Settings) -> Vec<Device> {
        self.devices.iter().filter_map(|device| self.rules.fit(*device, settings)).collect()
    }

    /// The ports of its Verilog after `clk` and `rst`, the inputs first. Each is a pin, with any that
    /// are [joined](Pin::is_joined) to it.
    pub fn ports(&self) -> impl Iterator<Item = &'static [Pin]> + use<> {
        self.inputs.chunk_by(|_, next| next.is_joined).chain(self.outputs.chunks(1))
    }

    /// The core with the pins that it has under some settings. Those that a setting adds come after its own.
    pub fn with_settings(&'static self, settings: &Settings) -> &'static Self {
        static MADE: Mutex<Vec<&'static Interface>> = Mutex::new(Vec::new());
        let plain = self.plain.unwrap_or(self);
        let is_on =
            |setting: &Setting| setting.adds.filter(|adds| settings.number(setting) == adds.when);
        let added: Vec<_> = plain.settings.iter().filter_map(is_on).collect();

        let mut inputs: Vec<Pin> =
            plain.inputs.iter().chain(added.iter().flat_map(|it| it.inputs)).copied().collect();
        let mut outputs: Vec<Pin> =
            plain.outputs.iter().chain(added.iter().flat_map(|it| it.outputs)).copied().collect();
        plain.rules.shape_pins(settings, &mut inputs, &mut outputs);
        if inputs == plain.inputs && outputs == plain.outputs {
            return plain;
        }
        // Scenes hold a core for all time, so each set of pins is made once and kept.
        let mut made = MADE.lock().unwrap_or_else(PoisonError::into_inner);
        let is_it = |core: &&&Self| {
            core.plain == Some(plain) && core.inputs == inputs && core.outputs == outputs
        };
        made.iter().find(is_it).copied().unwrap_or_else(|| {
            let core = Self {
                inputs: inputs.leak(),
                outputs: outputs.leak(),
                plain: Some(plain),
                ..*plain
            };
            *made.push_mut(Box::leak(Box::new(core)))
        })
    }
}

impl Settings {
    /// The settings as `core` works with them: a television standard sets the mode, the clock is
    /// the mode's unless the core has its own, and a preamplifier is its own [`Self::preamp`].
    pub fn for_core(mut self, core: &Interface) -> Self {
        core.rules.complete(&mut self);
        if !core.is_shaped_by(&Setting::CLOCK) {
            self.clock = self.mode.clock;
        }
        self
    }

    /// The registers that `core` has on its I²C pins, if any.
    pub fn registers_of(&self, core: &Interface) -> Option<&'static RegisterMap> {
        core.devices_with(self).iter().filter(|it| it.bus.is_i2c()).find_map(|it| it.registers)
    }

    /// The registers that `core` has on any bus.
    pub fn any_registers_of(&self, core: &Interface) -> Option<&'static RegisterMap> {
        core.devices_with(self).iter().find_map(|device| device.registers)
    }

    /// The mode whose size a picture for `core` has. Composite video is made at four times its subcarrier, whatever
    /// the core's clock.
    pub fn picture_mode(&self, core: &Interface) -> Mode {
        match core.takes() {
            Some(Signal::Composite) => self.signal().mode(!self.internal_raster),
            _ => self.mode.clone(),
        }
    }

    /// The font as `core` holds it.
    pub fn typeface_of(&self, core: &Interface) -> Arc<Typeface> {
        if core.rules.font_room(self).is_whole {
            self.typeface.clone()
        } else {
            Arc::new((&*self.font).into())
        }
    }

    /// How many times as wide as high a core's pixels are. A television's picture is 4:3.
    pub fn pixel_shape(&self, core: &Interface) -> f64 {
        let rows = f64::from(u32::from(self.standard.signal().rows) * self.mode.fields());
        if core.is_television() {
            rows * 4.0 / 3.0 / f64::from(self.picture_mode(core).h.active)
        } else {
            self.mode.pixel_shape()
        }
    }
}
