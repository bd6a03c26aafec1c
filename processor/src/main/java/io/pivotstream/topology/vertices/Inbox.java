package io.pivotstream.topology.vertices;

import io.pivotstream.sketch.Varints;
import io.pivotstream.topology.format.Format;
import io.pivotstream.topology.format.HalfEdges;
import io.pivotstream.topology.format.Output;
import io.pivotstream.topology.tasks.InconsistentStoreException;
import java.nio.ByteBuffer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * The batches that a vertex task has received and not yet folded.
 *
 * <pre>
 * key                value, after the version
 * 0                  first slot, slot after the last, bytes (three varints)
 * 2, slot (8 bytes)  the cut that the batch came behind, or 0 (8 bytes); {@link HalfEdges}
 * </pre>
 *
 * Slots start again from 0 whenever it is empty, so that compaction has few keys to keep.
 */
public final class Inbox {
  private static final Bytes HEAD = Bytes.wrap(new byte[] {0});
  private static final String WHAT = "a vertex task's inbox";

  private final KeyValueStore<Bytes, byte[]> store;
  private long first;
  private long end;
  private long bytes;

  /** Every batch below this slot is behind {@code scannedFor}. It only saves looking again. */
  private long scanned;

  private long scannedFor;

  public Inbox(KeyValueStore<Bytes, byte[]> store) {
    this.store = store;
    byte[] stored = store.get(HEAD);
    if (stored != null) {
      ByteBuffer in = Format.open(stored, WHAT);
      first = Varints.get(in);
      end = Varints.get(in);
      bytes = Varints.get(in);
    }
    scanned = first;
    long found = 0;
    for (long slot = first; slot < end; slot++) {
      byte[] value = store.get(key(slot));
      found += value == null ? 0 : Format.open(value, WHAT).remaining() - Long.BYTES;
    }
    if (found != bytes) {
      throw new InconsistentStoreException(
          "has %d bytes in its inbox where it should have %d".formatted(found, bytes));
    }
  }

  public long bytes() {
    return bytes;
  }

  public void add(ByteBuffer halfEdges, long behind) {
    bytes += halfEdges.remaining();
    Output value = Format.start(Long.BYTES + halfEdges.remaining());
    store.put(key(end++), value.putLong(behind).put(halfEdges).toBytes());
    save();
  }

  /**
   * Removes batches until it has about {@code limit} bytes of them, or has seen all.
   *
   * @param cut batches that came behind this cut stay; with 0, none does
   */
  public ByteBuffer take(int limit, long cut) {
    if (cut != scannedFor) {
      scannedFor = cut;
      scanned = first;
    }
    Output taken = new Output((int) Math.min(bytes, limit + Format.MAX_BYTES));
    for (; scanned < end && taken.size() < limit; scanned++) {
      byte[] value = store.get(key(scanned));
      if (value != null) {
        ByteBuffer in = Format.open(value, WHAT);
        long behind = in.getLong();
        if (cut != 0 && behind == cut) {
          continue;
        }
        taken.put(in);
        store.put(key(scanned), null);
      }
      if (first == scanned) {
        first++;
      }
    }
    bytes -= taken.size();
    if (first == end) {
      first = 0;
      scanned = 0;
      end = 0;
    }
    save();
    return taken.view();
  }

  /** Whether the last {@link #take} left nothing that it could have taken. */
  boolean isDrained() {
    return scanned == end;
  }

  private void save() {
    store.put(HEAD, Format.start(30).putVarint(first).putVarint(end).putVarint(bytes).toBytes());
  }

  private static Bytes key(long slot) {
    return Bytes.wrap(ByteBuffer.allocate(9).put((byte) 2).putLong(slot).array());
  }
}
