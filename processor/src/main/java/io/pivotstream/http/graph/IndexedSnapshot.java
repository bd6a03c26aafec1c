package io.pivotstream.http.graph;

import io.pivotstream.clustering.Labelling;
import io.pivotstream.clustering.graph.Prices;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.http.requests.Problem;
import io.pivotstream.input.Excerpt;
import io.pivotstream.run.Snapshot;
import io.pivotstream.sketch.Scores;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A snapshot with its index: the look-ups that answers about vertices and clusters share. */
record IndexedSnapshot(Snapshot snapshot, ClusterIndex index) {
  static final int NONE = ClusterIndex.NONE;

  /** An id's place in the graph and in the labelling(). One of them may be {@link #NONE}. */
  record Located(int vertex, int member) {}

  String run() {
    return snapshot.run();
  }

  SparseGraph graph() {
    return snapshot.graph();
  }

  Labelling labelling() {
    return snapshot.labelling();
  }

  Prices prices() {
    return snapshot.options().prices(graph().weighted());
  }

  /** The run's prices, or null where every disagreement costs 1 and the counts say it all. */
  @Nullable Prices unusualPrices() {
    return graph().weighted() || prices().missing() != 1 ? prices() : null;
  }

  Located locate(String id) {
    long fingerprint = graph().ranking().fingerprint(id);
    int vertex = graph().indexOf(fingerprint);
    int member = member(id);
    if ((vertex != NONE && graph().id(vertex).equals(id)) || member != NONE) {
      return new Located(vertex, member);
    }
    throw Problem.notFound(
        "Run %s saw no vertex %s. A vertex exists while it has an edge or a \"same\" rule."
            .formatted(Excerpt.quote(run()), Excerpt.quote(id)));
  }

  /** An id's place in the labelling, or {@link #NONE}. */
  int member(String id) {
    int member = labelling().indexOf(graph().ranking().fingerprint(id));
    return member != NONE && labelling().id(member).equals(id) ? member : NONE;
  }

  int cluster(String id) {
    int cluster = index.find(id);
    if (cluster == NONE) {
      throw Problem.notFound(
          "Run %s has no cluster %s.".formatted(Excerpt.quote(run()), Excerpt.quote(id)));
    }
    return cluster;
  }

  int clusterOfMember(int member) {
    return member == NONE ? NONE : index.numberOf(labelling().cluster(member));
  }

  @Nullable String clusterId(int cluster) {
    return cluster == NONE ? null : index.id(cluster);
  }

  /** {@link #NONE} if the member has lost its edges since the run. */
  int vertexOf(int member) {
    return graph().indexOf(labelling().fingerprint(member));
  }

  int degree(int vertex) {
    return vertex == NONE ? 0 : graph().degree(vertex);
  }

  int knownDegree(int vertex) {
    return vertex == NONE ? 0 : graph().knownDegree(vertex);
  }

  /** Whether all of the vertex's edges are known. */
  boolean complete(int vertex) {
    return vertex == NONE || graph().unknownDegree(vertex) == 0;
  }

  int neighbour(int vertex, int place) {
    return graph().target(graph().firstEdge(vertex) + place);
  }

  /** In thousandths. */
  int score(int vertex, int place) {
    return graph().score(graph().firstEdge(vertex) + place);
  }

  /** The places of a vertex's known edges, the highest score first. */
  int[] bestFirst(int vertex) {
    int[] places = IntStream.range(0, knownDegree(vertex)).toArray();
    IntArrays.mergeSort(
        places, (one, other) -> Integer.compare(score(vertex, other), score(vertex, one)));
    return places;
  }

  IntStream neighbours(int vertex) {
    return IntStream.range(0, knownDegree(vertex)).map(place -> neighbour(vertex, place));
  }

  /** The score in thousandths of the known edge between two vertices, or {@link #NONE}. */
  int scoreBetween(int vertex, int other) {
    int edge = vertex == NONE ? NONE : graph().edgeBetween(vertex, other);
    return edge < 0 ? NONE : graph().score(edge);
  }

  /** A score as an answer gives it: from 0 to 1, and absent unless the graph is weighted. */
  @Nullable Double shown(int score) {
    return graph().weighted() && score != NONE ? Scores.value(score) : null;
  }
}
