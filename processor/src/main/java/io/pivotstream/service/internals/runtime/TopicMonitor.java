package io.pivotstream.service.internals.runtime;

import io.pivotstream.client.RefusedException;
import io.pivotstream.client.UnavailableException;
import io.pivotstream.run.GraphAdmin;
import io.pivotstream.run.Threads;
import io.pivotstream.topology.TaskMetrics;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.kafka.common.KafkaException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Looks at the graph's topics every few seconds, for harm that Streams would work on through: it
 * makes a deleted changelog again empty, and waits for a shortened log to grow.
 */
public final class TopicMonitor implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(TopicMonitor.class);
  private static final Duration INTERVAL = Duration.ofSeconds(3);
  private static final Duration CLOSING = Duration.ofSeconds(2);

  private final GraphAdmin graphAdmin;
  private final TaskMetrics taskMetrics;
  private final Consumer<RuntimeException> onRefusal;
  private final GroupOffsetBackup offsetBackup;
  private final ScheduledExecutorService timer;
  private int findingsInARow;

  @SuppressWarnings("FutureReturnValueIgnored") // A look deals with its own failures.
  public TopicMonitor(
      GraphAdmin graphAdmin, TaskMetrics taskMetrics, Consumer<RuntimeException> onRefusal) {
    this.graphAdmin = graphAdmin;
    this.taskMetrics = taskMetrics;
    this.onRefusal = onRefusal;
    this.offsetBackup = new GroupOffsetBackup(graphAdmin, taskMetrics);
    this.timer = Executors.newSingleThreadScheduledExecutor(Threads.named("topic-monitor"));
    long millis = INTERVAL.toMillis();
    timer.scheduleWithFixedDelay(() -> look(false), millis, millis, TimeUnit.MILLISECONDS);
  }

  /** Takes a last look, but does not wait long for a Kafka that is down. */
  @Override
  public void close() {
    timer.execute(() -> look(true));
    timer.shutdown();
    try {
      timer.awaitTermination(CLOSING.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      timer.shutdownNow();
    }
  }

  private void look(boolean last) {
    try {
      if (!last) {
        check();
      }
      offsetBackup.save(last);
    } catch (RefusedException | UnavailableException | KafkaException e) {
      LOG.debug("Cannot look at the graph's topics now", e);
    }
  }

  private void check() {
    try {
      graphAdmin.checkTopics();
      graphAdmin.checkEdgesReach(taskMetrics.routerOffsets());
      findingsInARow = 0;
    } catch (RefusedException e) {
      // One look may have met a broker that is behind.
      if (++findingsInARow == 2) {
        onRefusal.accept(e);
      }
      throw e;
    }
  }
}
