package io.pivotstream.topology.routing;

import io.pivotstream.sketch.Scores;
import io.pivotstream.sketch.Varints;
import io.pivotstream.topology.cuts.RouterProgress;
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
 * log    = any number of changes
 * change = u's length × 2 + remove  v's length + shortfall × 2048  u      v
 *          varint                   varint                         UTF-8  UTF-8
 * </pre>
 *
 * The shortfall is the thousandths by which the score is under 1.
 */
public final class RouterBuffer {
  static final Bytes HEAD = Bytes.wrap(new byte[] {0});

  private static final String WHAT = "a router's log";
  private static final int SLICE_BYTES = 512;
  private static final int LENGTHS = 2048;

  /** With the largest record on top of it, the slices can still be numbered in a byte. */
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
    log.putVarint(2L * uLength + (remove ? 1 : 0))
        .putVarint(vLength + (long) (Scores.MAX - score) * LENGTHS);
    log.put(u, uOffset, uLength).put(v, vOffset, vLength);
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
    ByteBuffer in = log.view();
    byte[] bytes = log.array();
    while (in.hasRemaining()) {
      int lengthAndFlag = (int) Varints.get(in);
      int uLength = lengthAndFlag >>> 1;
      int lengthAndShortfall = (int) Varints.get(in);
      int vLength = lengthAndShortfall % LENGTHS;
      int score = Scores.MAX - lengthAndShortfall / LENGTHS;
      int u = in.position();
      in.position(u + uLength + vLength);
      batcher.add((lengthAndFlag & 1) != 0, bytes, u, uLength, bytes, u + uLength, vLength, score);
    }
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
