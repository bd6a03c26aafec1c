// Why a vertex sits where it does: what it costs there, in its rivals, and alone.

import { bar, html, name } from "./dom.js";
import { count, plural, price } from "./format.js";
import { clusterLink, vertexLink } from "./place.js";
import { ruleWords } from "./rules.js";

const RIVALS = 3;

/** A placement's price and its parts. Without an objective, each disagreement costs 1. */
const priceOf = ({ objective, cost, cutEdges, missingEdges }) =>
  objective ?? { value: cost, cut: cutEdges, repelling: 0, missing: missingEdges };

/** The places that it could have, its own first. */
function placesOf({ own, nextBest, rivals = nextBest ? [nextBest] : [], knownDegree, alone = knownDegree }) {
  const rival = (placement, at) => ({
    label: [at === 0 ? "Next best, in " : "In ", clusterLink(placement.cluster)],
    barredBy: placement.barredBy,
    ...priceOf(placement),
  });
  return [
    { label: ["Here, in ", own.cluster], ...priceOf(own) },
    ...rivals.slice(0, RIVALS).map(rival),
    ...(own.size > 1 ? [{ label: "Alone", value: alone, cut: alone, repelling: 0, missing: 0 }] : []),
  ];
}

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

function reason({ own, prices, complete, heldBy }, [here, ...others]) {
  const known = complete ? "" : "known ";
  const start = company(own, known);
  const marginOver = (places) => Math.min(...places.map(({ value }) => value)) - here.value;
  if (heldBy) return `${start} ${heldBy.length === 1 ? "A rule holds" : "Rules hold"} it here:`;
  const open = others.filter(({ barredBy }) => !barredBy);
  const margin = marginOver(open);
  if (marginOver(others) < Math.min(0, margin)) {
    const { barredBy } = others.find(({ value }) => value - here.value === marginOver(others));
    return `${start} It would cost less elsewhere, but ${barredBy.rule ? "a rule keeps" : "distinct sources keep"} it out.`;
  }
  if (margin === Infinity) return start;
  if (margin > 0) {
    const move = open.length < others.length ? "Any move that is allowed"
      : own.size === 1 ? "Joining a neighbour" : "Any move";
    const amount = prices ? `${price(margin)} to the objective` : plural(margin, `${known}disagreement`);
    return `${start} ${move} would add at least ${amount}.`;
  }
  if (margin === 0) return `${start} Another place would cost the same.`;
  const saving = prices ? price(-margin) : plural(-margin, "disagreement");
  return `${start} By its known pairs, a move would save ${saving}.`;
}

function obstacle({ rule, source, vertex }) {
  return html("p", { class: "barred" }, rule
    ? ["Barred by ", ruleWords(rule)]
    : ["Barred: ", vertexLink(vertex, 60), " is there, and source ", name(source, 30), " is distinct."]);
}

function option(place, highest, priced) {
  const kinds = priced ? ["cut", "repelling", "missing"].filter((kind) => place[kind] > 0) : ["cut", "missing"];
  return html("li", {},
    html("span", {}, place.label),
    html("span", { class: "detail" }, kinds.map((kind) => `${price(place[kind])} ${kind}`).join(" + ")),
    html("strong", {}, price(place.value)),
    bar(...kinds.map((kind) => [place[kind] / highest, kind])),
    place.barredBy && obstacle(place.barredBy));
}

export function why(vertex) {
  const { degree, knownDegree, prices } = vertex;
  const places = placesOf(vertex);
  const highest = Math.max(...places.map(({ value }) => value)) || 1;
  return html("div", { id: "why" },
    html("h3", {}, "Why it sits here"),
    html("p", {}, reason(vertex, places)),
    vertex.heldBy && html("ul", { class: "held" }, vertex.heldBy.map((rule) => html("li", {}, ruleWords(rule)))),
    html("ul", {
      class: prices ? "options priced" : "options",
      "aria-label": prices ? "Its price in each place" : "Its disagreements in each place",
    }, places.map((place) => option(place, highest, prices))),
    !vertex.complete && html("p", { class: "notice warning partial" },
      `Its edges are only partly known: ${count(knownDegree)} of ${count(degree)}.`
      + " It is over its budget, so the solver estimated the rest."),
    vertex.changedSinceRun && html("p", { class: "notice warning" },
      "Its edges have changed since the run that placed it."));
}
