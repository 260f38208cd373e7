// Stepping and playing through frames.
import { ask, pause } from "./api.js";
import { button, find, part, within } from "./dom.js";
import { showPicture } from "./screen.js";
import { goToFrame, on, onLook, refresh, state } from "./store.js";

const slider = find("frame", HTMLInputElement);
const rate = find("rate", HTMLSelectElement);

/** Stands for the play that is under way. @type {object | null} */
let playing = null;

function showNumber() {
  const frames = state.look?.frames ?? 1;
  Object.assign(slider, { max: frames - 1, value: state.frame });
  part("frame-number").textContent = frames > 1 ? `frame ${state.frame} of 0–${frames - 1}` : "one frame";
  for (const control of [slider, rate, ...["back", "play", "next"].map(button)]) control.disabled = frames === 1;
}

/** @param {object | null} play */
function setPlaying(play) {
  playing = play;
  Object.assign(button("play"), { textContent: play ? "Pause" : "Play", ariaPressed: String(Boolean(play)) });
}

/** The next pictures are asked for while the last ones show. */
async function play() {
  const own = {};
  const film = (/** @type {number} */ frame) => ask("film", { frame }, state.draft).catch(() => []);
  setPlaying(own);
  let first = (state.frame + 1) % (state.look?.frames ?? 1);
  let [coming, due] = [film(first), 0];
  while (playing === own && state.look) {
    const [{ frames, frame_hz }, pictures] = [state.look, await coming];
    if (pictures.length === 0 && playing === own) return stop(state.frame);
    const next = (first + pictures.length) % frames;
    if (pictures.length < frames) coming = film(next);
    for (const [at, picture] of pictures.entries()) {
      await pause(due - performance.now());
      if (playing !== own) return;
      due = Math.max(due, performance.now() - 20) + 1000 / (Number(rate.value) || frame_hz);
      state.frame = first + at;
      showNumber();
      await showPicture(picture);
    }
    first = next;
  }
}

/** @param {number} frame */
function stop(frame) {
  setPlaying(null);
  goToFrame(within(frame, state.look?.frames ?? 1));
  showNumber();
}

button("play").onclick = () => (playing ? stop(state.frame) : refresh().then(play));
button("back").onclick = () => stop(state.frame - 1);
button("next").onclick = () => stop(state.frame + 1);
slider.oninput = () => stop(slider.valueAsNumber);
on(["open"], () => setPlaying(null));
onLook(["look"], () => {
  showNumber();
  // What was fetched is of the scene before this change.
  if (playing) play();
});
