// What the page knows: the unsaved changes, and the last look at the scene.
/** @import { Draft, FileKind, Look, Subject } from "./types" */
import { Gone, ask, messageOf, oneAtATime, pause } from "./api.js";

const POLL_MS = 120;
/** A scene that fails may lack a file that nobody watches yet, so it is also tried after so many polls. */
const POLLS_TO_RETRY = 8;

/** @param {string | null} example @returns {Draft} */
const emptyDraft = (example) => ({ example, settings: {}, fields: [], cells: [], glyphs: {}, specimen: false, steps: null });

export const state = {
  /** @type {Subject} */
  subject: await ask("subject"),
  draft: emptyDraft(null),
  frame: 0,
  /** The last that was good. @type {Look | null} */
  look: null,
  /** @type {string | null} */
  error: null,
  isGone: false,
  isBusy: false,
  /** The pixel that is pointed at. @type {[number, number] | null} */
  point: null,
  /** Each file as it was when its first unsaved change was made. @type {Record<FileKind, string | null>} */
  stamps: { scene: null, font: null },
};

/** @typedef {"open" | "draft" | "look" | "status" | "picture" | "point"} Topic */
const events = new EventTarget();

/** @param {Topic} topic */
export const tell = (topic) => events.dispatchEvent(new Event(topic));

/** @param {Topic[]} topics @param {() => void} listener */
export const on = (topics, listener) => topics.forEach((topic) => events.addEventListener(topic, listener));

/** The same for a listener that needs a look. @param {Topic[]} topics @param {(look: Look) => void} listener */
export const onLook = (topics, listener) => on(topics, () => state.look && listener(state.look));

/** @param {FileKind} kind */
export function hasChanges(kind) {
  const { settings, fields, cells, glyphs } = state.draft;
  return (kind === "font" ? [glyphs] : [settings, fields, cells]).some((changes) => Object.keys(changes).length > 0);
}

export const refresh = oneAtATime(async () => {
  const { draft, frame } = state;
  state.isBusy = true;
  tell("status");
  try {
    const look = await ask("look", { frame }, draft);
    if (draft !== state.draft) return;
    Object.assign(state, { look, error: null, frame: Math.min(state.frame, look.frames - 1) });
    tell("look");
  } catch (error) {
    state.error = messageOf(error);
  } finally {
    state.isBusy = false;
    tell("status");
  }
});

/** Changes what is shown, and nothing that could be saved. @param {(draft: Draft) => void} change */
export function show(change) {
  change(state.draft);
  tell("draft");
  return refresh();
}

/** @param {FileKind} kind @param {(draft: Draft) => void} change */
export function edit(kind, change) {
  if (!hasChanges(kind)) state.stamps[kind] = state.look?.stamps[kind] ?? null;
  return show((draft) => {
    change(draft);
    // A new step would come after those that are played.
    if (kind === "scene") draft.steps = null;
  });
}

/** @param {FileKind} kind */
export function forget(kind) {
  return show((draft) => Object.assign(draft, kind === "font" ? { glyphs: {} } : { settings: {}, fields: [], cells: [] }));
}

/** @param {number} frame */
export function goToFrame(frame) {
  state.frame = frame;
  return refresh();
}

/** @param {[number, number]} point */
export function pointAt(point) {
  state.point = point;
  tell("point");
}

/** @param {string | null} example */
export function open(example) {
  Object.assign(state, { draft: emptyDraft(example), frame: 0, look: null, error: null, point: null });
  tell("open");
  tell("draft");
  return refresh();
}

/** Looks again whenever one of the scene's files changes. @param {string} seen */
export async function watch(seen) {
  for (let polls = 1; ; polls++) {
    await pause(POLL_MS);
    const version = await ask("version").catch((error) => error);
    const wasGone = state.isGone;
    state.isGone = version instanceof Gone;
    if (state.isGone) {
      state.error = messageOf(version);
      tell("status");
      await pause(POLLS_TO_RETRY * POLL_MS);
    } else if (version !== seen || wasGone || (state.error && polls % POLLS_TO_RETRY === 0)) {
      seen = version;
      await refresh();
    }
  }
}
