package io.pivotstream.cli.client;

import static java.util.Objects.requireNonNullElse;

import io.pivotstream.cli.options.ScoreOptions;
import io.pivotstream.client.RefusedException;
import io.pivotstream.files.ScoreUse;
import io.pivotstream.input.ScorePolicy;
import io.pivotstream.input.ScoreRange;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How {@code send} reads a file's scores, so that the graph takes them as they were meant.
 *
 * @param minScore null also where the graph applies the same minimum, since it must see a low score
 *     to drop a pair that had a higher one
 * @param fileRange the scale of the file's scores, if it is not 0 to 1
 * @param graphRange the scale on which the graph reads messages
 */
record SentScores(
    ScoreUse use,
    @Nullable Double minScore,
    @Nullable ScoreRange fileRange,
    ScoreRange graphRange) {
  /** Few enough that 0.57 becomes 57 and meets a minimum of 57, not 56.99999999999999. */
  private static final int DIGITS = 12;

  /** Ten to any higher power is not exactly a double. */
  private static final int MOST_DECIMALS = 22;

  /** {@code graph} is null if it does not exist yet, or this user may not read its settings. */
  static SentScores of(ScoreOptions given, @Nullable ScorePolicy graph) {
    if (graph == null) {
      return new SentScores(use(given.weighted()), given.minScore, given.range, ScoreRange.UNIT);
    }
    if (given.weighted() && !graph.weighted()) {
      throw new RefusedException(
          "The graph was created without --weighted, so it would take a low score for a full edge. Leave"
              + " --weighted out, or start a new graph with serve --weighted and another --graph.");
    }
    ScoreRange graphRange = graph.range();
    boolean sameScale = given.range == null || given.range.equals(graphRange);
    boolean sameMinimum = sameScale && Objects.equals(given.minScore, graph.minScore());
    return new SentScores(
        !graph.weighted() && graph.minScore() != null ? ScoreUse.DEFER : use(graph.weighted()),
        sameMinimum ? null : given.minScore,
        sameScale ? graphRange : given.range,
        requireNonNullElse(hasUnnamedScale(graph) ? given.range : graphRange, ScoreRange.UNIT));
  }

  /**
   * A graph that only compares scores with a minimum takes any scale, which a file's must then be.
   */
  private static boolean hasUnnamedScale(ScorePolicy graph) {
    Double minimum = graph.minScore();
    return !graph.weighted()
        && graph.range() == null
        && minimum != null
        && !ScoreRange.UNIT.contains(minimum);
  }

  /** Whether a message's score differs from the file's. */
  boolean converts() {
    return fileRange != null && !fileRange.equals(graphRange);
  }

  /** The score for a message. */
  double convert(double score) {
    if (fileRange == null || !converts()) {
      return score;
    }
    return rounded(graphRange.fromUnit(fileRange.toUnit(score)));
  }

  /** To {@link #DIGITS} significant digits. A size under 1e-11 or from 1e12 up is left as it is. */
  private static double rounded(double score) {
    double decimals = DIGITS - 1 - Math.floor(Math.log10(Math.abs(score)));
    if (decimals < 0 || decimals > MOST_DECIMALS) {
      return score;
    }
    double scale = Math.pow(10, decimals);
    return Math.rint(score * scale) / scale;
  }

  private static ScoreUse use(boolean weighted) {
    return weighted ? ScoreUse.WEIGH : ScoreUse.FORWARD;
  }
}
