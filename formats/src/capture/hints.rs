//! What a user says about a capture, in flags or in a scene.

use super::Bus;
use super::cells::{hertz, number, volts};
use crate::choose;
use rastergate_spec::{CORES, Device, Interface};

/// What a line does.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Scl,
    Sda,
    Clock,
    Data,
    Select,
}

impl Role {
    pub(super) const ALL: [Self; 5] = [Self::Scl, Self::Sda, Self::Clock, Self::Data, Self::Select];

    /// Its flag.
    pub(super) fn name(self) -> &'static str {
        ["scl", "sda", "clk", "data", "cs"][self as usize]
    }
}

/// How the third wire marks out transfers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Select {
    Low,
    High,
    /// Every clock counts, and a rise ends the transfer.
    Latch,
    /// There is no third wire, and a pause ends the transfer.
    Absent,
}

/// What overrides the findings of [`Capture::open`](super::Capture::open).
#[derive(Debug, Clone, Default)]
pub struct Hints {
    /// `None` stands for the built-in ones.
    cores: Option<Vec<&'static Interface>>,
    /// Chips that are in no core.
    added: Vec<Device>,
    /// The chips on I²C, at the addresses given. `None` takes every known one at its own.
    on_i2c: Option<Vec<Device>>,
    /// On the 3-wire bus.
    pub(super) named_chip: Option<Device>,
    /// The names by which chips were given, in lower case.
    pub(super) chip_names: Vec<String>,
    expected_chip: Option<Device>,
    /// A channel for each [`Role`].
    pub(super) lines: [Option<String>; 5],
    pub(super) bus: Option<Bus>,
    pub(super) select: Option<Select>,
    pub(super) clock_mode: Option<u8>,
    pub(super) lsb_first: bool,
    pub(super) address_bits: Option<u8>,
    pub(super) sample_rate: Option<f64>,
    /// In volts, each for one channel or for all.
    thresholds: Vec<(Option<String>, f64)>,
    pub(crate) real_time: bool,
}

type Setter = fn(&mut Hints, &str) -> Result<(), String>;

const SETTERS: [(&str, Setter); 9] = [
    ("chip", Hints::add_chip),
    ("bus", |hints, value| {
        let buses = [Bus::I2c, Bus::ThreeWire].map(|bus| (bus.name(), bus));
        choose("bus", value, buses.into_iter().chain([("spi", Bus::ThreeWire)]))
            .map(|bus| hints.bus = Some(bus))
    }),
    ("cs_active", |hints, value| {
        let kinds = [("low", Select::Low), ("high", Select::High), ("latch", Select::Latch)];
        choose("level", value, kinds).map(|select| hints.select = Some(select))
    }),
    ("clock_mode", |hints, value| {
        let mode = value.trim().parse().ok().filter(|mode| *mode < 4);
        mode.map(|mode| hints.clock_mode = Some(mode)).ok_or("the modes are 0 to 3".into())
    }),
    ("bit_order", |hints, value| {
        let orders = [("msb", false), ("lsb", true), ("msb-first", false), ("lsb-first", true)];
        choose("bit order", value, orders).map(|lsb_first| hints.lsb_first = lsb_first)
    }),
    ("address_bits", |hints, value| {
        let bits = value.trim().parse().ok().filter(|bits| matches!(bits, 7 | 8));
        bits.map(|bits| hints.address_bits = Some(bits)).ok_or("it must be 7 or 8".into())
    }),
    ("sample_rate", |hints, value| {
        let rate = hertz(value).ok_or("write a rate above 1 Hz, as in 500kHz or 24MHz")?;
        hints.sample_rate = Some(rate);
        Ok(())
    }),
    ("threshold", |hints, value| {
        let parts =
            if value.contains('=') { value.split([',', ';']).collect() } else { vec![value] };
        for part in parts {
            let (name, level) = part
                .split_once('=')
                .map_or((None, part), |(name, level)| (Some(name.trim().into()), level));
            let level = number(level.trim()).or_else(|| volts(level.trim()));
            hints
                .thresholds
                .push((name, level.ok_or("write volts, as in 1.5 or CH1=1.5,CH2=0.9")?));
        }
        Ok(())
    }),
    ("real_time", |hints, value| {
        choose("value", value, [("true", true), ("false", false)]).map(|on| hints.real_time = on)
    }),
];

/// Hexadecimal, as datasheets give it: 7 bits, or 8 with the write bit.
fn address(text: &str) -> Result<u8, String> {
    let lower = text.trim().to_lowercase();
    match u8::from_str_radix(lower.trim_start_matches("0x").trim_end_matches('h'), 16) {
        Ok(address @ ..0x80) => Ok(address),
        Ok(byte) => Ok(byte >> 1),
        Err(_) => Err(format!("{text:?} is not an I2C address; write it in hexadecimal, as in 6E")),
    }
}

impl Hints {
    /// Sets one by the name of its flag in `docs/captures.md`, or says what is wrong. `chip` adds up.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), String> {
        let lines = Role::ALL.map(|role| (role.name(), Err(role)));
        let others = SETTERS.map(|(name, setter)| (name, Ok(setter)));
        match choose("capture setting", name, lines.into_iter().chain(others))? {
            Ok(setter) => return setter(self, value),
            Err(Role::Select) if value.eq_ignore_ascii_case("none") => {
                self.select = Some(Select::Absent)
            }
            Err(role) => self.lines[role as usize] = Some(value.trim().into()),
        }
        Ok(())
    }

    /// Knows the chips of these cores, in place of the built-in ones.
    pub fn know_cores(&mut self, cores: &[&'static Interface]) {
        self.cores = Some(cores.into());
    }

    /// Knows one more chip, and takes it to be on its bus.
    pub fn add_device(&mut self, device: Device) {
        self.added.push(device);
        self.named_chip = Some(device).filter(|it| !it.bus.is_i2c()).or(self.named_chip);
    }

    pub(super) fn threshold_of(&self, channel: &str) -> Option<f64> {
        let is_it = |name: &String| {
            channel
                .to_lowercase()
                .split(['(', '['])
                .next()
                .is_some_and(|it| it.trim() == name.to_lowercase())
        };
        let named = self.thresholds.iter().rfind(|(name, _)| name.as_ref().is_some_and(is_it));
        named.or_else(|| self.thresholds.iter().rfind(|(name, _)| name.is_none())).map(|it| it.1)
    }

    pub(crate) fn cores(&self) -> &[&'static Interface] {
        self.cores.as_deref().unwrap_or(CORES)
    }

    /// Of two by one name the later counts, since a design may have more of a chip than its core.
    pub(super) fn known(&self) -> Vec<Device> {
        let mut known = Vec::<Device>::new();
        let all = self.cores().iter().flat_map(|core| core.devices).chain(&self.added);
        for device in all.filter(|device| device.holders().next().is_some()) {
            match known.iter_mut().find(|known| known.name == device.name) {
                Some(known) => *known = *device,
                None => known.push(*device),
            }
        }
        known
    }

    /// The flags that would name the chip on a 3-wire bus, in words.
    pub fn three_wire_choices(&self) -> String {
        let chips = self.known().into_iter().filter(|device| !device.bus.is_i2c());
        Vec::from_iter(chips.map(|device| format!("--chip {}", device.name))).join(" or ")
    }

    fn add_chip(&mut self, value: &str) -> Result<(), String> {
        let (name, at) = value.split_once('@').map_or((value, None), |(name, at)| (name, Some(at)));
        let known = self.known();
        let names = known
            .iter()
            .flat_map(|it| [&it.name].into_iter().chain(it.aliases).map(|name| (*name, Some(*it))));
        match (choose("chip", name, names.chain([("none", None)]))?, at) {
            (Some(mut device), _) if device.bus.is_i2c() => {
                device.bus.address = at.map(address).transpose()?.or(device.bus.address);
                self.on_i2c.get_or_insert_default().push(device);
            }
            (_, Some(_)) => return Err(format!("{name} is not on I2C, so it has no address")),
            (None, None) => self.on_i2c = Some(Vec::new()),
            (Some(device), None)
                if self.named_chip.is_none_or(|named| named.name == device.name) =>
            {
                self.named_chip = Some(device)
            }
            _ => return Err("only one chip can be named for the 3-wire bus".into()),
        }
        self.chip_names.push(name.trim().to_lowercase());
        Ok(())
    }

    /// Takes the chip on the 3-wire bus to be the one that `core` has, unless another is named.
    pub fn expect_chips_of(&mut self, core: &Interface) {
        let own = core.devices.iter().find(|device| !device.bus.is_i2c());
        self.expected_chip =
            own.map(|own| self.known().into_iter().find(|it| it.name == own.name).unwrap_or(*own));
    }

    /// The chips that may be on the buses. The first at an address has it.
    pub(super) fn devices(&self) -> Vec<Device> {
        let mut devices = self.on_i2c.clone().unwrap_or_default();
        let is_unnamed =
            |it: &&Device| self.on_i2c.iter().flatten().all(|named| named.name != it.name);
        devices.extend(self.added.iter().filter(is_unnamed));
        if self.on_i2c.is_none() {
            devices.extend(self.known().into_iter().rev());
        }
        devices.retain(|device| device.bus.address.is_some());
        devices.extend(self.named_chip.or(self.expected_chip).map(|mut device| {
            device.bus.lsb_first = self.lsb_first;
            device
        }));
        devices
    }
}
