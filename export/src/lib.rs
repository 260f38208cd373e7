//! What `generate` writes. A [`Circuit`] is a core with its settings, and gives its Verilog, its
//! wrappers, its constraints, its C header and its FuseSoC core.

mod boot;
mod c_header;
mod catalogue;
mod cells;
mod circuit;
mod comment;
mod constraints;
mod error;
mod fusesoc;
mod header;
mod macros;
mod ports;
mod programming;
mod start_up;
mod verilog_file;
mod wrap;

mod max7456;
mod ms6464;
mod tda4886a;

pub use circuit::Circuit;
pub use error::Error;
pub use verilog_file::VerilogFile;
pub use wrap::Wrap;

/// How to know a file that `generate` wrote.
pub const MARK: rastergate_host::formats::Mark =
    rastergate_host::formats::Mark::Head(&[" of: rastergate generate ", "# Made by rastergate."]);
