// The row of figures: ingest as it goes, and the last good run.

import { html, svg } from "./dom.js";
import * as format from "./format.js";

const READINGS = 40;
const NONE = "–";
const readings = [];

function sparkline(values) {
  const highest = Math.max(1, ...values);
  const x = (at) => (100 * at) / (values.length - 1);
  const points = values.map((value, at) => `${x(at)},${29 - (27 * value) / highest}`).join(" ");
  return values.length > 1 && svg("svg",
    { class: "spark", viewBox: "0 0 100 30", preserveAspectRatio: "none", "aria-hidden": "true" },
    svg("polygon", { points: `0,30 ${points} 100,30` }),
    svg("polyline", { points }));
}

function tile(id, label, value, detail, history = []) {
  return html("div", { id, class: "card tile" },
    html("h2", {}, label),
    html("p", { class: "figure" }, value),
    html("p", { class: "detail" }, detail),
    sparkline(history));
}

function ingestTiles({ ingest, paused }) {
  const rate = ingest?.perSecond;
  if (rate !== undefined) readings.push(ingest);
  if (readings.length > READINGS) readings.shift();
  const perSecond = rate === undefined ? NONE : [format.compact(rate), html("small", {}, " /s")];
  return [
    paused ? tile("rate", "Ingest", "Paused", paused)
      : tile("rate", "Ingest", perSecond, "changes read", readings.map((one) => one.perSecond)),
    tile("lag", "Lag", ingest ? format.count(ingest.lag) : NONE, "changes unread",
      readings.map((one) => one.lag)),
  ];
}

function quality(cost) {
  const ratio = format.ratio(cost);
  if (cost.exact && cost.value <= cost.lowerBound) return "proven optimal";
  return ratio ? `within ${ratio} of the optimum` : "no lower bound was found";
}

function runTiles({ lastSuccess: run, weighted }) {
  if (!run) {
    return ["Vertices", "Clusters", weighted ? "Objective" : "Cost"].map((label) =>
      tile(label.toLowerCase() + "-figure", label, NONE, "no run yet"));
  }
  const cost = format.minimised(run);
  const margin = !cost.exact && html("small", {}, ` ±${format.compact(cost.margin)}`);
  return [
    tile("vertices-figure", "Vertices", format.count(run.vertices), format.plural(run.edges, "edge")),
    tile("clusters-figure", "Clusters", format.count(run.clusters),
      `as of ${format.moment(run.finishedAt)}`),
    tile("cost-figure", cost.name, [format.cost(cost), margin], quality(cost)),
  ];
}

/** A tile that has not changed is left alone, so that its text can be selected. */
export function showStatus(status) {
  const row = document.querySelector("#status");
  [...ingestTiles(status), ...runTiles(status)].forEach((fresh, at) => {
    const old = row.children[at];
    if (!old) {
      row.append(fresh);
    } else if (!old.isEqualNode(fresh)) {
      old.replaceWith(fresh);
    }
  });
}
