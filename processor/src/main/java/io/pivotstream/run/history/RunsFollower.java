package io.pivotstream.run.history;

import io.pivotstream.client.internals.Consumers;
import io.pivotstream.client.internals.KafkaFailures;
import io.pivotstream.client.internals.TopicOffsets;
import io.pivotstream.run.GraphAdmin;
import io.pivotstream.run.Threads;
import io.pivotstream.run.TopicIdentity;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Feeds the runs topic to a {@link RunHistory}, on a thread of its own. It takes a new consumer
 * after any failure, and whenever the topic is created again or given more partitions.
 */
final class RunsFollower implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(RunsFollower.class);
  private static final Duration POLL = Duration.ofMillis(200);
  private static final Duration RETRY_BACKOFF = Duration.ofSeconds(1);
  private static final int ANSWER_MILLIS = 10_000;

  private final GraphAdmin graphAdmin;
  private final RunHistory history;
  private final Thread thread = Threads.named("history").newThread(this::follow);
  private volatile boolean closed;

  RunsFollower(GraphAdmin graphAdmin, RunHistory history) {
    this.graphAdmin = graphAdmin;
    this.history = history;
  }

  /** A consumer that fails rather than moves if its offset is gone. */
  static KafkaConsumer<byte[], byte[]> consumer(GraphAdmin graphAdmin) {
    Map<String, Object> config = graphAdmin.kafka().consumer();
    config.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "none");
    config.put(ConsumerConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, ANSWER_MILLIS);
    return new KafkaConsumer<>(config);
  }

  static TopicDescription describe(GraphAdmin graphAdmin) {
    String name = graphAdmin.topics().runs();
    TopicDescription topic = TopicIdentity.describe(graphAdmin.admin(), List.of(name)).get(name);
    if (topic == null) {
      throw TopicIdentity.deleted(name);
    }
    return topic;
  }

  void start() {
    thread.start();
  }

  @Override
  public void close() {
    closed = true;
    thread.interrupt();
    try {
      thread.join(2 * RETRY_BACKOFF.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void follow() {
    while (!closed) {
      try {
        readUntilChanged(describe(graphAdmin));
      } catch (RuntimeException e) {
        if (closed) {
          return;
        }
        LOG.debug("Cannot follow the runs topic", e);
        history.fail(KafkaFailures.explain("read topic \"" + graphAdmin.topics().runs() + "\"", e));
        try {
          Thread.sleep(RETRY_BACKOFF.toMillis());
        } catch (InterruptedException closing) {
          return;
        }
      }
    }
  }

  private void readUntilChanged(TopicDescription topic) {
    TopicIdentity identity = TopicIdentity.of(topic);
    Map<Integer, OffsetAndMetadata> resume = history.resume(identity);
    KafkaConsumer<byte[], byte[]> consumer = consumer(graphAdmin);
    try {
      List<TopicPartition> partitions =
          topic.partitions().stream()
              .map(one -> new TopicPartition(topic.name(), one.partition()))
              .toList();
      consumer.assign(partitions);
      for (TopicPartition partition : partitions) {
        OffsetAndMetadata next = resume.get(partition.partition());
        if (next == null) {
          consumer.seekToBeginning(List.of(partition));
        } else {
          // With the leader's epoch, the consumer notices a log that was cut short and has regrown.
          consumer.seek(partition, next);
        }
      }
      do {
        history.expire(TopicOffsets.of(graphAdmin.admin(), topic, OffsetSpec.earliest()));
        long checkedAt = System.nanoTime();
        while (!closed && System.nanoTime() - checkedAt < TopicIdentity.CHECK_INTERVAL.toNanos()) {
          poll(consumer);
        }
      } while (!closed && identity.equals(TopicIdentity.of(describe(graphAdmin))));
    } catch (OffsetOutOfRangeException e) {
      LOG.info("Topic \"{}\" has lost records, and is read again from its start", topic.name());
      history.forget();
    } finally {
      // The consumer does not close while the flag is set, and `closed` says the same.
      Thread.interrupted();
      Consumers.closeAtOnce(consumer);
    }
  }

  private void poll(KafkaConsumer<byte[], byte[]> consumer) {
    ConsumerRecords<byte[], byte[]> records = consumer.poll(POLL);
    Map<TopicPartition, Long> reached = new HashMap<>();
    consumer.assignment().forEach(one -> reached.put(one, consumer.position(one)));
    history.add(records, reached);
  }
}
