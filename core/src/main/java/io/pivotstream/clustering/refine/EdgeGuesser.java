package io.pivotstream.clustering.refine;

import io.pivotstream.clustering.graph.Prices;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.clustering.rules.Constraints;
import io.pivotstream.clustering.storage.Storage;
import io.pivotstream.sketch.Scores;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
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
 * by its choice of clusters. They do not use the cost sketch, whose estimate so stays unbiased.
 *
 * <p>On a weighted graph, resemblance goes by the edges that attract, and the same sample tells how
 * much a guessed edge would attract or repel.
 */
final class EdgeGuesser {
  /** Less likely edges are left out: such pairs seldom share a cluster. */
  private static final double LEAST_CHANCE = 0.1;

  /** The rates for the whole graph are learnt from a quarter of the vertices, up to this many. */
  private static final int MOST_SURVEYED = 256;

  /** How many observations those rates count for, beside a vertex's own. */
  private static final double SURVEY_WEIGHT = 4;

  /**
   * Guesses must not take the memory that the sketches saved. Past this many for each vertex, and
   * {@link #GUESSES_IN_ALL}, a sample of them stands for the rest with heavier weights.
   */
  private static final double GUESSES_PER_VERTEX = 384;

  private static final double GUESSES_IN_ALL = 1 << 20;

  /** One list that grew to hold them all would need twice their room, and in one piece. */
  private static final int GUESSES_IN_A_PART = 1 << 14;

  private final SparseGraph graph;
  private final Prices prices;

  /** The vertices that have unknown edges. */
  private final int[] vertices;

  private final double unknownEdges;
  private final float[] standsFor;
  private final double[] attractingDegrees;
  private final EdgeRates survey = new EdgeRates();

  /** How many of each vertex's unknown edges should be among the pairs that are guessed at. */
  private final float[] due;

  private EdgeGuesser(SparseGraph graph, Prices prices) {
    this.graph = graph;
    this.prices = prices;
    vertices =
        IntStream.range(0, graph.vertexCount()).filter(v -> graph.unknownDegree(v) > 0).toArray();
    unknownEdges = Arrays.stream(vertices).mapToDouble(graph::unknownDegree).sum() / 2;
    standsFor = new float[graph.vertexCount()];
    for (int vertex = 0; vertex < standsFor.length; vertex++) {
      standsFor[vertex] = (float) graph.standsFor(vertex);
    }
    attractingDegrees = new double[graph.vertexCount()];
    Arrays.setAll(
        attractingDegrees,
        vertex ->
            standsFor[vertex] > 0 || !graph.interesting(vertex) ? attractingDegree(vertex) : 1);
    due = new float[graph.vertexCount()];
    CommonNeighbours witnesses = new CommonNeighbours(graph, prices, standsFor);
    // Vertices are in fingerprint order, so the first few are a fair sample.
    for (int i = 0; i < Math.min(MOST_SURVEYED, (vertices.length + 3) / 4); i++) {
      observe(vertices[i], witnesses, survey);
    }
  }

  /**
   * The known edges with the guessed ones, which depend on nothing but the graph and the prices.
   */
  static SearchGraph complete(
      SparseGraph graph, Prices prices, Constraints constraints, Workers workers, Storage storage) {
    if (graph.complete()) {
      return GuessedEdges.withKnown(List.of(), graph, prices, constraints, storage);
    }
    EdgeGuesser guesser = new EdgeGuesser(graph, prices);
    List<GuessedEdges> parts =
        workers
            .share(guesser.vertices.length, CommonNeighbours.BYTES_PER_VERTEX, guesser::guess)
            .stream()
            .flatMap(List::stream)
            .toList();
    GuessedEdges.balance(parts, guesser.vertices, guesser.due);
    GuessedEdges.deflateStrays(parts, graph.vertexCount());
    return GuessedEdges.withKnown(parts, graph, prices, constraints, storage);
  }

  /** About how many edges {@link #complete} would add, from a sample of the vertices. */
  static long expected(SparseGraph graph, Prices prices) {
    if (graph.complete()) {
      return 0;
    }
    EdgeGuesser guesser = new EdgeGuesser(graph, prices);
    int sample = Math.min(MOST_SURVEYED, guesser.vertices.length);
    long found = guesser.guess(0, sample).stream().mapToLong(GuessedEdges::size).sum();
    return found * guesser.vertices.length / Math.max(1, sample);
  }

  /** Estimates how many of a vertex's edges attract, from the known ones. */
  private double attractingDegree(int vertex) {
    if (!graph.weighted()) {
      return graph.degree(vertex);
    }
    double attracting = 0;
    double all = 0;
    for (int edge = graph.firstEdge(vertex); edge < graph.endEdge(vertex); edge++) {
      double weight = graph.interesting(vertex) ? 1 : 1 + standsFor[graph.target(edge)];
      attracting += prices.attracts(graph.score(edge)) ? weight : 0;
      all += weight;
    }
    return Math.max(1, graph.degree(vertex) * (all == 0 ? 1 : attracting / all));
  }

  private List<GuessedEdges> guess(int from, int to) {
    List<GuessedEdges> parts = new ArrayList<>();
    CommonNeighbours witnesses = new CommonNeighbours(graph, prices, standsFor);
    for (int next = from; next < to; ) {
      GuessedEdges part = new GuessedEdges();
      while (next < to && part.size() < GUESSES_IN_A_PART) {
        guessAround(vertices[next++], witnesses, part);
      }
      parts.add(part.trimmed());
    }
    return parts;
  }

  /** Polls for the vertex, and notes whether each vertex that stands for others is a neighbour. */
  private void observe(int vertex, CommonNeighbours witnesses, EdgeRates rates) {
    witnesses.pollFor(vertex);
    for (int i = 0; i < witnesses.reachedCount(); i++) {
      int other = witnesses.reached(i);
      if (standsFor[other] > 0) {
        int grade = grade(vertex, other, witnesses);
        rates.addPair(grade, standsFor[other]);
        if (witnesses.isKnownNeighbour(other)) {
          int score = graph.weighted() ? graph.score(graph.edgeBetween(vertex, other)) : Scores.MAX;
          rates.addEdge(grade, standsFor[other], prices.attraction(score));
        }
      }
    }
  }

  private int grade(int vertex, int other, CommonNeighbours witnesses) {
    return EdgeRates.grade(
        witnesses.share(other) * Math.sqrt(attractingDegrees[vertex] / attractingDegrees[other]));
  }

  private void guessAround(int vertex, CommonNeighbours witnesses, GuessedEdges edges) {
    EdgeRates own = new EdgeRates();
    observe(vertex, witnesses, own);
    double[] chances = own.chances(survey, SURVEY_WEIGHT);
    // The cheaper a missing pair, the less it takes for a wrong guess to move a vertex. So a guess
    // then keeps only the attraction that the sampled edges agree on.
    double caution = Math.max(0, 1 - prices.missing());
    double[] attractions =
        own.attractions(survey, SURVEY_WEIGHT, prices.attraction(graph.lowestScore()), caution);
    double likely = 0;
    double unlikely = witnesses.unreachedEdges();
    for (int i = 0; i < witnesses.reachedCount(); i++) {
      int other = witnesses.reached(i);
      if (graph.unknownDegree(other) == 0) {
        continue;
      }
      int grade = grade(vertex, other, witnesses);
      double chance = chances[grade];
      if (chance >= LEAST_CHANCE) {
        likely += chance;
        offer(vertex, other, chance, attractions[grade], edges);
      } else {
        unlikely += chance;
      }
    }
    if (likely > 0) {
      due[vertex] = (float) (graph.unknownDegree(vertex) * likely / (likely + unlikely));
    }
  }

  /** A hash of the pair says which end's opinion counts, and whether it is in the sample. */
  private void offer(int vertex, int other, double chance, double attraction, GuessedEdges edges) {
    long hash = HashCommon.murmurHash3(graph.fingerprint(vertex) + graph.fingerprint(other));
    if (((hash & 1) == 0) != (vertex < other)) {
      return;
    }
    int lesser = Math.min(graph.unknownDegree(vertex), graph.unknownDegree(other));
    double perEdge = Math.max(GUESSES_PER_VERTEX / lesser, GUESSES_IN_ALL / unknownEdges);
    double kept = Math.min(1, chance * perEdge);
    if ((hash >>> 11) * 0x1p-53 < kept) {
      edges.add(vertex, other, chance, attraction, 1 / kept);
    }
  }
}
