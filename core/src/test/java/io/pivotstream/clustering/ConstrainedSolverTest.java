package io.pivotstream.clustering;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.pivotstream.clustering.graph.Prices;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.clustering.rules.RandomRules;
import io.pivotstream.clustering.rules.RuleSet;
import io.pivotstream.schemas.Effort;
import io.pivotstream.schemas.Method;
import io.pivotstream.schemas.Rule;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.testing.Changes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConstrainedSolverTest {
  private static final Options QUICK = new Options(Method.REFINED, Effort.LOW, false);
  private static final Ranking WHOLE = new Ranking(1, Budget.UNLIMITED, 1);

  @Property(seed = "1", tries = 25)
  void noRunBreaksAnAppliedRuleOrRepeatsASource(
      @ForAll long seed,
      @ForAll boolean weighted,
      @ForAll @IntRange(min = 2, max = 16) int budget) {
    Random random = new Random(seed);
    ScoredPairs pairs = ScoredPairs.planted(seed, 36, 9, 0.8, 0.1).withSources(7);
    Ranking ranking = new Ranking(seed, new Budget(budget), 1 + random.nextInt(2));
    List<String> ids = new ArrayList<>(pairs.ids());
    ids.addAll(List.of("s0:no edge", "nor here"));
    Map<String, Rule> rules = new LinkedHashMap<>();
    Follower follower = new Follower();
    Labelling labelling = Labelling.empty();
    Options options = QUICK;
    for (int run = 0; run < 5; run++) {
      // Old ids come back as the newest rules, and some edges go.
      Map<String, Rule> more = RandomRules.among(ids, random.nextInt(25), random);
      rules.keySet().removeIf(id -> more.containsKey(id) || random.nextInt(5) == 0);
      rules.putAll(more);
      pairs.scores().keySet().removeIf(pair -> random.nextInt(20) == 0);
      options = random.nextBoolean() ? options : anyOptions(random);
      SparseGraph graph = gather(pairs, weighted, ranking);

      Solution solution = Solver.solve(graph, labelling, options, RuleSet.of(rules));

      follower.follow(solution);
      labelling = SolverTest.stored(solution.labelling());
      Collection<Rule> applied = RandomRules.applied(rules).values();
      assertThat(follower.labels()).containsOnlyKeys(vertices(pairs, applied));
      assertObeyed(follower.labels(), applied, options.distinctSources() != null);
      assertThat(Solver.solve(graph, labelling, options, RuleSet.of(rules)).labelsChanged())
          .isZero();
      assertThat((double) solution.cost().value())
          .isCloseTo(
              (double) Changes.cost(pairs.unscored(0), Changes.clusters(labelling)),
              within(2.0 * solution.cost().margin()));
    }
  }

  @Property(seed = "2", tries = 150)
  void highEffortFindsTheConstrainedOptimumOfATinyGraph(
      @ForAll long seed, @ForAll boolean weighted, @ForAll boolean distinct) {
    Random random = new Random(seed);
    ScoredPairs pairs = ScoredPairs.random(seed, 8, random.nextDouble(0.4, 1)).withSources(3);
    pairs.scores().replaceAll((pair, score) -> weighted ? 1000 - score * 3 / 4 : 1000);
    List<String> ids = new ArrayList<>(pairs.ids());
    ids.add("no edge");
    Map<String, Rule> rules = RandomRules.among(ids, random.nextInt(7), random);
    Options options =
        new Options(
            Method.REFINED,
            Effort.HIGH,
            false,
            null,
            List.of(0.0, 0.01, 1.0, 1.0).get(random.nextInt(4)),
            distinct ? "all" : null);

    Solution solution =
        Solver.solve(gather(pairs, weighted, WHOLE), Labelling.empty(), options, RuleSet.of(rules));

    Collection<Rule> applied = RandomRules.applied(rules).values();
    Prices prices = options.prices(weighted);
    double optimum =
        pairs.optimum(
            vertices(pairs, applied),
            prices,
            (u, v) -> RandomRules.together(u, v, applied, distinct));
    assertThat(pairs.objective(Changes.labels(solution.labelling()), prices))
        .isCloseTo(optimum, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRuleMovesOnlyLabelsNearItAndLeavesNoTraceOnceWithdrawn(boolean weighted) {
    ScoredPairs pairs = ScoredPairs.planted(1, 1000, 10, 0.8, 0.002);
    SparseGraph graph = gather(pairs, weighted, WHOLE);
    Solution first = Solver.solve(graph, Labelling.empty(), Options.DEFAULT);
    RuleSet two = RuleSet.of(Map.of("a", Rule.different("v1", "v2"), "b", Rule.same("v11", "v21")));

    Solution ruled =
        Solver.solve(graph, SolverTest.stored(first.labelling()), Options.DEFAULT, two);

    List<Integer> moved = new ArrayList<>();
    ruled.forEachChange("run", (id, label) -> moved.add(Integer.parseInt(id.substring(1))));
    assertThat(moved).isNotEmpty().allMatch(number -> number < 30);

    RuleSet many = RuleSet.of(RandomRules.among(pairs.ids(), 300, new Random(1)));
    Solution bent = Solver.solve(graph, ruled.labelling(), Options.DEFAULT, many);
    Solution freed = Solver.solve(graph, SolverTest.stored(bent.labelling()), Options.DEFAULT);

    assertThat(value(bent)).isGreaterThan(1.1 * value(first));
    assertThat(value(freed)).isLessThanOrEqualTo(1.001 * value(first));
  }

  @Test
  void aRuleOutranksASourceAndOtherSourcesMayStillJoin() {
    ScoredPairs pairs = new ScoredPairs();
    List.of("a:1", "a:2", "a:3").forEach(id -> pairs.put(id, "b:1", id.equals("a:3") ? 600 : 900));
    RuleSet rules = RuleSet.of(Map.of("twins", Rule.same("a:1", "a:2")));
    Solution free = Solver.solve(pairs.gather(WHOLE), Labelling.empty(), QUICK, rules);

    Solution solution =
        Solver.solve(pairs.gather(WHOLE), free.labelling(), QUICK.withDistinctSources("a"), rules);

    assertThat(free.clusters()).isOne();
    assertThat(Changes.clusters(solution.labelling()))
        .containsExactlyInAnyOrder(Set.of("a:1", "a:2", "b:1"), Set.of("a:3"));
  }

  @Test
  void constraintsHoldInAGraphThatIsCutIntoRegions() {
    ScoredPairs pairs = new ScoredPairs();
    Map<String, Rule> rules = new LinkedHashMap<>();
    for (int id = 0; id < 150_000; id += 3) {
      pairs.put("a:" + id, "b:" + id, 900);
      pairs.put("a:" + (id + 1), "b:" + id, 700);
      if (id % 30 == 0) {
        rules.put("d" + id, Rule.different("a:" + id, "b:" + id));
        rules.put("s" + id, Rule.same("a:" + id, "a:" + (id + 4)));
      }
    }

    Map<String, String> labels =
        Changes.labels(
            Solver.solve(
                    pairs.gather(WHOLE),
                    Labelling.empty(),
                    QUICK.withDistinctSources("all"),
                    RuleSet.of(rules))
                .labelling());

    for (int id = 0; id < 150_000; id += 3) {
      int match = id % 30 == 0 ? id + 1 : id;
      assertThat(labels.get("b:" + id)).isEqualTo(labels.get("a:" + match));
      assertThat(labels.get("a:" + id)).isNotEqualTo(labels.get("a:" + (id + 1)));
    }
    assertThat(labels.get("a:30")).isEqualTo(labels.get("a:34"));
  }

  private static void assertObeyed(
      Map<String, String> labels, Collection<Rule> applied, boolean distinct) {
    for (Rule rule : applied) {
      if (labels.containsKey(rule.u()) && labels.containsKey(rule.v())) {
        assertThat(labels.get(rule.u()).equals(labels.get(rule.v())))
            .isEqualTo(rule.type() == Rule.Type.SAME);
      }
    }
    Map<String, String> holders = new HashMap<>();
    labels.forEach(
        (id, cluster) -> {
          String other =
              distinct && id.contains(":")
                  ? holders.put(cluster + " " + id.split(":", -1)[0], id)
                  : null;
          assertThat(other == null || RandomRules.group(id, applied).contains(other)).isTrue();
        });
  }

  private static List<String> vertices(ScoredPairs pairs, Collection<Rule> applied) {
    List<String> ids = new ArrayList<>(pairs.ids());
    applied.stream()
        .filter(rule -> rule.type() == Rule.Type.SAME)
        .forEach(rule -> ids.addAll(List.of(rule.u(), rule.v())));
    return ids.stream().distinct().toList();
  }

  private static Options anyOptions(Random random) {
    return new Options(
        random.nextInt(4) == 0 ? Method.PIVOT : Method.REFINED,
        Effort.values()[random.nextInt(3)],
        random.nextInt(4) == 0,
        null,
        List.of(0.0, 0.01, 1.0).get(random.nextInt(3)),
        random.nextBoolean() ? "all" : null);
  }

  private static SparseGraph gather(ScoredPairs pairs, boolean weighted, Ranking ranking) {
    return weighted ? pairs.gather(ranking) : Changes.gather(pairs.unscored(0), ranking);
  }

  private static double value(Solution solution) {
    return solution.objective() == null ? solution.cost().value() : solution.objective().value();
  }
}
