package io.pivotstream.topology.routing;

import io.pivotstream.topology.tasks.ArrivalTimeExtractor;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.streams.processor.TimestampExtractor;
import org.jspecify.annotations.Nullable;

/**
 * Tells each router the leader epochs of its records, which Streams shows only to a timestamp
 * extractor. A router hears of a record on its own thread, one record before it processes it. The
 * records of a bundle after its first, it sees for itself.
 */
public final class LeaderEpochs implements TimestampExtractor {
  /** Hears of a record of one partition of the edges topic. */
  @FunctionalInterface
  interface Listener {
    void fetched(long offset, int leaderEpoch);
  }

  private final TimestampExtractor time = new ArrivalTimeExtractor();
  private final String edgesTopic;
  private final AtomicReferenceArray<@Nullable Listener> listeners;

  public LeaderEpochs(String edgesTopic, int routers) {
    this.edgesTopic = edgesTopic;
    this.listeners = new AtomicReferenceArray<>(routers);
  }

  /** Replaces the partition's listener, and returns what removes this one. */
  Runnable listen(int partition, Listener listener) {
    listeners.set(partition, listener);
    return () -> listeners.compareAndSet(partition, listener, null);
  }

  @Override
  public long extract(ConsumerRecord<Object, Object> record, long partitionTime) {
    if (record.partition() < listeners.length() && edgesTopic.equals(record.topic())) {
      Listener listener = listeners.get(record.partition());
      if (listener != null && record.leaderEpoch().isPresent()) {
        listener.fetched(record.offset(), record.leaderEpoch().get());
      }
    }
    return time.extract(record, partitionTime);
  }
}
