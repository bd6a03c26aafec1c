package io.pivotstream.http.graph;

import io.pivotstream.clustering.Labelling;
import io.pivotstream.http.Backend;
import io.pivotstream.http.requests.Paging;
import io.pivotstream.http.requests.Parameters;
import io.pivotstream.http.requests.Problem;
import io.pivotstream.run.Snapshot;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/** Answers queries about vertices and clusters on the coordinator, as of the last good run. */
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

  private final Backend backend;

  // Keyed weakly: the next run needs the memory of the snapshot that it replaces.
  private final Map<Snapshot, ClusterIndex> clusterIndexes =
      Collections.synchronizedMap(new WeakHashMap<>());
  private final Map<Labelling, PrefixIndex> prefixIndexes =
      Collections.synchronizedMap(new WeakHashMap<>());

  public GraphRoutes(Backend backend) {
    this.backend = backend;
  }

  public Vertices search(Parameters query) throws InterruptedException {
    Paging paging = query.paging();
    IndexedSnapshot view = view();
    if (view == null) {
      return new Vertices(null, 0, null, List.of());
    }
    PrefixIndex index = prefixIndexes.computeIfAbsent(view.labelling(), PrefixIndex::new);
    PrefixIndex.Matches matches = index.find(view.labelling(), query.text("prefix"));
    return new Vertices(
        view.run(),
        matches.count(),
        paging.next(matches.count()),
        paging.of(matches.count(), at -> member(view, index.member(matches.first() + at))));
  }

  public VertexReport vertex(Parameters query) throws InterruptedException {
    return VertexReport.of(requiredView(), query.id());
  }

  public Neighbours neighbours(Parameters query) throws InterruptedException {
    Paging paging = query.paging();
    IndexedSnapshot view = requiredView();
    int vertex = view.locate(query.id()).vertex();
    int[] places = view.bestFirst(vertex);
    int total = places.length;
    return new Neighbours(
        view.run(),
        query.id(),
        view.degree(vertex),
        view.complete(vertex),
        total,
        paging.next(total),
        paging.of(total, at -> neighbour(view, vertex, places[at])));
  }

  public Clusters clusters(Parameters query) throws InterruptedException {
    Paging paging = query.paging();
    IndexedSnapshot view = view();
    if (view == null) {
      return new Clusters(null, 0, null, List.of());
    }
    int total = view.index().count();
    return new Clusters(
        view.run(),
        total,
        paging.next(total),
        paging.of(total, place -> outline(view, view.index().largest(place))));
  }

  public ClusterReport cluster(Parameters query) throws InterruptedException {
    Paging paging = query.paging();
    return ClusterReport.of(requiredView(), query.id(), paging);
  }

  public ClusterSample sample(Parameters query) throws InterruptedException {
    return ClusterSample.of(requiredView(), query.id(), query.text("vertex"), query.text("other"));
  }

  public Sizes sizes() throws InterruptedException {
    IndexedSnapshot view = view();
    if (view == null) {
      return new Sizes(null, List.of());
    }
    ClusterIndex index = view.index();
    List<Size> sizes = new ArrayList<>();
    int end = index.count();
    for (int place = end - 1; place >= 0; place--) {
      int size = index.size(index.largest(place));
      if (place == 0 || index.size(index.largest(place - 1)) != size) {
        sizes.add(new Size(size, end - place));
        end = place;
      }
    }
    return new Sizes(view.run(), sizes);
  }

  private static Vertex member(IndexedSnapshot view, int member) {
    return new Vertex(
        view.labelling().id(member),
        Labelling.clusterId(view.labelling().cluster(member)),
        view.degree(view.vertexOf(member)));
  }

  private static Neighbour neighbour(IndexedSnapshot view, int of, int place) {
    int vertex = view.neighbour(of, place);
    return new Neighbour(
        view.graph().id(vertex),
        view.clusterId(view.index().clusterOf(vertex)),
        view.degree(vertex),
        view.shown(view.score(of, place)));
  }

  private static Cluster outline(IndexedSnapshot view, int cluster) {
    ClusterIndex index = view.index();
    List<String> examples =
        new Paging(0, EXAMPLES)
            .of(index.size(cluster), place -> view.labelling().id(index.member(cluster, place)));
    return new Cluster(index.id(cluster), index.size(cluster), examples);
  }

  private IndexedSnapshot requiredView() throws InterruptedException {
    IndexedSnapshot view = view();
    if (view == null) {
      throw Problem.notFound("No run has succeeded yet. Start one with POST /v1/runs.");
    }
    return view;
  }

  /** Null until a run has succeeded. */
  private @Nullable IndexedSnapshot view() throws InterruptedException {
    Snapshot snapshot = backend.snapshot();
    if (snapshot == null) {
      return null;
    }
    ClusterIndex index = clusterIndexes.computeIfAbsent(snapshot, ClusterIndex::new);
    return new IndexedSnapshot(snapshot, index);
  }
}
