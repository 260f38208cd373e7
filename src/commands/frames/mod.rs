//! Where the frames of `render` and `screen` go: to an output, and to or against stored ones.

mod folder;
mod reel;
mod stored;
mod unlike;

pub use folder::pictures_in;
pub use reel::{Format, put_words};
pub use unlike::{Unlike, summary};

use super::html::HtmlFlag;
use crate::console;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};
use rastergate_formats::picture::{self, Depth, Matrix, Picture};
use rastergate_formats::{Error, Ledger, Output, frame_name};
use rastergate_spec::Mode;
use rastergate_view::report::{Exhibit, MOST_EXHIBITS};
use reel::{Encoded, Reel, Target};
use std::path::{Path, PathBuf};
use stored::Stored;

#[derive(clap::Args)]
pub struct FrameFlags {
    /// A .png for the last frame, a folder for all, a .gif, a .y4m video, or - for standard output
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// What OUT is, if its name does not say. raw is ffmpeg's gbrp10le; samples is a composite video_out, as 16-bit little-endian words [default for -: y4m]
    #[arg(long, requires = "output")]
    format: Option<Format>,
    /// Bits for each colour; 16 keeps all ten [default: 8; for --bless, that of the stored frames]
    #[arg(long, value_parser = PossibleValuesParser::new(["8", "16"]).map(|bits| if bits == "8" { Depth::Eight } else { Depth::Sixteen }))]
    depth: Option<Depth>,
    /// The colour matrix of Y4M video, in and out: bt601 or bt709 [default: bt601]
    #[arg(long, value_parser = Matrix::named)]
    pub matrix: Option<Matrix>,
    /// The same for the output alone
    #[arg(long, value_name = "MATRIX", value_parser = Matrix::named)]
    matrix_out: Option<Matrix>,
    /// Compare with the frames stored in a folder
    #[arg(long, value_name = "DIR")]
    check: Option<PathBuf>,
    /// Store the frames there instead
    #[arg(long, value_name = "DIR", num_args = 0..=1, require_equals = false)]
    bless: Option<Option<PathBuf>>,
    /// The folder for a picture of what --check finds
    #[arg(long, value_name = "DIR", default_value = "rastergate-failures")]
    failures: PathBuf,
    /// Write a JUnit report
    #[arg(long, value_name = "FILE")]
    pub junit: Option<PathBuf>,
    #[command(flatten)]
    pub html: HtmlFlag,
}

/// What is to be done with each frame. Any thread can [`prepare`](Self::prepare) one.
pub struct Plan {
    output: Option<Target>,
    blessed: Option<Target>,
    stored: Option<Stored>,
    failures: PathBuf,
    has_page: bool,
}

pub struct Prepared {
    encoded: Vec<Encoded>,
    unlike: Result<Option<Unlike>, Error>,
}

/// What has been done so far.
#[derive(Default)]
pub struct Frames {
    reels: Vec<Reel>,
    count: u64,
    pub unlike: Vec<Unlike>,
    /// For a page: the first frames that differ, and the last of all.
    exhibits: Vec<Exhibit>,
    last: Option<Picture>,
}

impl Frames {
    /// What a page shows: the frames that differ, or else the last one.
    pub fn exhibits(&self) -> Vec<Exhibit> {
        match self.last.as_ref().filter(|_| self.exhibits.is_empty()) {
            Some(last) => vec![Exhibit::picture("The last frame", "", last)],
            None => self.exhibits.clone(),
        }
    }
}

impl FrameFlags {
    /// Whether the frames go to standard output, which `others` of the flags then cannot have.
    pub fn take_stdout(&self, others: &[(&str, bool)]) -> Result<bool, Error> {
        let takes = self.output.as_deref() == Some(Path::new("-"));
        match others.iter().find(|(_, is_given)| takes && *is_given) {
            Some((flag, _)) => Err(Error(format!("{flag} and -o - both need standard output"))),
            None => Ok(takes),
        }
    }

    pub fn format(&self) -> Result<Option<Format>, Error> {
        self.output
            .as_deref()
            .map(|path| self.format.map_or_else(|| Format::of(path), Ok))
            .transpose()
    }

    /// How many frames are stored, if any are.
    pub fn stored_frames(&self) -> Option<u64> {
        Some(folder::frames_from(self.bless.iter().flatten().chain(&self.check).next()?, 0).count()
            as u64)
        .filter(|count| *count > 0)
    }

    /// Enters the outputs for so many frames. Samples are left to the caller.
    pub fn plan(&self, ledger: &mut Ledger, frames: Option<u64>) -> Result<Plan, Error> {
        let lack = || Error("--bless needs a folder, as in --check DIR --bless".into());
        let blessed = self
            .bless
            .as_ref()
            .map(|own| own.as_ref().or(self.check.as_ref()).ok_or_else(lack))
            .transpose()?;
        let checked = self.check.as_ref().filter(|_| blessed.is_none());
        let target = |path: &PathBuf, format, depth: Option<Depth>| Target {
            path: path.clone(),
            format,
            depth: depth.unwrap_or_default(),
            matrix: self.matrix_out.or(self.matrix),
        };
        let output = self
            .output
            .as_ref()
            .zip(self.format()?)
            .map(|(path, format)| target(path, format, self.depth));
        let blessed = blessed.map(|path| {
            target(path, Format::Folder, self.depth.or_else(|| stored::depth_in(path)))
        });
        ledger.reads(checked)?;
        for Target { path, format, .. } in output.iter().chain(&blessed) {
            if *format == Format::Folder {
                folder::enter(ledger, path, frames)?
            } else {
                ledger.named(path)?
            }
        }
        self.junit.iter().try_for_each(|path| ledger.named(path))?;
        self.html.enter(ledger)?;
        let stored = checked.map(|folder| Stored::open(folder, self.depth)).transpose()?;
        Ok(Plan {
            output: output.filter(|it| it.format != Format::Samples),
            blessed,
            stored,
            failures: self.failures.clone(),
            has_page: self.html.is_given(),
        })
    }
}

impl Plan {
    fn targets(&self) -> impl Iterator<Item = &Target> {
        self.output.iter().chain(&self.blessed)
    }

    /// Whether any frame but the last is used.
    pub fn needs_all(&self) -> bool {
        self.stored.is_some() || self.targets().any(|target| target.format != Format::Png)
    }

    pub fn prepare(&self, frame: u64, picture: &Picture) -> Prepared {
        Prepared {
            encoded: self.targets().map(|target| target.encode(picture)).collect(),
            unlike: self.stored.as_ref().map_or(Ok(None), |stored| stored.compare(frame, picture)),
        }
    }

    /// Takes the next frame.
    pub fn put(
        &self,
        frames: &mut Frames,
        mode: &Mode,
        picture: &Picture,
        prepared: Prepared,
    ) -> Result<(), Error> {
        if frames.count == 0 {
            frames.reels = self
                .targets()
                .map(|target| target.start(mode, [picture.width, picture.height]))
                .collect::<Result<_, _>>()?;
        }
        frames.count += 1;
        let unlike = prepared.unlike?;
        if self.has_page {
            let shown = self
                .stored
                .as_ref()
                .zip(unlike.as_ref())
                .filter(|_| frames.exhibits.len() < MOST_EXHIBITS);
            frames.exhibits.extend(shown.map(|(stored, unlike)| stored.exhibit(unlike, picture)));
            frames.last = Some(picture.clone());
        }
        frames.unlike.extend(unlike);
        frames
            .reels
            .iter_mut()
            .zip(prepared.encoded)
            .try_for_each(|(reel, encoded)| reel.put(picture, encoded))
    }

    /// Finishes the outputs, and says what was done with the frames of `source`, which is a `kind` of thing.
    pub fn finish(
        &self,
        frames: &mut Frames,
        (kind, source): (&str, &Path),
        ledger: &mut Ledger,
    ) -> Result<String, Error> {
        let (mut text, mut reels) = (String::new(), frames.reels.drain(..));
        if let Some((target, reel)) = self.output.iter().zip(reels.by_ref()).next() {
            let stale = reel.finish()?;
            console::warn(&Vec::from_iter(stale.first().map(|path| {
                format!("{} and any later frames are from an earlier run", path.display())
            })));
            text += &format!("wrote {}\n", target.path.display());
        }
        if let Some((target, reel)) = self.blessed.as_ref().zip(reels.next()) {
            stored::delete_stale(reel.finish()?)?;
            let plural = if frames.count == 1 { "" } else { "s" };
            text +=
                &format!("stored {} frame{plural} in {}\n", frames.count, target.path.display());
        }
        let Some(stored) = &self.stored else { return Ok(text) };
        frames.unlike.extend(
            stored
                .names_from(frames.count)
                .map(|name| Unlike::because(&name, format!("the {kind} has no such frame"))),
        );
        let ((lines, png), folder) = (summary(&frames.unlike), stored.folder.display());
        text += &lines;
        if let Some(png) = png {
            let [path] = ledger.spare(
                &self.failures,
                &source.file_stem().unwrap_or_default().to_string_lossy(),
                [("png", picture::MARK)],
            )?;
            Output::save(&path, png)?;
            text += &format!("difference picture: {}\n", path.display());
        }
        Ok(text
            + &match frames.unlike[..] {
                [] if frames.count == 0 => String::new(),
                [] => format!("every frame matches {folder}\n"),
                _ => format!(
                    "if the new frames are right, add --bless to store them in {folder}; each {kind} needs a folder of its own\n"
                ),
            })
    }

    /// A test for each frame that was compared.
    pub fn suite(&self, frames: &Frames, source: &Path) -> TestSuite {
        let mut suite = TestSuite::new(source.display().to_string());
        let compared = self.stored.iter().flat_map(|stored| {
            (0..frames.count).map(frame_name).chain(stored.names_from(frames.count))
        });
        for name in compared {
            let fault = frames.unlike.iter().find(|unlike| unlike.name == name);
            suite.add_test_case(test_case(&name, fault.map(|unlike| unlike.reason.clone())));
        }
        suite
    }
}

pub fn test_case(name: &str, fault: Option<String>) -> TestCase {
    let mut status = fault.as_ref().map_or_else(TestCaseStatus::success, |_| {
        TestCaseStatus::non_success(NonSuccessKind::Failure)
    });
    fault.into_iter().for_each(|fault| _ = status.set_message(fault));
    TestCase::new(name, status)
}
