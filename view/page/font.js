// The font editor. A glyph is lines of text art: # white, o black, and . or , clear.
/** @import { Draft, Font } from "./types" */
import { ask } from "./api.js";
import { ARROWS, button, cellAt, find, make, part, within } from "./dom.js";
import { edit, hasChanges, on, onLook, show, state } from "./store.js";

const [WIDTH, HEIGHT, ACROSS] = [12, 18, 16];
const [dots, glyphs] = [part("dots"), part("glyphs")];
const specimen = find("specimen", HTMLInputElement);
const pens = [...part("pens").querySelectorAll("input")];
/** @type {Record<string, string | undefined>} */
const COLOURS = { "#": "white", o: "black" };

/** @type {Font | null} */
let font = null;
/** @type {string | null} */
let stamp = null;
let [code, x, y] = [0, 0, 0];
/** The drawn glyphs before each stroke, and after each that was undone. @type {{ code: number, glyphs: Draft["glyphs"] }[][]} */
const [past, future] = [[], []];
/** Whether the stroke that is under way has changed a dot yet. */
let hasDrawn = false;

const artOf = (/** @type {number} */ of) => state.draft.glyphs[of] ?? font?.glyphs[of].art ?? [];

/** @param {HTMLCanvasElement} canvas @param {number} of */
function drawThumbnail(canvas, of) {
  const [art, context] = [artOf(of).join(""), canvas.getContext("2d")];
  Object.assign(canvas, { ariaSelected: String(of === code), tabIndex: of === code ? 0 : -1 });
  if (!context || canvas.dataset.art === art) return;
  canvas.dataset.art = art;
  context.clearRect(0, 0, WIDTH, HEIGHT);
  for (const [at, mark] of [...art].entries()) {
    context.fillStyle = COLOURS[mark] ?? "transparent";
    context.fillRect(at % WIDTH, Math.floor(at / WIDTH), 1, 1);
  }
}

/** @param {number} of */
const nameOf = (of) => `Glyph ${of.toString(16).toUpperCase().padStart(2, "0")}h ${font?.glyphs[of].character ?? ""}`;

function redraw() {
  if (!font) return;
  for (const [at, mark] of [...artOf(code).join("")].entries()) {
    dots.children[at].className = `${COLOURS[mark] ?? "clear"} ${at === y * WIDTH + x ? "cursor" : ""}`;
  }
  glyphs.querySelectorAll("canvas").forEach(drawThumbnail);
  part("glyph-name").textContent = nameOf(code);
  button("undo").disabled = past.length === 0;
  button("redo").disabled = future.length === 0;
  Object.assign(button("save-font"), { hidden: !font.can_save, disabled: !hasChanges("font") });
  specimen.checked = state.draft.specimen;
}

/** @param {number} chosen */
function choose(chosen) {
  code = within(chosen, font?.glyphs.length ?? 1);
  redraw();
}

function paint() {
  const [art, pen] = [artOf(code), pens.find((it) => it.checked)?.value ?? "#"];
  if (COLOURS[art[y][x]] === COLOURS[pen]) return redraw();
  if (!hasDrawn) past.push({ code, glyphs: state.draft.glyphs });
  [hasDrawn, future.length] = [true, 0];
  const line = art[y].slice(0, x) + pen + art[y].slice(x + 1);
  edit("font", (draft) => (draft.glyphs = { ...draft.glyphs, [code]: art.with(y, line) }));
}

/** @param {typeof past} from @param {typeof past} to */
function travel(from, to) {
  const then = from.pop();
  if (!then) return;
  to.push({ code: then.code, glyphs: state.draft.glyphs });
  code = then.code;
  edit("font", (draft) => (draft.glyphs = then.glyphs));
}

dots.append(...Array.from({ length: WIDTH * HEIGHT }, () => make("i")));
dots.onpointerdown = dots.onpointermove = (event) => {
  if (event.type === "pointerdown") {
    hasDrawn = false;
    dots.setPointerCapture(event.pointerId);
  }
  if (event.buttons !== 1 || !dots.hasPointerCapture(event.pointerId)) return;
  [x, y] = cellAt(dots, event, [WIDTH, HEIGHT]);
  paint();
};
dots.onkeydown = (event) => {
  const [move, pen] = [ARROWS[event.key], pens[Number(event.key) - 1]];
  if (move) {
    [x, y] = [within(x + move[0], WIDTH), within(y + move[1], HEIGHT)];
    redraw();
  } else if (event.key === " ") {
    hasDrawn = false;
    paint();
  } else if (pen) {
    pen.checked = true;
  } else {
    return;
  }
  event.preventDefault();
};
glyphs.onkeydown = (event) => {
  const move = ARROWS[event.key];
  if (!move) return;
  event.preventDefault();
  choose(code + move[0] + move[1] * ACROSS);
  glyphs.querySelectorAll("canvas")[code].focus();
};
part("font").onkeydown = (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== "z") return;
  event.preventDefault();
  button(event.shiftKey ? "redo" : "undo").click();
};
button("undo").onclick = () => travel(past, future);
button("redo").onclick = () => travel(future, past);
specimen.onchange = () => show((draft) => (draft.specimen = specimen.checked));

on(["draft"], redraw);
on(["open"], () => (stamp = null));
onLook(["look"], async ({ stamps }) => {
  if (stamps.font === stamp) return;
  stamp = stamps.font;
  const [wasNamed, found] = [font?.name, await ask("font", {}, state.draft).catch(() => (stamp = null))];
  if (!found || stamp !== stamps.font) return;
  font = found;
  past.length = future.length = 0;
  const thumbnail = (/** @type {unknown} */ _, /** @type {number} */ of) =>
    make("canvas", { width: WIDTH, height: HEIGHT, role: "option", ariaLabel: nameOf(of), title: nameOf(of), onclick: () => choose(of) });
  glyphs.replaceChildren(...font.glyphs.map(thumbnail));
  part("font-says").textContent = [
    `The font is ${font.name}.`,
    font.can_save ? "" : "To keep your changes, download it, and name that file as the scene's font.",
    font.keeps_black ? "" : "This core shows only white dots, but the file keeps black ones too.",
  ].join(" ");
  choose(font.name === wasNamed ? code : font.glyphs.findIndex((glyph) => glyph.character === "A"));
});
