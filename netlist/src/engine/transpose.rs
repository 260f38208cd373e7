//! From numbers to bits and back.

use std::array::from_fn;

const _: () = assert!(
    cfg!(target_endian = "little"),
    "the first of four numbers must be lowest in their word"
);

/// Exchanges bit `ROW` of each row's number with bit `PLACE` of each place in a word.
#[inline(always)]
fn exchange<const ROW: usize, const PLACE: u32, const N: usize, const G: usize>(
    rows: &mut [[u64; G]; N],
) {
    let (distance, by) = (1 << ROW, 1 << PLACE);
    let low_halves = u64::MAX / ((1 << by) + 1);
    for pair in 0..N / 2 {
        let row = pair / distance * 2 * distance + pair % distance;
        let (upper, lower) = (rows[row], rows[row + distance]);
        let differences: [u64; G] = from_fn(|at| (upper[at] >> by ^ lower[at]) & low_halves);
        rows[row] = from_fn(|at| upper[at] ^ differences[at] << by);
        rows[row + distance] = from_fn(|at| lower[at] ^ differences[at]);
    }
}

/// Transposes a 64×64 matrix of bits in each column.
#[inline(always)]
pub(super) fn transpose<const G: usize>(rows: &mut [[u64; G]; 64]) {
    exchange::<5, 5, 64, G>(rows);
    exchange::<4, 4, 64, G>(rows);
    exchange::<3, 3, 64, G>(rows);
    exchange::<2, 2, 64, G>(rows);
    exchange::<1, 1, 64, G>(rows);
    exchange::<0, 0, 64, G>(rows);
}

/// `64 G` numbers of 16 bits. Each row has four from each 64.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Numbers<const G: usize>(pub [[u64; G]; 16]);

impl<const G: usize> Numbers<G> {
    pub(super) const ZEROS: Self = Self([[0; G]; 16]);

    /// The row that has a bit of all numbers, between the exchanges.
    const fn row_of(bit: usize) -> usize {
        (bit & 3) << 2 | bit >> 2
    }

    /// Given the lowest bit of every number, then the next, and so on.
    #[inline(always)]
    pub(super) fn set_bits<'a>(&mut self, mut bits: impl Iterator<Item = &'a [u64; G]>) {
        let rows = &mut self.0;
        (0..16).for_each(|bit| rows[Self::row_of(bit)] = bits.next().copied().unwrap_or([0; G]));
        exchange::<2, 0, 16, G>(rows);
        exchange::<3, 1, 16, G>(rows);
        exchange::<0, 2, 16, G>(rows);
        exchange::<1, 3, 16, G>(rows);
        exchange::<2, 4, 16, G>(rows);
        exchange::<3, 5, 16, G>(rows);
    }

    /// The reverse, which uses the numbers up.
    #[inline(always)]
    pub(super) fn take_bits<'a>(&mut self, bits: impl Iterator<Item = &'a mut [u64; G]>) {
        let rows = &mut self.0;
        exchange::<3, 5, 16, G>(rows);
        exchange::<2, 4, 16, G>(rows);
        exchange::<1, 3, 16, G>(rows);
        exchange::<0, 2, 16, G>(rows);
        exchange::<3, 1, 16, G>(rows);
        exchange::<2, 0, 16, G>(rows);
        (0..16).zip(bits).for_each(|(bit, target)| *target = rows[Self::row_of(bit)]);
    }

    /// Where a number is in [`Self::all`].
    #[inline(always)]
    pub(super) fn place_of(number: usize) -> usize {
        (number / 4 % 16 * G + number / 64) * 4 + number % 4
    }

    /// All of them, in an order of its own.
    #[inline(always)]
    pub(super) fn all(&mut self) -> &mut [u16] {
        bytemuck::cast_slice_mut(self.0.as_flattened_mut())
    }
}

/// Numbers in their own order, four in each word.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Row<const WORDS: usize>(pub [u64; WORDS]);

impl<const WORDS: usize> Row<WORDS> {
    #[inline(always)]
    pub(super) fn all(&mut self) -> &mut [u16] {
        bytemuck::cast_slice_mut(&mut self.0)
    }
}

/// Transposes the words of eight rows of eight.
#[inline(always)]
fn turned(mut rows: [[u64; 8]; 8]) -> [[u64; 8]; 8] {
    for _ in 0..3 {
        rows = from_fn(|row| from_fn(|at| rows[row / 2 + at % 2 * 4][row % 2 * 4 + at / 2]));
    }
    rows
}

impl Numbers<8> {
    #[inline(always)]
    pub(super) fn set_row(&mut self, row: &Row<128>) {
        let eights: &[[u64; 8]] = row.0.as_chunks().0;
        for half in 0..2 {
            self.0[8 * half..][..8]
                .copy_from_slice(&turned(from_fn(|group| eights[2 * group + half])));
        }
    }

    #[inline(always)]
    pub(super) fn fill_row(&self, row: &mut Row<128>) {
        for half in 0..2 {
            for (group, eight) in
                turned(from_fn(|at| self.0[8 * half + at])).into_iter().enumerate()
            {
                row.0[16 * group + 8 * half..][..8].copy_from_slice(&eight);
            }
        }
    }
}
