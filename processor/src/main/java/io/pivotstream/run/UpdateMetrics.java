package io.pivotstream.run;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** What this instance's updates have done since it started. Thread-safe. */
public final class UpdateMetrics {
  final AtomicLong local = new AtomicLong();
  final AtomicLong full = new AtomicLong();
  final AtomicLong checks = new AtomicLong();
  final AtomicLong drifts = new AtomicLong();
  volatile Consumer<Duration> delays = delay -> {};

  /** The updates that changed the graph in place. */
  public long localUpdates() {
    return local.get();
  }

  /** The updates that had to be full runs. */
  public long fullUpdates() {
    return full.get();
  }

  /** How often a full run has checked the coordinator's copy of the graph against the stores. */
  public long checks() {
    return checks.get();
  }

  /** How often the copy was found to differ from them. */
  public long drifts() {
    return drifts.get();
  }

  /** The listener gets each change's time from its router to its published update. */
  public void onDelay(Consumer<Duration> listener) {
    delays = listener;
  }
}
