package io.pivotstream.topology.format;

import io.pivotstream.client.RefusedException;
import java.nio.ByteBuffer;

/** The version byte that starts every stored value and internal record. */
public final class Format {
  /** The version that this release writes, and the newest that it reads. */
  public static final int VERSION = 1;

  /** No stored value or internal record is larger, so default Kafka limits always suffice. */
  public static final int MAX_BYTES = 256_000;

  private Format() {}

  /** An output that holds the version byte, with room for {@code expectedBytes} after it. */
  public static Output start(int expectedBytes) {
    return new Output(1 + expectedBytes).putByte(VERSION);
  }

  /** The bytes after the version, once it is known to be one that this release reads. */
  public static ByteBuffer open(byte[] value, String what) {
    if (value.length == 0) {
      throw damaged(what);
    }
    check(Byte.toUnsignedInt(value[0]), VERSION, what);
    return ByteBuffer.wrap(value).position(1);
  }

  /** Refuses a version that a later release wrote. */
  public static void check(int version, int newest, String what) {
    if (version > newest) {
      throw new RefusedException(
          "Found %s in format %d, and this release reads up to format %d. Run a newer release."
              .formatted(what, version, newest));
    }
    if (version < 1) {
      throw damaged(what);
    }
  }

  /** The refusal for state that no release could have left. */
  public static RefusedException damaged(String what) {
    return new RefusedException(
        "The graph's state is damaged: cannot read "
            + what
            + ". Delete the data directory to restore it from Kafka; if that fails too, rebuild"
            + " the graph with pivotstream reset.");
  }
}
