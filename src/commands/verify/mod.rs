mod mutants;
mod own;
mod shard;

use super::html::HtmlFlag;
use super::verdicts::Tally;
use crate::console::{self, Bar, Outcome};
use crate::design_flags::{DesignFlags, engine_parser};
use crate::flags::{SettingFlags, command_line, core_named};
use crate::scene_flags::SceneFlags;

use rastergate_formats::Ledger;
use rastergate_formats::scene::{Context, Scene};
use rastergate_sim::random::Generator;
use rastergate_sim::{
    Circuit, Engine, Error, Round, Verifier, VerilogFile, enter_vectors, write_vectors,
};
use rayon::prelude::*;
use shard::Shard;
use std::collections::HashSet;
use std::path::{Path, PathBuf};

/// The random scenes that planted faults meet, unless `--random` says otherwise; and the most.
const MUTANT_SCENES: u64 = 100;
const MOST_MUTANT_SCENES: u64 = 10_000;

/// Run a circuit and the model, and compare every pin on every clock
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  rastergate verify menu.toml --engine verilator
  rastergate verify tda9203a --random 100 --vary
  rastergate verify ms6464 --mutants 100
  rastergate verify menu.toml --verilog rg_monitor.v
  rastergate verify ht7123a --verilog dac.v --pin r=red --latency 2 --only ior,iog,iob
  rastergate verify --verilog rg_tda9203a.v --prove
  rastergate verify ht7123a --recorded run.vcd",
    group = clap::ArgGroup::new("own").args(["verilog", "recorded"]),
    group = clap::ArgGroup::new("seeded").multiple(true).args(["random", "mutants"]))]
pub struct Verify {
    /// Scene files or captures, or the name of a core
    #[arg(value_name = "SCENE|NAME", required_unless_present = "verilog")]
    scenes: Vec<PathBuf>,
    /// Make this many random scenes for the core
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=100_000_000))]
    random: Option<u64>,
    /// Also draw the settings that no flag fixes
    #[arg(long, requires = "random", conflicts_with_all = ["verilog", "mutants"])]
    vary: bool,
    /// The first random scene's seed; each next one has one more. It also picks the faults
    #[arg(long, value_name = "S", default_value_t = 1, requires = "seeded")]
    seed: u64,
    /// Plant this many faults, one at a time, and report coverage and the faults that no scene catches. A core's name stands for its examples and 100 random scenes
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(..=1_000_000), conflicts_with_all = ["verilog", "wave", "vectors"])]
    mutants: Option<u32>,
    /// Exit with 1 if a smaller share of those faults is caught
    #[arg(long, value_name = "PERCENT", requires = "mutants", value_parser = clap::value_parser!(u8).range(..=100))]
    min_caught: Option<u8>,
    /// What runs the circuit [default: builtin; with --verilog, verilator]
    #[arg(long, value_parser = engine_parser(&Engine::ALL))]
    engine: Option<Engine>,
    /// Test this file instead of the generated one, with the settings in its header. Give the flag again for more files
    #[arg(long, value_name = "FILE")]
    verilog: Vec<PathBuf>,
    /// Prove that file equal to the generated one with Yosys and ABC, in place of running scenes
    #[arg(long, requires = "verilog", conflicts_with_all = ["random", "engine", "clocks", "vectors", "shard"])]
    prove: bool,
    /// Check the inputs and outputs in a VCD or FST from your own testbench, in place of running scenes
    #[arg(long, value_name = "FILE", conflicts_with_all = ["random", "mutants", "engine", "wave", "vectors", "shard"])]
    recorded: Option<PathBuf>,
    /// The latency that your design has, in all [default: the core's]
    #[arg(long, value_name = "N", requires = "own", allow_negative_numbers = true, value_parser = clap::value_parser!(i64).range(-64..=4096))]
    latency: Option<i64>,
    /// Compare only these outputs, which the verdict then says
    #[arg(long, value_name = "PIN,…", requires = "own", value_delimiter = ',')]
    only: Vec<String>,
    /// Stop each scene after this many clocks, as the two slow engines may need
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(i64).range(1..))]
    clocks: Option<i64>,
    /// Write a VCD of a single scene
    #[arg(long, value_name = "FILE")]
    wave: Option<PathBuf>,
    /// Write a single scene's inputs and expected outputs, and beside them a testbench
    #[arg(long, value_name = "FILE")]
    vectors: Option<PathBuf>,
    /// Write a JUnit report
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    #[command(flatten)]
    html: HtmlFlag,
    /// Run only part I of N; count I from 1 or from 0
    #[arg(long, value_name = "I/N", default_value = "1/1", value_parser = Shard::parse, hide_default_value = true)]
    shard: Shard,
    /// The folder for the evidence of a mismatch
    #[arg(short = 'o', long, value_name = "DIR", default_value = "rastergate-failures")]
    failures: PathBuf,
    #[command(flatten)]
    design: DesignFlags,
    #[command(flatten)]
    settings: SettingFlags,
    #[command(flatten)]
    capture: SceneFlags,
}

impl Verify {
    fn verifier(&self) -> Result<Verifier, Error> {
        let stray = self
            .design
            .needs_sources()
            .or(self.design.needs_design().filter(|_| self.recorded.is_none()));
        if let Some(flag) = stray.filter(|_| self.verilog.is_empty()) {
            return Err(Error::input(format!("{flag} needs --verilog")));
        }
        // The file that has our header goes first.
        let mut files = self
            .verilog
            .iter()
            .map(|path| VerilogFile::read(path))
            .collect::<Result<Vec<_>, _>>()?;
        files.sort_by_key(|file| file.core.is_none());
        let (mut verifier, mut files) = (Verifier::default(), files.into_iter());
        verifier.verilog = files.next();
        let own = &mut verifier.adaptation;
        (own.files, own.folders, own.macros) = (
            files.map(|file| file.text.path.clone()).collect(),
            self.design.folders.clone(),
            self.design.macros.clone(),
        );
        (own.pins, own.held, own.latency, own.only) =
            (self.design.pins.clone(), self.design.held.clone(), self.latency, self.only.clone());
        verifier.engine = self.engine.unwrap_or_else(|| {
            if self.verilog.is_empty() { Engine::Builtin } else { Engine::for_verilog() }
        });
        (verifier.clocks, verifier.wave) = (self.clocks, self.wave.clone());
        Ok(verifier)
    }

    /// `--prove` or `--recorded`, for the circuit of a core's name, a scene or a header.
    fn without_scenes(
        &self,
        file: &Path,
        verifier: &Verifier,
        context: &Context,
        ledger: &mut Ledger,
    ) -> Outcome {
        if self.scenes.len() > 1 || (self.scenes.is_empty() && context.core.is_none()) {
            return Err(Error::input(format!(
                "say which one core {} is, by its name or by a scene",
                file.display()
            )));
        }
        let scene = self.prepare(self.scene(0, context)?, verifier, ledger, true)?;
        let report = match self.prove {
            true => own::prove(
                verifier,
                &Circuit::of(&scene),
                file,
                (self.wave.as_deref(), &self.failures),
                ledger,
            )?,
            false => {
                own::recorded(verifier, &Circuit::of(&scene), file, self.design.module.as_deref())?
            }
        };
        self.junit.iter().try_for_each(|path| own::save_as_junit(&report, file, path))?;
        Ok(report)
    }

    pub fn run(self) -> Outcome {
        let mut verifier = self.verifier()?;
        let mut context = Context::default();
        context.overrides = self.settings.options()?;
        if let Some(file) = &mut verifier.verilog {
            file.module = self.design.module.clone().or(file.module.take());
            if let Some((inner, outer)) = file
                .module
                .as_ref()
                .zip(file.with_boot_rom.as_ref())
                .filter(|(inner, outer)| inner != outer)
            {
                console::warn(&[format!(
                    "only {inner} is verified, and not the boot ROM that {outer} adds"
                )]);
            }
            (context.core, context.defaults) = (file.core, file.options.clone());
        }
        let count = self.random.unwrap_or(self.scenes.len().max(1) as u64);
        if count > 1 && (self.wave.is_some() || self.vectors.is_some()) {
            return Err(Error::input(format!(
                "--wave and --vectors take a single scene, and there are {count}"
            )));
        }
        let generator = self.generator(&context)?;
        let mut tally = Tally::new(
            self.failures.clone(),
            verifier.engine.name(),
            self.ledger(generator.is_none(), &context, &verifier)?,
        );
        tally.exhibits = self.html.is_given().then(Vec::new);
        let mut report =
            match self.recorded.as_ref().or(self.verilog.first().filter(|_| self.prove)) {
                Some(file) => self.without_scenes(file, &verifier, &context, &mut tally.ledger)?,
                None => self.with_scenes((count, generator), verifier, context, &mut tally)?,
            };
        let named = self.scenes.iter().chain(&self.verilog).chain(&self.recorded).take(3);
        let title =
            named.fold("verify".to_owned(), |title, path| format!("{title} {}", path.display()));
        self.html.save(&title, &mut report, &tally.exhibits.unwrap_or_default())?;
        Ok(report)
    }

    fn with_scenes(
        &self,
        (count, generator): (u64, Option<Generator>),
        verifier: Verifier,
        context: Context,
        tally: &mut Tally,
    ) -> Outcome {
        if let Some(size) = self.mutants {
            let warns = generator.is_none();
            let scenes =
                self.scenes_for_mutants(generator, &context, &verifier, &mut tally.ledger)?;
            let sample = mutants::Sample {
                size: size as usize,
                places: self.shard.of(size.into()).map(|place| place as usize).collect(),
                seed: self.seed,
                warns,
                least_percent: self.min_caught.unwrap_or(0).into(),
            };
            return mutants::run(&scenes, self.clocks, sample, tally, self.junit.as_deref());
        }
        let scene_at = |&index: &u64| match &generator {
            Some(generator) if self.vary => {
                let seed = self.seed.wrapping_add(index);
                Ok(generator.varied(seed).draw(seed))
            }
            Some(generator) => Ok(generator.draw(self.seed.wrapping_add(index))),
            None => self.scene(index as usize, &context),
        };

        let bar = Bar::new("clocks");
        let mut indices = self.shard.of(count).peekable();
        // Scenes are made a round at a time, so memory does not grow with their number.
        let step = rayon::current_num_threads() * if generator.is_some() { 32 } else { 1 };
        while indices.peek().is_some() {
            let (mut round, mut taken) = (Round::default(), Vec::new());
            while !round.is_full() && indices.peek().is_some() {
                let next: Vec<_> = indices.by_ref().take(step).collect();
                for scene in next.par_iter().map(scene_at).collect::<Vec<_>>() {
                    round.add(self.prepare(
                        scene?,
                        &verifier,
                        &mut tally.ledger,
                        generator.is_none(),
                    )?);
                }
                taken.extend(next);
            }
            for ((scene, verdict), index) in
                round.scenes.iter().zip(verifier.run(&round.scenes, &bar)?).zip(taken)
            {
                if generator.is_none() {
                    console::warn(&verdict.warnings);
                }
                let is_repeatable = generator.is_some() && !verdict.mismatches.is_empty();
                tally.caveat = verifier.adaptation.caveat(scene.core).or(tally.caveat.take());
                tally.add(
                    scene,
                    &verdict,
                    &verifier,
                    is_repeatable.then(|| repeat(self.seed.wrapping_add(index))),
                )?;
            }
        }
        tally.finish(self.junit.as_deref())
    }

    /// The outputs, and the inputs that this shard will not come to: those of the others' scenes.
    fn ledger(
        &self,
        has_files: bool,
        context: &Context,
        verifier: &Verifier,
    ) -> Result<Ledger, Error> {
        let mut ledger = Ledger::reading(self.scenes.iter().filter(|path| path.is_file()));
        if let Some(file) = &verifier.verilog {
            ledger.reads(verifier.adaptation.sources(file)?.files())?;
        }
        ledger.reads(&self.recorded)?;
        ledger.reads(context.overrides.files())?;
        let own: HashSet<_> = self.shard.of(self.scenes.len() as u64).collect();
        for (_, path) in (0..).zip(&self.scenes).filter(|(at, _)| has_files && !own.contains(at)) {
            match is_file(path) {
                true => ledger.reads(self.capture.files_of(path, context)?)?,
                false => _ = core_named(&path.to_string_lossy())?,
            }
        }
        [&self.wave, &self.junit].into_iter().flatten().try_for_each(|path| ledger.named(path))?;
        self.html.enter(&mut ledger)?;
        self.vectors.iter().try_for_each(|path| enter_vectors(&mut ledger, path).map(drop))?;
        Ok(ledger)
    }

    /// What makes the random scenes, if any are wanted.
    fn generator(&self, context: &Context) -> Result<Option<Generator>, Error> {
        let is_named = matches!(&self.scenes[..], [only] if !is_file(only));
        let core = match &self.scenes[..] {
            _ if self.random.is_none() && !(is_named && self.mutants.is_some()) => return Ok(None),
            [] => context.core.ok_or_else(|| Error::input("--random needs the name of a core"))?,
            [name] => core_named(&name.to_string_lossy())?,
            _ => return Err(Error::input("--random takes the name of one core")),
        };
        Generator::new(core, &context.defaults.clone().under(&context.overrides)).map(Some)
    }

    fn scenes_for_mutants(
        &self,
        generator: Option<Generator>,
        context: &Context,
        verifier: &Verifier,
        ledger: &mut Ledger,
    ) -> Result<Vec<Scene>, Error> {
        let count = self.random.unwrap_or(MUTANT_SCENES);
        if verifier.engine != Engine::Builtin {
            return Err(Error::input(
                "faults are planted in the netlist, so --mutants needs the builtin engine",
            ));
        } else if count > MOST_MUTANT_SCENES {
            return Err(Error::input(format!(
                "--mutants takes {MOST_MUTANT_SCENES} random scenes at most"
            )));
        }
        let Some(generator) = generator else {
            let mut round = Round::default();
            for index in 0..self.scenes.len() {
                round.add(self.prepare(self.scene(index, context)?, verifier, ledger, true)?);
            }
            return Ok(round.scenes);
        };
        let generator = generator.revealing()?;
        let random = (0..count).map(|index| generator.draw(self.seed.wrapping_add(index)));
        Ok(mutants::examples(&generator).into_iter().chain(random).collect())
    }

    /// The name of a core stands for its scene with every key at its default.
    fn scene(&self, index: usize, context: &Context) -> Result<Scene, Error> {
        let path = self.scenes.get(index).or(self.verilog.first()).cloned().unwrap_or_default();
        let mut context = context.clone();
        let mut scene = if self.scenes.is_empty() {
            Scene::parse(path, "", &context)?
        } else if is_file(&path) {
            self.capture.read(&path, &context)?
        } else {
            context.core = Some(core_named(&path.to_string_lossy())?);
            Scene::parse(path, "", &context)?
        };
        self.capture.make_repeatable(&mut scene)?;
        Ok(scene)
    }

    /// Checks a scene against the outputs and the Verilog, and writes any vectors.
    fn prepare(
        &self,
        scene: Scene,
        verifier: &Verifier,
        ledger: &mut Ledger,
        is_users: bool,
    ) -> Result<Scene, Error> {
        if is_users || !self.vary {
            console::warn(&scene.warnings);
        }
        ledger.reads(&scene.files)?;
        let circuit = Circuit::of(&scene);
        if let Some((file, core)) =
            verifier.verilog.as_ref().and_then(|file| Some((file, file.core?)))
        {
            let (name, scene_name) = (file.text.path.display(), scene.text.path.display());
            if core.name != scene.core.name {
                return Err(Error::input(format!(
                    "{name} holds {}, but {scene_name} is a scene for {}",
                    core.name, scene.core.name
                )));
            }
            let is_file =
                |name| scene.core.setting(name).and_then(|it| file.options.file_of(it)).is_some();
            for (key, value) in circuit.values().filter(|(key, _)| !is_file(key)) {
                if let Some((made, _)) =
                    file.options.written(key).filter(|(made, _)| *made != value)
                {
                    console::warn(&[format!(
                        "{name} was generated with {key} = {made}, and is being verified with {value}"
                    )]);
                }
            }
        }
        if let Some(path) = &self.vectors {
            let module = verifier
                .verilog
                .as_ref()
                .and_then(|file| file.module.clone())
                .unwrap_or_else(|| circuit.module());
            let testbench = write_vectors(&scene, &module, path, self.clocks)?;
            console::tell(format!("wrote {} and {}", path.display(), testbench.display()));
            if path.parent().is_some_and(|folder| !folder.to_string_lossy().is_ascii()) {
                console::warn(&[
                    "simulators open only ASCII paths, so run the testbench from its own folder"
                        .into(),
                ]);
            }
        }
        Ok(scene)
    }
}

/// Whether an argument is meant as a file, and not as the name of a core.
fn is_file(path: &Path) -> bool {
    path.is_file() || path.extension().is_some() || path.components().count() > 1
}

/// This command, for one seed alone.
fn repeat(seed: u64) -> String {
    const DROPPED: [&str; 5] = ["--random", "--seed", "--shard", "--junit", "--html"];
    let mut given = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned());
    let mut words = vec!["rastergate".to_owned()];
    while let Some(word) = given.next() {
        if DROPPED.contains(&word.as_str()) {
            given.next();
        } else if !word.split_once('=').is_some_and(|(flag, _)| DROPPED.contains(&flag)) {
            words.push(word);
        }
    }
    format!("{} --random 1 --seed {seed}", command_line(&words))
}
