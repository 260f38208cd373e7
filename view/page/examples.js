// The examples, for a page that was given no scene.
import { ask } from "./api.js";
import { button, make, part } from "./dom.js";
import { hasChanges, open, state } from "./store.js";

/** @param {boolean} isChoosing */
function showChoice(isChoosing) {
  part("examples").hidden = !isChoosing;
  for (const id of ["bench", "examples-again", "name", "design", "lamp"]) part(id).hidden = isChoosing;
}

/** @param {string} name */
function choose(name) {
  const isOpen = name === state.draft.example;
  const losesChanges = !isOpen && (hasChanges("scene") || hasChanges("font"));
  if (losesChanges && !confirm(`Discard your changes to ${state.draft.example}?`)) return;
  showChoice(false);
  if (!isOpen) open(name);
  part("picture").focus();
}

export async function offerExamples() {
  button("examples-again").onclick = () => showChoice(true);
  showChoice(true);
  const pictures = state.subject.examples.map(({ name, about }) => {
    const picture = make("img", { alt: "" });
    const words = [make("b", {}, name), make("span", { className: "hint" }, about ?? "")];
    part("cards").append(make("button", { className: "card", onclick: () => choose(name) }, picture, ...words));
    return { example: name, picture };
  });
  for (const { example, picture } of pictures) {
    // A setting from the command line may not suit every example. Opening it then says why.
    const look = await ask("look", { frame: Number.MAX_SAFE_INTEGER }, { example }).catch(() => null);
    if (look) picture.src = look.picture;
  }
}
