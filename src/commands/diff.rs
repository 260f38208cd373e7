use super::frames::{Unlike, pictures_in, summary};
use super::html::HtmlFlag;
use crate::console::{self, Outcome, Report};
use rastergate_formats::{Error, Ledger, Output, picture};
use rastergate_view::report::MOST_EXHIBITS;
use rayon::prelude::*;
use serde_json::json;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// Compare two pictures, or two folders of frames: PNG, JPEG or PPM
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  rastergate diff before.png after.png -o difference.png\n  rastergate diff golden out --bless"
)]
pub struct Diff {
    /// A picture or a folder: the stored one
    a: PathBuf,
    /// Another: the new one
    b: PathBuf,
    /// Write a picture of the first difference
    #[arg(short, long, value_name = "PNG")]
    output: Option<PathBuf>,
    /// Let each colour differ by this many steps of 255
    #[arg(long, value_name = "STEPS", default_value_t = 0)]
    tolerance: u8,
    /// Store B as A, in place of comparing them; or A as B, if B does not exist yet
    #[arg(long, conflicts_with_all = ["output", "tolerance", "html"])]
    bless: bool,
    #[command(flatten)]
    html: HtmlFlag,
}

fn stem_of(name: &str) -> String {
    Path::new(name).file_stem().unwrap_or_default().to_string_lossy().into()
}

/// A folder's pictures.
fn by_stem(folder: &Path) -> Result<BTreeMap<String, PathBuf>, Error> {
    let mut pictures = BTreeMap::new();
    for name in pictures_in(folder)? {
        if let Some(other) = pictures.insert(stem_of(&name), folder.join(&name)) {
            return Err(Error::in_file(
                &other,
                format!("and {name} would be stored under one name"),
            ));
        }
    }
    Ok(pictures)
}

impl Diff {
    fn bless(&self) -> Outcome {
        let (stored, new) = if self.b.exists() || !self.a.exists() {
            (&self.a, &self.b)
        } else {
            (&self.b, &self.a)
        };
        let (mut ledger, mut outputs, mut stale) = (Ledger::reading([new]), Vec::new(), Vec::new());
        let mut pairs = vec![(new.clone(), stored.clone())];
        if new.is_dir() {
            let (names, old) =
                (by_stem(new)?, if stored.exists() { by_stem(stored)? } else { BTreeMap::new() });
            pairs = names
                .iter()
                .map(|(stem, path)| {
                    (
                        path.clone(),
                        old.get(stem)
                            .cloned()
                            .unwrap_or_else(|| stored.join(format!("{stem}.png"))),
                    )
                })
                .collect();
            stale.extend(
                old.into_iter().filter(|(stem, _)| !names.contains_key(stem)).map(|(_, path)| path),
            );
        }
        if pairs.is_empty() {
            return Err(Error::in_file(new, "has no picture").into());
        }
        ledger.reads(pairs.iter().map(|(from, _)| from))?;
        for (from, to) in &pairs {
            if !to.extension().is_some_and(|kind| kind.eq_ignore_ascii_case("png")) {
                return Err(Error::in_file(
                    to,
                    "is not named as a PNG, which is what --bless stores",
                )
                .into());
            }
            if new.is_dir() {
                ledger.derived(to, picture::MARK)?
            } else {
                ledger.named(to)?
            }
            outputs.push((to, picture::to_png(from)?));
        }
        outputs.into_iter().try_for_each(|(path, png)| Output::save(path, png))?;
        console::warn(&Vec::from_iter(stale.iter().map(|path| {
            format!("{} has no new frame, and stays; delete it if it is not wanted", path.display())
        })));
        Ok(Report::new(
            true,
            format!("stored {} as {}", new.display(), stored.display()),
            json!({ "frames": pairs.len(), "differences": [] }),
        ))
    }

    pub fn run(self) -> Outcome {
        if self.bless {
            return self.bless();
        }
        let pairs: Vec<(String, [PathBuf; 2])> = if self.a.is_dir() || self.b.is_dir() {
            let ([a, b], mut names) = ([pictures_in(&self.a)?, pictures_in(&self.b)?], Vec::new());
            if a.is_empty() && b.is_empty() {
                return Err(Error::in_file(&self.a, "neither folder has a picture").into());
            }
            // A picture that has no namesake goes with one of the same stem, as a PPM does with its PNG.
            let mut spare = BTreeMap::from_iter(a.difference(&b).map(|name| (stem_of(name), name)));
            for name in &b {
                names.push([
                    spare.remove(&stem_of(name)).filter(|_| !a.contains(name)).unwrap_or(name),
                    name,
                ]);
            }
            let paired = BTreeSet::from_iter(names.iter().map(|[own, _]| *own));
            names.extend(a.iter().filter(|name| !paired.contains(name)).map(|name| [name, name]));
            names.sort();
            names.into_iter().map(|[a, b]| (b.clone(), [self.a.join(a), self.b.join(b)])).collect()
        } else {
            vec![(self.b.display().to_string(), [self.a.clone(), self.b.clone()])]
        };
        let mut ledger = Ledger::reading(pairs.iter().flat_map(|(_, paths)| paths));
        self.output.iter().try_for_each(|output| ledger.named(output))?;
        self.html.enter(&mut ledger)?;
        let compare = |(name, [a, b]): &(String, [PathBuf; 2])| match [a, b]
            .into_iter()
            .find(|path| self.a.is_dir() && !path.exists())
        {
            Some(missing) => {
                Ok(Some(Unlike::because(name, format!("{} is missing", missing.display()))))
            }
            None => {
                let (a, b) = (picture::read_with_alpha(a)?, picture::read_with_alpha(b)?);
                Ok(Unlike::between(name, [&a.0, &b.0], [&a.1, &b.1], self.tolerance.into()))
            }
        };
        let unlike: Vec<_> = pairs
            .par_iter()
            .map(compare)
            .collect::<Result<Vec<_>, Error>>()?
            .into_iter()
            .flatten()
            .collect();

        let (mut text, png) = summary(&unlike);
        if let Some((output, png)) = self.output.as_ref().zip(png) {
            Output::save(output, png)?;
            text += &format!("wrote {}\n", output.display());
        } else if unlike.is_empty() {
            text = if pairs.len() == 1 {
                "the pictures match".into()
            } else {
                format!("all {} frames match", pairs.len())
            };
        }
        let json = json!({ "frames": pairs.len(), "differences": unlike.iter().map(Unlike::to_json).collect::<Vec<_>>() });
        let (mut report, labels) = (
            Report::new(unlike.is_empty(), text, json),
            [&self.a, &self.b].map(|path| path.display().to_string()),
        );
        let exhibit = |unlike: &Unlike| {
            let (_, [a, b]) = pairs.iter().find(|(name, _)| *name == unlike.name)?;
            Some(unlike.exhibit(
                [&picture::read(a).ok()?, &picture::read(b).ok()?],
                [&labels[0], &labels[1]],
            ))
        };
        let exhibits = Vec::from_iter(
            unlike.iter().filter(|_| self.html.is_given()).filter_map(exhibit).take(MOST_EXHIBITS),
        );
        self.html.save(&format!("diff {}", labels.join(" ")), &mut report, &exhibits)?;
        Ok(report)
    }
}
