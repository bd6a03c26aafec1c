package io.pivotstream.service;

import io.pivotstream.client.KafkaFailures;
import io.pivotstream.client.RefusedException;
import io.pivotstream.client.UnavailableException;
import io.pivotstream.run.Phase;
import io.pivotstream.run.Snapshot;
import java.net.URI;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One running instance of a graph's service, with a Streams application to itself. */
public final class Instance implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Instance.class);
  private static final Duration CLOSING = Duration.ofSeconds(20);

  private final DataDirectory directory;
  private final Pivotstream graph;
  private final KafkaStreams streams;
  private final CompletableFuture<Void> stopped;

  private Instance(
      DataDirectory directory,
      Pivotstream graph,
      KafkaStreams streams,
      CompletableFuture<Void> stopped) {
    this.directory = directory;
    this.graph = graph;
    this.streams = streams;
    this.stopped = stopped;
  }

  /**
   * Opens or creates the graph and joins its other instances. It is not ready at once.
   *
   * @throws RefusedException if the settings do not fit the graph, or a port or the data directory
   *     is in use
   * @throws UnavailableException if Kafka does not answer
   */
  public static Instance start(ServiceConfig config) {
    CompletableFuture<Void> stopped = new CompletableFuture<>();
    DataDirectory directory = DataDirectory.lock(config.dataDir(), config.graph());
    Pivotstream graph = null;
    try {
      graph = Pivotstream.open(config, stopped::completeExceptionally);
      StreamsBuilder builder = new StreamsBuilder();
      graph.addTo(builder);
      KafkaStreams streams = new KafkaStreams(builder.build(), graph.streamsProperties());
      graph.attach(streams);
      streams.setUncaughtExceptionHandler(new StreamWatch(graph, stopped)::threadDied);
      streams.start();
      return new Instance(directory, graph, streams, stopped);
    } catch (RuntimeException e) {
      if (graph != null) {
        graph.close();
      }
      directory.close();
      throw e instanceof KafkaException ? KafkaFailures.explain("start", e) : e;
    }
  }

  /** Returns once this instance's stores can be queried, and throws if it stops first. */
  public void awaitReady(Duration timeout) {
    long start = System.nanoTime();
    while (!graph.backend().peers().isReady()) {
      if (stopped.isDone()) {
        awaitStop();
        throw new UnavailableException("The instance was closed before it was ready.");
      }
      if (Duration.ofNanos(System.nanoTime() - start).compareTo(timeout) > 0) {
        throw new UnavailableException(
            "The instance is not ready after " + timeout.toSeconds() + " s.");
      }
      try {
        Thread.sleep(10);
      } catch (InterruptedException e) {
        throw interrupted(e);
      }
    }
  }

  /** The root of this instance's HTTP API. */
  public URI address() {
    return graph.address();
  }

  /** Records of the edges topic that this instance has read since it started. */
  public long changesRead() {
    return graph.backend().activity().recordsRead();
  }

  /** {@link Phase#IDLE} unless this instance coordinates and is making a run. */
  public Phase phase() {
    return graph.backend().coordinator().phase();
  }

  /** The graph and labels of the last run, if this instance made it. */
  public Optional<Snapshot> snapshot() {
    try {
      return graph.backend().coordinator().snapshot(Duration.ZERO);
    } catch (InterruptedException e) {
      throw interrupted(e);
    }
  }

  /** Waits until the instance is closed, or throws the reason if it fails. Close it then too. */
  public void awaitStop() {
    try {
      stopped.get();
    } catch (ExecutionException e) {
      throw KafkaFailures.explain("go on", e);
    } catch (InterruptedException e) {
      throw interrupted(e);
    }
  }

  /** Commits, hands this instance's partitions to the others, and frees its port and directory. */
  @Override
  public synchronized void close() {
    graph.backend().coordinator().close();
    boolean clean =
        streams.close(
            CloseOptions.timeout(CLOSING)
                .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
    if (!clean && !stopped.isDone()) {
      LOG.warn("Kafka did not answer while closing. The next start restores state from it.");
    }
    graph.close();
    directory.close();
    stopped.complete(null);
  }

  private static UnavailableException interrupted(InterruptedException cause) {
    Thread.currentThread().interrupt();
    return new UnavailableException("Interrupted.", cause);
  }

  private record StreamWatch(Pivotstream graph, CompletableFuture<Void> stopped) {
    StreamThreadExceptionResponse threadDied(Throwable failure) {
      LOG.debug("A stream thread died", failure);
      Optional<RuntimeException> fatal =
          StreamFailures.fatal(failure, graph.backend().deployment());
      if (fatal.isPresent()) {
        stopped.completeExceptionally(fatal.get());
        return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
      }
      LOG.warn(
          "{} A new stream thread goes on from the last commit.",
          KafkaFailures.explain("process the stream", failure).getMessage());
      return StreamThreadExceptionResponse.REPLACE_THREAD;
    }
  }
}
