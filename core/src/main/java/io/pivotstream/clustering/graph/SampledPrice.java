package io.pivotstream.clustering.graph;

import io.pivotstream.sketch.Scores;
import java.util.function.IntToDoubleFunction;

/**
 * The mean price of some of the unknown edges, whose scores no sketch gives back. The interesting
 * vertices of high degree are a random sample of the uninteresting ones, so their edges to
 * uninteresting vertices are a sample of the unknown edges.
 *
 * @param margin the half-width of a 99% interval around the mean
 */
record SampledPrice(double mean, double margin) {
  /** Fewer sampled vertices than this say too little of the spread. */
  private static final int FEWEST_VERTICES = 10;

  /** Student's t for 99% and that many. */
  private static final double ERRORS_IN_MARGIN = 3.25;

  /**
   * Samples the edges inside clusters, or those between them.
   *
   * @param price of a score, from 0 to 1
   */
  static SampledPrice of(
      SparseGraph graph, int[] clusters, boolean inside, IntToDoubleFunction price) {
    if (!graph.weighted()) {
      return new SampledPrice(price.applyAsDouble(Scores.MAX), 0);
    }
    // For each sampled vertex, x is its weighted edges and y their weighted prices.
    double x = 0;
    double y = 0;
    double xx = 0;
    double xy = 0;
    double yy = 0;
    double squares = 0;
    long edges = 0;
    int sampled = 0;
    for (int vertex = 0; vertex < clusters.length; vertex++) {
      double weight = graph.standsFor(vertex);
      int count = 0;
      double sum = 0;
      for (int edge = graph.firstEdge(vertex); weight > 0 && edge < graph.endEdge(vertex); edge++) {
        int other = graph.target(edge);
        if (!graph.interesting(other) && (clusters[other] == clusters[vertex]) == inside) {
          double paid = price.applyAsDouble(graph.score(edge));
          count++;
          sum += paid;
          squares += weight * paid * paid;
        }
      }
      x += weight * count;
      y += weight * sum;
      xx += weight * count * weight * count;
      xy += weight * count * weight * sum;
      yy += weight * sum * weight * sum;
      edges += count;
      sampled += count > 0 ? 1 : 0;
    }
    double mean = sampled == 0 ? 0.5 : y / x;
    double widest = Math.max(mean, 1 - mean);
    if (sampled < FEWEST_VERTICES) {
      return new SampledPrice(mean, widest);
    }
    double error = Math.sqrt(Math.max(0, yy - 2 * mean * xy + mean * mean * xx)) / x;
    // The search saw these edges and not the unknown ones, and each vertex went where its own few
    // looked best. That flatters the sample by up to the error of a mean over those few.
    double spread = Math.sqrt(Math.max(0, squares / x - mean * mean));
    double perVertex = (double) edges / (graph.vertexCount() - graph.interestingVertices());
    double flattery = spread / Math.sqrt(Math.max(1, perVertex));
    return new SampledPrice(mean, Math.min(widest, ERRORS_IN_MARGIN * error + flattery));
  }
}
