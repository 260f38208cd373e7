//! Takes a loop through a block of clocks.
//!
//! It notes only the clocks on which each flip-flop toggles. While the state and the inputs stand still there is
//! nothing to note. And once it meets a case of an earlier clock, it must do as it did then for as long as the
//! inputs do too, so those toggles are copied. Video repeats on every line, which leaves few clocks to step through.

use super::feedback::{Cases, Loop, NONE};
use super::plane::{BLOCK_CLOCKS, Plane, WORDS, each_bit, funnel};
use super::pool::{HIGH, Pool};
use multiversion::multiversion;

/// The steps before the next search for a repeat: at first, and at most after many have failed.
const PATIENCE: [usize; 2] = [3, 61];
/// A repeat is worth copying if it spares this many steps.
const LEAST_SPARED: usize = 24;

/// Where the walk leaves its toggles.
pub(super) struct Toggles<'a> {
    /// One for each flip-flop. It means nothing unless that has a bit in `any`.
    pub planes: &'a mut [Box<Plane>],
    pub any: Vec<u64>,
}

impl Toggles<'_> {
    #[inline(always)]
    fn note(&mut self, clock: usize, [state, next]: [&[u64]; 2]) {
        for (word, ((state, next), any)) in state.iter().zip(next).zip(&mut self.any).enumerate() {
            let (planes, flipped) = (&mut self.planes[64 * word..], state ^ next);
            each_bit(flipped & !*any, |bit| planes[bit].set_all(false));
            each_bit(flipped, |bit| planes[bit][clock / 64 % WORDS] |= 1 << (clock % 64));
            *any |= flipped;
        }
    }

    /// Makes the clocks from `clock` to `end` repeat those `lag` earlier, and brings `state` to the end.
    #[inline(always)]
    fn repeat(&mut self, [clock, end]: [usize; 2], lag: usize, state: &mut [u64]) {
        for (word, (state, &any)) in state.iter_mut().zip(&self.any).enumerate() {
            let mut bits = any;
            while bits != 0 {
                let bit = bits.trailing_zeros() as usize;
                let (plane, mut to, mut all) = (&mut self.planes[64 * word + bit], clock, 0);
                // Each round doubles what there is to copy from.
                while to < end {
                    let count = (to - (clock - lag)).min(end - to);
                    all ^= copy(plane, clock - lag, to, count);
                    to += count;
                }
                *state ^= u64::from(all.count_ones() & 1) << bit;
                bits &= bits - 1;
            }
        }
    }
}

/// Copies bits to a later, empty part of a plane. The word returned has their parity.
#[inline(always)]
fn copy(plane: &mut Plane, mut from: usize, mut to: usize, count: usize) -> u64 {
    let (end, mut all) = (to + count, 0);
    while to < end {
        let whole = if to.is_multiple_of(64) { (end - to) / 64 } else { 0 };
        let whole = whole.min((to / 64 - from / 64).saturating_sub(1));
        let done = if whole > 0 {
            let (earlier, later) = plane.split_at_mut(to / 64);
            let (low, high) = (&earlier[from / 64..][..whole], &earlier[from / 64 + 1..][..whole]);
            for ((word, &low), &high) in later[..whole].iter_mut().zip(low).zip(high) {
                *word = funnel(low, high, from % 64);
                all ^= *word;
            }
            64 * whole
        } else {
            let count = (64 - to % 64).min(end - to);
            let bits = plane.word_from(from) & u64::MAX >> (64 - count);
            plane[to / 64] |= bits << (to % 64);
            all ^= bits;
            count
        };
        (from, to) = (from + done, to + done);
    }
    all
}

/// The first clock from `clock` on at which an input differs from itself `lag` earlier.
#[inline(always)]
fn end_of_repeat(inputs: &[(usize, &Plane)], clock: usize, lag: usize) -> usize {
    let head =
        inputs.iter().fold(0, |any, (_, it)| any | it.word_from(clock) ^ it.word_from(clock - lag));
    if head != 0 {
        return clock + head.trailing_zeros() as usize;
    }
    let mut word = clock / 64 + 1;
    while word < WORDS {
        // The window grows, since most repeats are either short or very long.
        let (count, from) = ((3 * (word - clock / 64)).min(64).min(WORDS - word), 64 * word - lag);
        let differences = &mut [0; 64][..count];
        for (_, input) in inputs {
            let (low, high) = (&input[from / 64..][..count], &input[from / 64 + 1..][..count]);
            for (((any, &now), &low), &high) in
                differences.iter_mut().zip(&input[word..]).zip(low).zip(high)
            {
                *any |= now ^ funnel(low, high, from % 64);
            }
        }
        if let Some(at) = differences.iter().position(|any| *any != 0) {
            return 64 * (word + at) + differences[at].trailing_zeros() as usize;
        }
        word += count;
    }
    BLOCK_CLOCKS
}

/// What a walk runs on.
pub(super) struct Course<'a> {
    pub of: &'a Loop,
    pub pool: &'a Pool,
    pub clocks: usize,
    /// The block's first clock, as [`Case::met`](super::feedback::Case::met) counts them.
    pub start: u64,
}

/// Brings `state` to the end of the block, and gives the number of steps that took.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl+bmi2", "x86_64+avx2"))]
pub(super) fn walk(
    course: Course,
    cases: &mut Cases,
    memories: &mut [Vec<u64>],
    state: &mut [u64],
    toggles: &mut Toggles,
) -> u64 {
    let Course { of, pool, clocks, start } = course;
    let sizes @ [state_words, case_words] = of.sizes();
    let (mut steady, mut varying, mut changes) =
        (vec![0; case_words], Vec::new(), pool.plane(0).clone());
    for (place, &input) in (64 * state_words..).zip(&of.inputs) {
        let (held, plane) = (pool.of(input), pool.plane(pool.of(input)));
        if held <= HIGH {
            steady[place / 64] |= u64::from(held) << (place % 64);
            continue;
        }
        varying.push((place, plane));
        changes[0] |= plane[0] ^ plane[0] << 1;
        for at in 1..WORDS {
            changes[at] |= plane[at] ^ funnel(plane[at - 1], plane[at], 63);
        }
    }
    let mut key = steady.clone();
    key[..state_words].copy_from_slice(state);
    let (mut clock, mut change, mut case, mut steps) = (0, 0, NONE, 0);
    let (mut patience, mut waited, mut last_search) = (PATIENCE[0], 0, 0);
    while clock < clocks {
        let follower = if clock < change { cases.list[case as usize].follower } else { NONE };
        case = if follower != NONE {
            follower
        } else {
            if case != NONE {
                key.iter_mut()
                    .zip(cases.states(sizes, case)[1])
                    .for_each(|(key, next)| *key = *next);
            }
            if clock >= change {
                (case, change) = (NONE, changes.next_high(clock + 1).min(clocks));
                key.iter_mut()
                    .zip(&steady)
                    .skip(state_words)
                    .for_each(|(key, steady)| *key = *steady);
                for (place, plane) in &varying {
                    key[place / 64] |= u64::from(plane.at(clock)) << (place % 64);
                }
            }
            cases.find(of, &key, case, memories)
        };
        (steps, waited) = (steps + 1, waited + 1);
        let met = std::mem::replace(&mut cases.list[case as usize].met, start + clock as u64);
        if met >= start && waited >= patience {
            let lag = clock - (met - start) as usize;
            let end = end_of_repeat(&varying, clock, lag).min(clocks);
            let is_worth = (end - clock) * waited >= LEAST_SPARED * (clock - last_search);
            (waited, last_search) = (0, if is_worth { end } else { clock });
            patience = if is_worth {
                PATIENCE[0]
            } else {
                PATIENCE[0] + (patience + 3) % (PATIENCE[1] - PATIENCE[0])
            };
            if is_worth {
                key[..state_words].copy_from_slice(cases.states(sizes, case)[0]);
                toggles.repeat([clock, end], lag, &mut key[..state_words]);
                (clock, change, case) = (end, 0, NONE);
                continue;
            }
        }
        if cases.list[case as usize].is_still {
            clock = change;
        } else {
            toggles.note(clock, cases.states(sizes, case));
            clock += 1;
        }
    }
    state.copy_from_slice(if case == NONE {
        &key[..state_words]
    } else {
        cases.states(sizes, case)[1]
    });
    steps
}
