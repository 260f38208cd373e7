//! Runs the command in a scratch folder.

#![allow(dead_code, reason = "each test binary uses its own part")]

use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::Command;

/// A raster of 3,200 clocks.
pub const TINY: &str = "12 64 66 70 80 32 34 36 40 -hsync -vsync";

pub struct Scratch(tempfile::TempDir);

#[derive(Debug)]
pub struct Ran {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}{}", self.stdout, self.stderr);
        self
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }

    pub fn printed(&self) -> String {
        format!("{}{}", self.stdout, self.stderr)
    }
}

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn read(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    pub fn picture(&self, name: &str) -> image::RgbImage {
        image::open(self.path(name)).unwrap().into_rgb8()
    }

    pub fn names(&self, folder: &str) -> Vec<String> {
        let mut names: Vec<_> = self
            .path(folder)
            .read_dir()
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    /// A command line, split as a shell would. `rastergate` is the one under test.
    pub fn command(&self, line: &str) -> Command {
        let words = shlex::split(line).unwrap();
        let mut command = Command::new(if words[0] == "rastergate" {
            env!("CARGO_BIN_EXE_rastergate")
        } else {
            &words[0]
        });
        command
            .args(&words[1..])
            .current_dir(self.0.path())
            .env("RASTERGATE_CACHE", Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache"));
        command
    }

    pub fn run(&self, line: &str) -> Ran {
        finish(&mut self.command(line))
    }
}

pub fn finish(command: &mut Command) -> Ran {
    let output = command.output().unwrap_or_else(|cause| panic!("{command:?}: {cause}"));
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    Ran { status: output.status.code().unwrap_or(-1), stdout, stderr }
}

/// A file of this repository, quoted for a command line.
pub fn ours(name: &str) -> String {
    shlex::try_quote(&format!("{}/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap().into()
}

pub fn corpus(name: &str) -> PathBuf {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/corpus").join(name);
    assert!(path.exists(), "{} is missing", path.display());
    path
}

pub fn cores() -> impl Iterator<Item = &'static str> {
    rastergate_spec::CORES.iter().map(|core| core.name)
}

/// Both panels in both standards, and each of them wide, mirrored or flipped.
pub fn viewfinder_scenes() -> Vec<(String, String)> {
    let cases = [
        ("lcx032", "ntsc", "wide"),
        ("lcx032", "pal", "mirror"),
        ("lcx033", "ntsc", "flip"),
        ("lcx033", "pal", "wide"),
    ];
    let scenes = |(panel, standard, scan)| {
        let (name, scene) = (
            format!("{panel}-{standard}"),
            format!("design = 'viewfinder'\npanel = '{panel}'\nstandard = '{standard}'\n"),
        );
        [
            (format!("{name}-{scan}"), format!("{scene}[[at]]\nset = {{ {scan} = 1 }}")),
            (name, scene),
        ]
    };
    cases.into_iter().flat_map(scenes).collect()
}

/// Whether slow tests take all their cases, as in `.ci/long`, and not just a few.
pub fn is_long() -> bool {
    std::env::var_os("LONG").is_some()
}
