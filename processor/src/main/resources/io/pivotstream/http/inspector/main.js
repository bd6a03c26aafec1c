// Follows the service's status, and reloads the panels when a run ends.

import { get } from "./api.js";
import { showChanges } from "./changes.js";
import { reloadClusters } from "./clusters.js";
import { reloadExplorer } from "./explorer.js";
import { reloadRuns } from "./runs.js";
import "./search.js";
import { onRunEnded, showPhase } from "./start.js";
import { showStatus } from "./status.js";

const PRODUCT = "pivotstream";
const POLL_MILLIS = 1500;
const trouble = document.querySelector("#trouble");
let shown;

function reloadWhatChanged(status) {
  const now = { run: status.lastRun, success: status.lastSuccess?.id };
  if (!shown || shown.run !== now.run) {
    reloadRuns(now.run);
  }
  if (!shown || shown.success !== now.success) {
    reloadExplorer();
    reloadClusters();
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
  try {
    const status = await get("status");
    complain(status.ingest ? "" : "Kafka does not answer. Ingest and runs go on when it is back.");
    if (status.graph !== PRODUCT) {
      document.querySelector("#graph").textContent = status.graph;
      document.title = `${status.graph} · ${PRODUCT}`;
    }
    showStatus(status);
    showPhase(status);
    reloadWhatChanged(status);
  } catch (failure) {
    if (failure.status === undefined) reportError(failure);
    complain(`${failure.message} This page keeps trying.`);
  }
}

async function poll() {
  if (!document.hidden || !shown) await refresh();
  setTimeout(poll, POLL_MILLIS);
}

onRunEnded(refresh);
poll();
