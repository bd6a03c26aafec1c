package io.pivotstream.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.clustering.InProcessGraph;
import io.pivotstream.clustering.Labelling;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Operation;
import io.pivotstream.sketch.Ranking;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;

/** Makes seeded streams of edge changes, and works out in the plainest way what they come to. */
public final class Changes {
  private Changes() {}

  /**
   * Adds a graph on "v0", "v1" and so on, whose vertices come in groups of {@code groupSize}. A
   * pair has an edge with chance {@code inside} within a group, and {@code outside} otherwise.
   */
  public static List<EdgeChange> planted(
      long seed, int vertices, int groupSize, double inside, double outside) {
    Random random = new Random(seed);
    List<EdgeChange> changes = new ArrayList<>();
    for (int u = 0; u < vertices; u++) {
      for (int v = 0; v < u; v++) {
        if (random.nextDouble() < (u / groupSize == v / groupSize ? inside : outside)) {
          changes.add(EdgeChange.add("v" + u, "v" + v));
        }
      }
    }
    Collections.shuffle(changes, random);
    return changes;
  }

  /**
   * A stream of {@code count} changes among "v0", "v1" and so on, of which about {@code
   * removalShare} are removals. It adds only absent edges and removes only present ones, so each of
   * its prefixes is a clean stream too.
   */
  public static List<EdgeChange> random(long seed, int vertices, int count, double removalShare) {
    Random random = new Random(seed);
    long pairs = (long) vertices * (vertices - 1) / 2;
    List<EdgeChange> present = new ArrayList<>();
    Set<EdgeChange> taken = new HashSet<>();
    List<EdgeChange> changes = new ArrayList<>();
    while (changes.size() < count) {
      if (present.size() == pairs || (!present.isEmpty() && random.nextDouble() < removalShare)) {
        Collections.swap(present, random.nextInt(present.size()), present.size() - 1);
        EdgeChange edge = present.remove(present.size() - 1);
        taken.remove(edge);
        changes.add(EdgeChange.remove(edge.v(), edge.u()));
      } else {
        EdgeChange edge;
        do {
          edge = addition("v" + random.nextInt(vertices), "v" + random.nextInt(vertices));
        } while (edge.u().equals(edge.v()) || !taken.add(edge));
        present.add(edge);
        changes.add(edge);
      }
    }
    return changes;
  }

  /**
   * Another way to the same graph: its edges in another order, among {@code extra} more that are
   * added in the first half of the stream and removed in the second. An extra edge may repeat one
   * that is present, so the stream is for counted edges.
   */
  public static List<EdgeChange> withDetours(long seed, List<EdgeChange> changes, int extra) {
    Random random = new Random(seed);
    List<String> ids = adjacency(changes).keySet().stream().sorted().toList();
    List<EdgeChange> early = new ArrayList<>();
    List<EdgeChange> late = new ArrayList<>();
    for (EdgeChange edge : edges(changes)) {
      (random.nextBoolean() ? early : late).add(edge);
    }
    for (int i = 0; i < extra && !ids.isEmpty(); i++) {
      String u = ids.get(random.nextInt(ids.size()));
      String v = ids.get(random.nextInt(ids.size()));
      String other = u.equals(v) ? "passing " + i : v;
      early.add(EdgeChange.add(u, other));
      late.add(EdgeChange.remove(other, u));
    }
    Collections.shuffle(early, random);
    Collections.shuffle(late, random);
    early.addAll(late);
    return early;
  }

  /** The edges that were added more often than removed, once each, with the lesser id first. */
  public static List<EdgeChange> edges(List<EdgeChange> changes) {
    return List.copyOf(counts(changes).keySet());
  }

  /** Each vertex's neighbours, with the count of the edge to each. */
  public static Map<String, Map<String, Integer>> adjacency(List<EdgeChange> changes) {
    Map<String, Map<String, Integer>> graph = new HashMap<>();
    counts(changes)
        .forEach(
            (edge, count) -> {
              graph.computeIfAbsent(edge.u(), id -> new HashMap<>()).put(edge.v(), count);
              graph.computeIfAbsent(edge.v(), id -> new HashMap<>()).put(edge.u(), count);
            });
    return graph;
  }

  /** Edges between clusters, plus pairs inside a cluster that have no edge. */
  public static long cost(List<EdgeChange> changes, Collection<Set<String>> clusters) {
    Map<String, Set<String>> clusterOf = new HashMap<>();
    long cost = 0;
    for (Set<String> cluster : clusters) {
      cluster.forEach(vertex -> clusterOf.put(vertex, cluster));
      cost += (long) cluster.size() * (cluster.size() - 1) / 2;
    }
    for (EdgeChange edge : edges(changes)) {
      cost += clusterOf.get(edge.u()).contains(edge.v()) ? -1 : 1;
    }
    return cost;
  }

  /** The groups of vertices that share a label. */
  public static Set<Set<String>> clusters(Map<String, ?> labels) {
    Map<Object, Set<String>> groups = new HashMap<>();
    labels.forEach((id, label) -> groups.computeIfAbsent(label, key -> new HashSet<>()).add(id));
    return new HashSet<>(groups.values());
  }

  public static Set<Set<String>> clusters(Labelling labelling) {
    return clusters(labels(labelling));
  }

  /** Each vertex's cluster id. */
  public static Map<String, String> labels(Labelling labelling) {
    Map<String, String> labels = new HashMap<>();
    for (int vertex = 0; vertex < labelling.size(); vertex++) {
      labels.put(labelling.id(vertex), Labelling.clusterId(labelling.cluster(vertex)));
    }
    return labels;
  }

  public static void apply(List<EdgeChange> changes, InProcessGraph graph) {
    for (EdgeChange change : changes) {
      graph.apply(
          change.op() == Operation.REMOVE, change.u().getBytes(UTF_8), change.v().getBytes(UTF_8));
    }
  }

  /** What the product's sketches make of the changes. */
  public static SparseGraph gather(List<EdgeChange> changes, Ranking ranking) {
    InProcessGraph graph = new InProcessGraph(ranking);
    apply(changes, graph);
    return graph.gather();
  }

  private static Map<EdgeChange, Integer> counts(List<EdgeChange> changes) {
    Map<EdgeChange, Integer> counts = new LinkedHashMap<>();
    for (EdgeChange change : changes) {
      if (!change.u().equals(change.v())) {
        int delta = change.op() == Operation.REMOVE ? -1 : 1;
        counts.merge(addition(change.u(), change.v()), delta, Integer::sum);
      }
    }
    counts.values().removeIf(count -> count <= 0);
    return counts;
  }

  private static EdgeChange addition(String u, String v) {
    return u.compareTo(v) < 0 ? EdgeChange.add(u, v) : EdgeChange.add(v, u);
  }
}
