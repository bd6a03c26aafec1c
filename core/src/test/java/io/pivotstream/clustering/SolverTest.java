package io.pivotstream.clustering;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Effort;
import io.pivotstream.schemas.Method;
import io.pivotstream.schemas.Summary;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.testing.Changes;
import io.pivotstream.testing.SequentialPivot;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SolverTest {
  private static final Options QUICK = new Options(Method.REFINED, Effort.LOW, false);
  private static final Options FRESH = new Options(Method.REFINED, Effort.LOW, true);

  @Property(seed = "1", tries = 40)
  void anExactCostEqualsTheRecountAndIsNoWorseThanPivot(@ForAll long seed) {
    List<EdgeChange> changes = Changes.random(seed, 40, 400, 0.3);
    Ranking ranking = new Ranking(seed, Budget.DEFAULT, 1);
    Labelling previous = first(Changes.gather(changes.subList(0, 200), ranking)).labelling();
    Solution solution = Solver.solve(Changes.gather(changes, ranking), previous, QUICK);
    Summary.Cost cost = solution.cost();

    assertThat(cost.exact()).isTrue();
    assertThat(cost.margin()).isZero();
    assertThat(cost.pivot())
        .isEqualTo(Changes.cost(changes, SequentialPivot.cluster(changes, ranking)));
    assertThat(cost.value())
        .isEqualTo(recount(changes, solution))
        .isBetween(cost.lowerBound(), cost.pivot());
  }

  @ParameterizedTest
  @EnumSource(Method.class)
  void anEstimateIsWithinItsMarginForNearlyEverySeed(Method method) {
    List<EdgeChange> changes = Changes.planted(1, 120, 40, 0.85, 0.05);
    int covered = 0;
    for (int seed = 0; seed < 100; seed++) {
      SparseGraph graph = Changes.gather(changes, new Ranking(seed, new Budget(8), 1));
      Solution solution =
          Solver.solve(graph, Labelling.empty(), new Options(method, Effort.LOW, false));
      Summary.Cost cost = solution.cost();
      long truth = recount(changes, solution);

      assertThat(cost.exact()).isFalse();
      assertThat(cost.value())
          .isCloseTo(truth, withinPercentage(2))
          .isBetween(cost.lowerBound(), cost.pivot());
      covered += Math.abs(cost.value() - truth) <= cost.margin() ? 1 : 0;
    }
    assertThat(covered).isGreaterThanOrEqualTo(97);
  }

  @Property(seed = "2", tries = 30)
  void repeatingARunOnAnUnchangedGraphChangesNothing(
      @ForAll long seed, @ForAll @IntRange(min = 2, max = 30) int budget) {
    List<EdgeChange> changes = Changes.planted(seed, 80, 16, 0.7, 0.08);
    Ranking ranking = new Ranking(seed, new Budget(budget), 1);
    SparseGraph graph = Changes.gather(changes, ranking);
    SparseGraph sameGraph = Changes.gather(Changes.withDetours(seed, changes, 500), ranking);
    Labelling labelling = first(Changes.gather(changes.subList(20, 400), ranking)).labelling();

    for (Options options : List.of(QUICK, FRESH, Options.PIVOT, Options.DEFAULT)) {
      Solution once = Solver.solve(graph, labelling, options);
      Solution again = Solver.solve(sameGraph, stored(once.labelling()), options);
      List<Object> published = new ArrayList<>();
      again.forEachChange("again", (vertex, label) -> published.add(vertex));
      again.forEachEvent("again", published::add);

      assertThat(published).isEmpty();
      assertThat(again.cost()).isEqualTo(once.cost());
      labelling = again.labelling();
    }
  }

  @Property(seed = "3", tries = 15)
  void aFreshRunFindsWhatAFirstRunDoes(@ForAll long seed) {
    List<EdgeChange> changes = Changes.random(seed, 100, 600, 0.1);
    Ranking ranking = new Ranking(seed, Budget.DEFAULT, 1);
    Labelling previous = first(Changes.gather(changes.subList(0, 500), ranking)).labelling();
    SparseGraph graph = Changes.gather(changes, ranking);

    assertThat(Changes.clusters(Solver.solve(graph, previous, FRESH).labelling()))
        .isEqualTo(Changes.clusters(first(graph).labelling()));
  }

  @Test
  void anotherMethodSearchesAnUnchangedGraph() {
    SparseGraph graph =
        Changes.gather(Changes.planted(1, 100, 10, 0.8, 0.05), new Ranking(1, Budget.DEFAULT, 1));
    Solution pivot = Solver.solve(graph, Labelling.empty(), Options.PIVOT);

    assertThat(Solver.solve(graph, pivot.labelling(), Options.DEFAULT).cost().value())
        .isLessThan(pivot.cost().value());
  }

  @Test
  void labelsThatCostMoreThanPivotAreNotKept() {
    SparseGraph graph =
        Changes.gather(Changes.planted(1, 40, 8, 1, 0), new Ranking(1, Budget.DEFAULT, 1));
    Labelling.Builder lump = Labelling.builder();
    for (int vertex = 0; vertex < graph.vertexCount(); vertex++) {
      lump.add(graph.fingerprint(vertex), graph.idBytes(vertex), graph.hash(vertex), 1);
    }
    Labelling previous = lump.build(2, QUICK.method(), QUICK.effort());

    assertThat(Solver.solve(graph, previous, QUICK).cost().value()).isZero();
  }

  @Test
  void anEmptyGraphHasNoClustersAndCostsNothing() {
    Solution solution = first(Changes.gather(List.of(), new Ranking(1, Budget.DEFAULT, 2)));

    assertThat(solution.clusters()).isZero();
    assertThat(solution.cost()).isEqualTo(new Summary.Cost(0, true, 0, 0, 0));
  }

  @Test
  void anInterruptCancelsTheRun() {
    SparseGraph graph =
        Changes.gather(Changes.planted(1, 100, 10, 0.8, 0.05), new Ranking(1, Budget.DEFAULT, 1));
    Thread.currentThread().interrupt();
    try {
      assertThatExceptionOfType(CancellationException.class).isThrownBy(() -> first(graph));
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
  }

  private static Solution first(SparseGraph graph) {
    return Solver.solve(graph, Labelling.empty(), QUICK);
  }

  private static long recount(List<EdgeChange> changes, Solution solution) {
    return Changes.cost(changes, Changes.clusters(solution.labelling()));
  }

  /** The labelling as it comes back after a restart. */
  static Labelling stored(Labelling labelling) {
    Labelling.Builder copy = Labelling.builder();
    for (int v = 0; v < labelling.size(); v++) {
      copy.add(
          labelling.fingerprint(v), labelling.idBytes(v), labelling.hash(v), labelling.cluster(v));
    }
    return copy.build(labelling.nextCluster(), labelling.method(), labelling.effort());
  }
}
