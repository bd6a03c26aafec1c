package io.pivotstream.http.graph;

import io.pivotstream.clustering.graph.Prices;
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
  static ClusterSample of(IndexedSnapshot view, String id, String focus, String companion) {
    int cluster = view.cluster(id);
    int centre = IndexedSnapshot.NONE;
    if (!focus.isEmpty()) {
      centre = view.locate(focus).member();
      if (view.clusterOfMember(centre) != cluster) {
        throw Problem.notFound(Excerpt.quote(focus) + " is not in cluster " + id + ".");
      }
    }
    List<Vertex> vertices = new ArrayList<>();
    IntList drawn = new IntArrayList();
    int wanted = view.member(companion);
    boolean wantedInside = view.clusterOfMember(wanted) == cluster;
    for (int member :
        members(view, cluster, centre, wantedInside ? wanted : IndexedSnapshot.NONE)) {
      int vertex = view.vertexOf(member);
      drawn.add(vertex);
      vertices.add(
          new Vertex(view.labelling().id(member), id, view.degree(vertex), view.complete(vertex)));
    }
    int members = drawn.size();
    int guest =
        wantedInside || wanted == IndexedSnapshot.NONE
            ? IndexedSnapshot.NONE
            : view.vertexOf(wanted);
    IntStream outsiders = outsiders(view, cluster, drawn, centre != IndexedSnapshot.NONE);
    for (int vertex : pick(OUTSIDERS, outsiders, guest)) {
      drawn.add(vertex);
      String its = view.clusterId(view.index().clusterOf(vertex));
      vertices.add(
          new Vertex(view.graph().id(vertex), its, view.degree(vertex), view.complete(vertex)));
    }
    List<List<Integer>> edges = new ArrayList<>();
    List<List<Integer>> missing = new ArrayList<>();
    List<Double> scores = new ArrayList<>();
    for (int one = 0; one < drawn.size(); one++) {
      for (int other = one + 1; other < drawn.size(); other++) {
        int score = view.scoreBetween(drawn.getInt(one), drawn.getInt(other));
        if (score != IndexedSnapshot.NONE) {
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
        view.index().size(cluster),
        vertices,
        edges,
        missing,
        view.graph().weighted() ? scores : null,
        view.unusualPrices());
  }

  private static int[] members(IndexedSnapshot view, int cluster, int centre, int wanted) {
    ClusterIndex index = view.index();
    IntStream near = IntStream.empty();
    if (centre != IndexedSnapshot.NONE) {
      // Where few of its edges are known, a blind sample would miss them all.
      near =
          view.neighbours(view.vertexOf(centre))
              .filter(vertex -> index.clusterOf(vertex) == cluster)
              .map(vertex -> view.labelling().indexOf(view.graph().fingerprint(vertex)))
              .limit(MEMBERS / 4);
    }
    IntStream rest = IntStream.range(0, index.size(cluster)).map(at -> index.member(cluster, at));
    return pick(MEMBERS, IntStream.concat(near, rest), centre, wanted);
  }

  /** So many, starting with those of {@code first} that there are. */
  private static int[] pick(int count, IntStream rest, int... first) {
    return IntStream.concat(IntStream.of(first), rest)
        .filter(one -> one != IndexedSnapshot.NONE)
        .distinct()
        .limit(count)
        .toArray();
  }

  /** Those with the most and best edges to the members, favouring the first one if it leads. */
  private static IntStream outsiders(
      IndexedSnapshot view, int cluster, IntList members, boolean firstLeads) {
    Int2IntOpenHashMap pull = new Int2IntOpenHashMap();
    for (int place = 0; place < members.size(); place++) {
      int weight = place == 0 && firstLeads ? MEMBERS : 1;
      int member = members.getInt(place);
      for (int edge = 0; edge < view.knownDegree(member); edge++) {
        int vertex = view.neighbour(member, edge);
        if (view.index().clusterOf(vertex) != cluster) {
          pull.addTo(vertex, weight * view.score(member, edge));
        }
      }
    }
    int[] outsiders = pull.keySet().toIntArray();
    Arrays.sort(outsiders);
    IntArrays.mergeSort(outsiders, (one, other) -> Integer.compare(pull.get(other), pull.get(one)));
    return IntStream.of(outsiders);
  }
}
