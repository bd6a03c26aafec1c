package io.pivotstream.run;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** What the coordinator's thread shows to the others. */
final class CoordinatorStatus {
  private static final Duration COMMIT_WAIT = Duration.ofSeconds(2);

  volatile boolean coordinating;
  volatile Phase phase = Phase.IDLE;
  volatile int waitingCommands;

  /** Somebody has asked for a snapshot while there was none. */
  volatile boolean snapshotWanted;

  private @Nullable Snapshot snapshot;
  private boolean committing;

  /** From now until {@link #post}, a reader may already have seen a newer run's summary. */
  synchronized void announceCommit() {
    committing = true;
  }

  synchronized void post(@Nullable Snapshot posted) {
    snapshot = posted;
    committing = false;
    notifyAll();
  }

  /** The snapshot, waiting this long for one if there is none, and briefly for a commit. */
  synchronized Optional<Snapshot> snapshot(Duration timeout) throws InterruptedException {
    long start = System.nanoTime();
    while (snapshot == null || committing) {
      long limit = Math.max(timeout.toNanos(), committing ? COMMIT_WAIT.toNanos() : 0);
      long left = start + limit - System.nanoTime();
      if (left <= 0) {
        break;
      }
      TimeUnit.NANOSECONDS.timedWait(this, left);
    }
    return Optional.ofNullable(snapshot);
  }

  synchronized boolean hasSnapshot() {
    return snapshot != null;
  }

  void clear() {
    coordinating = false;
    phase = Phase.IDLE;
    waitingCommands = 0;
    post(null);
  }
}
