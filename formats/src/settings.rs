//! Settings as text, and their values.

use crate::error::whole;
use crate::{Error, Place, choose, font, mode};
use rastergate_spec::{
    CORES, Font, FontRoom, Hertz, Interface, Key, Kind, Setting, Settings, Typeface, Window, i2c,
};
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

/// The value that leaves a number to the core.
const AUTOMATIC: &str = "auto";

/// Settings as they were written: in flags, in a scene, or in a generated file's header.
#[derive(Debug, Clone, Default)]
pub struct Options(BTreeMap<&'static str, (String, Place)>);

fn window(text: &str) -> Result<Window, String> {
    let words: Vec<_> =
        text.split([',', ';', ':', ' ', '[', ']']).filter(|word| !word.is_empty()).collect();
    let [black, white] = words[..] else {
        return Err("give black and white in millivolts, as in 3010,5780".into());
    };
    let window = Window { black_mv: whole(black, 0..=8190)?, white_mv: whole(white, 0..=8190)? };
    if window.black_mv < window.white_mv {
        Ok(window)
    } else {
        Err("white must be above black".into())
    }
}

/// The name of every setting that some cores have, each once.
pub(crate) fn names_in(cores: &[&Interface]) -> Vec<&'static str> {
    let mut names = Vec::from_iter(Key::ALL.iter().map(|key| key.name()));
    for setting in cores.iter().flat_map(|core| core.settings) {
        names.extend((!names.contains(&setting.name)).then_some(setting.name));
    }
    names
}

/// A built-in core's declaration of a setting.
fn built_in(name: &str) -> Option<&'static Setting> {
    CORES.iter().rev().filter_map(|core| core.setting(name)).max_by_key(|setting| {
        match setting.kind {
            Kind::Choice(names) => names.len(),
            _ => 0,
        }
    })
}

pub(crate) fn path_of(written: &str, place: &Place) -> PathBuf {
    match place {
        Place::In(text, _) => text.beside(written),
        Place::Named(_) => written.into(),
    }
}

fn megahertz(value: &str, [least, most]: [f64; 2]) -> Result<f64, String> {
    let mhz = value.trim().replace(',', ".").parse().ok();
    mhz.filter(|mhz| (least..=most).contains(mhz))
        .ok_or(format!("{value} is out of range; it must be {least} to {most} MHz"))
}

/// Reads a value that is no file's name.
fn read(
    setting: &Setting,
    value: &str,
    settings: &mut Settings,
    warnings: &mut Vec<String>,
) -> Result<(), String> {
    match setting.kind {
        Kind::Number { least, most, .. } => {
            settings.set_number(setting, whole(value, least.into()..=most.into())?)
        }
        Kind::Choice(names) => settings
            .set_number(setting, choose(setting.name, value, names.iter().copied().zip(0..))?),
        Kind::Automatic { .. } if value.trim().eq_ignore_ascii_case(AUTOMATIC) => {
            settings.set_number(setting, 0)
        }
        Kind::Automatic { least, most } => {
            let number: u32 = whole(value, least.into()..=most.into())
                .map_err(|cause| format!("{cause}, or {AUTOMATIC}"))?;
            settings.set_number(setting, number + 1);
        }
        Kind::Contents => settings.contents = value.parse()?,
        Kind::Mode => settings.mode = mode::parse(value, warnings)?,
        Kind::Window => settings.window = Some(window(value)?),
        Kind::Clock => settings.clock = Hertz::from_mhz(megahertz(value, [1.0, 1000.0])?),
        Kind::Rate { least_khz, most_khz } => {
            let mhz = megahertz(value, [least_khz, most_khz].map(|khz| f64::from(khz) / 1000.0))?;
            settings.set_number(setting, (1000.0 * mhz).round() as u32);
        }
        _ => {}
    }
    Ok(())
}

impl Options {
    /// Adds a setting, in place of any that there was.
    pub fn set(&mut self, key: Key, value: impl Into<String>, place: Place) {
        self.set_named(key.name(), value, place);
    }

    /// The same for any setting that a chip declares.
    pub fn set_named(&mut self, name: &'static str, value: impl Into<String>, place: Place) {
        self.0.insert(name, (value.into(), place));
    }

    /// The same for a name as a user wrote it, which one of `cores` must declare.
    pub fn set_written(
        &mut self,
        cores: &[&Interface],
        name: &str,
        value: impl Into<String>,
        place: Place,
    ) -> Result<&'static str, Error> {
        let names = names_in(cores).into_iter().map(|name| (name, name));
        let name = choose("setting", name, names).map_err(|cause| place.error(cause))?;
        self.set_named(name, value, place);
        Ok(name)
    }

    /// A setting as it was written, and where.
    pub fn get(&self, key: Key) -> Option<(&str, &Place)> {
        self.written(key.name())
    }

    /// The same, by its name.
    pub fn written(&self, name: &str) -> Option<(&str, &Place)> {
        self.0.get(name).map(|(value, place)| (value.as_str(), place))
    }

    /// These settings, with `stronger` ones in their place.
    pub fn under(mut self, stronger: &Self) -> Self {
        self.0.extend(stronger.0.clone());
        self
    }

    /// Fails if a setting would do nothing: one that `core`'s circuit does not have, and that is not in `also`.
    pub fn check_keys(&self, core: &Interface, also: &[Key]) -> Result<(), Error> {
        let of_circuit = core.settings.iter().filter(|it| it.shapes_circuit).map(|it| it.name);
        self.check(core, of_circuit.chain(also.iter().map(|key| key.name())).collect())
    }

    /// Fails if a setting is none that a scene for `core` takes.
    pub fn check_for_scene(&self, core: &Interface) -> Result<(), Error> {
        self.check(core, core.all_settings().map(|setting| setting.name).collect())
    }

    fn check(&self, core: &Interface, allowed: Vec<&str>) -> Result<(), Error> {
        let Some((name, (_, place))) = self.0.iter().find(|(name, _)| !allowed.contains(name))
        else {
            return Ok(());
        };
        // Any core takes a clock, but to most it means nothing.
        let is_listed = |it: &&Setting| {
            allowed.contains(&it.name) && (it.shapes_circuit || it.kind != Kind::Clock)
        };
        let listed: Vec<_> = core.all_settings().filter(is_listed).map(|it| it.name).collect();
        let listed = if listed.is_empty() { "none".into() } else { listed.join(", ") };
        Err(place.error(format!("{} has no setting {name}; it has {listed}", core.name)))
    }

    /// The files that the settings name.
    pub fn files(&self) -> Vec<PathBuf> {
        Key::ALL.iter().filter_map(|&key| self.file(key)).chain(self.mode_file()).collect()
    }

    /// The EDID or other file that stands for the mode, if one does.
    pub fn mode_file(&self) -> Option<PathBuf> {
        let (text, place) = self.get(Key::Mode)?;
        Some(path_of(text, place)).filter(|path| mode::is_file(text, path))
    }

    /// The file that a setting names, if it does. A path in a file starts from that file's folder.
    pub fn file(&self, key: Key) -> Option<PathBuf> {
        self.file_of(self.get(key).and(built_in(key.name()))?)
    }

    /// The same, for a setting's declaration.
    pub fn file_of(&self, setting: &Setting) -> Option<PathBuf> {
        let is_file = |(path, _): &(&str, _)| {
            let is_inline = setting.kind == Kind::PanelTable && crate::cxa3503r::is_inline(path);
            setting.names_a_file() && !Typeface::is_built_in(path) && !is_inline
        };
        let (path, place) = self.written(setting.name).filter(is_file)?;
        Some(path_of(path, place))
    }

    /// An error at the first of some settings that was written.
    fn fault(&self, keys: &[Key], cause: String) -> Error {
        keys.iter()
            .find_map(|&key| self.get(key))
            .map_or(Error(cause.clone()), |(_, place)| place.error(&cause))
    }

    /// Reads the values, and the font, for `core`.
    pub fn resolve(&self, core: &Interface, warnings: &mut Vec<String>) -> Result<Settings, Error> {
        let mut settings = Settings::default();
        for (&name, (value, place)) in &self.0 {
            let unknown = || place.error(format!("{} has no setting {name}", core.name));
            let setting = core.setting(name).or_else(|| built_in(name)).ok_or_else(unknown)?;
            match self.mode_file().filter(|_| setting.kind == Kind::Mode) {
                Some(path) => {
                    mode::read(&path, warnings).map(|it| settings.mode = it.0).map_err(|it| it.0)
                }
                None => read(setting, value, &mut settings, warnings),
            }
            .map_err(|cause| place.error(format!("{name}: {cause}")))?;
        }
        self.read_files(core, &mut settings, warnings)?;
        let settings = self.settle_clock(core, settings, warnings)?;
        warnings.extend(core.rules.doubts(&settings));
        Ok(settings)
    }

    fn read_files(
        &self,
        core: &Interface,
        settings: &mut Settings,
        warnings: &mut Vec<String>,
    ) -> Result<(), Error> {
        if let Some((written, _)) = self.get(Key::Timing) {
            settings.lcd_timing = crate::cxa3503r::read_table(written, self.file(Key::Timing))
                .map_err(|cause| self.fault(&[Key::Timing], cause.0))?;
        }
        if Setting::FONT.iter().any(|setting| self.written(setting.name).is_some()) {
            settings.typeface = self.typeface(core.rules.font_room(settings), warnings)?.into();
            settings.font = Arc::new(settings.typeface.to_font());
        }
        Ok(())
    }

    /// The number, in the font's file, of the glyph at code 0.
    pub fn first_glyph(&self) -> Result<usize, Error> {
        let first = self.get(Key::FontFirst).map_or(Ok(0), |(first, _)| whole(first, 0..=0x10FFFF));
        first.map_err(|cause| self.fault(&[Key::FontFirst], format!("font_first: {cause}")))
    }

    /// The font that `font`, `font_first` and `font_map` describe. What does not fit `room` is warned of.
    pub fn typeface(&self, room: FontRoom, warnings: &mut Vec<String>) -> Result<Typeface, Error> {
        let first = self.first_glyph()?;
        let (name, place) = self.get(Key::Font).unzip();
        let name = name.unwrap_or(Font::BUILTIN);
        let mut typeface = match Typeface::named(name, room) {
            Some(_) if first != 0 => {
                return Err(self.fault(&[Key::FontFirst], "font_first needs a font file".into()));
            }
            Some(typeface) => {
                warnings.extend(
                    font::loss_of_black(&typeface, room).map(|loss| format!("{name}: {loss}")),
                );
                typeface
            }
            None => {
                let path = place.map_or(name.into(), |place| path_of(name, place));
                font::read_typeface(&path, first, room, warnings)
                    .map_err(|cause| self.fault(&[Key::Font], cause.0))?
            }
        };
        if let Some((map, _)) = self.get(Key::FontMap) {
            let codes = if room.is_whole { Typeface::MOST } else { room.glyphs };
            typeface.codes =
                font::map_of(map, codes).map_err(|cause| self.fault(&[Key::FontMap], cause))?;
        }
        Ok(typeface)
    }

    /// Gives `core` its clock, which must be fast enough for its bus.
    fn settle_clock(
        &self,
        core: &Interface,
        settings: Settings,
        warnings: &mut Vec<String>,
    ) -> Result<Settings, Error> {
        let asked = settings.clock;
        if let Some(cause) = self.get(Key::ClockMhz).and(core.rules.refuse_clock(asked)) {
            return Err(self.fault(&[Key::ClockMhz], cause));
        }
        let mut settings = settings.for_core(core);
        if core.is_design
            && core.is_shaped_by(&Setting::BUS_KHZ)
            && self.get(Key::BusKhz).is_none()
            && settings.clock < i2c::Speed::covering(settings.bus_khz).minimum_clock()
        {
            settings.bus_khz = i2c::SPEEDS[0].khz;
            warnings.push(format!(
                "a pixel clock of {} can follow only a {} kHz bus, so bus_khz is that",
                settings.clock, settings.bus_khz
            ));
        }
        if self.get(Key::ClockMhz).is_some() && asked != settings.clock {
            warnings.push(format!("clock_mhz does not change {}", core.name));
        }
        let least = i2c::Speed::covering(settings.bus_khz).minimum_clock();
        if core.is_shaped_by(&Setting::BUS_KHZ) && settings.clock < least {
            let (clock, khz) = (settings.clock, settings.bus_khz);
            let advice =
                if khz > i2c::SPEEDS[0].khz { ", or lower bus_khz" } else { " for any bus" };
            let cause = format!(
                "a clock of {clock} is too slow for a {khz} kHz bus; the minimum is {least}{advice}"
            );
            return Err(self.fault(&[Key::ClockMhz, Key::Mode, Key::BusKhz], cause));
        }
        Ok(settings)
    }

    /// A setting in force, written so that [`Self::resolve`] reads it back.
    pub fn value_of(&self, key: Key, settings: &Settings) -> String {
        built_in(key.name()).map_or(String::new(), |setting| self.text_of(setting, settings))
    }

    /// The same, for a setting's declaration.
    pub fn text_of(&self, setting: &Setting, settings: &Settings) -> String {
        match setting.kind {
            Kind::Number { .. } => settings.number(setting).to_string(),
            Kind::Choice(names) => {
                names.get(settings.number(setting) as usize).copied().unwrap_or_default().into()
            }
            Kind::Automatic { .. } => {
                settings.given(setting).map_or(AUTOMATIC.into(), |it| it.to_string())
            }
            Kind::Contents => settings.contents.to_string(),
            Kind::Mode => settings.mode.to_string(),
            Kind::Window => {
                format!("{},{}", settings.window().black_mv, settings.window().white_mv)
            }
            Kind::Clock => settings.clock.mhz().to_string(),
            Kind::Rate { .. } => match settings.number(setting) {
                0 => String::new(),
                khz => (f64::from(khz) / 1000.0).to_string(),
            },
            Kind::Font => settings.font.origin.clone(),
            Kind::PanelTable if let Some(path) = self.file_of(setting) => {
                path.to_string_lossy().into()
            }
            _ => self.written(setting.name).map_or("", |(value, _)| value).into(),
        }
    }
}
