//! Inputs that a scene's own video never is: no sync, the other standard, odd lines and very short fields.

use crate::random::Draft;
use rastergate_formats::scene::Action;
use rastergate_spec::max7456::Times;
use rastergate_spec::max7456::figures::*;
use rastergate_spec::television::SYNC_TIP;

const VIDEO: &str = "video_in";

/// Within one of a limit.
fn near(draft: &mut Draft, limit: u16) -> u64 {
    u64::from(limit) + draft.rng.u64(..3) - 1
}

/// Holds the video at a level from a tick on.
fn hold(draft: &mut Draft, tick: u64, level: u16) {
    if let Some(video) = draft.scene.core.input(VIDEO) {
        draft.add(tick * Times::of(&draft.scene.settings).tick, Action::Pin(video, Some(level)));
    }
}

/// A sync pulse, and any black after it.
fn pulse(draft: &mut Draft, start: u64, width: u64) {
    let tip = if draft.one_in(12) { SLICE - draft.rng.u16(..2) } else { SYNC_TIP };
    let black = if draft.one_in(4) { draft.rng.u16(170..1024) } else { draft.rng.u16(120..170) };
    hold(draft, start, tip);
    hold(draft, start + width, black);
}

pub(super) fn disturb(draft: &mut Draft) {
    if draft.one_in(3) {
        return;
    }
    let ticks = draft.length / Times::of(&draft.scene.settings).tick;
    let (mut tick, is_rough) = (draft.rng.u64(..ticks / 8), draft.rng.bool());
    let mut line = u64::from(LINE[draft.rng.usize(..2)]);
    // Fields that have just a few lines of dots let characters blink.
    let field_lines = [draft.rng.u64(8..12), draft.rng.u64(3..7), u64::MAX][draft.rng.usize(..3)];
    let silence = (field_lines > 6 && draft.one_in(3)).then(|| draft.rng.u64(..12));
    for number in 0.. {
        let width = match draft.rng.u8(..40) {
            _ if number % field_lines == 3 => {
                if draft.one_in(4) {
                    near(draft, BROAD_PULSE + 4)
                } else {
                    600
                }
            }
            0 if is_rough => near(draft, SHORTEST_PULSE + 4),
            _ => SYNC_WIDTH.into(),
        };
        pulse(draft, tick, width);
        tick += match draft.rng.usize(..24) {
            _ if silence == Some(number) => line * (near(draft, STREAK) + 1),
            at @ ..3 if is_rough => near(draft, [EARLIEST, PAL_FROM, LATEST][at]),
            3 if is_rough => draft.rng.u64(700..4000),
            _ => line,
        };
        if draft.one_in(40) {
            line = LINE[draft.rng.usize(..2)].into();
        }
        if tick > ticks {
            break;
        }
    }
}
