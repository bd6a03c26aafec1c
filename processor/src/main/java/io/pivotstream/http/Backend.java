package io.pivotstream.http;

import io.pivotstream.input.InputFormat;
import io.pivotstream.run.Coordinator;
import io.pivotstream.run.GraphAdmin;
import io.pivotstream.run.gather.Peers;
import io.pivotstream.run.history.RunHistory;
import io.pivotstream.run.rules.RuleBook;
import io.pivotstream.topology.TaskMetrics;
import java.util.Optional;
import org.apache.kafka.streams.KafkaStreams;

/** The parts of an instance that routes answer from. */
public record Backend(
    GraphAdmin graphAdmin,
    InputFormat input,
    Peers peers,
    Coordinator coordinator,
    RunHistory history,
    RuleBook rules,
    TaskMetrics taskMetrics) {

  /** Cheaper to ask than {@link #whyNotReady}, which counts what is left to restore. */
  public boolean isReady() {
    return peers.state() == KafkaStreams.State.RUNNING && whyNotReady().isEmpty();
  }

  /** Why this instance cannot do its job now, as a sentence or two, or nothing if it can. */
  public Optional<String> whyNotReady() {
    return peers.whyNotReady().or(history::whyNotReady).or(coordinator::whyNotReady);
  }
}
