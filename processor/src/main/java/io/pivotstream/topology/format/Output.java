package io.pivotstream.topology.format;

import io.pivotstream.sketch.Varints;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** A byte buffer that grows as it is written. Numbers of fixed width are big-endian. */
public final class Output {
  private static final int LONGEST_VARINT = 10;

  private ByteBuffer buffer;

  public Output(int expectedBytes) {
    buffer = ByteBuffer.allocate(expectedBytes);
  }

  public Output putByte(int value) {
    reserve(1).put((byte) value);
    return this;
  }

  public Output putLong(long value) {
    reserve(Long.BYTES).putLong(value);
    return this;
  }

  public Output putVarint(long value) {
    Varints.put(reserve(LONGEST_VARINT), value);
    return this;
  }

  public Output put(byte[] bytes, int offset, int length) {
    reserve(length).put(bytes, offset, length);
    return this;
  }

  /** Copies what remains of a heap buffer, and leaves its position where it was. */
  public Output put(ByteBuffer bytes) {
    return put(bytes.array(), bytes.arrayOffset() + bytes.position(), bytes.remaining());
  }

  /** Writes the length, then the bytes. {@link #getSized} reads them back. */
  public Output putSized(byte[] bytes) {
    return putVarint(bytes.length).put(bytes, 0, bytes.length);
  }

  /** Reads what {@link #putSized} wrote. */
  public static byte[] getSized(ByteBuffer in) {
    byte[] bytes = new byte[getCount(in)];
    in.get(bytes);
    return bytes;
  }

  /** Reads the number of things that follow, each of which takes at least a byte. */
  public static int getCount(ByteBuffer in) {
    long count = Varints.get(in);
    if (count < 0 || count > in.remaining()) {
      throw new IllegalArgumentException("A count of " + count + " runs past the end.");
    }
    return (int) count;
  }

  /** The buffer itself, with room for this many more bytes. */
  public ByteBuffer reserve(int bytes) {
    if (buffer.remaining() < bytes) {
      int size = buffer.position();
      int roomy = (int) Math.min(2L * buffer.capacity(), Integer.MAX_VALUE - 8);
      int capacity = Math.max(Math.addExact(size, bytes), roomy);
      buffer = ByteBuffer.wrap(Arrays.copyOf(buffer.array(), capacity)).position(size);
    }
    return buffer;
  }

  public int size() {
    return buffer.position();
  }

  public void clear() {
    buffer.clear();
  }

  /** What has been written, without a copy. It is valid until the next write. */
  public ByteBuffer view() {
    return ByteBuffer.wrap(buffer.array(), 0, size());
  }

  /** The array that holds what has been written, from its start. Valid until the next write. */
  public byte[] array() {
    return buffer.array();
  }

  public byte[] toBytes() {
    return Arrays.copyOf(buffer.array(), size());
  }
}
