//! What the page can change, from a core's declaration.

use crate::timeline::bytes_as_text;
use rastergate_formats::scene::{Action, Context, MOST_FRAMES, Pattern, Scene, Source, Token};
use rastergate_sim::State;
use rastergate_spec::{Device, Field, Font, Holder, Kind, Mode, Setting, Typeface};
use serde_json::{Value, json};

fn setting(scene: &Scene, context: &Context, setting: &Setting) -> Value {
    let written = scene
        .options
        .written(setting.name)
        .filter(|_| !matches!(setting.kind, Kind::Choice(_) | Kind::Number { .. }));
    let value = written
        .map_or_else(|| scene.options.text_of(setting, &scene.settings), |(value, _)| value.into());
    let mut json = json!({ "name": setting.name, "meaning": setting.meaning, "value": value,
"is_fixed": context.overrides.written(setting.name).is_some() || setting.kind == Kind::PanelTable });
    match setting.kind {
        Kind::Number { least, most, .. } => json["range"] = json!([least, most]),
        Kind::Choice(names) => json["choices"] = names.into(),
        Kind::Font => json["choices"] = json!([Font::BUILTIN, Typeface::ASCII, Typeface::OUTLINED]),
        Kind::Mode => json["suggestions"] = Mode::standard().filter_map(|mode| mode.name).collect(),
        _ => {}
    }
    json
}

/// The keys of the whole scene.
pub(crate) fn settings(scene: &Scene, context: &Context) -> Value {
    let source = match &scene.source {
        Source::Pattern(own) => Pattern::NAMED
            .iter()
            .find(|(_, pattern)| pattern == own)
            .map_or("another pattern".into(), |(name, _)| format!("pattern:{name}")),
        Source::Video(_) => "its video".into(),
        _ => "its picture".to_owned(),
    };
    let patterns = Pattern::NAMED.map(|(name, _)| format!("pattern:{name}"));
    let own = [
        json!({ "name": "source", "meaning": "what is on the video pins", "value": source, "choices": patterns, "is_fixed": context.source.is_some() }),
        json!({ "name": "frames", "meaning": "how many frames the scene has", "value": scene.frames.to_string(), "range": [1, MOST_FRAMES], "is_fixed": context.frames.is_some() }),
        json!({ "name": "start", "meaning": "whether the chips are first set up to pass the picture, or start from reset", "value": if scene.neutral { "neutral" } else { "reset" }, "choices": ["neutral", "reset"] }),
    ];
    // A scene's steps make the contents, and a clock means nothing to most cores.
    let is_offered =
        |it: &&Setting| it.kind != Kind::Contents && (it.shapes_circuit || it.kind != Kind::Clock);
    own.into_iter()
        .chain(scene.core.all_settings().filter(is_offered).map(|it| setting(scene, context, it)))
        .collect()
}

fn register(device: &Device, held: &rastergate_sim::Setting) -> Option<Value> {
    let holder = device.holder(held.register).filter(|_| held.chip == device.name)?;
    let bytes = device
        .bus
        .address
        .map(|address| address << 1)
        .into_iter()
        .chain(device.write(holder, held.value, false));
    let field = |field: &Field| {
        let only_choices = !field.choices.is_empty()
            && (matches!(holder, Holder::Command(_)) || field.choices.len() > field.max.into());
        json!({ "name": field.name, "meaning": field.meaning, "value": field.get(held.value), "most": field.max, "choices": field.choices, "only_choices": only_choices })
    };
    let effect = match holder {
        Holder::Register(register) => (device.meaning)(register, held.value),
        Holder::Command(_) => None,
    };
    Some(
        json!({ "name": held.register, "bytes": bytes_as_text(&Vec::from_iter(bytes.map(Token::Byte))), "effect": effect,
"origin": held.write.as_ref().and_then(|write| write.origin.as_ref()), "fields": Value::from_iter(held.fields.iter().map(field)) }),
    )
}

/// What each chip holds, with the bytes that would write it.
pub(crate) fn chips(scene: &Scene, state: &State) -> Value {
    let chip = |device: &Device| {
        let registers =
            Value::from_iter(state.registers.iter().filter_map(|held| register(device, held)));
        json!({ "name": device.name, "bus": device.bus.title, "registers": registers })
    };
    scene.devices().iter().map(chip).collect()
}

/// The rows and columns of a scene's OSD.
pub(crate) fn grid_size(scene: &Scene) -> Option<[usize; 2]> {
    let cells =
        scene.core.rules.cells(&scene.settings).map(|it| [it.rows, it.columns].map(usize::from));
    cells.or_else(|| {
        scene.devices().iter().find_map(|device| device.grid).map(|grid| [grid.rows, grid.columns])
    })
}

/// The character in each cell as a scene ends, and those that can be typed.
pub(crate) fn grid(scene: &Scene, state: &State) -> Option<Value> {
    let (font, [rows, columns]) = (scene.settings.typeface_of(scene.core), grid_size(scene)?);
    let shown = |character: Option<char>| {
        character.filter(|it| !it.is_control()).unwrap_or(char::REPLACEMENT_CHARACTER)
    };
    let lines: Vec<String> = match scene.core.rules.cells(&scene.settings) {
        Some(screen) => {
            let mut all = screen.at_power_up();
            for step in crate::steps::in_order(scene) {
                if let Action::Cells { row, column, cells } = &step.action
                    && let Some(row) = all.get_mut(usize::from(*row))
                {
                    row.iter_mut()
                        .skip((*column).into())
                        .zip(cells)
                        .for_each(|(held, cell)| *held = *cell);
                }
            }
            all.iter()
                .map(|row| row.iter().map(|cell| shown(screen.character(cell.glyph))).collect())
                .collect()
        }
        None => {
            let empty = scene
                .devices()
                .iter()
                .find_map(|device| device.grid)
                .map(|grid| u16::from(grid.empty));
            let character =
                |code: u16| if Some(code) == empty { ' ' } else { shown(font.character(code)) };
            // The chip may hold more rows than this standard shows.
            let shown_rows = state.rows().into_iter().take(rows);
            shown_rows.map(|row| row.into_iter().map(character).collect()).collect()
        }
    };
    Some(
        json!({ "rows": rows, "columns": columns, "lines": lines, "characters": String::from_iter(font.codes.keys()) }),
    )
}
