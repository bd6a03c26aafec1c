package io.pivotstream.clustering.graph;

import static io.pivotstream.clustering.graph.ResidualSketch.COLLISION;
import static io.pivotstream.clustering.graph.ResidualSketch.RELATIVE_ERROR;

import io.pivotstream.sketch.CostSketch;
import io.pivotstream.sketch.Scores;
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

  /** Pairs beyond this many, and beyond four for each edge, are sampled. */
  private static final long PAIRS_ALWAYS_SKETCHED = 1 << 24;

  private final long seed;
  private final boolean weighted;
  private final VertexTable vertices;
  private final int[] uninteresting;
  private final int[] degrees;
  private final @Nullable ResidualSketch residual;
  private final UnknownCount count;

  /**
   * A cost and the half-width of a 99% interval around it.
   *
   * @param margin 0 only if the value is exact
   */
  public record Estimate(long value, long margin) {}

  UnknownEdges(
      long seed,
      boolean weighted,
      VertexTable vertices,
      BitSet interesting,
      long[] unknownDegrees,
      @Nullable ResidualSketch residual,
      Miscounts.Pattern seen) {
    this.seed = seed;
    this.weighted = weighted;
    this.vertices = vertices;
    this.residual = residual;
    uninteresting = IntStream.range(0, vertices.size()).filter(v -> !interesting.get(v)).toArray();
    int others = Math.max(0, uninteresting.length - 1);
    degrees = Arrays.stream(unknownDegrees).mapToInt(d -> (int) Math.min(d, others)).toArray();
    count =
        UnknownCount.of(
            Arrays.stream(unknownDegrees).sum(), pairsAmong(uninteresting.length), residual, seen);
  }

  /** The same edges in a larger table, where each of the old vertices has a new number. */
  UnknownEdges(UnknownEdges old, VertexTable vertices, int[] renumbered) {
    this.vertices = vertices;
    seed = old.seed;
    weighted = old.weighted;
    residual = old.residual;
    count = old.count;
    uninteresting = Arrays.stream(old.uninteresting).map(vertex -> renumbered[vertex]).toArray();
    degrees = new int[vertices.size()];
    for (int vertex : old.uninteresting) {
      degrees[renumbered[vertex]] = old.degrees[vertex];
    }
  }

  /**
   * What the pairs of uninteresting vertices add to a clustering's cost. It depends on the
   * clusters, but not on how they are numbered.
   *
   * @param clusters each vertex's cluster, a number below the number of vertices
   */
  public Estimate cost(int[] clusters) {
    long pairs = 0;
    int[] sizes = new int[clusters.length];
    for (int vertex : uninteresting) {
      pairs += sizes[clusters[vertex]]++;
    }
    if (count.none()) {
      return new Estimate(pairs, 0);
    }
    long least = Math.abs(count.edges() - pairs);
    long most = count.edges() + pairs;
    Estimate best = estimate((least + most) / 2.0, (most - least) / 2.0 + 2 * count.doubt());
    if (residual != null && pairs > 0) {
      best = narrower(best, fromSketch(residual, clusters, pairs));
    }
    return new Estimate(Math.max(least, Math.min(most, best.value())), best.margin());
  }

  long count() {
    return count.edges();
  }

  /** How far the count could be off through miscounts that no list shows. */
  double doubt() {
    return count.doubt();
  }

  boolean none() {
    return count.none();
  }

  int degree(int vertex) {
    return degrees[vertex];
  }

  private Estimate fromSketch(ResidualSketch edges, int[] clusters, long pairs) {
    long stride = 1 + (pairs - 1) / Math.max(PAIRS_ALWAYS_SKETCHED, 4 * count.edges());
    int[] inside = sketchPairs(clusters, stride);
    double edgesSquared = edges.squaredLength();
    double insideSquared = Math.max(1, ResidualSketch.dot(inside, inside));
    double product = edges.dot(inside);

    double slope = product / insideSquared;
    double shared = slope * (double) pairs / count.meanCount();
    double scatter = Math.max(0, edgesSquared - slope * product) / CostSketch.WIDTH;
    double variance =
        scatter / insideSquared * Math.pow((double) pairs / count.meanCount(), 2)
            + Math.max(0, shared) * (double) (stride - 1);
    Estimate bySlope =
        estimate(
            (double) (count.edges() + pairs) - 2 * shared,
            ERRORS_IN_MARGIN * 2 * Math.sqrt(variance) + count.doubt());
    if (stride > 1 || count.meanCount() > 1) {
      return bySlope;
    }
    double distance = edgesSquared - 2 * product + insideSquared;
    return narrower(
        bySlope,
        estimate(distance, ERRORS_IN_MARGIN * RELATIVE_ERROR * distance + 3 * count.doubt()));
  }

  /** Sketches one in {@code stride} of the uninteresting pairs inside clusters. */
  private int[] sketchPairs(int[] clusters, long stride) {
    Members members =
        Members.of(Arrays.stream(uninteresting).map(v -> clusters[v]).toArray(), clusters.length);
    long[] fingerprints = new long[uninteresting.length];
    Arrays.setAll(fingerprints, at -> vertices.fingerprint(uninteresting[members.vertex(at)]));
    CostSketch sketch = new CostSketch(seed);
    for (int cluster = 0; cluster < clusters.length; cluster++) {
      int end = members.end(cluster);
      for (int member = members.first(cluster); member < end; member++) {
        long skipped = Math.floorMod(HashCommon.murmurHash3(fingerprints[member]), stride);
        for (long other = member + 1 + skipped; other < end; other += stride) {
          sketch.addEdge(fingerprints[member], fingerprints[(int) other], Scores.MAX, weighted, 1);
        }
      }
    }
    return sketch.counters();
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
