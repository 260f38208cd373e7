//! From the files on disk and a draft to a scene.

use crate::draft::Draft;
use crate::media::digest;
use crate::{Subject, Viewer, edit, glyphs, steps};
use rastergate_formats::capture::Capture;
use rastergate_formats::scene::{Scene, Source};
use rastergate_formats::{Error, Place, Text};
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use toml_edit::{Array, InlineTable, Value};

const SCENE_LIMIT_MIB: u64 = 16;
/// A draft needs two scenes, and a slider soon asks for the one before.
const KEPT_SCENES: usize = 4;

pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// What has been read since any file last changed.
#[derive(Default)]
struct Cache {
    version: String,
    text_of_capture: Option<Arc<Text>>,
    scenes: VecDeque<Arc<Scene>>,
}

pub(crate) struct Session {
    pub viewer: Viewer,
    /// Every file that a scene has read so far.
    watched: Mutex<BTreeSet<PathBuf>>,
    cache: Mutex<Cache>,
}

/// A scene, with a draft's changes to its text.
pub(crate) struct Edited {
    /// The text before those changes.
    pub original: Arc<Text>,
    pub scene: Arc<Scene>,
}

impl Edited {
    /// The scene with the draft's glyphs too.
    pub(crate) fn whole(&self, draft: &Draft) -> Result<Scene, Error> {
        let mut scene = Scene::clone(&self.scene);
        glyphs::apply(&mut scene, &draft.glyphs)?;
        Ok(scene)
    }

    /// That scene as the page shows it, which may be with only some steps, or with a specimen of the font.
    pub(crate) fn shown(&self, draft: &Draft) -> Result<Scene, Error> {
        let mut scene = self.whole(draft)?;
        if let Some(count) = draft.steps {
            scene.steps = steps::in_order(&scene).into_iter().take(count).cloned().collect();
        }
        if draft.specimen {
            scene.add_specimen(&Place::Named("the specimen".into()))?;
        }
        Ok(scene)
    }
}

impl Session {
    pub(crate) fn new(viewer: Viewer) -> Self {
        let own = match &viewer.subject {
            Subject::Scene(path) | Subject::Capture(path, _) => Some(path.clone()),
            Subject::Examples(_) => None,
        };
        Self { viewer, watched: Mutex::new(own.into_iter().collect()), cache: Mutex::default() }
    }

    /// Changes whenever one of the scene's files does.
    pub(crate) fn version(&self) -> String {
        let stamp =
            |path: &PathBuf| path.metadata().ok().map(|found| (found.modified().ok(), found.len()));
        digest(format!("{:?}", Vec::from_iter(lock(&self.watched).iter().map(stamp))))
    }

    /// A scene that plays a capture to the design that suits it.
    fn text_of_capture(&self, path: &Path, flags: &[(String, String)]) -> Result<Arc<Text>, Error> {
        let (mut hints, mut given) = (self.viewer.catalogue.hints(), BTreeMap::<_, Array>::new());
        for (flag, value) in flags {
            hints.set(flag, value).map_err(|cause| Error(format!("--{flag}: {cause}")))?;
            given.entry(flag.replace('-', "_")).or_default().push(value);
        }
        let found = Capture::open(path, &hints)?.scene(&self.viewer.context)?;
        let mut text = format!("design = {}\n", Value::from(found.core.name));
        for setting in found
            .core
            .all_settings()
            .filter(|it| self.viewer.context.overrides.written(it.name).is_none())
        {
            text.extend(
                found
                    .options
                    .written(setting.name)
                    .map(|(value, _)| format!("{} = {}\n", setting.name, Value::from(value))),
            );
        }
        let file = (
            "file".to_owned(),
            Value::from(&*path.file_name().unwrap_or_default().to_string_lossy()),
        );
        let keys = InlineTable::from_iter(
            [file].into_iter().chain(given.into_iter().map(|(key, values)| (key, values.into()))),
        );
        Ok(Text::new(
            path.with_extension("toml"),
            &format!("{text}start = \"reset\"\n\n[[at]]\ncapture = {keys}\n"),
        ))
    }

    fn original(&self, draft: &Draft, cache: &mut Cache) -> Result<Arc<Text>, Error> {
        match &self.viewer.subject {
            Subject::Scene(path) => Text::read(path, SCENE_LIMIT_MIB),
            Subject::Capture(..) if let Some(text) = &cache.text_of_capture => Ok(text.clone()),
            Subject::Capture(path, flags) => {
                Ok(cache.text_of_capture.insert(self.text_of_capture(path, flags)?).clone())
            }
            Subject::Examples(examples) => {
                let chosen = examples
                    .iter()
                    .find(|(name, _)| draft.example.as_ref().is_none_or(|wanted| wanted == name));
                chosen
                    .map(|(name, text)| Text::new(name, text))
                    .ok_or_else(|| Error("there is no such example".into()))
            }
        }
    }

    fn parse(&self, text: &Text, cache: &mut Cache) -> Result<Arc<Scene>, Error> {
        let known = cache
            .scenes
            .iter()
            .position(|it| it.text.path == text.path && it.text.content == text.content);
        let scene = match known.and_then(|at| cache.scenes.remove(at)) {
            Some(scene) => scene,
            None => Arc::new(Scene::parse(&text.path, &text.content, &self.viewer.context)?),
        };
        if let Source::Video(path) = &scene.source
            && !path.is_file()
        {
            return Err(Error::in_file(
                path,
                "is no plain file, and the page reads a video many times; save it first",
            ));
        }
        lock(&self.watched).extend(scene.files.iter().filter(|path| **path != text.path).cloned());
        cache.scenes.push_front(scene.clone());
        cache.scenes.truncate(KEPT_SCENES);
        Ok(scene)
    }

    pub(crate) fn edited(&self, draft: &Draft) -> Result<Edited, Error> {
        let (mut cache, version) = (lock(&self.cache), self.version());
        if cache.version != version {
            *cache = Cache { version, ..Cache::default() };
        }
        let original = self.original(draft, &mut cache)?;
        // Where the text is no TOML, the scene's reader has the better message.
        let text = edit::with_settings(&original, draft, &self.viewer.context)
            .or_else(|cause| self.parse(&original, &mut cache).and(Err(cause)))?;
        let text = edit::with_steps(&*self.parse(&text, &mut cache)?, draft)?;
        Ok(Edited { original, scene: self.parse(&text, &mut cache)? })
    }
}
