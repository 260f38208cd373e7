//! Values for settings, by their kinds.

use super::{any_size, mode_of};
use fastrand::Rng;
use rastergate_spec::{Hertz, Kind, Scan, Setting};

/// The seeds that share their settings with this one, by the first of them. Groups grow with the
/// seed, so that a short run sees many circuits, and a long one fills the built-in engine's lanes.
pub(crate) fn group_of(seed: u64) -> u64 {
    const LARGEST: u64 = 256;
    let place = seed.wrapping_sub(1);
    place - place % ((1 << place.max(1).ilog2()) / 4).clamp(1, LARGEST)
}

/// Small numbers are as likely as large ones, and the ends likelier.
pub(crate) fn spread(rng: &mut Rng, least: u32, most: u32) -> u32 {
    let [low, high] = [least, most].map(|end| f64::from(end + 1).ln());
    match rng.u8(..8) {
        0 => least,
        1 => most,
        2 | 3 => rng.u32(least..=most),
        _ => ((low + rng.f64() * (high - low)).exp().round() as u32 - 1).clamp(least, most),
    }
}

/// A modeline of this visible size, with any scan and clock.
pub(crate) fn mode(rng: &mut Rng, size: [u32; 2]) -> String {
    let mut mode = mode_of(rng, size, 90);
    mode.scan = [Scan::Interlaced, Scan::Double, Scan::Progressive][rng.usize(..4).min(2)];
    for porch in [&mut mode.v.front, &mut mode.v.back] {
        *porch += rng.u32(..12) * u32::from(rng.bool());
    }
    mode.clock = match rng.u8(..3) {
        0 => Hertz(15_625 * u64::from(mode.h.total())),
        _ => Hertz(1000 * u64::from(spread(rng, 1000, 150_000))),
    };
    mode.modeline()
}

/// A value as a scene would write it. Those of a font are not drawn, since they need a file.
pub(crate) fn value(rng: &mut Rng, setting: &Setting) -> Option<String> {
    Some(match setting.kind {
        Kind::Number { least, most, .. } => {
            // Far above its quick value, a setting does nothing that a short scene can show.
            let quick =
                setting.quick.and_then(|it| it.parse::<u32>().ok()).filter(|_| rng.u8(..4) != 0);
            spread(rng, least, quick.map_or(most, |quick| most.min(3 * quick))).to_string()
        }
        Kind::Choice(names) => rng.choice(names)?.to_string(),
        Kind::Clock => (f64::from(spread(rng, 1000, 330_000)) / 1000.0).to_string(),
        Kind::Rate { least_khz, most_khz } if rng.u8(..4) != 0 => {
            (f64::from(spread(rng, least_khz, most_khz)) / 1000.0).to_string()
        }
        Kind::Automatic { least, most } if rng.bool() => spread(rng, least, most).to_string(),
        Kind::Mode => {
            let size =
                if rng.u8(..8) == 0 { [rng.u32(640..700), rng.u32(24..40)] } else { any_size(rng) };
            mode(rng, size)
        }
        Kind::Window => {
            let black = rng.u32(..8190);
            format!("{black},{}", black + spread(rng, 1, 8190 - black))
        }
        _ => return None,
    })
}
