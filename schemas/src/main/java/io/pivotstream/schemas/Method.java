package io.pivotstream.schemas;

/** How a run clusters the graph. */
public enum Method {
  /** Truncated-Pivot, then local search from its result. */
  REFINED,
  /** Truncated-Pivot alone. */
  PIVOT
}
