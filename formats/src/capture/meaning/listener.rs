//! One chip in a capture: its protocol's events in words, and what only times and acknowledges show.

use super::critic::Critic;
use super::{Cell, Effect, Meaning};
use crate::action::Packet;
use crate::capture::{Byte, Ending, Transfer};
use rastergate_spec::{Acts, Bus, Device, Event, Field, Grid, Holder, Memory, Shape, Wait};

use std::collections::{BTreeMap, BTreeSet};

/// A buffered write that no later acknowledge has shown to be done.
struct Waiting {
    time: f64,
    register: &'static str,
    last_refusal: Option<f64>,
}

/// A time in which the chip must get no byte.
struct Busy {
    since: f64,
    length: f64,
    after: &'static str,
}

pub(super) struct Listener {
    pub device: Device,
    memory: Memory,
    continues: bool,
    waiting: Option<Waiting>,
    busy: Option<Busy>,
    /// When the select last rose.
    last_end: Option<f64>,
    /// Each with the time that it arose and its warning, or `None` once it is done.
    duties: BTreeMap<&'static str, Option<(f64, &'static str)>>,
    /// The glyph that the chip is putting together.
    shadow: Shape,
    /// A glyph that was loaded into that, though the capture does not show its dots, and the bytes of dots not written since.
    unseen: Option<(u16, BTreeSet<usize>)>,
    /// Those that it has stored.
    stored: BTreeMap<u16, Shape>,
}

/// What a transfer gives a chip. Where a bus carries words and no select shows, each word is on its own.
pub(in crate::capture) fn frames(transfer: &Transfer, bus: &Bus) -> Vec<Packet> {
    let whole = Packet {
        bytes: transfer.values(),
        spare_bits: transfer.spare_bits.clone(),
        is_read: transfer.is_read(),
    };
    let Some(size) = bus.word_bytes else { return vec![whole] };
    let words = match transfer.ending {
        Ending::Unknown => whole
            .bytes
            .chunks_exact(size)
            .map(|word| Packet { bytes: word.into(), ..Packet::default() })
            .collect(),
        _ => vec![whole],
    };
    // The decoder has turned each byte round already, and the word is yet to be.
    let turned = |word: Packet| {
        let bytes = word
            .bytes
            .iter()
            .rev()
            .flat_map(|byte| (0..8).rev().map(move |bit| byte >> bit & 1 == 1));
        Packet::of_bits(word.spare_bits.iter().rev().copied().chain(bytes))
    };
    words.into_iter().map(|word| if bus.lsb_first { turned(word) } else { word }).collect()
}

/// Such as `blink = off`.
fn said(field: &Field, word: u16) -> String {
    let value = field.get(word);
    let choice = field.choices.iter().find(|(_, choice)| *choice == value);
    format!("{} = {}", field.name, choice.map_or(value.to_string(), |(name, _)| name.to_string()))
}

fn effect(device: &Device, holder: Holder, value: u16, notes: &[&str]) -> Effect {
    let (fields, level, plain) = match holder {
        Holder::Register(it) => (it.fields, (device.meaning)(it, value), it.whole.meaning),
        Holder::Command(it) => (it.fields, None, it.meaning),
    };
    let fields = Vec::from_iter(fields.iter().map(|field| said(field, value))).join(", ");
    let mut parts: Vec<_> = [fields].into_iter().chain(level).filter(|it| !it.is_empty()).collect();
    parts.extend((parts.is_empty() && !plain.is_empty()).then(|| plain.into()));
    parts.extend(notes.iter().map(|note| note.to_string()));
    let meaning = if parts.is_empty() { value.to_string() } else { parts.join("; ") };
    Effect { register: holder.name(), value: Some(value), meaning }
}

impl Meaning {
    /// Characters on end make one effect.
    fn add_cell(&mut self, cell: Cell, follows: bool, grid: Option<Grid>) {
        let Cell { row, column, code, blinks } = cell;
        let is_beside = self
            .cells
            .last()
            .is_some_and(|last| (last.row, last.column + 1, last.blinks) == (row, column, blinks));
        if !(follows || is_beside && self.effects.last().is_some_and(|it| it.register == "text")) {
            let blinking = if blinks { ", blinking" } else { "" };
            let meaning = format!("at row {row}, column {column}{blinking}: \"\"");
            self.effects.push(Effect { register: "text", value: None, meaning });
        }
        if let Some(Effect { meaning, .. }) = self.effects.last_mut() {
            let shown = grid
                .and_then(|it| it.usual_character(code))
                .map_or(format!("<{code:02X}>"), String::from);
            meaning.insert_str(meaning.len() - 1, &shown);
        }
        self.cells.push(cell);
    }
}

impl Listener {
    pub(super) fn new(device: Device) -> Self {
        Self {
            device,
            memory: Memory::default(),
            continues: false,
            waiting: None,
            busy: None,
            last_end: None,
            duties: BTreeMap::new(),
            shadow: Shape::BLANK,
            unseen: None,
            stored: BTreeMap::new(),
        }
    }

    pub(super) fn take(&mut self, transfer: &Transfer, critic: &mut Critic) -> Meaning {
        self.check_times(transfer, critic);
        let is_refused = transfer.first.is_some_and(|first| first.acked == Some(false));
        if transfer.first.is_some() && !transfer.is_read() {
            self.check_acknowledges(transfer, is_refused, critic);
        }
        let (device, mut memory) = (self.device, self.memory);
        let mut meaning = Meaning { chip: Some(device.name), ..Meaning::default() };
        let (mut unchecked, mut last_cell) = (0, None);
        let is_resumed =
            std::mem::replace(&mut self.continues, transfer.ending == Ending::Continues);
        for packet in frames(transfer, &device.bus) {
            let mut frame = packet.frame();
            (frame.is_ended, frame.is_resumed) =
                (!matches!(transfer.ending, Ending::Cut | Ending::Continues), is_resumed);
            device.read(&mut memory, frame, &mut |at, event| {
                let byte = at.and_then(|at| transfer.bytes.get(at));
                let due = at.map_or(0, |at| at + 1).clamp(unchecked, transfer.bytes.len());
                let passed = &transfer.bytes[std::mem::replace(&mut unchecked, due)..due];
                passed.iter().for_each(|byte| self.check_gap(byte, critic));
                if let Event::Character { row, column, code, blinks } = event {
                    let follows = std::mem::replace(&mut last_cell, at).map(|last| last + 1) == at;
                    meaning.add_cell(Cell { row, column, code, blinks }, follows, device.grid);
                }
                let is_lost = is_refused || byte.is_some_and(|byte| byte.acked == Some(false));
                self.note(event, (transfer.time, byte), is_lost, &mut meaning, critic);
            });
        }
        transfer.bytes[unchecked..].iter().for_each(|byte| self.check_gap(byte, critic));
        if !is_refused {
            self.memory = memory;
        }
        meaning
    }

    fn note(
        &mut self,
        event: Event,
        (time, byte): (f64, Option<&Byte>),
        is_lost: bool,
        meaning: &mut Meaning,
        critic: &mut Critic,
    ) {
        match event {
            Event::Write(holder, value, acts) => {
                let notes: &[&str] = match (acts, holder) {
                    _ if is_lost => &["not acknowledged"],
                    (Acts::Buffered, _) => {
                        self.waiting =
                            Some(Waiting { time, register: holder.name(), last_refusal: None });
                        &["buffered until vertical blanking"]
                    }
                    (Acts::AtVerticalSync, Holder::Register(_)) => &["acts at vertical sync"],
                    _ => &[],
                };
                meaning.effects.push(effect(&self.device, holder, value, notes));
                meaning.writes.push((holder, value, acts));
            }
            Event::Ignored(holder, value) => {
                meaning.effects.push(effect(&self.device, holder, value, &["forbidden"]))
            }
            Event::Read(register, Some(value)) => {
                meaning.reads.push(effect(&self.device, Holder::Register(register), value, &[]))
            }
            Event::Read(register, None) => {
                let unseen = "with its value on a line that is not decoded".into();
                meaning.reads.push(Effect {
                    register: register.whole.name,
                    value: None,
                    meaning: unseen,
                });
            }
            Event::GlyphByte { at, dots } => {
                if let Some(byte) = self.shadow.0.get_mut(at) {
                    *byte = dots;
                    self.unseen.iter_mut().for_each(|(_, left)| _ = left.remove(&at));
                }
            }
            Event::GlyphStored(code) => {
                if let Some((from, _)) = self.unseen.as_ref().filter(|(_, left)| !left.is_empty()) {
                    critic.warn(time, ("unseen glyph", 0), || format!("glyph {code:02X}h is made from glyph {from:02X}h, whose dots this capture does not show"));
                }
                self.stored.insert(code, self.shadow);
                meaning.glyphs.push((code, self.shadow));
            }
            Event::GlyphLoaded(code) => {
                self.shadow = self.stored.get(&code).copied().unwrap_or(Shape::BLANK);
                self.unseen = (!self.stored.contains_key(&code))
                    .then(|| (code, (0..Shape::DOT_BYTES).collect()));
            }
            Event::Busy(wait, after) if !wait.is_polled => {
                self.occupy(byte.map_or(time, |byte| byte.end), wait, after)
            }
            Event::Fault(topic, text) => {
                critic.warn(byte.map_or(time, |byte| byte.time), topic, || text.to_string())
            }
            Event::Duty(duty, text) => _ = self.duties.entry(duty).or_insert(Some((time, text))),
            Event::Done(duty) => _ = self.duties.insert(duty, None),
            _ => {}
        }
    }

    fn check_times(&mut self, transfer: &Transfer, critic: &mut Critic) {
        let (bus, time) = (&self.device.bus, transfer.time);
        if let Some((rated, period)) = bus.rated_khz.zip(transfer.period)
            && critic.is_short(7.0 * period, 7e-3 / f64::from(rated))
        {
            critic.warn(time, ("speed", 0), || {
                format!("the bus is too fast: its clock runs at {:.0} kHz, and the datasheet allows {rated} kHz", 1e-3 / period)
            });
        }
        if let Some((select, least_ns)) = bus.select_gap.filter(|_| transfer.ending == Ending::Stop)
            && let Some(high) = self.last_end.replace(transfer.end).map(|end| time - end)
            && critic.is_short(high, least_ns as f64 * 1e-9)
        {
            critic.warn(time, ("select", 0), || {
                format!(
                    "{select} is high for {:.0} ns, and the datasheet asks for {} us",
                    high * 1e9,
                    least_ns as f64 / 1e3
                )
            });
        }
    }

    /// While a buffered write waits, the chip refuses its address, and a host asks again.
    fn check_acknowledges(&mut self, transfer: &Transfer, is_refused: bool, critic: &mut Critic) {
        match &mut self.waiting {
            _ if !is_refused => {
                self.waiting = None;
                if let Some(byte) = transfer.bytes.iter().find(|byte| byte.acked == Some(false)) {
                    critic.warn(byte.time, ("data refused", 0), || format!("the byte {:02X}h gets no acknowledge", byte.value));
                }
            }
            Some(waiting) => {
                waiting.last_refusal = Some(transfer.time);
                if !transfer.bytes.is_empty() {
                    critic.warn(transfer.time, ("sent on", 0), || {
                        "this write gets no acknowledge while a buffered one waits, yet the host goes on, so it is lost".into()
                    });
                }
            }
            None => critic.warn(transfer.time, ("refused", 0), || {
                let address = transfer.address().unwrap_or(0);
                format!("the address {address:02X}h gets no acknowledge; the chip is absent, unpowered or busy")
            }),
        }
    }

    fn check_gap(&mut self, byte: &Byte, critic: &mut Critic) {
        let is_early = |busy: &Busy| {
            byte.time > busy.since && critic.is_short(byte.time - busy.since, busy.length)
        };
        self.busy = self.busy.take().filter(is_early);
        if let Some(Busy { since, length, after }) = self.busy {
            critic.warn(byte.time, (after, 0), || {
                let [gap, least] = [byte.time - since, length].map(|seconds| seconds * 1e6);
                format!("the byte {:02X}h comes while the chip is busy, {gap:.1} us after {after}, which takes {least:.1} us or more", byte.value)
            });
        }
    }

    /// Dots count at their fastest. A byte that comes during a long wait does not shorten it.
    fn occupy(&mut self, since: f64, wait: Wait, after: &'static str) {
        let dot = self.device.grid.map_or(0.0, |grid| 1.0 / grid.fastest_dots.0 as f64);
        let length = wait.ns as f64 * 1e-9 + wait.dots as f64 * dot;
        if self.busy.as_ref().is_none_or(|busy| busy.since + busy.length < since + length) {
            self.busy = Some(Busy { since, length, after });
        }
    }

    pub(super) fn finish(&self, critic: &mut Critic) {
        if let Some(Waiting { time, register, last_refusal: Some(last) }) = self.waiting {
            let last = critic.timebase.show(last);
            critic.warn(time, ("never committed", 0), || {
                format!("the buffered write to {register} is never committed in this capture: the chip still refuses its address at {last}, as it does until vertical blanking comes")
            });
        }
        for (duty, (time, text)) in self.duties.iter().filter_map(|(duty, it)| Some((duty, (*it)?)))
        {
            critic.warn(time, (duty, 0), || text.into());
        }
    }
}
