package io.pivotstream.run.commands;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Says when a scheduled run is due. It counts on the monotonic clock, and uses the date only to
 * name a run and to take over from an earlier coordinator.
 */
public final class Schedule {
  private final Duration every;
  private final InstantSource clock;
  private final LongSupplier nanoTime;
  private final Predicate<String> hasSummary;
  private long since;
  private Duration interval;
  private @Nullable String due;

  /** Counts from {@code lastRun}, so that restarts cannot put the next run off for ever. */
  public Schedule(
      Duration every,
      @Nullable Instant lastRun,
      Predicate<String> hasSummary,
      InstantSource clock,
      LongSupplier nanoTime) {
    this.every = every;
    this.clock = clock;
    this.nanoTime = nanoTime;
    this.hasSummary = hasSummary;
    this.since = nanoTime.getAsLong();
    Duration age = lastRun == null ? Duration.ZERO : Duration.between(lastRun, clock.instant());
    // A date in the future says nothing of how long ago that run was.
    this.interval = age.isNegative() ? Duration.ZERO : every.minus(age);
  }

  /** The id of the run to make now. It stays the same until that run has a summary. */
  public Optional<String> due() {
    if (due != null && hasSummary.test(due)) {
      due = null;
    }
    long now = nanoTime.getAsLong();
    if (due == null && Duration.ofNanos(now - since).compareTo(interval) >= 0) {
      since = now;
      interval = every;
      // A clock that was set back passes the times of earlier runs again.
      long millis = clock.millis();
      do {
        due = "every-" + millis++;
      } while (hasSummary.test(due));
    }
    return Optional.ofNullable(due);
  }
}
