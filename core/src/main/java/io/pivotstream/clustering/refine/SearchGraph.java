package io.pivotstream.clustering.refine;

import io.pivotstream.clustering.graph.NeighbourValues;
import io.pivotstream.clustering.graph.UnionFind;
import io.pivotstream.clustering.rules.Constraints;
import io.pivotstream.clustering.rules.ExclusionTokens;
import io.pivotstream.clustering.storage.IntArray;
import io.pivotstream.clustering.storage.ShortArray;
import io.pivotstream.clustering.storage.Storage;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The graph that the search works on: known edges, and guessed ones at a share of the weight.
 *
 * <p>The search maximises a clustering's <em>worth</em>: the weight of the edges inside clusters,
 * less the price of a missing pair for each pair of vertices in one cluster. An edge's weight is
 * what it saves over a missing pair, and is negative if it repels more. The objective is a constant
 * less the worth, so the two have the same optimum, and a vertex alone is worth nothing.
 *
 * <p>Under {@link Constraints}, each vertex here is one of their nodes. It has a size, and may have
 * parallel edges. Every step of the search keeps the clusters free of repeated {@link
 * ExclusionTokens}.
 */
final class SearchGraph {
  /** The fixed part of a vertex's {@link #volume(int)}. */
  static final int VISIT = 8;

  /** The half-edges of vertex v are {@code first[v]} up to {@code first[v + 1]}. */
  final int[] first;

  final IntArray target;
  final ShortArray weight;

  /** Where a graph that is made from this one finds room. */
  final Storage storage;

  final SearchPrices prices;

  final ExclusionTokens tokens;

  /** Null if every size is 1. */
  private final int @Nullable [] sizes;

  SearchGraph(
      int[] first,
      IntArray target,
      ShortArray weight,
      Storage storage,
      SearchPrices prices,
      int @Nullable [] sizes,
      ExclusionTokens tokens) {
    this.storage = storage;
    this.sizes = sizes;
    this.tokens = tokens;
    this.prices = prices;
    this.first = first;
    this.target = target;
    this.weight = weight;
  }

  int vertexCount() {
    return first.length - 1;
  }

  int halfEdgeCount() {
    return first[vertexCount()];
  }

  /** How many vertices of the run's graph this one stands for. */
  int size(int vertex) {
    return sizes == null ? 1 : sizes[vertex];
  }

  /** The sum of the sizes in each cluster. */
  int[] clusterSizes(int[] cluster) {
    int[] sums = new int[cluster.length];
    for (int vertex = 0; vertex < cluster.length; vertex++) {
      sums[cluster[vertex]] += size(vertex);
    }
    return sums;
  }

  /** The worth of the vertex joining others of this size, to which it has edges of this weight. */
  long worth(int vertex, int weight, int others) {
    return prices.worth(weight, (long) size(vertex) * others);
  }

  int degree(int vertex) {
    return first[vertex + 1] - first[vertex];
  }

  /** What it takes to visit the vertex, in the time of one half-edge. */
  int volume(int vertex) {
    return VISIT + degree(vertex);
  }

  long volume() {
    return (long) VISIT * vertexCount() + halfEdgeCount();
  }

  long volume(int[] vertices) {
    return Arrays.stream(vertices).mapToLong(this::volume).sum();
  }

  /** The weight of the vertex's edges into its own cluster. */
  int weightInside(int vertex, int[] cluster) {
    int own = cluster[vertex];
    int sum = 0;
    for (int edge = first[vertex], end = first[vertex + 1]; edge < end; edge++) {
      // Without a branch, so that the look-ups overlap.
      sum += weight.get(edge) & ((cluster[target.get(edge)] ^ own) - 1) >> 31;
    }
    return sum;
  }

  int maxDegree() {
    int max = 0;
    for (int vertex = 0; vertex < vertexCount(); vertex++) {
      max = Math.max(max, degree(vertex));
    }
    return max;
  }

  /**
   * Splits each cluster into the parts that edges of positive weight connect. That loses nothing.
   */
  int[] connectedParts(int[] cluster) {
    UnionFind parts = new UnionFind(cluster.length);
    for (int vertex = 0; vertex < cluster.length; vertex++) {
      for (int edge = first[vertex]; edge < first[vertex + 1]; edge++) {
        if (target.get(edge) < vertex
            && weight.get(edge) > 0
            && cluster[target.get(edge)] == cluster[vertex]) {
          parts.join(target.get(edge), vertex);
        }
      }
    }
    return parts.roots();
  }

  /**
   * The subgraph on {@code order[from]} up to {@code order[to]}, numbered from 0 in that order.
   *
   * @param position the inverse of {@code order}
   */
  SearchGraph induced(int[] order, int[] position, int from, int to, Storage into) {
    int room = 0;
    for (int i = from; i < to; i++) {
      room += degree(order[i]);
    }
    int[] keptFirst = new int[to - from + 1];
    IntArray keptTarget = into.ints(room);
    ShortArray keptWeight = into.shorts(room);
    for (int i = from; i < to; i++) {
      weight.copy(first[order[i]], keptWeight, keptFirst[i - from], degree(order[i]));
      keptFirst[i - from + 1] = keptFirst[i - from] + degree(order[i]);
    }
    NeighbourValues positions = new NeighbourValues(first, target, position, i -> order[i], to);
    int kept = 0;
    int edge = 0;
    for (int i = from; i < to; i++) {
      int next = positions.start(i);
      int[] others = positions.values();
      for (int end = keptFirst[i - from + 1]; edge < end; edge++) {
        int other = others[next++];
        keptTarget.set(kept, other - from);
        keptWeight.set(kept, keptWeight.get(edge));
        // Adds 1 if from <= other < to. A branch would often be mispredicted.
        kept += (~(other - from) & (other - to)) >>> 31;
      }
      keptFirst[i - from + 1] = kept;
    }
    int[] keptSizes =
        sizes == null ? null : Arrays.stream(order, from, to).map(this::size).toArray();
    return new SearchGraph(
        keptFirst, keptTarget, keptWeight, into, prices, keptSizes, tokens.select(order, from, to));
  }
}
