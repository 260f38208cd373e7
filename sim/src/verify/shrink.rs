//! Cuts a failing random scene down to the steps that it needs to fail.

use super::{Runner, Verdict, Verifier};
use crate::Error;

use rastergate_formats::scene::{Pattern, Scene, Source, When};
use rastergate_model::Clock;

struct Search {
    verifier: Verifier,
    runner: Runner,
    /// The clocks that may yet be run. After those, the smallest scene so far will do.
    effort: u64,
    /// The smallest scene known to fail, and the frame in which it does.
    scene: Scene,
    frame: i64,
}

impl Verifier {
    /// A small scene that fails too, given one that does and its verdict. It has only the frames
    /// and the steps that a mismatch needs.
    pub fn smallest(&self, scene: &Scene, verdict: &Verdict) -> Result<Scene, Error> {
        let Some(first) = verdict.mismatches.first() else { return Ok(scene.clone()) };
        let verifier = Self { clocks: Some(verdict.clocks as Clock), wave: None, ..self.clone() };
        let mut search = Search {
            runner: verifier.runner(&verdict.chip.circuit_of(scene))?,
            verifier,
            effort: self.engine.patience(),
            scene: scene.clone(),
            frame: first.position.frame,
        };
        loop {
            let before = (search.scene.steps.len(), search.scene.frames);
            search.drop_steps()?;
            let frames = search.frame.max(0) as u64 + 1;
            search.attempt(|scene| {
                scene.frames = frames.min(scene.frames);
                scene.steps.retain(|step| match step.when {
                    When::SetUp => true,
                    When::Before(frame) | When::At { frame, .. } => frame < frames,
                });
            })?;
            if (search.scene.steps.len(), search.scene.frames) == before {
                search.attempt(|scene| scene.source = Source::Pattern(Pattern::Card))?;
                return Ok(search.scene);
            }
        }
    }

    /// The text of [`Self::smallest`], for a scene from a [`Generator`](crate::random::Generator).
    pub fn shrink(&self, scene: &Scene, verdict: &Verdict) -> Result<String, Error> {
        Ok(self.smallest(scene, verdict)?.to_toml()?)
    }
}

impl Search {
    /// Keeps a change to the scene, if it still fails.
    fn attempt(&mut self, change: impl FnOnce(&mut Scene)) -> Result<(), Error> {
        if self.effort > 0 {
            let mut scene = self.scene.clone();
            change(&mut scene);
            let verdict = self.verifier.run_one(&self.runner, &scene, true, &())?;
            self.effort = self.effort.saturating_sub(verdict.clocks);
            if let Some(first) = verdict.mismatches.first() {
                (self.scene, self.frame) = (scene, first.position.frame);
            }
        }
        Ok(())
    }

    /// Tries without all the steps, then without each half, and so on down to each one.
    fn drop_steps(&mut self) -> Result<(), Error> {
        let mut size = self.scene.steps.len();
        while size > 0 {
            let mut end = self.scene.steps.len();
            while end > 0 {
                let start = end.saturating_sub(size);
                self.attempt(|scene| _ = scene.steps.drain(start..end))?;
                end = start;
            }
            size /= 2;
        }
        Ok(())
    }
}
