package io.pivotstream.clustering.review;

import io.pivotstream.clustering.graph.Prices;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.sketch.Scores;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What a known edge saves inside a cluster, over a missing pair. An edge of an uninteresting vertex
 * also stands for its share of the unknown ones.
 */
final class Savings {
  /** Even a score of 0 or 1 may be wrong. */
  static final double LEAST_DOUBT = 0.05;

  private final SparseGraph graph;
  private final double[] byScore = new double[Scores.MAX + 1];
  private final double[] doubts = new double[Scores.MAX + 1];
  private final double[] standsFor;

  Savings(SparseGraph graph, Prices prices) {
    this.graph = graph;
    Arrays.setAll(byScore, score -> prices.attraction(score) + prices.missing());
    Arrays.setAll(
        doubts, score -> 1 + LEAST_DOUBT - prices.attraction(score) * prices.attraction(score));
    standsFor = IntStream.range(0, graph.vertexCount()).mapToDouble(graph::standsFor).toArray();
  }

  /** The variance of an edge that is truly 1 or −1, and has its attraction as its mean. */
  double doubt(int edge) {
    return doubts[graph.score(edge)];
  }

  /** For a sum over the edges of one vertex. */
  double oneWay(int vertex, int edge) {
    return byScore[graph.score(edge)] * (1 + unknown(vertex, graph.target(edge)));
  }

  /** For a sum over the edges between two sets, which samples the unknown ones from each side. */
  double bothWays(int vertex, int edge) {
    int other = graph.target(edge);
    return byScore[graph.score(edge)] * (1 + (unknown(vertex, other) + unknown(other, vertex)) / 2);
  }

  private double unknown(int vertex, int sampled) {
    return graph.interesting(vertex) || graph.unknownDegree(vertex) == 0 ? 0 : standsFor[sampled];
  }
}
