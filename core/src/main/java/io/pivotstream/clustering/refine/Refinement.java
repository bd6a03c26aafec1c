package io.pivotstream.clustering.refine;

import io.pivotstream.clustering.graph.Prices;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.clustering.graph.UnionFind;
import io.pivotstream.clustering.rules.Constraints;
import io.pivotstream.clustering.storage.Storage;
import io.pivotstream.schemas.Effort;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Lowers the objective of a clustering by local search. A clustering is each vertex's cluster
 * number, from 0 to below the number of vertices; a result's numbers have nothing to do with the
 * input's.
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
   * @param start must meet the constraints, as the result will
   * @param around null to search everywhere. Otherwise the search starts from these vertices only,
   *     spreads only as far as it gains, and moves nothing on a tie.
   */
  public static int[] refine(
      SparseGraph graph,
      Prices prices,
      Constraints constraints,
      int[] start,
      @Nullable BitSet around,
      Effort effort,
      long seed) {
    return refine(graph, prices, constraints, start, around, effort, seed, draft -> {});
  }

  /** As above. The search of a large graph shows {@code draft} its clusters well before it ends. */
  public static int[] refine(
      SparseGraph graph,
      Prices prices,
      Constraints constraints,
      int[] start,
      @Nullable BitSet around,
      Effort effort,
      long seed,
      Consumer<int[]> draft) {
    try (Workers workers = Workers.onEveryCore(graph.vertexCount())) {
      return refine(graph, prices, constraints, start, around, effort, seed, draft, workers);
    }
  }

  static int[] refine(
      SparseGraph graph,
      Prices prices,
      Constraints constraints,
      int[] start,
      @Nullable BitSet around,
      Effort effort,
      long seed,
      Consumer<int[]> draft,
      Workers workers) {
    check(graph, start);
    if (around != null && around.isEmpty()) {
      return start.clone();
    }
    if (prices.missing() == 0 && prices.attracts(graph.lowestScore()) && constraints.isEmpty()) {
      return components(graph);
    }
    try (Storage scratch = graph.storage().child()) {
      SearchGraph nodes = EdgeGuesser.complete(graph, prices, constraints, workers, scratch);
      BitSet focus = around == null ? null : constraints.toNodes(around);
      return constraints.toVertices(
          new Search(nodes, constraints.toNodes(start), focus, effort, workers)
              .run(seed, clusters -> draft.accept(constraints.toVertices(clusters))));
    }
  }

  /**
   * Splits the vertices into the smallest pieces that both clusterings keep apart, and takes the
   * cheaper side of each. Ties go to {@code old}. The result meets any constraints that both do.
   */
  public static int[] cheaperPieces(SparseGraph graph, Prices prices, int[] old, int[] other) {
    check(graph, old);
    check(graph, other);
    try (Workers workers = Workers.onEveryCore(graph.vertexCount());
        Storage scratch = graph.storage().child()) {
      SearchGraph whole =
          EdgeGuesser.complete(graph, prices, Constraints.none(graph), workers, scratch);
      return PieceCrossover.better(whole, old, other, whole.prices.worthAChange());
    }
  }

  /**
   * A rough clustering in a small part of a refinement's time, on one core and from the known edges
   * alone. It serves to compare many prices.
   */
  public static int[] rough(SparseGraph graph, Prices prices, Constraints constraints) {
    int[] all = IntStream.range(0, constraints.nodeCount()).toArray();
    SearchGraph nodes = GuessedEdges.withKnown(List.of(), graph, prices, constraints, Storage.HEAP);
    return constraints.toVertices(
        ClusterMoves.improve(nodes, all, all, 2, new SplittableRandom(graph.ranking().seed())));
  }

  /** About how many edges a refinement would guess, and so hold beside the known ones. */
  public static long expectedGuesses(SparseGraph graph) {
    return EdgeGuesser.expected(graph, Prices.defaults(graph.weighted()));
  }

  /** They cost nothing when no edge repels and a missing pair is free. */
  private static int[] components(SparseGraph graph) {
    UnionFind components = new UnionFind(graph.vertexCount());
    for (int vertex = 0; vertex < graph.vertexCount(); vertex++) {
      for (int edge = graph.firstEdge(vertex); edge < graph.endEdge(vertex); edge++) {
        components.join(graph.target(edge), vertex);
      }
    }
    return components.roots();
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
