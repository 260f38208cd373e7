//! A scene's steps in the order of time.

use rastergate_formats::scene::{Scene, Step, Token, When};
use rastergate_host::Shadow;
use rastergate_spec::{Device, Event};

/// `None` is the set-up.
pub(crate) fn frame_of(when: When) -> Option<u64> {
    match when {
        When::SetUp => None,
        When::Before(frame) | When::At { frame, .. } => Some(frame),
    }
}

pub(crate) fn in_order(scene: &Scene) -> Vec<&Step> {
    let mut steps = Vec::from_iter(&scene.steps);
    steps.sort_by_key(|step| (frame_of(step.when), step.when));
    steps
}

/// A scene that ends with one of its frames.
pub(crate) fn up_to(scene: &Scene, frame: u64) -> Scene {
    let mut shorter = scene.clone();
    shorter.frames = frame + 1;
    shorter.steps.retain(|step| frame_of(step.when) <= Some(frame));
    shorter
}

/// Follows steps on a scene's buses.
pub(crate) struct Follower(Vec<Device>, Vec<Shadow>);

impl Follower {
    pub(crate) fn new(scene: &Scene) -> Self {
        let devices = scene.devices();
        let shadows = devices.iter().copied().map(Shadow::new).collect();
        Self(devices, shadows)
    }

    /// Tells `sink` what a chip makes of the next step, and gives that chip and what it is sent.
    pub(crate) fn follow(
        &mut self,
        step: &Step,
        mut sink: impl FnMut(&Device, Event),
    ) -> Option<(Device, Vec<Token>)> {
        let at = step.action.device_in(&self.0)?;
        let device = self.0[at];
        Some((device, self.1[at].send(&step.action, &mut |event| sink(&device, event))))
    }
}
