package io.pivotstream.clustering.graph;

import io.pivotstream.clustering.storage.IntArray;
import io.pivotstream.clustering.storage.ShortArray;
import io.pivotstream.clustering.storage.Storage;
import io.pivotstream.sketch.CostSketch;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.sketch.Recovery;
import io.pivotstream.sketch.Scores;
import it.unimi.dsi.fastutil.HashCommon;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Every vertex with its degree, and the <em>known</em> edges: those with an interesting end. Both
 * ends have a known edge, once, however often it was added. An edge between two uninteresting
 * vertices is <em>unknown</em>. Immutable.
 *
 * <p>Vertices are numbered from 0 in ascending signed order of fingerprint, so the numbering does
 * not depend on how the graph came about. To visit the known neighbours of v:
 *
 * <pre>{@code
 * for (int edge = graph.firstEdge(v); edge < graph.endEdge(v); edge++) {
 *   int neighbour = graph.target(edge);
 * }
 * }</pre>
 */
public final class SparseGraph {
  private static final int MOST_HALF_EDGES = Integer.MAX_VALUE - 8;

  private final Ranking ranking;
  private final VertexTable vertices;
  private final int[] offsets;
  private final OffsetArrays known;
  private final IntArray targets;
  private final @Nullable ShortArray scores;
  private final int lowestScore;
  private final int[] degrees;
  private final BitSet interesting;
  private final int sketchedVertices;
  private final UnknownEdges unknownEdges;
  private final Anomalies anomalies;
  private final MiscountedEdges miscountedEdges;
  private final Storage storage;

  SparseGraph(
      Ranking ranking,
      VertexTable vertices,
      OffsetArrays known,
      int[] degrees,
      BitSet interesting,
      int sketchedVertices,
      UnknownEdges unknownEdges,
      Anomalies anomalies,
      MiscountedEdges miscountedEdges,
      Storage storage) {
    this.miscountedEdges = miscountedEdges;
    this.storage = storage;
    this.known = known;
    this.ranking = ranking;
    this.vertices = vertices;
    this.offsets = known.offsets;
    this.targets = known.targets;
    this.scores = known.scores;
    this.lowestScore =
        scores == null
            ? Scores.MAX
            : IntStream.range(0, offsets[degrees.length])
                .map(known::score)
                .min()
                .orElse(Scores.MAX);
    this.degrees = degrees;
    this.interesting = interesting;
    this.sketchedVertices = sketchedVertices;
    this.unknownEdges = unknownEdges;
    this.anomalies = anomalies;
  }

  /** For a graph without scores. */
  public static Builder builder(Ranking ranking) {
    return builder(ranking, false);
  }

  /** The neighbours that a weighted graph's vertices report are {@linkplain Scores elements}. */
  public static Builder builder(Ranking ranking, boolean weighted) {
    return builder(ranking, weighted, Storage.HEAP);
  }

  /** The graph, and any labelling that is solved from it, last until the storage is closed. */
  public static Builder builder(Ranking ranking, boolean weighted, Storage storage) {
    return new Builder(ranking, weighted, storage);
  }

  /**
   * A graph whose edges are resolved already. It has no cost sketch, and may have parallel edges.
   *
   * @param known with each edge at both of its ends
   * @param interesting the vertices whose edges are all known, whatever their ranks
   */
  public static SparseGraph of(
      Ranking ranking,
      VertexTable vertices,
      OffsetArrays known,
      int[] degrees,
      BitSet interesting,
      long[] unknownDegrees,
      Storage storage) {
    UnknownEdges unknown =
        new UnknownEdges(
            ranking.seed(),
            known.scores != null,
            vertices,
            interesting,
            unknownDegrees,
            null,
            new Miscounts.Pattern(0, 2));
    Anomalies none = new Anomalies(0, 0, 0, 0, 0, List.of());
    return new SparseGraph(
        ranking,
        vertices,
        known,
        degrees,
        interesting,
        0,
        unknown,
        none,
        MiscountedEdges.NONE,
        storage);
  }

  /** Refuses more half-edges than an array can hold. */
  public static void requireRoom(long halfEdges) {
    if (halfEdges > MOST_HALF_EDGES) {
      throw new IllegalStateException(
          "A run cannot hold more than a billion recovered and guessed edges. Use a lower --budget.");
    }
  }

  /** This graph with those of the ids that it lacks as well, each a vertex with no edge. */
  public SparseGraph withVertices(List<String> ids) {
    SortedMap<Long, byte[]> absent = new TreeMap<>();
    for (String id : ids) {
      long fingerprint = ranking.fingerprint(id);
      if (indexOf(fingerprint) < 0) {
        absent.putIfAbsent(fingerprint, id.getBytes(StandardCharsets.UTF_8));
      }
    }
    if (absent.isEmpty()) {
      return this;
    }
    VertexTable table = vertices.with(absent);
    int[] renumbered =
        IntStream.range(0, vertexCount())
            .map(vertex -> table.indexOf(fingerprint(vertex)))
            .toArray();
    int[] starts = new int[table.size() + 1];
    int[] allDegrees = new int[table.size()];
    BitSet allInteresting = new BitSet();
    allInteresting.set(0, table.size());
    for (int vertex = 0; vertex < renumbered.length; vertex++) {
      starts[renumbered[vertex] + 1] = knownDegree(vertex);
      allDegrees[renumbered[vertex]] = degree(vertex);
      allInteresting.set(renumbered[vertex], interesting(vertex));
    }
    Arrays.parallelPrefix(starts, Integer::sum);
    return new SparseGraph(
        ranking,
        table,
        known.renumbered(starts, renumbered, storage.ints(starts[table.size()])),
        allDegrees,
        allInteresting,
        sketchedVertices,
        new UnknownEdges(unknownEdges, table, renumbered),
        anomalies,
        miscountedEdges,
        storage);
  }

  /** Where its arrays are, and where work on it finds room. */
  public Storage storage() {
    return storage;
  }

  public MiscountedEdges miscountedEdges() {
    return miscountedEdges;
  }

  public Ranking ranking() {
    return ranking;
  }

  /** Whether edges keep their scores. */
  public boolean weighted() {
    return scores != null;
  }

  public VertexTable vertices() {
    return vertices;
  }

  public int vertexCount() {
    return degrees.length;
  }

  /** The edges of the whole graph, known or not. Exact unless unknown edges are miscounted. */
  public long edgeCount() {
    return knownEdgeCount() + unknownEdges.count();
  }

  /** Half the number of edge positions, since a known edge has one at each end. */
  public int knownEdgeCount() {
    return offsets[degrees.length] / 2;
  }

  public long fingerprint(int vertex) {
    return vertices.fingerprint(vertex);
  }

  /** The vertex with this fingerprint, or -1. */
  public int indexOf(long fingerprint) {
    return vertices.indexOf(fingerprint);
  }

  public String id(int vertex) {
    return vertices.id(vertex);
  }

  /** A copy of the id's UTF-8 bytes. */
  public byte[] idBytes(int vertex) {
    return vertices.idBytes(vertex);
  }

  /** The degree in the whole graph, with a repeated edge counted as often as it was added. */
  public int degree(int vertex) {
    return degrees[vertex];
  }

  /** Whether the vertex's neighbours were recovered, as they are if any trial needs them. */
  public boolean interesting(int vertex) {
    return interesting.get(vertex);
  }

  /** Changes whenever the vertex's neighbours or their scores do, known or not. */
  public long hash(int vertex) {
    return vertices.hash(vertex);
  }

  /** What each neighbour of an interesting vertex adds to its {@link #hash} in a weighted graph. */
  public static long scoreHash(long element) {
    return HashCommon.murmurHash3(element);
  }

  public int firstEdge(int vertex) {
    return offsets[vertex];
  }

  /** One past the vertex's last edge. */
  public int endEdge(int vertex) {
    return offsets[vertex + 1];
  }

  /** The known edge from one vertex to another, or a negative number if there is none. */
  public int edgeBetween(int from, int to) {
    return known.find(from, to);
  }

  /** The far end of an edge. Targets ascend within a vertex. */
  public int target(int edge) {
    return targets.get(edge);
  }

  /**
   * Reads {@code table} at the neighbours of the vertices that {@code order} gives below the end.
   */
  public NeighbourValues neighbourValues(int[] table, IntUnaryOperator order, int end) {
    return new NeighbourValues(offsets, targets, table, order, end);
  }

  /** An edge's score in thousandths: {@link Scores#MAX} unless the graph is weighted. */
  public int score(int edge) {
    return scores == null ? Scores.MAX : scores.get(edge);
  }

  /** The lowest score of a known edge. */
  public int lowestScore() {
    return lowestScore;
  }

  /**
   * How many uninteresting vertices of its degree an interesting one stands for. It is 0 for any
   * other, and for one whose degree is so low that it had to be interesting.
   */
  public double standsFor(int vertex) {
    if (!interesting(vertex)
        || degree(vertex) <= ranking.budget().value()
        || !ranking.interesting(fingerprint(vertex), degree(vertex))) {
      return 0;
    }
    double inOneTrial = ranking.budget().value() / (double) degree(vertex);
    double missed = StrictMath.pow(1 - inOneTrial, ranking.trials());
    return missed / (1 - missed);
  }

  public int knownDegree(int vertex) {
    return offsets[vertex + 1] - offsets[vertex];
  }

  /** The vertex's unknown edges, leaving out the repeats that show. 0 if it is interesting. */
  public int unknownDegree(int vertex) {
    return unknownEdges.degree(vertex);
  }

  /** Whether every edge is known. */
  public boolean complete() {
    return unknownEdges.none();
  }

  public UnknownEdges unknownEdges() {
    return unknownEdges;
  }

  public int interestingVertices() {
    return interesting.cardinality();
  }

  public int sketchedVertices() {
    return sketchedVertices;
  }

  public Anomalies anomalies() {
    return anomalies;
  }

  /** Collects what a gather finds. It builds one graph, and is not thread-safe. */
  public static final class Builder {
    private final GraphAssembler assembler;

    private Builder(Ranking ranking, boolean weighted, Storage storage) {
      assembler = new GraphAssembler(ranking, weighted, storage);
    }

    /**
     * Adds the next vertex, in ascending signed order of fingerprint. One that turns out to have no
     * edge is left out of the graph, but its miscounts are reported.
     */
    public Builder add(long fingerprint, byte[] id, Recovery recovery) {
      assembler.add(fingerprint, id, recovery);
      return this;
    }

    /** Says about how many neighbours the vertices will report in all. Only speed depends on it. */
    public Builder expectNeighbours(long count) {
      assembler.expectNeighbours(count);
      return this;
    }

    /** Says that several keys may hold one pair, so that a repeat is no anomaly. */
    public Builder expectRepeats(boolean expected) {
      assembler.expectRepeats(expected);
      return this;
    }

    /** Adds the sketch of one part of the stream. Together they must cover each change once. */
    public Builder addCostSketch(CostSketch part) {
      assembler.addCostSketch(part);
      return this;
    }

    public SparseGraph build() {
      return assembler.assemble();
    }
  }
}
