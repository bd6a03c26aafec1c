package io.pivotstream.tuning;

import io.pivotstream.clustering.ScoredEdges;
import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Scores connected components at every threshold at once, by joining edges from the top down. */
final class ComponentSweep {
  /** Components of the edges that score at least {@code minScore}. */
  record Best(double minScore, Pairwise pairwise) {}

  private final Truth truth;
  private final Map<ByteBuffer, Component> components = new HashMap<>();
  private long claimed;
  private long right;

  private ComponentSweep(Truth truth) {
    this.truth = truth;
  }

  /**
   * The best minimum, in as few digits as keep the same edges; null if there is none to choose.
   *
   * @param allowed whether a number may be the minimum. If one may, so may any above it.
   */
  static @Nullable Best best(ScoredEdges edges, Truth truth, DoublePredicate allowed) {
    double[] scores = IntStream.range(0, edges.size()).mapToDouble(edges::score).toArray();
    int[] order = IntStream.range(0, scores.length).toArray();
    DoubleArrays.radixSortIndirect(order, scores, false);
    ComponentSweep sweep = new ComponentSweep(truth);
    Best best = null;
    double next = 0;
    for (int i = order.length - 1; i >= 0 && allowed.test(scores[order[i]]); i--) {
      sweep.join(sweep.component(edges.u(order[i])), sweep.component(edges.v(order[i])));
      double score = scores[order[i]];
      double below = i == 0 ? Double.NEGATIVE_INFINITY : scores[order[i - 1]];
      if (below < score && Double.isFinite(score)) {
        Pairwise pairwise = Pairwise.of(sweep.right, sweep.claimed, truth.pairs());
        if (best == null || pairwise.f1() > best.pairwise().f1()) {
          best = new Best(score, pairwise);
        }
        // Edges that change nothing leave a range of equal minimums to choose from.
        next = pairwise.equals(best.pairwise()) ? below : next;
      }
    }
    double floor = next;
    return best == null
        ? null
        : new Best(shorten(best.minScore(), x -> x > floor && allowed.test(x)), best.pairwise());
  }

  /** The score, rounded down to the fewest digits with which it still fits. */
  static double shorten(double score, DoublePredicate fits) {
    BigDecimal exact = BigDecimal.valueOf(score);
    for (int digits = 1; digits < exact.precision(); digits++) {
      double rounded = exact.round(new MathContext(digits, RoundingMode.FLOOR)).doubleValue();
      if (fits.test(rounded)) {
        return rounded;
      }
    }
    return score;
  }

  private Component component(byte[] id) {
    Component component =
        components.computeIfAbsent(ByteBuffer.wrap(id), key -> new Component(truth.entity(id)));
    while (component.joined != null) {
      component = component.joined;
    }
    return component;
  }

  @SuppressWarnings("ReferenceEquality")
  private void join(Component one, Component another) {
    if (one == another) {
      return;
    }
    Component small = one.vertices < another.vertices ? one : another;
    Component large = small == one ? another : one;
    claimed += (long) small.known * large.known;
    for (Int2IntMap.Entry entity : small.byEntity.int2IntEntrySet()) {
      int size = entity.getIntValue();
      right += (long) size * large.byEntity.addTo(entity.getIntKey(), size);
    }
    large.vertices += small.vertices;
    large.known += small.known;
    small.joined = large;
  }

  private static final class Component {
    final Int2IntOpenHashMap byEntity = new Int2IntOpenHashMap(1);
    int vertices = 1;

    /** The vertices that are in the truth. */
    int known;

    @Nullable Component joined;

    Component(int entity) {
      if (entity != Truth.UNKNOWN) {
        byEntity.put(entity, 1);
        known = 1;
      }
    }
  }
}
