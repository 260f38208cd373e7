//! A field of the output, read dot by dot.
//!
//! The datasheet does not say where the first dot is, so a field that is read this way has a white
//! glyph in its first cell. A dot's mark is `#` for white, `o` for black, `-` for grey, `.` for the
//! input, and `?` for anything else. The levels are those of a reset.

use super::*;

/// 100 % of the OSD's white, in steps: 1.33 V, less the driver's gain of 2.
pub const FULL_WHITE: f64 = 1330.0 / 2.0 / STEP_MV;
/// The lines of the first row that a short field is sure to show.
const TOP: usize = 8;

pub struct Field {
    pub tape: Vec<Pins>,
    first_white: Option<usize>,
    line: usize,
    dot: usize,
    blanking: u16,
}

impl Chip {
    /// The output from now until `vsync_n` next falls.
    pub fn field(&mut self) -> Field {
        self.field_with(|_| {})
    }

    /// The same, while the host does something.
    pub fn field_with(&mut self, something: impl FnOnce(&mut Self)) -> Field {
        let tape = self.record(|chip| {
            something(chip);
            chip.until_vsync();
        });
        let first_white = tape.iter().position(|pins| pins.white);
        let (line, dot, blanking) = (self.line(), 4 * self.tick(), self.camera.blanking());
        Field { tape, first_white, line, dot, blanking }
    }
}

impl Field {
    pub fn has_text(&self) -> bool {
        self.tape.iter().any(Pins::is_keyed)
    }

    /// How many dots are white or black.
    pub fn keyed_dots(&self) -> usize {
        self.tape.iter().filter(|pins| pins.is_keyed()).count().div_ceil(self.dot)
    }

    fn clock_of(&self, x: usize, y: usize) -> usize {
        self.first_white.expect("the first cell is white") + y * self.line + x * self.dot
    }

    /// The code on `video_out` near a cell's top left.
    pub fn level(&self, row: usize, column: usize) -> f64 {
        self.tape[self.clock_of(12 * column + 1, 18 * row + 1)].video_out.into()
    }

    fn mark_at(&self, clock: usize) -> char {
        let Pins { white, black, video_out, .. } = self.tape[clock];
        let height = f64::from(video_out) - f64::from(self.blanking);
        let is_at = |share: f64| (height - share * FULL_WHITE).abs() <= 1.0;
        match (white, black) {
            (true, false) if is_at(1.0) => '#',
            (false, true) if is_at(0.0) => 'o',
            (false, false) if video_out == self.tape[clock - DELAY].video_in => '.',
            (false, false) if is_at(0.28) => '-',
            _ => '?',
        }
    }

    fn mark(&self, x: usize, y: usize) -> char {
        let (start, end) = (self.clock_of(x, y), self.clock_of(x + 1, y));
        let mark = self.mark_at(start);
        if (start..end).all(|clock| self.mark_at(clock) == mark) { mark } else { '?' }
    }

    /// A cell's marks, line by line.
    pub fn cell(&self, row: usize, column: usize) -> Vec<String> {
        lines(18, |x, y| self.mark(12 * column + x, 18 * row + y))
    }

    /// The top of a cell of the first row.
    pub fn top(&self, column: usize) -> Vec<String> {
        lines(TOP, |x, y| self.mark(12 * column + x, y))
    }
}

fn lines(count: usize, mark: impl Fn(usize, usize) -> char) -> Vec<String> {
    (0..count).map(|y| (0..12).map(|x| mark(x, y)).collect()).collect()
}

/// A [`glyph`] by the datasheet's figure 11, with a mark for each of 00, 01, 10 and 11.
pub fn drawn(code: u8, marks: &str) -> Vec<String> {
    let glyph = glyph(code);
    let dot = |x: usize, y: usize| glyph[3 * y + x / 4] >> (6 - 2 * (x % 4)) & 3;
    lines(18, |x, y| marks.as_bytes()[usize::from(dot(x, y))].into())
}

/// As much of that as [`Field::top`] has.
pub fn top_of(code: u8, marks: &str) -> Vec<String> {
    drawn(code, marks)[..TOP].to_vec()
}
