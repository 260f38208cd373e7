use crate::console::{self, Outcome, Report};
use crate::examples::EXAMPLES;
use crate::flags::SettingFlags;
use crate::scene_flags::CaptureFlags;
use rastergate_formats::capture::is_capture;
use rastergate_sim::{Catalogue, Error, VerilogFile};
use rastergate_view::{Subject, Viewer};
use serde_json::{Value, json};
use std::path::PathBuf;

/// Look at a scene in your browser, change it, and verify it
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  rastergate view\n  rastergate view menu.toml\n  rastergate view bench.sr\n  rastergate view max7456 --font mine.mcm"
)]
pub struct View {
    /// A scene file, a capture, or the name of a core or design [default: the examples]
    scene: Option<PathBuf>,
    /// The port on 127.0.0.1 [default: any that is free]
    #[arg(long, value_name = "N", default_value_t = 0, hide_default_value = true)]
    port: u16,
    /// Only print the address, and start no browser
    #[arg(long)]
    no_open: bool,
    /// Let the page verify this file, in place of the generated circuit
    #[arg(long, value_name = "FILE", requires = "scene")]
    verilog: Option<PathBuf>,
    #[command(flatten)]
    settings: SettingFlags,
    #[command(flatten)]
    capture: CaptureFlags,
}

impl View {
    fn subject(&self, catalogue: &Catalogue) -> Result<Subject, Error> {
        let flags = Vec::from_iter(
            self.capture.given().map(|(flag, value)| (flag.to_owned(), value.to_owned())),
        );
        let subject = match &self.scene {
            None => Subject::Examples(
                EXAMPLES.iter().map(|&(name, text)| (name.into(), text.into())).collect(),
            ),
            Some(path) if path.is_file() && is_capture(path) => {
                return Ok(Subject::Capture(path.clone(), flags));
            }
            Some(path) if path.is_file() => Subject::Scene(path.clone()),
            Some(path) => {
                let lack = || {
                    rastergate_formats::Error::in_file(path, "is no file, and no core or design")
                };
                let name = catalogue
                    .cores()
                    .into_iter()
                    .find(|core| path.as_os_str() == core.name)
                    .ok_or_else(lack)?
                    .name;
                Subject::Examples(vec![(format!("{name}.toml"), format!("design = \"{name}\"\n"))])
            }
        };
        flags.first().map_or(Ok(subject), |(flag, _)| {
            Err(Error::input(format!("--{flag} is for a capture")))
        })
    }

    pub fn run(self, json: bool) -> Outcome {
        let catalogue = Catalogue::default();
        let mut viewer = Viewer::new(self.subject(&catalogue)?, catalogue);
        (viewer.context.overrides, viewer.verilog) = (self.settings.options()?, self.verilog);
        if let Some(path) = &viewer.verilog {
            let file = VerilogFile::read(path)?;
            (viewer.context.core, viewer.context.defaults) = (file.core, file.options);
        }
        let serving = viewer.serve(self.port)?;
        let address = serving.address();
        if !console::has_written(
            Report::new(true, address.clone(), json!({ "address": address })).print(json),
        ) {
            return Ok(Report::new(false, String::new(), Value::Null));
        }
        console::tell("serving the page at that address; Ctrl-C ends this".into());
        if !self.no_open && open::that_detached(&address).is_err() {
            console::warn(&["no browser could be started, so open the address yourself".into()]);
        }
        serving.wait()?;
        Ok(Report::new(true, String::new(), Value::Null))
    }
}
