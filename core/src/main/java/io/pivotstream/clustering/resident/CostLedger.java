package io.pivotstream.clustering.resident;

import static io.pivotstream.clustering.resident.ResidentGraph.NONE;

import io.pivotstream.clustering.Bounds;
import io.pivotstream.clustering.Objectives;
import io.pivotstream.clustering.Solution;
import io.pivotstream.clustering.graph.KnownEdgeTally;
import io.pivotstream.clustering.graph.Prices;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.schemas.Summary;
import io.pivotstream.sketch.Scores;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the cost and the objective of a {@link ResidentGraph}'s labels as edges change and vertices
 * move. Known edges and the pairs inside clusters are counted. What the unknown edges add starts as
 * the last run's estimate, and its margin widens by whatever a move leaves in doubt.
 */
final class CostLedger {
  private final ResidentGraph graph;
  private final ResidentClusters clusters;
  private final Prices prices;
  private final KnownEdgeTally known;
  private long pairsInside;

  /** No less than what the last run's pivot clustering would cost now. */
  private long pivot;

  private boolean exact;
  private long unknownEdges;

  // What the unknown edges add, over what their pairs would cost with no edge.
  private long unknownCost;
  private long costMargin;
  private double unknownObjective;
  private double objectiveMargin;

  /** The graph must be a new copy of the solution. */
  CostLedger(ResidentGraph graph, Solution solution, Prices prices) {
    this.graph = graph;
    this.prices = prices;
    clusters = graph.clusters();
    SparseGraph solved = solution.graph();
    // A run numbers the vertices that only rules keep among the others, and the copy after them.
    int[] solvedClusters =
        IntStream.range(0, solved.vertexCount())
            .map(vertex -> clusters.of(graph.find(solved.fingerprint(vertex), vertex)))
            .toArray();
    known = KnownEdgeTally.of(solved, solvedClusters);
    pairsInside = clusters.all().mapToLong(clusters::size).map(size -> size * (size - 1) / 2).sum();
    pivot = solution.cost().pivot();
    exact = solution.cost().exact();
    if (!exact) {
      Summary.Objective objective = solution.objective();
      unknownEdges = solved.edgeCount() - solved.knownEdgeCount();
      unknownCost = solution.cost().value() - knownCost();
      costMargin = solution.cost().margin();
      unknownObjective = objective == null ? 0 : objective.value() - knownObjective();
      objectiveMargin = objective == null ? 0 : objective.margin();
    }
  }

  long edges() {
    return known.all() + Math.max(0, unknownEdges);
  }

  Summary.Cost cost(Bounds bounds) {
    long value = Math.max(exact ? 0 : bounds.cost(), knownCost() + unknownCost);
    return new Summary.Cost(
        value, exact, exact ? 0 : Math.max(1, costMargin), pivot, bounds.cost());
  }

  Summary.@Nullable Objective objective(Bounds bounds) {
    return prices.areTheCount(graph.weighted())
        ? null
        : Objectives.rounded(
            prices,
            knownObjective() + unknownObjective,
            exact,
            objectiveMargin,
            bounds.objective());
  }

  /** Notes a known edge's new score. Either may be {@link Scores#NONE}. */
  void rescore(int u, int v, int before, int after) {
    if (before != Scores.NONE) {
      known.add(before, together(u, v), -1);
    }
    if (after != Scores.NONE) {
      known.add(after, together(u, v), 1);
    }
    pivot += before == Scores.NONE || after == Scores.NONE ? 1 : 0;
  }

  /** Notes that an unknown edge has come, with a count of 1, or gone, with -1. */
  void countUnknown(int u, int v, int score, int count) {
    exact = false;
    pivot++;
    unknownEdges += count;
    unknownCost += together(u, v) ? -count : count;
    unknownObjective +=
        count * (together(u, v) ? prices.join(score) - prices.missing() : prices.split(score));
  }

  /** Notes that an edge which was unknown is known now. No cost changes by that. */
  void reveal(int u, int v, int score) {
    countUnknown(u, v, score, -1);
    rescore(u, v, Scores.NONE, score);
    pivot -= 2;
  }

  /** No two vertices are left that could have an unknown edge. */
  void allKnown() {
    exact = true;
    unknownEdges = 0;
    unknownCost = 0;
    costMargin = 0;
    unknownObjective = 0;
    objectiveMargin = 0;
  }

  /** Takes away a vertex's label, if it has one. */
  void leave(int vertex) {
    if (graph.isLabelled(vertex)) {
      countMembership(vertex, -1);
      clusters.leave(vertex, !graph.complete(vertex));
    }
  }

  void move(int vertex, long clusterId) {
    leave(vertex);
    clusters.join(vertex, clusterId, !graph.complete(vertex));
    countMembership(vertex, 1);
  }

  /** Adds or takes away what the vertex's being in its cluster changes. */
  private void countMembership(int vertex, int sign) {
    int own = clusters.of(vertex);
    pairsInside += sign * (clusters.size(own) - 1L);
    for (int place = 0; clusters.size(own) > 1 && place < graph.knownDegree(vertex); place++) {
      if (clusters.of(graph.neighbour(vertex, place)) == own) {
        known.add(graph.score(vertex, place), true, sign);
        known.add(graph.score(vertex, place), false, -sign);
      }
    }
    // Any number of its unknown edges up to this may lead into the cluster. Half is the estimate.
    long doubtful =
        Math.max(0, Math.min(graph.unknownDegree(vertex), clusters.partlyKnown(own) - 1));
    double mostSaved = (double) doubtful * (1 + prices.missing());
    unknownCost -= sign * doubtful;
    costMargin += doubtful;
    unknownObjective -= sign * mostSaved / 2;
    objectiveMargin += mostSaved / 2 + (graph.weighted() ? (double) doubtful : 0);
  }

  private boolean together(int u, int v) {
    return clusters.of(u) != NONE && clusters.of(u) == clusters.of(v);
  }

  private long knownCost() {
    return known.all() + pairsInside - 2 * known.inside();
  }

  private double knownObjective() {
    return prices.missing() * (double) (pairsInside - known.inside()) + known.price(prices);
  }
}
