//! New dots for some glyphs of a font file, with all else in it left as it is.

use super::{LIMIT_MIB, TextKind, mcm};
use crate::text::read_bytes;
use crate::{Error, Text, revise};
use rastergate_spec::{GLYPH_HEIGHT, GLYPH_WIDTH, Shape, Typeface};
use std::collections::BTreeMap;
use std::path::Path;

fn kind_of(path: &Path) -> Option<TextKind> {
    let text = Text::decode(path, &read_bytes(path, LIMIT_MIB).ok()?);
    match TextKind::of(&text) {
        TextKind::Mcm => mcm::read(&text).ok().map(|_| TextKind::Mcm),
        TextKind::Art => Typeface::from_art("", &text.content).ok().map(|_| TextKind::Art),
        TextKind::Bdf => None,
    }
}

/// Whether [`redraw`] takes a file: it must be an `.mcm` or text art.
pub fn can_redraw(path: &Path) -> bool {
    kind_of(path).is_some()
}

/// Gives some glyphs of a file new dots. They go by their numbers in the file.
pub fn redraw(path: &Path, glyphs: &BTreeMap<usize, Shape>) -> Result<(), Error> {
    let kind = kind_of(path)
        .ok_or_else(|| Error::in_file(path, "only an .mcm or text art can be changed in place"))?;
    revise(path, |text| {
        let mut lines = Vec::from_iter(text.split_inclusive('\n').map(String::from));
        for (&number, shape) in glyphs {
            let done = if kind == TextKind::Mcm {
                in_mcm(&mut lines, number, shape)
            } else {
                in_art(&mut lines, number, shape)
            };
            done.ok_or_else(|| Error::in_file(path, format!("has no room for glyph {number}")))?;
        }
        Ok(lines.concat())
    })
}

/// Puts `new` in place of a line's first characters.
fn overwrite(line: &mut String, new: &str) {
    let start = line.len() - line.trim_start().len();
    line.replace_range(start..start + new.len(), new);
}

fn in_mcm(lines: &mut [String], number: usize, shape: &Shape) -> Option<()> {
    let title =
        lines.iter().position(|line| mcm::is_title(mcm::said_in(line))).map_or(0, |at| at + 1);
    let bytes = lines[title..].iter_mut().filter(|line| !mcm::said_in(line).is_empty());
    let dots = &shape.0[..GLYPH_WIDTH * GLYPH_HEIGHT / 4];
    let own = bytes.skip(number * shape.0.len()).zip(dots);
    (own.map(|(line, byte)| overwrite(line, &format!("{byte:08b}"))).count() == dots.len())
        .then_some(())
}

fn in_art(lines: &mut Vec<String>, number: usize, shape: &Shape) -> Option<()> {
    let is_heading = |line: &String| {
        let mut words = line.split_whitespace();
        words.next().is_some_and(|word| word.eq_ignore_ascii_case("glyph"))
            && words.next().is_some_and(|code| usize::from_str_radix(code, 16) == Ok(number))
    };
    if let Some(heading) = lines.iter().position(is_heading) {
        let rows = lines[heading + 1..]
            .iter_mut()
            .filter(|line| !line.trim().is_empty() && !line.trim().starts_with("//"));
        rows.zip(shape.art()).for_each(|(line, row)| overwrite(line, &row));
    } else if number < Typeface::MOST {
        lines.push(format!("\nglyph {number:02X}\n"));
        lines.extend(shape.art().map(|row| row + "\n"));
    }
    (number < Typeface::MOST).then_some(())
}

#[cfg(test)]
mod tests {
    use super::super::{read_typeface, write_typeface};
    use super::*;
    use rastergate_spec::{Dot, FontRoom};

    #[test]
    fn only_the_dots_of_the_redrawn_glyphs_change() {
        let folder = tempfile::tempdir().unwrap();
        let stripes = Shape::from_fn(|x, _| [Dot::Black, Dot::Clear, Dot::White][x % 3]);
        for (name, comment, code) in
            [("a.mcm", "; mine\n", 65), ("a.txt", "// mine\n", 65), ("b.txt", "// mine\n", 300)]
        {
            let path = folder.path().join(name);
            write_typeface(&Typeface::ascii(), &path).unwrap();
            revise(&path, |text| Ok(text.replacen('\n', &format!("\n{comment}"), 1500))).unwrap();
            let read = || read_typeface(&path, 0, FontRoom::whole(512), &mut Vec::new()).unwrap();
            let before = read();
            redraw(&path, &[(code, stripes)].into()).unwrap();
            let after = read();
            assert_eq!(
                Vec::from_iter((0..512).filter(|&at| after.shape(at) != before.shape(at))),
                [code]
            );
            assert_eq!(after.shape(code), stripes);
            assert_eq!(std::fs::read_to_string(&path).unwrap().matches(comment).count(), 1500);
        }
    }
}
