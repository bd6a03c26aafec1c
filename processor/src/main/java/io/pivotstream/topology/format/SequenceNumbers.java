package io.pivotstream.topology.format;

import io.pivotstream.sketch.Varints;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * How many {@link RouterMessage}s a task has exchanged with each of its peers. Both ends keep the
 * count, under key 1 of their store: the version, then one varint for each peer.
 */
public final class SequenceNumbers {
  private static final Bytes KEY = Bytes.wrap(new byte[] {1});

  private final KeyValueStore<Bytes, byte[]> store;
  private final long[] counts;

  public SequenceNumbers(KeyValueStore<Bytes, byte[]> store, int peers) {
    this.store = store;
    this.counts = new long[peers];
    byte[] stored = store.get(KEY);
    if (stored != null) {
      ByteBuffer in = Format.open(stored, "a task's message counts");
      for (int peer = 0; peer < peers; peer++) {
        counts[peer] = Varints.get(in);
      }
    }
  }

  /** The number that the next message to or from the peer bears. */
  public long next(int peer) {
    return counts[peer];
  }

  public long total() {
    return Arrays.stream(counts).sum();
  }

  /** Counts one message. {@link #save} must follow. */
  public long advance(int peer) {
    return counts[peer]++;
  }

  public void save() {
    Output out = Format.start(16 + 3 * counts.length);
    for (long count : counts) {
      out.putVarint(count);
    }
    store.put(KEY, out.toBytes());
  }
}
