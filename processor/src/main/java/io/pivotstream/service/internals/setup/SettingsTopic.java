package io.pivotstream.service.internals.setup;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.client.KafkaSettings;
import io.pivotstream.client.internals.TopicCreator;
import io.pivotstream.client.internals.TopicReader;
import io.pivotstream.client.internals.TopicWriter;
import io.pivotstream.schemas.Json;
import io.pivotstream.topology.InternalNames;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Reads and writes the topic that holds a {@link StoredGraph}, or its copy during a reset.
 *
 * <p>If instances race to create a graph, the first record counts. A change adds a whole copy with
 * the next {@link Revision}, and of those too the first counts. The first release parses every
 * record, and uses the first.
 */
public final class SettingsTopic {
  private SettingsTopic() {}

  /** The graph's record, unless no instance has served it yet. */
  public static Optional<StoredGraph> find(KafkaSettings kafka, Admin admin, InternalNames names) {
    // All are read, so that a later release can shut this one out by adding a record.
    return readAll(kafka, admin, names.settings()).stream()
        .reduce((current, next) -> revises(next, current) ? next : current);
  }

  /** Every record of a topic, which need not exist. */
  static List<StoredGraph> readAll(KafkaSettings kafka, Admin admin, String topic) {
    List<byte[]> values = new ArrayList<>();
    if (TopicCreator.describe(admin, topic).isPresent()) {
      TopicReader.readToEnd(
          kafka, topic, record -> Optional.ofNullable(record.value()).ifPresent(values::add));
    }
    return values.stream().map(StoredGraph::read).toList();
  }

  /** Each record has a key of its own, so that compaction keeps the first. */
  static void append(KafkaSettings kafka, String topic, StoredGraph graph) {
    byte[] key = UUID.randomUUID().toString().getBytes(UTF_8);
    TopicWriter.write(kafka, new ProducerRecord<>(topic, 0, key, Json.write(graph)));
  }

  private static boolean revises(StoredGraph next, StoredGraph current) {
    return next.id().equals(current.id()) && next.latest().number() > current.latest().number();
  }
}
