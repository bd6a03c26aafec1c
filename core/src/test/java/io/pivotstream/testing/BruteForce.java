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
    boolean[][] alike = new boolean[ids.size()][ids.size()];
    for (int u = 0; u < ids.size(); u++) {
      for (int v = 0; v < u; v++) {
        alike[u][v] = graph.get(ids.get(u)).containsKey(ids.get(v));
      }
    }
    return cheapest(alike, new int[ids.size()], 0, 0);
  }

  private static int cheapest(boolean[][] alike, int[] clusters, int vertex, int used) {
    if (vertex == clusters.length) {
      return 0;
    }
    int best = Integer.MAX_VALUE;
    for (int cluster = 0; cluster <= used; cluster++) {
      clusters[vertex] = cluster;
      int cost = cheapest(alike, clusters, vertex + 1, Math.max(used, cluster + 1));
      for (int other = 0; other < vertex; other++) {
        cost += alike[vertex][other] == (clusters[other] == cluster) ? 0 : 1;
      }
      best = Math.min(best, cost);
    }
    return best;
  }
}
