package io.pivotstream.topology.tasks;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerInterceptor;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * Notes, for {@link SkippedInputGuard}, the last offset that each stream thread's consumer has
 * returned from each partition. Public so that Kafka can create it.
 */
public final class FetchedOffsets implements ConsumerInterceptor<byte[], byte[]> {
  /** A stream thread has one main consumer for life, and both polls it and runs its tasks. */
  private static final ThreadLocal<Map<TopicPartition, Long>> LAST =
      ThreadLocal.withInitial(HashMap::new);

  /** The calling thread's own map. */
  static Map<TopicPartition, Long> ofThisThread() {
    return LAST.get();
  }

  /** Notes that the calling thread's consumer has kept back the records from this offset on. */
  public static void keptBack(TopicPartition partition, long offset) {
    ofThisThread().put(partition, offset - 1);
  }

  @Override
  public ConsumerRecords<byte[], byte[]> onConsume(ConsumerRecords<byte[], byte[]> records) {
    for (TopicPartition partition : records.partitions()) {
      List<ConsumerRecord<byte[], byte[]>> fetched = records.records(partition);
      if (!fetched.isEmpty()) {
        ofThisThread().put(partition, fetched.get(fetched.size() - 1).offset());
      }
    }
    return records;
  }

  @Override
  public void onCommit(Map<TopicPartition, OffsetAndMetadata> offsets) {}

  @Override
  public void configure(Map<String, ?> configs) {}

  @Override
  public void close() {}
}
