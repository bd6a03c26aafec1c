package io.pivotstream.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.client.internals.RuleRecords;
import io.pivotstream.client.internals.TopicReader;
import io.pivotstream.client.internals.TopicWriter;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Limits;
import io.pivotstream.schemas.Rule;
import io.pivotstream.schemas.Topics;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** Makes, withdraws and reads a graph's rules. The next run obeys what has been written. */
public final class RuleClient {
  private final KafkaSettings kafka;
  private final String topic;

  public RuleClient(KafkaSettings kafka, String graph) {
    this.kafka = kafka;
    this.topic = Topics.rules(graph);
  }

  /**
   * The rules by id, oldest first.
   *
   * @throws RefusedException if the graph has no rules topic
   */
  public Map<String, Rule> read() {
    LinkedHashMap<String, Rule> rules = new LinkedHashMap<>();
    TopicReader.readToEnd(kafka, topic, record -> RuleRecords.parse(record).applyTo(rules));
    return Collections.unmodifiableMap(rules);
  }

  /** Makes a rule, in place of any that has this id, and returns once Kafka has it. */
  public void put(String id, Rule rule) {
    putAll(Map.of(id, rule));
  }

  /**
   * Makes rules in the map's order, so that its last is the newest. It reads the topic first, so
   * give it many at once.
   *
   * @throws RefusedException if they would take the graph past {@link Limits#RULES}
   * @throws IllegalArgumentException if an id is empty, too long or not Unicode
   */
  public void putAll(Map<String, Rule> rules) {
    rules.keySet().forEach(id -> Limits.checkId("id", id));
    RuleRecords.checkRoom(read().keySet(), rules.keySet());
    TopicWriter.write(
        kafka,
        rules.entrySet().stream()
            .map(rule -> record(rule.getKey(), Json.write(rule.getValue())))
            .toList());
  }

  /** Withdraws a rule, and says whether there was one with this id. */
  public boolean withdraw(String id) {
    boolean found = read().containsKey(id);
    if (found) {
      TopicWriter.write(kafka, record(id, null));
    }
    return found;
  }

  private ProducerRecord<byte[], byte[]> record(String id, byte @Nullable [] value) {
    return new ProducerRecord<>(topic, 0, id.getBytes(UTF_8), value);
  }
}
