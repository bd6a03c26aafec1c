package io.pivotstream.schemas;

import java.util.Arrays;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/**
 * An input record that could not be used.
 *
 * @param value the record's value in Base64, absent if it had none
 * @param truncated whether {@code value} holds only the first {@link #VALUE_BYTES} bytes
 */
public record Reject(
    String reason,
    String topic,
    int partition,
    long offset,
    @Nullable String value,
    boolean truncated) {
  /** How much of a rejected value is kept. */
  public static final int VALUE_BYTES = 64 << 10;

  /** Describes a record, cutting its value short if need be. */
  public static Reject of(
      String reason, String topic, int partition, long offset, byte @Nullable [] value) {
    if (value == null) {
      return new Reject(reason, topic, partition, offset, null, false);
    }
    byte[] kept = Arrays.copyOf(value, Math.min(value.length, VALUE_BYTES));
    String encoded = Base64.getEncoder().encodeToString(kept);
    return new Reject(reason, topic, partition, offset, encoded, kept.length < value.length);
  }
}
