//! The MAX7456's neutral set-up, which leaves it empty, on and in the scene's standard; and its random scenes.

mod sync;
mod traffic;

use crate::Parts;
use crate::random::Habit;
use rastergate_formats::scene::Action;
use rastergate_spec::max7456::*;
use rastergate_spec::television::{FIELD_ROWS, Standard};
use rastergate_spec::{Holder, Setting};

pub(crate) const PARTS: Parts = Parts {
    neutral: Some(|settings, _, _| {
        let values = vec![(&PAL, (settings.standard == Standard::Pal).into()), (&DISPLAY, 1)];
        vec![Action::set(Holder::Register(&VM0), values, false)]
    }),
    traffic: Some(|draft| {
        traffic::add(draft);
        sync::disturb(draft);
    }),
    habits: &[Habit::new("video_in", 6, Some(3000))],
    setting: Some(|rng, setting| match setting.name {
        name if name == Setting::CLOCK.name => {
            Some((CRYSTAL.0 / 1_000_000 * rng.u64(1..=3)).to_string())
        }
        name if name == FIELD_ROWS.name => Some(rng.u32(12..60).to_string()),
        _ => None,
    }),
    after_reset: Some(traffic::after_reset),
    // No line can be made short, so only a whole field reaches the lower rows.
    revealing: &[(FIELD_ROWS.name, "288")],
    ..Parts::NONE
};
