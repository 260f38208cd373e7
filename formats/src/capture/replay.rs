//! From a capture to the steps of a scene.

use super::meaning::frames;
use super::{Acknowledge, Bus, Capture, Ending, Meaning, Recording, Transfer, go_on, recording};
use crate::action::{Action, Step, Token, When};
use crate::{Error, Place};
use rastergate_spec::{Device, Heard, Interface, Settings, Suit, USUAL};
use std::collections::BTreeSet;
use std::sync::Arc;

const MOST_TRANSFERS: usize = 100_000;
const MOST_BYTES: usize = 1_000_000;

/// A capture's transfers, held in memory.
pub(crate) struct Replay<'a> {
    capture: &'a Capture,
    /// By rising time.
    pub transfers: Vec<(Transfer, Meaning)>,
    /// The chips that acknowledge at all. Without one, the capture shows what it would have got.
    present: Vec<&'static str>,
    /// The chips that the capture was read with.
    listeners: Vec<Device>,
    pub warnings: Vec<String>,
}

impl Heard for Replay<'_> {
    fn writes(&self, chip: &str) -> usize {
        self.transfers
            .iter()
            .filter(|(transfer, it)| it.chip() == Some(chip) && !transfer.is_read())
            .count()
    }

    fn answers(&self, chip: &str) -> bool {
        self.present.contains(&chip)
    }

    fn is_called(&self, alias: &str) -> bool {
        self.capture.hints.chip_names.iter().any(|name| name == alias)
    }

    fn last(&self, chip: &str, holder: &str) -> Option<u16> {
        let own = self.transfers.iter().filter(|(_, meaning)| meaning.chip() == Some(chip));
        Some(
            own.flat_map(|(_, meaning)| &meaning.writes).rfind(|write| write.0.name() == holder)?.1,
        )
    }
}

impl<'a> Replay<'a> {
    pub(crate) fn read(capture: &'a Capture) -> Result<Self, Error> {
        let (mut transfers, mut bytes, mut fits) = (Vec::new(), 0, true);
        let warnings = capture.decode(|transfer, meaning| {
            // A driver may ask thousands of times whether the chip is still busy.
            let is_poll = transfer.bus() == Bus::ThreeWire
                && meaning.effects.is_empty()
                && !meaning.reads.is_empty();
            if is_poll
                && transfers
                    .last()
                    .is_some_and(|(last, _): &(Transfer, _)| last.values() == transfer.values())
            {
                return go_on(true);
            }
            transfers.push((transfer.clone(), meaning.clone()));
            bytes += transfer.bytes.len();
            fits = transfers.len() <= MOST_TRANSFERS && bytes <= MOST_BYTES;
            go_on(fits)
        })?;
        if !fits {
            let cause = format!(
                "is too long for a scene; the limit is {MOST_TRANSFERS} transfers and {MOST_BYTES} bytes"
            );
            return Err(Error::in_file(&capture.path, cause));
        }
        transfers.sort_by(|(one, _), (other, _)| one.time.total_cmp(&other.time));
        let answered = transfers.iter().filter(|(transfer, _)| transfer.is_acked());
        let mut present: Vec<_> = answered.filter_map(|(_, meaning)| meaning.chip()).collect();
        present.sort_unstable();
        present.dedup();
        Ok(Self { capture, transfers, present, listeners: capture.hints.devices(), warnings })
    }

    fn warn(&mut self, cause: impl std::fmt::Display) {
        self.warnings.push(format!("{}: {cause}", self.capture.path.display()));
    }

    /// The core that best suits the chips which are written to, and the settings that they show.
    pub(crate) fn design(&self) -> Result<(&'static Interface, Suit), Error> {
        let (hints, plain) = (&self.capture.hints, Suit { rank: 0, settings: Vec::new() });
        let offer = |&core: &&'static Interface| {
            let is_written = core.devices.iter().any(|device| self.writes(device.name) > 0);
            Some((core, core.rules.suits(self).or(is_written.then(|| plain.clone()))?))
        };
        let is_unnamed = |(transfer, it): &(Transfer, Meaning)| {
            transfer.bus() == Bus::ThreeWire && it.chip().is_none()
        };
        match hints.cores().iter().filter_map(offer).max_by_key(|(_, suit)| suit.rank) {
            Some(best) => Ok(best),
            None if self.transfers.iter().all(is_unnamed) => {
                let cause = format!(
                    "a 3-wire bus has no addresses, so name its chip: {}",
                    hints.three_wire_choices()
                );
                Err(Error::in_file(&self.capture.path, cause))
            }
            None => Ok((USUAL, plain)),
        }
    }

    /// What a core with these chips is sent for a transfer, or why it is sent nothing.
    pub(crate) fn actions(
        &self,
        (transfer, meaning): &(Transfer, Meaning),
        devices: &[Device],
    ) -> Result<Vec<Action>, &'static str> {
        let takes_all =
            |it: &&Device| it.bus.is_i2c() && it.bus.address.is_none() && transfer.first.is_some();
        let (bus, first) = match (devices.iter().find(takes_all), meaning.chip()) {
            (Some(device), _) => (device.bus, transfer.first.map(|first| first.value)),
            (None, None) => return Err("for another device"),
            _ if transfer.bytes.is_empty() || transfer.is_read() => return Err("no write"),
            (None, Some(chip)) => {
                let bus = devices.iter().find(|device| device.name == chip).ok_or(LACKED)?.bus;
                if !transfer.is_acked() && self.answers(chip) {
                    return Err("refused by the real chip");
                }
                (bus, bus.address.map(|address| address << 1))
            }
        };
        let as_read = self
            .listeners
            .iter()
            .find(|it| Some(it.name) == meaning.chip())
            .map_or(bus, |it| it.bus);
        let mut packets = frames(transfer, &as_read);
        if transfer.ending == Ending::Cut {
            packets.iter_mut().for_each(|packet| packet.spare_bits.clear());
        }
        let is_ended = matches!(transfer.ending, Ending::Stop | Ending::Unknown);
        packets.retain(|packet| {
            bus.word_bytes.is_none_or(|size| is_ended && packet.bytes.len() >= size)
        });
        let tokens = packets
            .iter()
            .map(|it| first.map(Token::Byte).into_iter().chain(it.tokens()).collect());
        let actions: Vec<_> = tokens.map(|tokens| Action::send(bus.name, tokens, false)).collect();
        if actions.is_empty() { Err("no whole word") } else { Ok(actions) }
    }

    /// Warns if writes to our chips are left out, or if there are none.
    pub(crate) fn check(&mut self, core: &Interface, devices: &[Device]) {
        let outcomes =
            self.transfers.iter().map(|transfer| (self.actions(transfer, devices), transfer));
        let (mut is_played, mut lacked, mut is_unnamed) = (false, None, false);
        for (outcome, (transfer, meaning)) in outcomes {
            is_played |= outcome.is_ok();
            lacked = lacked.or(meaning.chip().filter(|_| outcome == Err(LACKED)));
            is_unnamed |= transfer.bus() == Bus::ThreeWire && meaning.chip().is_none();
        }
        if let Some(chip) = lacked {
            self.warn(format!(
                "this {} has no {chip}, so the writes to that are left out",
                core.name
            ));
        } else if !is_played {
            let name = core.name;
            self.warn(format!("it has no write to a chip of the {name}, so nothing is played{}; --chip NAME@ADDRESS names one at another address", self.other_addresses(core, devices)));
        } else if is_unnamed {
            self.warn("its 3-wire transfers are left out, since no --chip names their chip");
        }
    }

    /// Where the writes go instead, and what a picture then shows.
    fn other_addresses(&self, core: &Interface, devices: &[Device]) -> String {
        const MOST: usize = 8;
        let addresses: BTreeSet<_> =
            self.transfers.iter().filter_map(|it| it.0.address()).collect();
        let Some(own) = devices.iter().find(|it| it.bus.address.is_some() && !addresses.is_empty())
        else {
            return String::new();
        };
        let known = self.capture.hints.known();
        let describe = |&address: &u8| match known
            .iter()
            .find(|it| it.bus.address.is_some_and(|own| own >> 1 == address))
        {
            Some(device) => format!(
                "{address:02X}h (the {}'s address, if it was sent without being shifted left)",
                device.name
            ),
            None => format!("{address:02X}h"),
        };
        let listed: Vec<_> = addresses.iter().take(MOST).map(describe).collect();
        let unless =
            if core.devices.len() > devices.len() { " unless a setting picks another" } else { "" };
        format!(
            ", and the picture is a {}'s at power-on{unless}. It addresses {}",
            own.name,
            listed.join(", ")
        )
    }

    /// The steps that play it to a core, at `when`.
    pub(crate) fn steps(
        &mut self,
        core: &Interface,
        settings: &Settings,
        when: When,
    ) -> Result<Vec<Step>, Error> {
        let (devices, name) = (core.devices_with(settings), self.capture.path.display());
        self.check(core, &devices);
        if self.capture.hints.real_time {
            let step = |recording| {
                Step::new(
                    when,
                    Action::Recorded(Arc::new(recording)),
                    Place::Named(name.to_string()),
                )
            };
            return Ok(self.recordings(&devices)?.into_iter().map(step).collect());
        }
        let steps = self.transfers.iter().flat_map(|transfer| {
            let place =
                Place::Named(format!("{name}: at {}", self.capture.timebase.show(transfer.0.time)));
            let actions = self.actions(transfer, &devices).unwrap_or_default();
            actions.into_iter().map(move |action| Step::new(when, action, place.clone()))
        });
        Ok(steps.collect())
    }

    fn recordings(&self, devices: &[Device]) -> Result<Vec<Recording>, Error> {
        let capture = self.capture;
        let fault = |cause: &str| {
            Err(Error::in_file(
                &capture.path,
                format!("cannot be played in real time, since {cause}"),
            ))
        };
        if capture.wirings.is_empty() {
            return fault("it holds decoded bytes and no edges; export the raw data");
        } else if !capture.timebase.in_seconds {
            return fault("it gives no sample rate; add --sample-rate");
        }
        let mut recordings = Vec::new();
        for wiring in &capture.wirings {
            let on_bus = self.transfers.iter().filter(|(transfer, _)| transfer.bus() == wiring.bus);
            let actions = |it: &(Transfer, Meaning)| {
                let time = it.0.time;
                self.actions(it, devices)
                    .unwrap_or_default()
                    .into_iter()
                    .map(move |action| (time, action))
            };
            let (times, transfers): (_, Vec<_>) = on_bus.clone().flat_map(actions).unzip();
            let Some((first, _)) = on_bus.clone().find(|it| actions(it).next().is_some()) else {
                continue;
            };
            let Some(bus) = transfers[0].device_in(devices).map(|at| devices[at].bus) else {
                continue;
            };
            let own_address = bus.address;
            if first.address().zip(own_address).is_some_and(|(recorded, own)| recorded != own) {
                return fault("the chip is at another address than the core's");
            }
            let own = on_bus.clone().map(|(transfer, _)| transfer).filter(|transfer| {
                wiring.bus == Bus::ThreeWire
                    || own_address.is_none_or(|own| transfer.address() == Some(own))
            });
            let span = own.clone().fold([first.time, first.end], |[from, to], transfer| {
                [from.min(transfer.time), to.max(transfer.end)]
            });
            let answered =
                own.filter(|transfer| transfer.address() == own_address).flat_map(|transfer| {
                    transfer
                        .first
                        .iter()
                        .chain(transfer.bytes.iter().filter(|_| !transfer.is_read()))
                });
            let edges = recording::edges(capture, wiring, span)?;
            recordings.push(Recording {
                bus: wiring.bus,
                start: edges[0].0,
                edges,
                acknowledges: answered
                    .filter_map(|byte| {
                        Some(Acknowledge { time: byte.end, byte: byte.value, acked: byte.acked? })
                    })
                    .collect(),
                bus_name: bus.name,
                transfers,
                times,
            });
        }
        let start =
            recordings.iter().map(|recording| recording.start).fold(f64::INFINITY, f64::min);
        recordings.iter_mut().for_each(|recording| recording.start = start);
        Ok(recordings)
    }
}

const LACKED: &str = "for a chip that the design lacks";
