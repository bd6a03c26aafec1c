package io.pivotstream.service;

import io.pivotstream.client.RefusedException;
import io.pivotstream.client.UnavailableException;
import io.pivotstream.client.internals.KafkaFailures;
import io.pivotstream.clustering.storage.Storage;
import io.pivotstream.run.GraphAdmin;
import io.pivotstream.run.Phase;
import io.pivotstream.run.Snapshot;
import io.pivotstream.run.commands.RunPolicy;
import io.pivotstream.service.internals.runtime.DirectoryLock;
import io.pivotstream.service.internals.runtime.StreamsListener;
import io.pivotstream.topology.GraphSettings;
import java.net.URI;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One running instance of a graph's service, with a Streams application to itself. */
public final class Instance implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Instance.class);
  private static final Duration CLOSING = Duration.ofSeconds(20);

  private final DirectoryLock directory;
  private final Pivotstream graph;
  private final KafkaStreams streams;
  private final CompletableFuture<Void> stopped;
  private boolean closed;

  private Instance(
      DirectoryLock directory,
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
    return start(config, RunPolicy.STALL_LIMIT);
  }

  static Instance start(ServiceConfig config, Duration stallLimit) {
    CompletableFuture<Void> stopped = new CompletableFuture<>();
    DirectoryLock directory =
        DirectoryLock.take(
            config.dataDir(), config.graph(), "instance of graph \"" + config.graph() + "\"");
    Pivotstream graph = null;
    KafkaStreams streams = null;
    try {
      graph = Pivotstream.open(config, stopped::completeExceptionally, stallLimit);
      StreamsBuilder builder = new StreamsBuilder();
      graph.addTo(builder);
      streams = new KafkaStreams(builder.build(), graph.streamsProperties());
      graph.attach(streams);
      StreamsListener listener = new StreamsListener(graph.parts(), stopped);
      streams.setUncaughtExceptionHandler(listener);
      streams.setStateListener(listener);
      announce(graph, config.every());
      streams.start();
      listener.logReadiness();
      return new Instance(directory, graph, streams, stopped);
    } catch (RuntimeException e) {
      if (streams != null) {
        streams.close(CLOSING);
      }
      if (graph != null) {
        graph.close();
      }
      directory.close();
      throw e instanceof KafkaException ? KafkaFailures.explain("start", e) : e;
    }
  }

  /**
   * Returns once this instance is ready, as {@code /health/ready} tells it, and throws if it stops
   * first.
   */
  public void awaitReady(Duration timeout) {
    long start = System.nanoTime();
    while (!graph.parts().isReady()) {
      if (stopped.isDone()) {
        awaitStop();
        throw new UnavailableException("The instance was closed before it was ready.");
      }
      if (Duration.ofNanos(System.nanoTime() - start).compareTo(timeout) > 0) {
        throw new UnavailableException(
            "The instance is not ready after %d s. %s"
                .formatted(timeout.toSeconds(), graph.parts().whyNotReady().orElse(""))
                .strip());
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
    return graph.parts().taskMetrics().recordsRead();
  }

  /** {@link Phase#IDLE} unless this instance coordinates and is making a run. */
  public Phase phase() {
    return graph.parts().coordinator().phase();
  }

  /**
   * A copy of the last run's graph and labels, if this instance made it. Not a stable interface.
   */
  public Optional<Snapshot> snapshot() {
    try {
      return graph
          .parts()
          .coordinator()
          .read(Duration.ZERO, published -> published.toSnapshot(Storage.HEAP));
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
  @SuppressWarnings("deprecation") // The successor of these options needs Streams 4.2.
  public synchronized void close() {
    if (closed) {
      return;
    }
    closed = true;
    graph.parts().coordinator().close();
    boolean clean =
        streams.close(new KafkaStreams.CloseOptions().timeout(CLOSING).leaveGroup(true));
    graph.close();
    directory.close();
    if (stopped.isDone()) {
      return;
    }
    if (clean) {
      LOG.info("Stopped cleanly");
    } else {
      LOG.warn("Kafka did not answer while closing. The next start restores state from it.");
    }
    stopped.complete(null);
  }

  private static void announce(Pivotstream graph, @Nullable Duration every) {
    GraphAdmin graphAdmin = graph.parts().graphAdmin();
    GraphSettings settings = graphAdmin.settings();
    LOG.info(
        "Graph \"{}\" reads \"{}\" at {}, with --seed {} --budget {} --trials {} --edges {}"
            + " --partitions {}{}",
        graphAdmin.names().graph(),
        graphAdmin.topics().edges(),
        graphAdmin.kafka(),
        settings.seed(),
        settings.budget(),
        settings.trials(),
        settings.edges().name().toLowerCase(Locale.ROOT),
        settings.partitions(),
        settings.scores().weighted() ? " --weighted" : "");
    if (every != null) {
      LOG.info(
          "A run is due every {}",
          every.toString().substring("PT".length()).toLowerCase(Locale.ROOT));
    }
    if (graph.parts().isContinuous()) {
      LOG.info("Labels follow each change");
    }
    LOG.info("Listening on {}", graph.address());
  }

  private static UnavailableException interrupted(InterruptedException cause) {
    Thread.currentThread().interrupt();
    return new UnavailableException("Interrupted.", cause);
  }
}
