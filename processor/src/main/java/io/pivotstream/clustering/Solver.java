package io.pivotstream.clustering;

import io.pivotstream.clustering.bound.LowerBound;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.clustering.refine.Refinement;
import io.pivotstream.schemas.Effort;
import io.pivotstream.schemas.Method;
import io.pivotstream.schemas.Summary;
import java.util.concurrent.CancellationException;

/**
 * Clusters a gathered graph. The result depends only on the graph, its ranking, the options and the
 * previous labelling, and not on the clock or the number of threads.
 */
public final class Solver {
  private Solver() {}

  /**
   * Solves a run, given {@link Labelling#empty} if it is the graph's first.
   *
   * @throws CancellationException if the thread is interrupted during refinement. It then still is.
   */
  public static Solution solve(SparseGraph graph, Labelling previous, Options options) {
    Clustering pivot = cheapestPivot(graph);
    boolean refining = options.method() == Method.REFINED;
    Inheritance inheritance = new Inheritance(graph, previous);
    Clustering result = refining ? refine(graph, pivot, inheritance, options) : pivot;
    long lowerBound =
        LowerBound.of(graph, result.clusters(), refining ? options.effort() : Effort.NORMAL);

    Succession succession = new Succession(inheritance, result.clusters());
    Labelling labelling =
        new Labelling(
            graph.vertices(),
            succession.labels(),
            succession.nextCluster(),
            options.method(),
            options.effort());
    Summary.Cost cost =
        new Summary.Cost(
            result.cost(), graph.complete(), result.margin(), pivot.cost(), lowerBound);
    return new Solution(inheritance, succession, labelling, cost);
  }

  private static Clustering cheapestPivot(SparseGraph graph) {
    Clustering cheapest = new Clustering(graph, TruncatedPivot.cluster(graph, 0));
    for (int trial = 1; trial < graph.ranking().trials(); trial++) {
      cheapest = cheapest.orCheaper(new Clustering(graph, TruncatedPivot.cluster(graph, trial)));
    }
    return cheapest;
  }

  private static Clustering refine(
      SparseGraph graph, Clustering pivot, Inheritance inheritance, Options options) {
    int[] found =
        options.fresh() || !inheritance.any()
            ? Refinement.refine(
                graph, pivot.clusters(), null, options.effort(), graph.ranking().seed())
            : resume(graph, pivot, inheritance, options.effort());
    Clustering refined = new Clustering(graph, found);
    if (refined.cost() <= pivot.cost()) {
      return refined;
    }
    int[] mended = Refinement.cheaperPieces(graph, found, pivot.clusters());
    return new Clustering(graph, mended).orCheaper(pivot);
  }

  /** Searches on from the previous labels, and moves them only where that lowers the cost. */
  private static int[] resume(
      SparseGraph graph, Clustering pivot, Inheritance inheritance, Effort effort) {
    long seed = graph.ranking().seed();
    int[] start = inheritance.clusters(pivot.clusters());
    Labelling previous = inheritance.previous();
    boolean searchedAlike = previous.method() == Method.REFINED && previous.effort() == effort;
    return Refinement.refine(
        graph, start, searchedAlike ? inheritance.changed() : null, effort, seed);
  }
}
