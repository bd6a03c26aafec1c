package io.pivotstream.clustering.refine;

import io.pivotstream.clustering.graph.SparseGraph;

/**
 * How much other vertices resemble an uninteresting one: the cosine between their neighbourhoods,
 * estimated from a weighted sample of its known neighbours, the <em>witnesses</em>. A witness is
 * interesting, so all its edges are known, and the estimate is as good for a vertex of either kind.
 */
final class Likeness {
  /** Cosines are rounded to this many steps. */
  static final int GRADES = 20;

  /** The votes that the witnesses share, and so the most witnesses. */
  private static final int VOTES = 128;

  /** A neighbour of this many times the vertex's degree says little and takes long to ask. */
  private static final int OUTSIZED = 16;

  private final SparseGraph graph;
  private final float[] standsFor;

  /** For each vertex, the votes of the witnesses that are its neighbours. */
  private final Tally votes;

  /** For each known neighbour, one more than the votes that it cast. */
  private final Tally cast;

  private final byte[] grades;
  private int vertex;

  /**
   * @param standsFor how many uninteresting vertices each interesting one stands for
   */
  Likeness(SparseGraph graph, float[] standsFor) {
    this.graph = graph;
    this.standsFor = standsFor;
    votes = new Tally(graph.vertexCount());
    cast = new Tally(graph.vertexCount());
    grades = new byte[graph.vertexCount()];
  }

  /** The cosine in the middle of a grade. */
  static double cosine(int grade) {
    return (grade + 0.5) / GRADES;
  }

  /** Grades the vertices that share a witness with this one, forgetting the last. */
  void measureFrom(int from) {
    Workers.stopIfInterrupted();
    vertex = from;
    votes.clear();
    cast.clear();
    pollWitnesses();
    double degree = (double) graph.degree(vertex);
    for (int i = 0; i < count(); i++) {
      int other = other(i);
      // No vertex is its own neighbour, so a witness's own votes are left out of its share.
      int voters = VOTES - Math.max(0, cast.sum(other) - 1);
      double share = votes.sum(other) / (double) voters;
      double cosine = share * Math.sqrt(degree / (double) graph.degree(other));
      grades[i] = (byte) Math.min(GRADES - 1, (int) (cosine * GRADES));
    }
  }

  /** The number of graded vertices. */
  int count() {
    return votes.count();
  }

  int other(int index) {
    return votes.key(index);
  }

  int grade(int index) {
    return grades[index];
  }

  /** Notes, for each graded vertex that stands for others, whether it is a neighbour. */
  void observe(Rates rates) {
    for (int i = 0; i < count(); i++) {
      int other = other(i);
      if (standsFor[other] > 0) {
        rates.add(grade(i), standsFor[other], cast.sum(other) > 0);
      }
    }
  }

  /** Deals out the votes by systematic sampling, in proportion to what a neighbour stands for. */
  private void pollWitnesses() {
    double total = 0;
    for (int edge = graph.firstEdge(vertex); edge < graph.endEdge(vertex); edge++) {
      total += say(graph.target(edge));
    }
    double passed = 0;
    int dealt = 0;
    for (int edge = graph.firstEdge(vertex); edge < graph.endEdge(vertex); edge++) {
      int witness = graph.target(edge);
      passed += say(witness);
      int share = total == 0 ? 0 : (int) Math.round(VOTES * passed / total) - dealt;
      dealt += share;
      cast.add(witness, 1 + share);
      if (share > 0) {
        vote(witness, share);
      }
    }
  }

  private double say(int neighbour) {
    boolean outsized = graph.degree(neighbour) > (long) OUTSIZED * graph.degree(vertex);
    return outsized ? 0 : 1 + standsFor[neighbour];
  }

  private void vote(int witness, int share) {
    for (int edge = graph.firstEdge(witness), end = graph.endEdge(witness); edge < end; edge++) {
      int other = graph.target(edge);
      if (other != vertex) {
        votes.add(other, share);
      }
    }
  }
}
