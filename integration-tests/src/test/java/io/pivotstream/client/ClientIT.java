package io.pivotstream.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.pivotstream.client.internals.TopicCreator;
import io.pivotstream.client.internals.TopicReader;
import io.pivotstream.schemas.Command;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Label;
import io.pivotstream.schemas.Topics;
import io.pivotstream.testing.TestBroker;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ClientIT {
  private final KafkaSettings kafka = TestBroker.shared().kafka();
  private final Topics topics = Topics.of(TestBroker.shared().newGraph());
  private final Admin admin = kafka.connect();
  private final TopicCreator creator = new TopicCreator(admin, null);

  @AfterEach
  void disconnect() {
    admin.close();
  }

  @Test
  void createsMissingTopicsAndLeavesExistingOnesAlone() throws Exception {
    assertThat(creator.ensurePublic(topics, 3)).isEqualTo(3);
    assertThat(creator.ensurePublic(topics, 5)).isEqualTo(3);

    assertThat(creator.partitions(topics.control())).hasValue(1);
    assertThat(setting(topics.edges(), "retention.ms")).isEqualTo("-1");
    assertThat(setting(topics.labels(), "cleanup.policy")).isEqualTo("compact");
    assertThat(setting(topics.runs(), "cleanup.policy")).isEqualTo("compact");
  }

  @Test
  void refusesAControlTopicWithSeveralPartitionsAndMoreReplicasThanBrokers() {
    creator.ensure(topics.control(), 2, Map.of());
    assertThatThrownBy(() -> creator.ensurePublic(topics, 1))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining("has 2 partitions");
    assertThatThrownBy(() -> new TopicCreator(admin, 3).ensure(topics.edges(), 1, Map.of()))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining("replication factor");
  }

  /** Small batches put several in flight at once, of which a new leader could refuse the first. */
  @Test
  void aNewTopicTakesAFloodOfChangesAtOnce() {
    Map<String, Object> hasty = kafka.streams();
    hasty.putAll(Map.of("batch.size", 4_096, "delivery.timeout.ms", 40_000));
    for (int round = 0; round < 8; round++) {
      Topics fresh = Topics.of(TestBroker.shared().newGraph());
      creator.ensure(fresh.edges(), 8, Map.of());
      try (EdgeSender sender = new EdgeSender(KafkaSettings.of(hasty), fresh)) {
        IntStream.range(0, 20_000).forEach(i -> sender.send(EdgeChange.add("a" + i, "b" + i)));
        sender.flush();
        assertThat(sender.acknowledged()).isEqualTo(20_000);
      }
    }
  }

  @Test
  void bothSpellingsOfAnEdgeShareAPartition() {
    creator.ensurePublic(topics, 4);
    try (EdgeSender sender = new EdgeSender(kafka, topics)) {
      for (int i = 0; i < 50; i++) {
        sender.send(EdgeChange.add("a" + i, "b" + i));
        sender.send(EdgeChange.remove("b" + i, "a" + i));
      }
      sender.flush();
      assertThat(sender.acknowledged()).isEqualTo(100);
    }
    Map<EdgeChange, Integer> partitions = new HashMap<>();
    TopicReader.readToEnd(
        kafka,
        topics.edges(),
        record -> partitions.put(Json.read(record.value(), EdgeChange.class), record.partition()));

    assertThat(partitions.values()).hasSize(100).contains(0, 1, 2, 3);
    for (int i = 0; i < 50; i++) {
      assertThat(partitions.get(EdgeChange.add("a" + i, "b" + i)))
          .isEqualTo(partitions.get(EdgeChange.remove("b" + i, "a" + i)));
    }
  }

  @Test
  void labelsFollowTombstonesAndSkipAnAbortedRunAtTheEnd() {
    creator.ensurePublic(topics, 2);
    try (var producer = transactional()) {
      producer.beginTransaction();
      producer.send(label("a", "c1"));
      producer.send(label("b", "c1"));
      producer.commitTransaction();
      producer.beginTransaction();
      producer.send(label("a", "c2"));
      producer.send(new ProducerRecord<>(topics.labels(), "b".getBytes(UTF_8), null));
      producer.commitTransaction();
      assertThat(LabelReader.read(kafka, topics)).isEqualTo(Map.of("a", "c2"));

      producer.beginTransaction();
      producer.send(label("a", "c3"));
      producer.flush();
      producer.abortTransaction();
      assertThat(LabelReader.read(kafka, topics)).isEqualTo(Map.of("a", "c2"));
    }
  }

  @Test
  void aRunThatIsBeingPublishedIsReadWhole() throws Exception {
    creator.ensurePublic(topics, 4);
    List<String> seen = new CopyOnWriteArrayList<>();
    try (var producer = transactional()) {
      producer.beginTransaction();
      producer.send(label("before", "c0"));
      producer.commitTransaction();
      producer.beginTransaction();
      producer.send(label("first", "c1")).get();
      var reading =
          CompletableFuture.runAsync(
              () ->
                  TopicReader.readUntilAtRest(
                      kafka, topics.labels(), record -> seen.add(new String(record.key(), UTF_8))));
      await().until(() -> seen.contains("before"));
      for (int i = 0; i < 20; i++) {
        producer.send(label("later" + i, "c1"));
      }
      producer.commitTransaction();
      reading.get(1, TimeUnit.MINUTES);
    }
    assertThat(seen).hasSize(22);
  }

  @Test
  void anUnansweredCommandStaysQueued() {
    RunRequester requester = new RunRequester(kafka, topics);
    Command command = Command.cluster("nightly");
    assertThatThrownBy(() -> requester.request(command, Duration.ofMinutes(10)))
        .isInstanceOf(UnavailableException.class)
        .hasMessageContaining("No instance has served this graph");

    creator.ensurePublic(topics, 1);
    assertThatThrownBy(() -> requester.request(command, Duration.ofMillis(1)))
        .isInstanceOf(UnavailableException.class)
        .hasMessageContaining("No instance answered run \"nightly\"");
    List<Command> queued = new ArrayList<>();
    TopicReader.readToEnd(
        kafka, topics.control(), record -> queued.add(Json.read(record.value(), Command.class)));
    assertThat(queued).containsExactly(command);
  }

  private KafkaProducer<byte[], byte[]> transactional() {
    Map<String, Object> config = kafka.producer();
    config.put("transactional.id", topics.labels());
    KafkaProducer<byte[], byte[]> producer = new KafkaProducer<>(config);
    producer.initTransactions();
    return producer;
  }

  private ProducerRecord<byte[], byte[]> label(String vertex, String cluster) {
    byte[] value = Json.write(new Label(vertex, cluster, null, "run"));
    return new ProducerRecord<>(topics.labels(), vertex.getBytes(UTF_8), value);
  }

  private String setting(String topic, String name) throws Exception {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    return admin.describeConfigs(List.of(resource)).all().get().get(resource).get(name).value();
  }
}
