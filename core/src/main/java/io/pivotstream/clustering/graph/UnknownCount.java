package io.pivotstream.clustering.graph;

import static io.pivotstream.clustering.graph.ResidualSketch.COLLISION;
import static io.pivotstream.clustering.graph.ResidualSketch.RELATIVE_ERROR;

import org.jspecify.annotations.Nullable;

/**
 * How many edges are unknown. Degrees give the sum of their counts, and the cost sketch the sum of
 * the squares. The two agree only if each count is 1, so a gap shows miscounts that no list does.
 *
 * @param none whether neither shows an unknown edge
 * @param meanCount the mean count of an unknown edge: 1 unless the sketch shows repeats
 * @param doubt how far miscounts that no list shows could move a cost
 */
record UnknownCount(boolean none, long edges, double meanCount, double doubt) {
  /** A gap of up to this many standard errors is put down to chance. */
  private static final int ERRORS_IN_NOISE = 6;

  /**
   * @param halfEdges the sum of the unknown degrees
   * @param pairs of uninteresting vertices, which is the most edges that there can be
   */
  static UnknownCount of(
      long halfEdges, long pairs, @Nullable ResidualSketch residual, Miscounts.Pattern seen) {
    long outlying = residual == null ? 0 : residual.outlyingCount();
    double sum = (double) Math.max(0, halfEdges / 2 - outlying);
    double squares = residual == null ? sum : residual.squaredLength();
    double gap = squares - sum;
    double noise = ERRORS_IN_NOISE * (RELATIVE_ERROR * sum + COLLISION);
    double excess = 0;
    double miscounted = Math.min(noise, seen.share() * sum);
    if (gap > noise) {
      double mostRepeats = sum * gap / squares;
      excess = Math.min(mostRepeats, gap / seen.repeatedCount());
      miscounted = gap / 2;
    } else if (gap < -noise) {
      // False removals have hidden part of a degree, so only the sketch knows the edges.
      excess = -gap;
      miscounted = -gap;
    }
    long edges = Math.min(Math.round(sum - excess), pairs);
    return new UnknownCount(
        pairs == 0 || (sum == 0 && squares == 0),
        edges,
        edges == 0 || gap <= noise ? 1 : sum / (double) edges,
        miscounted + Math.sqrt((double) outlying));
  }
}
