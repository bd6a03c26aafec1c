package io.pivotstream.topology.routing;

import io.pivotstream.sketch.Varints;
import io.pivotstream.topology.cuts.RouterProgress;
import io.pivotstream.topology.format.EdgeChanges;
import io.pivotstream.topology.format.Format;
import io.pivotstream.topology.format.Output;
import java.nio.ByteBuffer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * The changes that a router has read and not yet sent on.
 *
 * <p>It is kept on the heap and saved before each commit. It is stored in small slices, of which
 * only the new ones are written, so that saving stays cheap even if that is after every record.
 *
 * <pre>
 * key               value, after the version
 * 0                 head: {@link RouterProgress}, full slices (varint), the rest of the log
 * 2, slice (1 byte) 512 bytes of the log
 *
 * log = {@link EdgeChanges}
 * </pre>
 */
public final class RouterBuffer {
  static final Bytes HEAD = Bytes.wrap(new byte[] {0});

  private static final String WHAT = "a router's log";
  private static final int SLICE_BYTES = 512;

  /** With the largest change on top of it, the slices can still be numbered in a byte. */
  private static final int FULL_BYTES = 240 * SLICE_BYTES;

  private final KeyValueStore<Bytes, byte[]> store;
  private final Output log = new Output(FULL_BYTES + 16 * SLICE_BYTES);
  private final Output head = new Output(2 * SLICE_BYTES);

  /** How many of the log's slices the store has. */
  private int slices;

  private long offset;
  private long rejects;
  private long selfLoops;

  public RouterBuffer(KeyValueStore<Bytes, byte[]> store) {
    this.store = store;
    byte[] stored = store.get(HEAD);
    if (stored == null) {
      return;
    }
    ByteBuffer in = Format.open(stored, WHAT);
    RouterProgress progress = RouterProgress.read(in);
    offset = progress.offset();
    rejects = progress.rejects();
    selfLoops = progress.selfLoops();
    slices = (int) Varints.get(in);
    for (int slice = 0; slice < slices; slice++) {
      byte[] value = store.get(sliceKey(slice));
      if (value == null) {
        throw Format.damaged(WHAT);
      }
      log.put(Format.open(value, WHAT));
    }
    log.put(in);
  }

  /** The progress that a stored head holds. */
  static RouterProgress progressIn(byte[] head) {
    return RouterProgress.read(Format.open(head, WHAT));
  }

  /** The offset after the last record that was read. */
  long offset() {
    return offset;
  }

  RouterProgress progress(long covered) {
    return new RouterProgress(Math.max(offset, covered), rejects, selfLoops);
  }

  public void append(
      boolean remove,
      byte[] u,
      int uOffset,
      int uLength,
      byte[] v,
      int vOffset,
      int vLength,
      int score) {
    EdgeChanges.write(log, remove, u, uOffset, uLength, v, vOffset, vLength, score);
  }

  public void countReject() {
    rejects++;
  }

  void countSelfLoop() {
    selfLoops++;
  }

  boolean isFull() {
    return log.size() >= FULL_BYTES;
  }

  /** Hands over every change and forgets it. {@link #save} must follow before a commit. */
  void drain(HalfEdgeBatcher batcher) {
    EdgeChanges.read(log.view(), batcher::add);
    log.clear();
    while (slices > 0) {
      store.put(sliceKey(--slices), null);
    }
  }

  public void advanceTo(long newOffset) {
    offset = newOffset;
  }

  /** Brings the store up to date. */
  public void save() {

    byte[] bytes = log.array();
    for (; log.size() >= (slices + 1) * SLICE_BYTES; slices++) {
      Output slice = Format.start(SLICE_BYTES).put(bytes, slices * SLICE_BYTES, SLICE_BYTES);
      store.put(sliceKey(slices), slice.toBytes());
    }
    head.clear();
    progress(offset).write(head.putByte(Format.VERSION));
    int rest = slices * SLICE_BYTES;
    store.put(HEAD, head.putVarint(slices).put(bytes, rest, log.size() - rest).toBytes());
  }

  private static Bytes sliceKey(int slice) {
    return Bytes.wrap(new byte[] {2, (byte) slice});
  }
}
