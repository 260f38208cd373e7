use super::*;
use serde_json::{Value, from_value, json};

fn edited(text: &str, draft: Value) -> Result<String, Error> {
    let (draft, context): (Draft, _) = (from_value(draft).unwrap(), Context::default());
    let text = with_settings(&Text::new("a.toml", text), &draft, &context)?;
    let text = with_steps(&Scene::parse("a.toml", &text.content, &context)?, &draft)?;
    Scene::parse("a.toml", &text.content, &context).map(|_| text.content.clone())
}

fn field(name: &str, value: u16, frame: u64) -> Value {
    json!({ "name": name, "value": value, "frame": frame })
}

fn typed(row: u8, column: u8, say: &str) -> Value {
    let cells = (column..)
        .zip(say.chars())
        .map(|(column, it)| json!({ "row": row, "column": column, "character": it }));
    json!({ "cells": Value::from_iter(cells) })
}

#[test]
fn a_setting_changes_in_place_however_it_is_spelt() {
    let text = "# Mine\nBus-kHz = 400 # fast\n\n# First\n[[at]]\nset = { contrast = 1 }\n";
    let draft = json!({ "settings": { "bus_khz": "100", "source": "pattern:bars" } });
    assert_eq!(
        edited(text, draft).unwrap(),
        "# Mine\nBus-kHz = 100 # fast\nsource = \"pattern:bars\"\n\n# First\n[[at]]\nset = { contrast = 1 }\n"
    );
}

#[test]
fn no_setting_can_name_a_file() {
    for (name, value) in [
        ("font", "/etc/hostname"),
        ("source", "a.png"),
        ("source", "-"),
        ("mode", "../a.edid"),
        ("timing", "t.toml"),
    ] {
        let error = edited("", json!({ "settings": { name: value } })).unwrap_err().0;
        assert!(error.contains("cannot name a file"), "{error}");
    }
    assert!(edited("", json!({ "settings": { "at": "1" } })).unwrap_err().0.contains("no setting"));
}

#[test]
fn a_register_changes_in_the_step_that_is_in_force() {
    let text = "frames = 3\n[[at]]\nset = { contrast = 1 } # dim\n[[at]]\nframe = 2\nset = { contrast = 2 }\n";
    let change = |frame| edited(text, json!({ "fields": [field("contrast", 9, frame)] })).unwrap();
    assert_eq!(change(1), text.replace("contrast = 1", "contrast = 9"));
    assert_eq!(change(2), text.replace("contrast = 2", "contrast = 9"));
}

#[test]
fn a_register_that_bytes_wrote_gets_a_step_at_their_time() {
    let text = "frames = 2\n[[at]]\nframe = 1\ni2c = \"DC 01 80\"\n# The end\n";
    let draft = json!({ "fields": [field("contrast", 9, 1), field("brightness", 3, 1), field("background", 0, 1)] });
    let added = "\n[[at]]\nframe = 1\nset = { contrast = 9 }\n\n[[at]]\nset = { brightness = 3, background = \"none\" }\n";
    assert_eq!(edited(text, draft).unwrap(), format!("{text}{added}"));
}

#[test]
fn typing_changes_and_extends_the_text_that_is_there() {
    let text = "at = [{ text = { row = 1, column = 2, say = \"ab\\ncd\" } }]\n";
    assert!(edited(text, typed(2, 3, "XY")).unwrap().contains("ab\ncXY"));
    assert!(
        edited(text, typed(5, 0, "a\"b"))
            .unwrap()
            .contains("{ row = 5, column = 0, say = 'a\"b' }")
    );
}

#[test]
fn centred_text_keeps_its_length() {
    let text = "design = \"max7456\"\n[[at]]\ntext = { align = \"centre\", say = \"ab\" }\n";
    let wanted =
        text.replace("ab", "aX") + "\n[[at]]\ntext = { row = 0, column = 16, say = \"YZ\" }\n";
    assert_eq!(edited(text, typed(0, 15, "XYZ")).unwrap(), wanted);
}

#[test]
fn text_under_later_bytes_is_left_alone() {
    let text = "[[at]]\ntext = { say = \"ab\" }\n[[at]]\nosd = \"80\"\n";
    assert!(edited(text, typed(0, 0, "X")).unwrap().starts_with(text));
}

#[test]
fn comments_outlive_the_key_that_is_removed() {
    let draft = json!({ "settings": { "bus_khz": "" } });
    for rest in ["", "frames = 2\n", "\n[[at]]\nset = { contrast = 1 }\n"] {
        let text = format!("# Mine\n\nbus_khz = 400 # fast\n{rest}");
        assert_eq!(edited(&text, draft.clone()).unwrap(), format!("# Mine\n\n# fast\n{rest}"));
    }
}

#[test]
fn a_table_of_registers_keeps_its_comments() {
    let text = "[[at]]\n[at.set]\n# Dim\ncontrast = 1 # very\n";
    let draft = json!({ "fields": [field("brightness", 3, 0)] });
    assert_eq!(edited(text, draft).unwrap(), format!("{text}brightness = 3\n"));
}

#[test]
fn a_register_is_set_again_after_a_reset() {
    let text = "frames = 3\n[[at]]\nset = { contrast = 1 }\n[[at]]\nframe = 1\npins.rst = 1\n[[at]]\nframe = 2\npins.rst = 0\n";
    let draft = json!({ "fields": [field("contrast", 9, 2)] });
    assert_eq!(
        edited(text, draft).unwrap(),
        format!("{text}\n[[at]]\nframe = 2\nset = {{ contrast = 9 }}\n")
    );
}

#[test]
fn typing_changes_the_text_that_the_frame_shows() {
    let text =
        "frames = 3\n[[at]]\ntext = { say = \"ab\" }\n[[at]]\nframe = 1\ntext = { say = \"cd\" }\n";
    let at = |frame| {
        edited(
            text,
            json!({ "cells": [{ "row": 0, "column": 0, "character": "X", "frame": frame }] }),
        )
        .unwrap()
    };
    assert_eq!([at(0), at(2)], [text.replace("ab", "Xb"), text.replace("cd", "Xd")]);
}
