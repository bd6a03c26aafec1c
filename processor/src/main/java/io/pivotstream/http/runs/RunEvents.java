package io.pivotstream.http.runs;

import io.pivotstream.client.internals.KafkaFailures;
import io.pivotstream.http.requests.Problem;
import io.pivotstream.run.GraphAdmin;
import io.pivotstream.run.history.RunHistory;
import io.pivotstream.schemas.ClusterEvent;
import io.pivotstream.schemas.Results;
import io.pivotstream.schemas.Summary;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

/**
 * Sums up what a run did to the clusters, from the events topic. It reads only the stretch that was
 * written around the time of the run, and remembers the last few answers.
 */
final class RunEvents {
  /** How many events of each type are kept. A first run has one for every cluster. */
  static final int KEPT = 100;

  private static final int REMEMBERED = 8;
  private static final Duration TIMEOUT = Duration.ofSeconds(20);
  private static final Duration POLL = Duration.ofMillis(100);

  /** In case the topic has the broker's timestamps rather than the coordinator's. */
  private static final Duration CLOCK_SKEW = Duration.ofSeconds(30);

  private static final Comparator<ClusterEvent> SMALLEST_FIRST =
      Comparator.comparingInt(ClusterEvent::size)
          .thenComparing(ClusterEvent::cluster, Comparator.reverseOrder());

  /** The events of one type: how many there are, and those of the largest clusters. */
  record Group(int total, List<ClusterEvent> events) {
    Group first(int limit) {
      return new Group(total, events.subList(0, Math.min(limit, events.size())));
    }
  }

  public record Digest(String run, Group created, Group merged, Group split, Group dissolved) {
    Digest first(int limit) {
      return new Digest(
          run,
          created.first(limit),
          merged.first(limit),
          split.first(limit),
          dissolved.first(limit));
    }
  }

  private final GraphAdmin graphAdmin;
  private final RunHistory history;
  private final Lock reading = new ReentrantLock();
  private final Deque<Digest> remembered = new ConcurrentLinkedDeque<>();

  RunEvents(GraphAdmin graphAdmin, RunHistory history) {
    this.graphAdmin = graphAdmin;
    this.history = history;
  }

  Digest of(Summary run) throws InterruptedException {
    Optional<Digest> known = recall(run);
    if (known.isPresent()) {
      return known.get();
    }
    if (!reading.tryLock(2, TimeUnit.SECONDS)) {
      throw Problem.unavailable("The events topic is being read for another request. Ask again.");
    }
    try {
      return recall(run).orElseGet(() -> remember(digest(run)));
    } finally {
      reading.unlock();
    }
  }

  private Optional<Digest> recall(Summary run) {
    return remembered.stream().filter(digest -> digest.run().equals(run.id())).findFirst();
  }

  private Digest remember(Digest digest) {
    remembered.addFirst(digest);
    if (remembered.size() > REMEMBERED) {
      remembered.removeLast();
    }
    return digest;
  }

  private Digest digest(Summary run) {
    Largest created = new Largest();
    Largest merged = new Largest();
    Largest split = new Largest();
    Largest dissolved = new Largest();
    if (run.labelsChanged() > 0) {
      read(
          run,
          event -> {
            switch (event.type()) {
              case CREATED -> created.add(event);
              case MERGED -> merged.add(event);
              case SPLIT -> split.add(event);
              case DISSOLVED -> dissolved.add(event);
            }
          });
    }
    return new Digest(run.id(), created.group(), merged.group(), split.group(), dissolved.group());
  }

  private void read(Summary run, Consumer<ClusterEvent> each) {
    String topic = graphAdmin.topics().events();
    Instant finished = Instant.parse(run.finishedAt());
    Instant from = finished.minusMillis(run.millis().publish()).minus(CLOCK_SKEW);
    Map<String, Object> config = graphAdmin.kafka().consumer();
    config.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, (int) POLL.toMillis());
    config.put(ConsumerConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, (int) TIMEOUT.toMillis());
    try (KafkaConsumer<byte[], byte[]> consumer = new KafkaConsumer<>(config)) {
      // If Kafka is down, this gives up sooner than the admin client would.
      consumer.partitionsFor(topic);
      Instant until = finished.plus(CLOCK_SKEW);
      // After a clock has stepped back, the first record from that time on is an earlier run's.
      Map<TopicPartition, Long> ends =
          history.isPrecededBy(until, run.id()) ? graphAdmin.endOffsets(topic) : offsetsAt(until);
      Map<TopicPartition, Long> starts = offsetsAt(from);
      consumer.assign(starts.keySet());
      starts.forEach(consumer::seek);
      long movedAt = System.nanoTime();
      while (ends.entrySet().stream()
          .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
        ConsumerRecords<byte[], byte[]> records = consumer.poll(POLL);
        for (ConsumerRecord<byte[], byte[]> record : records) {
          parse(record.value()).filter(event -> run.id().equals(event.run())).ifPresent(each);
        }
        if (!records.isEmpty()) {
          movedAt = System.nanoTime();
        } else if (System.nanoTime() - movedAt > TIMEOUT.toNanos()) {
          throw Problem.unavailable("A later run is still writing to \"" + topic + "\".");
        }
      }
    } catch (KafkaException e) {
      throw KafkaFailures.explain("read topic \"" + topic + "\"", e);
    }
  }

  /**
   * Each partition's first offset from that time on, or else its high watermark. This asks as an
   * admin: a run's summary can be read a moment before its events count as committed.
   */
  private Map<TopicPartition, Long> offsetsAt(Instant time) {
    String topic = graphAdmin.topics().events();
    Map<TopicPartition, Long> offsets = new HashMap<>(graphAdmin.endOffsets(topic));
    Map<TopicPartition, OffsetSpec> asked = new HashMap<>();
    offsets.keySet().forEach(one -> asked.put(one, OffsetSpec.forTimestamp(time.toEpochMilli())));
    KafkaFailures.await(
            "search topic \"" + topic + "\"", graphAdmin.admin().listOffsets(asked).all())
        .forEach(
            (partition, found) -> {
              if (found.offset() >= 0) {
                offsets.put(partition, found.offset());
              }
            });
    return offsets;
  }

  private static Optional<ClusterEvent> parse(byte @Nullable [] value) {
    try {
      return Optional.ofNullable(value).map(Results::readEvent);
    } catch (SerializationException somebodyElses) {
      return Optional.empty();
    }
  }

  private static final class Largest {
    private final PriorityQueue<ClusterEvent> kept = new PriorityQueue<>(SMALLEST_FIRST);
    private int total;

    void add(ClusterEvent event) {
      total++;
      kept.add(event);
      if (kept.size() > KEPT) {
        kept.remove();
      }
    }

    Group group() {
      return new Group(total, kept.stream().sorted(SMALLEST_FIRST.reversed()).toList());
    }
  }
}
