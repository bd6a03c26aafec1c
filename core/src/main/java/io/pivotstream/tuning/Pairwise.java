package io.pivotstream.tuning;

/**
 * Agreement with the truth, over pairs of vertices. A share of no pairs is 1.
 *
 * @param precision the share of the pairs put together that belong together
 * @param recall the share of the pairs that belong together that were put together
 */
public record Pairwise(double precision, double recall, double f1) {
  /** From the pairs that are rightly together, that are together, and that belong together. */
  public static Pairwise of(long right, long claimed, long wanted) {
    return new Pairwise(
        share(right, claimed), share(right, wanted), share(2 * right, claimed + wanted));
  }

  private static double share(long part, long whole) {
    return whole == 0 ? 1 : (double) part / whole;
  }
}
