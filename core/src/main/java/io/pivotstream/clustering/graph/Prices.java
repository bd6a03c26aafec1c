package io.pivotstream.clustering.graph;

import io.pivotstream.sketch.Scores;

/**
 * What each pair of vertices adds to a run's objective. Scores are given in thousandths.
 *
 * @param threshold the score at which a pair is neutral, above 0 and below 1
 * @param missing the price of a pair inside a cluster that has no edge, from 0 to 100
 */
public record Prices(double threshold, double missing) {
  /** The defaults without scores, under which the objective is the count of disagreements. */
  public static final Prices UNWEIGHTED = new Prices(0.5, 1);

  /** The defaults with scores. A matcher leaves out most pairs because it never compared them. */
  public static final Prices WEIGHTED = new Prices(0.5, 0.01);

  private static final int DEAREST_MISSING = 100;

  public Prices {
    if (!(threshold > 0 && threshold < 1)) {
      throw new IllegalArgumentException(
          "The threshold must be above 0 and below 1, not " + threshold + ".");
    }
    if (!(missing >= 0 && missing <= DEAREST_MISSING)) {
      throw new IllegalArgumentException(
          "The price of a missing pair must be from 0 to %d, not %s."
              .formatted(DEAREST_MISSING, missing));
    }
    missing = Math.abs(missing); // Or -0.0 would be another price than 0.0.
  }

  public static Prices defaults(boolean weighted) {
    return weighted ? WEIGHTED : UNWEIGHTED;
  }

  /** Whether an edge with this score is free inside a cluster. If not, it <em>repels</em>. */
  public boolean attracts(int score) {
    return Scores.value(score) >= threshold;
  }

  /** The price of an edge between two clusters. */
  public double split(int score) {
    return Math.max(0, (Scores.value(score) - threshold) / (1 - threshold));
  }

  /** The price of an edge inside a cluster. */
  public double join(int score) {
    return Math.max(0, (threshold - Scores.value(score)) / threshold);
  }

  /** What an edge saves by being inside a cluster, from −1 to 1. */
  public double attraction(int score) {
    return split(score) - join(score);
  }

  /** Whether the objective is the cost on any graph of this kind, and so is not reported. */
  public boolean areTheCount(boolean weighted) {
    return !weighted && missing == 1;
  }

  /** Whether every disagreement in this graph costs 1, as in the paper. */
  public boolean countDisagreements(SparseGraph graph) {
    return missing == 1 && graph.lowestScore() == Scores.MAX;
  }
}
