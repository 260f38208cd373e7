//! Files that are written: whole or not at all, and never over what a user would miss.

mod drafts;
mod ledger;
mod revision;

pub use drafts::{Draft, discard_drafts};
pub use ledger::{Ledger, Mark, frame_name, frame_number, refuse_overwrite};
pub use revision::revise;

use crate::Error;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

/// A file that appears whole when [`finish`](Self::finish) is called, or not at all.
///
/// `-` is standard output. That, a device or a pipe is written as it goes.
pub struct Output {
    path: PathBuf,
    sink: BufWriter<Box<dyn Write + Send>>,
    /// The hidden file, and the name that it will take.
    draft: Option<(Draft, PathBuf)>,
}

impl Output {
    /// Starts a file, and makes its folder if need be.
    pub fn create(path: &Path) -> Result<Self, Error> {
        let open = || -> io::Result<(Box<dyn Write + Send>, _)> {
            if path == Path::new("-") {
                return Ok((standard_output()?, None));
            } else if path.metadata().is_ok_and(|found| !found.is_file()) {
                return Ok((Box::new(File::options().write(true).open(path)?), None));
            }
            let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
            let folder = target
                .parent()
                .filter(|folder| !folder.as_os_str().is_empty())
                .unwrap_or(Path::new("."));
            std::fs::create_dir_all(folder)?;
            let (file, draft) = Draft::file(folder)?;
            Ok((Box::new(file), Some((draft, target))))
        };
        let (sink, draft) = open().map_err(|cause| unwritable(path, cause))?;
        Ok(Self { path: path.to_owned(), sink: BufWriter::with_capacity(1 << 16, sink), draft })
    }

    /// Writes a whole file.
    pub fn save(path: &Path, bytes: impl AsRef<[u8]>) -> Result<(), Error> {
        let mut output = Self::create(path)?;
        output.put(bytes.as_ref())?;
        output.finish()
    }

    /// Appends bytes.
    pub fn put(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.sink.write_all(bytes).map_err(|cause| unwritable(&self.path, cause))
    }

    /// Gives the file its name.
    pub fn finish(mut self) -> Result<(), Error> {
        self.sink.flush().map_err(|cause| unwritable(&self.path, cause))?;
        drop(self.sink);
        self.draft.map_or(Ok(()), |(draft, target)| {
            std::fs::rename(draft.path(), target).map_err(|cause| unwritable(&self.path, cause))
        })
    }
}

/// Rust's own handle would search every frame for line ends.
#[cfg(unix)]
fn standard_output() -> io::Result<Box<dyn Write + Send>> {
    use std::os::fd::AsFd;
    Ok(Box::new(File::from(io::stdout().as_fd().try_clone_to_owned()?)))
}

#[cfg(not(unix))]
fn standard_output() -> io::Result<Box<dyn Write + Send>> {
    Ok(Box::new(io::stdout()))
}

fn unwritable(path: &Path, cause: io::Error) -> Error {
    Error::in_file(path, format!("cannot be written: {cause}"))
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.sink.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.sink.flush()
    }
}
