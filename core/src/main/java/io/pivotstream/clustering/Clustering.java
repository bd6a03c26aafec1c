package io.pivotstream.clustering;

import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.clustering.graph.UnknownEdges;

/** A cluster for each vertex, numbered below the number of vertices, and what that costs. */
final class Clustering {
  private final int[] clusters;
  private final long cost;
  private final long margin;

  /** Counts the cost over pairs with an interesting vertex, and estimates it over the others. */
  Clustering(SparseGraph graph, int[] clusters) {
    int[] sizes = new int[clusters.length];
    int[] uninterestingSizes = new int[clusters.length];
    long knownPairsInside = 0;
    long knownEdgesInside = 0;
    for (int vertex = 0; vertex < clusters.length; vertex++) {
      int cluster = clusters[vertex];
      knownPairsInside += sizes[cluster]++;
      if (!graph.interesting(vertex)) {
        knownPairsInside -= uninterestingSizes[cluster]++;
      }
      int end = graph.endEdge(vertex);
      for (int edge = graph.firstEdge(vertex); edge < end && graph.target(edge) < vertex; edge++) {
        knownEdgesInside += clusters[graph.target(edge)] == cluster ? 1 : 0;
      }
    }
    UnknownEdges.Estimate unknown = graph.unknownEdges().cost(clusters);
    this.clusters = clusters;
    this.cost = graph.knownEdgeCount() + knownPairsInside - 2 * knownEdgesInside + unknown.value();
    this.margin = unknown.margin();
  }

  /** Not a copy. */
  int[] clusters() {
    return clusters;
  }

  long cost() {
    return cost;
  }

  long margin() {
    return margin;
  }

  /** This clustering, unless the other is strictly cheaper. */
  Clustering orCheaper(Clustering other) {
    return other.cost < cost ? other : this;
  }
}
