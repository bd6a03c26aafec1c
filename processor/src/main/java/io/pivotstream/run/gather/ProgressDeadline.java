package io.pivotstream.run.gather;

import io.pivotstream.client.RefusedException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Paces a loop that asks again and again, and ends it once nothing has moved for too long. */
final class ProgressDeadline {
  private static final Logger LOG = LoggerFactory.getLogger(ProgressDeadline.class);
  private static final Duration WARNING_INTERVAL = Duration.ofSeconds(30);
  private static final int READINGS_PER_LIMIT = 15;

  private final Duration limit;
  private final Supplier<Map<String, Long>> gauges;
  private final Map<String, Long> readings = new HashMap<>();
  private long since = System.nanoTime();
  private long gaugesMovedAt = since;
  private long gaugesReadAt = since;
  private int warnings;

  /**
   * Starts counting.
   *
   * @param gauges named figures that change while work goes on that the loop depends on. They are
   *     read only now and then in a long wait, and one that cannot be read is left out.
   */
  ProgressDeadline(Duration limit, Supplier<Map<String, Long>> gauges) {
    this.limit = limit;
    this.gauges = gauges;
  }

  /** Starts counting again, because the loop itself has seen something move. */
  void renew() {
    since = System.nanoTime();
    gaugesMovedAt = since;
    gaugesReadAt = since;
    warnings = 0;
  }

  Duration waited() {
    return elapsed(since);
  }

  /**
   * Sleeps until it is time to ask again.
   *
   * @param obstacle what is in the way, as a sentence
   * @throws RefusedException if it has been in the way too long
   */
  void pause(String obstacle) throws InterruptedException {
    if (elapsed(gaugesReadAt).compareTo(limit.dividedBy(READINGS_PER_LIMIT)) > 0) {
      readGauges();
    }
    if (elapsed(gaugesMovedAt).compareTo(limit) > 0) {
      throw new RefusedException(
          "Gave up after " + limit.toSeconds() + " s without progress. " + obstacle);
    }
    Duration waited = waited();
    if (waited.dividedBy(WARNING_INTERVAL) > warnings) {
      warnings++;
      LOG.warn("A run has waited for {} s. {}", waited.toSeconds(), obstacle);
    }
    Thread.sleep(Math.min(5 + waited.toMillis() / 20, 250));
  }

  private void readGauges() {
    for (Map.Entry<String, Long> gauge : gauges.get().entrySet()) {
      if (!gauge.getValue().equals(readings.put(gauge.getKey(), gauge.getValue()))) {
        gaugesMovedAt = System.nanoTime();
      }
    }
    gaugesReadAt = System.nanoTime();
  }

  private static Duration elapsed(long nanoTime) {
    return Duration.ofNanos(System.nanoTime() - nanoTime);
  }
}
