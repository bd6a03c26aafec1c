package io.pivotstream.testing;

import java.nio.ByteBuffer;
import java.util.HexFormat;

/** Bytes as text, for golden values that are written out field by field. */
public final class Hex {
  private Hex() {}

  public static String of(byte[] bytes) {
    return HexFormat.of().formatHex(bytes);
  }

  public static String of(ByteBuffer buffer) {
    byte[] bytes = new byte[buffer.remaining()];
    buffer.duplicate().get(bytes);
    return of(bytes);
  }

  public static String of(long value) {
    return HexFormat.of().toHexDigits(value);
  }

  /** Drops the spaces between fields. */
  public static String fields(String spaced) {
    return spaced.replace(" ", "");
  }

  public static byte[] bytes(String spaced) {
    return HexFormat.of().parseHex(fields(spaced));
  }
}
