package io.pivotstream.run.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.schemas.Summary;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class RecentRunsTest {
  private Instant date = Instant.parse("2026-01-01T00:00:00Z");
  private long nanos;
  private final RecentRuns recent = new RecentRuns(() -> date, () -> nanos);

  @Test
  void theAgeOfTheLastRunGrowsWhateverTheClockDoes() {
    add("past", "past", date.minus(ofMinutes(10)));
    pass(ofMinutes(5));
    date = date.minus(ofHours(1));
    assertThat(recent.sinceLastSuccess()).contains(ofMinutes(15));

    add("future", "future", date.plus(ofHours(1000)));
    pass(ofMinutes(2));
    assertThat(recent.sinceLastSuccess()).contains(ofMinutes(2));
  }

  @Test
  void aSummaryWithoutADateIsPassedOver() {
    add("undated", "undated", "yesterday");
    assertThat(recent.lastSuccess()).isEmpty();
  }

  @Test
  void aKeyThatIsWrittenOftenCrowdsOutNoOther() {
    add("nightly", "nightly", date);
    for (int update = 1; update <= 2 * RecentRuns.CAPACITY; update++) {
      add("often", "update-" + update, date);
    }
    assertThat(recent.newestFirst())
        .extracting(Summary::id)
        .containsExactly("update-2000", "nightly");
  }

  private void pass(Duration time) {
    date = date.plus(time);
    nanos += time.toNanos();
  }

  private void add(String key, String id, Object finishedAt) {
    String json = "{\"id\":\"%s\",\"status\":\"succeeded\",\"finishedAt\":\"%s\",\"millis\":{}}";
    recent.add(new RecentRuns.Raw(key, json.formatted(id, finishedAt).getBytes(UTF_8)));
  }
}
