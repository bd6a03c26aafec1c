package io.pivotstream.service.internals.runtime;

import io.pivotstream.client.UnavailableException;
import io.pivotstream.client.internals.KafkaFailures;
import io.pivotstream.http.InstanceParts;
import io.pivotstream.run.Threads;
import io.pivotstream.run.publish.TransactionalProducer;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.KafkaStreams.State;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs what happens to an instance's Streams application, and fails the instance if that fails. */
public final class StreamsListener
    implements StreamsUncaughtExceptionHandler, KafkaStreams.StateListener {
  private static final Logger LOG = LoggerFactory.getLogger(StreamsListener.class);
  private static final Duration CHECK_INTERVAL = Duration.ofMillis(100);
  private static final Duration REMINDER = Duration.ofSeconds(30);

  private final InstanceParts parts;
  private final CompletableFuture<Void> stopped;
  private final AtomicBoolean rebalanced = new AtomicBoolean();

  public StreamsListener(InstanceParts parts, CompletableFuture<Void> stopped) {
    this.parts = parts;
    this.stopped = stopped;
  }

  /** Until the instance stops, logs when it becomes ready, and every so often why it is not. */
  public void logReadiness() {
    Threads.named("readiness").newThread(this::watchReadiness).start();
  }

  @Override
  public StreamThreadExceptionResponse handle(Throwable failure) {
    LOG.debug("A stream thread died", failure);
    Optional<RuntimeException> fatal =
        TransactionalProducer.isTimeoutRefused(failure)
            ? Optional.of(
                new UnavailableException(
                    "The brokers' transaction.max.timeout.ms is now below this instance's"
                        + " transaction.timeout.ms. Start it again, and it asks for less.",
                    failure))
            : StreamFailures.fatal(failure, parts.graphAdmin());
    if (fatal.isPresent()) {
      stopped.completeExceptionally(fatal.get());
      return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
    }
    LOG.warn(
        "{} A new stream thread goes on from the last commit.",
        KafkaFailures.explain("process the stream", failure).getMessage());
    // Streams throws it again, and keeps that from the JVM's handler only on its first threads.
    Thread.currentThread().setUncaughtExceptionHandler((thread, again) -> {});
    return StreamThreadExceptionResponse.REPLACE_THREAD;
  }

  @Override
  public void onChange(State now, State before) {
    if (now == State.RUNNING) {
      rebalanced.set(true);
    } else if (now == State.ERROR) {
      // Streams can stop without a thread dying, as when the group's leader tells it to.
      stopped.completeExceptionally(
          new UnavailableException("Kafka Streams has stopped on an error. --verbose shows it."));
    }
  }

  private void watchReadiness() {
    boolean everReady = false;
    boolean wasReady = false;
    long quietSince = System.nanoTime();
    while (!stopped.isDone()) {
      boolean ready = parts.isReady();
      if (ready) {
        boolean afterRebalance = rebalanced.getAndSet(false);
        if (!everReady) {
          LOG.info("Ready");
        } else if (afterRebalance || !wasReady) {
          LOG.info(afterRebalance ? "Ready again after a rebalance" : "Ready again");
        }
        everReady = true;
        quietSince = System.nanoTime();
      } else if (System.nanoTime() - quietSince > REMINDER.toNanos()) {
        parts.whyNotReady().ifPresent(obstacle -> LOG.warn("Not ready. {}", obstacle));
        quietSince = System.nanoTime();
      }
      wasReady = ready;
      LockSupport.parkNanos(CHECK_INTERVAL.toNanos());
    }
  }
}
