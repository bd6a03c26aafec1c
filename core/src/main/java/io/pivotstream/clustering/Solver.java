package io.pivotstream.clustering;

import io.pivotstream.clustering.bound.LowerBound;
import io.pivotstream.clustering.graph.ClusteringCost;
import io.pivotstream.clustering.graph.Prices;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.clustering.refine.Refinement;
import io.pivotstream.clustering.rules.Constraints;
import io.pivotstream.clustering.rules.DistinctSources;
import io.pivotstream.clustering.rules.RuleSet;
import io.pivotstream.schemas.Effort;
import io.pivotstream.schemas.Method;
import io.pivotstream.schemas.Summary;
import java.util.BitSet;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ForkJoinTask;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Clusters a gathered graph. The result depends only on the graph, its ranking, the options, the
 * rules and the previous labelling, and not on the clock or the number of threads.
 */
public final class Solver {
  /** Up to here, packing the bounds again takes too little time to be worth saving. */
  private static final int MOST_EDGES_ALWAYS_PACKED = 500_000;

  /** The two bounds, while they are being packed. */
  private record Packing(ForkJoinTask<Long> cost, ForkJoinTask<Double> objective) {
    Bounds join(Prices prices) {
      // The later task first, which this thread runs itself if no other has taken it.
      double packed = objective.join();
      return Bounds.packed(prices, cost.join(), packed);
    }
  }

  private final SparseGraph graph;
  private final Options options;
  private final Prices prices;
  private final Constraints constraints;
  private final OptionsHash marks;
  private final PreviousLabels before;

  /** Beside the rest of the setting up, which uses one core too. */
  private final ForkJoinTask<int[]> firstTrial;

  private @Nullable Packing packing;

  private Solver(SparseGraph gathered, Labelling previous, Options options, RuleSet rules) {
    this.options = options;
    graph = gathered.withVertices(rules.verticesKept());
    prices = options.prices(graph.weighted());
    firstTrial = ForkJoinTask.adapt(() -> TruncatedPivot.cluster(graph, prices, 0)).fork();
    DistinctSources sources = DistinctSources.parse(options.distinctSources());
    constraints = Constraints.of(graph, rules, sources);
    marks = OptionsHash.of(prices, sources, constraints.marks());
    before = new PreviousLabels(graph, previous, marks);
  }

  /** Solves a run that has no rules. */
  public static Solution solve(SparseGraph graph, Labelling previous, Options options) {
    return solve(graph, previous, options, RuleSet.NONE);
  }

  /**
   * Solves a run, given {@link Labelling#empty} if it is the graph's first. The labels obey every
   * applied rule, under any method. They are those of {@link Solution#graph}, which may have more
   * vertices than {@code graph}.
   *
   * @throws CancellationException if the thread is interrupted during refinement. It then still is.
   */
  public static Solution solve(
      SparseGraph graph, Labelling previous, Options options, RuleSet rules) {
    return solve(graph, previous, options, rules, Optional::empty);
  }

  /**
   * As above. After a small change to a large graph, it reports the bounds that {@code earlier}
   * proves for this graph, if those have lost little, and saves the time to pack them.
   */
  public static Solution solve(
      SparseGraph graph,
      Labelling previous,
      Options options,
      RuleSet rules,
      Supplier<Optional<Bounds>> earlier) {
    return new Solver(graph, previous, options, rules).solve(earlier);
  }

  /**
   * The clusters of a first run, without the time for its bounds and ids. Each vertex's is a number
   * below the number of vertices.
   */
  public static int[] firstClusters(SparseGraph graph, Options options, RuleSet rules) {
    Solver solver = new Solver(graph, Labelling.empty(), options, rules);
    return solver.improve(solver.cheapestPivot(), draft -> {}).clusters();
  }

  private Solution solve(Supplier<Optional<Bounds>> earlier) {
    boolean little = options.method() == Method.REFINED && resumes() && changedLittle();
    ForkJoinTask<Optional<Bounds>> carried =
        ForkJoinTask.adapt(() -> little ? carry(earlier) : Optional.<Bounds>empty()).fork();
    if (little) {
      startPacking(before::clusters, carried);
    }
    Clustering pivot = cheapestPivot();
    Clustering result = improve(pivot, draft -> startPacking(() -> draft, carried));
    Packing started = startPacking(result::clusters, carried);
    ClusterIds clusterIds = new ClusterIds(before.earlier(), result.clusters(), vertex -> 1);
    Bounds bounds = carried.join().orElseGet(() -> started.join(prices));
    ClusteringCost found = result.assessment();
    Summary.Objective objective =
        prices.areTheCount(graph.weighted())
            ? null
            : Objectives.rounded(
                prices,
                found.objective(),
                graph.complete(),
                found.objectiveMargin(),
                bounds.objective());
    Labelling labelling =
        new Labelling(
            graph.vertices(),
            marks,
            clusterIds.labels(graph.storage()),
            clusterIds.nextCluster(),
            options.method(),
            options.effort());
    Summary.Cost cost =
        new Summary.Cost(
            found.cost(),
            graph.complete(),
            found.costMargin(),
            pivot.assessment().cost(),
            bounds.cost());
    return new Solution(graph, before, clusterIds, labelling, cost, objective, bounds);
  }

  /**
   * Only the first call counts. The bounds hold whichever clusters guide them, so they are packed
   * with the first that are good enough, beside the rest of the run, much of which uses one core.
   */
  private Packing startPacking(Supplier<int[]> guide, ForkJoinTask<Optional<Bounds>> carried) {
    if (packing == null) {
      Effort effort = options.method() == Method.REFINED ? options.effort() : Effort.NORMAL;
      ForkJoinTask<Long> cost =
          ForkJoinTask.adapt(
                  () -> carried.join().isPresent() ? 0 : LowerBound.of(graph, guide.get(), effort))
              .fork();
      Callable<Double> objective =
          () ->
              carried.join().isPresent() || prices.areTheCount(graph.weighted())
                  ? 0
                  : LowerBound.ofObjective(graph, guide.get(), prices, effort, cost::join);
      packing = new Packing(cost, ForkJoinTask.adapt(objective).fork());
    }
    return packing;
  }

  private Optional<Bounds> carry(Supplier<Optional<Bounds>> earlier) {
    return graph.knownEdgeCount() <= MOST_EDGES_ALWAYS_PACKED
        ? Optional.empty()
        : earlier
            .get()
            .filter(bounds -> bounds.prices().equals(prices) && bounds.isNearlyAsPacked());
  }

  private Clustering cheapestPivot() {
    Clustering cheapest = pivot(0);
    for (int trial = 1; trial < graph.ranking().trials(); trial++) {
      cheapest = cheapest.orCheaper(pivot(trial));
    }
    return cheapest;
  }

  private Clustering pivot(int trial) {
    int[] clusters = trial == 0 ? firstTrial.join() : TruncatedPivot.cluster(graph, prices, trial);
    return Clustering.of(graph, constraints.repair(clusters, prices, new BitSet()), prices);
  }

  private Clustering improve(Clustering pivot, Consumer<int[]> draft) {
    if (options.method() != Method.REFINED) {
      return pivot;
    }
    BitSet changed = (BitSet) before.changed().clone();
    int[] start =
        inherits()
            ? constraints.repair(before.clusters(pivot.clusters()), prices, changed)
            : pivot.clusters();
    int[] found =
        Refinement.refine(
            graph,
            prices,
            constraints,
            start,
            resumes() ? changed : null,
            options.effort(),
            graph.ranking().seed(),
            draft);
    Clustering refined = Clustering.of(graph, found, prices);
    if (!pivot.isCheaperThan(refined)) {
      return refined;
    }
    int[] mended = Refinement.cheaperPieces(graph, prices, found, pivot.clusters());
    return Clustering.of(graph, mended, prices).orCheaper(pivot);
  }

  /** Whether the search starts from the previous labels. */
  private boolean inherits() {
    return !options.fresh() && before.any();
  }

  /** Whether this run goes on with the very search that the previous one made. */
  private boolean resumes() {
    Labelling previous = before.labelling();
    return inherits()
        && previous.method() == Method.REFINED
        && previous.effort() == options.effort();
  }

  /** Whether under a twentieth of the vertices are new or have other neighbours. */
  private boolean changedLittle() {
    return before.changed().cardinality() < graph.vertexCount() / 20;
  }
}
