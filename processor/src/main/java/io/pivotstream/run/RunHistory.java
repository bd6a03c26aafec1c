package io.pivotstream.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.dynatrace.hash4j.hashing.Hashing;
import io.pivotstream.client.Consumers;
import io.pivotstream.client.KafkaFailures;
import io.pivotstream.client.TopicReader;
import io.pivotstream.client.UnavailableException;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Summary;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.errors.WakeupException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Follows the runs topic, on every instance. It keeps the latest summaries whole, and of the others
 * only a hash of the id, so that years of runs take a few megabytes.
 */
public final class RunHistory implements AutoCloseable {
  /** How many summaries are at hand. */
  private static final int RECENT = 1000;

  private static final Logger LOG = LoggerFactory.getLogger(RunHistory.class);
  private static final Duration POLL = Duration.ofSeconds(1);
  private static final Duration CATCH_UP = Duration.ofMinutes(1);

  private final Deployment deployment;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Thread follower;
  private final LongSet ids = new LongOpenHashSet();
  private final Deque<Summary> recent = new ArrayDeque<>();
  private final Map<TopicPartition, Long> positions = new HashMap<>();
  private @Nullable Summary lastSuccess;
  private @Nullable KafkaException obstacle;

  public RunHistory(Deployment deployment) {
    this.deployment = deployment;
    var partitions = deployment.endOffsets(deployment.topics().runs()).keySet();
    this.consumer = new KafkaConsumer<>(deployment.kafka().consumer());
    consumer.assign(partitions);
    this.follower = Threads.named("history").newThread(this::follow);
    follower.start();
  }

  /** The latest summaries, newest first. */
  public synchronized List<Summary> recent() {
    return List.copyOf(recent);
  }

  public synchronized Optional<Summary> lastSuccess() {
    return Optional.ofNullable(lastSuccess);
  }

  public synchronized boolean contains(String id) {
    return ids.contains(hash(id.getBytes(UTF_8)));
  }

  /** A run's summary, for which an old one is looked up in the topic. */
  public Optional<Summary> find(String id) {
    if (!contains(id)) {
      return Optional.empty();
    }
    return recent().stream()
        .filter(summary -> summary.id().equals(id))
        .findFirst()
        .or(() -> lookUp(id.getBytes(UTF_8)));
  }

  /** A run's summary, if it comes in time. */
  public Optional<Summary> await(String id, Duration timeout) throws InterruptedException {
    return waitUntil(() -> contains(id), timeout) ? find(id) : Optional.empty();
  }

  /** Returns once every summary that was committed before the call has been read. */
  public void catchUp() throws InterruptedException {
    String topic = deployment.topics().runs();
    Map<TopicPartition, Long> ends = deployment.endOffsets(topic);
    if (!waitUntil(() -> hasReached(ends), CATCH_UP)) {
      throw whyBehind("read topic \"" + topic + "\" to its end");
    }
  }

  @Override
  public void close() {
    consumer.wakeup();
    try {
      follower.join(2 * POLL.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void follow() {
    try {
      while (true) {
        try {
          ConsumerRecords<byte[], byte[]> records = consumer.poll(POLL);
          records.forEach(this::add);
          Map<TopicPartition, Long> reached = new HashMap<>();
          consumer.assignment().forEach(one -> reached.put(one, consumer.position(one)));
          advance(reached, null);
        } catch (WakeupException closing) {
          return;
        } catch (KafkaException e) {
          LOG.debug("Cannot follow the runs topic", e);
          advance(Map.of(), e);
          Thread.sleep(POLL.toMillis());
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      Consumers.closeAtOnce(consumer);
    }
  }

  private synchronized void add(ConsumerRecord<byte[], byte[]> record) {
    if (record.key() == null || record.value() == null) {
      return;
    }
    ids.add(hash(record.key()));
    parse(record)
        .ifPresent(
            summary -> {
              recent.addFirst(summary);
              if (recent.size() > RECENT) {
                recent.removeLast();
              }
              if (summary.status() == Summary.Status.SUCCEEDED) {
                lastSuccess = summary;
              }
            });
  }

  private synchronized void advance(
      Map<TopicPartition, Long> reached, @Nullable KafkaException failure) {
    positions.putAll(reached);
    obstacle = failure;
    notifyAll();
  }

  private synchronized boolean hasReached(Map<TopicPartition, Long> ends) {
    return ends.entrySet().stream()
        .allMatch(end -> positions.getOrDefault(end.getKey(), 0L) >= end.getValue());
  }

  private synchronized RuntimeException whyBehind(String action) {
    return obstacle == null
        ? new UnavailableException("Cannot " + action + ": a transaction on it is still open.")
        : KafkaFailures.explain(action, obstacle);
  }

  private synchronized boolean waitUntil(BooleanSupplier condition, Duration timeout)
      throws InterruptedException {
    long deadline = System.nanoTime() + timeout.toNanos();
    while (!condition.getAsBoolean()) {
      long left = deadline - System.nanoTime();
      if (left <= 0) {
        return false;
      }
      TimeUnit.NANOSECONDS.timedWait(this, left);
    }
    return true;
  }

  private Optional<Summary> lookUp(byte[] key) {
    List<Summary> found = new ArrayList<>();
    TopicReader.readToEnd(
        deployment.kafka(),
        deployment.topics().runs(),
        record -> {
          if (Arrays.equals(record.key(), key) && record.value() != null) {
            parse(record).ifPresent(found::add);
          }
        });
    return found.stream().findFirst();
  }

  private static Optional<Summary> parse(ConsumerRecord<byte[], byte[]> record) {
    try {
      Summary summary = Json.read(record.value(), Summary.class);
      return Optional.ofNullable(summary).filter(read -> read.id() != null);
    } catch (SerializationException e) {
      LOG.warn("Offset {} of \"{}\" is no summary", record.offset(), record.topic());
      return Optional.empty();
    }
  }

  private static long hash(byte[] id) {
    return Hashing.komihash5_0().hashBytesToLong(id);
  }
}
