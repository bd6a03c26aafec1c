package io.pivotstream.service;

import io.pivotstream.client.RefusedException;
import io.pivotstream.client.UnavailableException;
import io.pivotstream.run.Deployment;
import io.pivotstream.topology.Activity;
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
final class TopicMonitor implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(TopicMonitor.class);
  private static final Duration INTERVAL = Duration.ofSeconds(5);
  private static final Duration CLOSING = Duration.ofSeconds(2);

  private final Deployment deployment;
  private final Activity activity;
  private final Consumer<RuntimeException> onRefusal;
  private final MarkerOffsets markers;
  private final ScheduledExecutorService timer;
  private boolean refused;

  @SuppressWarnings("FutureReturnValueIgnored") // A look deals with its own failures.
  TopicMonitor(Deployment deployment, Activity activity, Consumer<RuntimeException> onRefusal) {
    this.deployment = deployment;
    this.activity = activity;
    this.onRefusal = onRefusal;
    this.markers = new MarkerOffsets(deployment, activity);
    this.timer =
        Executors.newSingleThreadScheduledExecutor(
            task -> {
              Thread thread = new Thread(task, "pivotstream-topic-monitor");
              thread.setDaemon(true);
              return thread;
            });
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
      markers.save(last);
    } catch (RefusedException | UnavailableException | KafkaException e) {
      LOG.debug("Cannot look at the graph's topics now", e);
    }
  }

  private void check() {
    try {
      deployment.checkTopics();
      deployment.checkEdgesReach(activity.routerOffsets());
      refused = false;
    } catch (RefusedException e) {
      if (!refused) {
        refused = true;
        onRefusal.accept(e);
      }
      throw e;
    }
  }
}
