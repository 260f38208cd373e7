//! rastergate's local web page, and its reports as HTML.
//!
//! A [`Viewer`] serves one page on the loopback address. The page keeps a user's unsaved changes, and sends them with
//! each question. Every picture and verdict in the answers comes from `rastergate-sim`, as the command's do.

pub mod report;

mod api;
mod controls;
mod draft;
mod edit;
mod glyphs;
mod media;
mod server;
mod session;
mod steps;
mod timeline;
mod verification;
mod viewer;

pub use server::Serving;
pub use viewer::{Subject, Viewer};
