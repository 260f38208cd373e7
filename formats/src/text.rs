use crate::Error;
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use std::fmt::Display;
use std::io::Read;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

/// A text file, with no byte-order mark and with plain line ends.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Text {
    /// Where it came from.
    pub path: PathBuf,
    /// What it says.
    pub content: String,
    /// Where each line ends, once a line's number has been asked for.
    line_ends: OnceLock<Vec<usize>>,
}

/// Reads a whole file, unless it has more than `limit` MiB.
pub(crate) fn read_bytes(path: &Path, limit: u64) -> Result<Vec<u8>, Error> {
    let unreadable = |cause| Error::in_file(path, format!("cannot be read: {cause}"));
    let file = std::fs::File::open(path).map_err(unreadable)?;
    let mut bytes = Vec::new();
    let claimed = file.metadata().map_err(unreadable)?.len();
    if claimed > limit << 20
        || file.take((limit << 20) + 1).read_to_end(&mut bytes).map_err(unreadable)? as u64
            > limit << 20
    {
        return Err(Error::in_file(path, format!("is too large; the limit is {limit} MiB")));
    }
    Ok(bytes)
}

/// How a file's characters are stored.
#[derive(Clone, Copy)]
pub(crate) enum Encoding {
    Utf8,
    Latin1,
    Utf16Little,
    Utf16Big,
}

impl Encoding {
    /// That of some bytes, and their characters.
    pub(crate) fn decode(bytes: &[u8]) -> (Self, String) {
        let wide = |unit: fn([u8; 2]) -> u16| {
            String::from_utf16_lossy(
                &bytes.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>(),
            )
        };
        match bytes {
            [0xFF, 0xFE, ..] | [1..=255, 0, 1..=255, 0, ..] => {
                (Self::Utf16Little, wide(u16::from_le_bytes))
            }
            [0xFE, 0xFF, ..] | [0, 1..=255, 0, 1..=255, ..] => {
                (Self::Utf16Big, wide(u16::from_be_bytes))
            }
            _ => match str::from_utf8(bytes) {
                Ok(text) => (Self::Utf8, text.into()),
                Err(_) => (Self::Latin1, bytes.iter().copied().map(char::from).collect()),
            },
        }
    }

    /// A text that Latin-1 cannot hold becomes UTF-8.
    pub(crate) fn encode(self, text: String) -> Vec<u8> {
        match self {
            Self::Utf8 => text.into(),
            Self::Latin1 => {
                Result::from_iter(text.chars().map(u8::try_from)).unwrap_or_else(|_| text.into())
            }
            Self::Utf16Little => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Self::Utf16Big => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        }
    }
}

impl Text {
    /// Text from memory, which errors will call `path`.
    pub fn new(path: impl Into<PathBuf>, content: &str) -> Arc<Self> {
        let content = content
            .trim_start_matches('\u{FEFF}')
            .trim_end_matches('\u{1A}')
            .replace("\r\n", "\n")
            .replace('\r', "\n");
        Arc::new(Self { path: path.into(), content, line_ends: OnceLock::new() })
    }

    /// Reads UTF-8, UTF-16 or Latin-1, up to `limit` MiB.
    pub fn read(path: &Path, limit: u64) -> Result<Arc<Self>, Error> {
        Ok(Self::decode(path, &read_bytes(path, limit)?))
    }

    pub(crate) fn decode(path: &Path, bytes: &[u8]) -> Arc<Self> {
        Self::new(path, &Encoding::decode(bytes).1)
    }

    /// The line of a byte, counted from 1.
    pub(crate) fn line_of(&self, byte: usize) -> usize {
        let ends = || memchr::memchr_iter(b'\n', self.content.as_bytes()).collect();
        1 + self.line_ends.get_or_init(ends).partition_point(|&end| end < byte)
    }

    /// A path that this text gives. It may have been written on Windows.
    pub(crate) fn beside(&self, path: &str) -> PathBuf {
        let folder = self.path.parent().unwrap_or(&self.path);
        Some(folder.join(path))
            .filter(|path| path.exists())
            .unwrap_or_else(|| folder.join(path.replace('\\', "/")))
    }

    /// The place of a slice of [`Self::content`].
    pub fn place_of(self: &Arc<Self>, slice: &str) -> Place {
        let start = slice
            .as_ptr()
            .addr()
            .saturating_sub(self.content.as_ptr().addr())
            .min(self.content.len());
        Place::In(self.clone(), start..start + slice.len())
    }
}

/// Where something was said.
#[derive(Debug, Clone)]
pub enum Place {
    /// Outside any file, such as in a flag.
    Named(String),
    /// In these bytes of a text.
    In(Arc<Text>, Range<usize>),
}

impl Display for Place {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Named(name) => f.write_str(name),
            Self::In(text, span) => {
                write!(f, "{}:{}", text.path.display(), text.line_of(span.start))
            }
        }
    }
}

impl Place {
    /// A fault here, with the line quoted if there is one.
    pub fn error(&self, cause: impl Display) -> Error {
        const LONGEST_QUOTE: usize = 2000;
        let mut message = format!("{self}: {cause}");
        if let Self::In(text, span) = self {
            let content = &text.content;
            let start = content.floor_char_boundary(span.start);
            let line_start = content[..start].rfind('\n').map_or(0, |at| at + 1);
            let line = content[line_start..].lines().next().unwrap_or_default();
            if line.len() <= LONGEST_QUOTE {
                let marked = (start - line_start).min(line.len())
                    ..line.floor_char_boundary(span.end.max(start) - line_start);
                let snippet = Snippet::source(line)
                    .line_start(text.line_of(start))
                    .annotation(AnnotationKind::Primary.span(marked));
                message += "\n";
                message +=
                    &Renderer::plain().render(&[Group::with_level(Level::ERROR).element(snippet)]);
            }
        }
        Error(message)
    }
}
