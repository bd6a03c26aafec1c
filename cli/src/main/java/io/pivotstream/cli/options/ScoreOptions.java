package io.pivotstream.cli.options;

import io.pivotstream.input.ScoreRange;
import io.pivotstream.service.ServiceConfig;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What the pairs' scores mean. A served graph keeps these for life. */
public final class ScoreOptions {
  public static final String RANGE_DESCRIPTION =
      "The scale of the scores, such as 0,100. A score beyond it counts as its nearer end. Default: 0 to 1.";

  @Option(
      names = "--weighted",
      description = "Use the pairs' scores: a high one attracts, and a low one repels.")
  @Nullable Boolean weighted;

  @Option(
      names = "--min-score",
      paramLabel = "X",
      description = "A pair that scores less, on the scores' own scale, is no edge.")
  public @Nullable Double minScore;

  @Option(names = "--score-range", paramLabel = "LOW,HIGH", description = RANGE_DESCRIPTION)
  public @Nullable ScoreRange range;

  public boolean weighted() {
    return Boolean.TRUE.equals(weighted);
  }

  /** Leaves what was not given to the stored graph. */
  public ServiceConfig.Builder applyTo(ServiceConfig.Builder config) {
    return config.weighted(weighted).minScore(minScore).scoreRange(range);
  }
}
