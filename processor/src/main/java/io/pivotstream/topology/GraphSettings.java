package io.pivotstream.topology;

import io.pivotstream.input.ScorePolicy;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;

/**
 * What is fixed when a graph is created, because its stored state means nothing without it.
 *
 * @param partitions how many vertex tasks share the vertices
 * @param routers how many partitions the edges topic has
 * @param recordPerEdge whether a set is stored as the first release stores it
 */
public record GraphSettings(
    long seed,
    Budget budget,
    int trials,
    EdgeSemantics edges,
    int partitions,
    int routers,
    ScorePolicy scores,
    boolean recordPerEdge) {
  public GraphSettings {
    if (partitions < 1 || routers < 1) {
      throw new IllegalArgumentException("A graph needs at least one partition.");
    }
  }

  /** For a new graph. */
  public GraphSettings(
      long seed,
      Budget budget,
      int trials,
      EdgeSemantics edges,
      int partitions,
      int routers,
      ScorePolicy scores) {
    this(seed, budget, trials, edges, partitions, routers, scores, false);
  }

  /** For a new graph that ignores scores. */
  public GraphSettings(
      long seed, Budget budget, int trials, EdgeSemantics edges, int partitions, int routers) {
    this(seed, budget, trials, edges, partitions, routers, ScorePolicy.IGNORE);
  }

  public Ranking ranking() {
    return new Ranking(seed, budget, trials);
  }

  /**
   * The vertex task that keeps a vertex. Each has one range of fingerprints, so a gather that takes
   * the partitions in order gets the vertices in order.
   */
  public int partitionOf(long fingerprint) {
    return (int) ((((fingerprint ^ Long.MIN_VALUE) >>> 32) * partitions) >>> 32);
  }

  /** Says why a graph cannot go on once its edges topic has lost records from its end. */
  public static String shortened(String edgesTopic, int partition) {
    return ("Topic \"%s\" (partition %d) has lost its newest records, as after an unclean leader"
            + " election or a power cut. The graph holds changes that the topic does not, and would"
            + " pass over those that take their offsets. Rebuild it with pivotstream reset.")
        .formatted(edgesTopic, partition);
  }

  /** Says why a graph cannot go on once its edges topic has other partitions. */
  public String repartitioned(String edgesTopic) {
    return ("Topic \"%s\" had %d partitions when the graph was created, and that has changed."
            + " Run pivotstream reset, or start a new graph on it with --graph and --edges-topic.")
        .formatted(edgesTopic, routers);
  }
}
