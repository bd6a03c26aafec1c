package io.pivotstream.clustering;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.clustering.graph.Prices;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.testing.BruteForce;
import io.pivotstream.testing.Changes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** A whole scored graph on "v0", "v1" and so on, with the prices worked out pair by pair. */
public final class ScoredPairs {
  /** Gives a pair's score in thousandths, or a negative number for no edge. */
  public interface Scorer {
    int score(int u, int v, Random random);
  }

  private final Map<List<String>, Integer> scores = new LinkedHashMap<>();

  public static ScoredPairs of(long seed, int vertices, Scorer scorer) {
    Random random = new Random(seed);
    ScoredPairs pairs = new ScoredPairs();
    for (int u = 0; u < vertices; u++) {
      for (int v = 0; v < u; v++) {
        int score = scorer.score(u, v, random);
        if (score >= 0) {
          pairs.put("v" + u, "v" + v, score);
        }
      }
    }
    return pairs;
  }

  /** Each pair is an edge with this chance, and then has any score. */
  public static ScoredPairs random(long seed, int vertices, double density) {
    return of(seed, vertices, (u, v, r) -> r.nextDouble() < density ? r.nextInt(1001) : -1);
  }

  /** Edges score from 0.4 up within a group, and up to 0.6 between groups. */
  public static ScoredPairs planted(
      long seed, int vertices, int groupSize, double inside, double outside) {
    return of(
        seed,
        vertices,
        (u, v, random) -> {
          boolean together = u / groupSize == v / groupSize;
          return random.nextDouble() < (together ? inside : outside)
              ? random.nextInt(601) + (together ? 400 : 0)
              : -1;
        });
  }

  /** The groups of {@link #planted}. */
  public Map<String, String> groups(int groupSize) {
    Map<String, String> groups = new HashMap<>();
    ids().forEach(id -> groups.put(id, "g" + Integer.parseInt(id.substring(1)) / groupSize));
    return groups;
  }

  /** The same graph with ids such as "s2:v9", taking turns among the sources and none. */
  public ScoredPairs withSources(int sources) {
    UnaryOperator<String> rename =
        id -> {
          int source = Integer.parseInt(id.substring(1)) % (sources + 1);
          return source == sources ? id : "s" + source + ":" + id;
        };
    ScoredPairs renamed = new ScoredPairs();
    scores.forEach(
        (pair, score) -> renamed.put(rename.apply(pair.get(0)), rename.apply(pair.get(1)), score));
    return renamed;
  }

  public void put(String u, String v, int score) {
    scores.put(pair(u, v), score);
  }

  /** By pair, with the lesser id first. Not a copy. */
  public Map<List<String>, Integer> scores() {
    return scores;
  }

  public List<String> ids() {
    return scores.keySet().stream().flatMap(List::stream).distinct().toList();
  }

  /** The edges as additions, with no scores. */
  public List<EdgeChange> unscored(int leastScore) {
    return scores.keySet().stream()
        .filter(pair -> scores.get(pair) >= leastScore)
        .map(pair -> EdgeChange.add(pair.get(0), pair.get(1)))
        .toList();
  }

  public ScoredEdges edges() {
    ScoredEdges edges = new ScoredEdges();
    scores.forEach((pair, score) -> edges.add(end(pair, 0), end(pair, 1), score / 1000.0));
    return edges;
  }

  public SparseGraph gather(Ranking ranking) {
    return edges().gather(ranking, 0, score -> score);
  }

  /** Gets there in another order, by way of other scores and of edges that go again. */
  public SparseGraph gatherWithDetours(Ranking ranking) {
    Random random = new Random(ranking.seed());
    List<String> ids = ids();
    List<List<String>> passing = new ArrayList<>(scores.keySet());
    for (int i = 0; i < 3 * scores.size(); i++) {
      passing.add(pair(ids.get(random.nextInt(ids.size())), ids.get(random.nextInt(ids.size()))));
    }
    InProcessGraph graph = InProcessGraph.ofSet(ranking, true);
    passing.forEach(pair -> graph.apply(false, end(pair, 1), end(pair, 0), random.nextInt(1001)));
    graph.gather();
    Collections.shuffle(passing, random);
    for (List<String> pair : passing) {
      graph.apply(
          !scores.containsKey(pair), end(pair, 0), end(pair, 1), scores.getOrDefault(pair, 0));
    }
    return graph.gather();
  }

  /** The objective of labels, which may cover vertices that have no edge. */
  public double objective(Map<String, String> labels, Prices prices) {
    double sum = 0;
    for (Set<String> cluster : Changes.clusters(labels)) {
      sum += prices.missing() * cluster.size() * (cluster.size() - 1) / 2;
    }
    for (List<String> pair : scores.keySet()) {
      boolean together = labels.get(pair.get(0)).equals(labels.get(pair.get(1)));
      sum += price(pair, together, prices) - (together ? prices.missing() : 0);
    }
    return sum;
  }

  /** The least objective, from every way of clustering the graph. */
  public double optimum(Prices prices) {
    return optimum(ids(), prices, (u, v) -> null);
  }

  /** {@code together} says whether two vertices must share a cluster, or null if either will do. */
  public double optimum(
      List<String> ids, Prices prices, BiFunction<String, String, Boolean> together) {
    double[][][] table = new double[ids.size()][ids.size()][];
    for (int u = 0; u < ids.size(); u++) {
      for (int v = 0; v < u; v++) {
        List<String> pair = pair(ids.get(u), ids.get(v));
        table[u][v] = new double[] {price(pair, false, prices), price(pair, true, prices)};
        Boolean required = together.apply(ids.get(u), ids.get(v));
        if (required != null) {
          table[u][v][required ? 0 : 1] = Double.POSITIVE_INFINITY;
        }
      }
    }
    return BruteForce.optimum(table);
  }

  private double price(List<String> pair, boolean together, Prices prices) {
    if (!scores.containsKey(pair)) {
      return together ? prices.missing() : 0;
    }
    double s = scores.get(pair) / 1000.0;
    double t = prices.threshold();
    if (together) {
      return s < t ? (t - s) / t : 0;
    }
    return s > t ? (s - t) / (1 - t) : 0;
  }

  private static List<String> pair(String u, String v) {
    return Stream.of(u, v).sorted().toList();
  }

  private static byte[] end(List<String> pair, int end) {
    return pair.get(end).getBytes(UTF_8);
  }
}
