package io.pivotstream.clustering.refine;

import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.schemas.Effort;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Lowers the cost of a clustering by local search. A clustering is each vertex's cluster number,
 * from 0 to below the number of vertices; a result's numbers have nothing to do with the input's.
 *
 * <p>Costs are compared exactly where every pair concerned has an interesting end, and by estimate
 * elsewhere. Both methods use many cores, and their result depends on their arguments alone. If the
 * calling thread is interrupted they throw {@link java.util.concurrent.CancellationException} and
 * leave the interrupt set.
 */
public final class Refinement {
  private Refinement() {}

  /**
   * Searches for a clustering that costs less than {@code start}, and keeps each part of {@code
   * start} that it cannot beat.
   *
   * @param around null to search everywhere. Otherwise the search starts from these vertices only,
   *     spreads only as far as it gains, and moves nothing on a tie.
   */
  public static int[] refine(
      SparseGraph graph, int[] start, @Nullable BitSet around, Effort effort, long seed) {
    try (Workers workers = Workers.onEveryCore(graph.vertexCount())) {
      return refine(graph, start, around, effort, seed, workers);
    }
  }

  static int[] refine(
      SparseGraph graph,
      int[] start,
      @Nullable BitSet around,
      Effort effort,
      long seed,
      Workers workers) {
    check(graph, start);
    if (around != null && around.isEmpty()) {
      return start.clone();
    }
    return new Search(EdgeGuesser.complete(graph, workers), start, around, effort, workers)
        .run(seed);
  }

  /**
   * Splits the vertices into the smallest pieces that both clusterings keep apart, and takes the
   * cheaper side of each. Ties go to {@code old}.
   */
  public static int[] cheaperPieces(SparseGraph graph, int[] old, int[] other) {
    check(graph, old);
    check(graph, other);
    try (Workers workers = Workers.onEveryCore(graph.vertexCount())) {
      return PieceCrossover.better(
          EdgeGuesser.complete(graph, workers), old, other, Search.WORTH_A_CHANGE);
    }
  }

  /** About how many edges a refinement would guess, and so hold beside the known ones. */
  public static long expectedGuesses(SparseGraph graph) {
    return EdgeGuesser.expected(graph);
  }

  private static void check(SparseGraph graph, int[] clustering) {
    int count = graph.vertexCount();
    if (clustering.length != count) {
      throw new IllegalArgumentException(
          "The graph has "
              + count
              + " vertices, but the clustering has "
              + clustering.length
              + ".");
    }
    for (int number : clustering) {
      if (number < 0 || number >= count) {
        throw new IllegalArgumentException(
            "Cluster numbers must be from 0 to " + (count - 1) + ", not " + number + ".");
      }
    }
  }
}
