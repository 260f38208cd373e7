//! `--check` and `--bless`: frames that are kept for comparison.

use super::Unlike;
use super::folder::pictures_in;
use crate::console;
use rastergate_formats::picture::{self, Depth, Picture};
use rastergate_formats::{Error, frame_name};
use rastergate_view::report::Exhibit;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

pub fn depth_in(folder: &Path) -> Option<Depth> {
    Some(picture::read_with_depth(&folder.join(frame_name(0))).ok()?.1)
}

/// Deletes the frames that an earlier run stored past the last.
pub fn delete_stale(stale: Vec<PathBuf>) -> Result<(), Error> {
    for path in stale {
        if !picture::MARK.is_on(&path) {
            console::warn(&[format!(
                "{} is named like the next frame, but rastergate did not make it, so it stays",
                path.display()
            )]);
            break;
        }
        std::fs::remove_file(&path).map_err(|cause| Error::in_file(&path, cause))?;
    }
    Ok(())
}

pub struct Stored {
    pub folder: PathBuf,
    names: BTreeSet<String>,
}

impl Stored {
    pub fn open(folder: &Path, depth: Option<Depth>) -> Result<Self, Error> {
        if depth == Some(Depth::Sixteen) && depth_in(folder) == Some(Depth::Eight) {
            console::warn(&[format!(
                "the frames in {} have 8 bits, so only those are compared; --bless stores 16",
                folder.display()
            )]);
        }
        let names = pictures_in(folder)
            .map_err(|cause| Error(format!("{cause}; --bless stores the frames")))?;
        Ok(Self { folder: folder.into(), names })
    }

    /// Each frame is compared at the depth that it was stored with.
    pub fn compare(&self, frame: u64, picture: &Picture) -> Result<Option<Unlike>, Error> {
        let name = frame_name(frame);
        if !self.names.contains(&name) {
            return Ok(Some(Unlike::because(&name, "no such frame is stored".into())));
        }
        let (stored, depth) = picture::read_with_depth(&self.folder.join(&name))?;
        Ok(Unlike::between(&name, [&stored, &picture.to_rgb16(depth)], [&[], &[]], 0.0))
    }

    /// A new frame beside the stored one that it is not.
    pub fn exhibit(&self, unlike: &Unlike, picture: &Picture) -> Exhibit {
        match picture::read_with_depth(&self.folder.join(&unlike.name)) {
            Ok((stored, depth)) => {
                unlike.exhibit([&stored, &picture.to_rgb16(depth)], ["stored", "new"])
            }
            Err(_) => Exhibit::picture(&unlike.name, &unlike.reason, picture),
        }
    }

    /// The names of its frames from one on.
    pub fn names_from(&self, first: u64) -> impl Iterator<Item = String> {
        (first..).map(frame_name).take_while(|name| self.names.contains(name))
    }
}
