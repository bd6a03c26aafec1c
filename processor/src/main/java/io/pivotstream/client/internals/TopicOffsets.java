package io.pivotstream.client.internals;

import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.TopicPartition;

/** Asks the leader of each of a topic's partitions for an offset. */
public final class TopicOffsets {
  private TopicOffsets() {}

  public static Map<TopicPartition, Long> of(
      Admin admin, TopicDescription topic, OffsetSpec which) {
    String name = topic.name();
    Map<TopicPartition, OffsetSpec> asked = new HashMap<>();
    topic.partitions().forEach(one -> asked.put(new TopicPartition(name, one.partition()), which));
    Map<TopicPartition, Long> offsets = new HashMap<>();
    KafkaFailures.await("read the offsets of \"" + name + "\"", admin.listOffsets(asked).all())
        .forEach((partition, found) -> offsets.put(partition, found.offset()));
    return offsets;
  }
}
