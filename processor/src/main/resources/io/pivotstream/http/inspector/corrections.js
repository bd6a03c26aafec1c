// Makes and withdraws rules, asks for the run that applies them unless updates do, and says how that went.

import { get, post, remove, service } from "./api.js";
import { html, name, show } from "./dom.js";
import { plural } from "./format.js";

/** Answers that follow each other within this time share a run. */
const PAUSE_MILLIS = 400;
const LETTERS = 40;
const toast = document.querySelector("#toast");
const said = document.querySelector("#said");
const progress = document.querySelector("#progress");
const undoButton = document.querySelector("#undo");
const dismissButton = document.querySelector("#dismiss");
const listeners = [];
let inverse;
let timer;
let wanted = false;
let running = false;

/** The listener hears of each change, with its rule, and of the end of the run that applies it. */
export function onCorrection(listener) {
  listeners.push(listener);
}

const notify = (event) => Promise.all(listeners.map((listener) => listener(event)));

function report(words, bad = false) {
  progress.textContent = words;
  progress.classList.toggle("error", bad);
  toast.classList.add("open");
}

function announce(words, undoing) {
  show(said, words);
  inverse = undoing;
  if (!undoing && document.activeElement === undoButton) dismissButton.focus();
  undoButton.hidden = !undoing;
}

/** The service's defaults may differ from the last run's options, so each is spelled out. */
function optionsOf(run) {
  return run && {
    method: run.method,
    effort: run.effort,
    threshold: run.objective?.threshold,
    missing: run.objective?.missing ?? 1,
    distinctSources: run.distinctSources ?? "",
  };
}

async function runOnce() {
  try {
    const { lastSuccess } = await get("status");
    const run = await post("runs", { wait: true }, optionsOf(lastSuccess) ?? {});
    if (run.status === "queued") return ["The run has not ended yet. It will show under Runs."];
    if (run.status === "failed") return [`The rules are stored, but the run failed. ${run.error}`, true];
    return [`The run changed ${plural(run.labelsChanged, "label")}.`];
  } catch (failure) {
    return [`The rules are stored, but no run could be followed. ${failure.message}`, true];
  }
}

/** One run at a time. All that is changed during it goes into a single further run. */
async function runWhileWanted() {
  timer = undefined;
  wanted = true;
  if (running) return;
  running = true;
  while (wanted) {
    wanted = false;
    // This run covers the changes that are still in their pause too.
    clearTimeout(timer);
    timer = undefined;
    const outcome = await runOnce();
    if (!wanted && timer === undefined) report(...outcome);
    notify({ ran: true });
  }
  running = false;
}

export function applyRules() {
  report("Applying…");
  clearTimeout(timer);
  timer = setTimeout(runWhileWanted, PAUSE_MILLIS);
}

const sentence = ({ type, u, v }) =>
  [name(u, LETTERS), " and ", name(v, LETTERS), type === "same" ? " are the same." : " are different."];

const message = ({ id, type, u, v, note }) => ({ id, type, u, v, note });

/** Under --continuous the answer comes once the labels obey the rule. Otherwise it comes at once. */
const store = (rule) => post("rules", { wait: true }, message(rule));
const drop = (id) => remove("rules/-", { id, wait: true });

function changed(answer, event, words, undoing) {
  announce(words, undoing);
  if (service.continuous) {
    report(answer.labels ? "The labels obey it." : "It is stored. The labels have yet to follow.");
  } else {
    applyRules();
  }
  return notify(event);
}

/** Throws what the service refused. Calls `stored` before the panels reload, and settles after. */
export async function makeRule(rule, stored) {
  const answer = await store(rule);
  const { ids: [id], replaced: [earlier] } = answer;
  stored();
  await changed(answer, {}, sentence(rule), async () => {
    await changed(await (earlier ? store(earlier) : drop(id)), { undone: rule }, ["Undone: ", sentence(rule)]);
  });
}

export async function withdrawRule(rule) {
  await changed(await drop(rule.id), {}, ["Withdrawn: ", sentence(rule)], async () => {
    await changed(await store(rule), {}, ["Restored: ", sentence(rule)]);
  });
}

export function complain(failure) {
  if (failure.status === undefined) reportError(failure);
  announce(html("span", { class: "error" }, failure.message), inverse);
  toast.classList.add("open");
}

/** Takes back the last change that this page made. */
export async function undo() {
  const undoing = inverse;
  inverse = undefined;
  await undoing?.().catch((failure) => {
    inverse = undoing;
    complain(failure);
  });
}

undoButton.addEventListener("click", undo);

dismissButton.addEventListener("click", () => {
  announce("");
  progress.textContent = "";
  toast.classList.remove("open");
});
