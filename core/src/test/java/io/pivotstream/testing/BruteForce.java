package io.pivotstream.testing;

import io.pivotstream.schemas.EdgeChange;
import java.util.List;
import java.util.Map;

/** The least cost of a tiny graph, from every way of clustering it. */
public final class BruteForce {
  private BruteForce() {}

  public static int optimum(List<EdgeChange> changes) {
    Map<String, Map<String, Integer>> graph = Changes.adjacency(changes);
    List<String> ids = List.copyOf(graph.keySet());
    double[][][] prices = new double[ids.size()][ids.size()][];
    for (int u = 0; u < ids.size(); u++) {
      for (int v = 0; v < u; v++) {
        boolean alike = graph.get(ids.get(u)).containsKey(ids.get(v));
        prices[u][v] = alike ? new double[] {1, 0} : new double[] {0, 1};
      }
    }
    return (int) optimum(prices);
  }

  /** For each v below u, {@code prices[u][v]} holds the pair's price apart and then together. */
  public static double optimum(double[][][] prices) {
    return cheapest(prices, new int[prices.length], 0, 0);
  }

  private static double cheapest(double[][][] prices, int[] clusters, int vertex, int used) {
    if (vertex == clusters.length) {
      return 0;
    }
    double best = Double.MAX_VALUE;
    for (int cluster = 0; cluster <= used; cluster++) {
      clusters[vertex] = cluster;
      double cost = cheapest(prices, clusters, vertex + 1, Math.max(used, cluster + 1));
      for (int other = 0; other < vertex; other++) {
        cost += prices[vertex][other][clusters[other] == cluster ? 1 : 0];
      }
      best = Math.min(best, cost);
    }
    return best;
  }
}
