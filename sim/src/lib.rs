//! Engines, comparison and reports for rastergate's cores.
//!
//! A [`Scene`](rastergate_formats::scene::Scene) becomes input pins on a [`Bench`], which also runs
//! the model. [`render`] turns the model's outputs into pictures, and a [`Verifier`] holds a
//! [`Circuit`] to them on every pin and clock. Those know the built-in cores; a [`Catalogue`] does
//! the same with a [`Chip`] of your own.

pub mod explain;
pub mod firmware;
pub mod random;
pub mod receiver;

mod bench;
mod catalogue;
mod chip;
mod engine;
mod lockstep;
mod log;
mod outside;
mod progress;
mod render;
mod runs;
mod screen;
mod television;
mod tools;
mod trace;
mod verify;

mod cxa3503r;
mod dac_frontend;
mod dvi;
mod ht7123a;
mod max7456;
mod monitor;
mod ms6464;
mod tda4886a;
mod tda9203a;
mod timing;

pub use bench::Bench;
pub use catalogue::Catalogue;
pub use chip::{Chip, Parts};
pub use engine::{Adaptation, Engine};
pub use lockstep::Lockstep;
pub use log::{Explanation, Log, Origin, Setting, State, Symptom, Write};
pub use progress::Progress;
pub use rastergate_export::{Circuit, Error, MARK, VerilogFile, Wrap};
pub use rastergate_host::Position;
pub use render::{ScanLine, picture_size, render, render_frames, render_samples};
pub use screen::{Panel, Screen};
#[doc(hidden)]
pub use tools::TOOLS;
pub use trace::Trace;
pub use verify::{
    Fate, Mismatch, Mutant, Mutation, Proof, RecordedMismatch, RecordedVerdict, Round, Verdict,
    Verifier, enter_vectors, write_vectors,
};
