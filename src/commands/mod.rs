//! One module for each command.

pub mod build;
pub mod completions;
pub mod dac;
pub mod decode;
pub mod demo;
pub mod diff;
pub mod doctor;
pub mod examples;
pub mod font;
pub mod generate;
pub mod list;
pub mod measure;
pub mod mode;
pub mod render;
pub mod screen;
pub mod verify;
pub mod view;

mod frames;
mod html;
mod registers;
mod verdicts;
