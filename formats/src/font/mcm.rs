//! MAX7456 fonts: a title, and then a byte a line in binary. A glyph is 54 bytes of four dots, and 10 spare.

use super::Glyphs;
use crate::{Error, Text};
use rastergate_spec::{Shape, Typeface};
use std::sync::Arc;

const GLYPH_BYTES: usize = 64;
/// The glyphs of a chip, or of one page of a larger one.
const PAGE: usize = 256;

/// A line without its comment.
pub(super) fn said_in(line: &str) -> &str {
    line.split([';', '#']).next().unwrap_or(line).trim()
}

pub(super) fn is_title(word: &str) -> bool {
    word.eq_ignore_ascii_case("MAX7456")
}

pub(super) fn read(text: &Arc<Text>) -> Result<Glyphs, Error> {
    let byte = |line: &str| u8::from_str_radix(line, 2).ok().filter(|_| line.len() == 8);
    let lines = text.content.lines().map(said_in).filter(|line| !line.is_empty());
    let title = lines.clone().position(is_title).map_or(0, |title| title + 1);
    let bytes = lines.skip(title).map(|line| {
        byte(line).ok_or_else(|| text.place_of(line).error("expected eight binary digits"))
    });
    let bytes = bytes.collect::<Result<Vec<_>, _>>()?;
    if bytes.is_empty() || !bytes.len().is_multiple_of(GLYPH_BYTES) {
        let (glyph, lines) = (bytes.len() / GLYPH_BYTES, bytes.len() % GLYPH_BYTES);
        return Err(Error::in_file(
            &text.path,
            format!("is cut off: glyph {glyph} has {lines} of its {GLYPH_BYTES} lines"),
        ));
    }
    Ok(bytes.as_chunks().0.iter().copied().map(Shape).enumerate().collect())
}

pub(super) fn write(font: &Typeface) -> String {
    let bytes =
        (0..font.glyphs.len().next_multiple_of(PAGE).max(PAGE)).flat_map(|code| font.shape(code).0);
    bytes.fold("MAX7456".into(), |text, byte| text + &format!("\n{byte:08b}"))
}
