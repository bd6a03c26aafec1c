package io.pivotstream.clustering;

import io.pivotstream.clustering.bound.LowerBound;
import io.pivotstream.clustering.graph.Assessment;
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
import java.util.concurrent.CancellationException;
import java.util.concurrent.ForkJoinTask;

/**
 * Clusters a gathered graph. The result depends only on the graph, its ranking, the options, the
 * rules and the previous labelling, and not on the clock or the number of threads.
 */
public final class Solver {
  private final SparseGraph graph;
  private final Options options;
  private final Prices prices;
  private final Constraints constraints;
  private final RunMarks marks;
  private final PreviousLabels before;

  private Solver(SparseGraph gathered, Labelling previous, Options options, RuleSet rules) {
    this.options = options;
    graph = gathered.withVertices(rules.verticesKept());
    prices = options.prices(graph.weighted());
    DistinctSources sources = DistinctSources.parse(options.distinctSources());
    constraints = Constraints.of(graph, rules, sources);
    marks = RunMarks.of(prices, sources, constraints);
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
    return new Solver(graph, previous, options, rules).solve();
  }

  /**
   * The clusters of a first run, without the time for its bounds and ids. Each vertex's is a number
   * below the number of vertices.
   */
  public static int[] firstClusters(SparseGraph graph, Options options, RuleSet rules) {
    Solver solver = new Solver(graph, Labelling.empty(), options, rules);
    return solver.improve(solver.cheapestPivot()).clusters();
  }

  private Solution solve() {
    boolean refining = options.method() == Method.REFINED;
    Effort effort = refining ? options.effort() : Effort.NORMAL;
    // The bound holds whichever clusters guide it. When little will move the earlier ones do as
    // well, and it can be packed beside the rest of the run, most of which uses one core.
    ForkJoinTask<Long> earlyBound =
        refining && resumes() && changedLittle()
            ? ForkJoinTask.adapt(() -> LowerBound.of(graph, before.clusters(), effort)).fork()
            : null;
    Clustering pivot = cheapestPivot();
    Clustering result = improve(pivot);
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
            marks,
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
    return new Solution(graph, before, clusterIds, labelling, cost, objective);
  }

  private Clustering cheapestPivot() {
    Clustering cheapest = pivot(0);
    for (int trial = 1; trial < graph.ranking().trials(); trial++) {
      cheapest = cheapest.orCheaper(pivot(trial));
    }
    return cheapest;
  }

  private Clustering pivot(int trial) {
    int[] clusters = TruncatedPivot.cluster(graph, prices, trial);
    return Clustering.of(graph, constraints.repair(clusters, prices, new BitSet()), prices);
  }

  private Clustering improve(Clustering pivot) {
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
            graph.ranking().seed());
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
