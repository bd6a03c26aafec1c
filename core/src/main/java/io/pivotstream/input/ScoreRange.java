package io.pivotstream.input;

import java.math.BigDecimal;

/**
 * The scale that a matcher's scores are on, such as 0 to 100.
 *
 * @param low the score of a pair that is surely not alike
 * @param high the score of a pair that surely is
 */
public record ScoreRange(double low, double high) {
  /** The scale of probabilities, and of scores where no other is named. */
  public static final ScoreRange UNIT = new ScoreRange(0, 1);

  public ScoreRange {
    if (!(low < high && Double.isFinite(high - low))) {
      throw new IllegalArgumentException("A score range needs two numbers, the lower first");
    }
  }

  /**
   * Reads {@code LOW,HIGH}, as {@link #toString} writes it.
   *
   * @throws IllegalArgumentException if the text is not two numbers, the lower first
   */
  public static ScoreRange parse(String text) {
    String[] ends = text.split(",", -1);
    if (ends.length != 2) {
      throw new IllegalArgumentException("A score range is LOW,HIGH, as in 0,100");
    }
    return new ScoreRange(
        new BigDecimal(ends[0].strip()).doubleValue(),
        new BigDecimal(ends[1].strip()).doubleValue());
  }

  /** A score as people write it: 100 and 0.0001, with no exponent or trailing zero. */
  public static String format(double score) {
    return Double.isFinite(score)
        ? BigDecimal.valueOf(score).stripTrailingZeros().toPlainString()
        : Double.toString(score);
  }

  public boolean contains(double score) {
    return score >= low && score <= high;
  }

  /** The score on the scale from 0 to 1. One outside the range counts as its nearer end. */
  public double toUnit(double score) {
    return Math.max(0, Math.min(1, (score - low) / (high - low)));
  }

  /** The score on this scale that stands for one from 0 to 1. */
  public double fromUnit(double unit) {
    return low + unit * (high - low);
  }

  @Override
  public String toString() {
    return format(low) + "," + format(high);
  }
}
