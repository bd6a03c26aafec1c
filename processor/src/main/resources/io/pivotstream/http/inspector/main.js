// Follows the service's status, and reloads the panels when a run ends or a rule changes.

import { get } from "./api.js";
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
const trouble = document.querySelector("#trouble");
let shown;
let latest = 0;

function reloadWhatChanged(status) {
  const now = { run: status.lastRun, success: status.lastSuccess?.id };
  if (!shown || shown.run !== now.run) {
    reloadRuns(now.run);
  }
  if (!shown || shown.success !== now.success) {
    reloadExplorer();
    reloadClusters();
    reloadReview();
    reloadRules();
    showChanges(now.success);
  }
  shown = now;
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
  setTimeout(poll, POLL_MILLIS);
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
