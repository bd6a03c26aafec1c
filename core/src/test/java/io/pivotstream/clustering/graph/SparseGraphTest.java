package io.pivotstream.clustering.graph;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.sketch.Recovery;
import io.pivotstream.sketch.Recovery.Standing;
import io.pivotstream.testing.Changes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class SparseGraphTest {
  private static final Ranking RANKING = new Ranking(1, Budget.DEFAULT, 1);

  @Property(seed = "1", tries = 60)
  void knowsExactlyTheEdgesWithAnInterestingEnd(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 30) int budget) {
    List<EdgeChange> changes = Changes.random(seed, 60, 900, 0.25);
    Ranking ranking = new Ranking(seed, new Budget(budget), 1);
    Map<String, Map<String, Integer>> truth = Changes.adjacency(changes);
    Set<String> interesting =
        truth.keySet().stream()
            .filter(id -> ranking.interesting(ranking.fingerprint(id), truth.get(id).size()))
            .collect(Collectors.toSet());

    SparseGraph graph = Changes.gather(changes, ranking);

    Map<String, Set<String>> known = neighbours(graph);
    assertThat(known.keySet()).isEqualTo(truth.keySet());
    int unknown = 0;
    for (int vertex = 0; vertex < graph.vertexCount(); vertex++) {
      String id = graph.id(vertex);
      Set<String> all = truth.get(id).keySet();
      assertThat(known.get(id))
          .isEqualTo(
              all.stream()
                  .filter(other -> interesting.contains(id) || interesting.contains(other))
                  .collect(Collectors.toSet()));
      assertThat(graph.indexOf(ranking.fingerprint(id))).isEqualTo(vertex);
      assertThat(graph.interesting(vertex)).isEqualTo(interesting.contains(id));
      assertThat(graph.degree(vertex)).isEqualTo(all.size());
      assertThat(graph.unknownDegree(vertex)).isEqualTo(all.size() - known.get(id).size());
      unknown += graph.unknownDegree(vertex);
    }
    assertThat(graph.indexOf(ranking.fingerprint("nobody"))).isEqualTo(-1);
    assertThat(graph.edgeCount()).isEqualTo(Changes.edges(changes).size());
    assertThat(graph.complete()).isEqualTo(unknown == 0);
    assertThat(graph.anomalies()).isEqualTo(new Anomalies(0, 0, 0, 0, 0, List.of()));
  }

  @Test
  void miscountsAreReportedOnceAndByName() {
    SparseGraph graph =
        Changes.gather(
            List.of(
                EdgeChange.add("ann", "bob"),
                EdgeChange.add("bob", "ann"),
                EdgeChange.add("ann", "bob"),
                EdgeChange.remove("ann", "cy")),
            RANKING);

    assertThat(neighbours(graph)).isEqualTo(Map.of("ann", Set.of("bob"), "bob", Set.of("ann")));
    assertThat(graph.edgeCount()).isEqualTo(1);
    assertThat(graph.degree(0)).isEqualTo(3);
    assertThat(graph.complete()).isTrue();
    assertThat(graph.anomalies().repeatedEdges()).isEqualTo(1);
    assertThat(graph.anomalies().negativeEdges()).isEqualTo(1);
    assertThat(graph.anomalies().examples())
        .satisfiesExactly(
            example -> assertThat(example).contains("\"ann\"", "\"bob\"", "added 3 times"),
            example -> assertThat(example).contains("\"ann\"", "\"cy\"", "removed once more"));
  }

  @Test
  void aHubWhoseSketchIsSpoiledKeepsTheEdgesThatItsNeighboursReport() {
    Ranking ranking = new Ranking(1, new Budget(2), 1);
    List<EdgeChange> changes = new ArrayList<>();
    for (int i = 0; i < 500; i++) {
      changes.add(EdgeChange.add("hub", "leaf" + i));
      changes.add(EdgeChange.remove("hub", "stranger" + i));
    }

    SparseGraph graph = Changes.gather(changes, ranking);

    int hub = graph.indexOf(ranking.fingerprint("hub"));
    assertThat(graph.vertexCount()).isEqualTo(501);
    assertThat(graph.interesting(hub)).isFalse();
    assertThat(graph.degree(hub)).isEqualTo(500);
    assertThat(graph.edgeCount()).isEqualTo(500);
    assertThat(graph.anomalies().unrecoveredVertices()).isEqualTo(1);
    assertThat(graph.anomalies().negativeEdges()).isEqualTo(500);
    assertThat(graph.anomalies().examples()).hasSize(4).allMatch(text -> text.contains("\"hub\""));
  }

  @Test
  void falseRemovalsThatOutnumberTheEdgesOfHubsInventNoEdges() {
    List<EdgeChange> changes = new ArrayList<>();
    for (String hub : List.of("one", "two", "three", "four")) {
      for (int i = 0; i < 300; i++) {
        changes.add(i < 100 ? EdgeChange.add(hub, hub + i) : EdgeChange.remove(hub, hub + i));
      }
    }

    SparseGraph graph = Changes.gather(changes, new Ranking(1, new Budget(2), 1));

    assertThat(graph.anomalies().unrecoveredVertices()).isGreaterThan(1);
    assertThat(graph.edgeCount()).isEqualTo(400);
  }

  @Test
  void anEdgeThatOneEndOmitsCountsAndOneToNoVertexDoesNot() {
    SparseGraph graph =
        reported(
            Map.of(
                "ann", List.of("bob", "cy", "ann"),
                "bob", List.of("ann", "dee"),
                "cy", List.of(),
                "dee", List.of("bob"),
                "eve", List.of("ghost")));

    assertThat(neighbours(graph))
        .isEqualTo(
            Map.of(
                "ann", Set.of("bob", "cy"),
                "bob", Set.of("ann", "dee"),
                "cy", Set.of("ann"),
                "dee", Set.of("bob")));
    assertThat(graph.anomalies().unmatchedEdges()).isEqualTo(2);
    assertThat(graph.anomalies().examples())
        .containsExactlyInAnyOrder(
            "The edge between \"ann\" and \"cy\" is reported by \"ann\" alone.",
            "The edge between \"eve\" and an unknown vertex is reported by \"eve\" alone.");
  }

  @Test
  void verticesOutOfOrderAreRefused() {
    SparseGraph.Builder builder = SparseGraph.builder(RANKING);
    builder.add(5, "ann".getBytes(UTF_8), recovery(List.of()));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> builder.add(-5, "bob".getBytes(UTF_8), recovery(List.of())))
        .withMessageContaining("\"bob\"");
  }

  private static SparseGraph reported(Map<String, List<String>> reports) {
    SparseGraph.Builder builder = SparseGraph.builder(RANKING);
    reports.keySet().stream()
        .sorted(Comparator.comparingLong(RANKING::fingerprint))
        .forEach(
            id ->
                builder.add(
                    RANKING.fingerprint(id), id.getBytes(UTF_8), recovery(reports.get(id))));
    return builder.build();
  }

  private static Recovery recovery(List<String> ids) {
    long[] neighbours = ids.stream().mapToLong(RANKING::fingerprint).sorted().toArray();
    return new Recovery(ids.size(), 0, false, Standing.INTERESTING, neighbours, List.of());
  }

  private static Map<String, Set<String>> neighbours(SparseGraph graph) {
    Map<String, Set<String>> neighbours = new HashMap<>();
    for (int vertex = 0; vertex < graph.vertexCount(); vertex++) {
      int[] targets =
          IntStream.range(graph.firstEdge(vertex), graph.endEdge(vertex))
              .map(graph::target)
              .toArray();
      assertThat(targets).isSorted().doesNotHaveDuplicates();
      neighbours.put(
          graph.id(vertex), Arrays.stream(targets).mapToObj(graph::id).collect(Collectors.toSet()));
    }
    return neighbours;
  }
}
