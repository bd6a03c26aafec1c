package io.pivotstream.clustering.refine;

import io.pivotstream.clustering.graph.ParallelRanges;
import io.pivotstream.clustering.graph.UnionFind;
import java.util.Arrays;

/**
 * Combines two clusterings. Link each cluster of one to the clusters of the other that it overlaps:
 * the connected components are pieces that both cluster on their own, and worth adds up over them.
 */
final class PieceCrossover {
  private PieceCrossover() {}

  /**
   * Takes each piece from {@code other} if it is worth at least {@code leastGain} more there, and
   * from {@code old} if not. Cluster numbers, given and returned, are below the number of vertices.
   */
  static int[] better(SearchGraph graph, int[] old, int[] other, long leastGain) {
    int count = graph.vertexCount();
    int[] piece = pieces(old, other);
    int[] oldSize = graph.clusterSizes(old);
    int[] otherSize = graph.clusterSizes(other);
    boolean[] differs = missingFrom(old, other);
    // Each pair is met from both of its ends.
    long[] twiceGain = new long[count];
    int[] weights = new int[count];
    ParallelRanges.forEach(
        count,
        (from, to) -> {
          for (int vertex = from; vertex < to; vertex++) {
            if (differs[other[vertex]]) {
              weights[vertex] = graph.weightInside(vertex, other) - graph.weightInside(vertex, old);
            }
          }
        });
    for (int vertex = 0; vertex < count; vertex++) {
      if (differs[other[vertex]]) {
        int others = otherSize[other[vertex]] - oldSize[old[vertex]];
        twiceGain[piece[vertex]] += graph.worth(vertex, weights[vertex], others);
      }
    }
    int[] oldLeader = leaders(old);
    int[] otherLeader = leaders(other);
    int[] combined = new int[count];
    for (int vertex = 0; vertex < count; vertex++) {
      boolean replace = twiceGain[piece[vertex]] >= 2L * leastGain;
      combined[vertex] = replace ? otherLeader[other[vertex]] : oldLeader[old[vertex]];
    }
    return combined;
  }

  /** For each cluster of {@code other}, whether {@code old} has none with just those members. */
  static boolean[] missingFrom(int[] old, int[] other) {
    int[] oldSize = sizes(old);
    int[] otherSize = sizes(other);
    int[] otherLeader = leaders(other);
    boolean[] missing = new boolean[old.length];
    for (int vertex = 0; vertex < old.length; vertex++) {
      int number = other[vertex];
      missing[number] |=
          old[vertex] != old[otherLeader[number]] || oldSize[old[vertex]] != otherSize[number];
    }
    return missing;
  }

  /** The number of vertices in each cluster. */
  static int[] sizes(int[] cluster) {
    int[] size = new int[cluster.length];
    for (int number : cluster) {
      size[number]++;
    }
    return size;
  }

  /** The same clusters, each with the number of its first vertex. */
  static int[] byLeader(int[] cluster) {
    int[] leader = leaders(cluster);
    return Arrays.stream(cluster).map(number -> leader[number]).toArray();
  }

  /** The first vertex of each cluster, or -1 for a number that is not in use. */
  private static int[] leaders(int[] cluster) {
    int[] leader = new int[cluster.length];
    Arrays.fill(leader, -1);
    for (int vertex = cluster.length - 1; vertex >= 0; vertex--) {
      leader[cluster[vertex]] = vertex;
    }
    return leader;
  }

  /** Each vertex's piece, numbered by one of the clusters of {@code old}. */
  private static int[] pieces(int[] old, int[] other) {
    UnionFind linked = new UnionFind(old.length);
    int[] otherLeader = leaders(other);
    for (int vertex = 0; vertex < old.length; vertex++) {
      linked.join(old[otherLeader[other[vertex]]], old[vertex]);
    }
    int[] piece = new int[old.length];
    Arrays.setAll(piece, vertex -> linked.root(old[vertex]));
    return piece;
  }
}
