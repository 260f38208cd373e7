//! A glyph of black, white and clear dots.

use super::Glyph;
use crate::characters::{GLYPH_HEIGHT, GLYPH_WIDTH};

const ALL_CLEAR: u8 = 0b0101_0101;

/// One dot of a glyph. Its number is its code in a MAX7456.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Dot {
    /// Black.
    Black = 0,
    /// What is behind it shows.
    Clear = 1,
    /// White, or the ink's colour.
    White = 2,
    /// Clear too. Some fonts keep data in a glyph, so the two codes are kept apart.
    AlsoClear = 3,
}

/// A glyph, laid out as in an `.mcm` file: 54 bytes of dots from the top left, and 10 of metadata.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Shape(pub [u8; 64]);

impl Shape {
    /// How many of its bytes hold the dots, four in each.
    pub const DOT_BYTES: usize = GLYPH_WIDTH * GLYPH_HEIGHT / 4;
    /// Every dot is clear, and it has no metadata.
    pub const BLANK: Self = Self([ALL_CLEAR; 64]);

    /// The glyph that has `dot(x, y)` at each column and line.
    pub fn from_fn(dot: impl Fn(usize, usize) -> Dot) -> Self {
        Self::BLANK.redrawn(dot)
    }

    pub(super) fn redrawn(mut self, dot: impl Fn(usize, usize) -> Dot) -> Self {
        for (at, byte) in self.0[..Self::DOT_BYTES].iter_mut().enumerate() {
            let dots = (4 * at..4 * at + 4).map(|it| dot(it % GLYPH_WIDTH, it / GLYPH_WIDTH));
            *byte = dots.fold(0, |pairs, dot| pairs << 2 | dot as u8);
        }
        self
    }

    /// The dot in a column from the left, on a line from the top.
    pub fn dot(&self, x: usize, y: usize) -> Dot {
        let at = y * GLYPH_WIDTH + x;
        let code = self.0[at / 4] >> (6 - at % 4 * 2) & 3;
        [Dot::Black, Dot::Clear, Dot::White, Dot::AlsoClear][usize::from(code)]
    }

    /// Where its dots of one kind are.
    pub fn plane(&self, kind: Dot) -> Glyph {
        std::array::from_fn(|y| {
            (0..GLYPH_WIDTH).fold(0, |line, x| line << 1 | u16::from(self.dot(x, y) == kind))
        })
    }

    /// Whether any dot is of a kind.
    pub fn has(&self, kind: Dot) -> bool {
        self.plane(kind) != Glyph::default()
    }

    /// Whether it draws nothing.
    pub fn is_blank(&self) -> bool {
        !self.has(Dot::White) && !self.has(Dot::Black)
    }

    /// Its last ten bytes, unless they are those of a glyph with no metadata.
    pub fn metadata(&self) -> Option<&[u8]> {
        Some(&self.0[Self::DOT_BYTES..]).filter(|bytes| bytes.iter().any(|byte| *byte != ALL_CLEAR))
    }

    /// The same with other metadata, written as ten bytes in hexadecimal.
    pub fn with_metadata(mut self, text: &str) -> Option<Self> {
        let bytes = text.split_whitespace().map(|word| u8::from_str_radix(word, 16).ok());
        let bytes: [u8; 10] = bytes.collect::<Option<Vec<_>>>()?.try_into().ok()?;
        self.0[Self::DOT_BYTES..].copy_from_slice(&bytes);
        Some(self)
    }

    /// Its [`metadata`](Self::metadata), as [`Self::with_metadata`] takes that.
    pub fn metadata_text(&self) -> Option<String> {
        Some(Vec::from_iter(self.metadata()?.iter().map(|byte| format!("{byte:02X}"))).join(" "))
    }

    /// The same, with black on each dot that is not white but has a white neighbour.
    pub fn outlined(&self) -> Self {
        let near = |at: usize, count: usize| at.saturating_sub(1)..count.min(at + 2);
        self.redrawn(|x, y| {
            let is_white = |y| near(x, GLYPH_WIDTH).any(|x| self.dot(x, y) == Dot::White);
            match self.dot(x, y) {
                Dot::Clear | Dot::AlsoClear if near(y, GLYPH_HEIGHT).any(is_white) => Dot::Black,
                dot => dot,
            }
        })
    }
}

impl From<Glyph> for Shape {
    /// Lit dots are white, and the others clear.
    fn from(glyph: Glyph) -> Self {
        let is_lit = |x, y: usize| glyph[y] >> (GLYPH_WIDTH - 1 - x) & 1 == 1;
        Self::from_fn(|x, y| if is_lit(x, y) { Dot::White } else { Dot::Clear })
    }
}
