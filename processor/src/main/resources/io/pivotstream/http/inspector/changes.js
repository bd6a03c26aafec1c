// What one run merged and split.

import { get, runKey } from "./api.js";
import { figures, html, name } from "./dom.js";
import { count, vertices } from "./format.js";
import { empty, pagedList, panel } from "./panel.js";
import { clusterLink } from "./place.js";

/** The most events of one type that the service gives. */
const KEPT = 100;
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

async function events(what, { total, events: largest }, words) {
  if (total === 0) return undefined;
  const item = (event) => html("li", {},
    html("span", {}, words(event)), html("span", { class: "detail" }, vertices(event.size)));
  const list = await pagedList({ what, limit: LIMIT }, ({ offset, limit }) => ({
    total: largest.length,
    content: html("ul", { class: "events" }, largest.slice(offset, offset + limit).map(item)),
  }));
  return [html("h3", {}, total > largest.length ? `The ${KEPT} largest ${what}` : what), list];
}

const reload = panel(section.querySelector(".content"), async () => {
  if (run === undefined) return empty("No run yet.");
  const found = await get("runs/-/events", { id: runKey(run), limit: KEPT });
  return [
    html("p", { class: "detail" }, "In run ", name(found.run, 40)),
    figures(["merged", "split", "created", "dissolved"].map((type) => [type, found[type].total])),
    await events("merges", found.merged, merge),
    await events("splits", found.split, split),
    found.merged.total + found.split.total === 0 && empty("The events topic has no merge or split for it."),
  ];
});

export function showChanges(id) {
  run = id;
  return reload();
}

export async function revealChanges(id) {
  await showChanges(id);
  section.scrollIntoView({ block: "nearest" });
}
