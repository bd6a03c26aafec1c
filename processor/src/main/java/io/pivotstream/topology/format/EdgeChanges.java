package io.pivotstream.topology.format;

import io.pivotstream.sketch.Scores;
import io.pivotstream.sketch.Varints;
import java.nio.ByteBuffer;

/**
 * Whole changes, end to end, before they are split into half-edges.
 *
 * <pre>
 * u's length × 2 + remove  v's length + shortfall × 2048  u      v
 * varint                   varint                         UTF-8  UTF-8
 * </pre>
 *
 * The shortfall is the thousandths by which the score is under 1.
 */
public final class EdgeChanges {
  private static final int LENGTHS = 2048;

  /** Takes changes, with scores in thousandths. The arrays are lent for the call. */
  @FunctionalInterface
  public interface Sink {
    void append(
        boolean remove,
        byte[] u,
        int uOffset,
        int uLength,
        byte[] v,
        int vOffset,
        int vLength,
        int score);
  }

  private EdgeChanges() {}

  public static void write(
      Output out,
      boolean remove,
      byte[] u,
      int uOffset,
      int uLength,
      byte[] v,
      int vOffset,
      int vLength,
      int score) {
    out.putVarint(2L * uLength + (remove ? 1 : 0))
        .putVarint(vLength + (long) (Scores.MAX - score) * LENGTHS);
    out.put(u, uOffset, uLength).put(v, vOffset, vLength);
  }

  /** Hands over each change in what remains of a heap buffer. */
  public static void read(ByteBuffer in, Sink sink) {
    byte[] bytes = in.array();
    while (in.hasRemaining()) {
      int lengthAndFlag = (int) Varints.get(in);
      int uLength = lengthAndFlag >>> 1;
      int lengthAndShortfall = (int) Varints.get(in);
      int vLength = lengthAndShortfall % LENGTHS;
      int score = Scores.MAX - lengthAndShortfall / LENGTHS;
      int u = in.arrayOffset() + in.position();
      in.position(in.position() + uLength + vLength);
      sink.append((lengthAndFlag & 1) != 0, bytes, u, uLength, bytes, u + uLength, vLength, score);
    }
  }
}
