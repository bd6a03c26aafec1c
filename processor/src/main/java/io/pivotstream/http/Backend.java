package io.pivotstream.http;

import io.pivotstream.input.InputFormat;
import io.pivotstream.run.Coordinator;
import io.pivotstream.run.Deployment;
import io.pivotstream.run.Peers;
import io.pivotstream.run.RunHistory;
import io.pivotstream.topology.Activity;
import java.util.Optional;
import org.apache.kafka.streams.KafkaStreams;

/** The parts of an instance that routes answer from. */
public record Backend(
    Deployment deployment,
    InputFormat input,
    Peers peers,
    Coordinator coordinator,
    RunHistory history,
    Activity activity) {

  /** Cheaper to ask than {@link #whyNotReady}, which counts what is left to restore. */
  public boolean isReady() {
    return peers.state() == KafkaStreams.State.RUNNING && whyNotReady().isEmpty();
  }

  /** Why this instance cannot do its job now, as a sentence or two, or nothing if it can. */
  public Optional<String> whyNotReady() {
    return peers.whyNotReady().or(history::whyNotReady).or(coordinator::whyNotReady);
  }
}
