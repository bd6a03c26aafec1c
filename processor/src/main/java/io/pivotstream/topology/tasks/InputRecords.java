package io.pivotstream.topology.tasks;

import io.pivotstream.input.MalformedException;
import io.pivotstream.schemas.Reject;
import java.util.Arrays;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** How the processors that read users' topics admit a record, or turn it away. */
public final class InputRecords {
  private InputRecords() {}

  public static void admit(Record<byte[], byte[]> record) throws MalformedException {
    admit(hasTimestamp(record));
  }

  public static boolean hasTimestamp(Record<byte[], byte[]> record) {
    return record.headers().lastHeader(ArrivalTimeExtractor.INVALID) == null;
  }

  public static void admit(boolean hasTimestamp) throws MalformedException {
    if (!hasTimestamp) {
      throw new MalformedException("the record's timestamp is invalid: it is negative or missing");
    }
  }

  public static Reject reject(
      Record<byte[], byte[]> record, RecordMetadata source, MalformedException cause) {
    return Reject.of(
        cause.reason(), source.topic(), source.partition(), source.offset(), record.value());
  }

  /** The record's own key, cut short if it would make the reject too large to send. */
  public static byte @Nullable [] rejectKey(byte @Nullable [] key) {
    return key == null || key.length <= Reject.VALUE_BYTES
        ? key
        : Arrays.copyOf(key, Reject.VALUE_BYTES);
  }
}
