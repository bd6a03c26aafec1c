package io.pivotstream.topology;

import java.nio.ByteBuffer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * The edges that are present, for {@link EdgeSemantics#SET}. A key is the two fingerprints, the
 * lower first, and its value is the version alone.
 */
final class EdgeSet {
  private static final byte[] PRESENT = {Format.VERSION};

  private final KeyValueStore<Bytes, byte[]> store;

  EdgeSet(KeyValueStore<Bytes, byte[]> store) {
    this.store = store;
  }

  /** Adds or removes an edge, and says whether that changed the set. */
  boolean change(boolean remove, long u, long v) {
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
    return true;
  }
}
