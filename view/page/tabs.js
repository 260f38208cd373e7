// The choice of panel. One that a core has no use for is not offered.
import { ARROWS, part } from "./dom.js";
import { onLook, state } from "./store.js";

const tabs = [...part("tabs").querySelectorAll("button")];
const nameOf = (/** @type {HTMLElement} */ tab) => tab.getAttribute("aria-controls") ?? "";
let wanted = state.subject.kind === "capture" ? "steps" : "registers";

function showPanel() {
  const offered = tabs.filter((tab) => !tab.hidden);
  const chosen = offered.find((tab) => nameOf(tab) === wanted) ?? offered[0];
  for (const tab of tabs) {
    Object.assign(tab, { ariaSelected: String(tab === chosen), tabIndex: tab === chosen ? 0 : -1 });
    part(nameOf(tab)).hidden = tab !== chosen;
  }
}

for (const tab of tabs) {
  tab.onclick = () => {
    wanted = nameOf(tab);
    showPanel();
  };
  tab.onkeydown = (event) => {
    const [offered, step] = [tabs.filter((other) => !other.hidden), ARROWS[event.key]?.[0]];
    const next = step ? offered.at((offered.indexOf(tab) + step) % offered.length) : null;
    next?.click();
    next?.focus();
  };
}

showPanel();
onLook(["look"], ({ chips, grid, timeline, stamps }) => {
  /** @type {Record<string, unknown>} */
  const contents = { registers: chips.some((chip) => chip.registers.length), text: grid, steps: timeline.count, font: stamps.font, settings: true, verify: true };
  for (const tab of tabs) tab.hidden = !contents[nameOf(tab)];
  showPanel();
});
