package io.pivotstream.clustering.refine;

import static io.pivotstream.clustering.refine.WeightedGraph.EDGE;

import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.sketch.Ranking;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.shorts.ShortArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Fills in the edges between uninteresting vertices, which no sketch recovers.
 *
 * <p>Vertices with many neighbours in common tend to be neighbours. How strongly is learnt from the
 * pairs that are known: the interesting vertices are a sample with known weights, so among those
 * that resemble u to some degree, the weighted share that are its neighbours estimates the chance
 * for an uninteresting one. The guesses are fixed before the search begins, so it cannot raise them
 * by its choice of clusters.
 */
final class Guesses {
  /** Less likely edges are left out: such pairs seldom share a cluster. */
  private static final double LEAST_CHANCE = 0.1;

  /** The vertices from which the rates for the whole graph are learnt. */
  private static final int SURVEYED = 512;

  /** How many observations those rates count for, beside a vertex's own. */
  private static final double SURVEY_WEIGHT = 8;

  /** With more unknown edges than this, a dense part gets a sample of heavier guesses. */
  private static final long UNSAMPLED_EDGES = 1 << 20;

  private static final int SAMPLED_DEGREE = 384;
  private static final int TASKS = 16;

  private final SparseGraph graph;
  private final boolean sampled;
  private final IntArrayList ends = new IntArrayList();
  private final ShortArrayList weights = new ShortArrayList();

  private Guesses(SparseGraph graph, boolean sampled) {
    this.graph = graph;
    this.sampled = sampled;
  }

  /** The known edges with the guessed ones, which depend on nothing but the graph. */
  static WeightedGraph complete(SparseGraph graph, Workers workers) {
    int[] unknown =
        IntStream.range(0, graph.vertexCount()).filter(v -> graph.unknownDegree(v) > 0).toArray();
    if (unknown.length == 0) {
      return assemble(graph, List.of());
    }
    float[] standsFor = standsFor(graph);
    Rates survey = survey(graph, standsFor, unknown);
    boolean sampled =
        Arrays.stream(unknown).mapToLong(graph::unknownDegree).sum() > 2 * UNSAMPLED_EDGES;
    int tasks = Math.min(TASKS, unknown.length);
    return assemble(
        graph,
        workers.map(
            tasks,
            task -> {
              Guesses guesses = new Guesses(graph, sampled);
              Likeness likeness = new Likeness(graph, standsFor);
              for (int i = task; i < unknown.length; i += tasks) {
                guesses.addRow(unknown[i], likeness, survey);
              }
              return guesses;
            }));
  }

  /** How many uninteresting vertices of its degree each interesting one stands for. */
  private static float[] standsFor(SparseGraph graph) {
    Ranking ranking = graph.ranking();
    float[] standsFor = new float[graph.vertexCount()];
    for (int vertex = 0; vertex < standsFor.length; vertex++) {
      if (graph.interesting(vertex) && graph.degree(vertex) > ranking.budget().value()) {
        double inOneTrial = ranking.budget().value() / (double) graph.degree(vertex);
        double missed = StrictMath.pow(1 - inOneTrial, ranking.trials());
        standsFor[vertex] = (float) (missed / (1 - missed));
      }
    }
    return standsFor;
  }

  private static Rates survey(SparseGraph graph, float[] standsFor, int[] unknown) {
    Rates survey = new Rates();
    Likeness likeness = new Likeness(graph, standsFor);
    // Vertices are in fingerprint order, so the first few are a fair sample.
    for (int i = 0; i < Math.min(SURVEYED, unknown.length); i++) {
      likeness.measureFrom(unknown[i]);
      likeness.observe(survey);
    }
    return survey;
  }

  private void addRow(int vertex, Likeness likeness, Rates survey) {
    likeness.measureFrom(vertex);
    Rates own = new Rates();
    likeness.observe(own);
    double[] chance = own.chances(survey, SURVEY_WEIGHT);
    double expected = 0;
    for (int i = 0; i < likeness.count(); i++) {
      if (graph.unknownDegree(likeness.other(i)) > 0 && chance[likeness.grade(i)] >= LEAST_CHANCE) {
        expected += chance[likeness.grade(i)];
      }
    }
    // The vertex's degree is exact, and the guesses must not outnumber what is left of it.
    double scale = Math.min(1, graph.unknownDegree(vertex) / expected);
    for (int i = 0; i < likeness.count(); i++) {
      int other = likeness.other(i);
      if (graph.unknownDegree(other) > 0 && scale * chance[likeness.grade(i)] >= LEAST_CHANCE) {
        offer(vertex, other, scale * chance[likeness.grade(i)]);
      }
    }
  }

  /** A hash of the pair says which end's opinion counts, and whether it is in the sample. */
  private void offer(int vertex, int other, double chance) {
    long hash = HashCommon.murmurHash3(graph.fingerprint(vertex) + graph.fingerprint(other));
    if (((hash & 1) == 0) != (vertex < other)) {
      return;
    }
    double lesser = (double) Math.min(graph.unknownDegree(vertex), graph.unknownDegree(other));
    double kept = sampled ? Math.min(1, SAMPLED_DEGREE / lesser) : 1;
    kept = Math.max(kept, EDGE / (double) Short.MAX_VALUE);
    if ((hash >>> 11) * 0x1p-53 < kept) {
      ends.add(vertex);
      ends.add(other);
      weights.add((short) Math.round(EDGE * chance / kept));
    }
  }

  private static WeightedGraph assemble(SparseGraph graph, List<Guesses> parts) {
    int count = graph.vertexCount();
    int[] first = new int[count + 1];
    parts.forEach(part -> part.ends.forEach((int vertex) -> first[vertex + 1]++));
    for (int vertex = 0; vertex < count; vertex++) {
      first[vertex + 1] =
          Math.addExact(first[vertex], first[vertex + 1] + graph.knownDegree(vertex));
    }
    int[] target = new int[first[count]];
    short[] weight = new short[first[count]];
    Arrays.fill(weight, (short) EDGE);
    int[] filled = Arrays.copyOf(first, count);
    for (int vertex = 0; vertex < count; vertex++) {
      for (int edge = graph.firstEdge(vertex); edge < graph.endEdge(vertex); edge++) {
        target[filled[vertex]++] = graph.target(edge);
      }
    }
    for (Guesses part : parts) {
      for (int end = 0; end < part.ends.size(); end++) {
        int slot = filled[part.ends.getInt(end)]++;
        target[slot] = part.ends.getInt(end ^ 1);
        weight[slot] = part.weights.getShort(end / 2);
      }
    }
    return new WeightedGraph(first, target, weight);
  }
}
