package io.pivotstream.input;

import io.pivotstream.sketch.Scores;
import org.jspecify.annotations.Nullable;

/**
 * What a graph makes of the scores in its edges topic. Scores are on the input's own scale here,
 * and {@link #ABSENT} counts as the top of it.
 *
 * @param weighted whether edges keep their scores
 * @param minScore a pair under this is no edge
 * @param range clips scores; null for 0 to 1, outside which a weighted graph rejects them
 */
public record ScorePolicy(boolean weighted, @Nullable Double minScore, @Nullable ScoreRange range) {
  public static final ScorePolicy IGNORE = new ScorePolicy(false, null, null);

  /** The score of a change that has none. Test for it with {@link Double#isNaN}. */
  public static final double ABSENT = Double.NaN;

  public boolean readsScores() {
    return weighted || minScore != null;
  }

  /** Whether a pair with this score is an edge. */
  public boolean admits(double score) {
    return minScore == null || Double.isNaN(score) || score >= minScore;
  }

  /** What an edge with a {@linkplain #isValid valid} score is stored with. */
  public int thousandths(double score) {
    if (!weighted || Double.isNaN(score)) {
      return Scores.MAX;
    }
    return Scores.thousandths(range == null ? score : range.toUnit(score));
  }

  boolean isValid(double score) {
    return Double.isFinite(score)
        && (!weighted || range != null || ScoreRange.UNIT.contains(score));
  }
}
