//! A core as seen from outside: its pins, its chips on buses, and its settings.

use crate::{Device, Key, Line, Pin, Role, Setting, Signal, Stage};

#[cfg(feature = "std")]
mod configured;
#[cfg(feature = "std")]
pub use configured::{DotScale, Heard, Rules, Suit};

/// A core or a design.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Interface {
    /// Its name on the command line. The module is `rg_` and this.
    pub name: &'static str,
    /// What it is, in a line.
    pub summary: &'static str,
    /// Whether it is cores wired into a product, whose settings fix its clock.
    pub is_design: bool,
    /// Its inputs.
    pub inputs: &'static [Pin],
    /// Its outputs.
    pub outputs: &'static [Pin],
    /// The registers between a pixel going in and coming out, or 0 if it takes no pixels.
    pub latency: usize,
    /// Its timing, in words.
    pub timing: &'static str,
    /// What else a user must know, a paragraph each, for the header of its Verilog.
    pub notes: &'static [&'static str],
    /// Those of a built-in core's [`Self::settings`] that change its circuit and have a [`Key`].
    pub keys: &'static [Key],
    /// The settings that it declares. See also [`Self::all_settings`].
    pub settings: &'static [Setting],
    /// The chips on its buses, under any of its settings.
    pub devices: &'static [Device],
    /// What follows from its settings.
    #[cfg(feature = "std")]
    pub rules: &'static dyn Rules,
    /// If settings have added pins, the core without them.
    pub(crate) plain: Option<&'static Interface>,
}

impl Interface {
    /// A core with no pins yet. Set its fields in a `const` block.
    pub const fn new(name: &'static str, summary: &'static str) -> Self {
        Self {
            name,
            summary,
            is_design: false,
            inputs: &[],
            outputs: &[],
            latency: 0,
            timing: "",
            notes: &[],
            keys: &[],
            settings: &[],
            devices: &[],
            #[cfg(feature = "std")]
            rules: &(),
            plain: None,
        }
    }

    /// The position of an input in [`Self::inputs`].
    pub fn input(&self, name: &str) -> Option<usize> {
        self.inputs.iter().position(|pin| pin.name == name)
    }

    /// The position of an output in [`Self::outputs`].
    pub fn output(&self, name: &str) -> Option<usize> {
        self.outputs.iter().position(|pin| pin.name == name)
    }

    /// The position of the first input with a role.
    pub fn input_for(&self, role: Role) -> Option<usize> {
        self.inputs.iter().position(|pin| pin.role == role)
    }

    /// The position of the first output with a role.
    pub fn output_for(&self, role: Role) -> Option<usize> {
        self.outputs.iter().position(|pin| pin.role == role)
    }

    /// The position of a bus's line, among the inputs or the outputs as that kind of line is.
    pub fn line(&self, bus: &'static str, line: Line) -> Option<usize> {
        self.input_for(Role::Bus(bus, line)).or(self.output_for(Role::Bus(bus, line)))
    }

    /// What its picture inputs take, if it has any.
    pub fn takes(&self) -> Option<Signal> {
        self.inputs.iter().find_map(|pin| {
            if let Role::Picture(_, signal) = pin.role { Some(signal) } else { None }
        })
    }

    /// Whether it makes its own raster, which a reset then restarts.
    pub fn has_own_raster(&self) -> bool {
        self.output_for(Role::Coordinate).is_some()
    }

    /// The clocks from the raster being at a pixel to an output showing it.
    pub fn delay_of(&self, output: usize) -> i64 {
        let latency = self.latency as i64;
        match self.outputs[output].stage {
            Stage::Request => -1,
            Stage::Control => 0,
            Stage::Early => latency - 2,
            Stage::Video => (latency - 1).max(0),
        }
    }

    /// Whether its raster is a television standard's, and not a mode's.
    pub fn is_television(&self) -> bool {
        self.declares(Key::Standard.name())
    }

    fn declares(&self, name: &str) -> bool {
        self.settings.iter().any(|setting| setting.name == name)
    }

    /// Every setting that its scenes take: those of its circuit first. Any core's scene may give a
    /// clock and, unless the raster is a television's, a mode.
    pub fn all_settings(&self) -> impl Iterator<Item = &'static Setting> + use<> {
        const IMPLIED: &[Setting] = &[Setting::CLOCK.in_scenes(), Setting::MODE.in_scenes()];
        let (core, declared) = (*self, self.settings.iter());
        let implied = IMPLIED.iter().take(if self.is_television() { 1 } else { 2 });
        let implied = implied.filter(move |setting| !core.declares(setting.name));
        let of_circuit = declared.clone().filter(|setting| setting.shapes_circuit);
        of_circuit.chain(implied).chain(declared.filter(|setting| !setting.shapes_circuit))
    }

    /// One of [`Self::all_settings`].
    pub fn setting(&self, name: &str) -> Option<&'static Setting> {
        self.all_settings().find(|setting| setting.name == name)
    }

    /// Whether a setting changes its circuit.
    pub fn is_shaped_by(&self, setting: &Setting) -> bool {
        self.setting(setting.name).is_some_and(|own| own.shapes_circuit)
    }

    /// The settings that its scenes take beyond [`Self::keys`], since they change what goes in.
    pub fn scene_keys(&self) -> &'static [Key] {
        let in_scenes = |key: Key| self.setting(key.name()).is_some_and(|it| !it.shapes_circuit);
        match self.is_television() {
            true if in_scenes(Key::Input) => {
                &[Key::ClockMhz, Key::Input, Key::Standard, Key::Panel, Key::FieldRows]
            }
            true if in_scenes(Key::Raster) => &[Key::ClockMhz, Key::Raster],
            true => &[Key::ClockMhz, Key::Standard],
            false if in_scenes(Key::Window) => &[Key::ClockMhz, Key::Mode, Key::Window],
            false => &[Key::ClockMhz, Key::Mode],
        }
    }
}

impl PartialEq for Interface {
    /// Whether the two are the same core, with the same pins.
    fn eq(&self, other: &Self) -> bool {
        (self.name, self.inputs, self.outputs) == (other.name, other.inputs, other.outputs)
    }
}

impl Eq for Interface {}

impl core::fmt::Debug for Interface {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Interface").field("name", &self.name).finish_non_exhaustive()
    }
}
