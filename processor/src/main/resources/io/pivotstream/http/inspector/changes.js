// What one run merged and split.

import { get } from "./api.js";
import { html, name } from "./dom.js";
import { count, shortened, vertices } from "./format.js";
import { empty, panel } from "./panel.js";
import { clusterLink } from "./place.js";

const LIMIT = 4;
const NAMED = 3;
const section = document.querySelector("#changes");
let run;

function merge({ cluster, from }) {
  const taken = from.filter((id) => id !== cluster);
  const more = taken.length > NAMED && ` and ${count(taken.length - NAMED)} more`;
  return [clusterLink(cluster), " took in ", taken.slice(0, NAMED).join(", "), more];
}

function split({ cluster, from }) {
  return [clusterLink(cluster), " split from ", clusterLink(from[0])];
}

function events(title, { total, events: largest }, words) {
  const item = (event) => html("li", {},
    html("span", {}, words(event)), html("span", { class: "detail" }, vertices(event.size)));
  return total > 0 && [
    html("h3", {}, total > largest.length ? `Largest ${title.toLowerCase()}` : title),
    html("ul", { class: "events" }, largest.map(item)),
  ];
}

const reload = panel(section.querySelector(".content"), async () => {
  if (run === undefined) return empty("No run yet.");
  const found = await get("runs/-/events", { id: run, limit: LIMIT });
  const figure = (type) =>
    html("div", {}, html("dt", {}, type), html("dd", {}, count(found[type].total)));
  return [
    html("p", { class: "detail" }, "In run ", name(shortened(found.run, 40))),
    html("dl", { class: "figures" }, ["merged", "split", "created", "dissolved"].map(figure)),
    events("Merges", found.merged, merge),
    events("Splits", found.split, split),
    found.merged.total + found.split.total === 0 && empty("It merged and split nothing."),
  ];
});

export function showChanges(id, reveal = false) {
  run = id;
  reload();
  if (reveal) section.scrollIntoView({ block: "nearest" });
}
