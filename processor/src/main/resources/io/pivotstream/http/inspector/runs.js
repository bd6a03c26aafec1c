// The history of runs, with each one's cost against its lower bound.

import { get } from "./api.js";
import { revealChanges } from "./changes.js";
import { fitted, html, legend, name, svg, table } from "./dom.js";
import * as format from "./format.js";
import { empty, pagedPanel } from "./panel.js";

const CHARTED = 40;
const PAGING = { what: "runs", limit: 5 };
const HEIGHT = 150;
const MARGIN = { left: 46, right: 10, top: 10, bottom: 10 };
const ANOMALIES = {
  repeatedEdges: ["repeated edge"],
  negativeEdges: ["edge removed too often", "edges removed too often"],
  unrecoveredVertices: ["unrecovered vertex", "unrecovered vertices"],
  fingerprintCollisions: ["fingerprint collision"],
  rejectedRecords: ["rejected record"],
  unmatchedRemovals: ["removal that found no edge", "removals that found no edge"],
  unkeyedRecords: ["record with no key", "records with no key"],
};
let newest;

/** Round numbers from 0 to at least `highest`. */
function ticks(highest) {
  const unit = 10 ** Math.max(0, Math.floor(Math.log10(highest / 4)));
  const step = [1, 2, 5, 10].map((times) => times * unit).find((size) => 4 * size >= highest);
  return Array.from({ length: Math.ceil(highest / step) + 1 }, (_, at) => at * step);
}

function chart(runs, width) {
  const marks = ticks(Math.max(1, ...runs.flatMap(({ cost }) => [cost.value, cost.lowerBound])));
  const slot = (width - MARGIN.left - MARGIN.right) / runs.length;
  const x = (at) => MARGIN.left + slot * (at + 0.5);
  const y = (value) =>
    MARGIN.top + (HEIGHT - MARGIN.top - MARGIN.bottom) * (1 - value / marks.at(-1));
  const points = (part) => runs.map(({ cost }, at) => `${x(at)},${y(cost[part])}`);
  const gridLine = (value) => [
    svg("line", { class: "grid", x1: MARGIN.left, x2: width, y1: y(value), y2: y(value) }),
    svg("text", { x: MARGIN.left - 8, y: y(value) }, format.compact(value)),
  ];
  const dots = ({ id, cost }, at) => svg("g", {},
    svg("title", {}, `${id}: cost ${format.cost(cost)}, bound ${format.count(cost.lowerBound)}`),
    svg("circle", { class: "bound", cx: x(at), cy: y(cost.lowerBound), r: 3 }),
    svg("circle", { class: "cost", cx: x(at), cy: y(cost.value), r: 3.5 }));
  return svg("svg",
    { width, height: HEIGHT, role: "img", "aria-label": "Cost and lower bound, oldest run first" },
    marks.map(gridLine),
    svg("polygon", { points: [...points("value"), ...points("lowerBound").reverse()].join(" ") }),
    svg("polyline", { class: "bound", points: points("lowerBound").join(" ") }),
    svg("polyline", { class: "cost", points: points("value").join(" ") }),
    runs.map(dots));
}

function row(run) {
  const label = name(run.id, 20);
  const ended = format.moment(run.finishedAt);
  if (run.status === "failed") {
    return [label, ended, html("p", { class: "error" }, `Failed. ${run.error}`)];
  }
  const open = html("button", {
    class: "link",
    "aria-description": "Shows what this run merged and split",
    "data-key": `run ${run.id}`,
    click: () => revealChanges(run.id),
  }, label);
  const { cost } = run;
  return [open, ended, format.duration(run.millis.total), format.count(run.labelsChanged),
    format.cost(cost), format.count(cost.lowerBound), format.ratio(cost) ?? "–"];
}

function warning({ anomalies }) {
  const found = Object.entries(ANOMALIES)
    .filter(([field]) => anomalies[field] > 0)
    .map(([field, words]) => format.plural(anomalies[field], ...words));
  return found.length > 0 && html("details", { class: "notice warning" },
    html("summary", {}, `The last good run reports ${found.join(", ")}.`),
    anomalies.examples.map((example) => html("p", {}, example)),
    anomalies.rejectedRecords > 0 && html("p", {}, "The rejects topic gives each record's reason."));
}

const reload = pagedPanel(document.querySelector("#runs .content"), PAGING, async (page) => {
  // This instance may be a moment behind the coordinator. Asking by id waits for it.
  if (newest !== undefined) await get("runs/-", { id: newest }).catch(() => {});
  const [latest, { total, runs }] = await Promise.all([
    get("runs", { limit: CHARTED }),
    get("runs", page),
  ]);
  if (total === 0) return { total, content: empty("No run yet.") };
  const good = latest.runs.filter((run) => run.cost).reverse();
  const headings = ["Run", "Ended", "#Took", "#Relabelled", "#Cost", "#Bound", "#Ratio"];
  const content = [
    good.length > 0 && [
      fitted("chart", (width) => chart(good, width)),
      legend([["cost", "Cost"], ["bound", "Lower bound: no clustering can cost less"]]),
      warning(good.at(-1)),
    ],
    html("div", { class: "scrolls" }, table(headings, runs.map(row))),
  ];
  return { total, content };
});

export function reloadRuns(lastRun) {
  newest = lastRun;
  reload();
}
