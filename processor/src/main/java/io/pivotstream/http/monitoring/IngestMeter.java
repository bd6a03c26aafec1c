package io.pivotstream.http.monitoring;

import io.pivotstream.run.GraphAdmin;
import io.pivotstream.run.Threads;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Measures the whole graph's ingest, from the offsets that its instances have committed. Kafka is
 * asked only while somebody is looking, and on a thread that nobody waits long for.
 */
public final class IngestMeter implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(IngestMeter.class);
  private static final long FRESH_NANOS = Duration.ofMillis(500).toNanos();
  private static final long TIMEOUT_NANOS = Duration.ofSeconds(2).toNanos();
  private static final long RATE_WINDOW_NANOS = Duration.ofSeconds(5).toNanos();

  /**
   * In offsets of the edges topic, of which a transaction's marker takes one too.
   *
   * @param perSecond since a few seconds ago, or since the last reading if that is longer ago
   */
  public record Reading(long read, long lag, @Nullable Double perSecond) {}

  private record Progress(long nanoTime, long read) {}

  private final GraphAdmin graphAdmin;
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(Threads.named("ingest-meter"));

  /** Used by that thread alone. */
  private final Deque<Progress> earlier = new ArrayDeque<>();

  private @Nullable Future<Reading> latest;
  private long askedAt;

  public IngestMeter(GraphAdmin graphAdmin) {
    this.graphAdmin = graphAdmin;
  }

  /** Empty if Kafka does not answer within two seconds. */
  public Optional<Reading> read() throws InterruptedException {
    Future<Reading> reading;
    long nanosLeft;
    synchronized (this) {
      if (latest == null || (latest.isDone() && System.nanoTime() - askedAt > FRESH_NANOS)) {
        latest = thread.submit(this::measure);
        askedAt = System.nanoTime();
      }
      reading = latest;
      nanosLeft = askedAt + TIMEOUT_NANOS - System.nanoTime();
    }
    try {
      return Optional.of(reading.get(nanosLeft, TimeUnit.NANOSECONDS));
    } catch (ExecutionException | TimeoutException e) {
      LOG.debug("Cannot measure the lag: {}", e.toString());
      return Optional.empty();
    }
  }

  @Override
  public void close() {
    thread.shutdownNow();
  }

  private Reading measure() {
    String topic = graphAdmin.topics().edges();
    Map<TopicPartition, Long> ends = graphAdmin.endOffsets(topic);
    Map<TopicPartition, Long> positions = new HashMap<>(graphAdmin.committedOffsets());
    if (!positions.keySet().containsAll(ends.keySet())) {
      graphAdmin.startOffsets(topic).forEach(positions::putIfAbsent);
    }
    long read = 0;
    long lag = 0;
    for (Map.Entry<TopicPartition, Long> end : ends.entrySet()) {
      long position = positions.getOrDefault(end.getKey(), 0L);
      read += position;
      lag += Math.max(0, end.getValue() - position);
    }
    return new Reading(read, lag, rate(new Progress(System.nanoTime(), read)));
  }

  private @Nullable Double rate(Progress now) {
    while (earlier.size() > 1
        && now.nanoTime() - earlier.getFirst().nanoTime() > RATE_WINDOW_NANOS) {
      earlier.removeFirst();
    }
    Progress since = earlier.peekFirst();
    earlier.addLast(now);
    if (since == null) {
      return null;
    }
    double seconds = (now.nanoTime() - since.nanoTime()) / 1e9;
    return Math.rint(10 * Math.max(0, now.read() - since.read()) / seconds) / 10;
  }
}
