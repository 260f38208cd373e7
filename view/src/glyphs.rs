//! A scene's font, for the editor.

use crate::media::digest;
use rastergate_formats::scene::Scene;
use rastergate_formats::{Error, font};
use rastergate_spec::{Key, Setting, Shape, Typeface};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

/// Lines of text art, by their glyph's code.
type Drawn = BTreeMap<usize, Vec<String>>;

/// The font with all that its file has, if the core has one.
pub(crate) fn font_of(scene: &Scene) -> Option<Arc<Typeface>> {
    let is_chosen =
        Setting::FONT.iter().any(|setting| scene.options.written(setting.name).is_some());
    scene.core.setting(Key::Font.name())?;
    Some(if is_chosen {
        scene.settings.typeface.clone()
    } else {
        scene.settings.typeface_of(scene.core)
    })
}

fn shapes(scene: &Scene, drawn: &Drawn) -> Result<BTreeMap<usize, Shape>, Error> {
    let (font, room) = (font_of(scene), scene.core.rules.font_room(&scene.settings).glyphs);
    let shape = |(&code, lines): (&usize, &Vec<String>)| {
        let font = font
            .as_ref()
            .filter(|_| code < room)
            .ok_or(format!("this {} has no such code", scene.core.name));
        let shape = font.and_then(|font| font.shape(code).with_art(lines));
        Ok((code, shape.map_err(|cause| Error(format!("glyph {code:02X}: {cause}")))?))
    };
    drawn.iter().map(shape).collect()
}

pub(crate) fn apply(scene: &mut Scene, drawn: &Drawn) -> Result<(), Error> {
    let shapes = shapes(scene, drawn)?;
    let Some((font, (last, _))) = font_of(scene).zip(shapes.last_key_value()) else {
        return Ok(());
    };
    let mut font = Arc::unwrap_or_clone(font);
    font.glyphs.resize(font.glyphs.len().max(last + 1), Shape::BLANK);
    shapes.iter().for_each(|(code, shape)| font.glyphs[*code] = *shape);
    scene.settings.font = font.to_font().into();
    scene.settings.typeface = font.into();
    Ok(())
}

pub(crate) fn file_of(scene: &Scene) -> Option<PathBuf> {
    scene.options.file(Key::Font)
}

/// Changes whenever the font or its file does.
pub(crate) fn stamp(scene: &Scene) -> Option<String> {
    let font = font_of(scene)?;
    let file = file_of(scene).and_then(|path| std::fs::read(path).ok()).map(digest);
    let dots = digest(Vec::from_iter(font.glyphs.iter().flat_map(|shape| shape.0)));
    Some(digest(format!("{file:?} {dots} {:?} {}", font.codes, font.origin)))
}

pub(crate) fn describe(scene: &Scene) -> Option<Value> {
    let (font, room) = (font_of(scene)?, scene.core.rules.font_room(&scene.settings));
    let glyph = |code: usize| {
        let character = font.character(code as u16).filter(|it| !it.is_control());
        json!({ "art": Vec::from_iter(font.shape(code).art()), "character": character })
    };
    Some(
        json!({ "name": font.origin, "glyphs": Value::from_iter((0..room.glyphs).map(glyph)), "keeps_black": room.is_whole,
"can_save": file_of(scene).is_some_and(|path| font::can_redraw(&path)) }),
    )
}

/// Writes the glyphs into the font's file.
pub(crate) fn save(scene: &Scene, drawn: &Drawn) -> Result<PathBuf, Error> {
    let path = file_of(scene)
        .ok_or_else(|| Error("a built-in font cannot be changed; download it".into()))?;
    let first = scene.options.first_glyph()?;
    font::redraw(
        &path,
        &shapes(scene, drawn)?.into_iter().map(|(code, shape)| (first + code, shape)).collect(),
    )?;
    Ok(path)
}
