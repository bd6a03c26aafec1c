package io.pivotstream.sketch;

import java.nio.ByteBuffer;

/**
 * Whole numbers in one to ten bytes: seven bits to a byte, lowest first, with the top bit set on
 * all but the last (LEB128). Signed numbers are zigzagged first, so that small ones stay short.
 *
 * <p>Each number has one spelling. Reading any other throws {@link IllegalArgumentException}, and
 * running out of bytes throws {@link java.nio.BufferUnderflowException}.
 */
public final class Varints {
  private Varints() {}

  /** Writes the value as an unsigned number. */
  public static void put(ByteBuffer out, long value) {
    long rest = value;
    while ((rest & ~0x7FL) != 0) {
      out.put((byte) (rest | 0x80));
      rest >>>= 7;
    }
    out.put((byte) rest);
  }

  /** Reads an unsigned number. One of 2⁶³ or more comes back negative. */
  public static long get(ByteBuffer in) {
    byte first = in.get();
    return first >= 0 ? first : getRest(in, first & 0x7F);
  }

  private static long getRest(ByteBuffer in, long lowBits) {
    long value = lowBits;
    for (int shift = 7; ; shift += 7) {
      byte next = in.get();
      if (next == 0 || (shift == 63 && next != 1)) {
        throw new IllegalArgumentException("Corrupt varint: it is padded or over 64 bits long.");
      }
      value |= (next & 0x7FL) << shift;
      if (next > 0) {
        return value;
      }
    }
  }

  /** The bytes that {@link #put} writes. */
  public static int size(long value) {
    return (70 - Long.numberOfLeadingZeros(value | 1)) / 7;
  }

  public static void putSigned(ByteBuffer out, long value) {
    put(out, zigzag(value));
  }

  public static long getSigned(ByteBuffer in) {
    long zigzag = get(in);
    return (zigzag >>> 1) ^ -(zigzag & 1);
  }

  /** The bytes that {@link #putSigned} writes. */
  public static int sizeSigned(long value) {
    return size(zigzag(value));
  }

  private static long zigzag(long value) {
    return (value << 1) ^ (value >> 63);
  }
}
