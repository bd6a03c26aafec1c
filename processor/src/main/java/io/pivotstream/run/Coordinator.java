package io.pivotstream.run;

import io.pivotstream.run.commands.RunPolicy;
import io.pivotstream.topology.CoordinatorElection;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Makes runs while this instance owns the control topic, on a thread of its own so that ingest goes
 * on. Every instance has one, and all but one are idle.
 */
public final class Coordinator implements CoordinatorElection, AutoCloseable {

  private final Supplier<CoordinatorLoop> loops;
  private final CoordinatorStatus status = new CoordinatorStatus();
  private final UpdateMetrics updates = new UpdateMetrics();
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(Threads.named("coordinator"));
  private Runnable resignation = () -> {};
  private volatile @Nullable CoordinatorLoop latest;

  /** {@code onRefusal} hears why no run can be made here, when trying again would not help. */
  public Coordinator(
      CoordinatorParts parts, RunPolicy policy, Consumer<RuntimeException> onRefusal) {
    this.loops = () -> new CoordinatorLoop(parts, policy, status, updates, onRefusal);
  }

  @Override
  public synchronized Runnable begin() {
    resignation.run();
    if (!thread.isShutdown()) {
      CoordinatorLoop loop = loops.get();
      latest = loop;
      Future<?> running = thread.submit(loop);
      resignation =
          () -> {
            loop.end();
            running.cancel(true);
          };
    }
    return resignation;
  }

  /** Whether this instance has taken over and knows what is published. */
  public boolean isCoordinating() {
    return status.coordinating;
  }

  /** Why no run can be made, if it is this instance that should make them. */
  public Optional<String> whyNotReady() {
    return Optional.ofNullable(latest).flatMap(CoordinatorLoop::whyNotReady);
  }

  public Phase phase() {
    return status.phase;
  }

  /** The commands that were behind the current run when it began. */
  public int waitingCommands() {
    return status.waitingCommands;
  }

  public UpdateMetrics updates() {
    return updates;
  }

  /** The size of the files that hold the graph, and a run's work on it. */
  public long fileBytes() {
    return status.fileBytes;
  }

  /**
   * Answers from the published graph and labels, if this instance coordinates and some run has
   * succeeded. If the run was made elsewhere, this has the graph gathered, and waits that long for
   * it. Updates wait for the query.
   */
  public <T> Optional<T> read(Duration timeout, Function<PublishedGraph, T> query)
      throws InterruptedException {
    if (status.published().isEmpty() && !timeout.isZero()) {
      status.graphWanted = true;
    }
    return status.read(published -> true, timeout, query);
  }

  /** As {@link #read}, once what is published passes a test, if it does in time. */
  public <T> Optional<T> readWhen(
      Predicate<PublishedGraph> wanted, Duration timeout, Function<PublishedGraph, T> query)
      throws InterruptedException {
    return status.read(wanted, timeout, query);
  }

  /** Breaks off a run, which the next coordinator makes again. */
  @Override
  public void close() {
    synchronized (this) {
      resignation.run();
      thread.shutdown();
    }
    try {
      thread.awaitTermination(10, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
