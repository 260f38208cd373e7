// Finding and making elements.

/**
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
export function find(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no ${id}`);
  return found;
}

/** @param {string} id */
export const part = (id) => find(id, HTMLElement);

/** @param {string} id */
export const button = (id) => find(id, HTMLButtonElement);

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Partial<HTMLElementTagNameMap[K]>} [properties]
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[K]}
 */
export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/**
 * Fills an element again only when its shape changes, so that a control in use stays as it is.
 * @param {HTMLElement} element
 * @param {unknown} shape
 * @param {() => Node[]} build
 */
export function rebuild(element, shape, build) {
  const text = JSON.stringify(shape);
  if (element.dataset.shape === text) return;
  const focused = element.contains(document.activeElement) ? document.activeElement?.id : null;
  element.dataset.shape = text;
  element.replaceChildren(...build());
  if (focused) document.getElementById(focused)?.focus();
}

/** @param {HTMLElement} element @param {Record<string, number | string>} values */
export function setVariables(element, values) {
  for (const [name, value] of Object.entries(values)) element.style.setProperty(`--${name}`, String(value));
}

/** @param {number} value @param {number} count */
export const within = (value, count) => Math.max(0, Math.min(count - 1, value));

/** The columns and rows that each arrow key moves by. @type {Record<string, [number, number] | undefined>} */
export const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/**
 * The cell of an element under the pointer, as a column and a row.
 * @param {Element} element
 * @param {MouseEvent} event
 * @param {[number, number]} cells
 * @returns {[number, number]}
 */
export function cellAt(element, event, [columns, rows]) {
  const { left, top, width, height } = element.getBoundingClientRect();
  const [x, y] = [(event.clientX - left) / width, (event.clientY - top) / height];
  return [within(Math.floor(x * columns), columns), within(Math.floor(y * rows), rows)];
}

let toastTimer = 0;

/** Shows a message for a while. @param {string} text */
export function toast(text) {
  const element = Object.assign(part("toast"), { textContent: text, hidden: false });
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => (element.hidden = true), 2500 + 50 * text.length);
}

/**
 * A row with a name, its inputs, a button that takes a change back, and what it means.
 * @param {string} id
 * @param {{ name: string, meaning: string }} about
 * @param {HTMLElement[]} inputs
 * @param {() => void} revert
 */
export function control(id, { name, meaning }, inputs, revert) {
  inputs[0].id = id;
  const onclick = () => {
    revert();
    inputs[0].focus();
  };
  return make(
    "div",
    { className: "control" },
    make("label", { htmlFor: id }, name),
    make("span", { className: "inputs" }, ...inputs),
    make("button", { className: "revert", ariaLabel: `Take back the change to ${name}`, onclick }, "↺"),
    make("span", { className: "hint" }, meaning),
  );
}

/**
 * Shows a control's value, unless the user is typing another.
 * @param {string} id
 * @param {string} value
 * @param {boolean} isChanged
 */
export function showValue(id, value, isChanged) {
  const row = part(id).closest(".control");
  row?.classList.toggle("changed", isChanged);
  for (const input of row?.querySelectorAll("input, select") ?? []) {
    if (input instanceof HTMLSelectElement) {
      if (![...input.options].some((option) => option.value === value)) {
        input.add(make("option", { value, disabled: true }, value));
      }
      input.value = value;
    } else if (input instanceof HTMLInputElement && !input.dataset.isTyped) {
      if (input.type === "checkbox") input.checked = value === "1";
      else input.value = value;
    }
  }
}

/**
 * An input whose text counts once it is entered, and only if it is in its range.
 * @param {Partial<HTMLInputElement>} properties
 * @param {(value: string) => void} enter
 */
export function typedInput(properties, enter) {
  const input = make("input", properties);
  input.oninput = () => (input.dataset.isTyped = "yes");
  input.onchange = () => {
    delete input.dataset.isTyped;
    if (input.reportValidity()) enter(input.value);
  };
  return input;
}
