//! What follows from the MAX7456's settings.

use super::figures::{LEAST_COPY, LINE};
use super::*;
use crate::television::Standard;
use crate::{Axis, Font, FontRoom, Heard, Rules, Settings, Suit, Typeface};
use std::sync::{Arc, LazyLock};

/// The fastest clock, in ticks.
const MOST_CLOCKS_A_TICK: u64 = 8;

/// What the settings make of the chip's times, in clocks.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Times {
    /// A tick.
    pub tick: u64,
    /// Power-up.
    pub power_up: u64,
    /// A software reset.
    pub reset: u64,
    /// Clearing the display memory.
    pub clear: u64,
    /// Storing a glyph.
    pub store: u64,
    /// Loading one.
    pub load: u64,
}

impl Times {
    /// Those of some settings.
    pub fn of(settings: &Settings) -> Self {
        let (clock, variant) = (clock_of(settings), settings.number(&VARIANT) as usize);
        let ns = |setting| 1000 * u64::from(settings.number(setting));
        Self {
            tick: clock.0 / CRYSTAL.0,
            power_up: clock.clocks_covering(ns(&POWER_UP_US)),
            reset: clock.clocks_covering(RESET_NS),
            clear: clock.clocks_covering(CLEAR_NS),
            store: clock.clocks_covering(STORE_NS[variant].min(ns(&STORE_US))).max(LEAST_COPY),
            load: clock.clocks_covering(LOAD_NS[variant]).max(LEAST_COPY),
        }
    }
}

fn is_allowed(clock: Hertz) -> bool {
    clock.0.is_multiple_of(CRYSTAL.0) && (1..=MOST_CLOCKS_A_TICK).contains(&(clock.0 / CRYSTAL.0))
}

/// The default of all cores is no multiple of the crystal.
fn clock_of(settings: &Settings) -> Hertz {
    if is_allowed(settings.clock) { settings.clock } else { USUAL_CLOCK }
}

pub(super) struct Max7456;

impl Rules for Max7456 {
    /// The raster is the standard's, with a pixel for each clock. The default font gets outlines.
    fn complete(&self, settings: &mut Settings) {
        static OUTLINED: LazyLock<Vec<crate::Shape>> =
            LazyLock::new(|| Typeface::ascii().outlined().glyphs);
        settings.clock = clock_of(settings);
        let (signal, mut mode) = (settings.signal(), settings.signal().mode(true));
        let line = u32::from(LINE[usize::from(settings.standard == Standard::Pal)])
            * (settings.clock.0 / CRYSTAL.0) as u32;
        let [sync, left, right] = [signal.sync, signal.picture.start, signal.picture.end]
            .map(|it| u32::from(it) * line / u32::from(signal.line));
        mode.h =
            Axis { active: right - left, front: line - right, sync, back: left - sync, ..mode.h };
        mode.clock = settings.clock;
        settings.mode = mode;
        if settings.font.origin == Font::BUILTIN {
            let typeface = Typeface {
                origin: Typeface::OUTLINED.into(),
                glyphs: OUTLINED.clone(),
                codes: settings.typeface.codes.clone(),
            };
            (settings.font, settings.typeface) = (Arc::new(typeface.to_font()), Arc::new(typeface));
        }
    }

    fn refuse_clock(&self, clock: Hertz) -> Option<String> {
        let most = MOST_CLOCKS_A_TICK * CRYSTAL.0 / 1_000_000;
        (!is_allowed(clock)).then(|| format!("max7456 needs a multiple of {CRYSTAL} up to {most}, such as {USUAL_CLOCK}, and not {clock}"))
    }

    fn fit(&self, mut device: Device, settings: &Settings) -> Option<Device> {
        device
            .grid
            .iter_mut()
            .filter(|_| settings.standard != Standard::Pal)
            .for_each(|grid| grid.rows = NTSC_ROWS);
        Some(device)
    }

    fn font_room(&self, settings: &Settings) -> FontRoom {
        FontRoom::whole(256 << settings.number(&VARIANT))
    }

    fn suits(&self, heard: &dyn Heard) -> Option<Suit> {
        let is_pal = heard.last(DEVICE.name, VM0.whole.name).is_some_and(|vm0| PAL.get(vm0) == 1);
        let mut settings = vec![(STANDARD.name, if is_pal { "pal" } else { "ntsc" })];
        if DEVICE.aliases.iter().any(|alias| heard.is_called(alias)) {
            settings.push((VARIANT.name, "at7456e"));
        }
        (heard.writes(DEVICE.name) > 0).then_some(Suit { rank: 1, settings })
    }
}
