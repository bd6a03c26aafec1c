package io.pivotstream.run.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.client.UnavailableException;
import io.pivotstream.client.internals.Consumers;
import io.pivotstream.client.internals.KafkaFailures;
import io.pivotstream.client.internals.TopicOffsets;
import io.pivotstream.run.GraphAdmin;
import io.pivotstream.run.TopicIdentity;
import io.pivotstream.run.commands.RunRequest;
import io.pivotstream.run.history.RecentRuns.Raw;
import io.pivotstream.run.history.RunIndex.Location;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Summary;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What the runs topic holds, on every instance. The latest summaries are in the heap, and a {@link
 * RunIndex} on disk leads to the others. A restart reads on from a checkpoint, so neither the heap
 * nor the time to start grows with the number of runs.
 */
public final class RunHistory implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(RunHistory.class);
  private static final Duration STALL = Duration.ofMinutes(1);
  private static final Duration CHECKPOINT_INTERVAL = Duration.ofMinutes(1);
  private static final Duration LOOK_UP = Duration.ofSeconds(20);
  private static final int VERSION = 1;

  record Position(long offset, @Nullable Integer leaderEpoch) {}

  /** Stored as JSON. One of another version is dropped, and the topic read again. */
  record Checkpoint(int version, String topicId, Map<Integer, Position> next, List<Raw> recent) {}

  private final GraphAdmin graphAdmin;
  private final RunIndex index;
  private final RunsFollower follower;
  private final RecentRuns recent = new RecentRuns(InstantSource.system(), System::nanoTime);
  private final Map<Integer, Position> next = new HashMap<>();
  private final Map<TopicPartition, Long> positions = new HashMap<>();
  private final Map<TopicPartition, Long> starts = new HashMap<>();
  private final Map<Summary.Status, Long> counts = new EnumMap<>(Summary.Status.class);

  /** What lies below these is from before this instance started, or has been counted. */
  private final Map<TopicPartition, Long> counted;

  private TopicIdentity topic;
  private Map<TopicPartition, Long> endsAtStart;
  private long savedAt = System.nanoTime();
  private @Nullable RuntimeException obstacle;

  /** {@code directory} is for the index, and is created if need be. */
  public RunHistory(GraphAdmin graphAdmin, Path directory) {
    this.graphAdmin = graphAdmin;
    TopicDescription found = RunsFollower.describe(graphAdmin);
    this.topic = TopicIdentity.of(found);
    this.endsAtStart = TopicOffsets.of(graphAdmin.admin(), found, OffsetSpec.latest());
    this.counted = new HashMap<>(endsAtStart);
    this.index = new RunIndex(directory);
    try {
      load();
    } catch (RuntimeException e) {
      index.close();
      throw e;
    }
    this.follower = new RunsFollower(graphAdmin, this);
    follower.start();
  }

  /** The latest summaries, newest first. */
  public synchronized List<Summary> recent() {
    return recent.newestFirst();
  }

  public synchronized Optional<Summary> lastSuccess() {
    return recent.lastSuccess();
  }

  /** As {@link #lastSuccess}, but never an update. */
  public synchronized Optional<Summary> lastSuccessfulRun() {
    return recent.lastSuccessfulRun();
  }

  public synchronized Optional<Duration> sinceLastSuccess() {
    return recent.sinceLastSuccess();
  }

  /**
   * The runs, but not the updates, with that status that were written since this instance started.
   */
  public synchronized long count(Summary.Status status) {
    return counts.getOrDefault(status, 0L);
  }

  public boolean contains(String id) {
    return locate(id).isPresent();
  }

  /** A run's summary, for which an old one is fetched from the topic. */
  public Optional<Summary> find(String id) {
    return locate(id).flatMap(location -> findRecent(id).or(() -> fetch(id, location)));
  }

  /**
   * The summary of the last update to succeed or to fail, if it has this id. Compaction keeps no
   * earlier one.
   */
  public Optional<Summary> findUpdate(String id) {
    return Stream.of(RunRequest.UPDATE_KEY, RunRequest.FAILED_UPDATE_KEY)
        .flatMap(key -> findRecent(key).stream())
        .filter(update -> update.id().equals(id))
        .findFirst();
  }

  /** A run's summary, if it comes in time. */
  public Optional<Summary> await(String id, Duration timeout) throws InterruptedException {
    return waitUntil(() -> contains(id), timeout) ? find(id) : Optional.empty();
  }

  /** Whether a summary from {@code time} or later precedes this run's, as after a clock's step. */
  public boolean isPrecededBy(Instant time, String id) {
    Location location = locate(id).orElse(null);
    if (location == null) {
      return false;
    }
    TopicPartition partition = partition(location.partition());
    var asked = Map.of(partition, OffsetSpec.forTimestamp(time.toEpochMilli()));
    var call = graphAdmin.admin().listOffsets(asked).partitionResult(partition);
    long first = KafkaFailures.await("search topic \"" + partition.topic() + "\"", call).offset();
    return first >= 0 && first < location.offset();
  }

  /** Why the answers of this history cannot be relied on now, if that is so. */
  public synchronized Optional<String> whyNotReady() {
    if (obstacle != null) {
      return Optional.of(String.valueOf(obstacle.getMessage()));
    }
    long left = offsetsBelow(endsAtStart);
    if (left == 0) {
      endsAtStart = Map.of();
      return Optional.empty();
    }
    return Optional.of(
        "This instance has %d offsets of \"%s\" left to read."
            .formatted(left, graphAdmin.topics().runs()));
  }

  /** Returns once every summary that was committed before the call has been read. */
  public void catchUp() throws InterruptedException {
    TopicDescription found = RunsFollower.describe(graphAdmin);
    TopicIdentity identity = TopicIdentity.of(found);
    Map<TopicPartition, Long> ends =
        TopicOffsets.of(graphAdmin.admin(), found, OffsetSpec.latest());
    long left = Long.MAX_VALUE;
    while (left > 0) {
      long before = left;
      if (!waitUntil(() -> topic.equals(identity) && offsetsBelow(ends) < before, STALL)) {
        throw whyBehind();
      }
      left = offsetsBelow(ends);
    }
  }

  @Override
  public void close() {
    follower.close();
    try (index) {
      save();
    }
  }

  /** Where to go on in each partition of the topic as it is now, if not from its start. */
  synchronized Map<Integer, OffsetAndMetadata> resume(TopicIdentity now) {
    if (!now.id().equals(topic.id())) {
      forget();
      counted.clear();
      starts.clear();
      endsAtStart = Map.of();
    }
    topic = now;
    Map<Integer, OffsetAndMetadata> offsets = new HashMap<>();
    next.forEach(
        (partition, at) ->
            offsets.put(
                partition,
                new OffsetAndMetadata(at.offset(), Optional.ofNullable(at.leaderEpoch()), "")));
    return offsets;
  }

  synchronized void add(
      ConsumerRecords<byte[], byte[]> records, Map<TopicPartition, Long> reached) {
    if (!records.isEmpty()) {
      index.add(records);
      records.forEach(this::add);
    }
    records
        .nextOffsets()
        .forEach(
            (partition, at) ->
                next.put(
                    partition.partition(),
                    new Position(at.offset(), at.leaderEpoch().orElse(null))));
    positions.putAll(reached);
    obstacle = null;
    notifyAll();
    if (!records.isEmpty() && System.nanoTime() - savedAt > CHECKPOINT_INTERVAL.toNanos()) {
      save();
    }
  }

  /** What lies below these offsets has been deleted from the topic. */
  synchronized void expire(Map<TopicPartition, Long> logStarts) {
    starts.putAll(logStarts);
  }

  synchronized void fail(RuntimeException failure) {
    obstacle = failure;
  }

  synchronized void forget() {
    index.clear();
    recent.clear();
    next.clear();
    positions.clear();
  }

  private void add(ConsumerRecord<byte[], byte[]> record) {
    if (record.key() == null) {
      return;
    }
    String key = new String(record.key(), UTF_8);
    if (record.value() == null) {
      recent.remove(key);
      return;
    }
    Optional<Summary> summary = recent.add(new Raw(key, record.value()));
    TopicPartition partition = partition(record.partition());
    if (summary.isEmpty()) {
      LOG.warn("Offset {} of \"{}\" is no summary", record.offset(), record.topic());
    } else if (key.equals(summary.get().id())
        && record.offset() >= counted.getOrDefault(partition, 0L)) {
      counted.put(partition, record.offset() + 1);
      counts.merge(summary.get().status(), 1L, Long::sum);
    }
  }

  private synchronized void load() {
    Checkpoint saved;
    try {
      saved = index.checkpoint().map(json -> Json.read(json, Checkpoint.class)).orElse(null);
    } catch (SerializationException ofAnotherVersion) {
      saved = null;
    }
    if (saved != null && saved.version() == VERSION && saved.topicId().equals(topic.id())) {
      next.putAll(saved.next());
      saved.recent().forEach(recent::add);
    } else {
      index.clear();
    }
  }

  private synchronized void save() {
    index.saveCheckpoint(Json.write(new Checkpoint(VERSION, topic.id(), next, recent.records())));
    savedAt = System.nanoTime();
  }

  private synchronized Optional<Location> locate(String id) {
    return index
        .find(id.getBytes(UTF_8))
        .filter(at -> at.offset() >= starts.getOrDefault(partition(at.partition()), 0L));
  }

  private synchronized Optional<Summary> findRecent(String id) {
    return recent.find(id);
  }

  private Optional<Summary> fetch(String id, Location location) {
    byte[] key = id.getBytes(UTF_8);
    TopicPartition partition = partition(location.partition());
    KafkaConsumer<byte[], byte[]> consumer = RunsFollower.consumer(graphAdmin);
    try {
      consumer.assign(List.of(partition));
      consumer.seek(partition, location.offset());
      long start = System.nanoTime();
      while (consumer.position(partition) <= location.offset()) {
        for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(100))) {
          if (Arrays.equals(record.key(), key) && record.value() != null) {
            return RecentRuns.parse(record.value());
          }
        }
        if (System.nanoTime() - start > LOOK_UP.toNanos()) {
          throw new UnavailableException(
              "Cannot read topic \"" + partition.topic() + "\": Kafka did not answer in time.");
        }
      }
      // Its tombstone came and went while this instance was away.
      index.remove(key, location);
      return Optional.empty();
    } catch (OffsetOutOfRangeException deletedJustNow) {
      return Optional.empty();
    } catch (KafkaException e) {
      throw KafkaFailures.explain("read topic \"" + partition.topic() + "\"", e);
    } finally {
      Consumers.closeAtOnce(consumer);
    }
  }

  private synchronized long offsetsBelow(Map<TopicPartition, Long> ends) {
    return ends.entrySet().stream()
        .mapToLong(end -> Math.max(0, end.getValue() - positions.getOrDefault(end.getKey(), 0L)))
        .sum();
  }

  private synchronized RuntimeException whyBehind() {
    return obstacle != null
        ? obstacle
        : new UnavailableException(
            "Cannot read topic \"%s\" to its end: a transaction on it is still open."
                .formatted(graphAdmin.topics().runs()));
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

  private TopicPartition partition(int number) {
    return new TopicPartition(graphAdmin.topics().runs(), number);
  }
}
