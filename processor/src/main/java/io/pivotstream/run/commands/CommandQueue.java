package io.pivotstream.run.commands;

import io.pivotstream.client.internals.Consumers;
import io.pivotstream.input.CommandParser;
import io.pivotstream.input.MalformedException;
import io.pivotstream.run.GraphAdmin;
import io.pivotstream.run.history.RunHistory;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/**
 * The commands that have no summary yet, oldest first. The control topic stores them: a new
 * coordinator reads it from the start, and passes over those that the history has.
 */
public final class CommandQueue implements AutoCloseable {
  /** More commands than this do not wait; they fail. */
  public static final int CAPACITY = 100;

  private final RunHistory history;
  private final RunPolicy policy;
  private final TopicPartition partition;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Map<String, RunRequest> waiting = new LinkedHashMap<>();

  public CommandQueue(GraphAdmin graphAdmin, RunHistory history, RunPolicy policy) {
    this.history = history;
    this.policy = policy;
    this.partition = new TopicPartition(graphAdmin.topics().control(), 0);
    this.consumer = new KafkaConsumer<>(graphAdmin.kafka().consumer());
    consumer.assign(List.of(partition));
  }

  /**
   * Reads some more of the topic, and returns the commands for which there is no room. The history
   * must be up to date.
   */
  public List<RunRequest> read(Duration timeout) {
    Map<String, RunRequest> excess = new LinkedHashMap<>();
    for (ConsumerRecord<byte[], byte[]> record : consumer.poll(timeout)) {
      parse(record)
          .filter(request -> !history.contains(request.id()) && !waiting.containsKey(request.id()))
          .ifPresent(
              request ->
                  (waiting.size() < CAPACITY ? waiting : excess)
                      .putIfAbsent(request.id(), request));
    }
    return List.copyOf(excess.values());
  }

  /** Whether the last fetch showed more than has been read. */
  public boolean isBehind() {
    return consumer.currentLag(partition).orElse(0) > 0;
  }

  /** Whether a fetch has shown that there is no more to read. */
  public boolean isAtEnd() {
    return consumer.currentLag(partition).orElse(1) == 0;
  }

  public Optional<RunRequest> take() {
    Optional<RunRequest> first = waiting.values().stream().findFirst();
    first.ifPresent(request -> waiting.remove(request.id()));
    return first;
  }

  public int size() {
    return waiting.size();
  }

  @Override
  public void close() {
    Consumers.closeAtOnce(consumer);
  }

  /** The control task sends to the rejects topic what is left out here. */
  private Optional<RunRequest> parse(ConsumerRecord<byte[], byte[]> record) {
    if (record.timestamp() < 0) {
      return Optional.empty();
    }
    // Every coordinator must make up the same id, and a recreated topic must not repeat one.
    String fallbackId = "run-" + record.timestamp() + "-" + record.offset();
    try {
      return Optional.of(policy.complete(CommandParser.parse(record.value()), fallbackId));
    } catch (MalformedException e) {
      return Optional.empty();
    }
  }
}
