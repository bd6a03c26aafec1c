package io.pivotstream.clustering;

import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Effort;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.testing.Changes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class StarPackingTest {
  @Property(seed = "1", tries = 400)
  void neverExceedsTheOptimumAtAnyBudget(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 30) int edges,
      @ForAll @IntRange(min = 1, max = 9) int budget) {
    List<EdgeChange> changes = Changes.random(seed, 9, edges, 0);

    assertThat(pack(changes, new Ranking(seed, new Budget(budget), 1)).value())
        .isBetween(0L, (long) BruteForce.optimum(changes));
  }

  @Property(seed = "2", tries = 25)
  void isProvedByStarsOfTheWholeGraphThatShareNoPair(
      @ForAll long seed, @ForAll @IntRange(min = 10, max = 80) int budget) {
    List<EdgeChange> changes = Changes.planted(seed, 120, 60, 0.7, 0.1);
    Map<String, Map<String, Integer>> truth = Changes.adjacency(changes);
    SparseGraph graph = Changes.gather(changes, new Ranking(seed, new Budget(budget), 1));
    Stars stars = StarPacking.pack(graph, new int[graph.vertexCount()], Effort.NORMAL);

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

  @Test
  void provesTheOptimumOfAHubInStepsLinearInItsEdges() {
    List<EdgeChange> star =
        IntStream.range(0, 50_000).mapToObj(leaf -> EdgeChange.add("hub", "v" + leaf)).toList();
    Stars stars = pack(star, new Ranking(1, Budget.DEFAULT, 1));

    assertThat(stars.value()).isEqualTo(49_999);
    assertThat(stars.steps()).isLessThan(100_000_000);
  }

  private static Stars pack(List<EdgeChange> changes, Ranking ranking) {
    SparseGraph graph = Changes.gather(changes, ranking);
    return StarPacking.pack(graph, TruncatedPivot.cluster(graph, 0), Effort.NORMAL);
  }
}
