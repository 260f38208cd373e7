//! A draft, written into a scene's text. Comments and layout stay.

mod cells;
mod document;
mod fields;
mod settings;

use crate::draft::Draft;
use document::SceneText;
use rastergate_formats::scene::{Context, Scene};
use rastergate_formats::{Error, Text};
use std::sync::Arc;

/// The text with the draft's settings.
pub(crate) fn with_settings(
    text: &Arc<Text>,
    draft: &Draft,
    context: &Context,
) -> Result<Arc<Text>, Error> {
    if draft.settings.is_empty() {
        return Ok(text.clone());
    }
    let mut document = SceneText::parse(text)?;
    for (name, value) in &draft.settings {
        settings::set(&mut document, text, context, name, value)?;
    }
    Ok(Text::new(&text.path, &document.to_string()))
}

/// A scene's text with the draft's registers and typed characters.
pub(crate) fn with_steps(scene: &Scene, draft: &Draft) -> Result<Arc<Text>, Error> {
    if draft.fields.is_empty() && draft.cells.is_empty() {
        return Ok(scene.text.clone());
    }
    let mut document = SceneText::parse(&scene.text)?;
    cells::type_all(&mut document, scene, &draft.cells);
    draft.fields.iter().try_for_each(|change| fields::set(&mut document, scene, change))?;
    Ok(Text::new(&scene.text.path, &document.to_string()))
}

#[cfg(test)]
mod tests;
