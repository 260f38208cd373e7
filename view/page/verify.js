// Verifying the scene, and the evidence of its first mismatch.
/** @import { Outcome } from "./types" */
import { ask, messageOf, pause } from "./api.js";
import { button, find, make, part } from "./dom.js";
import { offerFile } from "./saving.js";
import { holdPointerAt } from "./screen.js";
import { goToFrame, onLook, state } from "./store.js";

const progress = find("progress", HTMLProgressElement);
const dialog = find("evidence", HTMLDialogElement);
const verdict = part("verdict");
const POLL_MS = 100;

/** What the last verdict was about. */
let verified = "";

function subject() {
  const { draft, look } = state;
  return JSON.stringify([draft.example, draft.settings, draft.fields, draft.cells, draft.glyphs, look?.stamps]);
}

/** @param {Outcome} outcome */
function showOutcome({ ok, text, position, exhibit, report }) {
  const word = ok ? "Passed" : exhibit ? "Mismatch" : "Not run";
  verdict.replaceChildren(make("span", { className: `verdict ${ok ? "good" : "bad"}` }, word), make("pre", {}, text));
  if (!exhibit || !position) return;
  // The library has escaped all text in it.
  part("evidence-body").innerHTML = exhibit;
  button("evidence-report").onclick = () => offerFile("report.html", report ?? "");
  const point = async () => {
    await goToFrame(Math.max(0, position.frame));
    holdPointerAt([position.pixel, position.line]);
  };
  const buttons = [
    make("button", { onclick: () => dialog.showModal() }, "Show the frame and the waveform"),
    make("button", { onclick: point }, "Point at that pixel"),
  ];
  verdict.append(make("div", { className: "strip" }, ...buttons));
}

button("start").onclick = async () => {
  if (!progress.hidden) return;
  verified = subject();
  verdict.replaceChildren();
  progress.removeAttribute("value");
  progress.hidden = false;
  try {
    let job = await ask("verify", {}, state.draft);
    while (!job.outcome) {
      if (job.expected > 0) Object.assign(progress, { max: job.expected, value: job.done });
      await pause(POLL_MS);
      job = await ask("verdict");
    }
    showOutcome(job.outcome);
    markIfStale();
  } catch (error) {
    showOutcome({ ok: false, text: messageOf(error) });
  }
  progress.hidden = true;
};
button("evidence-close").onclick = () => dialog.close();

function markIfStale() {
  if (verdict.childElementCount === 0 || verified === subject()) return;
  verdict.replaceChildren(make("p", { className: "hint" }, "The scene has changed since it was verified."));
}

part("verify-what").textContent = `This runs ${state.subject.verilog ?? "the circuit"} and the model, and compares every pin on every clock.`;
onLook(["look"], markIfStale);
