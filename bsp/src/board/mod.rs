//! A board: an FPGA, its clock, and where the signals are.

mod file;
mod scene;
mod signals;

pub(crate) use scene::{keys_video, passes_video};
pub(crate) use signals::{BUS, Needs};

use crate::Device;
use crate::catalogue::kit_of;
use crate::kit::{Kit, Serialiser, Site};
use rastergate_host::formats::{Error, Text, choose};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

macro_rules! known {
    ($($name:literal)*) => { &[$(($name, include_str!(concat!("../../boards/", $name, ".toml")))),*] };
}

const KNOWN: &[(&str, &str)] = known!(
    "tang-nano-9k" "tang-nano-20k" "icepi-zero" "ulx3s" "icebreaker-dvi"
    "icebreaker" "hx8k-breakout" "alchitry-cu" "xem6010" "xem7010"
);

/// A kind of video output.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Video {
    /// Codes for a DAC or a resistor ladder, with syncs.
    Vga,
    /// DVI, from the FPGA's own serialisers or through a transmitter chip. An HDMI socket takes it.
    Dvi,
}

impl Video {
    /// Each with its name.
    pub const NAMED: [(&str, Self); 2] = [("dvi", Self::Dvi), ("vga", Self::Vga)];
}

/// Where a bitstream is loaded.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Memory {
    /// Into the FPGA itself, until the power goes.
    Sram,
    /// Over whatever the board's flash holds.
    Flash,
}

impl Memory {
    /// Each with its name.
    pub const NAMED: [(&str, Self); 2] = [("sram", Self::Sram), ("flash", Self::Flash)];
}

/// An FPGA, its clock, and where the signals are.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Board {
    /// Its name.
    pub name: String,
    /// What it is, in a line.
    pub summary: String,
    /// The file that it came from, if it is a user's.
    pub file: Option<PathBuf>,
    pub(crate) site: Site,
    pub(crate) loader: Option<String>,
    memories: Vec<Memory>,
    /// Those that it has. The first is in use.
    videos: Vec<Video>,
    /// In the order of the top level's ports, each with its pins from the lowest bit up.
    signals: Vec<(&'static str, Vec<String>)>,
    standards: BTreeMap<&'static str, String>,
}

/// The part of a family that a name means. Lattice marks an ECP5 as 25F, which its placer calls 25k.
fn part_named(kit: &Kit, name: &str) -> Result<String, String> {
    let name = name.strip_suffix(['f', 'F']).map_or(name.into(), |size| format!("{size}k"));
    choose("part", &name, kit.parts.iter().map(|part| (*part, part.to_string())))
}

impl Board {
    /// The boards that have names.
    pub fn known() -> impl Iterator<Item = Self> {
        KNOWN.iter().map(|(name, toml)| {
            Self::parse(&Text::new(*name, toml)).expect("a test reads every known board")
        })
    }

    /// The board of a name, or of a file.
    pub fn find(name: &str) -> Result<Self, Error> {
        let path = Path::new(name);
        if path.extension().is_some() || path.is_file() {
            // Text pasted from a web page has no-break spaces, which TOML does not take for spaces.
            let text = Text::new(path, &Text::read(path, 1)?.content.replace('\u{A0}', " "));
            return Ok(Self { file: Some(path.into()), ..Self::parse(&text)? });
        }
        choose("board", name, KNOWN.iter().map(|known| known.0).zip(Self::known())).map_err(Error)
    }

    /// The same, using another of its video outputs.
    pub fn with_video(mut self, video: Video) -> Result<Self, Error> {
        if !self.videos.contains(&video) {
            let others = Vec::from_iter(
                Self::known().filter(|it| it.videos.contains(&video)).map(|it| it.name),
            );
            let kind = if video == Video::Dvi { "DVI" } else { "VGA" };
            return Err(Error(format!(
                "{} has no {kind} output; {} have one",
                self.name,
                others.join(", ")
            )));
        }
        self.videos.sort_by_key(|it| *it != video);
        Ok(self)
    }

    /// The same, with another size of its FPGA in the same package.
    pub fn with_part(mut self, part: &str) -> Result<Self, Error> {
        let (part, device) = (part_named(self.kit(), part).map_err(Error)?, &mut self.site.device);
        if device.family == crate::Family::Gowin && part != device.part {
            return Err(Error(format!(
                "another Gowin part has another order code than {}, so it needs a board file",
                device.package
            )));
        }
        device.part = part;
        Ok(self)
    }

    /// The video output in use.
    pub fn video(&self) -> Video {
        self.videos[0]
    }

    /// Where it can take a bitstream, the usual place first.
    pub fn memories(&self) -> &[Memory] {
        &self.memories
    }

    /// The bits of each colour.
    pub fn dac_bits(&self) -> u32 {
        if self.is_serial() { 8 } else { self.pins("g").len() as u32 }
    }

    /// Its FPGA.
    pub fn device(&self) -> &Device {
        &self.site.device
    }

    /// Whether it is one of Opal Kelly's modules, which need the vendors' tools and the crate in `bsp/opal-kelly`.
    pub fn has_frontpanel(&self) -> bool {
        !self.kit().fixed_ports.is_empty()
    }

    /// The ending and the text of its constraints: a PCF for an iCE40, an LPF for an ECP5, a CST for a Gowin part, a UCF
    /// for an XEM6010 and an XDC for an XEM7010. A panel that borrows other signals' pins is left out.
    pub fn constraints(&self) -> (&'static str, String) {
        (self.kit().pin_file, (self.kit().constrain)(&self.all_ports(), ("clk", self.site.clock)))
    }

    pub(crate) fn kit(&self) -> &'static Kit {
        kit_of(self.site.device.family)
    }

    /// Whether the FPGA's own serialisers send its video.
    pub(crate) fn is_serial(&self) -> bool {
        self.video() == Video::Dvi && !self.pins("tmds").is_empty()
    }

    /// Its serialiser, if that is in use.
    pub(crate) fn serialiser(&self) -> Option<&'static Serialiser> {
        self.kit().serialiser.as_ref().filter(|_| self.is_serial())
    }

    pub(crate) fn pins(&self, signal: &str) -> &[String] {
        self.signals.iter().find(|(name, _)| *name == signal).map_or(&[], |(_, pins)| pins)
    }

    /// Its buttons' port, and how many they are.
    pub(crate) fn buttons(&self) -> (&'static str, usize) {
        let name = if self.pins("buttons").is_empty() { "buttons_n" } else { "buttons" };
        (name, self.pins(name).len())
    }
}
