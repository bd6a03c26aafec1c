package io.pivotstream.clustering;

import io.pivotstream.clustering.graph.SparseGraph;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** The previous run's labelling, laid over this run's graph. */
final class PreviousLabels {
  /** The earlier cluster of a vertex that is new. */
  static final int NONE = -1;

  private final Labelling previous;

  /** The earlier clusters' ids. They are numbered in the order of their first vertices. */
  private final LongArrayList ids = new LongArrayList();

  private final int[] earlierClusters;
  private final BitSet changed = new BitSet();
  private final BitSet gone = new BitSet();

  PreviousLabels(SparseGraph graph, Labelling previous, OptionsHash marks) {
    this.previous = previous;
    earlierClusters = new int[graph.vertexCount()];
    Arrays.fill(earlierClusters, NONE);
    changed.set(0, graph.vertexCount());
    Long2IntOpenHashMap numbers = new Long2IntOpenHashMap();
    numbers.defaultReturnValue(NONE);
    for (int earlier = 0; earlier < previous.size(); earlier++) {
      int number = numbers.putIfAbsent(previous.cluster(earlier), ids.size());
      if (number == NONE) {
        number = ids.size();
        ids.add(previous.cluster(earlier));
      }
      int vertex = graph.indexOf(previous.fingerprint(earlier));
      if (vertex < 0) {
        gone.set(earlier);
      } else {
        earlierClusters[vertex] = number;
        changed.set(vertex, marks.mark(vertex, graph.hash(vertex)) != previous.hash(earlier));
      }
    }
  }

  Labelling labelling() {
    return previous;
  }

  ClusterIds.Earlier earlier() {
    return new ClusterIds.Earlier(earlierClusters, ids.toLongArray(), previous.nextCluster());
  }

  /** The number of the cluster that a vertex of the graph was in, or {@link #NONE}. */
  int earlierCluster(int vertex) {
    return earlierClusters[vertex];
  }

  long id(int earlierCluster) {
    return ids.getLong(earlierCluster);
  }

  /**
   * The vertices of the graph that are new, or whose neighbours, scores, rules or options have
   * changed.
   */
  BitSet changed() {
    return changed;
  }

  /** The vertices of the previous labelling that the graph no longer has. */
  BitSet gone() {
    return gone;
  }

  /** Whether any vertex of the graph has had a label. */
  boolean any() {
    return gone.cardinality() < previous.size();
  }

  /** The earlier clusters, with each new vertex alone. */
  int[] clusters() {
    return clusters(IntStream.range(0, earlierClusters.length).toArray());
  }

  /**
   * The earlier clusters, with the new vertices grouped among themselves as {@code others} groups
   * them. Each cluster has the number of its first vertex.
   */
  int[] clusters(int[] others) {
    int[] firstVertices = new int[ids.size() + others.length];
    Arrays.fill(firstVertices, NONE);
    int[] clusters = new int[others.length];
    for (int vertex = 0; vertex < clusters.length; vertex++) {
      int earlier = earlierClusters[vertex];
      int group = earlier == NONE ? ids.size() + others[vertex] : earlier;
      if (firstVertices[group] == NONE) {
        firstVertices[group] = vertex;
      }
      clusters[vertex] = firstVertices[group];
    }
    return clusters;
  }
}
