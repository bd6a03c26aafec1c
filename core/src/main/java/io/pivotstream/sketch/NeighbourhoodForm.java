package io.pivotstream.sketch;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;

/**
 * One of the two ways to keep a {@link Neighbourhood}. A form never changes; applying a batch gives
 * a new one.
 *
 * <p>Its bytes start with a varint header of 4 × words + kind, where words counts the fingerprints
 * of a list or the terms of a sketch. Each form draws the rest.
 */
sealed interface NeighbourhoodForm permits NeighbourList, NeighbourSketch {
  int PLAIN_LIST = 0;
  int COUNTED_LIST = 1;
  int SKETCH = 2;

  /** No stream is long enough to reach this degree, and sums below it cannot overflow. */
  long MAX_DEGREE = 1L << 61;

  long degree();

  /** The sum of the fingerprints times their counts, in the field. */
  long hash();

  NeighbourhoodForm apply(long[] added, int addedCount, long[] removed, int removedCount);

  int byteSize();

  void write(ByteBuffer out);

  static long header(int words, int kind) {
    return 4L * words + kind;
  }

  static int kind(long header) {
    int kind = (int) (header & 3);
    if (kind > SKETCH) {
      throw corrupt("its kind is unknown");
    }
    return kind;
  }

  /** The header's count of words, once it is clear that the buffer can hold them. */
  static int words(long header, ByteBuffer in) {
    long words = header >>> 2;
    if (words > in.remaining() / Long.BYTES) {
      throw new BufferUnderflowException();
    }
    return (int) words;
  }

  static IllegalArgumentException corrupt(String cause) {
    return new IllegalArgumentException("Corrupt neighbourhood: " + cause + ".");
  }
}
