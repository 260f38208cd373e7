//! The cores that a program knows.

use crate::{Bench, Chip, Circuit, Error, Parts};
use rastergate_formats::capture::Hints;
use rastergate_formats::scene::{Context, Scene};
use rastergate_formats::{Options, choose};
use rastergate_spec::{self as spec, Interface};

const PARTS: &[(&Interface, Parts)] = &[
    (&spec::timing::INTERFACE, crate::timing::PARTS),
    (&spec::tda9203a::INTERFACE, crate::tda9203a::PARTS),
    (&spec::tda4886a::INTERFACE, crate::tda4886a::PARTS),
    (&spec::ms6464::INTERFACE, crate::ms6464::PARTS),
    (&spec::cxa3503r::INTERFACE, crate::cxa3503r::PARTS),
    (&spec::dac_frontend::INTERFACE, crate::dac_frontend::PARTS),
    (&spec::ht7123a::INTERFACE, crate::ht7123a::PARTS),
    (&spec::dvi::INTERFACE, crate::dvi::PARTS),
    (&spec::max7456::INTERFACE, crate::max7456::PARTS),
    (&spec::monitor::INTERFACE, crate::monitor::PARTS),
    (&spec::titler::INTERFACE, Parts { screen: None, ..crate::ms6464::PARTS }),
    (&spec::viewfinder::INTERFACE, crate::cxa3503r::PARTS),
];

/// Some cores, each with its circuit, its model and its own parts. The default has the built-in ones.
#[derive(Debug, Clone)]
pub struct Catalogue(Vec<Chip>);

impl Default for Catalogue {
    fn default() -> Self {
        let builders = rastergate_hdl::CATALOGUE.iter().zip(rastergate_model::CATALOGUE);
        let chips = builders.map(|(&(core, circuit), &(_, model))| Chip {
            host: rastergate_host::parts_of(core),
            parts: PARTS.iter().find(|it| it.0.name == core.name).map_or(Parts::NONE, |it| it.1),
            ..Chip::new(core, circuit, model)
        });
        Self(chips.collect())
    }
}

impl Catalogue {
    /// These cores and one more, which replaces any of its name.
    pub fn with(mut self, chip: Chip) -> Self {
        self.0.retain(|listed| listed.core.name != chip.core.name);
        self.0.push(chip);
        self
    }

    /// Their declarations.
    pub fn cores(&self) -> Vec<&'static Interface> {
        self.0.iter().map(|chip| chip.core).collect()
    }

    /// The core of a name, which may be its module's.
    pub fn chip(&self, name: &str) -> Result<Chip, Error> {
        let exact = self.0.iter().find(|chip| chip.core.name == name).copied();
        let names = self.0.iter().map(|chip| (chip.core.name, *chip));
        let near = || choose("core", name.strip_prefix("rg_").unwrap_or(name), names);
        exact.map_or_else(near, Ok).map_err(Error::input)
    }

    /// What lets a scene name these cores.
    pub fn context(&self) -> Context {
        let mut context = Context::default();
        context.cores = self.cores();
        context
    }

    /// What lets a capture's transfers be read as writes to their chips.
    pub fn hints(&self) -> Hints {
        let mut hints = Hints::default();
        hints.know_cores(&self.cores());
        hints
    }

    /// The circuit that `generate` writes.
    pub fn circuit(
        &self,
        name: &str,
        options: &Options,
        warnings: &mut Vec<String>,
    ) -> Result<Circuit, Error> {
        let chip = self.chip(name)?;
        Ok(Circuit::new(chip.core, options, warnings)?.built_by(chip.circuit))
    }

    /// Sets a scene up.
    pub fn bench(&self, scene: &Scene) -> Result<Bench, Error> {
        self.chip(scene.core.name)?.bench(scene)
    }
}

impl Bench {
    /// Sets a scene up, for a built-in core.
    pub fn new(scene: &Scene) -> Result<Self, Error> {
        Catalogue::default().bench(scene)
    }
}
