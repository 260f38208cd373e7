//! A scene, as a board can show it.

use super::Board;
use rastergate_host::formats::scene::{Context, Scene};
use rastergate_host::formats::{Error, Options, Place};
use rastergate_spec::{Interface, Key, Polarity, Pulse, Role, Signal};
use std::path::Path;

/// Whether a core takes a picture with its raster and gives another, so that a board must bring one.
pub(crate) fn passes_video(core: &Interface) -> bool {
    let roles = [
        Role::Picture(1, Signal::Code),
        Role::Sync(Pulse::Horizontal, Polarity::OfMode),
        Role::Sync(Pulse::Visible, Polarity::High),
    ];
    roles.into_iter().all(|role| core.input_for(role).and(core.output_for(role)).is_some())
}

/// Whether a core has the pins to key analogue video with a switch outside.
pub(crate) fn keys_video(core: &Interface) -> bool {
    core.output_for(Role::Key(true)).is_some()
}

impl Board {
    /// The scene in a file, or an empty one, for a design or the overlay on this board. `options` hold whatever it says.
    pub fn scene(
        &self,
        core: &'static Interface,
        options: &Options,
        file: Option<&Path>,
    ) -> Result<Scene, Error> {
        if !core.is_design && (!(passes_video(core) || keys_video(core)) || self.has_frontpanel()) {
            return Err(Error(format!(
                "{} is a core, and {} needs a design; see `rastergate list designs`",
                core.name,
                if self.has_frontpanel() { "an Opal Kelly board" } else { "a board" }
            )));
        }
        let (mut context, place) = (Context::default(), Place::Named("--board".into()));
        (context.core, context.overrides) = (Some(core), options.clone());
        if core.keys.contains(&Key::DacBits) {
            context.defaults.set(Key::DacBits, self.dac_bits().to_string(), place.clone());
        }
        // A board has no video input.
        for (key, value) in [(Key::Raster, "internal"), (Key::Input, "rgb")] {
            if core.scene_keys().contains(&key) {
                context.overrides.set(key, value, place.clone());
            }
        }
        file.map_or_else(
            || Scene::parse(core.name, "", &context),
            |path| Scene::read_for(core, path, &context),
        )
    }
}
