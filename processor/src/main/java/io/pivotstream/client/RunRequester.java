package io.pivotstream.client;

import io.pivotstream.client.internals.KafkaFailures;
import io.pivotstream.client.internals.TopicReader;
import io.pivotstream.client.internals.TopicWriter;
import io.pivotstream.schemas.Command;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Summary;
import io.pivotstream.schemas.Topics;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/** Sends a command to the control topic, and waits for its summary on the runs topic. */
public final class RunRequester {
  private static final Duration POLL = Duration.ofMillis(100);

  private final KafkaSettings kafka;
  private final Topics topics;

  public RunRequester(KafkaSettings kafka, Topics topics) {
    this.kafka = kafka;
    this.topics = topics;
  }

  /**
   * The summary of the command's run, whether that succeeded or failed. A command with no id is
   * given one. If its id already has a summary, that is the one returned.
   *
   * @throws UnavailableException if no summary comes in time; the command stays queued
   */
  public Summary request(Command command, Duration timeout) {
    long start = System.nanoTime();
    String id = command.id() == null ? UUID.randomUUID().toString() : command.id();
    byte[] key = id.getBytes(StandardCharsets.UTF_8);
    try (KafkaConsumer<byte[], byte[]> runs =
        new KafkaConsumer<>(TopicReader.lowLatencyConfig(kafka))) {
      follow(runs, command.id() != null);
      TopicWriter.write(
          kafka, new ProducerRecord<>(topics.control(), key, Json.write(command.withId(id))));
      do {
        for (ConsumerRecord<byte[], byte[]> record : runs.poll(POLL)) {
          if (Arrays.equals(record.key(), key) && record.value() != null) {
            return Json.read(record.value(), Summary.class);
          }
        }
      } while (Duration.ofNanos(System.nanoTime() - start).compareTo(timeout) < 0);
    } catch (KafkaException e) {
      throw KafkaFailures.explain("ask for a run", e);
    }
    throw new UnavailableException(
        ("No instance answered run \"%s\" in time. Its command stays in \"%s\" and runs when an"
                + " instance reaches it; ask with the same --id to wait again.")
            .formatted(id, topics.control()));
  }

  private void follow(KafkaConsumer<byte[], byte[]> runs, boolean fromStart) {
    List<TopicPartition> partitions = TopicReader.partitions(runs, topics.runs());
    if (partitions.isEmpty()) {
      throw new UnavailableException(
          "No instance has served this graph: topic \"%s\" does not exist at %s. Check --graph."
              .formatted(topics.runs(), kafka.bootstrapServers()));
    }
    runs.assign(partitions);
    if (fromStart) {
      runs.seekToBeginning(partitions);
    } else {
      runs.endOffsets(partitions).forEach(runs::seek);
    }
  }
}
