//! One bit of a circuit over a block of clocks, and the arithmetic on such planes.
//!
//! It is all plain loops over words, which become AVX-512, AVX2 or NEON in the functions that call them.

use std::array::from_fn;
use std::ops::{Deref, DerefMut};

/// The most clocks in a [`PinBlock`](super::PinBlock).
pub const BLOCK_CLOCKS: usize = 1 << 14;
pub(super) const WORDS: usize = BLOCK_CLOCKS / 64;
/// The clocks that are turned from numbers into bits at a time.
pub const TILE_CLOCKS: usize = 512;

/// Bit `n` of word `w` is the level on clock `64 w + n`.
#[derive(Clone)]
#[repr(align(64))]
pub(super) struct Plane([u64; WORDS]);

/// Each has a box of its own, so that planes change hands without being copied.
pub(super) type Planes = Vec<Box<Plane>>;

impl Deref for Plane {
    type Target = [u64; WORDS];

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl DerefMut for Plane {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

#[inline(always)]
fn word_of(level: bool) -> u64 {
    0u64.wrapping_sub(level.into())
}

/// Calls `visit` with the place of each set bit.
#[inline(always)]
pub(super) fn each_bit(mut word: u64, mut visit: impl FnMut(usize)) {
    while word != 0 {
        visit(word.trailing_zeros() as usize);
        word &= word - 1;
    }
}

/// The 64 bits that start `shift` bits into `low`.
#[inline(always)]
pub(super) fn funnel(low: u64, high: u64, shift: usize) -> u64 {
    low >> shift | high << 1 << (63 - shift)
}

impl Plane {
    pub(super) fn flat(level: bool) -> Box<Self> {
        Box::new(Self([word_of(level); WORDS]))
    }

    #[inline(always)]
    pub(super) fn set_all(&mut self, level: bool) {
        self.fill(word_of(level));
    }

    #[inline(always)]
    pub(super) fn at(&self, clock: usize) -> bool {
        self[clock / 64 % WORDS] >> (clock % 64) & 1 == 1
    }

    #[inline(always)]
    pub(super) fn tile(&self, tile: usize) -> &[u64; TILE_CLOCKS / 64] {
        &self.as_chunks().0[tile]
    }

    #[inline(always)]
    pub(super) fn tile_mut(&mut self, tile: usize) -> &mut [u64; TILE_CLOCKS / 64] {
        &mut self.as_chunks_mut().0[tile]
    }

    /// The levels on 64 clocks from one on. Those past the end are low.
    #[inline(always)]
    pub(super) fn word_from(&self, clock: usize) -> u64 {
        funnel(self[clock / 64], self.get(clock / 64 + 1).copied().unwrap_or(0), clock % 64)
    }

    /// Its level, if that never changes.
    #[inline(always)]
    pub(super) fn level(&self) -> Option<bool> {
        let level = self.at(0);
        let differs = |words: &[u64; 32]| words.iter().fold(0, |any, it| any | it ^ word_of(level));
        let ends = self[0] ^ word_of(level) | self[WORDS - 1] ^ word_of(level);
        (ends == 0 && self.as_chunks().0.iter().all(|words| differs(words) == 0)).then_some(level)
    }

    /// The first clock from one on which is high, or [`BLOCK_CLOCKS`].
    #[inline(always)]
    pub(super) fn next_high(&self, clock: usize) -> usize {
        let (mut at, mut skipped) = (clock / 64, clock % 64);
        while let Some(word) = self.get(at) {
            if word >> skipped != 0 {
                return 64 * at + skipped + (word >> skipped).trailing_zeros() as usize;
            }
            (at, skipped) = (at + 1, 0);
        }
        BLOCK_CLOCKS
    }

    /// Gives every clock from one on the same level.
    #[inline(always)]
    pub(super) fn set_from(&mut self, clock: usize, level: bool) {
        if let Some((first, rest)) = self[clock / 64..].split_first_mut() {
            *first ^= (*first ^ word_of(level)) & u64::MAX << (clock % 64);
            rest.fill(word_of(level));
        }
    }

    #[inline(always)]
    pub(super) fn compute(&mut self, [a, b, c]: [&Self; 3], gate: impl Fn(u64, u64, u64) -> u64) {
        for at in 0..WORDS {
            self[at] = gate(a[at], b[at], c[at]);
        }
    }

    /// Becomes `source` a clock later, starting with `first`.
    #[inline(always)]
    pub(super) fn delay(&mut self, source: &Self, first: bool) {
        self[0] = source[0] << 1 | u64::from(first);
        self.0[1..8]
            .copy_from_slice(&from_fn::<_, 7, _>(|at| funnel(source[at], source[at + 1], 63)));
        // From here on the stores are aligned.
        for at in 8..WORDS {
            self[at] = funnel(source[at - 1], source[at], 63);
        }
    }

    /// Becomes `source` a clock sooner.
    #[inline(always)]
    pub(super) fn advance(&mut self, source: &Self) {
        for at in 0..WORDS - 1 {
            self[at] = funnel(source[at], source[at + 1], 1);
        }
        self[WORDS - 1] = source[WORDS - 1] >> 1;
    }

    /// Turns the clocks on which a flip-flop toggles into its levels, starting with `first`.
    #[inline(always)]
    pub(super) fn sum_toggles(&mut self, first: bool) {
        let mut parities = Self([0; WORDS]);
        for at in 0..WORDS {
            let sums =
                [1, 2, 4, 8, 16, 32].into_iter().fold(self[at], |sums, by| sums ^ sums << by);
            (self[at], parities[at]) = (sums << 1, (sums as i64 >> 63) as u64);
        }
        let mut level = word_of(first);
        for at in 0..WORDS {
            self[at] ^= level;
            level ^= parities[at];
        }
    }

    /// Becomes the levels of a flip-flop that takes `if_low` while it is low and `if_high` while it is high.
    #[inline(always)]
    pub(super) fn follow(&mut self, [if_low, if_high]: [&Self; 2], first: bool) {
        if (0..WORDS).fold(0, |any, at| any | if_low[at] & !if_high[at]) == 0 {
            return self.carry([if_low, if_high], first);
        }
        // With its toggles taken out, it is only ever set, cleared or kept.
        let [mut flips, mut sets, mut keeps] = from_fn(|_| Self([0; WORDS]));
        flips.compute([if_low, if_high, if_low], |low, high, _| low & !high);
        flips.sum_toggles(false);
        sets.compute([if_low, if_high, &flips], |low, high, flip| !(low ^ high) & (low ^ flip));
        keeps.compute([if_low, if_high, &sets], |low, high, set| low ^ high | set);
        self.carry([&sets, &keeps], first);
        (0..WORDS).for_each(|at| self[at] ^= flips[at]);
    }

    /// A flip-flop that never toggles is the carry of an adder, so one addition runs 64 clocks.
    #[inline(always)]
    fn carry(&mut self, [sets, keeps]: [&Self; 2], mut carry: bool) {
        for start in (0..WORDS).step_by(16) {
            for at in start..start + 16 {
                (self[at], carry) = sets[at].carrying_add(keeps[at], carry);
            }
        }
        (0..WORDS).for_each(|at| self[at] ^= sets[at] ^ keeps[at]);
    }
}
