//! `render` of the two television designs, against the release 50b51c4.

use crate::Goal::AtLeast;
use crate::{fastest, ratio, run};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const RELEASE: &str = "50b51c4";
const FRAMES: u32 = 30;

/// That release's command. Unless `RASTERGATE_RELEASE` names it, it is built from this repository's history, once.
fn released() -> PathBuf {
    if let Some(path) = std::env::var_os("RASTERGATE_RELEASE") {
        return path.into();
    }
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(RELEASE);
    let command = folder.join("target/release/rastergate");
    if !command.exists() {
        _ = std::fs::remove_dir_all(&folder);
        run(Command::new("git")
            .args(["clone", "--quiet", "--no-checkout", env!("CARGO_MANIFEST_DIR")])
            .arg(&folder));
        run(Command::new("git").current_dir(&folder).args(["checkout", "--quiet", RELEASE]));
        run(Command::new(env!("CARGO")).current_dir(&folder).args([
            "build",
            "--release",
            "--locked",
            "--target-dir",
            "target",
        ]));
    }
    command
}

pub fn measure(folder: &Path) -> Vec<bool> {
    let commands = [env!("CARGO_BIN_EXE_rastergate").into(), released()];
    let render = |command: &Path, output: &str| {
        let arguments = format!("render tv.toml --jobs 1 --format raw -o {output}");
        run(Command::new(command)
            .current_dir(folder)
            .args(arguments.split(' '))
            .stdout(Stdio::null())
            .stderr(Stdio::null()))
        .seconds
    };
    let design = |(design, goal): (&str, f64)| {
        std::fs::write(folder.join("tv.toml"), format!("design = '{design}'\nframes = 2")).unwrap();
        let frames = commands.each_ref().map(|command| {
            render(command, "frames.raw");
            std::fs::read(folder.join("frames.raw")).unwrap()
        });
        assert!(frames[0] == frames[1], "the {design}'s frames are not those of {RELEASE}");
        std::fs::write(folder.join("tv.toml"), format!("design = '{design}'\nframes = {FRAMES}"))
            .unwrap();
        let seconds = fastest([&|| render(&commands[0], "-"), &|| render(&commands[1], "-")]);
        let rates = seconds.map(|seconds| f64::from(FRAMES) / seconds);
        ratio(
            &format!("render of the {design}, against {RELEASE}"),
            rates,
            "frames a second",
            AtLeast(goal),
        )
    };
    [("viewfinder", 10.0), ("titler", 4.0)].map(design).into()
}
