//! The files of `examples` that are built into the command.

use crate::console;
use rastergate_formats::{Error, Output};
use std::path::Path;

macro_rules! files {
    ($($name:literal)*) => { &[$(($name, include_str!(concat!("../examples/", $name)))),*] };
}

/// Each scene's name and text. The demo's is first.
pub const EXAMPLES: &[(&str, &str)] = files!(
    "menu.toml" "hello.toml" "max7456.toml" "titler.toml" "viewfinder.toml" "backgrounds.toml"
    "see_through.toml" "buffered_write.toml" "direct_write.toml" "colours.toml" "dither.toml"
);

/// The other files that the manual's commands read.
pub const OTHERS: &[(&str, &str)] =
    files!("plain_vga.v" "captioned.v" "black_screen.vcd" "maps/tca6408a.toml");

/// Writes an example, unless the file is there already. One that has been edited gets a warning, which ends with `then`.
pub fn save(path: &Path, text: &str, then: &str) -> Result<(), Error> {
    if !path.is_file() {
        return Output::save(path, text);
    }
    if std::fs::read(path).ok().is_none_or(|there| there != text.as_bytes()) {
        console::warn(&[format!("{} has been edited; it is kept{then}", path.display())]);
    }
    Ok(())
}
