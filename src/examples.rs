//! The scenes of `examples` that are built into the command.

macro_rules! scenes {
($($name:literal)*) => { &[$(($name, include_str!(concat!("../examples/", $name)))),*] };
}

/// Each one's name and text. The demo's is first.
pub const EXAMPLES: &[(&str, &str)] = scenes!(
    "menu.toml" "hello.toml" "max7456.toml" "titler.toml" "viewfinder.toml" "backgrounds.toml"
    "see_through.toml" "buffered_write.toml" "direct_write.toml" "colours.toml" "dither.toml"
);
