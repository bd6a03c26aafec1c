package io.pivotstream.topology;

import io.pivotstream.sketch.Varints;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Changes as one of their ends sees them, sorted by that end's fingerprint. Batches, the inbox and
 * the tails of pages all hold them in one encoding, so that any two can be joined end to end.
 *
 * <pre>
 * id's length × 2 + remove  id     neighbour's fingerprint
 * varint                    UTF-8  8 bytes
 * </pre>
 *
 * A length of 0 stands for the same id as the half-edge before.
 */
final class HalfEdges {
  /** Hashes an id. */
  @FunctionalInterface
  interface Fingerprints {
    long of(byte[] utf8, int offset, int length);
  }

  private static final int SMALLEST_BYTES = 1 + Long.BYTES;

  private final byte[] bytes;
  private final long[] vertices;
  private final long[] neighbours;

  /** Where the id is in {@code bytes}, above 32 bits that hold its length × 2 + remove. */
  private final long[] ids;

  /** Decodes what remains of a heap buffer, whose bytes must not change while this is in use. */
  HalfEdges(ByteBuffer encoded, Fingerprints fingerprints) {
    bytes = encoded.array();
    int most = encoded.remaining() / SMALLEST_BYTES;
    long[] readVertices = new long[most];
    long[] readNeighbours = new long[most];
    long[] readIds = new long[most];
    int size = 0;
    long vertex = 0;
    long id = 0;
    while (encoded.hasRemaining()) {
      int lengthAndFlag = (int) Varints.get(encoded);
      int length = lengthAndFlag >>> 1;
      if (length > 0) {
        int offset = encoded.arrayOffset() + encoded.position();
        encoded.position(encoded.position() + length);
        vertex = fingerprints.of(bytes, offset, length);
        id = ((long) offset << 32) | (2L * length);
      } else if (size == 0) {
        throw new IllegalArgumentException("The first half-edge has no id.");
      }
      long neighbour = encoded.getLong();
      readVertices[size] = vertex;
      readNeighbours[size] = neighbour;
      readIds[size++] = id | (lengthAndFlag & 1);
    }
    int[] order = new int[size];
    Arrays.setAll(order, index -> index);
    LongArrays.radixSortIndirect(order, readVertices, 0, size, false);
    vertices = arrange(readVertices, order);
    neighbours = arrange(readNeighbours, order);
    ids = arrange(readIds, order);
  }

  static void write(Output out, boolean remove, byte[] id, int offset, int length, long neighbour) {
    out.putVarint(2L * length + (remove ? 1 : 0)).put(id, offset, length).putLong(neighbour);
  }

  /** Encodes the half-edges from {@code from} up to {@code to}. */
  void write(Output out, int from, int to) {
    for (int index = from; index < to; index++) {
      int length = index > from && sameId(index, index - 1) ? 0 : idLength(index);
      write(out, removes(index), bytes, idOffset(index), length, neighbours[index]);
    }
  }

  int size() {
    return vertices.length;
  }

  long vertex(int index) {
    return vertices[index];
  }

  long neighbour(int index) {
    return neighbours[index];
  }

  boolean removes(int index) {
    return (ids[index] & 1) != 0;
  }

  byte[] id(int index) {
    return Arrays.copyOfRange(bytes, idOffset(index), idOffset(index) + idLength(index));
  }

  boolean sameId(int one, int other) {
    if (vertices[one] != vertices[other]) {
      return false;
    }
    int from = idOffset(one);
    int otherFrom = idOffset(other);
    return from == otherFrom
        || Arrays.equals(
            bytes, from, from + idLength(one), bytes, otherFrom, otherFrom + idLength(other));
  }

  private int idOffset(int index) {
    return (int) (ids[index] >>> 32);
  }

  private int idLength(int index) {
    return (int) ids[index] >>> 1;
  }

  private static long[] arrange(long[] values, int[] order) {
    long[] arranged = new long[order.length];
    for (int index = 0; index < order.length; index++) {
      arranged[index] = values[order[index]];
    }
    return arranged;
  }
}
