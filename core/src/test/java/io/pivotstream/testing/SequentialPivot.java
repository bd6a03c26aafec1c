package io.pivotstream.testing;

import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.sketch.Ranking;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The oracle: the paper's Algorithm 3, line by line, on the whole graph in memory. It shares only
 * the ranks with the product.
 */
public final class SequentialPivot {
  private SequentialPivot() {}

  /**
   * The clusters of the graph that the changes leave. Of several trials it takes the first of the
   * cheapest, which a run that has to estimate costs may not.
   */
  public static Set<Set<String>> cluster(List<EdgeChange> changes, Ranking ranking) {
    return IntStream.range(0, ranking.trials())
        .mapToObj(trial -> cluster(changes, ranking, trial))
        .min(Comparator.comparingLong(clusters -> Changes.cost(changes, clusters)))
        .orElseThrow();
  }

  /** The clusters of one trial. */
  public static Set<Set<String>> cluster(List<EdgeChange> changes, Ranking ranking, int trial) {
    Map<String, Map<String, Integer>> graph = Changes.adjacency(changes);
    List<Vertex> vertices =
        graph.keySet().stream()
            .map(
                id ->
                    new Vertex(
                        id,
                        ranking.fingerprint(id),
                        ranking.rank(ranking.fingerprint(id), trial),
                        graph.get(id).values().stream().mapToLong(count -> count).sum()))
            .toList();
    List<Vertex> permutation =
        vertices.stream()
            .sorted(Comparator.comparingDouble(Vertex::rank).thenComparingLong(Vertex::fingerprint))
            .toList();
    List<Vertex> byFallingDegree =
        vertices.stream().sorted(Comparator.comparingLong(Vertex::degree).reversed()).toList();
    double budget =
        ranking.budget().isUnlimited() ? Double.POSITIVE_INFINITY : ranking.budget().value();

    Set<String> active = new HashSet<>(graph.keySet());
    Set<Set<String>> clusters = new HashSet<>();
    int excluded = 0;
    for (Vertex next : permutation) {
      // The threshold, budget / rank, only falls, so no vertex needs to be looked at twice.
      while (excluded < vertices.size()
          && byFallingDegree.get(excluded).degree() * next.rank() >= budget) {
        String tooLarge = byFallingDegree.get(excluded++).id();
        if (active.remove(tooLarge)) {
          clusters.add(Set.of(tooLarge));
        }
      }
      if (active.remove(next.id())) {
        Set<String> cluster = new HashSet<>(Set.of(next.id()));
        for (String neighbour : graph.get(next.id()).keySet()) {
          if (active.remove(neighbour)) {
            cluster.add(neighbour);
          }
        }
        clusters.add(cluster);
      }
    }
    return clusters;
  }

  private record Vertex(String id, long fingerprint, double rank, long degree) {}
}
