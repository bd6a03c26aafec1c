package io.pivotstream.clustering.refine;

import io.pivotstream.clustering.graph.Prices;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.sketch.Scores;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Estimates what share of an uninteresting vertex's neighbours each other vertex has too, by
 * polling a weighted sample of its known neighbours. These <em>witnesses</em> are interesting, so
 * all their edges are known, and the estimate is as good for another vertex of either kind. Only
 * edges that attract count.
 *
 * <p>A neighbour by noise would blur the picture. So a first, short poll finds the witnesses that
 * agree with the others, and they get most of the votes in the second.
 */
final class CommonNeighbours {
  static final int BYTES_PER_VERTEX = 2 * SparseSums.BYTES_PER_KEY;

  private static final int MOST_VOTES = 128;
  private static final int FEWEST_VOTES = 48;

  /** A vertex with many unknown edges gets fewer votes, so that a poll reads about this many. */
  private static final int POLL_EDGES = 1 << 17;

  /** About how many of a witness's edges the first poll reads. */
  private static final int SHORT_POLL_EDGES = 512;

  /** A witness's say grows with this power of its agreement, from {@link #LEAST_SAY}. */
  private static final double SHARPNESS = 16;

  private static final double LEAST_SAY = 0.25;

  /** A neighbour of this many times the vertex's degree says little and takes long to ask. */
  private static final int OUTSIZED = 16;

  private final SparseGraph graph;
  private final float[] standsFor;

  /** The lowest score that attracts. */
  private final int leastScore;

  /** Those who are, or might have been, uninteresting. No other vertex gets votes. */
  private final BitSet candidates = new BitSet();

  /** For each candidate, the votes of the witnesses that are its neighbours. */
  private final SparseSums received;

  /** For each known neighbour, one more than the votes that it cast. */
  private final SparseSums cast;

  private int vertex;
  private int votes;

  /**
   * @param standsFor how many uninteresting vertices each interesting one stands for
   */
  CommonNeighbours(SparseGraph graph, Prices prices, float[] standsFor) {
    leastScore = IntStream.rangeClosed(0, Scores.MAX).filter(prices::attracts).min().orElseThrow();
    this.graph = graph;
    this.standsFor = standsFor;
    received = new SparseSums(graph.vertexCount());
    cast = new SparseSums(graph.vertexCount());
    for (int other = 0; other < graph.vertexCount(); other++) {
      if (standsFor[other] > 0 || graph.unknownDegree(other) > 0) {
        candidates.set(other);
      }
    }
  }

  /** Polls the neighbours of a vertex that has unknown edges, and forgets the last poll. */
  void pollFor(int subject) {
    Workers.stopIfInterrupted();
    vertex = subject;
    int unknown = graph.unknownDegree(vertex);
    votes = Math.max(FEWEST_VOTES, Math.min(MOST_VOTES, POLL_EDGES / unknown));
    double[] says = new double[graph.knownDegree(vertex)];
    for (int i = 0; i < says.length; i++) {
      boolean outsized = graph.degree(neighbour(i)) > (long) OUTSIZED * graph.degree(vertex);
      boolean repels = graph.score(graph.firstEdge(vertex) + i) < leastScore;
      says[i] = outsized || repels ? 0 : 1 + standsFor[neighbour(i)];
    }
    // Vertices are in fingerprint order, so those below a limit are a fair sample.
    long limit = (long) graph.vertexCount() * SHORT_POLL_EDGES / unknown;
    poll(says, limit);
    favourAgreement(says, limit);
    poll(says, graph.vertexCount());
  }

  /** The number of vertices that got a vote. */
  int reachedCount() {
    return received.count();
  }

  int reached(int index) {
    return received.key(index);
  }

  /**
   * The share of the votes that a vertex got. It is no neighbour of itself, so its own are void.
   */
  double share(int other) {
    int valid = votes - votesOf(other);
    return valid == 0 ? 0 : received.sum(other) / (double) valid;
  }

  boolean isKnownNeighbour(int other) {
    return cast.sum(other) > 0;
  }

  /** An estimate of the unknown edges that go to vertices which got no vote. */
  double unreachedEdges() {
    double edges = 0;
    for (int i = 0; i < graph.knownDegree(vertex); i++) {
      edges += received.sum(neighbour(i)) == 0 ? standsFor[neighbour(i)] : 0;
    }
    return edges;
  }

  private int neighbour(int index) {
    return graph.target(graph.firstEdge(vertex) + index);
  }

  private int votesOf(int witness) {
    return Math.max(0, cast.sum(witness) - 1);
  }

  /** Deals out the votes by systematic sampling, in proportion to each neighbour's say. */
  private void poll(double[] says, long limit) {
    received.clear();
    cast.clear();
    double total = 0;
    for (double say : says) {
      total += say;
    }
    double passed = 0;
    int dealt = 0;
    for (int i = 0; i < says.length; i++) {
      passed += says[i];
      int share = total == 0 ? 0 : (int) Math.round(votes * passed / total) - dealt;
      dealt += share;
      cast.add(neighbour(i), 1 + share);
      if (share > 0) {
        vote(neighbour(i), share, limit);
      }
    }
  }

  private void vote(int witness, int share, long limit) {
    int end = graph.endEdge(witness);
    for (int edge = graph.firstEdge(witness); edge < end && graph.target(edge) < limit; edge++) {
      int other = graph.target(edge);
      if (candidates.get(other) && other != vertex && graph.score(edge) >= leastScore) {
        received.add(other, share);
      }
    }
  }

  /** Shifts say among the witnesses of high degree. The others have too few edges to judge by. */
  private void favourAgreement(double[] says, long limit) {
    double[] favour = new double[says.length];
    double before = 0;
    double after = 0;
    for (int i = 0; i < says.length; i++) {
      if (says[i] > 0 && standsFor[neighbour(i)] > 0) {
        favour[i] = StrictMath.pow(agreement(neighbour(i), limit), SHARPNESS);
        before += says[i];
        after += says[i] * favour[i];
      }
    }
    for (int i = 0; i < says.length && after > 0; i++) {
      if (standsFor[neighbour(i)] > 0) {
        says[i] *= LEAST_SAY + (1 - LEAST_SAY) * favour[i] / after * before;
      }
    }
  }

  /** The mean share of the other witnesses' votes that went to this one's neighbours. */
  private double agreement(int witness, long limit) {
    int own = votesOf(witness);
    long sum = 0;
    int seen = 0;
    int end = graph.endEdge(witness);
    for (int edge = graph.firstEdge(witness); edge < end && graph.target(edge) < limit; edge++) {
      int other = graph.target(edge);
      if (candidates.get(other) && other != vertex && graph.score(edge) >= leastScore) {
        sum += received.sum(other) - own;
        seen++;
      }
    }
    return sum == 0 ? 0 : sum / ((double) seen * (votes - own));
  }
}
