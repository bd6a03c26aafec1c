package io.pivotstream.http.graph;

import io.pivotstream.clustering.Labelling;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.http.requests.Problem;
import io.pivotstream.input.Excerpt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A snapshot with its index: the look-ups that answers about vertices and clusters share. */
record IndexedSnapshot(String run, SparseGraph graph, Labelling labelling, ClusterIndex index) {
  static final int NONE = ClusterIndex.NONE;

  /** An id's place in the graph and in the labelling. One of them may be {@link #NONE}. */
  record Located(int vertex, int member) {}

  Located locate(String id) {
    long fingerprint = graph.ranking().fingerprint(id);
    int vertex = graph.indexOf(fingerprint);
    int member = labelling.indexOf(fingerprint);
    if ((vertex != NONE && graph.id(vertex).equals(id))
        || (member != NONE && labelling.id(member).equals(id))) {
      return new Located(vertex, member);
    }
    throw Problem.notFound(
        "Run %s saw no vertex %s. A vertex exists while it has an edge."
            .formatted(Excerpt.quote(run), Excerpt.quote(id)));
  }

  int cluster(String id) {
    int cluster = index.find(id);
    if (cluster == NONE) {
      throw Problem.notFound(
          "Run %s has no cluster %s.".formatted(Excerpt.quote(run), Excerpt.quote(id)));
    }
    return cluster;
  }

  int clusterOfMember(int member) {
    return member == NONE ? NONE : index.numberOf(labelling.cluster(member));
  }

  @Nullable String clusterId(int cluster) {
    return cluster == NONE ? null : index.id(cluster);
  }

  /** {@link #NONE} if the member has lost its edges since the run. */
  int vertexOf(int member) {
    return graph.indexOf(labelling.fingerprint(member));
  }

  int degree(int vertex) {
    return vertex == NONE ? 0 : graph.degree(vertex);
  }

  int knownDegree(int vertex) {
    return vertex == NONE ? 0 : graph.knownDegree(vertex);
  }

  /** Whether all of the vertex's edges are known. */
  boolean complete(int vertex) {
    return vertex == NONE || graph.unknownDegree(vertex) == 0;
  }

  int neighbour(int vertex, int place) {
    return graph.target(graph.firstEdge(vertex) + place);
  }

  IntStream neighbours(int vertex) {
    return IntStream.range(0, knownDegree(vertex)).map(place -> neighbour(vertex, place));
  }

  boolean hasKnownEdge(int vertex, int other) {
    return vertex != NONE && graph.edgeBetween(vertex, other) >= 0;
  }
}
