package io.pivotstream.topology;

import io.pivotstream.input.MalformedException;
import io.pivotstream.schemas.Reject;
import java.util.Arrays;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** How the processors that read users' topics admit a record, or turn it away. */
final class Inputs {
  private Inputs() {}

  /**
   * Drops the record's headers and checks its timestamp. Streams copies the headers onto whatever
   * is stored or sent meanwhile, where large ones would exceed the broker's message size.
   */
  static void admit(Record<byte[], byte[]> record) throws MalformedException {
    Headers headers = record.headers();
    Header[] all = headers.toArray();
    if (all.length == 0) {
      return;
    }
    boolean invalid = headers.lastHeader(ArrivalTime.INVALID) != null;
    // Each removal walks the list, so many headers under one key are removed once.
    Arrays.stream(all).map(Header::key).distinct().forEach(headers::remove);
    if (invalid) {
      throw new MalformedException("the record's timestamp is invalid: it is negative or missing");
    }
  }

  static Reject reject(Record<byte[], byte[]> record, RecordMetadata source, Exception cause) {
    String reason = String.valueOf(cause.getMessage());
    return Reject.of(reason, source.topic(), source.partition(), source.offset(), record.value());
  }

  /** The record's own key, cut short if it would make the reject too large to send. */
  static byte @Nullable [] rejectKey(Record<byte[], byte[]> record) {
    byte[] key = record.key();
    return key == null || key.length <= Reject.VALUE_BYTES
        ? key
        : Arrays.copyOf(key, Reject.VALUE_BYTES);
  }
}
