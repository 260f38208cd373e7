//! The files that rastergate reads and writes: scenes, pictures, video, fonts, modelines and captures.
//!
//! Every reader takes a file as people really save it, checks its limits before it takes memory,
//! and names the place and the cause of a fault.

pub mod capture;
pub mod font;
pub mod mode;
pub mod picture;
pub mod register_map;
pub mod scene;
pub mod verilog;

mod action;
mod cxa3503r;
mod error;
mod output;
mod settings;
mod text;
mod toml_file;

pub use error::{Error, choose};
pub use output::{
    Draft, Ledger, Mark, Output, discard_drafts, frame_name, frame_number, refuse_overwrite, revise,
};
pub use settings::Options;
pub use text::{Place, Text};
