package io.pivotstream.clustering.bound;

import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Effort;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.testing.BruteForce;
import io.pivotstream.testing.Changes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LowerBoundTest {
  @Property(seed = "1", tries = 400)
  void neverExceedsTheOptimumAtAnyBudget(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 30) int edges,
      @ForAll @IntRange(min = 1, max = 9) int budget) {
    List<EdgeChange> changes = Changes.random(seed, 9, edges, 0);

    SparseGraph graph = Changes.gather(changes, new Ranking(seed, new Budget(budget), 1));
    long optimum = BruteForce.optimum(changes);

    Random random = new Random(seed);
    for (int most = 1; most <= graph.vertexCount(); most++) {
      int[] clusters = random.ints(graph.vertexCount(), 0, most).toArray();
      assertThat(LowerBound.of(graph, clusters, Effort.NORMAL)).isBetween(0L, optimum);
    }
  }

  @Property(seed = "2", tries = 12)
  void isProvedByStarsOfTheWholeGraphThatShareNoPair(
      @ForAll long seed, @ForAll @IntRange(min = 10, max = 80) int budget) {
    List<EdgeChange> changes = Changes.planted(seed, 120, 60, 0.7, 0.1);
    Map<String, Map<String, Integer>> truth = Changes.adjacency(changes);
    SparseGraph graph = Changes.gather(changes, new Ranking(seed, new Budget(budget), 1));
    Stars stars = StarPacking.pack(EdgesBetweenBlocks.whole(graph), 5, Long.MAX_VALUE);

    Set<Set<String>> used = new HashSet<>();
    long value = 0;
    for (int centre = 0; centre < graph.vertexCount(); centre++) {
      Map<Integer, List<String>> leavesByStar = new HashMap<>();
      for (int edge = graph.firstEdge(centre); edge < graph.endEdge(centre); edge++) {
        if (stars.role(edge) >= Stars.FREE) {
          continue;
        }
        String leaf = graph.id(graph.target(edge));
        List<String> others =
            leavesByStar.computeIfAbsent(stars.role(edge), s -> new ArrayList<>());
        assertThat(truth.get(leaf).containsKey(graph.id(centre))).isTrue();
        assertThat(used.add(Set.of(graph.id(centre), leaf))).isTrue();
        for (String other : others) {
          assertThat(truth.get(leaf).containsKey(other)).isFalse();
          assertThat(used.add(Set.of(other, leaf))).isTrue();
        }
        value += others.isEmpty() ? 0 : 1;
        others.add(leaf);
      }
    }
    assertThat(stars.value()).isPositive().isEqualTo(value);
  }

  @ParameterizedTest
  @ValueSource(ints = {6, 40, 150})
  void theTwoPartsAloneComeCloseToAPlantedCost(int groupSize) {
    List<EdgeChange> changes = Changes.planted(1, 600, groupSize, 0.9, 0.002);
    SparseGraph graph = Changes.gather(changes, new Ranking(1, Budget.UNLIMITED, 1));
    int[] planted = new int[graph.vertexCount()];
    Map<String, Integer> labels = new HashMap<>();
    for (int vertex = 0; vertex < planted.length; vertex++) {
      planted[vertex] = Integer.parseInt(graph.id(vertex).substring(1)) / groupSize;
      labels.put(graph.id(vertex), planted[vertex]);
    }
    long cost = Changes.cost(changes, Changes.clusters(labels));
    long bound = LowerBound.inTwoParts(graph, planted, 1);

    assertThat(bound).isBetween(cost * 9 / 10, cost);
    int[] renumbered = IntStream.of(planted).map(cluster -> planted.length - 1 - cluster).toArray();
    assertThat(LowerBound.inTwoParts(graph, renumbered, 1)).isEqualTo(bound);
  }

  @Test
  void provesTheOptimumOfAHubWhateverItsCluster() {
    List<EdgeChange> star =
        IntStream.range(0, 20_000).mapToObj(leaf -> EdgeChange.add("hub", "v" + leaf)).toList();
    SparseGraph graph = Changes.gather(star, new Ranking(1, Budget.DEFAULT, 1));

    assertThat(LowerBound.inTwoParts(graph, new int[graph.vertexCount()], 1)).isEqualTo(19_999);
  }
}
