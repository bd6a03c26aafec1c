package io.pivotstream.http.graph;

import static java.util.Objects.requireNonNullElse;

import io.pivotstream.clustering.resident.ResidentGraph;
import io.pivotstream.http.InstanceParts;
import io.pivotstream.http.requests.Paging;
import io.pivotstream.http.requests.Parameters;
import io.pivotstream.http.requests.Problem;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Answers queries about vertices and clusters on the coordinator, as of its last run or update. */
public final class GraphRoutes {
  private static final int EXAMPLES = 3;

  record Vertex(String vertex, @Nullable String cluster, int degree) {}

  public record Vertices(
      @Nullable String run, int total, @Nullable Integer next, List<Vertex> vertices) {}

  record Neighbour(String vertex, @Nullable String cluster, int degree, @Nullable Double score) {}

  public record Neighbours(
      String run,
      String vertex,
      int degree,
      boolean complete,
      int total,
      @Nullable Integer next,
      List<Neighbour> neighbours) {}

  record Cluster(String cluster, int size, List<String> examples) {}

  public record Clusters(
      @Nullable String run, int total, @Nullable Integer next, List<Cluster> clusters) {}

  record Size(int size, int clusters) {}

  public record Sizes(@Nullable String run, List<Size> sizes) {}

  private final InstanceParts parts;

  // Keyed weakly, so that they go with the graph that a run replaces.
  private final Map<ResidentGraph, ClusterOrder> orders =
      Collections.synchronizedMap(new WeakHashMap<>());
  private final Map<ResidentGraph, PrefixIndex> prefixIndexes =
      Collections.synchronizedMap(new WeakHashMap<>());

  public GraphRoutes(InstanceParts parts) {
    this.parts = parts;
  }

  public Vertices search(Parameters query) throws InterruptedException {
    Paging paging = query.paging();
    return read(view -> search(view, query.text("prefix"), paging))
        .orElse(new Vertices(null, 0, null, List.of()));
  }

  public VertexReport vertex(Parameters query) throws InterruptedException {
    return require(view -> VertexReport.of(view, query.id()));
  }

  public Neighbours neighbours(Parameters query) throws InterruptedException {
    Paging paging = query.paging();
    return require(view -> neighbours(view, query.id(), paging));
  }

  public Clusters clusters(Parameters query) throws InterruptedException {
    Paging paging = query.paging();
    return read(view -> clusters(view, paging)).orElse(new Clusters(null, 0, null, List.of()));
  }

  public ClusterReport cluster(Parameters query) throws InterruptedException {
    Paging paging = query.paging();
    return require(view -> ClusterReport.of(view, query.id(), paging));
  }

  public ClusterSample sample(Parameters query) throws InterruptedException {
    return require(
        view -> ClusterSample.of(view, query.id(), query.text("vertex"), query.text("other")));
  }

  public Sizes sizes() throws InterruptedException {
    return read(GraphRoutes::sizes).orElse(new Sizes(null, List.of()));
  }

  private Vertices search(GraphView view, String prefix, Paging paging) {
    ResidentGraph graph = view.graph();
    PrefixIndex index =
        prefixIndexes.compute(
            graph, (same, old) -> requireNonNullElse(old, PrefixIndex.EMPTY).updated(graph));
    PrefixIndex.Matches matches = index.find(graph, prefix);
    IntFunction<Vertex> match =
        at -> {
          int vertex = index.vertex(matches.first() + at);
          return new Vertex(graph.id(vertex), view.label(vertex), graph.degree(vertex));
        };
    return new Vertices(
        view.run(),
        matches.count(),
        paging.next(matches.count()),
        paging.of(matches.count(), match));
  }

  private static Neighbours neighbours(GraphView view, String id, Paging paging) {
    ResidentGraph graph = view.graph();
    int vertex = view.vertex(id);
    int[] places = view.bestFirst(vertex);
    IntFunction<Neighbour> neighbour =
        at -> {
          int other = graph.neighbour(vertex, places[at]);
          return new Neighbour(
              graph.id(other),
              view.label(other),
              graph.degree(other),
              view.shown(graph.score(vertex, places[at])));
        };
    return new Neighbours(
        view.run(),
        id,
        graph.degree(vertex),
        graph.complete(vertex),
        places.length,
        paging.next(places.length),
        paging.of(places.length, neighbour));
  }

  private Clusters clusters(GraphView view, Paging paging) {
    ClusterOrder order =
        orders.compute(
            view.graph(),
            (graph, old) -> old != null && old.isCurrent(graph) ? old : new ClusterOrder(graph));
    int total = view.clusters().count();
    return new Clusters(
        view.run(),
        total,
        paging.next(total),
        paging.of(total, place -> outline(view, order.largest(place))));
  }

  private static Sizes sizes(GraphView view) {
    Int2IntOpenHashMap counts = new Int2IntOpenHashMap();
    view.clusters().all().forEach(cluster -> counts.addTo(view.clusters().size(cluster), 1));
    return new Sizes(
        view.run(),
        counts
            .keySet()
            .intStream()
            .sorted()
            .mapToObj(size -> new Size(size, counts.get(size)))
            .toList());
  }

  private static Cluster outline(GraphView view, int cluster) {
    List<String> examples =
        view.clusters().members(cluster).limit(EXAMPLES).mapToObj(view.graph()::id).toList();
    return new Cluster(view.clusterId(cluster), view.clusters().size(cluster), examples);
  }

  private <T> T require(Function<GraphView, T> query) throws InterruptedException {
    return read(query)
        .orElseThrow(
            () -> Problem.notFound("No run has succeeded yet. Start one with POST /v1/runs."));
  }

  /** Empty until a run has succeeded. */
  private <T> Optional<T> read(Function<GraphView, T> query) throws InterruptedException {
    return parts.read(query.compose(GraphView::new));
  }
}
