package io.pivotstream.clustering.refine;

import io.pivotstream.clustering.graph.Members;
import io.pivotstream.clustering.graph.NeighbourValues;
import io.pivotstream.clustering.graph.UnionFind;
import io.pivotstream.clustering.storage.Storage;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Cuts a large graph into regions of whole clusters. Worth adds up over clusters, so each region is
 * a problem of its own: one core can work on it, in its own cache, and no order of finishing shows.
 *
 * <p>No vertex can move across a border, so each vertex names the other cluster that tempts it
 * most, and the strongest temptations are the first to be kept within a region.
 */
final class Regions {
  /** Improves the clustering of one region. */
  interface Step {
    int[] apply(SearchGraph region, int[] start, int[] focus, SplittableRandom random);
  }

  /** The most vertices in a region, unless one cluster has more. */
  private static final int SIZE = 1 << 15;

  /** Temptations are blurred by up to this price, so that each cut differs from the last. */
  private static final int JITTER = 2;

  /** Moves that would gain more than this price all rank first. */
  private static final int LARGEST_RANKED_GAIN = 4;

  /** The ranks in a price of 1. */
  private static final int RANKS = 16;

  private static final int VERTICES_IN_A_TASK = 1 << 14;

  private final SearchGraph graph;
  private final int[] cluster;

  /** The vertices by region, and within that by cluster. */
  private final int[] order;

  private final int[] position;
  private final IntArrayList borders = IntArrayList.of(0);

  private Regions(SearchGraph graph, int[] cluster, long salt, Workers workers) {
    this.graph = graph;
    this.cluster = cluster;
    order = new int[cluster.length];
    position = new int[cluster.length];
    int[] size = graph.clusterSizes(cluster);
    pack(link(size, salt, workers), size);
  }

  /** Cuts the graph afresh and applies the step to each region that holds part of the focus. */
  static int[] improve(
      SearchGraph graph,
      int[] start,
      BitSet focus,
      Step step,
      SplittableRandom random,
      Workers workers) {
    Regions regions = new Regions(graph, compact(start), random.nextLong(), workers);
    long[] seeds = random.longs(regions.borders.size() - 1).toArray();
    int[] result = new int[start.length];
    workers.forEach(
        seeds.length,
        region -> regions.apply(region, focus, step, new SplittableRandom(seeds[region]), result));
    return result;
  }

  /** Renumbers the clusters without gaps, so that arrays by cluster take less of the cache. */
  private static int[] compact(int[] cluster) {
    int[] renumbered = PieceCrossover.sizes(cluster);
    int next = 0;
    for (int number = 0; number < cluster.length; number++) {
      renumbered[number] = renumbered[number] > 0 ? next++ : 0;
    }
    return Arrays.stream(cluster).map(number -> renumbered[number]).toArray();
  }

  private void apply(int region, BitSet focus, Step step, SplittableRandom random, int[] result) {
    int from = borders.getInt(region);
    int count = borders.getInt(region + 1) - from;
    int[] local = new int[count];
    for (int i = 1; i < count; i++) {
      local[i] = cluster[order[from + i]] == cluster[order[from + i - 1]] ? local[i - 1] : i;
    }
    int[] localFocus = IntStream.range(0, count).filter(i -> focus.get(order[from + i])).toArray();
    if (localFocus.length > 0) {
      try (Storage scratch = graph.storage.temporary()) {
        local =
            step.apply(
                graph.induced(order, position, from, from + count, scratch),
                local,
                localFocus,
                random);
      }
    }
    for (int i = 0; i < count; i++) {
      result[order[from + i]] = from + local[i];
    }
  }

  /** Kruskal's algorithm over the temptations, which adds up each tree's size at its root. */
  private UnionFind link(int[] size, long salt, Workers workers) {
    int count = cluster.length;
    int[] tempter = new int[count];
    int[] regret = new int[count];
    workers.forEach(
        (count + VERTICES_IN_A_TASK - 1) / VERTICES_IN_A_TASK,
        task -> {
          int from = task * VERTICES_IN_A_TASK;
          int to = Math.min(count, from + VERTICES_IN_A_TASK);
          NeighbourValues clusters =
              new NeighbourValues(graph.first, graph.target, cluster, v -> v, to);
          HashedSums pull = new HashedSums();
          for (int vertex = from; vertex < to; vertex++) {
            pull.clear(graph.degree(vertex));
            int next = clusters.start(vertex);
            for (int edge = graph.first[vertex], end = graph.first[vertex + 1];
                edge < end;
                edge++) {
              pull.add(clusters.values()[next++], graph.weight.get(edge));
            }
            findTempter(vertex, size, salt, pull, tempter, regret);
          }
        });
    UnionFind trees = new UnionFind(count);
    Members byRegret = Members.of(regret);
    int[] homes = regret;
    int[] tempters = new int[count];
    // Looked up beforehand, as NeighbourValues explains.
    Arrays.parallelSetAll(homes, i -> cluster[byRegret.vertex(i)]);
    Arrays.parallelSetAll(tempters, i -> tempter[byRegret.vertex(i)]);
    for (int i = 0; i < count; i++) {
      int one = trees.root(homes[i]);
      int another = trees.root(tempters[i]);
      if (one != another && size[one] + size[another] <= SIZE) {
        trees.join(one, another);
        size[one] += size[another];
      }
    }
    return trees;
  }

  /** The regret ranks what the move would lose, as a number that {@link Members} can sort. */
  private void findTempter(
      int vertex, int[] size, long salt, HashedSums pull, int[] tempter, int[] regret) {
    int own = cluster[vertex];
    int scramble = (int) HashCommon.mix(salt + vertex) | 1;
    long one = graph.prices.one();
    long bestWorth = Long.MIN_VALUE / 2;
    int best = own;
    int inside = 0;
    int[] sizes = pull.lookUp(size);
    for (int i = 0; i < pull.count(); i++) {
      int number = pull.key(i);
      long jitter = (((number + 1) * scramble) >>> 24) * one * JITTER / 256;
      long worth = graph.worth(vertex, pull.sum(i), sizes[i]) - jitter;
      inside += number == own ? pull.sum(i) : 0;
      if (worth > bestWorth && number != own) {
        bestWorth = worth;
        best = number;
      }
    }
    tempter[vertex] = best;
    long loss = graph.worth(vertex, inside, size[own] - graph.size(vertex)) - bestWorth;
    long rank = (loss + LARGEST_RANKED_GAIN * one) / Math.max(1, one / RANKS);
    regret[vertex] = (int) Math.max(0, Math.min(cluster.length - 1, rank));
  }

  /** Lays the trees end to end, and draws a border wherever the next would overfill a region. */
  private void pack(UnionFind trees, int[] size) {
    int[] tree = trees.roots();
    Members clustersByTree = Members.of(tree);
    Members members = Members.of(cluster);
    int placed = 0;
    int filled = 0;
    for (int root = 0; root < tree.length; root++) {
      if (tree[root] != root || size[root] == 0) {
        continue;
      }
      if (filled > 0 && filled + size[root] > SIZE) {
        borders.add(placed);
        filled = 0;
      }
      filled += size[root];
      for (int i = clustersByTree.first(root); i < clustersByTree.end(root); i++) {
        int number = clustersByTree.vertex(i);
        for (int member = members.first(number); member < members.end(number); member++) {
          position[members.vertex(member)] = placed;
          order[placed++] = members.vertex(member);
        }
      }
    }
    borders.add(placed);
  }
}
