// A line as a waveform.
/** @import { Line, Trace } from "./types" */
import { find, make, rebuild } from "./dom.js";

const svg = find("scope", SVGSVGElement);
const [stage, span] = ["stage", "span"].map((id) => find(id, HTMLSelectElement));
const [LEFT, RIGHT, TOP, BOTTOM] = [76, 12, 10, 20];
const LANE = 14;
const MOST_LANES = 4;

/** @type {{ line: Line, place: number } | null} */
let shown = null;

/** @param {string} tag @param {Record<string, string | number>} attributes @param {string} [text] */
function add(tag, attributes, text = "") {
  const element = document.createElementNS(svg.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.textContent = text;
  svg.append(element);
}

/** The step of 1, 2 or 5 that divides a range into at most so many parts. @param {number} range @param {number} parts */
function division(range, parts) {
  const power = 10 ** Math.floor(Math.log10(range / parts));
  return power * ([1, 2, 5].find((factor) => range / (factor * power) <= parts) ?? 10);
}

/** @param {Trace[]} traces @returns {{ most: number, scale: number, unit: string }} */
function scaleOf(traces) {
  const { step_mv, width } = traces[0];
  if (!step_mv) return { most: 2 ** width, scale: 1, unit: "" };
  const volts = (Math.max(...traces.flatMap((trace) => trace.values)) * step_mv) / 1000;
  return { most: Math.max(1, Math.ceil(volts * 2.1) / 2), scale: step_mv / 1000, unit: " V" };
}

function draw() {
  if (!shown) return;
  const { line, place } = shown;
  const [{ width, height }, length] = [svg.getBoundingClientRect(), line.traces[0].values.length];
  const count = Math.min(length, Number(span.value) || length);
  const first = Math.max(0, Math.min(length - count, place - (count >> 1)));
  const x = (/** @type {number} */ at) => (LEFT + ((at - first) / count) * (width - LEFT - RIGHT)).toFixed(1);
  /** @param {Trace} trace @param {(value: number) => number} y @param {string} kind */
  const plot = ({ name, values }, y, kind) => {
    const steps = values.slice(first, first + count).map((value, at) => `V${y(value).toFixed(1)}H${x(first + at + 1)}`);
    add("path", { class: kind, "data-name": name, d: `M${LEFT} ${y(values[first])}${steps.join("")}` });
  };
  const changes = (/** @type {Trace} */ trace) => trace.values.some((value) => value !== trace.values[0]);
  const lanes = line.traces.filter((trace) => trace.width === 1 && changes(trace)).slice(-MOST_LANES);
  const floor = height - BOTTOM - LANE * lanes.length - 4;
  svg.replaceChildren();

  const microseconds = division(count / line.mhz, Math.max(2, (width - LEFT) / 70));
  for (let tick = Math.ceil(first / line.mhz / microseconds); tick * microseconds * line.mhz < first + count; tick++) {
    const at = x(tick * microseconds * line.mhz);
    add("path", { class: "graticule", d: `M${at} ${TOP}V${height - BOTTOM}` });
    add("text", { x: at, y: height - 6, "text-anchor": "middle" }, `${Number((tick * microseconds).toFixed(3))} µs`);
  }
  const colours = line.traces.filter((trace) => trace.stage === stage.value && trace.channel !== null);
  if (colours.length > 0) {
    const { most, scale, unit } = scaleOf(colours);
    const [y, step] = [(/** @type {number} */ level) => floor - (level / most) * (floor - TOP), unit ? division(most, 5) : most / 4];
    for (let level = 0; level <= most * 1.001; level += step) {
      add("path", { class: "graticule", d: `M${LEFT} ${y(level)}H${width - RIGHT}` });
      add("text", { x: LEFT - 6, y: y(level) + 3, "text-anchor": "end" }, `${Number(level.toFixed(2))}${unit}`);
    }
    for (const trace of colours) plot(trace, (value) => y(value * scale), `trace channel-${trace.channel}`);
  }
  for (const [lane, trace] of lanes.entries()) {
    const low = floor + 2 + LANE * (lane + 1);
    add("text", { x: LEFT - 6, y: low, "text-anchor": "end" }, trace.name);
    plot(trace, (value) => low - value * (LANE - 6), "logic");
  }
  add("path", { class: "cursor", d: `M${x(place + 0.5)} ${TOP}V${height - BOTTOM}` });
}

/** @param {Line} line @param {number} place */
export function drawScope(line, place) {
  const stages = [...new Set(line.traces.filter((trace) => trace.channel !== null).map((trace) => trace.stage))];
  rebuild(stage, stages, () => stages.map((name) => make("option", { selected: name === stages.at(-1) }, name)));
  shown = { line, place };
  draw();
}

stage.onchange = span.onchange = draw;
new ResizeObserver(draw).observe(svg);
