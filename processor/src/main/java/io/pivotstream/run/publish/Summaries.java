package io.pivotstream.run.publish;

import static java.util.Objects.requireNonNullElse;

import io.pivotstream.clustering.Options;
import io.pivotstream.clustering.Outcome;
import io.pivotstream.clustering.SummaryFigures;
import io.pivotstream.clustering.graph.Anomalies;
import io.pivotstream.run.gather.IngestTotals;
import io.pivotstream.schemas.Effort;
import io.pivotstream.schemas.Method;
import io.pivotstream.schemas.Summary;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes up a run that has just ended. */
public final class Summaries {
  private static final int COLLISION_EXAMPLES = 5;

  private Summaries() {}

  public static Summary succeeded(
      String id,
      Options options,
      Outcome outcome,
      Summary.@Nullable Rules rules,
      IngestTotals totals,
      Summary.Millis millis) {
    SummaryFigures figures = outcome.figures();
    return new Summary(
        id,
        Summary.Status.SUCCEEDED,
        null,
        options.method(),
        effort(options),
        now(),
        figures.vertices(),
        figures.edges(),
        figures.clusters(),
        figures.labelsChanged(),
        figures.cost(),
        figures.interestingVertices(),
        figures.sketchedVertices(),
        totals.stateBytes(),
        anomalies(figures.anomalies(), totals),
        totals.offsets(),
        millis,
        figures.objective(),
        options.distinctSources(),
        rules);
  }

  public static Summary failed(String id, Options options, String error, Summary.Millis millis) {
    return new Summary(
        id,
        Summary.Status.FAILED,
        error,
        options.method(),
        effort(options),
        now(),
        0,
        0,
        0,
        0,
        null,
        0,
        0,
        0,
        null,
        null,
        millis);
  }

  /** The options that a run which succeeded was made with, but for whether it was fresh. */
  public static Options options(Summary summary) {
    Options options =
        new Options(summary.method(), requireNonNullElse(summary.effort(), Effort.NORMAL), false)
            .withDistinctSources(summary.distinctSources());
    Summary.Objective objective = summary.objective();
    return objective == null
        ? options
        : options.withPrices(objective.threshold(), objective.missing());
  }

  private static Summary.Anomalies anomalies(Anomalies seen, IngestTotals totals) {
    Stream<String> collisions = totals.collisions().stream().limit(COLLISION_EXAMPLES);
    return new Summary.Anomalies(
        seen.repeatedEdges(),
        seen.negativeEdges(),
        seen.unrecoveredVertices(),
        totals.collisions().size() + seen.collisions(),
        totals.rejectedRecords(),
        totals.selfLoops(),
        totals.setAnomalies().unmatchedRemovals(),
        totals.setAnomalies().unkeyedRecords(),
        Stream.concat(collisions, seen.examples().stream()).toList());
  }

  private static @Nullable Effort effort(Options options) {
    return options.method() == Method.REFINED ? options.effort() : null;
  }

  private static String now() {
    return Instant.now().truncatedTo(ChronoUnit.MILLIS).toString();
  }
}
