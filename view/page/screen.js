// The picture, its zoom and its pointer.
import { ARROWS, cellAt, find, part, setVariables, within } from "./dom.js";
import { on, onLook, pointAt, state, tell } from "./store.js";

const canvas = find("picture", HTMLCanvasElement);
const zoom = find("zoom", HTMLSelectElement);
const [viewport, glass] = [part("viewport"), part("glass")];
const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d", { willReadFrequently: true }));
const MARGIN = 16;
const RULED_FROM = 8;

/** A click holds the pointer where it is, until the next. */
let isHeld = false;
/** Counts the pictures that were asked for, since a later one may be decoded first. */
let turn = 0;

function fit() {
  const most = Math.min((viewport.offsetWidth - MARGIN) / canvas.width, (viewport.offsetHeight - MARGIN) / canvas.height);
  const scale = Number(zoom.value) || (most >= 1 ? Math.floor(most) : Math.max(most, 0.01));
  Object.assign(glass.style, { width: `${canvas.width * scale}px`, height: `${canvas.height * scale}px` });
  setVariables(glass, { pixel: `${scale}px` });
  canvas.classList.toggle("whole", scale >= 1);
  glass.classList.toggle("ruled", scale >= RULED_FROM);
}

function centreOnPointer() {
  const [x, y] = state.point ?? [0, 0];
  const scale = glass.offsetWidth / canvas.width;
  viewport.scrollTo((x + 0.5) * scale - viewport.clientWidth / 2, (y + 0.5) * scale - viewport.clientHeight / 2);
}

/** @param {string} address */
export async function showPicture(address) {
  const [image, own] = [Object.assign(new Image(), { src: address }), ++turn];
  await image.decode();
  if (own !== turn) return;
  Object.assign(canvas, { width: image.width, height: image.height });
  context.drawImage(image, 0, 0);
  fit();
  const [x, y] = state.point ?? [image.width >> 1, image.height >> 1];
  state.point = [within(x, image.width), within(y, image.height)];
  tell("picture");
}

/** @param {[number, number]} point */
export const colourAt = ([x, y]) => [...context.getImageData(x, y, 1, 1).data.slice(0, 3)];

/** @param {[number, number]} point */
export function holdPointerAt([x, y]) {
  isHeld = true;
  pointAt([within(x, canvas.width), within(y, canvas.height)]);
}

export const isPointerHeld = () => isHeld;

canvas.onpointermove = (event) => isHeld || pointAt(cellAt(canvas, event, [canvas.width, canvas.height]));
canvas.onclick = (event) => {
  isHeld = !isHeld;
  pointAt(cellAt(canvas, event, [canvas.width, canvas.height]));
};
canvas.onkeydown = (event) => {
  const [move, stride] = [ARROWS[event.key], event.shiftKey ? 10 : 1];
  if (move && state.point) {
    holdPointerAt([state.point[0] + move[0] * stride, state.point[1] + move[1] * stride]);
  } else if (["+", "=", "-"].includes(event.key) && !event.ctrlKey && !event.metaKey) {
    zoom.selectedIndex = within(zoom.selectedIndex + (event.key === "-" ? -1 : 1), zoom.length);
    fit();
  } else {
    return;
  }
  event.preventDefault();
  centreOnPointer();
};
zoom.onchange = () => {
  fit();
  centreOnPointer();
};

new ResizeObserver(fit).observe(viewport);
on(["open"], () => context.clearRect(0, 0, canvas.width, canvas.height));
onLook(["look"], (look) => showPicture(look.picture));
on(["point", "picture"], () => {
  const [x, y] = state.point ?? [0, 0];
  setVariables(glass, { x, y });
  part("row-mark").hidden = part("pixel-mark").hidden = false;
});
