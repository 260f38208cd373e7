//! Changes to a text file that a person keeps.

use super::Output;
use crate::text::{Encoding, read_bytes};
use crate::{Error, Text};
use std::path::Path;

const LIMIT_MIB: u64 = 32;

/// Replaces a text file with what `change` makes of its text. Its encoding, its byte-order mark, its line ends and its
/// permissions stay.
pub fn revise(
    path: &Path,
    change: impl FnOnce(&str) -> Result<String, Error>,
) -> Result<(), Error> {
    let bytes = read_bytes(path, LIMIT_MIB)?;
    let unwritable = |cause| super::unwritable(path, cause);
    let permissions = path.metadata().map_err(unwritable)?.permissions();
    if permissions.readonly() {
        return Err(Error::in_file(path, "is read-only"));
    }
    let (encoding, old) = Encoding::decode(&bytes);
    let mut new = change(&Text::new(path, &old).content)?;
    if let Some(end) = ["\r\n", "\r"].into_iter().find(|end| old.contains(end)) {
        new = new.replace('\n', end);
    }
    if old.starts_with('\u{FEFF}') {
        new.insert(0, '\u{FEFF}');
    }
    Output::save(path, encoding.encode(new))?;
    std::fs::set_permissions(path, permissions).map_err(unwritable)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_keeps_its_encoding_and_its_line_ends() {
        let wide = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
        let cases: [(Vec<u8>, Vec<u8>); 4] = [
            ("é\n".into(), "é\nb\n".into()),
            ("\u{FEFF}é\r\n".into(), "\u{FEFF}é\r\nb\r\n".into()),
            (b"\xE9\n".into(), b"\xE9\nb\n".into()),
            (wide("\u{FEFF}é\r\n"), wide("\u{FEFF}é\r\nb\r\n")),
        ];
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("scene.toml");
        for (before, after) in cases {
            std::fs::write(&path, before).unwrap();
            revise(&path, |text| {
                assert_eq!(text, "é\n");
                Ok(format!("{text}b\n"))
            })
            .unwrap();
            assert_eq!(std::fs::read(&path).unwrap(), after);
        }
    }
}
