package io.pivotstream.clustering;

import io.pivotstream.clustering.graph.Prices;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.sketch.Ranking;
import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Algorithm 1 of Cambus, Kuhn, Lindy, Pai and Uitto (TheoretiCS 2025), with hashed ranks for its
 * permutation. The pivots are the greedy independent set of the interesting vertices in order of
 * rank, and each other vertex joins its first pivot neighbour if that one comes early enough. An
 * edge that repels makes no neighbour here, but counts in the degree.
 */
final class TruncatedPivot {
  private static final int UNCLUSTERED = -1;

  private TruncatedPivot() {}

  /** Each vertex's pivot in one trial, or the vertex itself if it stays alone. */
  static int[] cluster(SparseGraph graph, Prices prices, int trial) {
    Ranking ranking = graph.ranking();
    double[] ranks = new double[graph.vertexCount()];
    Arrays.setAll(ranks, vertex -> ranking.rank(graph.fingerprint(vertex), trial));
    int[] candidates =
        IntStream.range(0, ranks.length)
            .filter(v -> graph.interesting(v) && ranking.withinBudget(ranks[v], graph.degree(v)))
            .toArray();
    // Stable, so that equal ranks stay in order of fingerprint.
    DoubleArrays.radixSortIndirect(candidates, ranks, true);

    int[] pivots = new int[ranks.length];
    Arrays.fill(pivots, UNCLUSTERED);
    for (int pivot : candidates) {
      if (pivots[pivot] != UNCLUSTERED) {
        continue;
      }
      pivots[pivot] = pivot;
      for (int edge = graph.firstEdge(pivot); edge < graph.endEdge(pivot); edge++) {
        int neighbour = graph.target(edge);
        if (pivots[neighbour] == UNCLUSTERED
            && prices.attracts(graph.score(edge))
            && ranking.withinBudget(ranks[pivot], graph.degree(neighbour))) {
          pivots[neighbour] = pivot;
        }
      }
    }
    Arrays.setAll(pivots, vertex -> pivots[vertex] == UNCLUSTERED ? vertex : pivots[vertex]);
    return pivots;
  }
}
