package io.pivotstream.clustering.refine;

import io.pivotstream.clustering.graph.Prices;

/**
 * A run's {@link Prices} in whole numbers, so that gains add up exactly.
 *
 * @param unit the weight that stands for a price of 1
 * @param fineBits how many bits finer worth is than weight, since a missing pair may cost very
 *     little
 * @param pair the worth that each pair of vertices in one cluster takes away
 * @param counting whether every disagreement costs 1
 */
record SearchPrices(int unit, int fineBits, long pair, boolean counting) {
  /** The slack in the unit is for the weights of guessed edges. */
  static final SearchPrices COUNTING = new SearchPrices(16, 0, 16, true);

  /** A multiple of 1,000, so that at the default prices no weight is rounded. */
  private static final int FINEST_UNIT = 16_000;

  private static final int MOST_FINE_BITS = 10;

  /**
   * The finest units in which nothing overflows.
   *
   * @param heaviest the most edges that one known or guessed edge stands for
   */
  static SearchPrices of(Prices prices, int vertexCount, int maxDegree, double heaviest) {
    double mostWeight = Math.min(Short.MAX_VALUE, SparseSums.LIMIT / (maxDegree + 1) - 1);
    double mostPair = 0x1p61 / ((double) vertexCount * vertexCount);
    int unit = FINEST_UNIT;
    while (unit > 1
        && (unit * (1 + prices.missing()) * heaviest > mostWeight
            || unit * prices.missing() > mostPair)) {
      unit /= 2;
    }
    int fineBits = MOST_FINE_BITS;
    while (fineBits > 0 && (unit << fineBits) * prices.missing() > mostPair) {
      fineBits--;
    }
    return new SearchPrices(
        unit, fineBits, Math.round((unit << fineBits) * prices.missing()), false);
  }

  /** The worth of a price of 1. */
  long one() {
    return (long) unit << fineBits;
  }

  /** The worth of putting together this many pairs, whose edges have this weight in all. */
  long worth(long weight, long pairs) {
    return (weight << fineBits) - pair * pairs;
  }

  /**
   * What a change must gain to move a published label. When disagreements are counted, less than
   * half of one is the noise in guessed weights. With other prices, the least gain may be real.
   */
  long worthAChange() {
    return counting ? one() / 2 : 1;
  }
}
