package io.pivotstream.clustering;

import io.pivotstream.clustering.bound.LowerBound;
import io.pivotstream.clustering.graph.ClusteringCost;
import io.pivotstream.clustering.graph.Prices;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.schemas.Effort;
import io.pivotstream.schemas.Summary;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.Map;

/** Writes up the objective of a run's labels, or of labels from anywhere. */
public final class Objectives {
  /** Figures are rounded to millionths, which hides the noise of sums of doubles. */
  private static final double PARTS = 1e6;

  private Objectives() {}

  /**
   * The exact objective of these labels, with scores rounded as a run rounds them.
   *
   * @param edges with scores from 0 to 1; all 1 for a graph that is not weighted
   * @param labels each vertex's cluster. A vertex may have no edge.
   * @param effort for the lower bound
   * @throws IllegalArgumentException if a vertex that has an edge has no label
   */
  public static Summary.Objective of(
      ScoredEdges edges, Map<String, String> labels, Prices prices, Effort effort) {
    SparseGraph graph = edges.gather(new Ranking(1, Budget.UNLIMITED, 1), 0, score -> score);
    Object2IntOpenHashMap<String> numbers = new Object2IntOpenHashMap<>();
    int[] clusters = new int[graph.vertexCount()];
    int[] sizes = new int[clusters.length];
    long pairsWithoutEdges = 0;
    for (int vertex = 0; vertex < clusters.length; vertex++) {
      String label = labels.get(graph.id(vertex));
      if (label == null) {
        throw new IllegalArgumentException(
            "\"" + graph.id(vertex) + "\" has an edge but no label.");
      }
      numbers.putIfAbsent(label, numbers.size());
      clusters[vertex] = numbers.getInt(label);
      pairsWithoutEdges -= sizes[clusters[vertex]]++;
    }
    Object2IntOpenHashMap<String> labelled = new Object2IntOpenHashMap<>();
    for (String label : labels.values()) {
      pairsWithoutEdges += labelled.addTo(label, 1);
    }
    double value =
        ClusteringCost.of(graph, clusters, prices).objective()
            + prices.missing() * (double) pairsWithoutEdges;
    double bound =
        LowerBound.ofObjective(
            graph, clusters, prices, effort, () -> LowerBound.of(graph, clusters, effort));
    return rounded(prices, value, true, 0, bound);
  }

  /** An estimate below the bound is raised to it, since the bound is certain. */
  public static Summary.Objective rounded(
      Prices prices, double value, boolean exact, double margin, double lowerBound) {
    return new Summary.Objective(
        prices.threshold(),
        prices.missing(),
        Math.rint((exact ? value : Math.max(value, lowerBound)) * PARTS) / PARTS,
        exact,
        Math.ceil(margin * PARTS) / PARTS,
        Math.rint(lowerBound * PARTS) / PARTS);
  }
}
