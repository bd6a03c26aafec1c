package io.pivotstream.run.history;

import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Summary;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

/**
 * The latest summaries, whole. As in the compacted topic, a summary replaces the one before it
 * under its key, so a key that is written often does not crowd out the others.
 */
final class RecentRuns {
  static final int CAPACITY = 1000;

  /** A record as it came, with any fields that this release does not know. */
  @SuppressWarnings("ArrayRecordComponent")
  record Raw(String key, byte[] value) {}

  private record Entry(Raw raw, Summary summary) {}

  private final InstantSource clock;
  private final LongSupplier nanoTime;
  private final Map<String, Entry> entries = new LinkedHashMap<>();
  private @Nullable Entry lastSuccess;
  private Duration ageWhenRead = Duration.ZERO;
  private long readAt;

  RecentRuns(InstantSource clock, LongSupplier nanoTime) {
    this.clock = clock;
    this.nanoTime = nanoTime;
  }

  /** Empty if the bytes are not JSON, or lack a field that readers rely on. */
  static Optional<Summary> parse(byte[] value) {
    try {
      Optional<Summary> summary =
          Optional.ofNullable(Json.read(value, Summary.class))
              .filter(read -> read.id() != null && read.status() != null)
              .filter(read -> read.finishedAt() != null && read.millis() != null);
      return summary.filter(read -> Instant.parse(read.finishedAt()) != null);
    } catch (SerializationException | DateTimeParseException e) {
      return Optional.empty();
    }
  }

  /** Returns the summary, if the record is one. */
  Optional<Summary> add(Raw raw) {
    Optional<Summary> summary = parse(raw.value());
    summary.ifPresent(read -> add(new Entry(raw, read)));
    return summary;
  }

  void remove(String key) {
    entries.remove(key);
  }

  void clear() {
    entries.clear();
    lastSuccess = null;
  }

  Optional<Summary> find(String key) {
    return Optional.ofNullable(entries.get(key)).map(Entry::summary);
  }

  /** Leaves updates out. */
  Optional<Summary> lastSuccessfulRun() {
    return Stream.concat(Stream.ofNullable(lastSuccess), entries.values().stream())
        .filter(
            entry ->
                entry.summary().status() == Summary.Status.SUCCEEDED
                    && entry.summary().id().equals(entry.raw().key()))
        .reduce((earlier, later) -> later)
        .map(Entry::summary);
  }

  List<Summary> newestFirst() {
    List<Summary> summaries = new ArrayList<>();
    entries.values().forEach(entry -> summaries.add(entry.summary()));
    Collections.reverse(summaries);
    return summaries;
  }

  Optional<Summary> lastSuccess() {
    return Optional.ofNullable(lastSuccess).map(Entry::summary);
  }

  /** Never less than the time since the summary was read, whatever its date and the clock say. */
  Optional<Duration> sinceLastSuccess() {
    Duration counted = ageWhenRead.plusNanos(nanoTime.getAsLong() - readAt);
    return lastSuccess().map(last -> Collections.max(List.of(counted, ageByDate(last))));
  }

  /** The records that, added in this order, give the same again. */
  List<Raw> records() {
    List<Raw> records = new ArrayList<>();
    if (lastSuccess != null && !entries.containsValue(lastSuccess)) {
      records.add(lastSuccess.raw());
    }
    entries.values().forEach(entry -> records.add(entry.raw()));
    return records;
  }

  private void add(Entry entry) {
    entries.remove(entry.raw().key());
    entries.put(entry.raw().key(), entry);
    if (entries.size() > CAPACITY) {
      entries.remove(entries.keySet().iterator().next());
    }
    if (entry.summary().status() == Summary.Status.SUCCEEDED) {
      lastSuccess = entry;
      ageWhenRead = ageByDate(entry.summary());
      readAt = nanoTime.getAsLong();
    }
  }

  private Duration ageByDate(Summary summary) {
    Instant finished = Instant.parse(summary.finishedAt());
    Instant now = clock.instant();
    return finished.isAfter(now) ? Duration.ZERO : Duration.between(finished, now);
  }
}
