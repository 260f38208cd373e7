//! Fonts for on-screen displays: MAX7456 `.mcm`, BDF, PSF, PNG sheets and our text art. `docs/fonts.md` has the details.

mod bdf;
mod bitmap;
mod map;
mod mcm;
mod psf;
mod redraw;
mod sheet;

pub(crate) use map::map_of;
pub use redraw::{can_redraw, redraw};

use crate::text::read_bytes;
use crate::{Error, Output, Text};
use rastergate_spec::{Dot, Font, FontRoom, Shape, Typeface};
use std::collections::BTreeMap;
use std::io::Read;
use std::ops::Range;
use std::path::Path;

const LIMIT_MIB: u64 = 32;

/// A font file's glyphs, by their numbers there.
type Glyphs = BTreeMap<usize, Shape>;
/// The number of the glyph that shows each character.
type Codes = Vec<(char, usize)>;

/// The fonts that are text.
#[derive(Clone, Copy, PartialEq)]
enum TextKind {
    Bdf,
    Mcm,
    Art,
}

impl TextKind {
    fn of(text: &Text) -> Self {
        let first_words =
            || text.content.lines().take(50).filter_map(|line| line.split_whitespace().next());
        if first_words().any(|word| word.eq_ignore_ascii_case("STARTFONT")) {
            Self::Bdf
        } else if first_words().any(mcm::is_title)
            || text.path.extension().is_some_and(|kind| kind.eq_ignore_ascii_case("mcm"))
        {
            Self::Mcm
        } else {
            Self::Art
        }
    }
}

/// [`read_typeface`], for a core that holds only a [`Font`].
pub fn read(path: &Path, first: usize, warnings: &mut Vec<String>) -> Result<Font, Error> {
    Ok(read_typeface(path, first, FontRoom::PLAIN, warnings)?.to_font())
}

/// Reads a font of any kind, which its content tells. Glyph `first + n` goes to code `n`. What does not fit `room` is warned of.
pub fn read_typeface(
    path: &Path,
    first: usize,
    room: FontRoom,
    warnings: &mut Vec<String>,
) -> Result<Typeface, Error> {
    let (window, mut notes) = (first..first + room.glyphs, Vec::new());
    let (glyphs, codes) = read_all(path, &window, &mut notes)?;
    if glyphs.range(window.clone()).next().is_none() {
        return Err(Error::in_file(
            path,
            format!("has no glyph from {} to {}", window.start, window.end - 1),
        ));
    }
    let (mut font, kept) = (Typeface::new(path.to_string_lossy()), first..first + Typeface::MOST);
    for (number, shape) in glyphs.range(kept.clone()) {
        font.glyphs.resize(number - first, Shape::BLANK);
        font.glyphs.push(*shape);
    }
    let codes = codes.into_iter().filter(|(_, number)| kept.contains(number));
    font.codes = codes.map(|(character, number)| (character, (number - first) as u16)).collect();

    if !glyphs.range(window.clone()).any(|(_, shape)| shape.has(Dot::White)) {
        notes.push(
            "its glyphs have no lit dot, so text will not show; in a picture, only white is lit"
                .into(),
        );
    }
    let left_out = glyphs
        .iter()
        .filter(|(number, shape)| !window.contains(number) && !shape.is_blank())
        .count();
    if left_out > 0 {
        notes.push(format!("{left_out} glyphs do not fit: the {} codes hold numbers {} to {}, and the setting font_first (`--param font_first=N`, or `font --first N`) picks others", room.glyphs, window.start, window.end - 1));
    }
    notes.extend(loss_of_black(&font, room));
    warnings.extend(notes.into_iter().map(|note| format!("{}: {note}", path.display())));
    Ok(font)
}

/// The warning for a font whose black dots have no room.
pub(crate) fn loss_of_black(font: &Typeface, room: FontRoom) -> Option<String> {
    let count = font.glyphs.iter().take(room.glyphs).filter(|shape| shape.has(Dot::Black)).count();
    (count > 0 && !room.is_whole).then(|| {
        format!("{count} glyphs lose their black dots, since this core keeps only the white ones")
    })
}

/// Glyphs of another size are placed so that those in `window` keep the most dots.
fn read_all(
    path: &Path,
    window: &Range<usize>,
    notes: &mut Vec<String>,
) -> Result<(Glyphs, Codes), Error> {
    let bytes = unpacked(path)?;
    let origin = path.to_string_lossy();
    Ok(if bytes.starts_with(b"\x89PNG") {
        sheet::read(path, &bytes, notes)?
    } else if psf::is_psf(&bytes) {
        let psf = psf::read(&bytes).map_err(|cause| Error::in_file(path, cause))?;
        (bitmap::place(&psf.dots, psf.size, window.clone(), notes), psf.codes)
    } else if bytes.starts_with(b"\x01fcp") {
        return Err(Error::in_file(path, "is a PCF font; pcf2bdf makes a BDF of it"));
    } else if image::guess_format(&bytes).is_ok_and(|format| format != image::ImageFormat::Pnm)
        && str::from_utf8(&bytes).is_err()
    {
        return Err(Error::in_file(
            path,
            "is a picture, but not a PNG; a sheet must be one, so that its dots are exact",
        ));
    } else {
        let text = Text::decode(path, &bytes);
        let kind = TextKind::of(&text);
        if kind == TextKind::Bdf {
            let (dots, size) = bdf::read(&text)?;
            let glyphs = bitmap::place(&dots, size, window.clone(), notes);
            let codes = glyphs
                .keys()
                .filter_map(|&number| Some((char::from_u32(number as u32)?, number)))
                .collect();
            (glyphs, codes)
        } else if kind == TextKind::Mcm {
            let glyphs = mcm::read(&text)?;
            let codes = map::of_osd_font(&glyphs);
            (glyphs, codes)
        } else {
            let art = Typeface::from_art(&origin, &text.content)
                .map_err(|fault| Error(format!("{origin}:{}: {}", fault.line, fault.cause)))?;
            (
                art.glyphs.iter().copied().enumerate().collect(),
                art.codes.iter().map(|(&character, &code)| (character, code.into())).collect(),
            )
        }
    })
}

/// A file's bytes. Linux keeps its fonts compressed with gzip.
fn unpacked(path: &Path) -> Result<Vec<u8>, Error> {
    let (bytes, mut plain) = (read_bytes(path, LIMIT_MIB)?, Vec::new());
    if !bytes.starts_with(&[0x1F, 0x8B]) {
        return Ok(bytes);
    }
    match flate2::read::GzDecoder::new(&bytes[..])
        .take((LIMIT_MIB << 20) + 1)
        .read_to_end(&mut plain)
    {
        Ok(size) if size as u64 <= LIMIT_MIB << 20 => Ok(plain),
        Ok(_) => Err(Error::in_file(path, format!("is too large; the limit is {LIMIT_MIB} MiB"))),
        Err(cause) => Err(Error::in_file(path, format!("is cut off or damaged: {cause}"))),
    }
}

/// [`write_typeface`] for a [`Font`].
pub fn write(font: &Font, path: &Path) -> Result<(), Error> {
    write_typeface(&font.into(), path)
}

/// Writes a font as `.mcm`, as a `.png` sheet or as `.txt` art, by the name's ending.
pub fn write_typeface(font: &Typeface, path: &Path) -> Result<(), Error> {
    Output::save(path, encode(font, path)?)
}

/// The bytes that [`write_typeface`] writes.
pub fn encode(font: &Typeface, name: &Path) -> Result<Vec<u8>, Error> {
    match name.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("mcm") => Ok(mcm::write(font).into()),
        Some("png") => Ok(sheet::write(font)),
        Some("txt" | "art" | "") => Ok(font.to_art().into()),
        _ => Err(Error::in_file(name, "a font is written as .mcm, .png or .txt")),
    }
}
