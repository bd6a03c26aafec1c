package io.pivotstream.topology.tasks;

import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.streams.processor.TimestampExtractor;

/**
 * Gives each input record the time at which it comes to the head of its queue.
 *
 * <p>Producers' timestamps say nothing about a graph, and would pass on to changelogs and rejects,
 * where a wrong one upsets retention. A task reads its oldest timestamp first, so with these a
 * barrier waits for a millisecond's worth of edges, however long the backlog is.
 */
public final class ArrivalTimeExtractor implements TimestampExtractor {
  /** Tells the processor what it can no longer see: that the record's timestamp was negative. */
  static final String INVALID = "pivotstream.invalid-timestamp";

  @Override
  public long extract(ConsumerRecord<Object, Object> record, long partitionTime) {
    if (record.timestamp() < 0) {
      record.headers().add(INVALID, null);
    }
    return System.currentTimeMillis();
  }
}
