//! The font that a capture uploads.

use super::Capture;
use crate::Error;
use rastergate_spec::{Shape, Typeface};
use std::collections::BTreeMap;
use std::ops::ControlFlow;

/// A font has a multiple of so many glyphs.
const PAGE: usize = 256;

impl Capture {
    /// The glyphs that it stores in an OSD, as a font, and how many they are. Any others are blank.
    pub fn uploaded_font(&self) -> Result<(Typeface, usize), Error> {
        let (mut glyphs, mut is_named) = (BTreeMap::new(), false);
        self.decode(|_, meaning| {
            glyphs.extend(meaning.glyphs.iter().copied());
            is_named |= meaning.chip().is_some();
            ControlFlow::Continue(())
        })?;
        let Some((&last, _)) = glyphs.last_key_value() else {
            let hint = if is_named { "" } else { "; --chip names the chip that its bytes go to" };
            return Err(Error::in_file(
                &self.path,
                format!("stores no glyph, so there is no font to save{hint}"),
            ));
        };
        let mut font = Typeface::new(self.path.display().to_string());
        font.glyphs = vec![Shape::BLANK; (usize::from(last) + 1).next_multiple_of(PAGE)];
        glyphs.iter().for_each(|(&code, shape)| font.glyphs[usize::from(code)] = *shape);
        Ok((font, glyphs.len()))
    }
}
