mod watch;

use super::frames::{Format, FrameFlags, Frames, Unlike, put_words};
use super::registers;
use super::verdicts::save_junit;
use crate::console::{self, Bar, Outcome, Report};
use crate::flags::SettingFlags;
use crate::scene_flags::SceneFlags;
use rastergate_formats::picture::Matrix;
use rastergate_formats::scene::{Context, MOST_FRAMES, Scene};
use rastergate_formats::{Ledger, Output, Place};
use rastergate_sim::{render_frames, render_samples};
use serde_json::json;
use std::path::PathBuf;

/// Run the model on a scene, and write or check its frames
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  rastergate render menu.toml -o menu.png\n  rastergate render menu.toml --check snapshots --bless\n  rastergate render bench.sr --registers\n  rastergate render max7456 --font mine.mcm --specimen --source flight.y4m -o preview.png",
    group = clap::ArgGroup::new("job").required(true).multiple(true).args(["output", "check", "bless", "registers", "html"])
)]
pub struct Render {
    /// A scene file, a capture, or the name of a core or design
    scene: PathBuf,
    /// A picture, a .y4m video or pattern:NAME, in place of the scene's source
    #[arg(long, value_name = "FILE")]
    source: Option<String>,
    /// So many frames, in place of the scene's
    #[arg(long = "frames", value_name = "N", value_parser = clap::value_parser!(u64).range(1..=MOST_FRAMES))]
    count: Option<u64>,
    /// Put the OSD's whole font on the screen
    #[arg(long)]
    specimen: bool,
    #[command(flatten)]
    frames: FrameFlags,
    /// The colour matrix of the source alone
    #[arg(long, value_name = "MATRIX", value_parser = Matrix::named)]
    matrix_in: Option<Matrix>,
    /// Print what the chips hold at the end
    #[arg(long)]
    registers: bool,
    /// Keep running, and render again whenever the scene or one of its files changes
    #[arg(long, conflicts_with = "bless")]
    watch: bool,
    #[command(flatten)]
    settings: SettingFlags,
    #[command(flatten)]
    capture: SceneFlags,
}

impl Render {
    pub fn run(self, json: bool) -> Outcome {
        self.frames.take_stdout(&[
            ("--json", json),
            ("--registers", self.registers),
            ("--watch", self.watch),
        ])?;
        if self.watch {
            watch::run(&self.scene, json, |files| self.once(files))
        } else {
            self.once(&mut Vec::new())
        }
    }

    /// `files` gets those that the scene reads.
    fn once(&self, files: &mut Vec<PathBuf>) -> Outcome {
        let mut context = Context::default();
        context.overrides = self.settings.options()?;
        context.source = self.source.clone().map(|name| (name, Place::Named("--source".into())));
        context.frames = self.count;
        let named = context
            .cores
            .iter()
            .copied()
            .find(|core| self.scene.as_os_str() == core.name && !self.scene.is_file());
        let mut scene = match named {
            Some(core) => {
                context.core = Some(core);
                Scene::parse(core.name, "", &context)?
            }
            None => self.capture.read(&self.scene, &context)?,
        };
        if self.specimen {
            scene.add_specimen(&Place::Named("--specimen".into()))?;
        }
        files.clone_from(&scene.files);
        scene.matrix = self.matrix_in.or(self.frames.matrix).or(scene.matrix);
        console::warn(&scene.warnings);
        let mut ledger = Ledger::reading(&scene.files);
        let (plan, mut frames) =
            (self.frames.plan(&mut ledger, Some(scene.frames))?, Frames::default());
        let samples = self
            .frames
            .output
            .as_ref()
            .filter(|_| self.frames.format() == Ok(Some(Format::Samples)));
        if self.watch || (samples.is_some() && plan.needs_all()) {
            self.capture.make_repeatable(&mut scene)?;
        }

        let (mut text, mut log) = (String::new(), None);
        if let Some(path) = samples {
            let mut output = Output::create(path)?;
            log = Some(render_samples(&scene, |samples| Ok(put_words(&mut output, samples)?))?);
            output.finish()?;
            text += &format!("wrote {}\n", path.display());
        }
        let log = match log.filter(|_| !plan.needs_all()) {
            Some(log) => log,
            None => render_frames(
                &scene,
                if plan.needs_all() { 0 } else { scene.frames - 1 },
                &Bar::new("frames"),
                |frame, picture| plan.prepare(frame, picture),
                |_, picture, prepared| {
                    Ok(plan.put(&mut frames, &scene.settings.mode, picture, prepared)?)
                },
            )?,
        };
        text += &plan.finish(&mut frames, ("scene", &scene.text.path), &mut ledger)?;
        self.frames
            .junit
            .iter()
            .try_for_each(|path| save_junit("render", plan.suite(&frames, &self.scene), path))?;
        let unlike = &frames.unlike;
        console::warn(&log.warnings);
        console::warn(&Vec::from_iter(log.explanations.iter().map(|cause| cause.text.clone())));
        if self.registers {
            text += &registers::describe(&log.state, &scene);
        }
        if let Some(bias) = log.bias_mv {
            text +=
                &format!("the largest mean voltage across a dot of the panel is {bias:.1} mV\n");
        }
        let differences: Vec<_> = unlike.iter().map(Unlike::to_json).collect();
        let json = json!({ "frames": scene.frames, "writes": log.writes, "bias_mv": log.bias_mv, "differences": differences, "explanations": log.explanations, "registers": log.state.registers, "screen": registers::screen(&log.state, &scene) });
        let mut report = Report::new(unlike.is_empty(), text, json);
        self.frames.html.save(
            &format!("render {}", self.scene.display()),
            &mut report,
            &frames.exhibits(),
        )?;
        if self.frames.take_stdout(&[])? {
            let text = std::mem::take(&mut report.text);
            text.split_once('\n')
                .map(|(_, checked)| checked.trim_end())
                .filter(|it| !it.is_empty())
                .into_iter()
                .for_each(|checked| console::tell(checked.into()));
        }
        Ok(report)
    }
}
