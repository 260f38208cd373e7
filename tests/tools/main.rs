//! Tests that need an outside tool or the corpus. `.ci/run` installs those, and runs them with `--ignored`.

#[path = "../support/mod.rs"]
mod support;

mod boards;
mod corpus;
mod dvi;
mod engines;
mod lanes;
mod manual;
mod max7456;
mod others;
mod own;
mod screen;
mod verilog;
