package io.pivotstream.clustering.graph;

import io.pivotstream.clustering.storage.Storage;

/**
 * What a gather found that is no part of the graph, but decides what later changes do to it.
 *
 * @param counts of the pairs that have an interesting end
 * @param vertices those that have no edge, only removals that no add has matched yet
 * @param repeatsExpected whether a pair that is added again is no anomaly
 */
public record MiscountedEdges(EdgeCounts counts, VertexTable vertices, boolean repeatsExpected) {
  static final MiscountedEdges NONE =
      new MiscountedEdges(
          new EdgeCounts(Storage.HEAP), VertexTable.builder(Storage.HEAP).build(), false);
}
