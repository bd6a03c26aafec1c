package io.pivotstream.clustering;

import io.pivotstream.clustering.graph.ClusteringCost;
import io.pivotstream.clustering.graph.Prices;
import io.pivotstream.clustering.graph.SparseGraph;
import java.util.concurrent.ForkJoinTask;

/**
 * A cluster for each vertex, numbered below the number of vertices, and what that costs. The cost
 * is worked out beside whatever the caller does next.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Clustering(int[] clusters, ForkJoinTask<ClusteringCost> assessing) {
  static Clustering of(SparseGraph graph, int[] clusters, Prices prices) {
    return new Clustering(
        clusters, ForkJoinTask.adapt(() -> ClusteringCost.of(graph, clusters, prices)).fork());
  }

  ClusteringCost assessment() {
    return assessing.join();
  }

  boolean isCheaperThan(Clustering other) {
    return assessment().objective() < other.assessment().objective();
  }

  /** This clustering, unless the other is strictly cheaper. */
  Clustering orCheaper(Clustering other) {
    return other.isCheaperThan(this) ? other : this;
  }
}
