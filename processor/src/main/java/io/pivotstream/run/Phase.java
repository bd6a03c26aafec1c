package io.pivotstream.run;

/** What a coordinator is doing. */
public enum Phase {
  IDLE,
  /** For the routers to read what came before the command. */
  WAIT,
  /** Taking the cut, and fetching each partition's adjacency. */
  GATHER,
  SOLVE,
  PUBLISH
}
