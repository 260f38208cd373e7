//! A scene's steps, in words.

use crate::steps::{Follower, frame_of, in_order};
use rastergate_formats::scene::{Action, Scene, Step, Token, When};
use rastergate_spec::{Device, Event, Holder, Typeface};
use serde_json::{Value, json};

/// A capture may have a hundred thousand steps, so only so many round the chosen one are described.
const MOST_STEPS: usize = 200;
const MOST_BYTES: usize = 24;
const MOST_EFFECTS: usize = 6;
const MOST_CHARACTERS: usize = 80;

pub(crate) fn bytes_as_text(tokens: &[Token]) -> String {
    let word = |token: &Token| match *token {
        Token::Byte(byte) => format!("{byte:02X}"),
        Token::Bits { value, count } => format!("0b{value:00$b}", usize::from(count)),
        Token::Restart => "Sr".into(),
        _ => "read".into(),
    };
    let more =
        tokens.len().checked_sub(MOST_BYTES + 1).map(|more| format!("and {} more", more + 1));
    Vec::from_iter(tokens.iter().take(MOST_BYTES).map(word).chain(more)).join(" ")
}

fn effect(device: &Device, event: Event) -> Option<String> {
    Some(match event {
        Event::Write(Holder::Register(register), value, _) => {
            let meaning =
                (device.meaning)(register, value).map_or(String::new(), |it| format!(" ({it})"));
            format!("{} = {value:02X}h{meaning}", register.whole.name)
        }
        Event::Write(holder, value, _) => {
            let fields = Vec::from_iter(
                holder
                    .fields()
                    .iter()
                    .map(|field| format!("{} = {}", field.name, field.get(value))),
            );
            if fields.is_empty() { holder.name().into() } else { fields.join(", ") }
        }
        Event::Fault(_, text) => text.to_string(),
        Event::GlyphStored(code) => format!("stores glyph {code:02X}h"),
        _ => return None,
    })
}

fn describe(scene: &Scene, font: &Typeface, follower: &mut Follower, step: &Step) -> Value {
    let (mut effects, mut text) = (Vec::new(), String::new());
    let sent = follower.follow(step, |device, event| match event {
        Event::Character { code, .. } => {
            text.push(font.character(code.into()).unwrap_or(char::REPLACEMENT_CHARACTER))
        }
        event => effects.extend(effect(device, event)),
    });
    if !text.is_empty() {
        effects =
            vec![format!("text \"{}\"", String::from_iter(text.chars().take(MOST_CHARACTERS)))];
    }
    effects.extend(match &step.action {
        Action::Pin(input, level) => Some(format!(
            "{} = {}",
            scene.core.inputs[*input].name,
            level.map_or("auto".into(), |it| it.to_string())
        )),
        Action::Reset(is_on) => Some(format!("rst = {}", u8::from(*is_on))),
        Action::Cells { row, column, cells } => {
            Some(format!("{} cells at row {row}, column {column}", cells.len()))
        }
        _ => None,
    });
    if effects.len() > MOST_EFFECTS {
        let more = effects.drain(MOST_EFFECTS - 1..).count();
        effects.push(format!("and {more} more"));
    }
    let time = match step.when {
        When::SetUp => String::new(),
        When::Before(frame) => format!("before frame {frame}"),
        When::At { frame, line, .. } => format!("frame {frame}, line {line}"),
    };
    let (chip, bytes) = sent.map(|(device, tokens)| (device.name, bytes_as_text(&tokens))).unzip();
    json!({ "place": step.place.to_string(), "time": time, "frame": frame_of(step.when), "chip": chip, "bytes": bytes, "effects": effects })
}

/// The steps round the first that is not played.
pub(crate) fn describe_near(scene: &Scene, played: Option<usize>) -> Value {
    let (steps, mut follower, font) =
        (in_order(scene), Follower::new(scene), scene.settings.typeface_of(scene.core));
    let first = played
        .unwrap_or(usize::MAX)
        .saturating_sub(MOST_STEPS / 2)
        .min(steps.len().saturating_sub(MOST_STEPS));
    steps[..first].iter().for_each(|step| _ = follower.follow(step, |_, _| {}));
    let near = steps[first..]
        .iter()
        .take(MOST_STEPS)
        .map(|step| describe(scene, &font, &mut follower, step));
    json!({ "count": steps.len(), "first": first, "steps": Value::from_iter(near) })
}
