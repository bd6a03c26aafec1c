package io.pivotstream.topology.edges;

/** The edges that are present under {@code --edges set}, each by its ends' fingerprints. */
public sealed interface EdgeSet permits LoggedEdgeSet, RecordPerEdgeSet {
  /** In place of a score. */
  int NO_EDGE = -1;

  /** Gives a pair a score in thousandths, or {@link #NO_EDGE}, and returns what it had. */
  int replace(long u, long v, int score);

  long size();
}
