// Questions to the command that serves the page.
/** @import { Answers, Draft } from "./types" */

/** The command no longer answers. */
export class Gone extends Error {}

/**
 * @template {keyof Answers} K
 * @param {K} name
 * @param {object} [details]
 * @param {Partial<Draft>} [draft]
 * @returns {Promise<Answers[K]>}
 */
export async function ask(name, details = {}, draft = {}) {
  const body = JSON.stringify({ question: { ask: name, ...details }, draft });
  const request = { method: "POST", headers: { "Content-Type": "application/json" }, body };
  const response = await fetch("ask", request).catch(() => {
    throw new Gone("rastergate view does not answer. Start it again on the same port, and your changes are still here.");
  });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));

/** @param {number} ms @returns {Promise<void>} */
export const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/**
 * Makes a job that never runs twice at once. Calls that come meanwhile make it run once more.
 * @param {() => Promise<void>} job
 * @returns {() => Promise<void>}
 */
export function oneAtATime(job) {
  /** @type {Promise<void> | null} */
  let running = null;
  let isWanted = false;
  return () => {
    isWanted = true;
    running ??= (async () => {
      while (isWanted) {
        isWanted = false;
        await job();
      }
    })().finally(() => (running = null));
    return running;
  };
}
