package io.pivotstream.topology.routing;

import io.pivotstream.topology.EdgeSemantics;
import io.pivotstream.topology.format.Format;
import io.pivotstream.topology.tasks.InconsistentStoreException;
import java.nio.ByteBuffer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * The edges that are present, for {@link EdgeSemantics#SET}. A key is the two fingerprints, the
 * lower first, and its value is the version alone.
 */
public final class EdgeSet {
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

  /** Adds or removes an edge, and says whether that changed the set. */
  public boolean change(boolean remove, long u, long v) {
    ByteBuffer pair = ByteBuffer.allocate(16).putLong(Math.min(u, v)).putLong(Math.max(u, v));
    Bytes key = Bytes.wrap(pair.array());
    byte[] stored = store.get(key);
    if (stored != null) {
      Format.open(stored, "the edge set");
    }
    if (remove != (stored != null)) {
      return false;
    }
    store.put(key, remove ? null : PRESENT);
    size += remove ? -1 : 1;
    return true;
  }
}
