// Starts the page. Each of these modules brings one part of it to life.
import "./notices.js";
import "./screen.js";
import "./transport.js";
import "./probe.js";
import "./tabs.js";
import "./registers.js";
import "./settings.js";
import "./text.js";
import "./steps.js";
import "./font.js";
import "./verify.js";
import "./saving.js";
import { ask } from "./api.js";
import { button, part } from "./dom.js";
import { offerExamples } from "./examples.js";
import { on, onLook, open, state, watch } from "./store.js";

button("theme").onclick = () => {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
};

on(["open"], () => {
  const name = state.subject.name ?? state.draft.example;
  part("name").textContent = name;
  document.title = `${name} · rastergate`;
  part("bench").hidden = false;
});
onLook(["look"], ({ design, summary }) => Object.assign(part("design"), { textContent: design, title: summary, hidden: false }));

const version = await ask("version");
if (state.subject.examples.length > 1) offerExamples();
else open(state.subject.examples[0]?.name ?? null);
watch(version);
