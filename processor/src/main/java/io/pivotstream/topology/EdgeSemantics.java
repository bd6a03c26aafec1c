package io.pivotstream.topology;

/** What several changes to one edge add up to. Fixed when a graph is created. */
public enum EdgeSemantics {
  /** The edge is present while it has been added more often than removed, in whatever order. */
  COUNTED,
  /** The last change wins, so one edge's changes must share a partition. Stores every edge. */
  SET,
  /**
   * Each record key holds at most one edge, which its next record replaces. A pair is an edge while
   * any key holds it, with the highest of their scores. Stores every key's edge.
   */
  KEYED
}
