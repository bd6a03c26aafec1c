package io.pivotstream.topology.vertices;

import io.pivotstream.sketch.Varints;
import io.pivotstream.topology.format.Output;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A vertex's id, and a second id if one has come with the same fingerprint. The two lowest are
 * kept, so that the order of changes does not show.
 *
 * <pre>
 * id's length × 2 + collided  id     if collided: other's length, other
 * varint                      UTF-8               varint          UTF-8
 * </pre>
 */
@SuppressWarnings("ArrayRecordComponent") // One is made for every vertex that a fold touches.
public record VertexIds(byte[] id, byte @Nullable [] other) {
  public VertexIds meet(byte[] seen) {
    int order = Arrays.compareUnsigned(seen, id);
    if (order < 0) {
      return new VertexIds(seen, id);
    }
    boolean second = order > 0 && (other == null || Arrays.compareUnsigned(seen, other) < 0);
    return second ? new VertexIds(id, seen) : this;
  }

  public void write(Output out) {
    out.putVarint(2L * id.length + (other == null ? 0 : 1)).put(id, 0, id.length);
    if (other != null) {
      out.putSized(other);
    }
  }

  public static VertexIds read(ByteBuffer in) {
    long lengthAndFlag = Varints.get(in);
    if (lengthAndFlag >>> 1 > in.remaining()) {
      throw new IllegalArgumentException("An id runs past the end.");
    }
    byte[] id = new byte[(int) (lengthAndFlag >>> 1)];
    in.get(id);
    return new VertexIds(id, (lengthAndFlag & 1) == 0 ? null : Output.getSized(in));
  }
}
