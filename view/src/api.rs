//! The questions that the page asks, and their answers.

use crate::draft::Draft;
use crate::media::{base64, digest, png_address};
use crate::session::{Edited, Session, lock};
use crate::verification::Verification;
use crate::{Subject, Viewer, controls, glyphs, steps, timeline};
use oxhttp::model::StatusCode;
use rastergate_formats::picture::{Depth, Picture};
use rastergate_formats::{font, revise};
use rastergate_sim::{Circuit, Error};
use serde::Deserialize;
use serde_json::{Value, json};
use std::path::Path;
use std::sync::{Arc, Mutex};

/// The frames of one answer have about so many pixels.
const FILM_PIXELS: u64 = 10_000_000;
const MOST_FILM_FRAMES: u64 = 60;

#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "snake_case")]
pub(crate) enum Question {
    /// What stays the same while the page is open.
    Subject,
    Version,
    /// A frame, and all that the panels show of it.
    Look {
        frame: u64,
    },
    /// Some frames from one on.
    Film {
        frame: u64,
    },
    Line {
        frame: u64,
        row: u32,
    },
    Font,
    Verify,
    Verdict,
    /// `stamp` is that of the file as it was when the page made its first change.
    SaveScene {
        stamp: String,
    },
    SaveFont {
        stamp: String,
    },
    Download {
        what: Download,
    },
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Download {
    Verilog,
    VerilogWithScene,
    Scene,
    Mcm,
    Txt,
    Png,
}

/// Why there is no answer.
pub(crate) struct Refusal(pub StatusCode, pub String);

impl<E: Into<Error>> From<E> for Refusal {
    fn from(cause: E) -> Self {
        Self(StatusCode::UNPROCESSABLE_ENTITY, cause.into().to_string())
    }
}

fn changed_on_disk(path: &Path) -> String {
    format!("{} has changed on disk since your first change here", path.display())
}

fn as_address(picture: &Picture) -> String {
    png_address(&picture.to_png(Depth::Eight))
}

pub(crate) struct Api {
    session: Session,
    threads: usize,
    verification: Mutex<Option<Arc<Verification>>>,
    /// Held from comparing a file's stamp to writing that file.
    saving: Mutex<()>,
}

impl Api {
    pub(crate) fn new(viewer: Viewer, threads: usize) -> Self {
        Self {
            session: Session::new(viewer),
            threads,
            verification: Mutex::default(),
            saving: Mutex::default(),
        }
    }

    pub(crate) fn answer(&self, question: Question, draft: &Draft) -> Result<Value, Refusal> {
        let (viewer, edited) = (&self.session.viewer, || self.session.edited(draft));
        Ok(match question {
            Question::Subject => self.subject(),
            Question::Version => self.session.version().into(),
            Question::Look { frame } => self.look(&edited()?, draft, frame)?,
            Question::Film { frame } => {
                let scene = edited()?.shown(draft)?;
                let pixels =
                    viewer.catalogue.picture_size(&scene).map(u64::from).iter().product::<u64>();
                let count = (FILM_PIXELS / pixels.max(1)).clamp(1, MOST_FILM_FRAMES);
                viewer
                    .catalogue
                    .render_some(&scene, frame..frame.saturating_add(count), as_address)?
                    .into()
            }
            Question::Line { frame, row } => {
                json!(viewer.catalogue.scan_line(&edited()?.shown(draft)?, frame, row)?)
            }
            Question::Font => json!(glyphs::describe(&edited()?.scene)),
            Question::Verify => {
                let mut current = lock(&self.verification);
                if current.as_ref().is_some_and(|job| job.is_running()) {
                    return Err(Error::input("a verification is still running").into());
                }
                current
                    .insert(Verification::start(viewer, edited()?.whole(draft)?, self.threads)?)
                    .describe()
            }
            Question::Verdict => json!(lock(&self.verification).as_ref().map(|job| job.describe())),
            Question::SaveScene { stamp } => self.save_scene(draft, &stamp)?,
            Question::SaveFont { stamp } => self.save_font(draft, stamp)?,
            Question::Download { what } => self.download(&edited()?, draft, what)?,
        })
    }

    fn subject(&self) -> Value {
        let Viewer { subject, verilog, .. } = &self.session.viewer;
        let example = |(name, text): &(String, String)| {
            let comment =
                text.lines().next().and_then(|line| line.strip_prefix("# ")).unwrap_or_default();
            json!({ "name": name, "about": comment.split_inclusive(". ").next().map(str::trim) })
        };
        let (kind, name, examples) = match subject {
            Subject::Examples(examples) => {
                ("examples", None, examples.iter().map(example).collect())
            }
            Subject::Scene(path) => ("scene", Some(path.to_string_lossy()), Vec::new()),
            Subject::Capture(path, _) => ("capture", Some(path.to_string_lossy()), Vec::new()),
        };
        json!({ "kind": kind, "name": name, "examples": examples, "verilog": verilog.as_ref().map(|path| path.to_string_lossy()) })
    }

    fn look(&self, edited: &Edited, draft: &Draft, frame: u64) -> Result<Value, Error> {
        let (Viewer { catalogue, context, .. }, scene) =
            (&self.session.viewer, edited.shown(draft)?);
        let (frame, mode) = (frame.min(scene.frames - 1), &scene.settings.mode);
        let so_far = steps::up_to(&scene, frame);
        let (pictures, log) = rayon::join(
            || catalogue.render_some(&scene, frame..frame + 1, as_address),
            || catalogue.log(&so_far),
        );
        let (picture, log) = (pictures?.pop(), log?);
        Ok(json!({
        "design": scene.core.name, "summary": scene.core.summary,
        "frame": frame, "frames": scene.frames, "frame_hz": mode.field_hz() / f64::from(mode.fields()),
        "picture": picture, "size": catalogue.picture_size(&scene),
        "explanations": Vec::from_iter(log.explanations.iter().map(|it| &it.text)),
        "warnings": Vec::from_iter(scene.warnings.iter().chain(&log.warnings)),
        "settings": controls::settings(&scene, context),
        "chips": controls::chips(&scene, &log.state),
        "grid": controls::grid(&so_far, &log.state),
        "timeline": timeline::describe_near(&edited.scene, draft.steps),
        "stamps": { "scene": digest(&edited.original.content), "font": glyphs::stamp(&edited.scene) },
        }))
    }

    fn save_scene(&self, draft: &Draft, stamp: &str) -> Result<Value, Refusal> {
        let Subject::Scene(path) = &self.session.viewer.subject else {
            return Err(Error::input("this is no scene file; download it").into());
        };
        let (_saving, edited) = (lock(&self.saving), self.session.edited(draft)?);
        if digest(&edited.original.content) != stamp {
            return Err(Refusal(StatusCode::CONFLICT, changed_on_disk(path)));
        }
        // Reading the scene's other files has taken time.
        revise(path, |text| match text == edited.original.content {
            true => Ok(edited.scene.text.content.clone()),
            false => Err(rastergate_formats::Error(changed_on_disk(path))),
        })?;
        Ok(path.to_string_lossy().into())
    }

    fn save_font(&self, draft: &Draft, stamp: String) -> Result<Value, Refusal> {
        let (_saving, scene) = (lock(&self.saving), self.session.edited(draft)?.scene);
        if let Some(path) = glyphs::file_of(&scene).filter(|_| glyphs::stamp(&scene) != Some(stamp))
        {
            return Err(Refusal(StatusCode::CONFLICT, changed_on_disk(&path)));
        }
        Ok(glyphs::save(&scene, &draft.glyphs)?.to_string_lossy().into())
    }

    fn download(&self, edited: &Edited, draft: &Draft, what: Download) -> Result<Value, Error> {
        let (scene, mut warnings) = (edited.whole(draft)?, Vec::new());
        let verilog = |circuit: Circuit| {
            let circuit =
                circuit.built_by(self.session.viewer.catalogue.chip(scene.core.name)?.circuit);
            Ok::<_, Error>((
                format!("{}.v", circuit.module()),
                circuit.verilog(&circuit.module())?.into_bytes(),
            ))
        };
        let font = |ending: &str| {
            let font = glyphs::font_of(&scene)
                .ok_or_else(|| Error::input(format!("{} has no font", scene.core.name)))?;
            let name = format!("font.{ending}");
            Ok::<_, Error>((name.clone(), font::encode(&font, name.as_ref())?))
        };
        let (name, bytes) = match what {
            Download::Verilog => verilog(Circuit::of(&scene))?,
            Download::VerilogWithScene => verilog(Circuit::with_scene(&scene, &mut warnings)?)?,
            Download::Scene => {
                let flags = &self.session.viewer.context.overrides;
                let given = scene.core.all_settings().filter(|it| flags.written(it.name).is_some());
                warnings.extend(given.map(|it| {
                    format!("{} was given to the command, so it is not in this file", it.name)
                }));
                (
                    scene.text.path.file_name().unwrap_or_default().to_string_lossy().into(),
                    scene.text.content.clone().into(),
                )
            }
            Download::Mcm => font("mcm")?,
            Download::Txt => font("txt")?,
            Download::Png => font("png")?,
        };
        Ok(json!({ "name": name, "base64": base64(bytes), "warnings": warnings }))
    }
}
