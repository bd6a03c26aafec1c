package io.pivotstream.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.pivotstream.client.internals.KafkaFailures;
import io.pivotstream.client.internals.TopicCheck;
import io.pivotstream.client.internals.TopicCreator;
import io.pivotstream.schemas.Json;
import io.pivotstream.service.internals.setup.GraphSetup;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.utils.Bytes;
import org.awaitility.core.ThrowingRunnable;

/** What an operator, or retention, might do to a graph's topics. Each waits until it shows. */
public record TopicEdits(LiveGraph graph) {
  public void create(String topic, int partitions, Map<String, String> config) {
    new TopicCreator(graph.admin(), 1).ensure(topic, partitions, config);
  }

  public void delete(String topic) {
    new TopicCreator(graph.admin(), 1).delete(topic);
  }

  public boolean exists(String topic) {
    return TopicCreator.describe(graph.admin(), topic).isPresent();
  }

  public String config(String topic, String name) {
    return TopicCheck.configs(graph.admin(), Set.of(topic)).get(topic).get(name).value();
  }

  public void set(String topic, String name, String value) {
    var change = new AlterConfigOp(new ConfigEntry(name, value), AlterConfigOp.OpType.SET);
    var resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    KafkaFailures.await(
        "alter", graph.admin().incrementalAlterConfigs(Map.of(resource, List.of(change))).all());
    await().until(() -> value.equals(config(topic, name)));
  }

  /** Deletes the records below an offset of the first partition. */
  public void expire(String topic, long offset) {
    var records = Map.of(new TopicPartition(topic, 0), RecordsToDelete.beforeOffset(offset));
    KafkaFailures.await("expire", graph.admin().deleteRecords(records).all());
  }

  /** Deletes all of a topic's records. */
  public void expireAll(String topic) {
    Map<TopicPartition, RecordsToDelete> records = new HashMap<>();
    graph
        .endOffsets(topic)
        .forEach((partition, end) -> records.put(partition, RecordsToDelete.beforeOffset(end)));
    KafkaFailures.await("expire", graph.admin().deleteRecords(records).all());
  }

  /** As {@code kafka-consumer-groups.sh --reset-offsets} does, once the group is empty. */
  public void resetOffset(TopicPartition partition, long offset) {
    var offsets = Map.of(partition, new OffsetAndMetadata(offset));
    onceTheGroupIsEmpty(
        () -> graph.admin().alterConsumerGroupOffsets(graph.group(), offsets).all().get());
  }

  /** Drops the group's offsets, once the group is empty. */
  public void expireOffsets() {
    onceTheGroupIsEmpty(
        () -> graph.admin().deleteConsumerGroups(List.of(graph.group())).all().get());
  }

  public void write(String topic, String value) {
    write(topic, "key".getBytes(UTF_8), value.getBytes(UTF_8));
  }

  /** Appends a record to the first partition. */
  public void write(String topic, byte[] key, byte[] value) {
    try (var producer = graph.producer(Map.of())) {
      producer.send(new ProducerRecord<>(topic, 0, key, value));
    }
  }

  /** Leaves the settings of a stopped graph as the first release would have written them. */
  public void makeReleased() {
    rewriteSettings(settings -> settings.put("format", 1).remove(List.of("revision", "edgeLog")));
  }

  /** Creates a graph, so that its set gets a store entry and a changelog record for each edge. */
  public static void createAsReleased(LiveGraph graph) {
    new GraphSetup(graph.config("unused").build(), graph.admin()).open();
    new TopicEdits(graph).makeReleased();
  }

  /** Replaces the settings of a stopped graph with its first ones, edited. */
  public void rewriteSettings(Consumer<ObjectNode> edit) {
    String topic = graph.names().settings();
    ObjectNode settings = Json.read(graph.records(topic).get(0).value(), ObjectNode.class);
    edit.accept(settings);
    delete(topic);
    create(topic, 1, Map.of("cleanup.policy", "compact"));
    write(topic, settings.toString());
  }

  /** Has the broker's own cleaner do in seconds what takes it a day. */
  public static void compactAwayTombstones(LiveGraph graph, String name) throws Exception {
    List<AlterConfigOp> eager =
        Map.of("segment.ms", "1", "delete.retention.ms", "1", "min.cleanable.dirty.ratio", "0")
            .entrySet()
            .stream()
            .map(entry -> new ConfigEntry(entry.getKey(), entry.getValue()))
            .map(entry -> new AlterConfigOp(entry, AlterConfigOp.OpType.SET))
            .toList();
    var topic = new ConfigResource(ConfigResource.Type.TOPIC, name);
    graph.admin().incrementalAlterConfigs(Map.of(topic, eager)).all().get();
    Map<Bytes, ConsumerRecord<byte[], byte[]>> latest = new LinkedHashMap<>();
    for (var record : graph.records(name)) {
      latest.remove(Bytes.wrap(record.key()));
      latest.put(Bytes.wrap(record.key()), record);
    }
    var live = latest.values().stream().filter(record -> record.value() != null).toList();
    var last = live.get(live.size() - 1);
    try (var producer = graph.producer(Map.of())) {
      await()
          .atMost(LiveGraph.TIMEOUT)
          .until(
              () -> {
                // Only a write closes a segment, and this one changes nothing.
                producer.send(new ProducerRecord<>(name, 0, last.key(), last.value())).get();
                return graph.records(name).stream().allMatch(one -> one.value() != null);
              });
    }
  }

  private static void onceTheGroupIsEmpty(ThrowingRunnable change) {
    await().atMost(LiveGraph.TIMEOUT).ignoreExceptions().untilAsserted(change);
  }
}
