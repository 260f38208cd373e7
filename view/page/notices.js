// The lamp, the error over the picture, and what the library says of the scene.
import { make, part, rebuild } from "./dom.js";
import { on, onLook, state } from "./store.js";

on(["status"], () => {
  const { error, isBusy, isGone, subject } = state;
  const resting = subject.kind === "examples" ? "ready" : "watching its files";
  const [lamp, text] = error ? ["error", isGone ? "not connected" : "error"] : [isBusy ? "busy" : "ready", resting];
  part("lamp").dataset.state = lamp;
  // A screen reader would say these again each time that they are set.
  rebuild(part("lamp"), text, () => [new Text(text)]);
  rebuild(part("error"), error, () => [new Text(error ?? "")]);
  part("error").hidden = !error;
});

onLook(["look"], ({ explanations, warnings }) => {
  rebuild(part("notices"), [explanations, warnings], () => [
    ...explanations.map((text) => make("p", { className: "notice" }, text[0].toUpperCase() + text.slice(1))),
    ...warnings.map((text) => make("p", { className: "notice warn" }, text)),
  ]);
});
