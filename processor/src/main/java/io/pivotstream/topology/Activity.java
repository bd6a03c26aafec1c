package io.pivotstream.topology;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;

/**
 * What this instance's tasks have done since it started, for metrics and progress. Work that is
 * rolled back and done again is counted again.
 */
public final class Activity {
  final LongAdder records = new LongAdder();
  final LongAdder rejects = new LongAdder();
  final Map<Integer, Long> bytesByPartition = new ConcurrentHashMap<>();

  /** Records read from the edges topic, rejected ones included. */
  public long recordsRead() {
    return records.sum();
  }

  /** Records of the edges and control topics that were rejected. */
  public long recordsRejected() {
    return rejects.sum();
  }

  /** The pages and pending half-edges of the vertex tasks that run here. */
  public long stateBytes() {
    return bytesByPartition.values().stream().mapToLong(Long::longValue).sum();
  }
}
