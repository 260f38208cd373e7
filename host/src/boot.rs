//! A scene's writes as the contents of a boot ROM, and a menu's as those of another.

use crate::Parts;
use crate::shadow::Shadows;
use crate::wave::{i2c, serial};
use rastergate_formats::Error;
use rastergate_formats::scene::{Action, Packet, Scene, Token, When};
use rastergate_spec::boot::{CAPACITY, STEP_NS, Step};
use rastergate_spec::menu::Menu;
use rastergate_spec::{Bus, Device, Event, Memory};

/// One transfer, and the rest after it.
fn steps_of(bus: &Bus, tokens: &[Token]) -> Vec<Step> {
    let step = |slot| match slot {
        i2c::Slot::Restart => Step::Start,
        i2c::Slot::Stop => Step::Stop,
        _ => Step::I2c(slot.level()),
    };
    let mut steps: Vec<_> = match bus.is_i2c() {
        true => [Step::Start].into_iter().chain(i2c::slots(tokens).into_iter().map(step)).collect(),
        false => serial::pieces(bus, tokens).concat().into_iter().map(Step::Serial).collect(),
    };
    steps.push(Step::Idle);
    steps
}

/// A ROM cannot poll, so it sits out the waits that a transfer starts.
fn rest_after(device: &Device, tokens: &[Token]) -> impl Iterator<Item = Step> + use<> {
    let mut ns = 0;
    for packet in Packet::all_in(&device.bus, tokens) {
        device.read(&mut Memory::default(), packet.frame(), &mut |_, event| match event {
            Event::Busy(wait, _) if wait.is_polled => ns += wait.ns,
            _ => {}
        });
    }
    std::iter::repeat_n(Step::Idle, ns.div_ceil(STEP_NS) as usize)
}

impl Parts {
    /// A scene's writes, for a boot ROM. They are played one after another, and none is buffered.
    pub fn boot_steps(
        &self,
        scene: &Scene,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<Step>, Error> {
        Ok(self.boot(scene, warnings)?.0)
    }

    /// The same, going on to draw a menu; and what the menu's buttons play.
    #[doc(hidden)]
    pub fn boot_steps_with_menu(
        &self,
        scene: &Scene,
        warnings: &mut Vec<String>,
    ) -> Result<(Vec<Step>, Menu), Error> {
        let fault = |cause: String| Error(format!("--menu: {cause}"));
        let lay_out = self
            .menu
            .ok_or_else(|| fault(format!("a menu is not offered for {}", scene.core.name)))?;
        let (mut steps, mut shadows) = self.boot(scene, warnings)?;
        let layout = lay_out(&scene.settings, &|holder| shadows.value(holder)).map_err(fault)?;
        let mut play = |actions: &Vec<Action>| {
            let mut steps = vec![Step::Idle];
            for action in actions {
                if let Some((device, tokens)) = shadows.send(action) {
                    steps.extend(steps_of(&shadows.devices[device].bus, &tokens));
                }
            }
            steps
        };
        steps.extend(play(&layout.opening));
        if steps.len() >= CAPACITY {
            return Err(fault(
                "the scene's writes leave no room in the boot ROM to draw it".into(),
            ));
        }
        Ok((steps, Menu { pages: layout.pages.iter().map(play).collect(), levels: layout.levels }))
    }

    fn boot(
        &self,
        scene: &Scene,
        warnings: &mut Vec<String>,
    ) -> Result<(Vec<Step>, Shadows), Error> {
        let neutral = self.set_up(scene, warnings);
        warnings.extend(
            scene.simulated_keys.iter().map(|(key, place)| {
                format!("{place}: {key} cannot be built in, so it is left out")
            }),
        );
        let (mut shadows, mut steps) = (Shadows::new(scene.devices()), vec![Step::Idle]);
        let all = neutral.iter().chain(&scene.steps);
        for (step, action) in
            all.flat_map(|step| step.action.parts().iter().map(move |it| (step, it)))
        {
            let direct = action.change().map(|it| Action::set(it.holder, it.values.into(), false));
            let on_bus =
                Some(direct.as_ref().unwrap_or(action)).filter(|it| **it != Action::Reset(true));
            let Some((device, tokens)) = on_bus.and_then(|action| shadows.send(action)) else {
                let cause = match action {
                    Action::Cells { .. } => {
                        "only the text, numbers and bars of the set-up can be built in"
                    }
                    _ => "a boot ROM cannot set pins",
                };
                warnings.push(format!("{}: {cause}, so this is left out", step.place));
                continue;
            };
            if step.when != When::SetUp {
                warnings.push(format!(
                    "{}: a boot ROM plays this at once, whatever its frame",
                    step.place
                ));
            }
            let flags = [
                ("buffered", action.change().is_some_and(|it| it.buffered)),
                ("hurry", action.sent().is_some_and(|it| it.hurry)),
            ];
            for (key, _) in flags.into_iter().filter(|(_, is_set)| *is_set) {
                warnings.push(format!("{}: a boot ROM plays this without {key}", step.place));
            }
            steps.extend(steps_of(&shadows.devices[device].bus, &tokens));
            steps.extend(rest_after(&shadows.devices[device], &tokens));
            if steps.len() >= CAPACITY {
                return Err(step.place.error(format!(
                    "the boot ROM is full here; it holds about {} bytes, or fewer where it must wait for a chip",
                    CAPACITY / 9
                )));
            }
        }
        Ok((steps, shadows))
    }
}
