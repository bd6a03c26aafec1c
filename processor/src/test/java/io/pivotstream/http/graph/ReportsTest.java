package io.pivotstream.http.graph;

import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.clustering.Labelling;
import io.pivotstream.clustering.Options;
import io.pivotstream.clustering.Solver;
import io.pivotstream.http.requests.Paging;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.testing.Changes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Recounts what the reports say from the whole graph, of which small budgets keep only a part. */
class ReportsTest {
  private GraphView view;
  private Map<String, String> labels;
  private Map<String, Map<String, Integer>> adjacency;

  @Property(seed = "1", tries = 16)
  void reportsAgreeWithARecountOfTheKnownPairs(
      @ForAll long seed, @ForAll boolean smallBudget, @ForAll boolean newerGraph) {
    Ranking ranking = new Ranking(seed, smallBudget ? new Budget(4) : Budget.UNLIMITED, 1);
    List<EdgeChange> changes = new ArrayList<>(Changes.planted(seed, 90, 45, 0.8, 0.03));
    changes.addAll(Graphs.clique(Graphs.named("small", 3)));
    changes.add(EdgeChange.add("gone", "v1"));
    Labelling labelling =
        Solver.solve(Changes.gather(changes, ranking), Labelling.empty(), Options.PIVOT)
            .labelling();
    if (newerGraph) {
      changes.add(EdgeChange.remove("gone", "v1"));
      changes.add(EdgeChange.add("new", "v2"));
    }
    view = Views.of(Changes.gather(changes, ranking), labelling, Options.DEFAULT);
    labels = Changes.labels(labelling);
    adjacency = Changes.adjacency(changes);

    labels.keySet().forEach(this::checkVertex);
    new HashSet<>(labels.values()).forEach(this::checkCluster);
    assertThat(VertexReport.of(view, "v2").changedSinceRun()).isEqualTo(newerGraph);
    assertThat(VertexReport.of(view, "small0").changedSinceRun()).isFalse();
    if (newerGraph) {
      assertThat(VertexReport.of(view, "new").cluster()).isNull();
    }
  }

  private void checkVertex(String id) {
    VertexReport report = VertexReport.of(view, id);
    assertThat(report.degree()).isEqualTo(neighbours(id).size());
    assertThat(report.own()).isEqualTo(placement(id, labels.get(id)));
    List<CostInCluster> others =
        neighbours(id).stream()
            .filter(other -> isKnown(id, other) && labels.containsKey(other))
            .map(labels::get)
            .filter(cluster -> !cluster.equals(labels.get(id)))
            .map(cluster -> placement(id, cluster))
            .toList();
    if (others.isEmpty()) {
      assertThat(report.nextBest()).isNull();
    } else {
      assertThat(others)
          .contains(report.nextBest())
          .allMatch(other -> other.cost() >= report.nextBest().cost());
    }
  }

  private void checkCluster(String cluster) {
    List<String> members = members(cluster);
    List<CostInCluster> all = members.stream().map(id -> placement(id, cluster)).toList();
    ClusterReport report = ClusterReport.of(view, cluster, new Paging(0, 1000));
    assertThat(report.members())
        .isSortedAccordingTo(Comparator.comparingInt(member -> -member.edges()))
        .map(ClusterReport.Member::vertex)
        .containsExactlyInAnyOrderElementsOf(members);
    assertThat(List.of(2 * report.knownEdges(), 2 * report.missingEdges(), report.cutEdges()))
        .containsExactly(
            all.stream().mapToLong(CostInCluster::edges).sum(),
            all.stream().mapToLong(CostInCluster::missingEdges).sum(),
            all.stream().mapToLong(CostInCluster::cutEdges).sum());

    ClusterSample sample = ClusterSample.of(view, cluster, members.get(0), "");
    List<String> drawn = sample.vertices().stream().map(ClusterSample.Vertex::vertex).toList();
    assertThat(drawn).startsWith(members.get(0)).doesNotHaveDuplicates();
    List<List<Integer>> edges = new ArrayList<>();
    List<List<Integer>> missing = new ArrayList<>();
    for (int one = 0; one < drawn.size(); one++) {
      for (int other = one + 1; other < drawn.size(); other++) {
        List<String> pair = List.of(drawn.get(one), drawn.get(other));
        boolean hasEdge = neighbours(pair.get(0)).contains(pair.get(1));
        if (isKnown(pair.get(0), pair.get(1)) && (hasEdge || members.containsAll(pair))) {
          (hasEdge ? edges : missing).add(List.of(one, other));
        }
      }
    }
    assertThat(sample.edges()).isEqualTo(edges);
    assertThat(sample.missingEdges()).isEqualTo(missing);
  }

  private CostInCluster placement(String id, String cluster) {
    List<String> members = members(cluster);
    List<String> known =
        neighbours(id).stream().filter(neighbour -> isKnown(id, neighbour)).toList();
    int edges = (int) known.stream().filter(members::contains).count();
    int pairs = (int) members.stream().filter(one -> !one.equals(id) && isKnown(id, one)).count();
    int cut = known.size() - edges;
    return new CostInCluster(
        cluster, members.size(), edges, pairs - edges, cut, pairs - edges + cut, null, null);
  }

  private boolean isKnown(String one, String other) {
    return isComplete(one) || isComplete(other);
  }

  private boolean isComplete(String id) {
    return isInteresting(id) || neighbours(id).stream().allMatch(this::isInteresting);
  }

  private boolean isInteresting(String id) {
    Ranking ranking = view.graph().ranking();
    return ranking.interesting(ranking.fingerprint(id), neighbours(id).size());
  }

  private Set<String> neighbours(String id) {
    return adjacency.getOrDefault(id, Map.of()).keySet();
  }

  private List<String> members(String cluster) {
    return labels.keySet().stream().filter(id -> labels.get(id).equals(cluster)).toList();
  }
}
