package io.pivotstream.run;

import io.pivotstream.client.KafkaSettings;
import io.pivotstream.client.RefusedException;
import io.pivotstream.client.internals.KafkaFailures;
import io.pivotstream.client.internals.TopicCreator;
import io.pivotstream.client.internals.TopicOffsets;
import io.pivotstream.client.internals.TopicReader;
import io.pivotstream.run.publish.ResultEncoder;
import io.pivotstream.schemas.Topics;
import io.pivotstream.topology.GraphSettings;
import io.pivotstream.topology.InternalNames;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.TopicPartition;

/**
 * One graph on one Kafka cluster, and the questions that its instances ask the brokers.
 *
 * @param edgesTopicId Kafka's id for the edges topic, which changes if it is created again
 * @param changelogIds the same for each changelog, by its name
 */
public record GraphAdmin(
    KafkaSettings kafka,
    Admin admin,
    Topics topics,
    InternalNames names,
    GraphSettings settings,
    String edgesTopicId,
    Map<String, String> changelogIds,
    ResultEncoder encoder) {

  public String rulesTopic() {
    return Topics.rules(names.graph());
  }

  public TopicDescription describe(String topic) {
    return describe(admin, topic);
  }

  public static TopicDescription describe(Admin admin, String topic) {
    return TopicCreator.describe(admin, topic).orElseThrow(() -> TopicIdentity.deleted(topic));
  }

  /** Refuses to go on if a topic that the state rests on is not the one that it was. */
  public void checkTopics() {
    checkEdgesTopic();
    Map<String, TopicDescription> found =
        TopicCreator.describe(admin, List.copyOf(changelogIds.keySet()));
    changelogIds.forEach(
        (changelog, id) -> {
          TopicDescription topic = found.get(changelog);
          if (topic == null || !topic.topicId().toString().equals(id)) {
            throw changelogDeleted(changelog);
          }
        });
  }

  /** Streams would make it again empty, and the graph would lose edges in silence. */
  public RefusedException changelogDeleted(String changelog) {
    return new RefusedException(
        ("Topic \"%s\" held part of the graph and was deleted. Rebuild the graph from \"%s\" with"
                + " pivotstream reset, or start a new graph with --graph.")
            .formatted(changelog, topics.edges()));
  }

  private void checkEdgesTopic() {
    TopicDescription found = TopicCreator.describe(admin, topics.edges()).orElse(null);
    if (found == null || !found.topicId().toString().equals(edgesTopicId)) {
      throw new RefusedException(
          ("Topic \"%s\" was deleted after the graph was created, so changes may be lost. Run"
                  + " pivotstream reset or start a new graph with --graph, and send all edges.")
              .formatted(topics.edges()));
    }
    if (found.partitions().size() != settings.routers()) {
      throw new RefusedException(settings.repartitioned(topics.edges()));
    }
  }

  /** Refuses an edges topic that ends below offsets that its routers have reached. */
  public void checkEdgesReach(Map<Integer, Long> routerOffsets) {
    List<TopicPartition> suspects = endingBelow(routerOffsets, endOffsets(topics.edges()));
    if (suspects.isEmpty()) {
      return;
    }
    // The admin client may have asked a deposed leader. A consumer sends the epoch that it expects.
    List<TopicPartition> shortened =
        endingBelow(routerOffsets, TopicReader.highWatermarks(kafka, suspects));
    if (!shortened.isEmpty()) {
      throw new RefusedException(
          GraphSettings.shortened(topics.edges(), shortened.get(0).partition()));
    }
  }

  private static List<TopicPartition> endingBelow(
      Map<Integer, Long> offsets, Map<TopicPartition, Long> ends) {
    return ends.entrySet().stream()
        .filter(end -> offsets.getOrDefault(end.getKey().partition(), 0L) > end.getValue())
        .map(Map.Entry::getKey)
        .toList();
  }

  /** The high watermarks. Unlike the last stable offsets, they are past every committed record. */
  public Map<TopicPartition, Long> endOffsets(String topic) {
    return TopicOffsets.of(admin, describe(topic), OffsetSpec.latest());
  }

  public Map<TopicPartition, Long> startOffsets(String topic) {
    return startOffsets(admin, topic);
  }

  public static Map<TopicPartition, Long> startOffsets(Admin admin, String topic) {
    return TopicOffsets.of(admin, describe(admin, topic), OffsetSpec.earliest());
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
            + " graph would be wrong. Send all edges to a new graph, or accept the loss: stop every"
            + " instance and reset group \"%s\" to the earliest offsets of that topic.")
        .formatted(partition.topic(), partition.partition(), names.applicationId());
  }
}
