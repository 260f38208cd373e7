//! The command, as a user meets it, with no outside tool.

#[path = "../support/mod.rs"]
mod support;

mod bad_input;
mod boards;
mod dac;
mod explain;
mod fonts;
mod generate;
mod max7456;
mod modes;
mod mutants;
mod overlay;
mod plls;
mod render;
mod reports;
mod screen;
mod snapshots;
mod verify;
mod verilog;
mod view;
