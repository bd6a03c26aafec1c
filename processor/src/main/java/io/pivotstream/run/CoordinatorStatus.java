package io.pivotstream.run;

import io.pivotstream.client.UnavailableException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the coordinator's thread shows to the others. */
final class CoordinatorStatus {
  private static final Duration COMMIT_WAIT = Duration.ofSeconds(2);
  private static final Duration UPDATE_WAIT = Duration.ofSeconds(5);

  volatile boolean coordinating;
  volatile Phase phase = Phase.IDLE;
  volatile int waitingCommands;
  volatile long fileBytes;

  /** Somebody has asked for the graph while there was none. */
  volatile boolean graphWanted;

  /** Held to change the graph or to free it. Fair, so that queries and updates take turns. */
  private final ReadWriteLock graphLock = new ReentrantReadWriteLock(true);

  private @Nullable PublishedGraph published;
  private boolean committing;

  /** From now until {@link #post}, a reader may already have seen a newer run's summary. */
  synchronized void announceCommit() {
    committing = true;
  }

  /** Returns once nobody reads what was posted before. */
  void post(@Nullable PublishedGraph posted) {
    change(() -> posted);
  }

  /** Keeps readers out while the graph changes. If that fails, there is no graph. */
  void change(Supplier<@Nullable PublishedGraph> change) {
    PublishedGraph changed = null;
    graphLock.writeLock().lock();
    try {
      changed = change.get();
    } finally {
      synchronized (this) {
        published = changed;
        committing = false;
        notifyAll();
      }
      graphLock.writeLock().unlock();
    }
  }

  /** Waits this long for a graph that passes the test, and briefly for a commit, and reads it. */
  <T> Optional<T> read(
      Predicate<PublishedGraph> wanted, Duration timeout, Function<PublishedGraph, T> query)
      throws InterruptedException {
    await(wanted, timeout);
    if (!graphLock.readLock().tryLock(UPDATE_WAIT.toNanos(), TimeUnit.NANOSECONDS)) {
      throw new UnavailableException("An update is taking long to commit. Ask again.");
    }
    try {
      return published().filter(wanted).map(query);
    } finally {
      graphLock.readLock().unlock();
    }
  }

  synchronized Optional<PublishedGraph> published() {
    return Optional.ofNullable(published);
  }

  void clear() {
    coordinating = false;
    phase = Phase.IDLE;
    waitingCommands = 0;
    fileBytes = 0;
    post(null);
  }

  private synchronized void await(Predicate<PublishedGraph> wanted, Duration timeout)
      throws InterruptedException {
    long start = System.nanoTime();
    while (published == null || committing || !wanted.test(published)) {
      long limit = Math.max(timeout.toNanos(), committing ? COMMIT_WAIT.toNanos() : 0);
      long left = start + limit - System.nanoTime();
      if (left <= 0) {
        return;
      }
      TimeUnit.NANOSECONDS.timedWait(this, left);
    }
  }
}
