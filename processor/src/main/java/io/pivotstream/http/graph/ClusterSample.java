package io.pivotstream.http.graph;

import io.pivotstream.clustering.graph.Prices;
import io.pivotstream.clustering.resident.ResidentClusters;
import io.pivotstream.clustering.resident.ResidentGraph;
import io.pivotstream.http.requests.Problem;
import io.pivotstream.input.Excerpt;
import io.pivotstream.sketch.Scores;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * As much of a cluster and its neighbours as can be drawn, whatever its size.
 *
 * @param vertices the members first, and then their neighbours in other clusters
 * @param edges the known edges among them, as pairs of places in {@code vertices}
 * @param missingEdges the pairs of members that are known to have no edge
 * @param scores one for each of {@code edges}; absent unless the graph is weighted
 * @param prices absent where every disagreement costs 1
 */
public record ClusterSample(
    String run,
    String cluster,
    int size,
    List<Vertex> vertices,
    List<List<Integer>> edges,
    List<List<Integer>> missingEdges,
    @Nullable List<Double> scores,
    @Nullable Prices prices) {

  private static final int MEMBERS = 36;
  private static final int OUTSIDERS = 18;

  record Vertex(String vertex, @Nullable String cluster, int degree, boolean complete) {}

  /**
   * Samples a cluster.
   *
   * @param focus a member that must be in it, with its neighbours first in line, or empty
   * @param companion a vertex of any cluster that must be in it if the run saw it, or empty
   */
  static ClusterSample of(GraphView view, String id, String focus, String companion) {
    int cluster = view.cluster(id);
    int centre = focus.isEmpty() ? GraphView.NONE : view.vertex(focus);
    if (centre != GraphView.NONE && view.clusters().of(centre) != cluster) {
      throw Problem.notFound(Excerpt.quote(focus) + " is not in cluster " + id + ".");
    }
    int wanted =
        view.clusterOf(companion) == GraphView.NONE ? GraphView.NONE : view.vertex(companion);
    boolean wantedInside = view.clusterOf(companion) == cluster;
    IntList drawn =
        new IntArrayList(members(view, cluster, centre, wantedInside ? wanted : GraphView.NONE));
    int members = drawn.size();
    IntStream outsiders = outsiders(view, cluster, drawn, centre != GraphView.NONE);
    drawn.addElements(members, pick(OUTSIDERS, outsiders, wantedInside ? GraphView.NONE : wanted));
    ResidentGraph graph = view.graph();
    List<Vertex> vertices =
        drawn
            .intStream()
            .mapToObj(
                one ->
                    new Vertex(
                        graph.id(one), view.label(one), graph.degree(one), graph.complete(one)))
            .toList();

    List<List<Integer>> edges = new ArrayList<>();
    List<List<Integer>> missing = new ArrayList<>();
    List<Double> scores = new ArrayList<>();
    for (int one = 0; one < drawn.size(); one++) {
      for (int other = one + 1; other < drawn.size(); other++) {
        int score = view.graph().scoreBetween(drawn.getInt(one), drawn.getInt(other));
        if (score != Scores.NONE) {
          edges.add(List.of(one, other));
          scores.add(Scores.value(score));
        } else if (other < members
            && (vertices.get(one).complete() || vertices.get(other).complete())) {
          missing.add(List.of(one, other));
        }
      }
    }
    return new ClusterSample(
        view.run(),
        id,
        view.clusters().size(cluster),
        vertices,
        edges,
        missing,
        view.graph().weighted() ? scores : null,
        view.unusualPrices());
  }

  private static int[] members(GraphView view, int cluster, int centre, int wanted) {
    ResidentClusters clusters = view.clusters();
    IntStream near = IntStream.empty();
    if (centre != GraphView.NONE) {
      // Where few of its edges are known, a blind sample would miss them all.
      near =
          view.neighbours(centre)
              .filter(vertex -> clusters.of(vertex) == cluster)
              .limit(MEMBERS / 4);
    }

    return pick(MEMBERS, IntStream.concat(near, clusters.members(cluster)), centre, wanted);
  }

  /** So many, starting with those of {@code first} that there are. */
  private static int[] pick(int count, IntStream rest, int... first) {
    return IntStream.concat(IntStream.of(first), rest)
        .filter(one -> one != GraphView.NONE)
        .distinct()
        .limit(count)
        .toArray();
  }

  /** Those with the most and best edges to the members, favouring the first one if it leads. */
  private static IntStream outsiders(
      GraphView view, int cluster, IntList members, boolean firstLeads) {
    Int2IntOpenHashMap pull = new Int2IntOpenHashMap();
    for (int place = 0; place < members.size(); place++) {
      int weight = place == 0 && firstLeads ? MEMBERS : 1;
      int member = members.getInt(place);
      for (int edge = 0; edge < view.graph().knownDegree(member); edge++) {
        int vertex = view.graph().neighbour(member, edge);
        if (view.clusters().of(vertex) != cluster) {
          pull.addTo(vertex, weight * view.graph().score(member, edge));
        }
      }
    }
    int[] outsiders = pull.keySet().toIntArray();
    Arrays.sort(outsiders);
    IntArrays.mergeSort(outsiders, (one, other) -> Integer.compare(pull.get(other), pull.get(one)));
    return IntStream.of(outsiders);
  }
}
