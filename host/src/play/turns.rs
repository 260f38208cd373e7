//! Hosts that take turns on one bus: a controller for a scene's transfers, and a player for each
//! recording between them.

use super::i2c::I2cHost;
use super::recording::Player;
use super::serial::{SerialHost, Times};
use super::{Cue, Host, Stage};
use rastergate_formats::Error;
use rastergate_formats::scene::Scene;
use rastergate_spec::{Clock, Device};
use std::collections::VecDeque;

pub(crate) struct Turns {
    /// Each has something left to send.
    hosts: VecDeque<Box<dyn Host>>,
    free: Clock,
}

impl Turns {
    pub(crate) fn new(
        scene: &Scene,
        device: &Device,
        mut cues: VecDeque<Cue>,
    ) -> Result<Self, Error> {
        fn boxed(host: Option<impl Host + 'static>) -> Option<Box<dyn Host>> {
            host.map(|host| Box::new(host) as _)
        }
        let mut hosts = VecDeque::new();
        while !cues.is_empty() {
            let host = match cues.iter().take_while(|cue| cue.recording.is_none()).count() {
                0 => boxed(cues.pop_front().and_then(|cue| Player::new(scene, &device.bus, cue))),
                count if device.bus.is_i2c() => {
                    boxed(I2cHost::new(scene, &device.bus, cues.drain(..count).collect()))
                }
                count => boxed(SerialHost::new(scene, device, cues.drain(..count).collect())),
            };
            let lack = || {
                Error(format!(
                    "{} declares no pin for a line of its {}",
                    scene.core.name, device.bus.title
                ))
            };
            hosts.push_back(host.ok_or_else(lack)?);
        }
        hosts.retain(|host| host.unfinished().is_some());
        // Where no pin shows the end of the start-up, the first host sits it out.
        let start_up = device.bus.start_up.filter(|wait| wait.is_polled && !hosts.is_empty());
        let free = start_up.map_or(Clock::MIN, |wait| Times::new(scene, device).length_of(wait));
        Ok(Self { hosts, free })
    }
}

impl Host for Turns {
    fn wake(&self) -> Clock {
        self.hosts.front().map_or(Clock::MAX, |host| host.wake().max(self.free))
    }

    fn step(&mut self, clock: Clock, stage: &mut dyn Stage) {
        self.hosts[0].step(clock, stage);
        if let Some(done) = self.hosts.pop_front_if(|host| host.unfinished().is_none()) {
            self.free = done.free();
        }
    }

    fn unfinished(&self) -> Option<&Cue> {
        self.hosts.front()?.unfinished()
    }

    fn free(&self) -> Clock {
        self.free
    }
}
