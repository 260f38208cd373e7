use crate::console::{Outcome, Report};
use crate::examples::{EXAMPLES, OTHERS, save};
use serde_json::json;
use std::path::PathBuf;

/// Write the example scenes, designs and capture that the manual uses
#[derive(clap::Args)]
#[command(after_help = "Example:\n  rastergate examples")]
pub struct Examples {
    /// The folder for them. A file that is already there is kept
    #[arg(short, long, value_name = "DIR", default_value = "examples")]
    output: PathBuf,
}

impl Examples {
    pub fn run(self) -> Outcome {
        let mut files = Vec::new();
        for (name, text) in EXAMPLES.iter().chain(OTHERS) {
            let path = self.output.join(name);
            save(&path, text, "")?;
            files.push(path.display().to_string());
        }
        Ok(Report::new(true, files.join("\n"), json!({ "files": files })))
    }
}
