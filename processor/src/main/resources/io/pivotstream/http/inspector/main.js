// Follows the service's status, and reloads the panels when a run or an update ends, or a rule changes.

import { get, service } from "./api.js";
import { showChanges } from "./changes.js";
import { reloadClusters } from "./clusters.js";
import { onCorrection } from "./corrections.js";
import { reloadExplorer } from "./explorer.js";
import { showGraphName } from "./place.js";
import { reloadReview, revisit } from "./review.js";
import { reloadRules } from "./rules.js";
import { reloadRuns } from "./runs.js";
import "./search.js";
import { onRunEnded, showPhase } from "./start.js";
import { showStatus } from "./status.js";

const POLL_MILLIS = 1500;
const CONTINUOUS_POLL_MILLIS = 750;
// Updates wait for queries, so a page whose reloads are slow makes them less often.
const REST_PER_RELOAD = 10;
const TRIFLING_MILLIS = 200;
const trouble = document.querySelector("#trouble");
let shown;
let latest = 0;
let reloadsRestUntil = 0;
let reviewDue = false;

async function reloadWhatChanged(status) {
  // Updates never end, so a reload that overtook the last one could keep a panel from ever filling.
  if (service.continuous && performance.now() < reloadsRestUntil) return;
  const before = shown;
  shown = { run: status.lastRun, success: status.lastSuccess?.id };
  const reloads = [];
  if (!before || before.run !== shown.run) {
    reloads.push(reloadRuns(shown.run));
  }
  if (!before || before.success !== shown.success) {
    reloads.push(reloadExplorer(), reloadClusters(), reloadRules(), showChanges(shown.success));
    reviewDue = true;
  }
  reloadReviewIfDue();
  const start = performance.now();
  reloadsRestUntil = Infinity;
  await Promise.allSettled(reloads);
  reloadsRestUntil = start + REST_PER_RELOAD * Math.max(0, performance.now() - start - TRIFLING_MILLIS);
}

/** A large graph's queue takes long, and must not hold up the other panels. */
function reloadReviewIfDue() {
  if (reviewDue && (!service.continuous || !document.querySelector("#review [aria-busy]"))) {
    reviewDue = false;
    reloadReview();
  }
}

function complain(words) {
  // Screen readers would repeat an alert that is set again.
  if (trouble.textContent !== words) trouble.textContent = words;
  document.body.classList.toggle("stale", words !== "");
}

async function refresh() {
  const turn = ++latest;
  try {
    const status = await get("status");
    if (turn !== latest) return;
    complain(status.ingest ? "" : "Kafka does not answer. Ingest and runs go on when it is back.");
    service.continuous = status.continuous;
    if (!shown) showGraphName(status.graph);
    showStatus(status);
    showPhase(status);
    reloadWhatChanged(status);
  } catch (failure) {
    if (failure.status === undefined) reportError(failure);
    if (turn === latest) complain(`${failure.message} This page keeps trying.`);
  }
}

async function poll() {
  if (!document.hidden || !shown) await refresh();
  setTimeout(poll, service.continuous ? CONTINUOUS_POLL_MILLIS : POLL_MILLIS);
}

onRunEnded(refresh);
onCorrection(async ({ ran, undone }) => {
  if (ran) return refresh();
  reloadRules();
  reloadExplorer();
  await reloadReview();
  if (undone) revisit(undone);
});
poll();
