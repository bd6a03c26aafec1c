package io.pivotstream.http;

import io.pivotstream.http.requests.Problem;
import io.pivotstream.input.InputSettings;
import io.pivotstream.run.Coordinator;
import io.pivotstream.run.GraphAdmin;
import io.pivotstream.run.PublishedGraph;
import io.pivotstream.run.gather.Peers;
import io.pivotstream.run.history.RunHistory;
import io.pivotstream.run.rules.RuleBook;
import io.pivotstream.topology.TaskMetrics;
import io.pivotstream.topology.recent.RecentChanges;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;
import org.apache.kafka.streams.KafkaStreams;

/** The parts of an instance that routes answer from. */
public record InstanceParts(
    GraphAdmin graphAdmin,
    InputSettings input,
    Peers peers,
    Coordinator coordinator,
    RunHistory history,
    RuleBook rules,
    TaskMetrics taskMetrics,
    RecentChanges recentChanges) {

  private static final Duration GATHER_TIMEOUT = Duration.ofSeconds(5);

  /** On the coordinator, answers from what is published. Empty until a run has succeeded. */
  public <T> Optional<T> read(Function<PublishedGraph, T> query) throws InterruptedException {
    // A first run's graph is there a moment before the history has its summary.
    boolean expected = history.lastSuccess().isPresent();
    Optional<T> answer = coordinator.read(expected ? GATHER_TIMEOUT : Duration.ZERO, query);
    if (answer.isEmpty() && expected) {
      throw Problem.unavailable("A new coordinator is gathering the graph. Ask again.");
    }
    return answer;
  }

  public boolean isContinuous() {
    return recentChanges.isKept();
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
