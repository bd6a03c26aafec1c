package io.pivotstream.schemas;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What one run did. A failed run has an {@code error}, counts of zero, and no {@code cost}, {@code
 * anomalies} or {@code offsets}.
 *
 * @param effort absent unless the method is {@link Method#REFINED}
 * @param finishedAt an ISO-8601 instant
 * @param stateBytes the keys and values in the vertex stores, added up
 * @param offsets the cut: for each partition of the edges topic, the first offset not covered
 * @param objective absent where it is the cost: with no scores, and a price of 1 for a missing pair
 * @param distinctSources as in {@link Command}; absent for none
 * @param rules absent where the graph has none
 */
public record Summary(
    String id,
    Status status,
    @Nullable String error,
    Method method,
    @Nullable Effort effort,
    String finishedAt,
    int vertices,
    long edges,
    int clusters,
    int labelsChanged,
    @Nullable Cost cost,
    int interestingVertices,
    int sketchedVertices,
    long stateBytes,
    @Nullable Anomalies anomalies,
    @Nullable Map<Integer, Long> offsets,
    Millis millis,
    @Nullable Objective objective,
    @Nullable String distinctSources,
    @Nullable Rules rules) {

  /** With no objective, sources or rules. */
  public Summary(
      String id,
      Status status,
      @Nullable String error,
      Method method,
      @Nullable Effort effort,
      String finishedAt,
      int vertices,
      long edges,
      int clusters,
      int labelsChanged,
      @Nullable Cost cost,
      int interestingVertices,
      int sketchedVertices,
      long stateBytes,
      @Nullable Anomalies anomalies,
      @Nullable Map<Integer, Long> offsets,
      Millis millis) {
    this(
        id,
        status,
        error,
        method,
        effort,
        finishedAt,
        vertices,
        edges,
        clusters,
        labelsChanged,
        cost,
        interestingVertices,
        sketchedVertices,
        stateBytes,
        anomalies,
        offsets,
        millis,
        null,
        null,
        null);
  }

  /** How a run ended. */
  public enum Status {
    SUCCEEDED,
    FAILED
  }

  /**
   * Edges between clusters, plus pairs inside a cluster that have no edge.
   *
   * @param exact whether {@code value} was counted rather than estimated
   * @param margin the half-width of a 99% interval around an estimate, else 0
   * @param pivot the cost of the run's Truncated-Pivot clustering
   * @param lowerBound a cost that no clustering of this graph can go below
   */
  public record Cost(long value, boolean exact, long margin, long pivot, long lowerBound) {}

  /**
   * The sum of the pairs' prices, which a run lowers in place of the {@link Cost} when the graph is
   * weighted or a missing pair's price is not 1.
   *
   * @param threshold the score at which a pair is neutral
   * @param missing the price of a pair inside a cluster that has no edge
   * @param exact whether every edge was known, so that {@code value} is no estimate
   * @param margin the half-width of a 99% interval around an estimate, else 0
   * @param lowerBound a value that no clustering of this graph can go below at these prices
   */
  public record Objective(
      double threshold,
      double missing,
      double value,
      boolean exact,
      double margin,
      double lowerBound) {}

  /**
   * Signs that the producers do not send what they should.
   *
   * @param repeatedEdges edges seen to be added more than once
   * @param negativeEdges edges seen to be removed more often than added
   * @param unrecoveredVertices vertices whose sketch should have given their neighbours but did not
   * @param fingerprintCollisions vertices under which two different ids have met
   * @param rejectedRecords records of the edges topic rejected since the graph was created
   * @param selfLoops changes ignored, since the graph was created, because both ends were one
   *     vertex
   * @param unmatchedRemovals removals, since the graph was created, that found no edge in a set
   * @param unkeyedRecords records, since the graph was created, that had no key although their
   *     order depends on one
   * @param examples a few of the above, in words
   */
  public record Anomalies(
      long repeatedEdges,
      long negativeEdges,
      long unrecoveredVertices,
      long fingerprintCollisions,
      long rejectedRecords,
      long selfLoops,
      long unmatchedRemovals,
      long unkeyedRecords,
      List<String> examples) {
    public Anomalies {
      examples = List.copyOf(examples);
    }

    /** With no unmatched removal and no unkeyed record. */
    public Anomalies(
        long repeatedEdges,
        long negativeEdges,
        long unrecoveredVertices,
        long fingerprintCollisions,
        long rejectedRecords,
        long selfLoops,
        List<String> examples) {
      this(
          repeatedEdges,
          negativeEdges,
          unrecoveredVertices,
          fingerprintCollisions,
          rejectedRecords,
          selfLoops,
          0,
          0,
          examples);
    }
  }

  /**
   * What became of the graph's rules.
   *
   * @param setAside those that newer rules contradict
   * @param examples a few of those, in words
   * @param offset the first offset of the rules topic that the run did not cover
   */
  public record Rules(int applied, int setAside, List<String> examples, @Nullable Long offset) {
    public Rules {
      examples = List.copyOf(examples);
    }

    /** For rules that come from no topic. */
    public Rules(int applied, int setAside, List<String> examples) {
      this(applied, setAside, examples, null);
    }
  }

  /**
   * The time that each phase took. {@code waiting} is {@code wait} in JSON, and includes the cut.
   */
  public record Millis(
      @JsonProperty("wait") long waiting, long gather, long solve, long publish, long total) {}
}
