//! Why a picture is black, clipped or without its OSD, from the state that a scene leaves the model in.

mod levels;

pub use levels::{Controls, Law, Levels};

use crate::{Bench, Explanation, Log, Setting, State, Symptom, Write};
use rastergate_formats::scene::{Action, Scene};
use rastergate_host::Parts;
use rastergate_spec::Field;

/// Collects the explanations of one scene.
pub struct Findings<'a> {
    /// The scene.
    pub scene: &'a Scene,
    /// What its chips hold at the end.
    pub state: &'a State,
    pub(crate) bench: &'a Bench,
    host: &'a Parts,
    found: Vec<Explanation>,
}

/// A symptom, and its words.
pub type Seen<'a> = (Symptom, &'a str);

/// The picture is black.
pub const BLACK: Seen = (Symptom::Black, "the picture is black");
/// There is no OSD.
pub const NO_OSD: Seen = (Symptom::NoOsd, "there is no OSD");

/// The log of a bench that has run to its end, with the final state and what is wrong with it.
pub(crate) fn final_log(
    scene: &Scene,
    bench: &Bench,
    host: &Parts,
    explain: Option<fn(&mut Findings)>,
) -> Log {
    let mut log = bench.log().clone();
    let since_reset = log.writes.iter().filter(|write| write.clock > bench.last_reset());
    log.state = State::after(&scene.devices(), since_reset, bench.characters());
    log.state.cells = bench.cells();
    let mut findings = Findings { scene, state: &log.state, bench, host, found: Vec::new() };
    if bench.calendar().reset().at(bench.clocks() - scene.core.latency as i64 - 1) == 1 {
        findings.blame_step(&Action::Reset(true), BLACK, "the chips are in reset", "rst at 1");
    }
    explain.into_iter().for_each(|explain| explain(&mut findings));
    findings.found.sort_by_key(|explanation| explanation.symptom);
    log.explanations = findings.found;
    log
}

impl Findings<'_> {
    /// The level at which the scene ends up holding a pin.
    pub fn held(&self, pin: &str) -> Option<u16> {
        self.bench.held_level(self.scene.core.input(pin)?)
    }

    /// An output's level on the scene's last clock.
    pub fn last_level(&self, pin: &str) -> Option<u16> {
        let mut level = [0];
        self.bench.output(self.scene.core.output(pin)?, self.bench.clocks() - 1, &mut level);
        Some(level[0])
    }

    /// Whether the OSD's video RAM has a character in it.
    pub fn has_text(&self) -> bool {
        let empty =
            self.scene.devices().iter().find_map(|device| device.grid).map(|grid| grid.empty);
        self.state
            .screen
            .iter()
            .flat_map(|it| it.codes.as_flattened())
            .any(|code| Some(*code) != empty)
    }

    /// Blames a pin if the scene ends up holding it high, or low.
    pub fn pin(&mut self, pin: &str, is_high: bool, seen: Seen, how: &str) {
        if self.held(pin).is_some_and(|level| (level != 0) == is_high) {
            self.blame_pin(pin, seen, how);
        }
    }

    /// Blames a field if it has this value.
    pub fn switch(&mut self, field: &Field, value: u16, symptom: Seen, how: &str) {
        let holder = self.state.holder_of(field);
        if let Some(setting) = holder.filter(|setting| field.get(setting.value) == value) {
            self.blame(setting, symptom, &format!("{how} ({} = {value})", field.name));
        }
    }

    /// Gives a cause that is no register and no pin.
    pub fn say(&mut self, (symptom, seen): Seen, how: &str) {
        self.found.push(Explanation {
            symptom,
            register: None,
            write: None,
            text: format!("{seen}: {how}"),
        });
    }

    /// Blames a register or command. A second fault in the same one joins the first.
    pub fn blame(&mut self, setting: &Setting, (symptom, seen): Seen, how: &str) {
        let Setting { chip, register, value, .. } = *setting;
        let origin = match &setting.write {
            None => format!(
                "{chip} {register} was never written, and is still at its reset value, {value:02X}h"
            ),
            Some(write) => {
                let place =
                    write.origin.as_ref().map_or(String::new(), |place| format!(" in {place}"));
                let Write { register, value, position, .. } = write;
                let since = if position.frame < 0 {
                    String::new()
                } else {
                    format!(", which shows from {position}")
                };
                format!("{chip} {register} became {value:02X}h with the write{place}{since}")
            }
        };
        let is_same = |found: &&mut Explanation| {
            found.register == Some(register) && found.text.starts_with(seen)
        };
        match self.found.iter_mut().find(is_same) {
            Some(found) => {
                found.text =
                    found.text.replace(&format!(". {origin}"), &format!("; {how}. {origin}"))
            }
            None => self.found.push(Explanation {
                symptom,
                register: Some(register),
                write: setting.write.clone(),
                text: format!("{seen}: {how}. {origin}"),
            }),
        }
    }

    /// Blames the step that holds a pin, if there is one.
    pub fn blame_pin(&mut self, pin: &str, seen: Seen, how: &str) {
        if let (Some(input), Some(level)) = (self.scene.core.input(pin), self.held(pin)) {
            self.blame_step(
                &Action::Pin(input, Some(level)),
                seen,
                how,
                &format!("{pin} at {level}"),
            );
        }
    }

    fn blame_step(&mut self, action: &Action, seen: Seen, how: &str, held: &str) {
        if let Some(step) = self.scene.steps.iter().rfind(|step| step.action == *action) {
            self.say(seen, &format!("{how}. {} holds {held}", step.place));
        }
    }
}
