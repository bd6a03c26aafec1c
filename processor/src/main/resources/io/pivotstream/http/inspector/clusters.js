// The largest clusters, and how many there are of each size.

import { get } from "./api.js";
import { bar, html, name, table } from "./dom.js";
import { count } from "./format.js";
import { empty, pagedPanel, panel } from "./panel.js";
import { clusterLink } from "./place.js";

const PAGING = { what: "clusters", limit: 5 };

const nothing = (run) => empty(run ? "The graph has no edges." : "No run yet.");

const reloadLargest = pagedPanel(document.querySelector("#clusters .content"), PAGING, async (page) => {
  const { run, total, clusters } = await get("clusters", page);
  const row = ({ cluster, size, examples }) => [
    clusterLink(cluster),
    html("span", { class: "clipped detail" }, examples.map((id, at) => [at > 0 && ", ", name(id)])),
    count(size),
  ];
  const headings = ["Cluster", "Among its members", "#Size"];
  return { total, content: total === 0 ? nothing(run) : table(headings, clusters.map(row)) };
});

/** Groups sizes as 1, 2, 3–4, 5–8 and so on. */
function bands(sizes) {
  const byTop = new Map();
  for (const { size, clusters } of sizes) {
    const top = 2 ** Math.ceil(Math.log2(size));
    const band = byTop.get(top) ?? { top, clusters: 0, vertices: 0 };
    band.clusters += clusters;
    band.vertices += size * clusters;
    byTop.set(top, band);
  }
  return [...byTop.values()];
}

const reloadSizes = panel(document.querySelector("#sizes .content"), async () => {
  const { run, sizes } = await get("sizes");
  if (sizes.length === 0) return nothing(run);
  const all = bands(sizes);
  const most = Math.max(...all.map((band) => band.clusters));
  const row = ({ top, clusters, vertices }) => [
    top <= 2 ? count(top) : `${count(top / 2 + 1)}–${count(top)}`,
    bar([clusters / most]),
    count(clusters),
    count(vertices),
  ];
  return table(["Size", "", "#Clusters", "#Vertices"], all.map(row));
});

export function reloadClusters() {
  return Promise.all([reloadLargest(), reloadSizes()]);
}
