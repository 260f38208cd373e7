use super::verdicts::Tally;
use crate::console::{Bar, Outcome, Report, table};
use rastergate_formats::picture::{self, Depth};
use rastergate_formats::scene::{Context, Scene};
use rastergate_formats::{Ledger, Mark, Output};
use rastergate_sim::{Circuit, MARK, Verifier};
use serde_json::json;
use std::path::PathBuf;

const SCENE: &str = crate::examples::EXAMPLES[0].1;

/// Generate, render and verify a monitor, with no other tool
#[derive(clap::Args)]
#[command(after_help = "Example:\n  rastergate demo -o demo")]
pub struct Demo {
    /// The folder for its files
    #[arg(short, long, value_name = "DIR", default_value = "demo")]
    output: PathBuf,
}

impl Demo {
    pub fn run(self) -> Outcome {
        let [scene_file, verilog, menu, card, verdict_file] =
            ["menu.toml", "rg_monitor.v", "menu.png", "card.png", "verdict.txt"]
                .map(|name| self.output.join(name));
        let scene = Scene::parse(&scene_file, SCENE, &Context::default())?;
        let circuit = Circuit::of(&scene);
        let (mut ledger, verdict) = (
            Ledger::reading([&scene_file]),
            Mark::Head(&["OK: every pin matches", "MISMATCH in "]),
        );
        for (path, mark) in [
            (&verilog, MARK),
            (&menu, picture::MARK),
            (&card, picture::MARK),
            (&verdict_file, verdict),
        ] {
            ledger.derived(path, mark)?;
        }
        crate::examples::save(&scene_file, SCENE, ", and the demo runs its own scene")?;
        Output::save(&verilog, circuit.verilog(&circuit.module())?)?;
        for (path, scene) in
            [(&menu, &scene), (&card, &Scene::parse(&scene_file, "", &Context::default())?)]
        {
            Output::save(path, rastergate_sim::render(scene)?.0.to_png(Depth::Eight))?;
        }

        let mut tally = Tally::new(self.output.clone(), "builtin", ledger);
        for verdict in Verifier::default().run(std::slice::from_ref(&scene), &Bar::new("clocks"))? {
            tally.add(&scene, &verdict, &Verifier::default(), None)?;
        }
        let Report { ok, text, mut json } = tally.report();
        Output::save(&verdict_file, &text)?;
        let files = [
            (&menu, "open this first: the monitor's picture, with the on-screen display"),
            (&card, "the test card alone"),
            (&verilog, "the whole monitor, in one Verilog file"),
            (&scene_file, "the scene; edit it, and give it to `render` or `verify`"),
            (&verdict_file, "the verdict above"),
        ];
        json["files"] = json!(files.map(|(path, _)| path.display().to_string()));
        Ok(Report::new(
            ok,
            format!(
                "{text}\n{}",
                table(files.map(|(path, what)| vec![path.display().to_string(), what.into()]))
            ),
            json,
        ))
    }
}
