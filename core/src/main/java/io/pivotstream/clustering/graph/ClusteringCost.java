package io.pivotstream.clustering.graph;

/**
 * What a clustering costs: counted over the pairs with an interesting vertex, and estimated over
 * the others. A margin is the half-width of a 99% interval, and 0 if every edge is known.
 *
 * @param cost edges between clusters plus pairs inside one that have no edge, whatever the scores
 * @param objective the sum of the pairs' {@link Prices}
 */
public record ClusteringCost(long cost, long costMargin, double objective, double objectiveMargin) {
  /**
   * Assesses a clustering, in a way that does not depend on how it is numbered.
   *
   * @param clusters each vertex's cluster, a number below the number of vertices
   */
  public static ClusteringCost of(SparseGraph graph, int[] clusters, Prices prices) {
    int[] sizes = new int[clusters.length];
    int[] uninterestingSizes = new int[clusters.length];
    long pairs = 0;
    long unknownPairs = 0;

    for (int vertex = 0; vertex < clusters.length; vertex++) {
      int cluster = clusters[vertex];
      pairs += sizes[cluster]++;
      if (!graph.interesting(vertex)) {
        unknownPairs += uninterestingSizes[cluster]++;
      }
    }
    KnownEdgeTally tally = KnownEdgeTally.of(graph, clusters);
    long edgesInside = tally.inside();
    long missing = pairs - unknownPairs - edgesInside;
    long cut = graph.knownEdgeCount() - edgesInside;
    UnknownEdges.Estimate unknown = graph.unknownEdges().cost(clusters);
    long cost = cut + missing + unknown.value();
    if (prices.countDisagreements(graph)) {
      return new ClusteringCost(cost, unknown.margin(), (double) cost, (double) unknown.margin());
    }
    double known = prices.missing() * (double) missing + tally.price(prices);
    if (graph.complete()) {
      return new ClusteringCost(cost, 0, known + prices.missing() * (double) unknownPairs, 0);
    }

    // The unknown cost is edges + pairs − 2 × inside, which gives the unknown edges inside.
    double edges = (double) graph.unknownEdges().count();
    double inside = (edges + (double) (unknownPairs - unknown.value())) / 2;
    SampledPrice split = SampledPrice.of(graph, clusters, false, prices::split);
    SampledPrice join = SampledPrice.of(graph, clusters, true, prices::join);
    double saving = split.mean() + prices.missing() - join.mean();
    double value =
        split.mean() * edges + prices.missing() * (double) unknownPairs - saving * inside;
    double margin =
        (Math.abs(saving) + split.margin() + join.margin()) * (double) unknown.margin() / 2
            + Math.abs(split.mean() - saving / 2) * graph.unknownEdges().doubt()
            + split.margin() * (edges - inside)
            + join.margin() * inside;
    return new ClusteringCost(cost, unknown.margin(), known + value, margin);
  }
}
