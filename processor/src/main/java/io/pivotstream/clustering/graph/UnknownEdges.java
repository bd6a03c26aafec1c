package io.pivotstream.clustering.graph;

import io.pivotstream.sketch.CostSketch;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The edges between uninteresting vertices. Degrees say how many there are, and the cost sketch how
 * well a clustering fits them.
 *
 * <p>Among pairs of uninteresting vertices, let U have an edge, P be inside a cluster, and I be
 * both. They cost U + P − 2I, of which only I is not known. With w counters there are two
 * estimates, and the one with the smaller margin is used:
 *
 * <ul>
 *   <li>the squared distance between the sketches of the edges and of the pairs, with variance 2
 *       cost² / w. It wins when the clusters fit the edges well.
 *   <li>the slope of the one sketch on the other, which is I / P and gives the cost a variance of 4
 *       (UP − I²) / w. It wins when U and P differ much, needs only a sample of the pairs, and is
 *       hurt less by repeats.
 * </ul>
 */
public final class UnknownEdges {
  /** Standard errors in a margin: 2.58 for 99%, and a little since the error is estimated too. */
  private static final double ERRORS_IN_MARGIN = 2.75;

  /** What one collision in a counter does, which a standard error near 0 does not cover. */
  private static final int COLLISION = 2;

  private static final double RELATIVE_ERROR = Math.sqrt(2.0 / CostSketch.WIDTH);

  /** Pairs beyond this many, and beyond four for each edge, are sampled. */
  private static final long PAIRS_ALWAYS_SKETCHED = 1 << 24;

  private final long seed;
  private final VertexTable vertices;
  private final int[] uninteresting;
  private final int[] degrees;
  private final @Nullable Residue residue;
  private final boolean none;
  private final long count;

  /** The mean count of an unknown edge: 1 unless the sketch shows repeats. */
  private final double meanCount;

  /** How far miscounts that no list shows could move a cost. */
  private final double doubt;

  /**
   * A cost and the half-width of a 99% interval around it.
   *
   * @param margin 0 only if the value is exact
   */
  public record Estimate(long value, long margin) {}

  UnknownEdges(
      long seed,
      VertexTable vertices,
      BitSet interesting,
      long[] unknownDegrees,
      @Nullable Residue residue,
      Miscounts.Pattern seen) {
    this.seed = seed;
    this.vertices = vertices;
    this.residue = residue;
    uninteresting = IntStream.range(0, vertices.size()).filter(v -> !interesting.get(v)).toArray();
    int others = Math.max(0, uninteresting.length - 1);
    degrees = Arrays.stream(unknownDegrees).mapToInt(d -> (int) Math.min(d, others)).toArray();

    long outlying = residue == null ? 0 : residue.outlyingCount();
    long sum = Math.max(0, Arrays.stream(unknownDegrees).sum() / 2 - outlying);
    double squares = residue == null ? (double) sum : residue.squaredLength();
    none = others == 0 || (sum == 0 && squares == 0);

    // The counts and their squares have the same sum only if each count is 1.
    double gap = squares - (double) sum;
    double noise = 6 * (RELATIVE_ERROR * (double) sum + COLLISION);
    double excess = 0;
    double miscounted = Math.min(noise, seen.share() * (double) sum);
    if (gap > noise) {
      double mostRepeats = (double) sum * gap / squares;
      excess = Math.min(mostRepeats, gap / seen.repeatedCount());
      miscounted = gap / 2;
    } else if (gap < -noise) {
      // False removals have hidden part of a degree, so only the sketch knows the edges.
      excess = -gap;
      miscounted = -gap;
    }
    count = Math.min(Math.round((double) sum - excess), pairsAmong(uninteresting.length));
    meanCount = count == 0 || gap <= noise ? 1 : (double) sum / (double) count;
    doubt = miscounted + Math.sqrt((double) outlying);
  }

  /**
   * What the pairs of uninteresting vertices add to a clustering's cost. It depends on the
   * clusters, but not on how they are numbered.
   *
   * @param clusters each vertex's cluster, a number below the number of vertices
   */
  public Estimate cost(int[] clusters) {
    if (none) {
      long pairs = 0;
      int[] sizes = new int[clusters.length];
      for (int vertex : uninteresting) {
        pairs += sizes[clusters[vertex]]++;
      }
      return new Estimate(pairs, 0);
    }
    int[] ends = new int[clusters.length];
    long[] members = groupByCluster(clusters, ends);
    long pairs = 0;
    for (int cluster = 0; cluster < ends.length; cluster++) {
      pairs += pairsAmong(ends[cluster] - (cluster == 0 ? 0 : ends[cluster - 1]));
    }
    long least = Math.abs(count - pairs);
    long most = count + pairs;
    Estimate best = estimate((least + most) / 2.0, (most - least) / 2.0 + 2 * doubt);
    if (residue != null && pairs > 0) {
      best = narrower(best, fromSketch(residue, members, ends, pairs));
    }
    return new Estimate(Math.max(least, Math.min(most, best.value())), best.margin());
  }

  long count() {
    return count;
  }

  boolean none() {
    return none;
  }

  int degree(int vertex) {
    return degrees[vertex];
  }

  private Estimate fromSketch(Residue edges, long[] members, int[] ends, long pairs) {
    long stride = 1 + (pairs - 1) / Math.max(PAIRS_ALWAYS_SKETCHED, 4 * count);
    int[] inside = sketchPairs(members, ends, stride);
    double edgesSquared = edges.squaredLength();
    double insideSquared = Math.max(1, Residue.dot(inside, inside));
    double product = edges.dot(inside);

    double slope = product / insideSquared;
    double shared = slope * (double) pairs / meanCount;
    double scatter = Math.max(0, edgesSquared - slope * product) / CostSketch.WIDTH;
    double variance =
        scatter / insideSquared * Math.pow((double) pairs / meanCount, 2)
            + Math.max(0, shared) * (double) (stride - 1);
    Estimate bySlope =
        estimate(
            (double) (count + pairs) - 2 * shared,
            ERRORS_IN_MARGIN * 2 * Math.sqrt(variance) + doubt);
    if (stride > 1 || meanCount > 1) {
      return bySlope;
    }
    double distance = edgesSquared - 2 * product + insideSquared;
    return narrower(
        bySlope, estimate(distance, ERRORS_IN_MARGIN * RELATIVE_ERROR * distance + 3 * doubt));
  }

  /** Sketches one in {@code stride} of the pairs inside clusters. */
  private int[] sketchPairs(long[] members, int[] ends, long stride) {
    CostSketch sketch = new CostSketch(seed);
    int member = 0;
    for (int end : ends) {
      for (; member < end; member++) {
        long skipped = Math.floorMod(HashCommon.murmurHash3(members[member]), stride);
        for (long other = member + 1 + skipped; other < end; other += stride) {
          sketch.add(members[member], members[(int) other], 1);
        }
      }
    }
    return sketch.counters();
  }

  /** The uninteresting fingerprints by cluster. Sets where each cluster ends among them. */
  private long[] groupByCluster(int[] clusters, int[] ends) {
    for (int vertex : uninteresting) {
      ends[clusters[vertex]]++;
    }
    int start = 0;
    for (int cluster = 0; cluster < ends.length; cluster++) {
      int size = ends[cluster];
      ends[cluster] = start;
      start += size;
    }
    long[] members = new long[uninteresting.length];
    for (int vertex : uninteresting) {
      members[ends[clusters[vertex]]++] = vertices.fingerprint(vertex);
    }
    return members;
  }

  private static Estimate estimate(double value, double margin) {
    return new Estimate(Math.round(value), (long) Math.ceil(margin) + COLLISION);
  }

  private static Estimate narrower(Estimate first, Estimate second) {
    return second.margin() < first.margin() ? second : first;
  }

  private static long pairsAmong(long size) {
    return size * (size - 1) / 2;
  }
}
