package io.pivotstream.topology.edges;

import io.pivotstream.sketch.Scores;
import io.pivotstream.sketch.Varints;
import io.pivotstream.topology.format.Format;
import java.nio.ByteBuffer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * A set with a store entry for each edge, as the first release reads and writes it. A graph that
 * was created with this layout keeps it until it is reset, so that the release can still serve it.
 *
 * <p>A key is the two fingerprints, the lower first. Its value is the version, then the score in
 * thousandths (varint) unless that is 1.
 */
public final class RecordPerEdgeSet implements EdgeSet {
  private static final byte[] PRESENT = {Format.VERSION};

  private final KeyValueStore<Bytes, byte[]> store;
  private long size;

  /** Counts the store's entries, which takes a small part of the time that restoring them does. */
  public RecordPerEdgeSet(KeyValueStore<Bytes, byte[]> store) {
    this.store = store;
    try (KeyValueIterator<Bytes, byte[]> entries = store.all()) {
      entries.forEachRemaining(entry -> size++);
    }
  }

  @Override
  public long size() {
    return size;
  }

  @Override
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
