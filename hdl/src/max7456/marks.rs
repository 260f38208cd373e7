//! Where the raster is.

use crate::prelude::*;

/// Where the beam was a tick ago.
#[derive(Debug, Clone, Copy, Default, PartialEq, LogicStruct, Documented)]
pub(super) struct Marks {
    /// In horizontal sync.
    pub hsync: Bit,
    /// In the half lines of the broad pulses.
    pub vsync: Bit,
    /// Where a line takes its settings.
    pub at_step: Bit,
    /// Where black is measured.
    pub at_porch: Bit,
    /// In the half lines of the equalising and broad pulses.
    pub in_pulses: Bit,
    /// Where an equalising pulse would be.
    pub narrow: Bit,
    /// Where a broad pulse would be.
    pub wide: Bit,
    /// Between the horizontal blankings.
    pub in_window: Bit,
    /// After the last equalising pulse.
    pub is_past_pulses: Bit,
    /// After vertical blanking.
    pub is_past_blanking: Bit,
    /// In a field's last half line, which is the first half of a line.
    pub is_cut: Bit,
}

/// Where the beam was two ticks ago.
#[derive(Debug, Clone, Copy, Default, PartialEq, LogicStruct, Documented)]
pub(super) struct Region {
    /// In composite sync.
    pub sync: Bit,
    /// Where dots may be drawn.
    pub drawable: Bit,
    /// In the visible picture.
    pub picture: Bit,
    /// At the first tick of vertical sync.
    pub starts_field: Bit,
}
