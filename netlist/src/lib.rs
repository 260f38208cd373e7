//! A Rust-HDL circuit as a typed netlist, written as Verilog or executed.
//!
//! Rust-HDL's own Verilog can differ from what its Rust means, because Verilog sizes expressions by
//! context. [`Netlist::elaborate`] gives every operation Rust's width and wrap-round instead, and
//! refuses what it cannot translate faithfully. `docs/netlist.md` lists the accepted subset.
//!
//! ```
//! use rastergate_netlist::{Netlist, Simulator, prelude::*};
//!
//! #[derive(LogicBlock, Default)]
//! struct Counter {
//!     clock: Signal<In, Domain>,
//!     count: Signal<Out, Bits<4>>,
//!     total: Reg<Bits<4>>,
//! }
//!
//! impl Logic for Counter {
//!     #[hdl_gen]
//!     fn update(&mut self) {
//!         dff_setup!(self, clock, total);
//!         self.total.d.next = self.total.q.val() + 1;
//!         self.count.next = self.total.q.val();
//!     }
//! }
//!
//! let netlist = Netlist::elaborate(&Counter::default())?;
//! assert!(netlist.verilog("counter")?.contains("count <= count + 4'd1;"));
//!
//! let mut simulator = Simulator::new(&netlist)?;
//! for _ in 0..17 {
//!     simulator.clock();
//! }
//! assert_eq!(simulator.output(0), 1);
//! # Ok::<(), rastergate_netlist::Error>(())
//! ```

mod coverage;
mod elaborate;
mod engine;
mod error;
mod fault;
mod ir;
#[doc(hidden)]
pub mod notes;
mod primitives;
pub mod tool;
mod verilog;

pub use coverage::{Coverage, Point};
pub use engine::{
    BLOCK_CLOCKS, GROUP_LANES, LANES, LaneGroup, Lanes, PinBlock, Simulator, Stream, TILE_CLOCKS,
    Waveform,
};
pub use error::Error;
pub use fault::{Fault, FaultKind};
#[doc(hidden)]
pub use fault::{Faults, Spread};
pub use ir::{Netlist, Port};
#[doc(hidden)]
pub use verilog::comment_lines;

/// All that a circuit needs: Rust-HDL's prelude and our primitives.
pub mod prelude {
    pub use crate::primitives::*;
    pub use crate::{comment, dff_setup};
    pub use rastergate_macros::{Documented, DocumentedBlock};
    pub use rust_hdl_core::prelude::*;
}
