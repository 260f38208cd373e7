// A control for each key of the whole scene.
/** @import { Setting } from "./types" */
import { control, make, part, rebuild, showValue, typedInput } from "./dom.js";
import { edit, onLook, state } from "./store.js";

/** @param {Setting} setting */
function build(setting) {
  const { name, range, choices, suggestions, is_fixed: disabled } = setting;
  const enter = (/** @type {string} */ value) => edit("scene", (draft) => (draft.settings[name] = value));
  /** @type {HTMLElement[]} */
  const inputs = [];
  if (choices) {
    const select = make("select", { disabled, onchange: () => enter(select.value) }, ...choices.map((choice) => make("option", {}, choice)));
    inputs.push(select);
  } else {
    const limits = range && { type: "number", min: String(range[0]), max: String(range[1]) };
    inputs.push(typedInput({ type: "text", disabled, spellcheck: false, ...limits }, enter));
  }
  if (suggestions) {
    inputs[0].setAttribute("list", `suggested-${name}`);
    inputs.push(make("datalist", { id: `suggested-${name}` }, ...suggestions.map((value) => make("option", { value }))));
  }
  return control(`setting-${name}`, setting, inputs, () => edit("scene", (draft) => delete draft.settings[name]));
}

onLook(["look", "draft"], ({ design, settings }) => {
  rebuild(part("settings"), design, () => settings.map(build));
  for (const { name, value } of settings) {
    showValue(`setting-${name}`, state.draft.settings[name] || value, name in state.draft.settings);
  }
});
