package io.pivotstream.clustering.graph;

import io.pivotstream.clustering.storage.LongIntTable;
import io.pivotstream.clustering.storage.Storage;
import it.unimi.dsi.fastutil.HashCommon;

/**
 * How often a pair has been added with a score, less its removals, wherever a graph's edges do not
 * say so. They say 1 for an edge's own score, and 0 for any other. Not thread-safe.
 */
public final class EdgeCounts {
  /** What {@link #get} gives where the edges say it all. */
  public static final int AS_THE_EDGES_SAY = LongIntTable.ABSENT;

  private final LongIntTable counts;

  public EdgeCounts(Storage storage) {
    counts = new LongIntTable(storage, 0);
  }

  public boolean isEmpty() {
    return counts.size() == 0;
  }

  /** Takes two fingerprints in either order. */
  public int get(long u, long v, int score) {
    return isEmpty() ? AS_THE_EDGES_SAY : counts.get(key(u, v, score));
  }

  public void set(long u, long v, int score, long count) {
    counts.put(
        key(u, v, score), (int) Math.max(-Integer.MAX_VALUE, Math.min(Integer.MAX_VALUE, count)));
  }

  public void clear(long u, long v, int score) {
    if (!isEmpty()) {
      counts.remove(key(u, v, score));
    }
  }

  public void addAll(EdgeCounts other) {
    other.counts.forEach(counts::put);
  }

  /** Two pairs share a key as seldom as two ids share a fingerprint. */
  private static long key(long u, long v, int score) {
    return HashCommon.murmurHash3(HashCommon.murmurHash3(Math.min(u, v)) + score) + Math.max(u, v);
  }
}
