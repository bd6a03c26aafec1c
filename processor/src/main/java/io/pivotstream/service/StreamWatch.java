package io.pivotstream.service;

import io.pivotstream.client.KafkaFailures;
import io.pivotstream.client.UnavailableException;
import io.pivotstream.run.Deployment;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.KafkaStreams.State;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs what happens to an instance's Streams application, and fails the instance if that fails. */
final class StreamWatch implements StreamsUncaughtExceptionHandler, KafkaStreams.StateListener {
  private static final Logger LOG = LoggerFactory.getLogger(StreamWatch.class);

  private final Deployment deployment;
  private final CompletableFuture<Void> stopped;
  private final AtomicBoolean wasReady = new AtomicBoolean();

  StreamWatch(Deployment deployment, CompletableFuture<Void> stopped) {
    this.deployment = deployment;
    this.stopped = stopped;
  }

  @Override
  public StreamThreadExceptionResponse handle(Throwable failure) {
    LOG.debug("A stream thread died", failure);
    Optional<RuntimeException> fatal = StreamFailures.fatal(failure, deployment);
    if (fatal.isPresent()) {
      stopped.completeExceptionally(fatal.get());
      return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
    }
    LOG.warn(
        "{} A new stream thread goes on from the last commit.",
        KafkaFailures.explain("process the stream", failure).getMessage());
    return StreamThreadExceptionResponse.REPLACE_THREAD;
  }

  @Override
  public void onChange(State now, State before) {
    if (now == State.RUNNING) {
      LOG.info(wasReady.getAndSet(true) ? "Ready again after a rebalance" : "Ready");
    } else if (now == State.ERROR) {
      // Streams can stop without a thread dying, as when the group's leader tells it to.
      stopped.completeExceptionally(
          new UnavailableException("Kafka Streams has stopped on an error. --verbose shows it."));
    }
  }
}
