//! A key of the whole scene.

use super::document::{SceneText, put};
use rastergate_formats::scene::Context;
use rastergate_formats::{Error, Options, Place, Text};
use rastergate_spec::Key;
use std::sync::Arc;
use toml_edit::Value;

pub(super) fn set(
    document: &mut SceneText,
    text: &Arc<Text>,
    context: &Context,
    name: &str,
    value: &str,
) -> Result<(), Error> {
    let (name, names_a_file) = match name {
        "frames" | "start" => (name, false),
        "source" => (name, !value.starts_with("pattern:")),
        _ => {
            // Paths start from the scene's folder, and no setting's name is in its text.
            let (mut options, refused) =
                (Options::default(), |_| Error(format!("there is no setting {name:?}")));
            let name = options
                .set_written(&context.cores, name, value, Place::In(text.clone(), 0..0))
                .map_err(refused)?;
            let mut declared = context.cores.iter().filter_map(|core| core.setting(name));
            (
                name,
                options.mode_file().is_some()
                    || declared.any(|setting| options.file_of(setting).is_some()),
            )
        }
    };
    if value.is_empty() {
        document.remove(name);
    } else if names_a_file {
        return Err(Error(format!(
            "{name}: the page cannot name a file; write that in the scene itself"
        )));
    } else {
        let plain = value
            .parse::<i64>()
            .map(Value::from)
            .ok()
            .or(value.parse::<bool>().map(Value::from).ok());
        put(
            document.top(),
            name,
            plain.filter(|_| name != Key::FontMap.name()).unwrap_or_else(|| value.into()),
        );
    }
    Ok(())
}
