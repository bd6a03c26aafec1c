package io.pivotstream.input.records;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * What a Schema Registry's serializers put before a value. No JSON starts so.
 *
 * <pre>
 * 0       schema id
 * 1 byte  4 bytes, big-endian
 * </pre>
 */
public final class RegistryHeader {
  public static final int BYTES = 5;

  private RegistryHeader() {}

  public static boolean isOn(byte @Nullable [] value) {
    return value != null && value.length >= BYTES && value[0] == 0;
  }

  public static int schemaId(byte[] value) {
    return ByteBuffer.wrap(value).getInt(1);
  }
}
