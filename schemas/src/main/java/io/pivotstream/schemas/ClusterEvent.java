package io.pivotstream.schemas;

import java.util.List;

/**
 * Accounts for a cluster id that a run brought into use or retired.
 *
 * @param from the earlier clusters involved
 * @param size the cluster's size after the run
 */
public record ClusterEvent(String run, Type type, String cluster, List<String> from, int size) {
  public ClusterEvent {
    from = List.copyOf(from);
  }

  /** What happened to the cluster. */
  public enum Type {
    CREATED,
    MERGED,
    SPLIT,
    DISSOLVED
  }
}
