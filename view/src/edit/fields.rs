//! A field of a register or command.

use super::document::{SceneText, get, inner, put};
use crate::draft::FieldChange;
use crate::steps::{Follower, frame_of, in_order};
use rastergate_formats::scene::{Action, Scene, Step, When};
use rastergate_formats::{Error, Place};
use rastergate_spec::{Device, Event, Field, Holder};
use toml_edit::{InlineTable, Item, TableLike, Value};

/// The last step up to a frame that gives any bit of a field its value, as a reset does too.
fn last_write<'a>(
    scene: &'a Scene,
    (holder, field): (Holder, &Field),
    frame: u64,
) -> Option<&'a Step> {
    let (mut follower, mut last) = (Follower::new(scene), None);
    let overlaps = |other: &Field| other.mask() & field.mask() != 0;
    for step in in_order(scene).into_iter().take_while(|step| frame_of(step.when) <= Some(frame)) {
        if step.action.parts().iter().any(|part| matches!(part, Action::Reset(_))) {
            last = Some(step);
        }
        let keeps = step
            .action
            .change()
            .is_some_and(|change| !change.values.iter().any(|(other, _)| overlaps(other)));
        follower.follow(step, |_, event| match event {
            Event::Write(written, ..) if written == holder && !keeps => last = Some(step),
            Event::Changed(changed, other, _) if changed == holder && overlaps(other) => {
                last = Some(step)
            }
            _ => {}
        });
    }
    last
}

/// The `set` that made a step, if it names a field.
fn naming<'a>(
    document: &'a mut SceneText,
    step: &Step,
    field: &Field,
) -> Option<&'a mut dyn TableLike> {
    let Place::In(_, span) = &step.place else { return None };
    let (last, _) =
        step.action.change()?.values.iter().rfind(|(other, _)| other.mask() & field.mask() != 0)?;
    inner(document.step_at(span.start)?, "set").filter(|_| *last == field)
}

/// Changes the value where the scene gives it, or else adds a step at the time of the write that it replaces.
pub(super) fn set(
    document: &mut SceneText,
    scene: &Scene,
    change: &FieldChange,
) -> Result<(), Error> {
    let holders = scene
        .devices()
        .iter()
        .flat_map(Device::holders)
        .filter(|holder| holder.holds())
        .collect::<Vec<_>>();
    let mut fields = holders
        .into_iter()
        .flat_map(|holder| holder.fields().iter().map(move |field| (holder, field)));
    let lack = || {
        Error(format!(
            "this {} has no register {}; discard that change",
            scene.core.name, change.name
        ))
    };
    let (holder, field) = fields.find(|(_, field)| field.name == change.name).ok_or_else(lack)?;
    let choice = field.choices.iter().find(|(_, value)| *value == change.value);
    let value = choice.map_or(Value::from(i64::from(change.value)), |(name, _)| Value::from(*name));

    let last = last_write(scene, (holder, field), change.frame);
    if let Some(set) = last.and_then(|step| naming(document, step, field)) {
        put(set, field.name, value);
        return Ok(());
    }
    let when = last.map_or(When::SetUp, |step| step.when);
    let only_sets = |step: &&mut dyn TableLike| {
        when == When::SetUp && step.len() == 1 && get(&**step, "set").is_some()
    };
    let last_step = document.steps().pop().filter(only_sets);
    let is_inline =
        last_step.as_deref().and_then(|step| get(step, "set")).is_some_and(Item::is_inline_table);
    if let Some(set) = last_step
        .and_then(|step| inner(step, "set"))
        .filter(|set| get(&**set, field.name).is_none())
    {
        put(set, field.name, value);
        // This tidies the spaces, but would drop the comments of a table on many lines.
        if is_inline {
            set.fmt();
        }
        return Ok(());
    }
    let times = match when {
        When::SetUp => Vec::new(),
        When::Before(frame) => vec![("frame", frame as i64)],
        When::At { frame, line, x } => {
            vec![("frame", frame as i64), ("line", line.into()), ("x", x.into())]
        }
    };
    let mut step = InlineTable::from_iter(times);
    step.insert("set", InlineTable::from_iter([(field.name, value)]).into());
    document.add_step(step);
    Ok(())
}
