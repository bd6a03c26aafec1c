// What is being looked at. It lives in the address, so that links and the Back button work.

import { html, name } from "./dom.js";
import { legible } from "./format.js";

const PRODUCT = document.title;
const graphName = document.querySelector("#graph");

export const addressOf = (kind, id) => `#${new URLSearchParams({ [kind]: id })}`;

/** A vertex, with another marked in its drawing. */
export const addressOfPair = (vertex, other) => `#${new URLSearchParams({ vertex, other })}`;

export function place() {
  const parameters = new URLSearchParams(location.hash.slice(1));
  return { vertex: parameters.get("vertex"), cluster: parameters.get("cluster"), other: parameters.get("other") };
}

export const vertexLink = (id, length) => html("a", { href: addressOf("vertex", id) }, name(id, length));

export const clusterLink = (id) => html("a", { href: addressOf("cluster", id) }, id);

/** The browser's history lists each place by its title. */
function retitle() {
  const { vertex, cluster } = place();
  const subject = legible(vertex ?? cluster ?? "", 60);
  document.title = [subject, graphName.textContent, PRODUCT].filter(Boolean).join(" · ");
}

/** Goes to a vertex beside another, and leaves the focus and the Back button alone. */
export function replacePlace(vertex, other) {
  history.replaceState(null, "", addressOfPair(vertex, other));
  retitle();
}

export function showGraphName(graph) {
  graphName.textContent = graph === PRODUCT ? "" : graph;
  retitle();
}

addEventListener("hashchange", retitle);
