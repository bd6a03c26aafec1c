// Draws a cluster's sample on a ring: an arc for the cluster and one for each neighbouring cluster,
// with edges as chords. Each label has a slot of its own, and one graph always looks the same.

import { fitted, html, legend, svg } from "./dom.js";
import { count, legible, plural, score } from "./format.js";
import { addressOf } from "./place.js";

const FONT_SIZE = 11.5;
const LETTER_WIDTH = 6.8;
const LABEL_OFFSET = 16;
const SCORE_OFFSET = 13;
const KINDS = ["apart", "inside", "cut", "repelling", "missing"];
const KEYS = [["inside", "Edge inside"], ["cut", "Cut edge"], ["missing", "Missing edge"]];
const SCORED_KEYS = [["inside", "Inside"], ["cut", "Cut"], ["repelling", "Low, inside"], ["apart", "Low, cut"],
  ["missing", "Missing"]];

// In slots, of which each vertex takes one: the gap between arcs, and the most with level labels.
const GAP = 0.8;
const UPRIGHT_UP_TO = 18;

/** The sample's vertices by cluster, its own first, each with its index in the sample. */
function groupsOf(sample) {
  const groups = new Map();
  sample.vertices.forEach((vertex, index) => {
    groups.set(vertex.cluster, [...(groups.get(vertex.cluster) ?? []), { ...vertex, index }]);
  });
  const byId = (one, other) => one.vertex.localeCompare(other.vertex, "en", { numeric: true });
  return [...groups.values()].map((group) => group.sort(byId));
}

/** Gives each vertex an angle, with the cluster's own arc centred on the left. */
function arrange(groups) {
  const gap = groups.length > 1 ? GAP : 0;
  const slots = groups.reduce((sum, group) => sum + group.length + gap, 0);
  const step = (2 * Math.PI) / slots;
  let angle = Math.PI - (step * (groups[0].length - 1)) / 2;
  for (const group of groups) {
    for (const vertex of group) {
      vertex.angle = angle;
      angle += step;
    }
    angle += gap * step;
  }
  return { slots, step };
}

const point = (angle, radius) =>
  `${(radius * Math.cos(angle)).toFixed(1)},${(radius * Math.sin(angle)).toFixed(1)}`;

function chord(one, other, radius) {
  // Near neighbours bend towards the centre less, so that they do not all meet there.
  const closeness = Math.abs(Math.cos((one.angle - other.angle) / 2));
  const bend = radius * (0.3 + 0.45 * closeness ** 6);
  return `M${point(one.angle, radius)}C${point(one.angle, bend)} ${point(other.angle, bend)}`
    + ` ${point(other.angle, radius)}`;
}

function arc(group, step, radius, className) {
  const from = group[0].angle - 0.4 * step;
  const to = group.at(-1).angle + 0.4 * step;
  const long = to - from > Math.PI ? 1 : 0;
  const d = `M${point(from, radius)}A${radius},${radius} 0 ${long} 1 ${point(to, radius)}`;
  return svg("path", { class: `arc ${className}`, d },
    svg("title", {}, group[0].cluster ?? "In no cluster yet"));
}

function label({ vertex, angle }, { radius, letters, upright }) {
  const left = Math.cos(angle) < 0;
  const atPole = upright && Math.abs(Math.cos(angle)) < 0.12;
  const turn = upright ? "" : ` rotate(${(angle * 180) / Math.PI + (left ? 180 : 0)})`;
  return svg("text", {
    transform: `translate(${point(angle, radius + LABEL_OFFSET + (atPole ? 10 : 0))})${turn}`,
    "text-anchor": atPole ? "middle" : left ? "end" : "start",
  }, legible(vertex, letters));
}

/** Inside the ring, where a chord from the vertex that stands out arrives. */
function scoreLabel({ angle }, { radius }) {
  const left = Math.cos(angle) < 0;
  const turn = (angle * 180) / Math.PI + (left ? 180 : 0);
  return svg("text", {
    transform: `translate(${point(angle, radius - SCORE_OFFSET)}) rotate(${turn})`,
    "text-anchor": left ? "start" : "end",
  });
}

function node(vertex, classes, shape) {
  const [cx, cy] = point(vertex.angle, shape.radius).split(",");
  const words = `${vertex.vertex}, in ${vertex.cluster ?? "no cluster"}, degree ${count(vertex.degree)}`
    + (vertex.complete ? "" : ", edges partly known");
  const href = addressOf("vertex", vertex.vertex);
  return svg("a", { href, class: classes, tabindex: -1, "data-key": `ring ${href}` },
    svg("title", {}, words),
    svg("circle", { cx, cy, r: shape.dot }),
    label(vertex, shape));
}

/** One stop for Tab, which follows the focus, with the arrow keys going round the ring. */
function makeWalkable(nodes, first) {
  const stopAt = (stop) => nodes.forEach((one) => one.setAttribute("tabindex", one === stop ? 0 : -1));
  stopAt(first);
  nodes.forEach((one, at) => {
    one.addEventListener("focus", () => stopAt(one));
    one.addEventListener("keydown", (event) => {
      const step = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 }[event.key];
      if (step && !event.altKey) {
        event.preventDefault();
        nodes.at((at + step) % nodes.length).focus();
      }
    });
  });
}

function measure(vertices, slots, width) {
  const side = Math.min(width, 520);
  const longest = Math.max(...vertices.map(({ vertex }) => [...legible(vertex)].length));
  const letters = Math.min(longest, Math.max(8, Math.floor(side / 36)));
  const radius = Math.min(side / 2 - 20 - letters * LETTER_WIDTH, 60 + 9 * slots);
  const upright = slots <= UPRIGHT_UP_TO;
  const height = 2 * radius + (upright ? 90 : 52 + 2 * letters * LETTER_WIDTH);
  const dot = Math.min(6, (2.2 * radius) / slots);
  const fontSize = Math.min(FONT_SIZE, (2 * Math.PI * (radius + LABEL_OFFSET)) / slots);
  return { radius, letters, upright, height, dot, fontSize };
}

/** The more chords of a kind there are, the fainter each is, so that none hides the others. */
function layer(links, kind) {
  const paths = links.filter((link) => link.kind === kind).map(({ path }) => path);
  const group = svg("g", {}, paths);
  group.style.setProperty("--ink", Math.min(0.9, 5 / Math.sqrt(paths.length)));
  return group;
}

/** A chord for each edge that has an end in the cluster, and for each missing edge. */
function linksOf(sample, vertices, radius) {
  const isMember = (index) => vertices[index].cluster === sample.cluster;
  const link = (ends, kind, alike) => {
    const d = chord(vertices[ends[0]], vertices[ends[1]], radius);
    const path = svg("path", { class: `chord ${kind}`, d });
    if (alike !== undefined && kind !== "repelling") path.style.setProperty("--weight", 0.6 + alike);
    if (kind === "missing" && sample.prices?.missing < 1) {
      path.style.setProperty("--weight", 0.45 + 0.55 * sample.prices.missing);
    }
    return { ends, kind, alike, path };
  };
  const edge = (ends, at) => {
    const alike = sample.scores?.[at];
    const kinds = alike < sample.prices?.threshold ? ["repelling", "apart"] : ["inside", "cut"];
    return link(ends, kinds[isMember(ends[1]) ? 0 : 1], alike);
  };
  return [
    ...sample.edges.map(edge).filter(({ ends }) => isMember(ends[0])),
    ...sample.missingEdges.map((ends) => link(ends, "missing")),
  ];
}

function ring(sample, focus, other, width) {
  const groups = groupsOf(sample);
  const { slots, step } = arrange(groups);
  const around = groups.flat();
  const shape = measure(around, slots, width);
  const links = linksOf(sample, around.toSorted((one, next) => one.index - next.index), shape.radius);
  const chords = svg("g", {}, KINDS.map((kind) => layer(links, kind)));
  const scores = new Map(sample.scores && around.map((vertex) => [vertex.index, scoreLabel(vertex, shape)]));

  const chosen = around.find(({ vertex }) => vertex === focus);
  const highlight = (vertex) => {
    chords.classList.toggle("dimmed", vertex !== undefined);
    scores.forEach((text) => text.replaceChildren());
    for (const { ends, path, alike } of links) {
      const lit = path.classList.toggle("lit", ends.includes(vertex?.index));
      if (lit && alike !== undefined) scores.get(ends.find((end) => end !== vertex.index)).append(score(alike));
    }
  };
  const nodes = around.map((vertex) => {
    const classes = ["node", vertex.cluster === sample.cluster ? "member" : "outsider",
      !vertex.complete && "unsure", vertex === chosen && "chosen", vertex.vertex === other && "asked"];
    const element = node(vertex, classes.filter(Boolean).join(" "), shape);
    ["pointerenter", "focus"].forEach((on) => element.addEventListener(on, () => highlight(vertex)));
    ["pointerleave", "blur"].forEach((on) => element.addEventListener(on, () => highlight(chosen)));
    return element;
  });
  highlight(chosen);
  makeWalkable(nodes, nodes[Math.max(0, around.indexOf(chosen))]);

  const arcs = groups.map((group, at) => arc(group, step, shape.radius, at === 0 ? "member" : "outsider"));
  return svg("svg", {
    width,
    height: shape.height,
    viewBox: `${-width / 2} ${-shape.height / 2} ${width} ${shape.height}`,
    "font-size": shape.fontSize,
    role: "group",
    "aria-label": `Cluster ${sample.cluster} and its neighbours. Arrow keys move between vertices.`,
  }, arcs, chords, svg("g", { class: "scores" }, [...scores.values()]), nodes);
}

function tariff({ prices, scores }) {
  if (!prices) return "Each cut or missing edge costs 1.";
  const edges = scores
    ? `A score above ${prices.threshold} costs up to 1 when cut, and one below it up to 1 inside.`
    : "A cut edge costs 1.";
  return `${edges} A missing edge costs ${prices.missing}.`;
}

/** `focus` is the id of the vertex whose edges stand out, and `other` of one to mark. Both may be absent. */
export function drawing(sample, focus, other) {
  const drawn = sample.vertices.filter(({ cluster }) => cluster === sample.cluster).length;
  return html("figure", { id: "drawing" },
    fitted("ring", (width) => ring(sample, focus, other, width)),
    html("figcaption", {},
      legend([
        ...(sample.scores ? SCORED_KEYS : KEYS),
        ...(sample.vertices.every(({ complete }) => complete) ? [] : [["unsure", "Partly known"]]),
      ]),
      html("p", { class: "detail" },
        drawn < sample.size && `Showing ${drawn} of ${plural(sample.size, "member")}. `,
        tariff(sample))));
}
