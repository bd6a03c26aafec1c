package io.pivotstream.clustering.refine;

import io.pivotstream.clustering.graph.Members;
import io.pivotstream.clustering.graph.ParallelRanges;
import io.pivotstream.clustering.graph.Prices;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.clustering.rules.Constraints;
import io.pivotstream.clustering.storage.IntArray;
import io.pivotstream.clustering.storage.ShortArray;
import io.pivotstream.clustering.storage.Storage;
import io.pivotstream.sketch.Scores;
import it.unimi.dsi.fastutil.floats.FloatArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.shorts.ShortArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Pairs of uninteresting vertices, each with the chance that it is an edge, and what that edge
 * would save inside a cluster.
 */
final class GuessedEdges {
  private static final int BALANCING_ROUNDS = 6;

  /** Keeps a vertex with few uncertain pairs from forcing them. */
  private static final double STIFFNESS = 2;

  /** From this chance on, a pair is better together than apart. */
  private static final double GOOD_CHANCE = 0.5;

  /** A vertex with less than this share of its guessed edges among good chances is a stray. */
  private static final double GOOD_SHARE = 0.1;

  private final IntArrayList ends = new IntArrayList();
  private final FloatArrayList chances = new FloatArrayList();
  private final FloatArrayList copies = new FloatArrayList();

  /** In parts of {@link Short#MAX_VALUE}. */
  private final ShortArrayList attractions = new ShortArrayList();

  /**
   * @param standsFor how many pairs like it this one stands for, itself included
   */
  void add(int u, int v, double chance, double attraction, double standsFor) {
    attractions.add((short) Math.round(attraction * Short.MAX_VALUE));
    ends.add(u);
    ends.add(v);
    chances.add((float) chance);
    copies.add((float) standsFor);
  }

  int size() {
    return chances.size();
  }

  /** Gives back the room that was kept for more pairs. */
  GuessedEdges trimmed() {
    ends.trim();
    chances.trim();
    copies.trim();
    attractions.trim();
    return this;
  }

  /**
   * Tilts the odds of each vertex's pairs until they add up to about the edges that it is due. This
   * brings in the one thing that is known exactly about an uninteresting vertex, its degree.
   */
  static void balance(List<GuessedEdges> parts, int[] vertices, float[] due) {
    float[] expected = new float[due.length];
    float[] variance = new float[due.length];
    float[] tilt = new float[due.length];
    Arrays.fill(tilt, 1);
    for (int round = 0; round < BALANCING_ROUNDS; round++) {
      Workers.stopIfInterrupted();
      parts.forEach(part -> part.addUp(expected, variance));
      for (int vertex : vertices) {
        // Half a Newton step in the log of the odds, since the pair's other end takes one too.
        double step = (due[vertex] - expected[vertex]) / (variance[vertex] + STIFFNESS) / 2;
        double bounded = 1 + Math.min(1, Math.abs(step));
        tilt[vertex] = (float) (step > 0 ? bounded : 1 / bounded);
        expected[vertex] = 0;
        variance[vertex] = 0;
      }
      parts.forEach(part -> part.tilt(tilt));
    }
  }

  private void addUp(float[] expected, float[] variance) {
    for (int end = 0; end < ends.size(); end++) {
      float chance = chances.getFloat(end / 2);
      float edges = chance * copies.getFloat(end / 2);
      expected[ends.getInt(end)] += edges;
      variance[ends.getInt(end)] += edges * (1 - chance);
    }
  }

  private void tilt(float[] tilt) {
    for (int pair = 0; pair < chances.size(); pair++) {
      float chance = chances.getFloat(pair);
      float tilted = chance * tilt[ends.getInt(2 * pair)] * tilt[ends.getInt(2 * pair + 1)];
      chances.set(pair, tilted / (tilted + (1 - chance)));
    }
  }

  /**
   * A pair that stands for others can outweigh a disagreement. That evens out in a real cluster,
   * but would draw a vertex with none in prospect into a small false one. So such a vertex's pairs
   * stand only for themselves.
   */
  static void deflateStrays(List<GuessedEdges> parts, int vertexCount) {
    double[] prospect = new double[vertexCount];
    for (GuessedEdges part : parts) {
      for (int end = 0; end < part.ends.size(); end++) {
        double chance = part.chances.getFloat(end / 2);
        double edges = chance * part.copies.getFloat(end / 2);
        prospect[part.ends.getInt(end)] += edges * ((chance >= GOOD_CHANCE ? 1 : 0) - GOOD_SHARE);
      }
    }
    for (GuessedEdges part : parts) {
      for (int end = 0; end < part.ends.size(); end++) {
        if (prospect[part.ends.getInt(end)] < 0) {
          part.copies.set(end / 2, 1);
        }
      }
    }
  }

  /**
   * The graph's known edges at full weight, and these at their expected weight, between the
   * constraints' nodes. Edges inside a node are left out.
   */
  static SearchGraph withKnown(
      List<GuessedEdges> parts,
      SparseGraph graph,
      Prices prices,
      Constraints nodes,
      Storage storage) {
    long guessed = parts.stream().mapToLong(GuessedEdges::size).sum();
    SparseGraph.requireRoom(2 * (graph.knownEdgeCount() + guessed));
    int count = nodes.nodeCount();
    int[] first = degrees(parts, graph, nodes);
    SearchPrices units =
        prices.countDisagreements(graph)
            ? SearchPrices.COUNTING
            : SearchPrices.of(
                prices, nodes.vertexCount(), Arrays.stream(first).max().orElse(0), heaviest(parts));
    for (int node = 0; node < count; node++) {
      first[node + 1] += first[node];
    }
    short[] byScore = new short[Scores.MAX + 1];
    for (int score = 0; score <= Scores.MAX; score++) {
      long exact = Math.round(units.unit() * (prices.attraction(score) + prices.missing()));
      byScore[score] = (short) (prices.attracts(score) ? Math.max(1, exact) : exact);
    }
    IntArray target = storage.ints(first[count]);
    ShortArray weight = storage.shorts(first[count]);
    int[] filled = Arrays.copyOf(first, count);
    boolean renumbered = nodes.hasGroups();
    Members members = nodes.members();
    ParallelRanges.forEach(
        count,
        (from, to) -> {
          for (int member = members.first(from); member < members.first(to); member++) {
            int vertex = members.vertex(member);
            int node = nodes.node(vertex);
            int slot = filled[node];
            for (int edge = graph.firstEdge(vertex), end = graph.endEdge(vertex);
                edge < end;
                edge++) {
              int other = renumbered ? nodes.node(graph.target(edge)) : graph.target(edge);
              if (other != node) {
                weight.set(slot, byScore[graph.score(edge)]);
                target.set(slot++, other);
              }
            }
            filled[node] = slot;
          }
        });
    for (GuessedEdges part : parts) {
      for (int end = 0; end < part.ends.size(); end++) {
        if (part.leavesNode(end, nodes)) {
          int slot = filled[nodes.node(part.ends.getInt(end))]++;
          target.set(slot, nodes.node(part.ends.getInt(end ^ 1)));
          weight.set(slot, part.weight(end / 2, prices, units));
        }
      }
    }
    int[] sizes =
        nodes.vertexCount() > count ? IntStream.range(0, count).map(nodes::size).toArray() : null;
    return new SearchGraph(first, target, weight, storage, units, sizes, nodes.tokens());
  }

  /** The number of edges that leave each node, one place further on. */
  private static int[] degrees(List<GuessedEdges> parts, SparseGraph graph, Constraints nodes) {
    int[] degrees = new int[nodes.nodeCount() + 1];
    for (int vertex = 0; vertex < graph.vertexCount(); vertex++) {
      int node = nodes.node(vertex);
      degrees[node + 1] += graph.knownDegree(vertex);
      for (int edge = graph.firstEdge(vertex);
          nodes.size(node) > 1 && edge < graph.endEdge(vertex);
          edge++) {
        degrees[node + 1] -= nodes.node(graph.target(edge)) == node ? 1 : 0;
      }
    }
    for (GuessedEdges part : parts) {
      for (int end = 0; end < part.ends.size(); end++) {
        degrees[nodes.node(part.ends.getInt(end)) + 1] += part.leavesNode(end, nodes) ? 1 : 0;
      }
    }
    return degrees;
  }

  private boolean leavesNode(int end, Constraints nodes) {
    return nodes.node(ends.getInt(end)) != nodes.node(ends.getInt(end ^ 1));
  }

  /** The most edges that any one pair is expected to stand for, and at least 1. */
  private static double heaviest(List<GuessedEdges> parts) {
    double heaviest = 1;
    for (GuessedEdges part : parts) {
      for (int pair = 0; pair < part.size(); pair++) {
        heaviest = Math.max(heaviest, part.chances.getFloat(pair) * part.copies.getFloat(pair));
      }
    }
    return heaviest;
  }

  private short weight(int pair, Prices prices, SearchPrices units) {
    double attraction = attractions.getShort(pair) / (double) Short.MAX_VALUE;
    float ifEdge = (float) (units.unit() * (attraction + prices.missing()));
    int weight = Math.round(ifEdge * chances.getFloat(pair) * copies.getFloat(pair));
    return (short) Math.max(ifEdge > 0 ? 1 : -Short.MAX_VALUE, Math.min(Short.MAX_VALUE, weight));
  }
}
