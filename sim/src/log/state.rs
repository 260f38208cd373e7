//! The chips' registers and the OSD's screen, as a scene leaves them.

use super::Write;
use rastergate_formats::scene::{Action, Token};
use rastergate_host::Shadow;
use rastergate_model::Characters;
use rastergate_spec::{Device, Event, Field};
use std::collections::BTreeMap;

/// A register, or an OSD command that holds until it is sent again.
#[derive(Debug, Clone, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Setting {
    /// The chip.
    pub chip: &'static str,
    /// Its name.
    pub register: &'static str,
    /// Its value; for a command, the whole word.
    pub value: u16,
    /// The last write that set it, if there has been one since reset.
    pub write: Option<Write>,
    /// Its fields; for a register that has none, the whole of it.
    #[serde(skip)]
    pub fields: &'static [Field],
}

/// What the chips hold.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct State {
    /// Every register and setting command.
    pub registers: Vec<Setting>,
    /// The OSD's video RAM, if the core has one.
    pub screen: Option<Characters>,
    /// The glyph in each cell, row by row, for an OSD of any other size.
    pub cells: Option<Vec<Vec<u16>>>,
}

impl State {
    /// What some chips hold once they have taken `writes`, whose side effects their protocols give.
    pub(crate) fn after<'a>(
        devices: &[Device],
        writes: impl Iterator<Item = &'a Write> + Clone,
        screen: Option<Characters>,
    ) -> Self {
        let mut registers = Vec::new();
        for device in devices {
            let (mut shadow, mut last) = (Shadow::new(*device), BTreeMap::new());
            for write in writes.clone().filter(|write| write.chip == device.name) {
                let Some(holder) = device.holder(write.register) else { continue };
                let address = device.bus.address.map(|address| address << 1);
                let bytes = address.into_iter().chain(device.write(holder, write.value, false));
                shadow.send(
                    &Action::send(device.bus.name, bytes.map(Token::Byte).collect(), false),
                    &mut |event| {
                        if let Event::Write(holder, ..) | Event::Changed(holder, ..) = event {
                            last.insert(holder.name(), write);
                        }
                    },
                );
            }
            registers.extend(device.holders().filter(|holder| holder.holds()).map(|holder| {
                Setting {
                    chip: device.name,
                    register: holder.name(),
                    value: shadow.value(holder),
                    write: last.get(holder.name()).map(|&write| write.clone()),
                    fields: holder.fields(),
                }
            }));
        }
        Self { registers, screen, cells: None }
    }

    /// The glyph in each cell of any OSD on a bus, row by row.
    pub fn rows(&self) -> Vec<Vec<u16>> {
        let rows =
            self.screen.iter().flat_map(|screen| screen.codes).map(|row| row.map(u16::from).into());
        rows.chain(self.cells.iter().flatten().cloned()).collect()
    }

    /// The register that has a field.
    pub fn holder_of(&self, field: &Field) -> Option<&Setting> {
        self.registers.iter().find(|setting| setting.fields.contains(field))
    }

    /// A field's value.
    pub fn get(&self, field: &Field) -> Option<u16> {
        self.holder_of(field).map(|setting| field.get(setting.value))
    }
}
