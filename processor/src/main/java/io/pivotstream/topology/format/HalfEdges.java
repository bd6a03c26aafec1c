package io.pivotstream.topology.format;

import io.pivotstream.sketch.Scores;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Reads changes as one of their ends sees them. Batches, the inbox and the tails of pages all hold
 * them in this one encoding, in no order, so that any two can be joined end to end.
 *
 * <pre>
 * id's length × 2 + remove  id     neighbour's {@linkplain Scores#element element}
 * varint                    UTF-8  8 bytes
 * </pre>
 */
public final class HalfEdges {
  /** Hashes an id. */
  @FunctionalInterface
  public interface Fingerprints {
    long of(byte[] utf8, int offset, int length);
  }

  public static final int SMALLEST_BYTES = 2 + Long.BYTES;

  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  private final byte[] bytes;
  private final int limit;
  private int start;
  private int end;
  private int idOffset;
  private int lengthAndFlag;

  /** Stands before the first half-edge in what remains of a heap buffer. */
  public HalfEdges(ByteBuffer encoded) {
    bytes = encoded.array();
    end = encoded.arrayOffset() + encoded.position();
    limit = end + encoded.remaining();
  }

  public static void write(
      Output out, boolean remove, byte[] id, int offset, int length, long neighbour) {
    out.putVarint(2L * length + (remove ? 1 : 0)).put(id, offset, length).putLong(neighbour);
  }

  /** Moves to the next half-edge, if there is one. */
  public boolean next() {
    if (end == limit) {
      return false;
    }
    moveTo(end);
    return true;
  }

  /** Moves to the half-edge whose {@link #place} this is. */
  public void moveTo(int place) {
    start = place;
    idOffset = place + 1;
    lengthAndFlag = bytes[place];
    if (lengthAndFlag < 0) {
      // No id is so long that its varint needs a third byte.
      lengthAndFlag = (lengthAndFlag & 0x7F) | (Byte.toUnsignedInt(bytes[idOffset++]) << 7);
    }
    end = idOffset + idLength() + Long.BYTES;
    if (end > limit) {
      throw new IllegalArgumentException("A half-edge runs past the end.");
    }
  }

  public int place() {
    return start;
  }

  public long vertex(Fingerprints fingerprints) {
    return fingerprints.of(bytes, idOffset, idLength());
  }

  public long neighbour() {
    return (long) LONGS.get(bytes, end - Long.BYTES);
  }

  public boolean removes() {
    return (lengthAndFlag & 1) != 0;
  }

  public byte[] id() {
    return Arrays.copyOfRange(bytes, idOffset, idOffset + idLength());
  }

  public boolean hasId(byte[] id) {
    return Arrays.equals(bytes, idOffset, idOffset + idLength(), id, 0, id.length);
  }

  public void copyTo(Output out) {
    out.put(bytes, start, end - start);
  }

  private int idLength() {
    return lengthAndFlag >>> 1;
  }
}
