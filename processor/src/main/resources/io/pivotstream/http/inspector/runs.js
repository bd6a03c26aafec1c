// The history of runs, with each one's cost or objective against its lower bound.

import { get, runKey } from "./api.js";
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
  const marks = ticks(Math.max(1, ...runs.flatMap(({ value, lowerBound }) => [value, lowerBound])));
  const slot = (width - MARGIN.left - MARGIN.right) / runs.length;
  const x = (at) => MARGIN.left + slot * (at + 0.5);
  const y = (value) =>
    MARGIN.top + (HEIGHT - MARGIN.top - MARGIN.bottom) * (1 - value / marks.at(-1));
  const points = (part) => runs.map((run, at) => `${x(at)},${y(run[part])}`);
  const gridLine = (value) => [
    svg("line", { class: "grid", x1: MARGIN.left, x2: width, y1: y(value), y2: y(value) }),
    svg("text", { x: MARGIN.left - 8, y: y(value) }, format.compact(value)),
  ];
  const dots = ({ id, ...cost }, at) => svg("g", {},
    svg("title", {},
      `${id}: ${cost.name.toLowerCase()} ${format.cost(cost)}, bound ${format.price(cost.lowerBound)}`),
    svg("circle", { class: "bound", cx: x(at), cy: y(cost.lowerBound), r: 3 }),
    svg("circle", { class: "cost", cx: x(at), cy: y(cost.value), r: 3.5 }));
  return svg("svg",
    { width, height: HEIGHT, role: "img", "aria-label": `${runs[0].name} and lower bound, oldest run first` },
    marks.map(gridLine),
    svg("polygon", { points: [...points("value"), ...points("lowerBound").reverse()].join(" ") }),
    svg("polyline", { class: "bound", points: points("lowerBound").join(" ") }),
    svg("polyline", { class: "cost", points: points("value").join(" ") }),
    runs.map(dots));
}

const pricesOf = ({ objective }) => (objective ? `${objective.threshold} / ${objective.missing}` : "–");

/** Runs at other prices than the last cannot be compared with it, and are left out. */
function history(good) {
  const last = good.at(-1);
  const alike = good.filter((run) => pricesOf(run) === pricesOf(last))
    .map((run) => ({ id: run.id, ...format.minimised(run) }));
  const { name: measure, threshold, missing } = alike[0];
  const title = last.objective ? `${measure} at threshold ${threshold}, missing ${missing}` : measure;
  return [
    fitted("chart", (width) => chart(alike, width)),
    legend([["cost", title], ["bound", "Lower bound: no clustering can cost less"]]),
    warning(last),
  ];
}

function row(run, priced) {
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
  const cost = format.minimised(run);
  return [open, ended, format.duration(run.millis.total), format.count(run.labelsChanged),
    format.cost(cost), format.price(cost.lowerBound), format.ratio(cost) ?? "–",
    ...(priced ? [pricesOf(run)] : [])];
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
  if (newest !== undefined) await get("runs/-", { id: runKey(newest) }).catch(() => {});
  const [latest, { total, runs }] = await Promise.all([
    get("runs", { limit: CHARTED }),
    get("runs", page),
  ]);
  if (total === 0) return { total, content: empty("No run yet.") };
  const good = latest.runs.filter((run) => run.cost).reverse();
  const priced = runs.some((run) => run.objective);
  const headings = ["Run", "Ended", "#Took", "#Relabelled", priced ? "#Objective" : "#Cost", "#Bound",
    "#Ratio", ...(priced ? ["#Threshold / missing"] : [])];
  const content = [
    good.length > 0 && history(good),
    html("div", { class: "scrolls" }, table(headings, runs.map((run) => row(run, priced)))),
  ];
  return { total, content };
});

export function reloadRuns(lastRun) {
  newest = lastRun;
  return reload();
}
