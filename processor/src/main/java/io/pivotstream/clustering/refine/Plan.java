package io.pivotstream.clustering.refine;

import io.pivotstream.schemas.Effort;

/**
 * How much searching an effort buys. It is counted in sweeps over the vertices in question and
 * never in time, so the result is the same on any machine and the work grows linearly.
 *
 * @param replicas independent searches, whose best parts are combined: a power of two
 * @param sweeps of annealing in each
 */
record Plan(int replicas, int sweeps) {
  private static final int FEWEST_SWEEPS = 16;

  /** A small search gets more sweeps and replicas, since they cost next to nothing. */
  static Plan of(Effort effort, long volume) {
    return switch (effort) {
      case LOW -> new Plan(1, sweeps(20_000_000, volume, 32, 100));
      case NORMAL -> new Plan(volume > 2_000_000 ? 2 : 4, sweeps(100_000_000, volume, 96, 400));
      case HIGH -> new Plan(8, sweeps(1_000_000_000, volume, 600, 4000));
    };
  }

  /** About this share of the sweeps and of the replicas. */
  Plan cutTo(double share) {
    return new Plan(
        Integer.highestOneBit(Math.max(1, (int) Math.round(replicas * share))),
        Math.max(FEWEST_SWEEPS, (int) (sweeps * share)));
  }

  /** The half-edges that group moves may read after annealing this volume. */
  long regroupingWork(long volume) {
    return volume * sweeps / 4;
  }

  private static int sweeps(long work, long volume, int fewest, int most) {
    return (int) Math.max(fewest, Math.min(most, work / Math.max(1, volume)));
  }
}
