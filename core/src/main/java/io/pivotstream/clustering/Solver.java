package io.pivotstream.clustering;

import io.pivotstream.clustering.bound.LowerBound;
import io.pivotstream.clustering.graph.Assessment;
import io.pivotstream.clustering.graph.Prices;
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
    Prices prices = options.prices(graph.weighted());
    PreviousLabels before = new PreviousLabels(graph, previous, prices);
    boolean refining = options.method() == Method.REFINED;
    Effort effort = refining ? options.effort() : Effort.NORMAL;
    // The bound holds whichever clusters guide it. When little will move the earlier ones do as
    // well, and it can be packed beside the rest of the run, most of which uses one core.
    ForkJoinTask<Long> earlyBound =
        refining && resumes(before, options) && changedLittle(graph, before)
            ? ForkJoinTask.adapt(() -> LowerBound.of(graph, before.clusters(), effort)).fork()
            : null;
    Clustering pivot = cheapestPivot(graph, prices);
    Clustering result = refining ? refine(graph, pivot, before, options) : pivot;
    ClusterIds clusterIds = new ClusterIds(before, result.clusters());
    ForkJoinTask<Long> costBound =
        earlyBound != null
            ? earlyBound
            : ForkJoinTask.adapt(() -> LowerBound.of(graph, result.clusters(), effort)).fork();
    Assessment found = result.assessment();
    Summary.Objective objective = null;
    if (graph.weighted() || prices.missing() != 1) {
      double bound =
          LowerBound.ofObjective(graph, result.clusters(), prices, effort, costBound::join);
      objective =
          Objectives.rounded(
              prices, found.objective(), graph.complete(), found.objectiveMargin(), bound);
    }
    Labelling labelling =
        new Labelling(
            graph.vertices(),
            Labelling.mark(prices),
            clusterIds.labels(),
            clusterIds.nextCluster(),
            options.method(),
            options.effort());
    Summary.Cost cost =
        new Summary.Cost(
            found.cost(),
            graph.complete(),
            found.costMargin(),
            pivot.assessment().cost(),
            costBound.join());
    return new Solution(before, clusterIds, labelling, cost, objective);
  }

  /**
   * The clusters of a first run, without the time for its bounds and ids. Each vertex's is a number
   * below the number of vertices.
   */
  public static int[] firstClusters(SparseGraph graph, Options options) {
    Prices prices = options.prices(graph.weighted());
    Clustering pivot = cheapestPivot(graph, prices);
    PreviousLabels none = new PreviousLabels(graph, Labelling.empty(), prices);
    return (options.method() == Method.REFINED ? refine(graph, pivot, none, options) : pivot)
        .clusters();
  }

  private static Clustering cheapestPivot(SparseGraph graph, Prices prices) {
    Clustering cheapest = Clustering.of(graph, TruncatedPivot.cluster(graph, prices, 0), prices);
    for (int trial = 1; trial < graph.ranking().trials(); trial++) {
      cheapest =
          cheapest.orCheaper(
              Clustering.of(graph, TruncatedPivot.cluster(graph, prices, trial), prices));
    }
    return cheapest;
  }

  private static Clustering refine(
      SparseGraph graph, Clustering pivot, PreviousLabels before, Options options) {
    Prices prices = options.prices(graph.weighted());
    int[] start = inherits(before, options) ? before.clusters(pivot.clusters()) : pivot.clusters();
    BitSet around = resumes(before, options) ? before.changed() : null;
    int[] found =
        Refinement.refine(graph, prices, start, around, options.effort(), graph.ranking().seed());
    Clustering refined = Clustering.of(graph, found, prices);
    if (!pivot.isCheaperThan(refined)) {
      return refined;
    }
    int[] mended = Refinement.cheaperPieces(graph, prices, found, pivot.clusters());
    return Clustering.of(graph, mended, prices).orCheaper(pivot);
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
