package io.pivotstream.http.graph;

import io.pivotstream.clustering.resident.ResidentClusters;
import io.pivotstream.http.requests.Paging;
import io.pivotstream.sketch.Scores;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A cluster, how well it holds together, and a page of its members, the best connected first.
 *
 * @param knownEdges known edges between its members
 * @param missingEdges pairs of members that are known to have no edge
 * @param cutEdges known edges that leave it
 * @param density the share of its known pairs that have an edge; absent if none is known
 * @param meanScore of its known edges; absent if it has none or the graph is not weighted
 * @param complete whether all of its members' edges are known
 */
public record ClusterReport(
    String run,
    String cluster,
    int size,
    long knownEdges,
    long missingEdges,
    long cutEdges,
    @Nullable Double density,
    @Nullable Double meanScore,
    boolean complete,
    @Nullable Integer next,
    List<Member> members) {

  /** {@code edges} are its known ones into this cluster. */
  record Member(String vertex, int degree, int edges, boolean complete) {}

  static ClusterReport of(GraphView view, String id, Paging paging) {
    ResidentClusters clusters = view.clusters();
    int cluster = view.cluster(id);
    int[] members = clusters.members(cluster).toArray();
    int size = members.length;
    int[] inside = new int[size];
    long endsInside = 0;
    long ends = 0;
    double scoresInside = 0;
    for (int place = 0; place < size; place++) {
      int vertex = members[place];
      for (int edge = 0; edge < view.graph().knownDegree(vertex); edge++) {
        if (clusters.of(view.graph().neighbour(vertex, edge)) == cluster) {
          inside[place]++;
          scoresInside += Scores.value(view.graph().score(vertex, edge));
        }
      }
      endsInside += inside[place];
      ends += view.graph().knownDegree(vertex);
    }
    int[] order = IntStream.range(0, size).toArray();
    IntArrays.mergeSort(order, (one, other) -> Integer.compare(inside[other], inside[one]));
    long edges = endsInside / 2;
    long knownPairs = Math.max(edges, pairs(size) - pairs(clusters.partlyKnown(cluster)));
    return new ClusterReport(
        view.run(),
        id,
        size,
        edges,
        knownPairs - edges,
        ends - endsInside,
        density(size, edges, knownPairs),
        view.graph().weighted() && edges > 0
            ? CostInCluster.rounded(scoresInside / endsInside)
            : null,
        clusters.partlyKnown(cluster) == 0,
        paging.next(size),
        paging.of(size, at -> member(view, members[order[at]], inside[order[at]])));
  }

  private static Member member(GraphView view, int vertex, int edges) {
    return new Member(
        view.graph().id(vertex), view.graph().degree(vertex), edges, view.graph().complete(vertex));
  }

  private static @Nullable Double density(int size, long edges, long knownPairs) {
    if (size == 1) {
      return 1.0;
    }
    return knownPairs == 0 ? null : (double) edges / knownPairs;
  }

  private static long pairs(long vertices) {
    return vertices * (vertices - 1) / 2;
  }
}
