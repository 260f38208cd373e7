// The scene's or the capture's writes on a timeline, and the picture after each.
/** @import { Step } from "./types" */
import { find, make, part, rebuild } from "./dom.js";
import { onLook, show, state } from "./store.js";

const slider = find("played", HTMLInputElement);
const [list, ticks] = [part("step-list"), part("ticks")];

/** @param {number} count */
function playOnly(count) {
  const timeline = state.look?.timeline;
  state.frame = timeline?.steps[count - 1 - timeline.first]?.frame ?? 0;
  show((draft) => (draft.steps = count === timeline?.count ? null : count));
}

/** @param {Step} step @param {number} count */
function entry({ place, time, chip, bytes, effects }, count) {
  const lines = [
    make("span", { className: "hint" }, [count, place.split(/[\\/]/).at(-1), time, chip].filter(Boolean).join(" · ")),
    make("span", {}, effects.join("; ")),
    make("code", { className: "bytes" }, bytes ?? ""),
  ];
  return make("li", {}, make("button", { id: `step-${count}`, onclick: () => playOnly(count) }, ...lines));
}

/** @param {Step} step @param {number} share @param {string | null} firstChip */
function tick({ chip }, share, firstChip) {
  const mark = make("i", { className: chip === firstChip ? "" : "other" });
  mark.style.left = `${100 * share}%`;
  return mark;
}

slider.oninput = () => playOnly(slider.valueAsNumber);

onLook(["look", "draft"], ({ timeline }) => {
  const { count, first, steps } = timeline;
  const played = Math.min(count, state.draft.steps ?? count);
  rebuild(list, timeline, () => steps.map((step, at) => entry(step, first + at + 1)));
  rebuild(ticks, timeline, () => steps.map((step, at) => tick(step, (first + at + 1) / count, steps[0].chip)));
  Object.assign(slider, { max: count, value: played });
  part("played-says").textContent = `After ${played} of ${count} writes`;
  for (const [at, item] of [...list.querySelectorAll("button")].entries()) {
    const isLast = first + at + 1 === played;
    for (const element of [item, ticks.children[at]]) element.classList.toggle("later", first + at >= played);
    item.ariaCurrent = isLast ? "step" : null;
    const isOutOfSight = item.offsetTop < list.scrollTop || item.offsetTop + item.offsetHeight > list.scrollTop + list.clientHeight;
    if (isLast && isOutOfSight) list.scrollTop = item.offsetTop - list.clientHeight / 2;
  }
});
