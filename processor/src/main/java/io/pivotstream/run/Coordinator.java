package io.pivotstream.run;

import io.pivotstream.run.commands.CommandQueue;
import io.pivotstream.run.commands.RunPolicy;
import io.pivotstream.run.gather.Peers;
import io.pivotstream.run.history.RunHistory;
import io.pivotstream.run.rules.RuleBook;
import io.pivotstream.topology.CoordinatorElection;
import io.pivotstream.topology.TaskMetrics;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Makes runs while this instance owns the control topic, on a thread of its own so that ingest goes
 * on. Every instance has one, and all but one are idle.
 */
public final class Coordinator implements CoordinatorElection, AutoCloseable {
  /** The most commands that can wait for their turn. */
  public static final int QUEUE_CAPACITY = CommandQueue.CAPACITY;

  private final Supplier<CoordinatorLoop> loops;
  private final CoordinatorStatus status = new CoordinatorStatus();
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(Threads.named("coordinator"));
  private Runnable resignation = () -> {};
  private volatile @Nullable CoordinatorLoop latest;

  /** {@code onRefusal} hears why no run can be made here, when trying again would not help. */
  public Coordinator(
      GraphAdmin graphAdmin,
      Peers peers,
      RunHistory history,
      RuleBook ruleBook,
      TaskMetrics metrics,
      RunPolicy policy,
      Consumer<RuntimeException> onRefusal) {
    this.loops =
        () ->
            new CoordinatorLoop(
                graphAdmin, peers, history, ruleBook, metrics, policy, status, onRefusal);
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

  /**
   * The last run's graph and labels, if this instance coordinates and some run has succeeded. If
   * the run was made elsewhere, this has the graph gathered, and waits that long for it.
   */
  public Optional<Snapshot> snapshot(Duration timeout) throws InterruptedException {
    if (!status.hasSnapshot() && !timeout.isZero()) {
      status.snapshotWanted = true;
    }
    return status.snapshot(timeout);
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
