package io.pivotstream.http.monitoring;

import io.javalin.http.Context;
import io.pivotstream.http.InstanceParts;
import io.pivotstream.http.requests.Problem;
import io.pivotstream.http.requests.Replies;
import io.pivotstream.input.InputFormat;
import io.pivotstream.run.Phase;
import io.pivotstream.run.gather.RestoreProgress;
import io.pivotstream.schemas.Summary;
import io.pivotstream.topology.EdgeSemantics;
import io.pivotstream.topology.GraphSettings;
import java.util.Optional;
import org.apache.kafka.streams.KafkaStreams;
import org.jspecify.annotations.Nullable;

/** The routes about the service itself: the probes and its status. */
public final class InstanceRoutes {
  record Health(String status) {}

  public record Status(
      String graph,
      InputFormat input,
      EdgeSemantics edges,
      boolean weighted,
      boolean continuous,
      String budget,
      int partitions,
      Phase phase,
      int waitingCommands,
      IngestMeter.@Nullable Reading ingest,
      @Nullable String paused,
      @Nullable String lastRun,
      @Nullable Summary lastSuccess) {}

  private final InstanceParts parts;
  private final IngestMeter ingest;

  public InstanceRoutes(InstanceParts parts, IngestMeter ingest) {
    this.parts = parts;
    this.ingest = ingest;
  }

  /** A broker that is down does not count, since a restart would not bring it back. */
  public void live(Context context) {
    if (parts.peers().state() == KafkaStreams.State.ERROR) {
      throw Problem.unavailable("Stream processing has failed. The log says why.");
    }
    Replies.json(context, 200, new Health("live"));
  }

  public void ready(Context context) {
    context.header(RestoreProgress.HEADER, Long.toString(parts.peers().restoreRemaining()));
    Optional<String> obstacle = parts.whyNotReady();
    if (obstacle.isPresent()) {
      throw Problem.unavailable(obstacle.get());
    }
    Replies.json(context, 200, new Health("ready"));
  }

  public Status status() throws InterruptedException {
    IngestMeter.Reading reading = ingest.read().orElse(null);
    GraphSettings settings = parts.graphAdmin().settings();
    return new Status(
        parts.graphAdmin().names().graph(),
        parts.input().format(),
        settings.edges(),
        settings.scores().weighted(),
        parts.isContinuous(),
        settings.budget().toString(),
        settings.partitions(),
        parts.coordinator().phase(),
        parts.coordinator().waitingCommands(),
        reading,
        parts.taskMetrics().whyPaused().orElse(null),
        parts.history().recent().stream().findFirst().map(Summary::id).orElse(null),
        parts.history().lastSuccess().orElse(null));
  }
}
