//! Characters that were typed onto the grid.

use super::document::{SceneText, get, inner, put};
use crate::controls::grid_size;
use crate::draft::TypedCell;
use rastergate_formats::scene::Scene;
use toml_edit::{InlineTable, Item, TableLike, Value};

fn number(table: &dyn TableLike, name: &str) -> i64 {
    get(table, name).and_then(Item::as_integer).unwrap_or(0)
}

/// Puts a character into a `text` that has its cell, or that `may_grow` and ends just before it.
fn retype(text: &mut dyn TableLike, cell: TypedCell, columns: usize, may_grow: bool) -> Option<()> {
    let mut lines = Vec::from_iter(
        get(text, "say")?.as_str()?.split('\n').map(|line| Vec::from_iter(line.chars())),
    );
    let line = lines.get_mut(usize::try_from(i64::from(cell.row) - number(text, "row")).ok()?)?;
    let spare =
        (if number(text, "size") == 2 { columns / 2 } else { columns }).saturating_sub(line.len());
    let (start, can_grow) =
        match get(text, "align").and_then(Item::as_str).map(str::to_lowercase).as_deref() {
            None | Some("left") => (usize::try_from(number(text, "column")).ok()?, may_grow),
            Some("right") => (spare, false),
            Some(_) => (spare / 2, false),
        };
    match usize::from(cell.column).checked_sub(start)? {
        at if at < line.len() => line[at] = cell.character,
        at if at == line.len() && can_grow => line.push(cell.character),
        _ => return None,
    }
    put(text, "say", Vec::from_iter(lines.iter().map(String::from_iter)).join("\n").into());
    Some(())
}

/// Whether a step may draw in a cell by other means than `text`.
fn may_draw(step: &dyn TableLike, cell: TypedCell) -> bool {
    step.iter().any(|(key, item)| match key.to_lowercase().as_str() {
        "text" | "set" | "pins" | "buffered" | "hurry" => false,
        "number" | "bar" | "cells" => item.as_table_like().is_none_or(|it| {
            number(it, "row") == i64::from(cell.row)
                && number(it, "column") <= i64::from(cell.column)
        }),
        _ => true,
    })
}

/// Each character goes into the text that shows in its cell. The others become new steps.
pub(super) fn type_all(document: &mut SceneText, scene: &Scene, cells: &[TypedCell]) {
    let (mut cells, [_, columns]) = (cells.to_vec(), grid_size(scene).unwrap_or_default());
    cells.sort();
    for cell in cells {
        let frame_of = |step: &dyn TableLike| get(step, "frame")?.as_integer();
        let mut later = document.steps();
        later.retain(|step| frame_of(&**step).is_some_and(|frame| frame as u64 <= cell.frame));
        later.sort_by_key(|step| frame_of(&**step));
        if later
            .into_iter()
            .rev()
            .filter_map(|step| inner(step, "text"))
            .any(|text| retype(text, cell, columns, false).is_some())
        {
            continue;
        }
        let set_up =
            document.steps().into_iter().rev().filter(|step| get(&**step, "frame").is_none());
        let mut texts = set_up
            .take_while(|step| !may_draw(&**step, cell))
            .filter_map(|step| inner(step, "text"));
        if !texts.any(|text| retype(text, cell, columns, true).is_some()) {
            let place = [("row", cell.row), ("column", cell.column)]
                .map(|(key, at)| (key, Value::from(i64::from(at))));
            let text = InlineTable::from_iter(
                place.into_iter().chain([("say", cell.character.to_string().into())]),
            );
            drop(texts);
            document.add_step(InlineTable::from_iter([("text", text)]));
        }
    }
}
