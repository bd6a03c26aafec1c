// Why a vertex sits where it does: what it costs there, in the next best cluster, and alone.

import { bar, html } from "./dom.js";
import { count, plural } from "./format.js";
import { clusterLink } from "./place.js";

function company({ size, edges }, known) {
  const others = size - 1;
  if (others === 0) return "It is alone.";
  if (edges < others) {
    return `It has ${known}edges to ${count(edges)} of the ${plural(others, "other")} here.`;
  }
  return others === 1
    ? "It has an edge to the only other here."
    : `It has edges to all ${count(others)} others here.`;
}

function reason({ own, nextBest, knownDegree, complete }) {
  const known = complete ? "" : "known ";
  const here = company(own, known);
  const rival = Math.min(nextBest?.cost ?? Infinity, own.size > 1 ? knownDegree : Infinity);
  if (rival === Infinity) return here;
  if (rival > own.cost) {
    const move = own.size === 1 ? "Joining a neighbour" : "Any move";
    return `${here} ${move} would add at least ${plural(rival - own.cost, `${known}disagreement`)}.`;
  }
  if (rival === own.cost) return `${here} Another place would cost the same.`;
  return `${here} By its known pairs, a move would save ${plural(own.cost - rival, "disagreement")}.`;
}

function option(label, { cutEdges, missingEdges, cost }, highest) {
  return html("li", {},
    html("span", {}, label),
    html("span", { class: "detail" }, `${count(cutEdges)} cut + ${count(missingEdges)} missing`),
    html("strong", {}, count(cost)),
    bar([cutEdges / highest, "cut"], [missingEdges / highest, "missing"]));
}

export function why(vertex) {
  const { own, nextBest, degree, knownDegree } = vertex;
  const options = [
    [["Here, in ", own.cluster], own],
    nextBest && [["Next best, in ", clusterLink(nextBest.cluster)], nextBest],
    own.size > 1 && ["Alone", { cutEdges: knownDegree, missingEdges: 0, cost: knownDegree }],
  ].filter(Boolean);
  const highest = Math.max(1, ...options.map(([, { cost }]) => cost));
  return html("div", { id: "why" },
    html("h3", {}, "Why it sits here"),
    html("p", {}, reason(vertex)),
    html("ul", { class: "options", "aria-label": "Its disagreements in each place" },
      options.map(([label, placement]) => option(label, placement, highest))),
    !vertex.complete && html("p", { class: "notice warning partial" },
      `Its edges are only partly known: ${count(knownDegree)} of ${count(degree)}.`
      + " It is over its budget, so the solver estimated the rest."),
    vertex.changedSinceRun && html("p", { class: "notice warning" },
      "Its edges have changed since the run that placed it."));
}
