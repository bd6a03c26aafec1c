package io.pivotstream.http;

import io.pivotstream.http.requests.Problem;
import io.pivotstream.input.InputSettings;
import io.pivotstream.run.Coordinator;
import io.pivotstream.run.GraphAdmin;
import io.pivotstream.run.Snapshot;
import io.pivotstream.run.gather.Peers;
import io.pivotstream.run.history.RunHistory;
import io.pivotstream.run.rules.RuleBook;
import io.pivotstream.topology.TaskMetrics;
import java.time.Duration;
import java.util.Optional;
import org.apache.kafka.streams.KafkaStreams;
import org.jspecify.annotations.Nullable;

/** The parts of an instance that routes answer from. */
public record Backend(
    GraphAdmin graphAdmin,
    InputSettings input,
    Peers peers,
    Coordinator coordinator,
    RunHistory history,
    RuleBook rules,
    TaskMetrics taskMetrics) {

  private static final Duration GATHER_PATIENCE = Duration.ofSeconds(5);

  /** On the coordinator, the last good run's snapshot. Null until a run has succeeded. */
  public @Nullable Snapshot snapshot() throws InterruptedException {
    // A first run's snapshot is there a moment before the history has its summary.
    boolean expected = history.lastSuccess().isPresent();
    Snapshot snapshot =
        coordinator.snapshot(expected ? GATHER_PATIENCE : Duration.ZERO).orElse(null);
    if (snapshot == null && expected) {
      throw Problem.unavailable("A new coordinator is gathering the graph. Ask again.");
    }
    return snapshot;
  }

  /** Cheaper to ask than {@link #whyNotReady}, which counts what is left to restore. */
  public boolean isReady() {
    return peers.state() == KafkaStreams.State.RUNNING && whyNotReady().isEmpty();
  }

  /** Why this instance cannot do its job now, as a sentence or two, or nothing if it can. */
  public Optional<String> whyNotReady() {
    return peers.whyNotReady().or(history::whyNotReady).or(coordinator::whyNotReady);
  }
}
