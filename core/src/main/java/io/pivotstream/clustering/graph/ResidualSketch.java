package io.pivotstream.clustering.graph;

import io.pivotstream.sketch.CostSketch;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;

/** The cost sketch with the known edges taken out, so that only unknown ones add noise. */
final class ResidualSketch {
  /** The standard error of a squared length, as a share of it. */
  static final double RELATIVE_ERROR = Math.sqrt(2.0 / CostSketch.WIDTH);

  /** What one collision in a counter does, which a standard error near 0 does not cover. */
  static final int COLLISION = 2;

  /** No chance pile-up makes a counter this many times the ninth decile of them all. */
  private static final int OUTLIER = 8;

  private final int[] counters;
  private final long outlyingCount;

  private ResidualSketch(int[] counters) {
    this.counters = counters;
    // An edge that was repeated thousands of times would drown all the others.
    long[] sizes = Arrays.stream(counters).asLongStream().map(Math::abs).sorted().toArray();
    long limit = OUTLIER * (sizes[sizes.length * 9 / 10] + 1);
    long outlying = 0;
    for (int i = 0; i < counters.length; i++) {
      long size = Math.abs((long) counters[i]);
      if (size > limit) {
        outlying += size - 1;
        counters[i] = Integer.signum(counters[i]);
      }
    }
    this.outlyingCount = outlying;
  }

  /** Takes the known edges out of {@code whole}, which it changes. */
  static ResidualSketch of(CostSketch whole, long seed, VertexTable vertices, OffsetArrays known) {
    ParallelRanges.forEach(
        vertices.size(),
        (from, to) -> {
          CostSketch part = new CostSketch(seed);
          long[] neighbours = {};
          for (int vertex = from; vertex < to; vertex++) {
            long fingerprint = vertices.fingerprint(vertex);
            int end = known.offsets[vertex + 1];
            int first = known.offsets[vertex];
            int count = 0;
            neighbours = LongArrays.grow(neighbours, end - first, 0);
            for (; first + count < end && known.target(first + count) < vertex; count++) {
              // Apart, so that the look-ups overlap.
              neighbours[count] = vertices.fingerprint(known.target(first + count));
            }
            for (int i = 0; i < count; i++) {
              part.addEdge(
                  fingerprint, neighbours[i], known.score(first + i), known.scores != null, -1);
            }
          }
          synchronized (whole) {
            whole.addAll(part);
          }
        });
    return new ResidualSketch(whole.counters());
  }

  /** The repeats that were set aside because their edges stood out from all others. */
  long outlyingCount() {
    return outlyingCount;
  }

  /** Estimates the sum of the squares of the unknown edges' counts. */
  double squaredLength() {
    return dot(counters);
  }

  double dot(int[] other) {
    return dot(counters, other);
  }

  static double dot(int[] left, int[] right) {
    double sum = 0;
    for (int i = 0; i < left.length; i++) {
      sum += (double) left[i] * right[i];
    }
    return sum;
  }
}
