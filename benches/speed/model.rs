//! The model against ffmpeg's `lutrgb` , on 1080p frames of ten bits.

use crate::Goal::{AtLeast, AtMost};
use crate::{Run, fastest, rastergate, ratio, run};
use rastergate_formats::picture::{Depth, Picture};
use std::fmt::Write as _;
use std::io::Write as _;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

const WIDTH: u32 = 1920;
const HEIGHT: u32 = 1080;
const FRAMES: u32 = 1500;
const RATE: &str = "million pixels a second";

fn rate(frames: u32, seconds: f64) -> f64 {
    f64::from(WIDTH * HEIGHT) * f64::from(frames) / seconds / 1e6
}

/// The example's menu over the picture, with a write in the middle of each of the first frames.
fn write_scene(folder: &Path, frames: u32, writes: u32) -> String {
    let menu = include_str!("../../examples/menu.toml");
    let mut scene = format!("mode = '1920x1080@60'\nsource = 'picture.png'\nframes = {frames}\n");
    scene += &menu[menu.find("[[at]]").unwrap()..];
    for frame in 0..writes {
        let contrast = 100 + frame % 100;
        _ = write!(scene, "[[at]]\nframe = {frame}\nline = 500\nset.contrast = {contrast}\n");
    }
    let name = format!("monitor-{frames}.toml");
    std::fs::write(folder.join(&name), scene).unwrap();
    name
}

fn render(folder: &Path, scene: &str, threads: u32) -> Run {
    let arguments = format!("render {scene} --format raw -o - --jobs {threads}");
    run(rastergate(folder, &arguments).stdout(Stdio::null()))
}

/// The seconds that each of some threads takes to copy its share of the frames and write them.
fn copy(picture: &Picture, threads: u32) -> f64 {
    let work = || {
        let (mut frame, mut sink) = (picture.clone(), std::fs::File::create("/dev/null").unwrap());
        for _ in 0..FRAMES / threads {
            for (plane, source) in frame.planes.iter_mut().zip(&picture.planes) {
                plane.copy_from_slice(source);
                sink.write_all(bytemuck::cast_slice(plane)).unwrap();
            }
        }
    };
    let start = Instant::now();
    std::thread::scope(|scope| (0..threads).for_each(|_| drop(scope.spawn(work))));
    start.elapsed().as_secs_f64()
}

fn lutrgb(folder: &Path, frames: u32) -> f64 {
    let filters = format!("format=gbrp10le,loop={}:1,lutrgb=r=val/2:g=val/2:b=val/2", frames - 1);
    let mut ffmpeg = Command::new("ffmpeg");
    ffmpeg.current_dir(folder).args("-v error -filter_threads 1 -i picture.png -vf".split(' '));
    // Its null output spares it the copy that a raw file would cost.
    run(ffmpeg.arg(filters).args(["-f", "null", "/dev/null"])).seconds
}

pub fn measure(folder: &Path) -> Vec<bool> {
    let picture = Picture::from_fn(WIDTH, HEIGHT, |x, y| [x, y, x ^ y].map(|it| it as u16 % 1024));
    std::fs::write(folder.join("picture.png"), picture.to_png(Depth::Sixteen)).unwrap();
    let scene = write_scene(folder, FRAMES, FRAMES);
    let [one, copy_one, two, copy_two] = fastest([
        &|| render(folder, &scene, 1).seconds,
        &|| copy(&picture, 1),
        &|| render(folder, &scene, 2).seconds,
        &|| copy(&picture, 2),
    ])
    .map(|seconds| rate(FRAMES, seconds));
    let [ffmpeg] = fastest([&|| lutrgb(folder, 300)]).map(|seconds| rate(300, seconds));
    let [long, short] = [10_000, 100]
        .map(|frames| render(folder, &write_scene(folder, frames, 100), 2).peak_bytes / 1e6);

    // Where memory holds a plain copy back on two cores, the model can do no better.
    let limit = (100.0 * copy_two / copy_one).round().min(180.0) / 100.0;
    vec![
        ratio("model, against ffmpeg's lutrgb", [one, ffmpeg], RATE, AtLeast(1.0)),
        ratio("model, two cores against one", [two, one], RATE, AtLeast(limit)),
        ratio("peak memory, 10,000 frames against 100", [long, short], "MB", AtMost(1.05)),
    ]
}
