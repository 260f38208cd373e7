//! A verification that runs while the page goes on.

use crate::Viewer;
use crate::report::{Exhibit, Report};
use rastergate_formats::scene::Scene;
use rastergate_sim::{Engine, Error, Progress, VerilogFile};
use serde_json::{Value, json};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

#[derive(Default)]
pub(crate) struct Verification {
    expected: AtomicU64,
    done: AtomicU64,
    outcome: OnceLock<Value>,
}

impl Progress for Verification {
    fn expect(&self, clocks: u64) {
        self.expected.fetch_add(clocks, Relaxed);
    }

    fn advance(&self, clocks: u64) {
        self.done.fetch_add(clocks, Relaxed);
    }
}

impl Verification {
    /// It gets threads of its own, so that pictures do not wait for it.
    pub(crate) fn start(viewer: &Viewer, scene: Scene, threads: usize) -> Result<Arc<Self>, Error> {
        let mut verifier = viewer.catalogue.verifier();
        if let Some(path) = &viewer.verilog {
            let file = VerilogFile::read_among(path, &viewer.context.cores)?;
            if let Some(core) = file.core.filter(|core| core.name != scene.core.name) {
                return Err(Error::input(format!(
                    "{} holds {}, but this is a scene for {}",
                    path.display(),
                    core.name,
                    scene.core.name
                )));
            }
            (verifier.verilog, verifier.engine) = (Some(file), Engine::for_verilog());
        }
        let pool =
            rayon::ThreadPoolBuilder::new().num_threads(threads).build().map_err(Error::input)?;
        let job = Arc::new(Self::default());
        let own = job.clone();
        std::thread::spawn(move || {
            let outcome = pool.install(|| own.run(&verifier, &scene));
            own.outcome.set(
                outcome.unwrap_or_else(|cause| json!({ "ok": false, "text": cause.to_string() })),
            )
        });
        Ok(job)
    }

    fn run(&self, verifier: &rastergate_sim::Verifier, scene: &Scene) -> Result<Value, Error> {
        let verdict = verifier.run(std::slice::from_ref(scene), self)?.remove(0);
        let (name, engine) = (scene.text.path.display(), verifier.engine.name());
        let Some(first) = verdict.mismatches.first() else {
            return Ok(
                json!({ "ok": true, "text": format!("Every pin matches the model on all {} clocks, on the {engine} engine.", verdict.clocks) }),
            );
        };
        let writes =
            String::from_iter(verdict.last_writes.iter().map(|write| format!("\n  {write}")));
        let text = format!(
            "The first mismatch is {first}.\nThe last bus writes before it:{}",
            if writes.is_empty() { " none" } else { &writes }
        );
        let exhibit = Exhibit::mismatch(scene, &verdict)?;
        let report =
            Report::new(&format!("verify {name}"), false, &text, std::slice::from_ref(&exhibit));
        Ok(
            json!({ "ok": false, "text": text, "position": first.position, "exhibit": exhibit.html(), "report": report.html() }),
        )
    }

    pub(crate) fn is_running(&self) -> bool {
        self.outcome.get().is_none()
    }

    pub(crate) fn describe(&self) -> Value {
        json!({ "expected": self.expected.load(Relaxed), "done": self.done.load(Relaxed), "outcome": self.outcome.get() })
    }
}
