//! Fonts as text art that a person can edit. `docs/fonts.md` describes the format.

use super::{Dot, Font, Shape, Typeface};
use crate::characters::{GLYPH_HEIGHT, GLYPH_WIDTH, GLYPHS};
use std::fmt::Write;

/// The mark of each kind of dot, in the order of their codes.
const MARKS: [(char, Dot); 4] =
    [('o', Dot::Black), ('.', Dot::Clear), ('#', Dot::White), (',', Dot::AlsoClear)];

/// A fault in a font's text art.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct FontError {
    /// The line that has it, counted from 1.
    pub line: usize,
    /// What is wrong.
    pub cause: String,
}

impl std::fmt::Display for FontError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "line {}: {}", self.line, self.cause)
    }
}

impl std::error::Error for FontError {}

fn character(word: &str) -> Result<char, String> {
    let mut letters = word.chars();
    let numbered = word.strip_prefix("U+").or(word.strip_prefix("u+"));
    let numbered =
        numbered.and_then(|digits| char::from_u32(u32::from_str_radix(digits, 16).ok()?));
    match (letters.next(), letters.next()) {
        (Some(only), None) => Ok(only),
        _ => numbered
            .ok_or(format!("`{word}` is neither one character nor a code point such as U+0020")),
    }
}

fn dots(line: &str) -> Result<Vec<Dot>, String> {
    let dot = |mark: char| {
        let known = MARKS.iter().find(|(own, _)| own.eq_ignore_ascii_case(&mark));
        known.map(|(_, dot)| *dot).ok_or_else(|| {
            format!("{mark:?} is not a dot; write `#` for a lit one, `.` for a clear one and `o` for a black one")
        })
    };
    let dots = line.chars().map(dot).collect::<Result<Vec<_>, _>>()?;
    if dots.len() != GLYPH_WIDTH {
        return Err(format!("this line has {} dots; a glyph is {GLYPH_WIDTH} wide", dots.len()));
    }
    Ok(dots)
}

/// Codes are under `most` unless the text says that it is of format 2.
fn read(origin: &str, text: &str, mut most: usize) -> Result<Typeface, FontError> {
    let (mut font, mut drawn) = (Typeface::new(origin), Vec::new());
    font.glyphs.resize(GLYPHS, Shape::BLANK);
    let lines = (1..).zip(text.trim_start_matches('\u{feff}').lines().map(str::trim));
    let mut lines =
        lines.filter(|(_, line)| !line.is_empty() && !line.starts_with("//")).peekable();
    while let Some((number, line)) = lines.next() {
        let fault = |cause| FontError { line: number, cause };
        let mut words = line.split_whitespace();
        match (words.next().map(str::to_lowercase).as_deref(), words.next()) {
            (Some("format"), Some("1")) => {}
            (Some("format"), Some("2")) => most = Typeface::MOST,
            (Some("format"), Some(other)) => {
                return Err(fault(format!(
                    "this is format {other}; this version reads formats 1 and 2"
                )));
            }
            (Some("glyph"), Some(digits)) => {
                let code = usize::from_str_radix(digits, 16).ok().filter(|code| *code < most);
                let code = code.ok_or_else(|| {
                    fault(format!("`{digits}` is not a code; codes are 00 to {:02X}", most - 1))
                })?;
                if drawn.contains(&code) {
                    return Err(fault(format!("glyph {code:02X} is drawn twice")));
                }
                drawn.push(code);
                for word in words {
                    font.codes.insert(character(word).map_err(fault)?, code as u16);
                }
                let row = |count| {
                    let is_next =
                        |line: &str| ["glyph", "metadata"].iter().any(|it| line.starts_with(it));
                    let next = lines.next_if(|(_, line)| !is_next(&line.to_lowercase()));
                    let (line, text) = next.ok_or_else(|| {
                        fault(format!(
                            "glyph {code:02X} has {count} lines; it needs {GLYPH_HEIGHT}"
                        ))
                    })?;
                    dots(text).map_err(|cause| FontError { line, cause })
                };
                let rows = (0..GLYPH_HEIGHT).map(row).collect::<Result<Vec<_>, _>>()?;
                font.glyphs.resize(font.glyphs.len().max(code + 1), Shape::BLANK);
                font.glyphs[code] = Shape::from_fn(|x, y| rows[y][x]);
            }
            (Some("metadata"), _) if let Some(&code) = drawn.last() => {
                let shape = font.glyphs[code].with_metadata(&line["metadata".len()..]);
                font.glyphs[code] =
                    shape.ok_or_else(|| fault("metadata is ten bytes in hexadecimal".into()))?;
            }
            _ if dots(line).is_ok() => {
                return Err(fault(format!(
                    "a glyph has only {GLYPH_HEIGHT} lines, and starts with `glyph` and its code"
                )));
            }
            // Words above the first glyph are a title.
            _ if drawn.is_empty() => {}
            _ => {
                return Err(fault(
                    "expected `glyph`, a code, and the characters that it shows".into(),
                ));
            }
        }
    }
    if drawn.is_empty() {
        return Err(FontError { line: 1, cause: "there is no glyph in this file".into() });
    }
    Ok(font)
}

impl Shape {
    /// Its lines, as text art has them.
    pub fn art(&self) -> impl Iterator<Item = String> {
        (0..GLYPH_HEIGHT)
            .map(|y| (0..GLYPH_WIDTH).map(|x| MARKS[self.dot(x, y) as usize].0).collect())
    }

    /// The same glyph with the dots of such lines, or why they are none.
    pub fn with_art(&self, lines: &[impl AsRef<str>]) -> Result<Self, String> {
        let rows = lines.iter().map(|line| dots(line.as_ref())).collect::<Result<Vec<_>, _>>()?;
        if rows.len() != GLYPH_HEIGHT {
            return Err(format!("a glyph has {GLYPH_HEIGHT} lines"));
        }
        Ok(self.redrawn(|x, y| rows[y][x]))
    }
}

impl Font {
    /// Reads text art. Codes that it leaves out are blank. Of format 2, this keeps what
    /// [`Typeface::to_font`] does.
    pub fn from_art(origin: &str, text: &str) -> Result<Self, FontError> {
        Ok(read(origin, text, GLYPHS)?.to_font())
    }

    /// The font as text art.
    pub fn to_art(&self) -> String {
        Typeface::from(self).to_art()
    }
}

impl Typeface {
    /// Reads text art. Codes that it leaves out are blank.
    pub fn from_art(origin: &str, text: &str) -> Result<Self, FontError> {
        read(origin, text, Self::MOST)
    }

    /// Whether it has nothing but white and clear dots.
    pub fn is_plain(&self) -> bool {
        self.glyphs.iter().all(|shape| *shape == shape.plane(Dot::White).into())
    }

    /// The font as text art, of format 1 if that can hold it.
    pub fn to_art(&self) -> String {
        let (marks, format) = match self.glyphs.len() <= GLYPHS && self.is_plain() {
            true => ("`#` lit and `.` dark", 1),
            false => ("`#` white, `o` black and `.` clear", 2),
        };
        let mut text = format!(
            "// A font for rastergate: {GLYPH_WIDTH} x {GLYPH_HEIGHT} dots a glyph, {marks}.\nformat {format}\n"
        );
        for (code, shape) in (0..).zip(&self.glyphs) {
            _ = write!(text, "\nglyph {code:02X}");
            for (&character, _) in self.codes.iter().filter(|(_, mapped)| **mapped == code) {
                let is_private = ('\u{E000}'..='\u{F8FF}').contains(&character);
                _ = match character.is_whitespace() || character.is_control() || is_private {
                    true => write!(text, " U+{:04X}", u32::from(character)),
                    false => write!(text, " {character}"),
                };
            }
            text.push('\n');
            text.extend(shape.art().map(|row| row + "\n"));
            text.extend(shape.metadata_text().map(|bytes| format!("metadata {bytes}\n")));
        }
        text
    }
}
