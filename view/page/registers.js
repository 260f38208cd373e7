// A control for each field of each register, with the bytes that would write it.
/** @import { Field, Register } from "./types" */
import { control, make, part, rebuild, showValue, typedInput } from "./dom.js";
import { edit, onLook, state } from "./store.js";

/** @param {string} name @param {number | null} value */
function set(name, value) {
  edit("scene", (draft) => {
    draft.fields = draft.fields.filter((change) => change.name !== name || (value !== null && change.frame !== state.frame));
    if (value !== null) draft.fields.push({ name, value, frame: state.frame });
  });
}

/** @param {Field} field @returns {HTMLElement[]} */
function inputsOf({ name, most, choices, only_choices }) {
  const enter = (/** @type {string} */ value) => set(name, Number(value));
  if (choices.length > 0 && (only_choices || most < 16)) {
    const values = only_choices ? choices.map(([, value]) => value) : [...Array(most + 1).keys()];
    const option = (/** @type {number} */ value) =>
      make("option", { value: String(value) }, choices.find((choice) => choice[1] === value)?.[0] ?? String(value));
    const select = make("select", { onchange: () => enter(select.value) }, ...values.map(option));
    return [select];
  } else if (most === 1) {
    const box = make("input", { type: "checkbox", onchange: () => set(name, Number(box.checked)) });
    return [box];
  }
  const range = { min: "0", max: String(most) };
  const slider = make("input", { type: "range", ...range, oninput: () => enter(slider.value) });
  return [slider, typedInput({ type: "number", ...range, required: true, ariaLabel: `${name} as a number` }, enter)];
}

/** @param {Register} register */
function build({ name, fields }) {
  const header = [make("h3", {}, name), make("span", { className: "effect hint" }), make("code", { className: "bytes" })];
  const controls = fields.map((field) => control(`field-${field.name}`, field, inputsOf(field), () => set(field.name, null)));
  return make("div", { className: "register", id: `register-${name}` }, make("header", {}, ...header), ...controls);
}

onLook(["look", "draft"], ({ chips }) => {
  const heading = (/** @type {{ name: string, bus: string }} */ { name, bus }) => make("h2", {}, `${name} · ${bus}`);
  rebuild(part("registers"), chips.map(({ name }) => name), () => chips.flatMap((chip) => [heading(chip), ...chip.registers.map(build)]));
  for (const { name, bytes, effect, origin, fields } of chips.flatMap((chip) => chip.registers)) {
    const [, meaning, code] = part(`register-${name}`).querySelectorAll("header > *");
    meaning.textContent = effect;
    Object.assign(code, { textContent: bytes, title: `The bytes that write it. ${origin ? `It was last written by ${origin}` : "It has never been written"}.` });
    for (const field of fields) {
      const change = state.draft.fields.findLast((it) => it.name === field.name);
      showValue(`field-${field.name}`, String(change?.frame === state.frame ? change.value : field.value), Boolean(change));
    }
  }
});
