//! `render --registers`: what the chips hold at the end.

use crate::console::table;
use rastergate_formats::scene::Scene;
use rastergate_sim::{Setting, State};

/// Each row of the OSD as the font's characters, with a dot for an empty cell.
pub fn screen(state: &State, scene: &Scene) -> Vec<String> {
    let font = scene.settings.typeface_of(scene.core);
    let empty =
        scene.devices().iter().find_map(|device| device.grid).map(|grid| u16::from(grid.empty));
    let character = |code: u16| match font.codes.iter().filter(|(_, it)| **it == code).min() {
        _ if Some(code) == empty => '·',
        Some((character, _)) if !character.is_control() => *character,
        _ => char::REPLACEMENT_CHARACTER,
    };
    state.rows().into_iter().map(|row| row.into_iter().map(character).collect()).collect()
}

pub fn describe(state: &State, scene: &Scene) -> String {
    let row = |Setting { chip, register, value, write, fields, .. }: &Setting| {
        let parts = fields
            .iter()
            .filter(|field| fields.len() > 1 || field.low > 0 || field.name != *register);
        let parts: Vec<_> =
            parts.map(|field| format!("{} = {}", field.name, field.get(*value))).collect();
        let origin = match write {
            None => "never written".into(),
            Some(write) if write.position.frame < 0 => "written in the set-up".into(),
            Some(write) => format!("since {}", write.position),
        };
        vec![
            chip.to_string(),
            register.to_string(),
            format!("{value:02X}h"),
            origin,
            parts.join(", "),
        ]
    };
    let mut text = format!("registers:\n{}", table(state.registers.iter().map(row)));
    let rows = screen(state, scene);
    if !rows.is_empty() {
        let doubles =
            state.screen.iter().flat_map(|held| held.double).chain(std::iter::repeat(false));
        let rows = rows.into_iter().zip(doubles);
        let rows =
            rows.map(|(row, is_double)| vec![row, if is_double { "double" } else { "" }.into()]);
        text += &format!("screen:\n{}", table(rows));
    }
    text
}
