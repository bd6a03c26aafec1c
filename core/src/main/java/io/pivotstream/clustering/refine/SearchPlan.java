package io.pivotstream.clustering.refine;

import io.pivotstream.schemas.Effort;

/**
 * How much searching an effort buys. It is counted in sweeps over the vertices in question and
 * never in time, so the result is the same on any machine and the work grows linearly.
 *
 * @param replicas independent searches, whose best parts are combined: a power of two
 * @param sweeps of annealing in each
 */
record SearchPlan(int replicas, int sweeps) {
  /** The volume that a replica sweeps in all at normal effort, within the limits that follow. */
  private static final long WORK = 100_000_000;

  private static final int USUAL_SWEEPS = 96;
  private static final int MOST_SWEEPS = 400;
  private static final int FEWEST_SWEEPS = 16;

  /** A middling search gets the most sweeps: a tiny one needs few, and a huge one pays dearly. */
  static SearchPlan of(Effort effort, int vertices, long volume) {
    int sweeps = (int) Math.min(vertices / 4, WORK / Math.max(1, volume));
    int normal = Math.max(USUAL_SWEEPS, Math.min(MOST_SWEEPS, sweeps));
    return switch (effort) {
      case LOW -> new SearchPlan(1, normal / 3);
      case NORMAL -> new SearchPlan(volume * normal > 2 * WORK ? 2 : 4, normal);
      case HIGH -> new SearchPlan(8, normal * 5);
    };
  }

  /** About this share of the sweeps and of the replicas. */
  SearchPlan cutTo(double share) {
    return new SearchPlan(
        Integer.highestOneBit(Math.max(1, (int) Math.round(replicas * share))),
        Math.max(FEWEST_SWEEPS, (int) (sweeps * share)));
  }

  /** The half-edges that group moves may read after annealing this volume. */
  long groupMoveWork(long volume) {
    return volume * sweeps / 4;
  }
}
