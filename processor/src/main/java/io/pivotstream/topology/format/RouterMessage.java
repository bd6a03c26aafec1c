package io.pivotstream.topology.format;

import io.pivotstream.sketch.Varints;
import io.pivotstream.topology.cuts.RouterProgress;
import io.pivotstream.topology.cuts.SetAnomalies;
import java.nio.ByteBuffer;

/**
 * What one router sends to one vertex task.
 *
 * <pre>
 * version  router  sequence  kind  body
 * 1 byte   varint  varint    0     {@link HalfEdges}, to the end
 *                            1     cut (8 bytes), {@link RouterProgress}, {@link SetAnomalies}
 *                            2     cut (8 bytes)
 * </pre>
 *
 * @param sequence counts the messages between this router and this task, from 0, so that the task
 *     notices one that is replayed or lost
 */
public record RouterMessage(int router, long sequence, Body body) {
  public sealed interface Body {}

  public record Batch(ByteBuffer halfEdges) implements Body {}

  /** Everything that this router sent before is in the cut, and nothing that it sends after. */
  public record Take(long cut, RouterProgress progress, SetAnomalies anomalies) implements Body {}

  public record Release(long cut) implements Body {}

  public byte[] toBytes() {
    int bodyBytes = body instanceof Batch batch ? batch.halfEdges().remaining() : 48;
    Output out = Format.start(24 + bodyBytes).putVarint(router).putVarint(sequence);
    if (body instanceof Batch batch) {
      out.putByte(0).put(batch.halfEdges());
    } else if (body instanceof Take take) {
      take.progress().write(out.putByte(1).putLong(take.cut()));
      take.anomalies().write(out);
    } else if (body instanceof Release release) {
      out.putByte(2).putLong(release.cut());
    }
    return out.toBytes();
  }

  public static RouterMessage fromBytes(byte[] value) {
    String what = "a router's message";
    ByteBuffer in = Format.open(value, what);
    int router = (int) Varints.get(in);
    long sequence = Varints.get(in);
    Body body =
        switch (in.get()) {
          case 0 -> new Batch(in);
          case 1 -> new Take(in.getLong(), RouterProgress.read(in), SetAnomalies.read(in));
          case 2 -> new Release(in.getLong());
          default -> throw Format.damaged(what);
        };
    return new RouterMessage(router, sequence, body);
  }
}
