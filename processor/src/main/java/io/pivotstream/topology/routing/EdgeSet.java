package io.pivotstream.topology.routing;

import io.pivotstream.sketch.Scores;
import io.pivotstream.sketch.Varints;
import io.pivotstream.topology.EdgeSemantics;
import io.pivotstream.topology.format.Format;
import io.pivotstream.topology.tasks.InconsistentStoreException;
import java.nio.ByteBuffer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * The edges that are present, for {@link EdgeSemantics#SET}. A key is the two fingerprints, the
 * lower first, and its value is the version, then the score in thousandths (varint) unless that is
 * 1.
 */
public final class EdgeSet {
  public static final int NO_EDGE = -1;

  private static final byte[] PRESENT = {Format.VERSION};

  private final KeyValueStore<Bytes, byte[]> store;
  private long size;

  /** Counts the store's entries, which takes a small part of the time that restoring them does. */
  public EdgeSet(KeyValueStore<Bytes, byte[]> store) {
    this.store = store;
    try (KeyValueIterator<Bytes, byte[]> entries = store.all()) {
      entries.forEachRemaining(entry -> size++);
    }
  }

  long size() {
    return size;
  }

  /** Compares the store with its router's count. With no count, only a fresh restore will do. */
  void check(long expectedSize, boolean afresh) {
    if (expectedSize == RouterStats.UNKNOWN) {
      if (!afresh && size > 0) {
        throw new InconsistentStoreException(
            "has an edge set from an earlier release, which kept no count to check it by");
      }
    } else if (size != expectedSize) {
      throw new InconsistentStoreException(
          "has %d edges where it should have %d".formatted(size, expectedSize));
    }
  }

  /** Gives a pair a score in thousandths, or {@link #NO_EDGE}, and returns what it had. */
  public int replace(long u, long v, int score) {
    ByteBuffer pair = ByteBuffer.allocate(16).putLong(Math.min(u, v)).putLong(Math.max(u, v));
    Bytes key = Bytes.wrap(pair.array());
    int before = scoreIn(store.get(key));
    if (score != before) {
      store.put(key, valueOf(score));
      size += (score == NO_EDGE ? 0 : 1) - (before == NO_EDGE ? 0 : 1);
    }
    return before;
  }

  private static int scoreIn(byte @Nullable [] value) {
    if (value == null) {
      return NO_EDGE;
    }
    ByteBuffer in = Format.open(value, "the edge set");
    return in.hasRemaining() ? (int) Varints.get(in) : Scores.MAX;
  }

  private static byte @Nullable [] valueOf(int score) {
    if (score == NO_EDGE) {
      return null;
    }
    return score == Scores.MAX ? PRESENT : Format.start(10).putVarint(score).toBytes();
  }
}
