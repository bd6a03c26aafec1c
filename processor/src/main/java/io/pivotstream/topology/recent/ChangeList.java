package io.pivotstream.topology.recent;

import io.pivotstream.sketch.Varints;
import io.pivotstream.topology.format.Output;
import java.nio.ByteBuffer;

/**
 * Reads whole edge changes, in the order of their records. They are never stored.
 *
 * <pre>
 * offset  time    u's length × 2 + remove  u      v's length  v      score
 * varint  varint  varint                   UTF-8  varint      UTF-8  varint, in thousandths
 * </pre>
 *
 * The time is when the router read the record, in milliseconds of its own instance's clock.
 */
public final class ChangeList {
  private final ByteBuffer in;
  private int start;
  private long offset;
  private long time;
  private int lengthAndFlag;
  private int u;
  private int vLength;
  private int v;
  private int score;

  /** Stands before the first change in what remains of a heap buffer. */
  public ChangeList(ByteBuffer encoded) {
    in = encoded.slice();
  }

  static void write(
      Output out,
      long offset,
      long time,
      boolean remove,
      byte[] u,
      int uOffset,
      int uLength,
      byte[] v,
      int vOffset,
      int vLength,
      int score) {
    out.putVarint(offset).putVarint(time);
    out.putVarint(2L * uLength + (remove ? 1 : 0)).put(u, uOffset, uLength);
    out.putVarint(vLength).put(v, vOffset, vLength).putVarint(score);
  }

  /** Moves to the next change, if there is one. */
  public boolean next() {
    if (!in.hasRemaining()) {
      return false;
    }
    start = in.position();
    offset = Varints.get(in);
    time = Varints.get(in);
    lengthAndFlag = (int) Varints.get(in);
    u = in.position();
    vLength = (int) Varints.get(in.position(u + (lengthAndFlag >>> 1)));
    v = in.position();
    score = (int) Varints.get(in.position(v + vLength));
    return true;
  }

  /** Of its record in the edges topic. */
  public long offset() {
    return offset;
  }

  public long time() {
    return time;
  }

  public boolean removes() {
    return (lengthAndFlag & 1) != 0;
  }

  public byte[] u() {
    return copy(u, lengthAndFlag >>> 1);
  }

  public byte[] v() {
    return copy(v, vLength);
  }

  public int score() {
    return score;
  }

  void copyTo(Output out) {
    out.put(in.array(), in.arrayOffset() + start, in.position() - start);
  }

  private byte[] copy(int from, int length) {
    byte[] id = new byte[length];
    in.get(from, id);
    return id;
  }
}
