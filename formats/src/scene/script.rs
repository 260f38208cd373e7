//! A capture as the text of a scene, for a person to edit.

use super::{Action, FORMAT, LIMIT_MIB, write};
use crate::capture::{Capture, Meaning, Replay, Transfer, printable};
use crate::{Error, Options, Place};
use rastergate_spec::{Acts, Device, Holder, Run};

/// `set`, if that says all that a transfer does: it writes whole registers, each once.
fn set(device: &Device, bytes: &[u8], meaning: &Meaning) -> Option<String> {
    let whole = |&(holder, value, _): &(Holder, u16, Acts)| match holder {
        Holder::Register(register) if value <= register.whole.max => Some((&register.whole, value)),
        _ => None,
    };
    let (values, &(first, value, acts)) =
        (meaning.writes.iter().map(whole).collect::<Option<Vec<_>>>()?, meaning.writes.first()?);
    let is_repeated = meaning.writes[1..].iter().any(|write| write.0 == first);
    let is_all = bytes.len() + 1 == device.write(first, value, false).len() + values.len();
    (is_all && !is_repeated).then(|| write::set(&values, acts == Acts::Buffered))
}

/// `text`, if the bytes are those that it would send, with or without its last.
fn text(device: &Device, bytes: &[u8], meaning: &Meaning) -> Option<String> {
    let (first, codes) =
        (meaning.cells.first()?, Vec::from_iter(meaning.cells.iter().map(|it| it.code)));
    let say =
        codes.iter().map(|code| device.grid?.usual_character(*code)).collect::<Option<String>>()?;
    let mut run = Run::new(first.row, first.column, &codes);
    run.blinks = first.blinks;
    let is_same = device.print(run).strip_prefix(bytes).is_some_and(|rest| rest.len() <= 1);
    let (Run { row, column, .. }, blink) = (run, if run.blinks { ", blink = true" } else { "" });
    (is_same && column + codes.len() <= device.grid?.columns).then(|| {
        format!(
            "text = {{ row = {row}, column = {column}, say = {}{blink} }}\n",
            toml::Value::from(say)
        )
    })
}

/// A step's keys: by name where that loses nothing, and otherwise as bytes.
fn keys(
    (transfer, meaning): &(Transfer, Meaning),
    action: &Action,
    devices: &[Device],
) -> Option<String> {
    let (device, bytes, tokens) =
        (&devices[action.device_in(devices)?], transfer.values(), action.sent()?.tokens);
    let named = set(device, &bytes, meaning).or_else(|| text(device, &bytes, meaning));
    Some(
        named
            .filter(|_| transfer.spare_bits.is_empty())
            .unwrap_or_else(|| write::transfer(device, tokens)),
    )
}

impl Capture {
    /// A scene file that starts from reset and makes the capture's writes, and the warnings. Other
    /// transfers are there as comments.
    pub fn scene_text(&self) -> Result<(String, Vec<String>), Error> {
        let mut replay = Replay::read(self)?;
        let (core, found) = replay.design()?;
        let name = printable(&self.path.file_name().unwrap_or_default().to_string_lossy());
        let mut text = format!(
            "# The writes of {name}, with idle time cut.\nformat = {FORMAT}\ndesign = \"{}\"\n",
            core.name
        );
        let mut options = Options::default();
        for (key, value) in found.settings {
            text += &format!("{key} = \"{value}\"\n");
            options.set_named(key, value, Place::Named(name.clone()));
        }
        text += "start = \"reset\"\n";
        let devices = core.devices_with(&options.resolve(core, &mut Vec::new())?);
        replay.check(core, &devices);
        let mut follows_step = true;
        for decoded @ (transfer, meaning) in &replay.transfers {
            let time = self.timebase.show(transfer.time);
            let outcome = replay.actions(decoded, &devices);
            if std::mem::replace(&mut follows_step, outcome.is_ok()) || outcome.is_ok() {
                text += "\n";
            }
            match outcome {
                Ok(actions) => {
                    text.extend(meaning.effects.iter().map(|effect| format!("# {effect}\n")));
                    text.extend(actions.iter().map(|action| {
                        format!(
                            "[[at]]  # {time}\n{}",
                            keys(decoded, action, &devices).unwrap_or_default()
                        )
                    }));
                }
                Err(reason) => {
                    let bytes: Vec<_> = transfer
                        .first
                        .iter()
                        .chain(&transfer.bytes)
                        .map(|byte| format!("{:02X}", byte.value))
                        .collect();
                    text += &format!("# {time}, {reason}: {}\n", bytes.join(" "));
                }
            }
        }
        if text.len() as u64 > LIMIT_MIB << 20 {
            let cause = format!(
                "would make a scene of more than the {LIMIT_MIB} MiB that can be read; give it straight to render"
            );
            return Err(Error::in_file(&self.path, cause));
        }
        Ok((text, replay.warnings))
    }
}
