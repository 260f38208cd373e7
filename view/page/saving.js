// Saving into the scene and its font, and downloads.
/** @import { FileKind } from "./types" */
import { ask, messageOf } from "./api.js";
import { button, make, part, toast } from "./dom.js";
import { forget, hasChanges, on, refresh, state, tell } from "./store.js";

/** @type {FileKind[]} */
const KINDS = ["scene", "font"];
const isFile = state.subject.kind === "scene";
/** While this page writes a file, a change to it is no conflict. */
let isSaving = false;

/** @param {string} name @param {BlobPart} content */
export function offerFile(name, content) {
  const href = URL.createObjectURL(new Blob([content]));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {string | undefined} what */
async function download(what) {
  try {
    const { name, base64, warnings } = await ask("download", { what }, state.draft);
    offerFile(name, Uint8Array.from(atob(base64), (character) => character.charCodeAt(0)));
    if (warnings.length > 0) toast(warnings.join("\n"));
  } catch (error) {
    toast(messageOf(error));
  }
}

/** The file that has changed under unsaved changes, if one has. */
const conflict = () => KINDS.find((kind) => !isSaving && hasChanges(kind) && state.look && state.look.stamps[kind] !== state.stamps[kind]);

/** @param {FileKind} kind */
async function save(kind) {
  if (isSaving) return;
  // No change may come between sending the draft and forgetting it.
  const focused = document.activeElement;
  isSaving = part("bench").inert = true;
  try {
    toast(`Saved ${await ask(`save_${kind}`, { stamp: state.stamps[kind] }, state.draft)}.`);
    await forget(kind);
  } catch (error) {
    toast(`Nothing was saved: ${messageOf(error)}.`);
  }
  isSaving = part("bench").inert = false;
  if (focused instanceof HTMLElement) focused.focus();
  await refresh();
}

on(["draft", "look"], () => {
  const kind = conflict();
  part("saving").hidden = !hasChanges("scene");
  part("conflict").hidden = !kind;
  part("conflict").children[0].textContent = `The ${kind} has changed since you began. The picture shows it with your unsaved changes on top.`;
});

button("save").textContent = isFile ? "Save scene" : "Download scene";
button("save").onclick = () => (isFile ? save("scene") : download("scene"));
button("save-font").onclick = () => save("font");
button("discard").onclick = () => forget("scene");
button("conflict-discard").onclick = () => forget(conflict() ?? "scene");
button("conflict-keep").onclick = () => {
  const kind = conflict();
  if (kind && state.look) state.stamps[kind] = state.look.stamps[kind];
  tell("draft");
};
for (const element of document.querySelectorAll("button")) {
  if (element.dataset.download) element.onclick = () => download(element.dataset.download);
}
addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.key !== "s") return;
  event.preventDefault();
  if (hasChanges("scene")) button("save").click();
});
addEventListener("beforeunload", (event) => {
  if (KINDS.some(hasChanges)) event.preventDefault();
});
