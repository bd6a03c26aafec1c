package io.pivotstream.clustering;

import io.pivotstream.clustering.graph.Prices;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.sketch.Ranking;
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
                    v -> graph.interesting(v) && ranking.withinBudget(ranks[v], graph.degree(v))),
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
  private static int[] byRank(IntStream vertices, double[] ranks) {
    // The top of each rank goes beside its vertex, and settles all but a few neighbours' order.
    long[] keys = vertices.mapToLong(v -> (long) (ranks[v] * 0x1p30) << Integer.SIZE | v).toArray();
    Arrays.parallelSort(keys);
    int[] sorted = new int[keys.length];
    for (int next = 0; next < keys.length; next++) {
      int vertex = (int) keys[next];
      int place = next;
      while (place > 0
          && (keys[place - 1] ^ keys[next]) >>> Integer.SIZE == 0
          && ranks[sorted[place - 1]] > ranks[vertex]) {
        sorted[place] = sorted[place - 1];
        place--;
      }
      sorted[place] = vertex;
    }
    return sorted;
  }
}
