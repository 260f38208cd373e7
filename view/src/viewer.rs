//! What the page is to show.

use rastergate_formats::scene::Context;
use rastergate_sim::Catalogue;
use std::path::PathBuf;

/// The one thing that a [`Viewer`] shows.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Subject {
    /// Scenes to choose from, each with a file's name and its text. None can be saved in place.
    Examples(Vec<(String, String)>),
    /// A scene file.
    Scene(PathBuf),
    /// A capture, and how to read it: pairs such as `("chip", "ms6464")`.
    Capture(PathBuf, Vec<(String, String)>),
}

/// What the page shows, and with which cores.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Viewer {
    /// The scene.
    pub subject: Subject,
    /// The cores that it may name.
    pub catalogue: Catalogue,
    /// Settings from outside the scene. The page cannot change those that override it.
    pub context: Context,
    /// A file that the page verifies in place of the generated circuit.
    pub verilog: Option<PathBuf>,
}

impl Viewer {
    /// One for the cores of a catalogue.
    pub fn new(subject: Subject, catalogue: Catalogue) -> Self {
        Self { subject, context: catalogue.context(), catalogue, verilog: None }
    }
}
