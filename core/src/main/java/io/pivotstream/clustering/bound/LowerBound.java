package io.pivotstream.clustering.bound;

import io.pivotstream.clustering.graph.Prices;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.clustering.storage.Storage;
import io.pivotstream.schemas.Effort;
import java.util.function.LongSupplier;
import java.util.stream.Stream;

/**
 * A cost that no clustering can go below. A <em>star</em> is a centre with edges to k leaves that
 * have no edge among them. Any clustering gets at least k − 1 of its pairs wrong, and stars that
 * share no pair add up. Only known pairs are used, so the bound holds at any budget.
 *
 * <p>A search of the whole graph packs best, but each leaf takes a step for each of its edges, and
 * most steps miss the cache. So stars are also packed in two parts that share no pair: inside the
 * run's clusters, on bit matrices, and then on the few edges that remain. A large graph gets only
 * that. The work is linear in the graph, and depends on neither the clock nor the number of
 * threads.
 */
public final class LowerBound {
  private static final int MOST_EDGES_SEARCHED_WHOLE = 500_000;
  private static final long STEPS_FOR_ANY_GRAPH = 60_000_000;
  private static final long CYCLE_STEPS_FOR_ANY_GRAPH = 150_000_000;
  private static final long STEPS_PER_EDGE = 20;
  private static final int ROUNDS = 20;
  private static final int HIGH_EFFORT_FACTOR = 8;

  private LowerBound() {}

  /**
   * Packs stars.
   *
   * @param clusters each vertex's cluster, a number below the number of vertices. The bound holds
   *     for any, tends to be higher for cheap ones, and does not depend on how they are numbered.
   */
  public static long of(SparseGraph graph, int[] clusters, Effort effort) {
    int factor = effort == Effort.HIGH ? HIGH_EFFORT_FACTOR : 1;
    boolean small = graph.knownEdgeCount() <= factor * MOST_EDGES_SEARCHED_WHOLE;
    return Stream.<LongSupplier>of(
            () -> inTwoParts(graph, clusters, factor),
            () -> small ? search(EdgesBetweenBlocks.whole(graph), factor * ROUNDS, factor) : 0)
        .parallel()
        .mapToLong(LongSupplier::getAsLong)
        .reduce(0, Math::max);
  }

  /**
   * An objective that no clustering can go below, from a {@link CyclePacking}. Where no edge
   * repels, each disagreement has a least price, and stars may prove more.
   *
   * @param clusters as for {@link #of}
   * @param ofCost gives the result of {@link #of}, if that is needed
   */
  public static double ofObjective(
      SparseGraph graph, int[] clusters, Prices prices, Effort effort, LongSupplier ofCost) {
    int factor = effort == Effort.HIGH ? HIGH_EFFORT_FACTOR : 1;
    long steps = factor * (CYCLE_STEPS_FOR_ANY_GRAPH + STEPS_PER_EDGE * graph.knownEdgeCount());
    double cycles = CyclePacking.pack(graph, clusters, prices, steps);
    double leastPrice = Math.min(prices.missing(), prices.split(graph.lowestScore()));
    return leastPrice == 0 ? cycles : Math.max(cycles, leastPrice * (double) ofCost.getAsLong());
  }

  static long inTwoParts(SparseGraph graph, int[] clusters, int factor) {
    BlockPacking blocks = new BlockPacking(graph, clusters);
    long inside = blocks.pack();
    try (Storage scratch = graph.storage().child()) {
      return inside + search(blocks.remainder(scratch), factor, factor);
    }
  }

  private static long search(EdgesBetweenBlocks edges, int rounds, int factor) {
    long steps = factor * (STEPS_FOR_ANY_GRAPH + STEPS_PER_EDGE * edges.edgeCount());
    return StarPacking.pack(edges, rounds, steps).value();
  }
}
