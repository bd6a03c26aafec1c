package io.pivotstream.clustering;

import io.pivotstream.clustering.graph.Prices;
import io.pivotstream.sketch.Scores;

/**
 * What no clustering of a graph can go below. A changed pair lowers the optimum by no more than its
 * price falls, so bounds that were packed for one graph can be carried over to the next.
 *
 * @param objective at these prices; 0 where that is the cost
 * @param packedCost what {@code cost} was when it was last packed, as is {@code packedObjective}
 */
public record Bounds(
    Prices prices, long cost, double objective, long packedCost, double packedObjective) {
  private static final double LEAST_SHARE_KEPT = 0.97;

  static Bounds packed(Prices prices, long cost, double objective) {
    return new Bounds(prices, cost, objective, cost, objective);
  }

  /** After one pair's score has changed. Either may be {@link Scores#NONE}, for no edge. */
  public Bounds afterChange(int before, int after) {
    if (before == after) {
      return this;
    }
    double fall = Math.max(split(before) - split(after), join(before) - join(after));
    return less(before == Scores.NONE || after == Scores.NONE ? 1 : 0, Math.max(0, fall));
  }

  /** After this many pairs have changed in ways that are not known. */
  public Bounds afterAnyChanges(int pairs) {
    return less(pairs, pairs * Math.max(1, prices.missing()));
  }

  /** Whether so little is lost that a run need not pack them again. */
  boolean isNearlyAsPacked() {
    return (double) cost >= LEAST_SHARE_KEPT * (double) packedCost
        && objective >= LEAST_SHARE_KEPT * packedObjective;
  }

  private Bounds less(int pairs, double price) {
    return new Bounds(
        prices,
        Math.max(0, cost - pairs),
        Math.max(0, objective - price),
        packedCost,
        packedObjective);
  }

  private double split(int score) {
    return score == Scores.NONE ? 0 : prices.split(score);
  }

  private double join(int score) {
    return score == Scores.NONE ? prices.missing() : prices.join(score);
  }
}
