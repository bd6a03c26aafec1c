package io.pivotstream.run;

import io.pivotstream.client.RefusedException;
import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Paces a loop that asks again and again: briskly at first, out loud later, and not for ever. */
final class Patience {
  private static final Logger LOG = LoggerFactory.getLogger(Patience.class);
  private static final Duration LIMIT = Duration.ofMinutes(5);
  private static final Duration REMINDER = Duration.ofSeconds(30);

  private long since = System.nanoTime();
  private int reminders;

  /** Starts counting again, because something has moved. */
  void renew() {
    since = System.nanoTime();
    reminders = 0;
  }

  Duration waited() {
    return Duration.ofNanos(System.nanoTime() - since);
  }

  /**
   * Sleeps until it is time to ask again.
   *
   * @param obstacle what is in the way, as a sentence
   * @throws RefusedException if it has been in the way too long
   */
  void pause(String obstacle) throws InterruptedException {
    Duration waited = waited();
    if (waited.compareTo(LIMIT) > 0) {
      throw new RefusedException("Gave up after " + LIMIT.toMinutes() + " minutes. " + obstacle);
    }
    if (waited.dividedBy(REMINDER) > reminders) {
      reminders++;
      LOG.warn("A run has waited for {} s. {}", waited.toSeconds(), obstacle);
    }
    Thread.sleep(Math.min(5 + waited.toMillis() / 20, 250));
  }
}
