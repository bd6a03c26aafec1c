package io.pivotstream.http.graph;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * A vertex, and why it sits where it does.
 *
 * @param cluster absent for a vertex that no run has seen
 * @param complete whether all of its edges are known
 * @param changedSinceRun whether the edges shown are newer than the label, as after a takeover
 * @param nextBest the cheapest other cluster that it has a known edge into
 */
public record VertexReport(
    String run,
    String vertex,
    @Nullable String cluster,
    int degree,
    int knownDegree,
    boolean interesting,
    boolean complete,
    boolean changedSinceRun,
    @Nullable Placement own,
    @Nullable Placement nextBest) {

  /**
   * The disagreements that the vertex has, or would have, in a cluster. Only known pairs count.
   *
   * @param edges its edges into the cluster
   * @param missingEdges other members that it is known to have no edge to
   * @param cutEdges its edges that lead elsewhere
   */
  record Placement(String cluster, int size, int edges, int missingEdges, int cutEdges, int cost) {}

  static VertexReport of(IndexedSnapshot view, String id) {
    IndexedSnapshot.Located found = view.locate(id);
    int vertex = found.vertex();
    int own = view.clusterOfMember(found.member());
    Int2IntOpenHashMap edgesInto = new Int2IntOpenHashMap();
    view.neighbours(vertex).forEach(other -> edgesInto.addTo(view.index().clusterOf(other), 1));
    Placement nextBest =
        edgesInto
            .keySet()
            .intStream()
            .filter(cluster -> cluster != own && cluster != IndexedSnapshot.NONE)
            .sorted()
            .mapToObj(cluster -> place(view, vertex, cluster, false, edgesInto.get(cluster)))
            .min(Comparator.comparingInt(Placement::cost))
            .orElse(null);
    return new VertexReport(
        view.run(),
        id,
        view.clusterId(own),
        view.degree(vertex),
        view.knownDegree(vertex),
        vertex == IndexedSnapshot.NONE || view.graph().interesting(vertex),
        view.complete(vertex),
        vertex == IndexedSnapshot.NONE
            || found.member() == IndexedSnapshot.NONE
            || !view.labelling().sameNeighbours(found.member(), view.graph().hash(vertex)),
        own == IndexedSnapshot.NONE ? null : place(view, vertex, own, true, edgesInto.get(own)),
        nextBest);
  }

  private static Placement place(
      IndexedSnapshot view, int vertex, int cluster, boolean isMember, int edges) {
    ClusterIndex index = view.index();
    int leftOut = view.complete(vertex) ? (isMember ? 1 : 0) : index.partlyKnown(cluster);
    int missing = Math.max(0, index.size(cluster) - leftOut - edges);
    int cut = view.knownDegree(vertex) - edges;
    return new Placement(
        index.id(cluster), index.size(cluster), edges, missing, cut, missing + cut);
  }
}
