package io.pivotstream.clustering;

import io.pivotstream.clustering.bound.LowerBound;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.clustering.refine.Refinement;
import io.pivotstream.schemas.Effort;
import io.pivotstream.schemas.Method;
import io.pivotstream.schemas.Summary;
import java.util.BitSet;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ForkJoinTask;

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
    PreviousLabels before = new PreviousLabels(graph, previous);
    boolean refining = options.method() == Method.REFINED;
    Effort effort = refining ? options.effort() : Effort.NORMAL;
    // The bound holds whichever clusters guide it. When little will move the earlier ones do as
    // well, and it can be packed beside the rest of the run, most of which uses one core.
    ForkJoinTask<Long> earlyBound =
        refining && resumes(before, options) && changedLittle(graph, before)
            ? ForkJoinTask.adapt(() -> LowerBound.of(graph, before.clusters(), effort)).fork()
            : null;
    Clustering pivot = cheapestPivot(graph);
    Clustering result = refining ? refine(graph, pivot, before, options) : pivot;
    ClusterIds clusterIds = new ClusterIds(before, result.clusters());
    long lowerBound =
        earlyBound == null ? LowerBound.of(graph, result.clusters(), effort) : earlyBound.join();
    Labelling labelling =
        new Labelling(
            graph.vertices(),
            clusterIds.labels(),
            clusterIds.nextCluster(),
            options.method(),
            options.effort());
    Summary.Cost cost =
        new Summary.Cost(
            result.cost(), graph.complete(), result.margin(), pivot.cost(), lowerBound);
    return new Solution(before, clusterIds, labelling, cost);
  }

  private static Clustering cheapestPivot(SparseGraph graph) {
    Clustering cheapest = new Clustering(graph, TruncatedPivot.cluster(graph, 0));
    for (int trial = 1; trial < graph.ranking().trials(); trial++) {
      cheapest = cheapest.orCheaper(new Clustering(graph, TruncatedPivot.cluster(graph, trial)));
    }
    return cheapest;
  }

  private static Clustering refine(
      SparseGraph graph, Clustering pivot, PreviousLabels before, Options options) {
    int[] start = inherits(before, options) ? before.clusters(pivot.clusters()) : pivot.clusters();
    BitSet around = resumes(before, options) ? before.changed() : null;
    int[] found = Refinement.refine(graph, start, around, options.effort(), graph.ranking().seed());
    Clustering refined = new Clustering(graph, found);
    if (refined.cost() <= pivot.cost()) {
      return refined;
    }
    int[] mended = Refinement.cheaperPieces(graph, found, pivot.clusters());
    return new Clustering(graph, mended).orCheaper(pivot);
  }

  /** Whether the search starts from the previous labels. */
  private static boolean inherits(PreviousLabels before, Options options) {
    return !options.fresh() && before.any();
  }

  /** Whether this run goes on with the very search that the previous one made. */
  private static boolean resumes(PreviousLabels before, Options options) {
    Labelling previous = before.labelling();
    return inherits(before, options)
        && previous.method() == Method.REFINED
        && previous.effort() == options.effort();
  }

  /** Whether under a twentieth of the vertices are new or have other neighbours. */
  private static boolean changedLittle(SparseGraph graph, PreviousLabels before) {
    return before.changed().cardinality() < graph.vertexCount() / 20;
  }
}
