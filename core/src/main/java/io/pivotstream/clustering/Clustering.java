package io.pivotstream.clustering;

import io.pivotstream.clustering.graph.Assessment;
import io.pivotstream.clustering.graph.Prices;
import io.pivotstream.clustering.graph.SparseGraph;

/** A cluster for each vertex, numbered below the number of vertices, and what that costs. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Clustering(int[] clusters, Assessment assessment) {
  static Clustering of(SparseGraph graph, int[] clusters, Prices prices) {
    return new Clustering(clusters, Assessment.of(graph, clusters, prices));
  }

  boolean isCheaperThan(Clustering other) {
    return assessment.objective() < other.assessment.objective();
  }

  /** This clustering, unless the other is strictly cheaper. */
  Clustering orCheaper(Clustering other) {
    return other.isCheaperThan(this) ? other : this;
  }
}
