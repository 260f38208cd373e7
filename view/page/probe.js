// The pixel under the pointer, at each stage.
/** @import { Line, Trace } from "./types" */
import { ask, oneAtATime } from "./api.js";
import { make, part } from "./dom.js";
import { drawScope } from "./scope.js";
import { colourAt, isPointerHeld } from "./screen.js";
import { on, state } from "./store.js";

/** @type {{ row: number, line: Line } | null} */
let known = null;
let isStale = true;

/** @param {string | Node} title @param {{ name: string, meaning: string, channel: number | null, text: string }[]} values */
function stage(title, values) {
  const rows = values.map(({ name, meaning, channel, text }) =>
    make("div", { title: meaning }, make("dt", { className: `channel-${channel}` }, name), make("dd", {}, text)),
  );
  return make("div", { className: "stage" }, make("h3", {}, title), make("dl", {}, ...rows));
}

/** @param {Trace} trace @param {number} place */
function reading(trace, place) {
  const value = trace.values[place];
  return { ...trace, text: trace.step_mv ? `${value * trace.step_mv} mV` : String(value) };
}

/** @param {Line} line @param {[number, number]} point */
function show(line, point) {
  const place = Math.floor(line.left + line.step * (point[0] + 0.5));
  const isShown = (/** @type {Trace} */ trace) => trace.channel !== null || trace.stage !== "input";
  const stages = [...Map.groupBy(line.traces.filter(isShown), (trace) => trace.stage)].map(([name, traces]) => {
    // The colours come first, so that they fill the first column.
    const sorted = traces.toSorted((a, b) => Number(a.channel === null) - Number(b.channel === null));
    return stage(name, sorted.map((trace) => reading(trace, place)));
  });
  const colour = colourAt(point);
  const screen = stage("screen", colour.map((level, channel) => ({ name: "rgb"[channel], meaning: "of 255", channel, text: String(level) })));
  const swatch = make("i");
  swatch.style.background = `rgb(${colour})`;
  screen.firstElementChild?.append(swatch);
  part("stages").replaceChildren(...stages, screen);
  part("place").textContent = `x ${point[0]}  y ${point[1]}${isPointerHeld() ? " · held" : ""}`;
  drawScope(line, place);
}

const follow = oneAtATime(async () => {
  const row = state.point?.[1];
  if (row !== undefined && (isStale || known?.row !== row)) {
    isStale = false;
    // If the scene has an error, that shows over the picture, and the last line stays.
    const line = await ask("line", { frame: state.frame, row }, state.draft).catch(() => null);
    known = line && { row, line };
  }
  if (known && state.point) show(known.line, [state.point[0], known.row]);
});

on(["point"], follow);
on(["picture"], () => {
  isStale = true;
  follow();
});
