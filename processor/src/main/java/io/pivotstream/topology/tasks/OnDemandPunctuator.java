package io.pivotstream.topology.tasks;

import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.jspecify.annotations.Nullable;

/**
 * A punctuator that is scheduled only while it has work. Streams commits after any punctuation, so
 * one that ticked for ever would keep an idle instance writing offsets.
 */
public final class OnDemandPunctuator {
  private final ProcessingContext context;
  private final Duration interval;
  private final BooleanSupplier step;
  private @Nullable Cancellable schedule;

  /** {@code step} does some work and says whether it should be called again. */
  public OnDemandPunctuator(ProcessingContext context, Duration interval, BooleanSupplier step) {
    this.context = context;
    this.interval = interval;
    this.step = step;
  }

  public boolean isAwake() {
    return schedule != null;
  }

  public void wake() {
    if (schedule == null) {
      schedule = context.schedule(interval, PunctuationType.WALL_CLOCK_TIME, now -> tick());
    }
  }

  public void stop() {
    if (schedule != null) {
      schedule.cancel();
      schedule = null;
    }
  }

  private void tick() {
    if (!step.getAsBoolean()) {
      stop();
    }
  }
}
