package io.pivotstream.clustering.graph;

import io.pivotstream.sketch.Scores;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Counts known edges by score, inside clusters and between them. Pricing the counts keeps rounding
 * errors from adding up. Not thread-safe.
 */
public final class KnownEdgeTally {
  /** For each score, those between clusters and then those inside one. */
  private final long[] counts = new long[2 * (Scores.MAX + 1)];

  public static KnownEdgeTally of(SparseGraph graph, int[] clusters) {
    KnownEdgeTally all = new KnownEdgeTally();
    for (KnownEdgeTally part :
        ParallelRanges.map(clusters.length, (from, to) -> of(graph, clusters, from, to))) {
      Arrays.setAll(all.counts, place -> all.counts[place] + part.counts[place]);
    }
    return all;
  }

  private static KnownEdgeTally of(SparseGraph graph, int[] clusters, int from, int to) {
    KnownEdgeTally tally = new KnownEdgeTally();
    for (int vertex = from; vertex < to; vertex++) {
      int own = clusters[vertex];
      int end = graph.endEdge(vertex);
      for (int edge = graph.firstEdge(vertex); edge < end && graph.target(edge) < vertex; edge++) {
        int differing = clusters[graph.target(edge)] ^ own;
        // Without a branch, so that the look-ups overlap.
        tally.counts[2 * graph.score(edge) + ((differing - 1) >>> 31)]++;
      }
    }
    return tally;
  }

  public void add(int score, boolean inside, int amount) {
    counts[2 * score + (inside ? 1 : 0)] += amount;
  }

  public long all() {
    return Arrays.stream(counts).sum();
  }

  public long inside() {
    return IntStream.rangeClosed(0, Scores.MAX).mapToLong(score -> counts[2 * score + 1]).sum();
  }

  public double price(Prices prices) {
    double sum = 0;
    for (int score = 0; score <= Scores.MAX; score++) {
      sum +=
          (double) counts[2 * score] * prices.split(score)
              + (double) counts[2 * score + 1] * prices.join(score);
    }
    return sum;
  }
}
