package io.pivotstream.topology.tasks;

import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.jspecify.annotations.Nullable;

/**
 * Consecutive records of a partition, on their way through Streams as the header of a single
 * record. Streams' queues, timestamps and metrics cost more for each record than a router does.
 *
 * <p>That record has the offset of the first. Streams commits the offset at the head of a queue, or
 * the consumer's own once the queue is empty, so either all of a bundle is committed or none.
 */
public record RecordBundle(List<ConsumerRecord<byte[], byte[]>> records) implements Header {
  private static final String KEY = "pivotstream.bundle";

  /** No commit comes inside a bundle, so one ends once it has this much. */
  private static final int FULL_BYTES = 256 << 10;

  /** The records that stand for these, which are of one partition. */
  public static List<ConsumerRecord<byte[], byte[]>> of(
      List<ConsumerRecord<byte[], byte[]>> records) {
    List<ConsumerRecord<byte[], byte[]>> bundles = new ArrayList<>();
    int first = 0;
    long bytes = 0;
    for (int end = 1; end <= records.size(); end++) {
      bytes += records.get(end - 1).serializedValueSize();
      if (bytes >= FULL_BYTES || end == records.size()) {
        bundles.add(bundle(records.subList(first, end)));
        first = end;
        bytes = 0;
      }
    }
    return bundles;
  }

  private static ConsumerRecord<byte[], byte[]> bundle(
      List<ConsumerRecord<byte[], byte[]>> records) {
    ConsumerRecord<byte[], byte[]> first = records.get(0);
    return new ConsumerRecord<>(
        first.topic(),
        first.partition(),
        first.offset(),
        0,
        TimestampType.CREATE_TIME,
        ConsumerRecord.NULL_SIZE,
        ConsumerRecord.NULL_SIZE,
        null,
        null,
        new RecordHeaders().add(new RecordBundle(records)),
        first.leaderEpoch());
  }

  /** Null for an ordinary record, even if its producer has given it a header of this name. */
  public static @Nullable RecordBundle in(Headers headers) {
    return headers.lastHeader(KEY) instanceof RecordBundle bundle ? bundle : null;
  }

  @Override
  public String key() {
    return KEY;
  }

  @Override
  public byte @Nullable [] value() {
    return null;
  }

  /** Streams may log a record's headers, and these are users' data. */
  @Override
  public String toString() {
    return records.size() + " records";
  }
}
