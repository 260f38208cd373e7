//! A write, on its way from the decoder.

use crate::prelude::*;

/// One bit for each register.
#[derive(Debug, Clone, Copy, Default, PartialEq, LogicStruct, Documented)]
pub(super) struct Targets {
    /// VM0.
    pub vm0: Bit,
    /// VM1.
    pub vm1: Bit,
    /// HOS.
    pub hos: Bit,
    /// VOS.
    pub vos: Bit,
    /// DMM.
    pub dmm: Bit,
    /// DMAH.
    pub dmah: Bit,
    /// DMAL.
    pub dmal: Bit,
    /// DMDI.
    pub dmdi: Bit,
    /// CMM.
    pub cmm: Bit,
    /// CMAH.
    pub cmah: Bit,
    /// CMAL.
    pub cmal: Bit,
    /// CMDI.
    pub cmdi: Bit,
    /// OSDM.
    pub osdm: Bit,
    /// OSDBL.
    pub osdbl: Bit,
    /// One of RB0 to RB15.
    pub rb: Bit,
}

/// A write, on the clock before it acts.
#[derive(Debug, Clone, Copy, Default, PartialEq, LogicStruct, Documented)]
pub(super) struct Write {
    /// The byte that is written.
    pub value: Bits<8>,
    /// The row, if it is a brightness.
    pub row: Bits<4>,
    /// High for one clock for a software reset.
    pub restores: Bit,
    /// High for one clock to clear the display memory now.
    pub clears: Bit,
    /// The byte ends auto-increment, if it is for DMDI.
    pub escapes: Bit,
    /// High for one clock to advance the display memory's address.
    pub advances: Bit,
    /// High for one clock to store the shadow RAM as a glyph.
    pub stores: Bit,
    /// High for one clock to load it from one.
    pub loads: Bit,
}
