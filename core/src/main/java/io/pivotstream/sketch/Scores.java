package io.pivotstream.sketch;

/**
 * How an edge's score is kept: in thousandths, and inside the field element that stands for the
 * neighbour. The <em>element</em> is the neighbour's fingerprint plus the thousandths by which the
 * score falls short of 1, so an edge with a score of 1 is stored as an edge with none is, and lists
 * and sketches need not know of scores. Stored state depends on this, so it may not change.
 */
public final class Scores {
  /** A score of 1, in thousandths. */
  public static final int MAX = 1000;

  /** What {@link #of} gives for an element that is not one of the fingerprint's. */
  public static final int NONE = -1;

  /** Sums wrap round among the elements from 1 to this, since 0 is no fingerprint. */
  private static final long LAST = Field.ORDER - 1;

  private Scores() {}

  /**
   * Rounds a score to the nearest thousandth.
   *
   * @throws IllegalArgumentException unless it is from 0 to 1
   */
  public static int thousandths(double score) {
    if (!(score >= 0 && score <= 1)) {
      throw new IllegalArgumentException("A score must be from 0 to 1, not " + score + ".");
    }
    return (int) Math.round(score * MAX);
  }

  /** The score from 0 to 1. */
  public static double value(int thousandths) {
    return thousandths / (double) MAX;
  }

  /** What a vertex stores for its edge to this neighbour. */
  public static long element(long fingerprint, int thousandths) {
    if (thousandths < 0 || thousandths > MAX) {
      throw new IllegalArgumentException(thousandths + " is not a score in thousandths.");
    }
    long sum = fingerprint + (MAX - thousandths);
    return Field.contains(sum) ? sum : sum - LAST;
  }

  /** The thousandths with which the fingerprint gives this element, or {@link #NONE}. */
  public static int of(long element, long fingerprint) {
    long shortfall = element - fingerprint;
    if (Long.compareUnsigned(element, fingerprint) < 0) {
      shortfall += LAST;
    }
    return shortfall >= 0 && shortfall <= MAX ? MAX - (int) shortfall : NONE;
  }
}
