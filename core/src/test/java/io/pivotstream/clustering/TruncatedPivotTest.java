package io.pivotstream.clustering;

import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.testing.BruteForce;
import io.pivotstream.testing.Changes;
import io.pivotstream.testing.SequentialPivot;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class TruncatedPivotTest {
  @Property(seed = "1", tries = 100)
  void equalsTheSequentialAlgorithmAtEveryPointOfAStream(
      @ForAll long seed,
      @ForAll @IntRange(min = 2, max = 60) int vertices,
      @ForAll @IntRange(min = 1, max = 12) int budget) {
    List<EdgeChange> changes = Changes.random(seed, vertices, 600, 0.3);
    Ranking ranking = new Ranking(seed, budget == 12 ? Budget.UNLIMITED : new Budget(budget), 1);
    InProcessGraph graph = new InProcessGraph(ranking);
    for (int end = 200; end <= changes.size(); end += 200) {
      Changes.apply(changes.subList(end - 200, end), graph);
      assertThat(pivot(graph.gather()))
          .isEqualTo(SequentialPivot.cluster(changes.subList(0, end), ranking));
    }
  }

  @Property(seed = "2", tries = 20)
  void verticesThatWereSketchedComeBackWithNoTraceOfRemovedEdges(
      @ForAll long seed, @ForAll @IntRange(min = 3, max = 6) int budget) {
    List<EdgeChange> kept = Changes.planted(seed, 100, 10, 0.8, 0.05);
    List<EdgeChange> changes = Changes.withDetours(seed, kept, 5 * kept.size());
    Ranking ranking = new Ranking(seed, new Budget(budget), 1);
    InProcessGraph graph = new InProcessGraph(ranking);

    Changes.apply(changes.subList(0, changes.size() / 2), graph);
    int sketchedAtThePeak = graph.gather().sketchedVertices();
    Changes.apply(changes.subList(changes.size() / 2, changes.size()), graph);
    SparseGraph last = graph.gather();

    assertThat(sketchedAtThePeak).isGreaterThan(last.vertexCount() / 2);
    assertThat(last.sketchedVertices()).isBetween(1, sketchedAtThePeak - 1);
    assertThat(last.anomalies().examples()).isEmpty();
    assertThat(pivot(last)).isEqualTo(SequentialPivot.cluster(kept, ranking));
  }

  @Property(seed = "3", tries = 30)
  void repeatsCountTowardsTheDegree(@ForAll long seed) {
    List<EdgeChange> changes = new ArrayList<>(Changes.planted(seed, 50, 10, 0.7, 0.05));
    changes.addAll(List.copyOf(changes.subList(0, changes.size() / 2)));
    Ranking ranking = new Ranking(seed, new Budget(4), 1);

    assertThat(pivot(Changes.gather(changes, ranking)))
        .isEqualTo(SequentialPivot.cluster(changes, ranking));
  }

  @Property(seed = "4", tries = 30)
  void trialsGiveTheCheapestOfTheirClusterings(@ForAll long seed) {
    List<EdgeChange> changes = Changes.planted(seed, 60, 12, 0.8, 0.05);
    Ranking ranking = new Ranking(seed, Budget.UNLIMITED, 5);

    assertThat(pivot(Changes.gather(changes, ranking)))
        .isEqualTo(SequentialPivot.cluster(changes, ranking));
  }

  @Property(seed = "5", tries = 30)
  void trialsWithUnknownEdgesGiveOneThatIsCheapestWithinTheMargin(@ForAll long seed) {
    List<EdgeChange> changes = Changes.planted(seed, 90, 30, 0.8, 0.05);
    Ranking ranking = new Ranking(seed, new Budget(3), 4);
    Solution solution =
        Solver.solve(Changes.gather(changes, ranking), Labelling.empty(), Options.PIVOT);
    Set<Set<String>> clusters = Changes.clusters(solution.labelling());

    assertThat(solution.cost().exact()).isFalse();
    assertThat(IntStream.range(0, 4).mapToObj(t -> SequentialPivot.cluster(changes, ranking, t)))
        .contains(clusters);
    assertThat(Changes.cost(changes, clusters))
        .isLessThanOrEqualTo(
            Changes.cost(changes, SequentialPivot.cluster(changes, ranking))
                + 2 * solution.cost().margin());
  }

  @ParameterizedTest
  @MethodSource("tinyGraphs")
  void theMeanCostIsWithinThreeTimesTheOptimum(List<EdgeChange> changes) {
    Budget budget = Budget.proving(0.1, 9);
    double mean =
        LongStream.range(0, 200)
            .mapToObj(seed -> Changes.gather(changes, new Ranking(seed, budget, 1)))
            .mapToLong(graph -> Changes.cost(changes, pivot(graph)))
            .average()
            .orElseThrow();

    assertThat(mean).isLessThanOrEqualTo(3.0 * BruteForce.optimum(changes));
  }

  static Stream<List<EdgeChange>> tinyGraphs() {
    List<EdgeChange> clique = Changes.planted(0, 9, 9, 1, 0);
    // A clique less one edge is pivot's worst case: its ratio nears 3 as the clique grows.
    return Stream.concat(
        Stream.of(clique, clique.subList(1, clique.size())),
        IntStream.range(0, 10).mapToObj(i -> Changes.planted(i, 9, 2 + i % 4, 0.9, 0.07 * i)));
  }

  private static Set<Set<String>> pivot(SparseGraph graph) {
    return Changes.clusters(Solver.solve(graph, Labelling.empty(), Options.PIVOT).labelling());
  }
}
