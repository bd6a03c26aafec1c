package io.pivotstream.http.graph;

import io.pivotstream.clustering.Labelling;
import io.pivotstream.clustering.graph.Prices;
import io.pivotstream.clustering.resident.ResidentClusters;
import io.pivotstream.clustering.resident.ResidentGraph;
import io.pivotstream.http.requests.Problem;
import io.pivotstream.input.Excerpt;
import io.pivotstream.run.PublishedGraph;
import io.pivotstream.sketch.Scores;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The look-ups that answers about vertices and clusters share. Valid while its graph is read. */
record GraphView(PublishedGraph published) {
  static final int NONE = ResidentGraph.NONE;

  String run() {
    return published.run();
  }

  ResidentGraph graph() {
    return published.graph();
  }

  ResidentClusters clusters() {
    return graph().clusters();
  }

  Prices prices() {
    return published.options().prices(graph().weighted());
  }

  /** The run's prices, or null where every disagreement costs 1 and the counts say it all. */
  @Nullable Prices unusualPrices() {
    return prices().areTheCount(graph().weighted()) ? null : prices();
  }

  int vertex(String id) {
    int vertex = graph().find(id);
    if (vertex == NONE) {
      throw Problem.notFound(
          "Run %s saw no vertex %s. A vertex exists while it has an edge or a \"same\" rule."
              .formatted(Excerpt.quote(run()), Excerpt.quote(id)));
    }
    return vertex;
  }

  int cluster(String id) {
    int cluster =
        id.matches("c\\d{1,18}") ? clusters().find(Long.parseLong(id.substring(1))) : NONE;
    if (cluster == NONE || !clusterId(cluster).equals(id)) {
      throw Problem.notFound(
          "Run %s has no cluster %s.".formatted(Excerpt.quote(run()), Excerpt.quote(id)));
    }
    return cluster;
  }

  /** {@link #NONE} for an id that has no label. */
  int clusterOf(String id) {
    int vertex = graph().find(id);
    return vertex == NONE ? NONE : clusters().of(vertex);
  }

  String clusterId(int cluster) {
    return Labelling.clusterId(clusters().id(cluster));
  }

  /** Null for a vertex that no run has seen. */
  @Nullable String label(int vertex) {
    return graph().isLabelled(vertex) ? clusterId(clusters().of(vertex)) : null;
  }

  /** The places of a vertex's known edges, the highest score first. */
  int[] bestFirst(int vertex) {
    int[] places = IntStream.range(0, graph().knownDegree(vertex)).toArray();
    IntArrays.mergeSort(
        places,
        (one, other) -> Integer.compare(graph().score(vertex, other), graph().score(vertex, one)));
    return places;
  }

  IntStream neighbours(int vertex) {
    return IntStream.range(0, graph().knownDegree(vertex))
        .map(place -> graph().neighbour(vertex, place));
  }

  /** A score as an answer gives it: from 0 to 1, and absent unless the graph is weighted. */
  @Nullable Double shown(int score) {
    return graph().weighted() ? Scores.value(score) : null;
  }
}
