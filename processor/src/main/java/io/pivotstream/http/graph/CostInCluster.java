package io.pivotstream.http.graph;

import io.pivotstream.clustering.graph.Prices;
import io.pivotstream.clustering.resident.ResidentClusters;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The disagreements that a vertex has, or would have, in a cluster. Only known pairs count.
 *
 * @param edges its edges into the cluster
 * @param missingEdges other members that it is known to have no edge to
 * @param cutEdges its edges that lead elsewhere
 * @param objective absent where it would equal {@code cost}
 * @param barredBy absent if the run could have put it there
 */
record CostInCluster(
    String cluster,
    int size,
    int edges,
    int missingEdges,
    int cutEdges,
    int cost,
    @Nullable Objective objective,
    VertexRules.@Nullable Obstacle barredBy) {

  /**
   * What the vertex's pairs add to the run's objective.
   *
   * @param cut the price of its edges above the threshold that lead elsewhere
   * @param repelling the price of its edges below the threshold into the cluster
   * @param missing the price of its missing edges
   */
  record Objective(double value, double cut, double repelling, double missing) {
    static Objective of(double cut, double repelling, double missing) {
      return new Objective(
          rounded(cut + repelling + missing), rounded(cut), rounded(repelling), rounded(missing));
    }
  }

  /** Drops what summing doubles adds, so that equal prices compare as equal. */
  static double rounded(double price) {
    return Math.round(price * 1e6) / 1e6;
  }

  /** One vertex's edges, summed by the cluster that they lead into. */
  static final class Choices {
    private static final class Edges {
      int count;
      double split;
      double join;
    }

    private final GraphView view;
    private final int vertex;
    private final int own;
    private final VertexRules rules;
    private final Prices prices;
    private final Int2ObjectMap<Edges> into = new Int2ObjectOpenHashMap<>();
    private double allSplit;

    Choices(GraphView view, int vertex, int own, VertexRules rules) {
      this.view = view;
      this.vertex = vertex;
      this.own = own;
      this.rules = rules;
      prices = view.prices();
      for (int place = 0; place < view.graph().knownDegree(vertex); place++) {
        int score = view.graph().score(vertex, place);
        int cluster = view.clusters().of(view.graph().neighbour(vertex, place));
        Edges edges = into.computeIfAbsent(cluster, unused -> new Edges());
        edges.count++;
        edges.split += prices.split(score);
        edges.join += prices.join(score);
        allSplit += prices.split(score);
      }
    }

    /** The other clusters that it has a known edge into, the cheapest and then the oldest first. */
    List<CostInCluster> rivals(int limit) {
      return into.keySet()
          .intStream()
          .filter(cluster -> cluster != own && cluster != GraphView.NONE)
          .boxed()
          .sorted(
              Comparator.<Integer>comparingDouble(cluster -> objective(cluster).value())
                  .thenComparingLong(view.clusters()::id))
          .limit(limit)
          .map(this::in)
          .toList();
    }

    /** The price of a cluster of its own. */
    double alone() {
      return rounded(allSplit);
    }

    CostInCluster in(int cluster) {
      int edges = edgesInto(cluster).count;
      int cut = view.graph().knownDegree(vertex) - edges;
      return new CostInCluster(
          view.clusterId(cluster),
          view.clusters().size(cluster),
          edges,
          missing(cluster),
          cut,
          missing(cluster) + cut,
          view.unusualPrices() == null ? null : objective(cluster),
          cluster == own ? null : rules.obstacle(cluster));
    }

    private Objective objective(int cluster) {
      Edges edges = edgesInto(cluster);
      return Objective.of(allSplit - edges.split, edges.join, missing(cluster) * prices.missing());
    }

    private int missing(int cluster) {
      ResidentClusters clusters = view.clusters();
      int leftOut =
          view.graph().complete(vertex) ? (cluster == own ? 1 : 0) : clusters.partlyKnown(cluster);
      return Math.max(0, clusters.size(cluster) - leftOut - edgesInto(cluster).count);
    }

    private Edges edgesInto(int cluster) {
      return into.getOrDefault(cluster, new Edges());
    }
  }
}
