package io.pivotstream.sketch;

/**
 * The paper's (c / ε) log n. A vertex is interesting while its degree times its rank is below it.
 *
 * @param value at least 1; {@link Integer#MAX_VALUE} stands for no limit
 */
public record Budget(int value) {
  public static final Budget DEFAULT = new Budget(128);

  /** Makes every vertex interesting, which turns Truncated-Pivot into classic PIVOT. */
  public static final Budget UNLIMITED = new Budget(Integer.MAX_VALUE);

  public Budget {
    if (value < 1) {
      throw new IllegalArgumentException("The budget must be at least 1, not " + value + ".");
    }
  }

  /**
   * The budget that carries the proof of a (3 + ε) approximation: 96 ln N / ε. The proof needs c
   * above 6, for which we take 8, and it ends at 3 + 12ε.
   */
  public static Budget proving(double epsilon, long maxVertices) {
    if (!(epsilon > 0 && epsilon < 3)) {
      throw new IllegalArgumentException(
          "Epsilon must be above 0 and below 3, not " + epsilon + ".");
    }
    if (maxVertices < 2) {
      throw new IllegalArgumentException(
          "The most vertices must be at least 2, not " + maxVertices + ".");
    }
    return new Budget((int) Math.ceil(96 * Math.log((double) maxVertices) / epsilon));
  }

  /** Reads what {@link #toString} writes: a whole number, or {@code unlimited}. */
  public static Budget parse(String text) {
    if (text.equalsIgnoreCase("unlimited")) {
      return UNLIMITED;
    }
    try {
      return new Budget(Integer.parseInt(text));
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(
          "The budget must be a whole number or \"unlimited\", not \"" + text + "\".", e);
    }
  }

  public boolean isUnlimited() {
    return value == Integer.MAX_VALUE;
  }

  @Override
  public String toString() {
    return isUnlimited() ? "unlimited" : Integer.toString(value);
  }
}
