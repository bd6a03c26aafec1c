package io.pivotstream.clustering;

import io.pivotstream.clustering.graph.Prices;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.sketch.Ranking;
import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import it.unimi.dsi.fastutil.ints.IntArrays;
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
    Arrays.parallelSetAll(ranks, vertex -> ranking.rank(graph.fingerprint(vertex), trial));
    int[] candidates =
        byRank(
            IntStream.range(0, ranks.length)
                .filter(
                    v -> graph.interesting(v) && ranking.withinBudget(ranks[v], graph.degree(v)))
                .toArray(),
            ranks);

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

  /** Equal ranks stay in order of fingerprint. */
  private static int[] byRank(int[] vertices, double[] ranks) {
    // Ranks are uniform, so a bucket for each vertex settles all but a few neighbours' order.
    int[] starts = new int[ranks.length + 2];
    for (int vertex : vertices) {
      starts[(int) (ranks[vertex] * ranks.length) + 1]++;
    }
    for (int bucket = 1; bucket < starts.length; bucket++) {
      starts[bucket] += starts[bucket - 1];
    }
    int[] sorted = new int[vertices.length];
    double[] sortedRanks = new double[vertices.length];
    for (int vertex : vertices) {
      int place = starts[(int) (ranks[vertex] * ranks.length)]++;
      sorted[place] = vertex;
      sortedRanks[place] = ranks[vertex];
    }
    for (int next = 1; next < sorted.length; next++) {
      for (int at = next; at > 0 && sortedRanks[at - 1] > sortedRanks[at]; at--) {
        DoubleArrays.swap(sortedRanks, at - 1, at);
        IntArrays.swap(sorted, at - 1, at);
      }
    }
    return sorted;
  }
}
