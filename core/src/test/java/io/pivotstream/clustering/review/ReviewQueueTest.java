package io.pivotstream.clustering.review;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.pivotstream.clustering.Labelling;
import io.pivotstream.clustering.Options;
import io.pivotstream.clustering.ScoredPairs;
import io.pivotstream.clustering.Solution;
import io.pivotstream.clustering.Solver;
import io.pivotstream.clustering.graph.Prices;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.clustering.review.CloseCall.Kind;
import io.pivotstream.clustering.rules.RandomRules;
import io.pivotstream.clustering.rules.RuleSet;
import io.pivotstream.schemas.Rule;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.testing.Changes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ReviewQueueTest {
  private static final Ranking WHOLE = new Ranking(1, Budget.UNLIMITED, 1);

  @Property(seed = "1", tries = 20)
  void aMarginIsWhatTheOtherWayWouldCost(@ForAll long seed) {
    ScoredPairs pairs = ScoredPairs.planted(seed, 40, 5, 0.7, 0.1);
    Map<String, Rule> made = RandomRules.among(pairs.ids(), 10, new Random(seed));
    RuleSet rules = RuleSet.of(made);
    Options options = Options.DEFAULT.withMissing(0.1);
    Prices prices = options.prices(true);
    Solution solution = Solver.solve(pairs.gather(WHOLE), Labelling.empty(), options, rules);
    Map<String, String> labels = Changes.labels(solution.labelling());

    List<CloseCall> calls =
        ReviewQueue.of(solution.graph(), solution.labelling(), options, rules, 1000);

    assertThat(calls).extracting(CloseCall::kind).contains(Kind.LEAVE, Kind.MERGE);
    assertThat(calls).extracting(call -> Set.of(call.u(), call.v())).doesNotHaveDuplicates();
    for (CloseCall call : calls.stream().filter(call -> call.kind() != Kind.SPLIT).toList()) {
      Map<String, String> other = new HashMap<>(labels);
      if (call.kind() == Kind.MERGE) {
        other.replaceAll(
            (id, label) -> label.equals(call.clusterOfU()) ? call.clusterOfV() : label);
      } else {
        rules
            .group(call.u())
            .forEach(id -> other.put(id, call.kind() == Kind.MOVE ? call.clusterOfV() : "alone"));
      }
      assertThat(call.margin())
          .isCloseTo(
              pairs.objective(other, prices) - pairs.objective(labels, prices), within(1e-6));
      assertThat(call.clusterOfU()).isEqualTo(labels.get(call.u()));
      assertThat(call.clusterOfV()).isEqualTo(labels.get(call.v()));
      assertThat(RandomRules.applied(made).values())
          .allMatch(
              rule ->
                  other.get(rule.u()).equals(other.get(rule.v()))
                      == (rule.type() == Rule.Type.SAME));
    }
    assertThat(ReviewQueue.of(solution.graph(), solution.labelling(), options, rules, 7))
        .isEqualTo(calls.subList(0, 7));
  }

  @Test
  void aCloseMergeComesFirstUntilARuleSettlesIt() {
    ScoredPairs pairs = ScoredPairs.of(1, 10, (u, v, random) -> u / 5 == v / 5 ? 950 : -1);
    pairs.put("v0", "v5", 600);
    SparseGraph graph = pairs.gather(WHOLE);
    Labelling labelling = Solver.solve(graph, Labelling.empty(), Options.DEFAULT).labelling();

    CloseCall first = ReviewQueue.of(graph, labelling, Options.DEFAULT, RuleSet.NONE, 1).get(0);

    assertThat(first)
        .extracting(CloseCall::kind, CloseCall::margin, CloseCall::pairs)
        .containsExactly(Kind.MERGE, 0.04, 25L);
    assertThat(pairs.groups(5).get(first.u())).isNotEqualTo(pairs.groups(5).get(first.v()));
    RuleSet apart = RuleSet.of(Map.of("no", Rule.different("v0", "v5")));
    assertThat(ReviewQueue.of(graph, labelling, Options.DEFAULT, apart, 100))
        .extracting(CloseCall::kind)
        .contains(Kind.LEAVE)
        .doesNotContain(Kind.MERGE, Kind.MOVE);
  }

  @Test
  void aWeakLinkInsideAClusterIsACloseSplitThatOneAnswerMakes() {
    ScoredPairs pairs = ScoredPairs.of(1, 10, (u, v, random) -> u / 5 == v / 5 ? 950 : -1);
    pairs.put("v0", "v5", 700);
    SparseGraph graph = pairs.gather(WHOLE);
    Labelling labelling = Solver.solve(graph, Labelling.empty(), Options.DEFAULT).labelling();

    CloseCall first = ReviewQueue.of(graph, labelling, Options.DEFAULT, RuleSet.NONE, 1).get(0);

    assertThat(first)
        .extracting(CloseCall::kind, CloseCall::margin, CloseCall::pairs)
        .containsExactly(Kind.SPLIT, 0.16, 25L);
    RuleSet apart = RuleSet.of(Map.of("no", Rule.different(first.u(), first.v())));
    assertThat(Changes.clusters(Solver.solve(graph, labelling, Options.DEFAULT, apart).labelling()))
        .isEqualTo(Changes.clusters(pairs.groups(5)));
  }

  @Test
  void aMoveMayTakeThePlaceOfAVertexOfItsSource() {
    ScoredPairs pairs = new ScoredPairs();
    pairs.put("a:1", "b:1", 950);
    pairs.put("a:2", "b:1", 900);
    SparseGraph graph = pairs.gather(WHOLE);
    Options options = Options.DEFAULT.withDistinctSources("all");
    Labelling labelling = Solver.solve(graph, Labelling.empty(), options).labelling();

    CloseCall first = ReviewQueue.of(graph, labelling, options, RuleSet.NONE, 1).get(0);

    assertThat(List.of(first.u(), first.v())).containsExactlyInAnyOrder("a:2", "b:1");
    assertThat(first.margin()).isEqualTo(0.1);
  }

  @Test
  void twoLoneVerticesOfOneSourceAreNoCall() {
    ScoredPairs pairs = new ScoredPairs();
    pairs.put("a:1", "a:2", 950);
    SparseGraph graph = pairs.gather(WHOLE);
    Options options = Options.DEFAULT.withDistinctSources("all");
    Labelling labelling = Solver.solve(graph, Labelling.empty(), options).labelling();

    assertThat(ReviewQueue.of(graph, labelling, options, RuleSet.NONE, 10)).isEmpty();
  }

  @Test
  void unknownEdgesDoNotMakeADenseClusterLookDoubtful() {
    SparseGraph graph =
        Changes.gather(Changes.planted(1, 200, 100, 1, 0), new Ranking(1, new Budget(24), 1));
    Labelling labelling = Solver.solve(graph, Labelling.empty(), Options.DEFAULT).labelling();

    assertThat(ReviewQueue.of(graph, labelling, Options.DEFAULT, RuleSet.NONE, 10))
        .hasSize(10)
        .allMatch(call -> call.margin() > 20 && call.score() == null);
  }
}
