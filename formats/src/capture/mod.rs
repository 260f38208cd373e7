//! Logic-analyser captures: their transfers, what those mean to our chips, and scenes that replay
//! them. `docs/captures.md` describes the formats.
//!
//! A file is read from its start for each job, and never held in memory.

pub mod dump;

mod bus;
mod cells;
mod hints;
mod lines;
mod listing;
mod meaning;
mod recording;
mod replay;
mod table;
mod transfer;
mod upload;
mod vcd;
mod warnings;
mod waves;

pub use crate::action::{Acknowledge, Bus, Recording};
pub use bus::Wiring;
pub use hints::Hints;
pub use meaning::{Effect, Meaning};
pub(crate) use replay::Replay;
pub use transfer::{Byte, Ending, Timebase, Transfer};
pub(crate) use warnings::printable;

use crate::Error;
use bus::Decoded;
use meaning::Interpreter;
use std::io::Read;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use table::Table;
use warnings::Warnings;
use waves::Waves;

fn go_on(is_wanted: bool) -> ControlFlow<()> {
    if is_wanted { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
}

enum Content {
    Waves(Waves),
    Table(Box<Table>),
    Listing,
}

/// A capture whose format and bus lines have been found.
#[non_exhaustive]
pub struct Capture {
    /// Its file.
    pub path: PathBuf,
    /// Its format, in words.
    pub format: &'static str,
    /// How it counts time.
    pub timebase: Timebase,
    /// Its buses. An analyser's export has transfers but no lines, so none.
    pub wirings: Vec<Wiring>,
    /// For an analyser's export of I²C, whether it was taken to print addresses in 7 bits or 8.
    pub address_bits: Option<u8>,
    /// What was assumed in reading it.
    pub notes: Vec<String>,
    pub(crate) hints: Hints,
    content: Content,
}

/// The first bytes of a file that can be read again.
fn magic(path: &Path) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    if !path.metadata().map_err(|cause| lines::unreadable(path, cause))?.is_file() {
        return Err(Error::in_file(
            path,
            "is not a plain file; a capture is read more than once, so save it first",
        ));
    }
    let read = std::fs::File::open(path).and_then(|file| file.take(8).read_to_end(&mut bytes));
    read.map(|_| bytes).map_err(|cause| lines::unreadable(path, cause))
}

const ZIP: &[u8] = b"PK\x03\x04";

fn unknown(path: &Path, magic: &[u8], head: &[(u64, String)]) -> Error {
    let what = match (magic, head.first()) {
        ([], _) => "is empty".into(),
        (b"<SALEAE>", _) => "is one channel in Saleae's binary form".into(),
        ([0x1F, 0x8B, ..], _) => "is compressed with gzip".into(),
        (_, Some((_, line))) if !line.contains(|c: char| c.is_control() && c != '\t') => {
            format!("starts with {:?}, and has no rows with two or more channels", printable(line))
        }
        _ => "is in no format that is known here".into(),
    };
    Error::in_file(
        path,
        format!(
            "{what}; a capture is a sigrok .sr, a VCD, CSV from a logic analyser or a scope, or lines of bytes in hexadecimal"
        ),
    )
}

/// Whether a file is to be read as a capture, and not as a scene.
pub fn is_capture(path: &Path) -> bool {
    let ending = path.extension().unwrap_or_default().to_ascii_lowercase();
    let looks_so = |magic: Vec<u8>| {
        let is_known = |head: Vec<_>| {
            waves::vcd::is_vcd(&head)
                || table::is_table(&head)
                || waves::csv::is_csv(&head)
                || listing::is_listing(&head)
        };
        magic.starts_with(ZIP) || lines::head(path).is_ok_and(is_known)
    };
    ["sr", "vcd", "csv"].iter().any(|known| ending == *known)
        || (ending != "toml" && magic(path).is_ok_and(looks_so))
}

impl Capture {
    /// Tells the format by the content, and finds the buses. It fails if there is no transfer.
    pub fn open(path: &Path, hints: &Hints) -> Result<Self, Error> {
        let (magic, head) = (magic(path)?, lines::head(path)?);
        let content = if magic.starts_with(ZIP) {
            Content::Waves(waves::session::open(path, hints)?)
        } else if waves::vcd::is_vcd(&head) {
            Content::Waves(waves::vcd::open(path, hints)?)
        } else if let Some(table) = Table::open(path, &head, hints)? {
            Content::Table(Box::new(table))
        } else if listing::is_listing(&head) {
            Content::Listing
        } else {
            Content::Waves(
                waves::csv::open(path, &head, hints)?
                    .ok_or_else(|| unknown(path, &magic, &head))?,
            )
        };
        let (format, timebase, mut notes, wirings, address_bits) = match &content {
            Content::Waves(waves) => (
                waves.format,
                waves.timebase,
                waves.notes.clone(),
                bus::find(path, waves, hints)?,
                None,
            ),
            Content::Table(table) => (
                table.format(),
                Timebase::SECONDS,
                table.notes.clone(),
                Vec::new(),
                table.address_bits,
            ),
            Content::Listing => (
                "list of bytes, with one select on each line",
                Timebase::LINES,
                Vec::new(),
                Vec::new(),
                None,
            ),
        };
        if timebase.unit() == "sample" {
            notes.push("it gives no sample rate, so times count samples and no timing is checked; --sample-rate gives one".into());
        }
        Ok(Self {
            path: path.into(),
            format,
            timebase,
            wirings,
            address_bits,
            notes,
            hints: hints.clone(),
            content,
        })
    }

    /// Gives `sink` each transfer as it ends, until that breaks off. Returns the warnings: of damage
    /// to the file, and of what the datasheets forbid.
    pub fn decode(
        &self,
        mut sink: impl FnMut(&Transfer, &Meaning) -> ControlFlow<()>,
    ) -> Result<Vec<String>, Error> {
        let reads_on_fall = self.wirings.iter().any(Wiring::reads_on_fall);
        let mut interpreter = Interpreter::new(self.hints.devices(), self.timebase, reads_on_fall);
        let mut damage = Warnings::default();
        let mut hand_on = |transfer: Transfer| sink(&transfer, &interpreter.take(&transfer));
        let stumps = match &self.content {
            Content::Waves(waves) => self.decode_waves(waves, &mut damage, hand_on)?,
            Content::Listing => listing::scan(&self.path, &mut damage, &mut hand_on)
                .map(|()| Warnings::default())?,
            Content::Table(table) => {
                table.scan(&mut damage, &mut hand_on).map(|()| Warnings::default())?
            }
        };
        let warnings =
            [damage, stumps, interpreter.finish()].into_iter().flat_map(Warnings::into_lines);
        let warnings = self.wirings.iter().filter_map(|it| it.doubt.clone()).chain(warnings);
        Ok(warnings.map(|warning| format!("{}: {warning}", self.path.display())).collect())
    }

    fn decode_waves(
        &self,
        waves: &Waves,
        damage: &mut Warnings,
        mut sink: impl FnMut(Transfer) -> ControlFlow<()>,
    ) -> Result<Warnings, Error> {
        let channels: Vec<_> =
            self.wirings.iter().flat_map(|wiring| wiring.channels.clone()).collect();
        let mut decoders: Vec<_> =
            self.wirings.iter().map(|wiring| (wiring.decoder(), wiring.channels.len())).collect();
        let (mut decoded, mut stumps, mut flow) =
            (Decoded::default(), Warnings::default(), go_on(true));
        let mut hand_on = |decoded: &mut Decoded| {
            for time in decoded.stumps.drain(..) {
                stumps.add(("stump", 0), || {
                    format!("the transfer at {} ends inside its address", self.timebase.show(time))
                });
            }
            decoded.transfers.drain(..).try_for_each(&mut sink)
        };
        waves.file.scan(&channels, damage, &mut |time, mut levels| {
            for (decoder, width) in &mut decoders {
                decoder.step(time, (levels & ((1 << *width) - 1)) as u8, &mut decoded);
                levels >>= *width;
            }
            flow = hand_on(&mut decoded);
            flow
        })?;
        if flow.is_continue() {
            decoders.iter_mut().for_each(|(decoder, _)| decoder.finish(&mut decoded));
            _ = hand_on(&mut decoded);
        }
        Ok(stumps)
    }

    /// Gives `sink` the first levels of one of [`Self::wirings`], and then each change, with a bit for
    /// each of its lines from bit 0 up.
    pub fn levels(
        &self,
        wiring: &Wiring,
        mut sink: impl FnMut(f64, u8) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        let Content::Waves(waves) = &self.content else { return Ok(()) };
        let mask = (1 << wiring.channels.len()) - 1;
        waves.file.scan(&wiring.channels, &mut Warnings::default(), &mut |time, levels| {
            sink(time, (levels & mask) as u8)
        })
    }
}
