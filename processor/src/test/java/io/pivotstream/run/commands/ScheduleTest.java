package io.pivotstream.run.commands;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ScheduleTest {
  private final Set<String> summaries = new HashSet<>();
  private Instant date = Instant.parse("2026-01-01T00:00:00Z");
  private long nanos;

  @Test
  void theScheduleCountsFromTheLastRunAndOffersARunUntilItHasASummary() {
    Schedule schedule = hourly(date.minus(ofMinutes(45)));
    pass(ofMinutes(14));
    assertThat(schedule.due()).isEmpty();
    pass(ofMinutes(1));
    String id = schedule.due().orElseThrow();
    pass(ofMinutes(1));
    assertThat(schedule.due()).contains(id);
    summaries.add(id);
    assertThat(schedule.due()).isEmpty();
  }

  @Test
  void aClockThatStepsBackNeitherDelaysARunNorRepeatsAnId() {
    Schedule schedule = hourly(null);
    for (int run = 0; run < 3; run++) {
      assertThat(schedule.due()).isEmpty();
      pass(ofHours(1));
      assertThat(summaries.add(schedule.due().orElseThrow())).isTrue();
      date = date.minus(ofHours(1));
    }
  }

  private Schedule hourly(Instant lastRun) {
    return new Schedule(ofHours(1), lastRun, summaries::contains, () -> date, () -> nanos);
  }

  private void pass(Duration time) {
    date = date.plus(time);
    nanos += time.toNanos();
  }
}
