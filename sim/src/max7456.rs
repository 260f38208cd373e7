//! Why a MAX7456's picture is black, or its characters do not show.

use crate::explain::{BLACK, Findings, NO_OSD};
use crate::{Parts, Setting, Symptom, Write};
use rastergate_spec::max7456::*;
use rastergate_spec::television::Standard;

pub(crate) const PARTS: Parts = Parts { explain: Some(explain), ..Parts::NONE };

fn explain(findings: &mut Findings) {
    let (scene, state) = (findings.scene, findings.state);
    findings.switch(&FLOAT, 1, BLACK, "the video output is turned off");
    if findings.last_level("los") == Some(1) {
        findings.switch(&SYNC, 2, BLACK, "sync must come from the input, which has none");
    }
    let is_pal = scene.settings.standard == Standard::Pal;
    let mismatch = format!(
        "the video is {}, and the chip is set for the other standard",
        scene.settings.signal().name.to_uppercase()
    );
    findings.switch(&PAL, (!is_pal).into(), (Symptom::NoOsd, "the OSD is out of place"), &mismatch);

    let writes = &findings.bench.log().writes;
    let last_character = writes.iter().rfind(|write| write.register == DMDI.whole.name);
    // A scene that sends no character wants none, but a capture is made to see some.
    if last_character.is_none() && (scene.neutral || writes.is_empty()) {
        return;
    }
    findings.switch(&DISPLAY, 0, NO_OSD, "the display is off");
    let (font, rows) = (&scene.settings.typeface, state.cells.as_deref().unwrap_or_default());
    let is_uploaded =
        writes.iter().any(|it| it.register == CMM.whole.name && it.value >> 4 == u16::from(STORE));
    let is_drawn =
        |code: &&u16| **code != 0 && (is_uploaded || !font.shape(usize::from(**code)).is_blank());
    let drawn = |rows: &[Vec<u16>]| rows.iter().flatten().filter(is_drawn).count();
    let (total, hidden) = (drawn(rows), drawn(rows.get(NTSC_ROWS..).unwrap_or_default()));
    if let Some(vm0) = state.holder_of(&PAL).filter(|it| hidden > 0 && PAL.get(it.value) == 0) {
        let seen = if hidden == total { NO_OSD } else { (Symptom::NoOsd, "the OSD is cut off") };
        findings.blame(
            vm0,
            seen,
            &format!("{hidden} of {total} characters are below NTSC's {NTSC_ROWS} rows"),
        );
    } else if rows.iter().flatten().all(|code| *code == 0) {
        emptied(findings, last_character);
    } else if total == 0 {
        findings.say(NO_OSD, &format!("every character on the screen is blank in the font {}; --font names the one that the chip holds", font.origin));
    }
}

/// Says why the display memory has only zeros.
fn emptied(findings: &mut Findings, last_character: Option<&Write>) {
    let Some(character) = last_character else {
        return findings.say(NO_OSD, "no character has reached the display memory");
    };
    let (bench, state) = (findings.bench, findings.state);
    let wipes = [
        (&VM0, RESET, "a software reset emptied the screen"),
        (&DMM, CLEAR, "a clear emptied the screen"),
    ];
    for write in bench.log().writes.iter().rev().take_while(|write| write.clock > character.clock) {
        if let Some((_, field, how)) =
            wipes.iter().find(|it| write.register == it.0.whole.name && it.1.get(write.value) == 1)
            && let Some(holder) = state.holder_of(field)
        {
            return findings.blame(
                &Setting { write: Some(write.clone()), ..holder.clone() },
                NO_OSD,
                how,
            );
        }
    }
    if character.clock <= bench.last_reset() {
        findings.say(NO_OSD, "a reset emptied the screen");
    }
}
