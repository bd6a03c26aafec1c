// One cluster, or one vertex in its cluster. With nothing chosen, it is the largest cluster.

import { get, service } from "./api.js";
import { figures, html, name, show, table } from "./dom.js";
import { drawing } from "./drawing.js";
import { count, legible, plural, score, vertices } from "./format.js";
import { empty, pagedList, panel } from "./panel.js";
import { clusterLink, place, replacePlace, vertexLink } from "./place.js";
import { askForRule } from "./rule-form.js";
import { rulesOf } from "./rules.js";
import { token } from "./token.js";
import { why } from "./why.js";

const TITLE_LETTERS = 120;
const heading = document.querySelector("#subject");

/** Outlives a reload, so that the end of a run does not turn the table back. */
let cursor = { offset: 0 };

const clipped = (id) => html("span", { class: "clipped" }, vertexLink(id));

function members(id) {
  return pagedList({ what: "members", limit: 12, cursor }, async (page) => {
    const { size, members: listed } = await get("clusters/-", { id, ...page });
    const row = ({ vertex, edges, degree, complete }) =>
      [clipped(vertex), (complete ? "" : "≥") + count(edges), count(degree)];
    return { total: size, content: table(["Member", "#Edges inside", "#Degree"], listed.map(row)) };
  });
}

/** Proposes the rule that would change things. */
function correction(id, other, together) {
  const type = together ? "different" : "same";
  return html("button", {
    class: "link makes-rules",
    "aria-label": `Say that ${legible(other, 60)} is ${together ? "different" : "the same"}`,
    "aria-haspopup": "dialog",
    "data-key": `rule ${other}`,
    click: () => askForRule(id, other, type),
  }, together ? "Different…" : "Same…");
}

const anyRule = (id) => html("button", {
  id: "add-rule",
  class: "small makes-rules",
  "aria-haspopup": "dialog",
  "data-key": "add rule",
  click: () => askForRule(id),
}, "Add a rule about it…");

function neighbours(id, own) {
  return pagedList({ what: "neighbours", limit: 8, cursor }, async (page) => {
    const { total, neighbours: listed } = await get("vertices/-/neighbours", { id, ...page });
    const scored = listed[0]?.score !== undefined;
    const row = ({ vertex, cluster, degree, score: alike }) => [
      clipped(vertex),
      !cluster ? "none yet" : cluster === own ? "here" : clusterLink(cluster),
      scored ? score(alike) : count(degree),
      correction(id, vertex, own !== undefined && cluster === own),
    ];
    const content = total === 0
      ? empty("No neighbour is known.")
      : table(["Neighbour", "Cluster", scored ? "#Score" : "#Degree", "#Rule"], listed.map(row));
    return { total, content };
  });
}

function cohesion({ knownEdges, missingEdges, cutEdges, meanScore, complete }) {
  const pairs = knownEdges + missingEdges;
  // Rounded down, so that only a cluster with no missing edge shows 100%.
  const density = pairs === 0 ? "–" : `${Math.floor((100 * knownEdges) / pairs)}%`;
  return [
    figures([
      ["edges inside", knownEdges],
      ["missing", missingEdges],
      ["cut", cutEdges],
      ["density", density],
      ...(meanScore === undefined ? [] : [["mean score", meanScore.toFixed(2)]]),
    ]),
    !complete && html("p", { class: "notice warning partial" },
      "Edges are only partly known here: the sketches keep none between two vertices that are both"
      + " over their budget. These figures count the known pairs."),
  ];
}

const layout = (picture, ...side) =>
  html("div", { class: "explorer" }, picture, html("div", { class: "side" }, side));

const sizeNote = (size) => html("span", { class: "detail" }, ` · ${vertices(size)}`);

async function ofCluster(id) {
  const [cluster, sample, list] = await Promise.all([
    get("clusters/-", { id, limit: 1 }),
    get("clusters/-/sample", { id }),
    members(id),
  ]);
  return {
    title: [`Cluster ${id}`, sizeNote(cluster.size)],
    content: layout(drawing(sample), cohesion(cluster), list),
  };
}

async function ofVertex(id, other) {
  const vertex = await get("vertices/-", { id });
  const { cluster } = vertex;
  const subject = name(id, TITLE_LETTERS);
  const [sample, list, rules] = await Promise.all([
    cluster && get("clusters/-/sample", { id: cluster, vertex: id, ...(other && { other }) }),
    neighbours(id, cluster),
    rulesOf(id),
  ]);
  if (!cluster) {
    const words = `It is newer than the last run, and has ${plural(vertex.degree, "edge")}.`;
    return { title: subject, content: layout(empty(words, "The next run will place it."), list, rules, anyRule(id)) };
  }
  return {
    title: [subject, " in ", clusterLink(cluster), sizeNote(sample.size)],
    content: layout(drawing(sample, id, other), why(vertex), list, rules, anyRule(id)),
  };
}

async function ofLargest() {
  const { run, clusters } = await get("clusters", { limit: 1 });
  if (clusters.length > 0) return ofCluster(clusters[0].cluster);
  const header = token() ? ' -H "Authorization: Bearer $PIVOTSTREAM_TOKEN"' : "";
  const example = html("code", {},
    `curl ${new URL("v1/edges", location)}${header} -d '{"u":"ann","v":"anne"}'`);
  return {
    title: run ? "The graph has no edges" : "No clusters yet",
    content: empty("Send some edges, to the edges topic or like this:", example,
      service.continuous ? "Their clusters then show here." : "Then start a run."),
  };
}

async function load() {
  const { vertex, cluster, other } = place();
  try {
    return await (vertex ? ofVertex(vertex, other) : cluster ? ofCluster(cluster) : ofLargest());
  } catch (failure) {
    if (failure.status !== 404) throw failure;
    const back = html("a", { href: "#" }, "Show the largest cluster");
    return { title: "Not found", content: empty(failure.message, back) };
  }
}

export const reloadExplorer = panel(document.querySelector("#explorer .content"), async (isCurrent) => {
  let title = "Cannot show this";
  try {
    const loaded = await load();
    title = loaded.title;
    return loaded.content;
  } finally {
    if (isCurrent()) show(heading, title);
  }
});

/** Shows a vertex, and marks another in its drawing. */
export function follow(vertex, other) {
  if (place().vertex === vertex && place().other === other) return;
  replacePlace(vertex, other);
  cursor = { offset: 0 };
  reloadExplorer();
}

addEventListener("hashchange", () => {
  cursor = { offset: 0 };
  heading.focus();
  reloadExplorer();
});
