// The button that starts a run, and how that run ended.

import { post } from "./api.js";
import { moment, plural, vertices } from "./format.js";

const DOING = { wait: "Waiting…", gather: "Gathering…", solve: "Solving…", publish: "Publishing…" };
const form = document.querySelector("#start");
const button = document.querySelector("#run");
const outcome = document.querySelector("#outcome");
const IDLE = button.textContent;
let asked = false;
let ended = () => {};

export function onRunEnded(listener) {
  ended = listener;
}

/** Shows any run's progress, whoever started it. */
export function showPhase({ phase }) {
  button.textContent = DOING[phase] ?? (asked ? "Starting…" : IDLE);
  button.setAttribute("aria-disabled", asked);
}

/** The notice stays until the button is pressed again, so it says when it was true. */
function tell(words, bad = false) {
  outcome.textContent = `${moment(Date.now())} · ${words}`;
  outcome.classList.toggle("bad", bad);
}

function report(run) {
  if (run.status === "queued") {
    tell("The run has not ended yet. It will show under Runs.");
  } else if (run.status === "failed") {
    tell(`The run failed. ${run.error}`, true);
  } else {
    tell(`The run put ${vertices(run.vertices)} in ${plural(run.clusters, "cluster")}`
      + ` and changed ${plural(run.labelsChanged, "label")}.`);
  }
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  if (asked) return;
  asked = true;
  outcome.textContent = "";
  showPhase({});
  const options = { effort: form.effort.value || undefined, fresh: form.fresh.checked };
  try {
    report(await post("runs", { wait: true }, options));
  } catch (failure) {
    tell(`Cannot start or follow the run. ${failure.message}`, true);
  }
  asked = false;
  showPhase({});
  ended();
});
