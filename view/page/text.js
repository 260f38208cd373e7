// Typing onto the OSD's grid. One input sits on the chosen cell, so that accents and pasting work.
import { ARROWS, find, make, part, rebuild, setVariables, within } from "./dom.js";
import { edit, onLook, state } from "./store.js";

const [grid, frame, says] = ["grid", "grid-frame", "grid-says"].map(part);
const caret = find("caret", HTMLInputElement);
/** The column may be one past the last, once a row has been typed to its end. */
let [column, row] = [0, 0];
/** Where Enter starts the next row. */
let margin = 0;

/** @returns {[number, number]} */
const size = () => [state.look?.grid?.columns ?? 1, state.look?.grid?.rows ?? 1];

/** @param {number} toColumn @param {number} toRow */
function moveTo(toColumn, toRow) {
  const [columns, rows] = size();
  [column, row] = [within(toColumn, columns + 1), within(toRow, rows)];
  setVariables(frame, { column: within(column, columns), row });
  says.textContent = `Row ${row}, column ${within(column, columns)}.`;
}

/** @param {string} character */
function put(character) {
  edit("scene", (draft) => {
    draft.cells = [...draft.cells.filter((cell) => cell.row !== row || cell.column !== column), { row, column, character, frame: state.frame }];
  });
}

function takeTyped() {
  for (const character of caret.value.normalize()) {
    if (character !== " " && !state.look?.grid?.characters.includes(character)) {
      says.textContent = `The font has no “${character}”.`;
    } else if (column < size()[0]) {
      put(character);
      moveTo(column + 1, row);
    }
  }
  caret.value = "";
}

caret.oninput = (event) => (event instanceof InputEvent && event.isComposing) || takeTyped();
caret.addEventListener("compositionend", takeTyped);
caret.onkeydown = (event) => {
  const [move, [columns]] = [ARROWS[event.key], size()];
  if (event.isComposing) return;
  if (move) {
    margin = within(within(column, columns) + move[0], columns);
    moveTo(margin, row + move[1]);
  } else if (event.key === "Enter") {
    moveTo(margin, row + 1);
  } else if (event.key === "Backspace" || event.key === "Delete") {
    moveTo(within(column - Number(event.key === "Backspace"), columns), row);
    put(" ");
  } else {
    return;
  }
  event.preventDefault();
};
grid.onclick = (event) => {
  const [at, [columns]] = [[...grid.children].findIndex((cell) => cell === event.target), size()];
  if (at < 0) return;
  margin = at % columns;
  moveTo(margin, Math.floor(at / columns));
  caret.focus();
};

onLook(["look", "draft"], (look) => {
  if (!look.grid) return;
  const { rows, columns, lines } = look.grid;
  rebuild(grid, [rows, columns], () => {
    setVariables(frame, { columns });
    moveTo(0, 0);
    return Array.from({ length: rows * columns }, () => make("span"));
  });
  const typed = new Map(state.draft.cells.map((cell) => [cell.row * columns + cell.column, cell.character]));
  for (const [at, character] of [...lines.join("")].entries()) {
    const cell = grid.children[at];
    cell.classList.toggle("typed", typed.has(at));
    cell.textContent = typed.get(at) ?? character;
  }
});
