// What is being looked at. It lives in the address, so that links and the Back button work.

import { html, name } from "./dom.js";

export const addressOf = (kind, id) => `#${new URLSearchParams({ [kind]: id })}`;

export function place() {
  const parameters = new URLSearchParams(location.hash.slice(1));
  return { vertex: parameters.get("vertex"), cluster: parameters.get("cluster") };
}

export const vertexLink = (id) => html("a", { href: addressOf("vertex", id), title: id }, name(id));

export const clusterLink = (id) => html("a", { href: addressOf("cluster", id) }, id);
