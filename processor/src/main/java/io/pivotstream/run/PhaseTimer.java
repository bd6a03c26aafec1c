package io.pivotstream.run;

import io.pivotstream.schemas.Summary;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Times one run's phases, and announces each as it begins. */
final class PhaseTimer {
  private final Consumer<Phase> listener;
  private final Map<Phase, Long> nanos = new EnumMap<>(Phase.class);
  private Phase phase = Phase.IDLE;
  private long since = System.nanoTime();

  PhaseTimer(Consumer<Phase> listener) {
    this.listener = listener;
  }

  void begin(Phase next) {
    long now = System.nanoTime();
    nanos.merge(phase, now - since, Long::sum);
    since = now;
    phase = next;
    listener.accept(next);
  }

  /** Counts the gather's time until the first partition was sealed as waiting. */
  void sealedAt(long nanoTime) {
    nanos.merge(Phase.WAIT, nanoTime - since, Long::sum);
    since = nanoTime;
  }

  Summary.Millis soFar() {
    begin(phase);
    long waiting = millis(Phase.WAIT);
    long gather = millis(Phase.GATHER);
    long solve = millis(Phase.SOLVE);
    long publish = millis(Phase.PUBLISH);
    return new Summary.Millis(waiting, gather, solve, publish, waiting + gather + solve + publish);
  }

  private long millis(Phase of) {
    return TimeUnit.NANOSECONDS.toMillis(nanos.getOrDefault(of, 0L));
  }
}
