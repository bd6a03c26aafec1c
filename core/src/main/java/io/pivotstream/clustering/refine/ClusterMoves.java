package io.pivotstream.clustering.refine;

import io.pivotstream.clustering.graph.Members;
import io.pivotstream.clustering.rules.TokenHolders;
import io.pivotstream.clustering.storage.Storage;
import it.unimi.dsi.fastutil.ints.IntArrayFIFOQueue;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Moves whole clusters and large parts of them, as the Leiden algorithm of Traag, Waltman and van
 * Eck does. Where a missing pair is cheap, a few edges decide whether two large groups belong
 * together, and no single vertex gains by going first.
 *
 * <p>An instance is one level. Its nodes move while that gains; then each cluster is cut into parts
 * that hold together, and those are the next level's nodes. No step loses worth.
 */
final class ClusterMoves {
  private static final int NONE = -1;

  private final CoarseGraph graph;
  private final SearchPrices prices;
  private final int[] cluster;

  /** The nodes that may start a move. Others follow once a neighbour has moved. */
  private final boolean[] awake;

  /** The nodes in a random order. */
  private final int[] order;

  // The weight from the node being visited to each group, and the groups that it has edges to.
  private final long[] pull;
  private final boolean[] listed;
  private final IntArrayList choices = new IntArrayList();

  private ClusterMoves(
      CoarseGraph graph,
      SearchPrices prices,
      int[] cluster,
      boolean[] awake,
      SplittableRandom random) {
    this.graph = graph;
    this.prices = prices;
    this.cluster = cluster;
    this.awake = awake;
    order = IntStream.range(0, cluster.length).toArray();
    for (int i = 1; i < order.length; i++) {
      IntArrays.swap(order, i, random.nextInt(i + 1));
    }
    pull = new long[cluster.length];
    listed = new boolean[cluster.length];
  }

  /**
   * Improves the clusters of the focus's vertices, whose parts may also join the clusters next to
   * them. It reads only the former's edges, and stops after a round that moves nothing.
   */
  static int[] improve(
      SearchGraph graph, int[] start, int[] focus, int rounds, SplittableRandom random) {
    FocusedGraph focused = new FocusedGraph(graph, start, focus);
    int[] clusters = focused.startClusters();
    boolean[] awake = new boolean[clusters.length];
    Arrays.fill(awake, 0, focused.memberCount(), true);
    try (Storage scratch = graph.storage.temporary()) {
      CoarseGraph part = CoarseGraph.of(focused.build(scratch));
      boolean moved = true;
      for (int round = 0; round < rounds && moved; round++) {
        moved = climb(part, graph, clusters, awake, random);
      }
    }
    return focused.toVertices(clusters);
  }

  /** Merges whole clusters where that gains, after one pass over the edges. */
  static int[] merge(SearchGraph graph, int[] start, SplittableRandom random) {
    int[] nodes = start.clone();
    int count = Members.compact(nodes, nodes.length);
    int[] merged = IntStream.range(0, count).toArray();
    boolean[] awake = new boolean[count];
    Arrays.fill(awake, true);
    CoarseGraph clusters = CoarseGraph.of(graph).contract(nodes, count, graph.storage.temporary());
    climb(clusters, graph, merged, awake, random);
    return Arrays.stream(nodes).map(node -> merged[node]).toArray();
  }

  /**
   * One round through all levels, which changes {@code clusters} and frees each level. Says whether
   * anything moved.
   */
  private static boolean climb(
      CoarseGraph graph,
      SearchGraph whole,
      int[] clusters,
      boolean[] awake,
      SplittableRandom random) {
    int[] nodes = IntStream.range(0, clusters.length).toArray();
    ClusterMoves level = new ClusterMoves(graph, whole.prices, clusters, awake, random);
    boolean moved = false;
    while (true) {
      Workers.stopIfInterrupted();
      moved |= level.moveNodes();
      int[] parts = level.parts();
      int count = Members.compact(parts, parts.length);
      if (count == parts.length) {
        break;
      }
      Arrays.setAll(nodes, vertex -> parts[nodes[vertex]]);
      ClusterMoves below = level;
      level = level.above(parts, count, whole.storage.temporary(), random);
      below.graph.free();
    }
    level.graph.free();
    int[] top = level.cluster;
    Arrays.setAll(clusters, vertex -> top[nodes[vertex]]);
    return moved;
  }

  private ClusterMoves above(int[] parts, int count, Storage into, SplittableRandom random) {
    int[] clusters = new int[count];
    boolean[] anyAwake = new boolean[count];
    for (int node = 0; node < parts.length; node++) {
      clusters[parts[node]] = cluster[node];
      anyAwake[parts[node]] |= awake[node];
    }
    Members.compact(clusters, parts.length);
    return new ClusterMoves(graph.contract(parts, count, into), prices, clusters, anyAwake, random);
  }

  private boolean moveNodes() {
    int[] size = new int[cluster.length];
    boolean[] queued = awake.clone();
    IntArrayFIFOQueue queue = new IntArrayFIFOQueue(cluster.length);
    for (int node : order) {
      size[cluster[node]] += graph.size[node];
      if (awake[node]) {
        queue.enqueue(node);
      }
    }
    TokenHolders tokenHolders = TokenHolders.of(graph.tokens, cluster);
    IntArrayList unused =
        IntArrayList.toList(IntStream.range(0, size.length).filter(number -> size[number] == 0));
    boolean moved = false;
    while (!queue.isEmpty()) {
      int node = queue.dequeueInt();
      queued[node] = false;
      int own = cluster[node];
      size[own] -= graph.size[node];
      gatherPulls(node, cluster, false);
      long stay = worth(node, own, size);
      int best = choose(node, size, Math.max(0, stay) + 1, tokenHolders);
      if (best != NONE || stay < 0) {
        cluster[node] = best == NONE ? unused.popInt() : best;
        tokenHolders.move(node, own, cluster[node]);
        if (size[own] == 0) {
          unused.add(own);
        }
        moved = true;
        awake[node] = true;
        for (int edge = graph.first[node]; edge < graph.first[node + 1]; edge++) {
          int other = graph.target.get(edge);
          if (!queued[other] && (cluster[other] == cluster[node]) == (graph.weight(edge) < 0)) {
            queued[other] = true;
            queue.enqueue(other);
          }
        }
      }
      size[cluster[node]] += graph.size[node];
    }
    return moved;
  }

  /** Each node that is still alone joins the part of its cluster that is worth most to it. */
  private int[] parts() {
    int[] part = IntStream.range(0, cluster.length).toArray();
    int[] size = graph.size.clone();
    for (int node : order) {
      if (size[node] == graph.size[node]) {
        gatherPulls(node, part, true);
        int best = choose(node, size, 0, null);
        if (best != NONE) {
          part[node] = best;
          size[best] += size[node];
          size[node] = 0;
        }
      }
    }
    return part;
  }

  private void gatherPulls(int node, int[] groups, boolean withinCluster) {
    for (int edge = graph.first[node], end = graph.first[node + 1]; edge < end; edge++) {
      int other = graph.target.get(edge);
      if (!withinCluster || cluster[other] == cluster[node]) {
        int group = groups[other];
        if (!listed[group]) {
          listed[group] = true;
          choices.add(group);
        }
        pull[group] += graph.weight(edge);
      }
    }
  }

  /**
   * The best group that is worth at least {@code least}, or {@link #NONE}. Clears the pulls.
   *
   * @param tokenHolders null among parts of one cluster, any of which may be together
   */
  private int choose(int node, int[] size, long least, @Nullable TokenHolders tokenHolders) {
    int best = NONE;
    long bestWorth = least - 1;
    for (int i = 0; i < choices.size(); i++) {
      int group = choices.getInt(i);
      long worth = worth(node, group, size);
      if (worth > bestWorth && (tokenHolders == null || tokenHolders.admits(node, group))) {
        bestWorth = worth;
        best = group;
      }
      pull[group] = 0;
      listed[group] = false;
    }
    choices.clear();
    return best;
  }

  private long worth(int node, int group, int[] size) {
    return prices.worth(pull[group], (long) graph.size[node] * size[group]);
  }
}
