package io.pivotstream.files;

/** What a graph file's scores are read for. */
public enum ScoreUse {
  /** They decide which rows are edges, and are not kept. */
  FILTER,
  /** The same rows are edges, and their scores are kept as they stand, to be passed on. */
  FORWARD,
  /** They are passed on to a graph that has a minimum, so every row is an edge here. */
  DEFER,
  /** As {@code --weighted}: they are kept and must be in range, and the lowest is an edge too. */
  WEIGH
}
