package io.pivotstream.topology.vertices;

import io.pivotstream.topology.format.Format;
import io.pivotstream.topology.format.Output;
import io.pivotstream.topology.tasks.StoreRecovery;
import java.nio.ByteBuffer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * One sequence of bytes in the page store, cut into as many values as it needs.
 *
 * <pre>
 * key    kind (1 byte), name (8 bytes, sign bit flipped), chunk (4 bytes)
 * value  version, the next of the bytes
 * </pre>
 *
 * Keys sort by kind, then name, then chunk, so an iterator meets each sequence whole and in order.
 *
 * <p>A store can hold stray chunks, whose tombstones it missed (see {@link StoreRecovery}). So the
 * presence of a key never says how long a sequence is. The directory says it for a page, and any
 * other sequence ends with its first chunk that is not full.
 */
public record Chunks(byte kind, long name) {
  public static final Chunks SEAL = new Chunks((byte) 0, 0);
  public static final Chunks DIRECTORY = new Chunks((byte) 1, 0);
  public static final Chunks COST_SKETCH = new Chunks((byte) 2, 0);
  public static final String WHAT = "a vertex task's pages";

  private static final byte PAGE = 3;
  private static final int CHUNK_BYTES = Format.MAX_BYTES - 1;

  /** The page that holds the vertices from this fingerprint up to the next page's. */
  public static Chunks page(long start) {
    return new Chunks(PAGE, start);
  }

  public static boolean isFull(byte[] value) {
    return value.length == 1 + CHUNK_BYTES;
  }

  /** Reads the first {@code count} chunks, all of which must be there. */
  void read(KeyValueStore<Bytes, byte[]> store, int count, Output into) {
    for (int chunk = 0; chunk < count; chunk++) {
      byte[] value = store.get(key(chunk));
      if (value == null) {
        throw Format.damaged(WHAT);
      }
      into.put(Format.open(value, WHAT));
    }
  }

  /** Reads a sequence that is no page. It may have no chunk. */
  public ByteBuffer read(KeyValueStore<Bytes, byte[]> store) {
    Output all = new Output(0);
    byte[] value;
    int chunk = 0;
    do {
      value = store.get(key(chunk++));
      if (value != null) {
        all.put(Format.open(value, WHAT));
      }
    } while (value != null && isFull(value));
    return all.view();
  }

  /** Replaces a sequence that is no page. */
  public void write(KeyValueStore<Bytes, byte[]> store, ByteBuffer bytes) {
    boolean endsFull = bytes.remaining() % CHUNK_BYTES == 0;
    int chunk = write(store, 0, bytes);
    if (endsFull) {
      store.put(key(chunk++), new byte[] {Format.VERSION});
    }
    for (; store.get(key(chunk)) != null; chunk++) {
      store.put(key(chunk), null);
    }
  }

  /** Writes chunks from {@code first} on, and returns the number of the one after them. */
  int write(KeyValueStore<Bytes, byte[]> store, int first, ByteBuffer bytes) {
    int chunk = first;
    while (bytes.hasRemaining()) {
      byte[] value = new byte[1 + Math.min(bytes.remaining(), CHUNK_BYTES)];
      value[0] = Format.VERSION;
      bytes.get(value, 1, value.length - 1);
      store.put(key(chunk++), value);
    }
    return chunk;
  }

  void delete(KeyValueStore<Bytes, byte[]> store, int from, int to) {
    for (int chunk = from; chunk < to; chunk++) {
      store.put(key(chunk), null);
    }
  }

  public Bytes key(int chunk) {
    ByteBuffer key = ByteBuffer.allocate(13);
    return Bytes.wrap(key.put(kind).putLong(name ^ Long.MIN_VALUE).putInt(chunk).array());
  }
}
