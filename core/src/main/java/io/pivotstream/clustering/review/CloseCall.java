package io.pivotstream.clustering.review;

import org.jspecify.annotations.Nullable;

/**
 * A decision that nearly went the other way, and the two vertices that a person should compare.
 *
 * @param score of the edge between u and v; null if no such edge is known, or the graph is not
 *     weighted
 * @param margin how much the objective would rise the other way. It is an estimate if some edges
 *     are unknown, and 0 where the other way looks no worse.
 * @param pairs the pairs of vertices that the other way would join or split
 */
public record CloseCall(
    Kind kind,
    String u,
    String v,
    @Nullable Double score,
    String clusterOfU,
    int sizeOfU,
    String clusterOfV,
    int sizeOfV,
    double margin,
    long pairs) {

  /** What nearly happened. */
  public enum Kind {
    /** Vertex u nearly sits in v's cluster. */
    MOVE,
    /** Vertex u nearly sits alone, and v is its strongest link in the cluster that they share. */
    LEAVE,
    /** The clusters of u and v nearly merge, and each is the most firmly held vertex of its own. */
    MERGE,
    /**
     * The cluster of u and v nearly splits in two, and each is the most firmly held of its part.
     */
    SPLIT
  }
}
