//! The transfers that take a core from reset to a picture, for its documentation.

use crate::Parts;
use crate::shadow::Shadows;
use rastergate_formats::scene::{Action, Token};
use rastergate_spec::{Device, Interface, Run, Settings};

const GREETING: &str = "HELLO";

/// One transfer of a start-up sequence.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct StartUpStep {
    /// The chip that it goes to.
    pub device: Device,
    /// Its bytes; on I²C, the address byte is the first.
    pub bytes: Vec<u8>,
    /// What it does.
    pub says: String,
}

impl Parts {
    /// The neutral set-up, and then a word on any OSD.
    pub fn start_up(&self, core: &Interface, settings: &Settings) -> Vec<StartUpStep> {
        let Some(neutral) = self.neutral else { return Vec::new() };
        let mut shadows = Shadows::new(core.devices_with(settings));
        let step = |action: &Action| {
            let (at, tokens) = shadows.send(action)?;
            let values = action.change().map_or(&[][..], |change| change.values);
            let says = values.iter().map(|(field, value)| format!("{} = {value}", field.name));
            let bytes = tokens
                .iter()
                .filter_map(|it| if let Token::Byte(it) = it { Some(*it) } else { None });
            let says = Vec::from_iter(says).join(", ");
            Some(StartUpStep { device: shadows.devices[at], bytes: bytes.collect(), says })
        };
        let mut steps =
            Vec::from_iter(neutral(settings, core, &mut Vec::new()).iter().filter_map(step));
        let font = settings.typeface_of(core);
        let codes = GREETING.chars().map(|letter| u8::try_from(*font.codes.get(&letter)?).ok());
        let (codes, shown) = match codes.collect::<Option<Vec<_>>>() {
            Some(codes) => (codes, GREETING),
            None => (vec![1, 2, 3], "three glyphs"),
        };
        for (device, grid) in shadows.devices.iter().filter_map(|it| Some((*it, it.grid?))) {
            let (row, column) = (grid.rows / 2, grid.columns.saturating_sub(codes.len()) / 2);
            let bytes = device.print(Run::new(row, column, &codes));
            steps.push(StartUpStep {
                device,
                bytes,
                says: format!("{shown} at row {row}, column {column}"),
            });
        }
        steps
    }
}
