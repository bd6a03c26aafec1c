package io.pivotstream.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Method;
import io.pivotstream.service.internals.runtime.StreamsClientSupplier;
import io.pivotstream.testing.LiveGraph;
import io.pivotstream.topology.EdgeSemantics;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.streams.KafkaClientSupplier;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.TaskCorruptedException;
import org.apache.kafka.streams.processor.TaskId;
import org.apache.kafka.streams.processor.internals.DefaultKafkaClientSupplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Streams loses records or writes when a rollback meets a rebalance. Consumers here force that. */
@Tag("slow")
class RolledBackTaskIT {
  @TempDir Path directory;

  private final AtomicBoolean rollBack = new AtomicBoolean();

  @Test
  void recordsThatTheConsumerWasLeftBeyondAreReadAgain() {
    try (LiveGraph live = new LiveGraph(directory, config -> config.partitions(1));
        Pivotstream graph = Pivotstream.open(live.config("a").build())) {
      StreamsBuilder builder = new StreamsBuilder();
      graph.addTo(builder);
      KafkaClientSupplier clients =
          new StreamsClientSupplier() {
            @Override
            public Consumer<byte[], byte[]> getConsumer(Map<String, Object> config) {
              return new ForgetfulConsumer(config, new TopicPartition(live.topics().edges(), 0));
            }
          };
      try (KafkaStreams streams =
          new KafkaStreams(builder.build(), graph.streamsProperties(), clients)) {
        graph.attach(streams);
        streams.start();
        live.send(List.of(EdgeChange.add("a", "b")));
        live.run(Method.PIVOT);

        rollBack.set(true);
        live.send(List.of(EdgeChange.add("c", "d")));
        await().atMost(LiveGraph.TIMEOUT).untilFalse(rollBack);
        live.send(List.of(EdgeChange.add("e", "f")));
        live.run(Method.PIVOT);

        assertThat(live.labels()).containsOnlyKeys("a", "b", "c", "d", "e", "f");
      }
    }
  }

  /** The router has written to its edge set when the vertex task is found corrupted. */
  @Test
  void writesThatStreamsAbortsDuringARebalanceAreMadeAgain() {
    try (LiveGraph live =
        new LiveGraph(directory, config -> config.partitions(1).edges(EdgeSemantics.SET))) {
      try (Pivotstream graph = Pivotstream.open(live.config("a").build())) {
        StreamsBuilder builder = new StreamsBuilder();
        graph.addTo(builder);
        Properties properties = graph.streamsProperties();
        KafkaClientSupplier own = new StreamsConfig(properties).getKafkaClientSupplier();
        KafkaClientSupplier clients =
            new DefaultKafkaClientSupplier() {
              @Override
              public Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
                return own.getProducer(config);
              }

              @Override
              public Consumer<byte[], byte[]> getConsumer(Map<String, Object> config) {
                return new RebalancingConsumer(
                    config, new TopicPartition(live.topics().edges(), 0));
              }
            };
        try (KafkaStreams streams = new KafkaStreams(builder.build(), properties, clients)) {
          graph.attach(streams);
          streams.start();
          live.run(Method.PIVOT);

          rollBack.set(true);
          live.send(List.of(EdgeChange.add("a", "b")));
          await().atMost(LiveGraph.TIMEOUT).untilFalse(rollBack);
          live.run(Method.PIVOT);
        }
      }

      assertThat(live.labels()).containsOnlyKeys("a", "b");
      assertThat(live.records(live.names().edgesChangelog())).hasSize(1);
    }
  }

  private final class RebalancingConsumer extends KafkaConsumer<byte[], byte[]> {
    private final TopicPartition edges;
    private boolean gaveEdges;

    RebalancingConsumer(Map<String, Object> config, TopicPartition edges) {
      super(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
      this.edges = edges;
    }

    @Override
    public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
      if (gaveEdges && rollBack.getAndSet(false)) {
        enforceRebalance();
        super.poll(Duration.ZERO);
        throw new TaskCorruptedException(Set.of(new TaskId(1, 0)));
      }
      ConsumerRecords<byte[], byte[]> records = super.poll(timeout);
      gaveEdges = !records.records(edges).isEmpty();
      return records;
    }
  }

  private final class ForgetfulConsumer extends KafkaConsumer<byte[], byte[]> {
    private final TopicPartition edges;
    private boolean rolledBack;

    ForgetfulConsumer(Map<String, Object> config, TopicPartition edges) {
      super(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
      this.edges = edges;
    }

    @Override
    public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
      ConsumerRecords<byte[], byte[]> records = super.poll(timeout);
      if (!records.records(edges).isEmpty() && rollBack.getAndSet(false)) {
        rolledBack = true;
        throw new TaskCorruptedException(Set.of(new TaskId(0, 0)));
      }
      return records;
    }

    @Override
    public void seek(TopicPartition partition, OffsetAndMetadata offset) {
      if (!rolledBack || !partition.equals(edges)) {
        super.seek(partition, offset);
      }
    }
  }
}
