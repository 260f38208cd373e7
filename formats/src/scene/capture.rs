//! Captures in scenes: a step's `capture`, and a capture as a whole scene.

use super::{Action, Context, MOST_FRAMES, Scene, Step, When};
use crate::capture::{Capture, Hints, Recording, Replay};
use crate::toml_file::Reader;
use crate::{Error, Options, Place};
use rastergate_spec::Settings;
use toml::{Spanned, Value};

/// A file's name, or a table of that and what `decode`'s flags would say.
fn file_and_hints(
    value: &Value,
    scene: &Scene,
    context: &Context,
) -> Result<(String, Hints), String> {
    let mut hints = Hints::default();
    hints.know_cores(&context.cores);
    let table = value.as_table().into_iter().flatten();
    for (key, given) in table.filter(|(key, _)| *key != "file") {
        for item in given.as_array().map_or(std::slice::from_ref(given), Vec::as_slice) {
            let text = item.as_str().map_or_else(|| item.to_string(), str::to_owned);
            hints.set(key, &text).map_err(|cause| format!("{key}: {cause}"))?;
        }
    }
    hints.expect_chips_of(scene.core);
    let file = value.get("file").unwrap_or(value).as_str();
    let file = file.ok_or(
        "write capture = \"bench.sr\", or a table such as { file = \"bench.sr\", scl = \"D0\" }",
    )?;
    Ok((file.into(), hints))
}

pub(super) fn steps(
    reader: Reader,
    value: &Spanned<Value>,
    when: When,
    scene: &mut Scene,
    context: &Context,
) -> Result<Vec<Step>, Error> {
    let here = |cause: Error| reader.error(value, cause);
    let (file, hints) = file_and_hints(value.get_ref(), scene, context)
        .map_err(|cause| reader.error(value, cause))?;
    let capture = Capture::open(&scene.text.beside(&file), &hints).map_err(here)?;
    let mut replay = Replay::read(&capture).map_err(here)?;
    let steps = replayed(&capture, &mut replay, scene, when).map_err(here)?;
    scene.warnings.extend(replay.warnings);
    scene.files.push(capture.path.clone());
    Ok(steps)
}

/// The frames that a recording reaches into, and one more.
fn frames_of(recording: &Recording, scene: &Scene) -> f64 {
    let Settings { clock, mode, .. } = &scene.settings;
    (recording.seconds() * clock.0 as f64 / mode.frame_clocks() as f64).floor() + 2.0
}

fn replayed(
    capture: &Capture,
    replay: &mut Replay,
    scene: &Scene,
    when: When,
) -> Result<Vec<Step>, Error> {
    let steps = replay.steps(scene.core, &scene.settings, when)?;
    let is_long = |step: &Step| matches!(&step.action, Action::Recorded(it) if frames_of(it, scene) > MOST_FRAMES as f64);
    if steps.iter().any(is_long) {
        let cause =
            format!("cannot be played in real time, since it lasts more than {MOST_FRAMES} frames");
        return Err(Error::in_file(&capture.path, cause));
    }
    Ok(steps)
}

impl Capture {
    /// A scene that starts from reset, plays the capture to the design that has its chips, and ends
    /// a frame after the last write.
    pub fn scene(&self, context: &Context) -> Result<Scene, Error> {
        let mut replay = Replay::read(self)?;
        let (core, suit) = replay.design()?;
        let mut found = Options::default();
        for (name, value) in suit.settings {
            found.set_named(name, value, Place::Named(self.path.display().to_string()));
        }
        let (core, defaults) = (context.core.or(Some(core)), found.under(&context.defaults));
        let mut scene = Scene::parse(
            &self.path,
            "start = 'reset'",
            &Context { core, defaults, ..context.clone() },
        )?;
        let when =
            if self.hints.real_time { When::At { frame: 0, line: 0, x: 0 } } else { When::SetUp };
        scene.steps = replayed(self, &mut replay, &scene, when)?;
        let recorded = scene.steps.iter().filter_map(|step| match &step.action {
            Action::Recorded(recording) => Some(frames_of(recording, &scene) as u64),
            _ => None,
        });
        scene.frames = recorded.fold(scene.frames, u64::max);
        scene.warnings.extend(replay.warnings);
        Ok(scene)
    }
}
