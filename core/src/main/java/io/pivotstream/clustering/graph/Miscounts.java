package io.pivotstream.clustering.graph;

import io.pivotstream.clustering.storage.Storage;
import io.pivotstream.sketch.CostSketch;
import io.pivotstream.sketch.Scores;
import java.util.BitSet;

/** The edges that some vertex's list shows with a count other than 1, or with two scores. */
final class Miscounts {
  private final VertexTable vertices;
  private final boolean weighted;
  private final BitSet interesting;
  private final CostSketch costSketch;
  private final EdgeCounts counts;
  private final AnomalyLog log;

  /** For each vertex, by how much these edges make its degree overstate its neighbours. */
  private final long[] surplus;

  private long edges;
  private double repeats;
  private double weightedRepeats;

  /**
   * What the miscounts that show suggest about those that do not.
   *
   * @param share the share of edges that are miscounted
   * @param repeatedCount the count of the edge that a typical repeat belongs to, at least 2
   */
  record Pattern(double share, double repeatedCount) {}

  /** Each miscounted edge is logged once, and its count in the cost sketch corrected to 1 or 0. */
  Miscounts(
      VertexTable vertices,
      boolean weighted,
      BitSet interesting,
      CostSketch costSketch,
      AnomalyLog log,
      Storage storage) {
    this.interesting = interesting;
    this.counts = new EdgeCounts(storage);
    this.vertices = vertices;
    this.weighted = weighted;
    this.costSketch = costSketch;
    this.log = log;
    surplus = new long[vertices.size()];
  }

  /** Settles what one vertex's list shows. */
  void settle(int vertex, long element, long count, BitSet sketched) {
    int neighbour = weighted ? ElementResolver.owner(vertices, element) : vertices.indexOf(element);

    long excess = count > 0 ? count - 1 : count;
    // A list's degree leaves negative counts out, and a sketch's takes them in.
    surplus[vertex] += sketched.get(vertex) ? excess : Math.max(0, excess);
    boolean bothReport = neighbour >= 0 && !sketched.get(neighbour);
    if (bothReport && neighbour < vertex) {
      return;
    }
    if (!bothReport && neighbour >= 0) {
      surplus[neighbour] += excess;
    }
    long fingerprint = neighbour < 0 ? element : vertices.fingerprint(neighbour);
    int score = Scores.of(element, fingerprint);
    if (weighted) {
      log.miscount(vertex, neighbour, score, count);
    } else {
      log.miscount(vertex, neighbour, count);
    }
    correct(vertex, fingerprint, score, count, excess);
    if (neighbour >= 0 && (interesting.get(vertex) || interesting.get(neighbour))) {
      counts.set(vertices.fingerprint(vertex), fingerprint, score, count);
    }
  }

  /** Settles a second score of an edge, which only an interesting end shows. */
  void settleLowerScore(int vertex, int neighbour, int score, int highest) {
    if (vertex < neighbour || !interesting.get(neighbour)) {
      surplus[vertex]++;
      surplus[neighbour]++;
      log.lowerScore(vertex, neighbour, score, highest);
      correct(vertex, vertices.fingerprint(neighbour), score, 2, 1);
      long u = vertices.fingerprint(vertex);
      long v = vertices.fingerprint(neighbour);
      if (counts.get(u, v, score) == EdgeCounts.AS_THE_EDGES_SAY) {
        counts.set(u, v, score, 1);
      }
    }
  }

  EdgeCounts counts() {
    return counts;
  }

  long surplus(int vertex) {
    return surplus[vertex];
  }

  private void correct(int vertex, long neighbour, int score, long count, long excess) {
    costSketch.addEdge(vertices.fingerprint(vertex), neighbour, score, weighted, (int) -excess);
    edges++;
    if (count > 0) {
      repeats += (double) excess;
      weightedRepeats += (double) excess * (double) count;
    }
  }

  /** The pattern of the settled miscounts, which were seen among about this many edges. */
  Pattern pattern(int knownEdges) {
    return new Pattern(
        Math.min(1, (double) edges / Math.max(1, knownEdges)),
        repeats == 0 ? 2 : weightedRepeats / repeats);
  }
}
