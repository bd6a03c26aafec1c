package io.pivotstream.clustering;

import static io.pivotstream.clustering.ReferenceEdges.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Effort;
import io.pivotstream.schemas.Method;
import io.pivotstream.schemas.Summary;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.testing.Changes;
import io.pivotstream.testing.ReferenceGraphs;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SolverOnReferenceGraphsTest {
  private static final Ranking RANKING = new Ranking(1, Budget.DEFAULT, 1);

  @Test
  void theLowerBoundNeverExceedsAProvenOptimum() {
    List<ReferenceGraphs.Graph> proven =
        ReferenceGraphs.all().stream().filter(ReferenceGraphs.Graph::proven).toList();
    assertThat(proven).isNotEmpty();
    for (ReferenceGraphs.Graph reference : proven) {
      List<EdgeChange> edges = read(reference.name());
      for (Budget budget : List.of(new Budget(8), Budget.UNLIMITED)) {
        SparseGraph graph = Changes.gather(edges, new Ranking(1, budget, 1));
        assertThat(Solver.solve(graph, Labelling.empty(), Options.PIVOT).cost().lowerBound())
            .as("%s at budget %s", reference.name(), budget)
            .isLessThanOrEqualTo(reference.bestCost());
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ca-GrQc.txt",
        "facebook_combined.txt.gz",
        "email-Eu-core.txt",
        "musae_ENGB_edges.csv"
      })
  void aDefaultRunKnowsItsCostAndProvesItWithinAQuarterOfTheOptimum(String file) {
    List<EdgeChange> edges = read("graphs/" + file);
    Solution solution =
        Solver.solve(Changes.gather(edges, RANKING), Labelling.empty(), Options.DEFAULT);
    Summary.Cost cost = solution.cost();
    long truth = recount(edges, solution);

    assertThat(cost.value())
        .isCloseTo(truth, within(cost.margin()))
        .isCloseTo(truth, withinPercentage(2));
    assertThat((double) truth / cost.lowerBound()).isBetween(1.0, 1.25);
  }

  @Test
  void smallChangesMoveFewLabelsAndFiftyOfThemLoseNoQuality() {
    List<EdgeChange> edges = new ArrayList<>(Changes.edges(read("graphs/ca-AstroPh.txt.gz")));
    InProcessGraph graph = new InProcessGraph(RANKING);
    Changes.apply(edges, graph);
    Solution solution = Solver.solve(graph.gather(), Labelling.empty(), Options.DEFAULT);
    assertThat(Solver.solve(graph.gather(), solution.labelling(), Options.DEFAULT).labelsChanged())
        .isZero();

    Random random = new Random(1);
    Set<EdgeChange> everPresent = new HashSet<>(edges);
    for (int round = 0; round < 50; round++) {
      Changes.apply(replace(edges.size() / 2000, edges, everPresent, random), graph);
      solution = Solver.solve(graph.gather(), solution.labelling(), Options.DEFAULT);
      assertThat(solution.labelsChanged())
          .as("round %d", round)
          .isLessThanOrEqualTo(solution.labelling().size() / 100);
    }

    Options fresh = new Options(Method.REFINED, Effort.NORMAL, true);
    assertThat(recount(edges, solution))
        .isCloseTo(
            recount(edges, Solver.solve(graph.gather(), solution.labelling(), fresh)),
            withinPercentage(0.5));
  }

  /** Removes {@code count} edges, and adds as many between the ends of others. */
  private static List<EdgeChange> replace(
      int count, List<EdgeChange> edges, Set<EdgeChange> everPresent, Random random) {
    List<EdgeChange> changes = new ArrayList<>();
    while (changes.size() < 2 * count) {
      String u = edges.get(random.nextInt(edges.size())).u();
      String v = edges.get(random.nextInt(edges.size())).v();
      EdgeChange added = EdgeChange.add(u, v);
      if (u.compareTo(v) < 0 && everPresent.add(added)) {
        EdgeChange removed = edges.set(random.nextInt(edges.size()), added);
        Collections.addAll(changes, added, EdgeChange.remove(removed.u(), removed.v()));
      }
    }
    return changes;
  }

  private static long recount(List<EdgeChange> edges, Solution solution) {
    return Changes.cost(edges, Changes.clusters(solution.labelling()));
  }
}
