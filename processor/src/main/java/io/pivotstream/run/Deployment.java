package io.pivotstream.run;

import io.pivotstream.client.KafkaFailures;
import io.pivotstream.client.KafkaSettings;
import io.pivotstream.schemas.Topics;
import io.pivotstream.topology.GraphSettings;
import io.pivotstream.topology.InternalNames;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.TopicPartition;

/** One graph on one Kafka cluster, and the questions that its instances ask the brokers. */
public record Deployment(
    KafkaSettings kafka, Admin admin, Topics topics, InternalNames names, GraphSettings settings) {

  public TopicDescription describe(String topic) {
    return describe(admin, topic);
  }

  public static TopicDescription describe(Admin admin, String topic) {
    var call = admin.describeTopics(List.of(topic)).allTopicNames();
    return Objects.requireNonNull(
        KafkaFailures.await("look up topic \"" + topic + "\"", call).get(topic));
  }

  /** The high watermarks. Unlike the last stable offsets, they are past every committed record. */
  public Map<TopicPartition, Long> endOffsets(String topic) {
    return offsets(topic, OffsetSpec.latest());
  }

  public Map<TopicPartition, Long> startOffsets(String topic) {
    return offsets(topic, OffsetSpec.earliest());
  }

  /** How far the Streams application has got, on those partitions where it has committed. */
  public Map<TopicPartition, Long> committedOffsets() {
    String group = names.applicationId();
    var call = admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata();
    Map<TopicPartition, Long> committed = new HashMap<>();
    KafkaFailures.await("read the offsets of group \"" + group + "\"", call)
        .forEach(
            (partition, offset) -> {
              if (offset != null) {
                committed.put(partition, offset.offset());
              }
            });
    return committed;
  }

  /** Says that retention has deleted changes unread, and what can be done. */
  public String inputLost(TopicPartition partition) {
    return ("Retention deleted records of \"%s\" (partition %d) before they were read, so the"
            + " graph would be wrong. Send all edges to a new graph, or accept the loss by"
            + " resetting group \"%s\" to the earliest offsets of that topic.")
        .formatted(partition.topic(), partition.partition(), names.applicationId());
  }

  private Map<TopicPartition, Long> offsets(String topic, OffsetSpec which) {
    Map<TopicPartition, OffsetSpec> asked = new HashMap<>();
    describe(topic)
        .partitions()
        .forEach(partition -> asked.put(new TopicPartition(topic, partition.partition()), which));
    Map<TopicPartition, Long> offsets = new HashMap<>();
    KafkaFailures.await("read the offsets of \"" + topic + "\"", admin.listOffsets(asked).all())
        .forEach((partition, found) -> offsets.put(partition, found.offset()));
    return offsets;
  }
}
