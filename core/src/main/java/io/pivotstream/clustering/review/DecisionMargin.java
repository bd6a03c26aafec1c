package io.pivotstream.clustering.review;

/**
 * What rests on one decision, and how firmly it was made.
 *
 * @param margin how much the objective would rise the other way
 * @param doubt the {@linkplain Savings#doubt doubt} of the edges that make up the margin
 * @param pairs the pairs of vertices that the other way would join or split
 */
record DecisionMargin(double margin, double doubt, long pairs) {
  /** Of making both changes. */
  DecisionMargin plus(DecisionMargin other) {
    return new DecisionMargin(margin + other.margin, doubt + other.doubt, pairs + other.pairs);
  }

  /**
   * Greater for more pairs, and for a margin that is small beside its own uncertainty. One edge
   * with a score of 0.01 gives a margin under 1, yet is no close call. A negative margin is an
   * estimate's noise, and no closer than a positive one.
   */
  double urgency() {
    return StrictMath.log((double) pairs)
        - Math.abs(margin) / Math.sqrt(Math.max(doubt, Savings.LEAST_DOUBT));
  }
}
