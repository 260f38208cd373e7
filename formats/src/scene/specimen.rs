//! A whole font on the screen.

use super::{Action, Scene, Step, Token, When};
use crate::{Error, Place};
use rastergate_spec::Run;

/// The columns that stay empty on each side, where a television cuts the picture off.
const MARGIN: usize = 2;

impl Scene {
    /// Adds steps to the set-up that show each of the first 256 glyphs of the OSD's font, in order.
    pub fn add_specimen(&mut self, place: &Place) -> Result<(), Error> {
        let found = self.devices().into_iter().find_map(|device| Some((device, device.grid?)));
        let (device, grid) =
            found.ok_or_else(|| place.error(format!("{} has no OSD on a bus", self.core.name)))?;
        let glyphs = self.core.rules.font_room(&self.settings).glyphs;
        let (codes, width) =
            (Vec::from_iter((0..=u8::MAX).take(glyphs)), grid.columns - 2 * MARGIN);
        let top = grid.rows.saturating_sub(codes.len().div_ceil(width)) / 2;
        for (row, codes) in (top..grid.rows).zip(codes.chunks(width)) {
            let tokens = device.print(Run::new(row, MARGIN, codes)).into_iter().map(Token::Byte);
            let action = Action::send(device.bus.name, tokens.collect(), false);
            self.steps.push(Step::new(When::SetUp, action, place.clone()));
        }
        Ok(())
    }
}
