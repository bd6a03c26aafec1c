package io.pivotstream.sketch;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.BufferOverflowException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Runs of big-endian 8-byte words in a buffer. They go through its array where it has one: in a
 * process that uses several kinds of buffer, each {@code getLong} is a virtual call.
 */
public final class Words {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  private Words() {}

  /** Fills the array from index {@code from} on. */
  public static void get(ByteBuffer in, long[] words, int from) {
    int count = words.length - from;
    int start = in.position();
    skip(in, count);
    if (!in.hasArray()) {
      in.slice(start, count * Long.BYTES).asLongBuffer().get(words, from, count);
      return;
    }
    byte[] bytes = in.array();
    int offset = in.arrayOffset() + start;
    for (int i = 0; i < count; i++) {
      words[from + i] = (long) LONGS.get(bytes, offset + i * Long.BYTES);
    }
  }

  /** Writes the array from index {@code from} on. */
  public static void put(ByteBuffer out, long[] words, int from) {
    int count = words.length - from;
    int start = out.position();
    if (count > out.remaining() / Long.BYTES) {
      throw new BufferOverflowException();
    }
    out.position(start + count * Long.BYTES);
    if (!out.hasArray()) {
      out.slice(start, count * Long.BYTES).asLongBuffer().put(words, from, count);
      return;
    }
    byte[] bytes = out.array();
    int offset = out.arrayOffset() + start;
    for (int i = 0; i < count; i++) {
      LONGS.set(bytes, offset + i * Long.BYTES, words[from + i]);
    }
  }

  static void skip(ByteBuffer in, int count) {
    if (count > in.remaining() / Long.BYTES) {
      throw new BufferUnderflowException();
    }
    in.position(in.position() + count * Long.BYTES);
  }
}
