package io.pivotstream.clustering.review;

/** Ranks close calls: the more pairs at stake and the smaller the margin, the sooner. */
final class Urgency {
  /** Keeps a tie from outranking everything, however little it decides. */
  private static final double LEAST_MARGIN = 0.1;

  private Urgency() {}

  /** A negative margin is an estimate's noise, and no closer than a positive one. */
  static double of(double margin, long pairs) {
    return Math.sqrt((double) pairs) / (Math.abs(margin) + LEAST_MARGIN);
  }
}
