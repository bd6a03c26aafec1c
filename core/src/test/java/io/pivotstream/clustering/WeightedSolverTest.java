package io.pivotstream.clustering;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.pivotstream.clustering.graph.Prices;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Effort;
import io.pivotstream.schemas.Method;
import io.pivotstream.schemas.Summary;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.testing.Changes;
import io.pivotstream.testing.SequentialPivot;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WeightedSolverTest {
  private static final Options QUICK = new Options(Method.REFINED, Effort.LOW, false);
  private static final Options HIGH = new Options(Method.REFINED, Effort.HIGH, false);
  private static final Ranking WHOLE = new Ranking(1, Budget.UNLIMITED, 1);

  @Property(seed = "1", tries = 100)
  void highEffortFindsTheOptimumOfATinyGraph(@ForAll long seed) {
    ScoredPairs pairs = ScoredPairs.random(seed, 9, new Random(seed).nextDouble(0.3, 1));
    Options options = anyPrices(HIGH, seed);
    Prices prices = options.prices(true);

    Solution solution = first(pairs.gather(WHOLE), options);

    double optimum = pairs.optimum(prices);
    Summary.Objective objective = solution.objective();
    assertThat(recount(pairs, solution, prices)).isCloseTo(optimum, within(1e-9));
    assertThat(objective.value()).isCloseTo(optimum, within(1e-6));
    assertThat(objective.lowerBound()).isBetween(0.0, objective.value());
    assertThat(objective.exact()).isTrue();
    assertThat(objective.margin()).isZero();
    assertThat(solution.cost().value())
        .isEqualTo(Changes.cost(pairs.unscored(0), Changes.clusters(solution.labelling())));
  }

  @Property(seed = "2", tries = 400)
  void theBoundNeverExceedsTheOptimumAtAnyBudget(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 9) int budget, @ForAll boolean allHigh) {
    ScoredPairs pairs = ScoredPairs.random(seed, 8, new Random(seed).nextDouble(0.3, 1));
    pairs.scores().replaceAll((pair, score) -> allHigh ? 1000 - score / 8 : score);
    Options options = anyPrices(seed % 2 == 0 ? QUICK : Options.PIVOT, seed);

    Solution solution = first(pairs.gather(new Ranking(seed, new Budget(budget), 1)), options);

    assertThat(solution.objective().lowerBound())
        .isBetween(0.0, pairs.optimum(options.prices(true)) + 1e-6);
  }

  @ParameterizedTest
  @CsvSource({"0", "0.01", "0.3"})
  void theBoundComesCloseOnPlantedEntities(double missing) {
    SparseGraph graph = ScoredPairs.planted(1, 300, 10, 0.7, 0.02).gather(WHOLE);

    Summary.Objective objective = first(graph, QUICK.withMissing(missing)).objective();

    assertThat(objective.lowerBound()).isBetween(0.8 * objective.value(), objective.value());
  }

  @ParameterizedTest
  @CsvSource({"0.01, 0.5", "1, 0.5", "0.1, 0.7"})
  void anEstimateIsWithinItsMarginForNearlyEverySeed(double missing, double threshold) {
    ScoredPairs pairs = ScoredPairs.planted(1, 150, 50, 0.85, 0.2);
    Options options = QUICK.withMissing(missing).withThreshold(threshold);
    int covered = 0;
    for (int seed = 0; seed < 30; seed++) {
      Solution solution = first(pairs.gather(new Ranking(seed, new Budget(16), 1)), options);
      Summary.Objective objective = solution.objective();
      double truth = recount(pairs, solution, options.prices(true));

      assertThat(objective.exact()).isFalse();
      assertThat(objective.margin()).isLessThan(truth);
      covered += Math.abs(objective.value() - truth) <= objective.margin() ? 1 : 0;
    }
    assertThat(covered).isGreaterThanOrEqualTo(29);
  }

  /** In the last every pair is an edge, so only the scores tell the groups apart. */
  @ParameterizedTest
  @CsvSource({"0.01, 0.7, 0.05, 16", "1, 0.9, 0.05, 20", "0.01, 1, 1, 40", "1, 1, 1, 40"})
  void findsDenseEntitiesFromAFewOfTheEdges(
      double missing, double inside, double outside, int budget) {
    ScoredPairs pairs = ScoredPairs.planted(2, 300, 100, inside, outside);
    SparseGraph graph = pairs.gather(new Ranking(1, new Budget(budget), 1));
    assertThat(graph.knownEdgeCount()).isLessThan(pairs.scores().size() / 2);

    Solution solution = first(graph, QUICK.withMissing(missing));

    Prices prices = new Prices(0.5, missing);
    assertThat(recount(pairs, solution, prices))
        .isLessThanOrEqualTo(1.02 * pairs.objective(pairs.groups(100), prices));
  }

  @Test
  void joinsLargeGroupsThatNoSingleVertexWouldLeave() {
    ScoredPairs pairs =
        ScoredPairs.of(1, 120, (u, v, random) -> u / 30 == v / 30 ? 1000 : u - v == 30 ? 700 : -1);
    SparseGraph graph = pairs.gather(WHOLE);

    // Thirty edges of 0.4 link each group with the next, against 870 missing pairs.
    assertThat(first(graph, QUICK.withMissing(0.001)).clusters()).isOne();
    assertThat(first(graph, QUICK.withMissing(0.013)).clusters()).isEqualTo(2);
    assertThat(first(graph, QUICK.withMissing(0.015)).clusters()).isEqualTo(4);
  }

  @Property(seed = "3", tries = 20)
  void freeMissingPairsGiveConnectedComponentsAsEdgesGo(
      @ForAll long seed, @ForAll boolean weighted) {
    ScoredPairs pairs =
        ScoredPairs.of(seed, 100, (u, v, r) -> r.nextInt(60) == 0 ? 500 + r.nextInt(3) : -1);
    Labelling labelling = Labelling.empty();
    for (int round = 0; round < 3; round++) {
      SparseGraph graph = weighted ? pairs.gather(WHOLE) : Changes.gather(pairs.unscored(0), WHOLE);
      Solution solution = Solver.solve(graph, labelling, QUICK.withMissing(0));
      labelling = solution.labelling();

      assertThat(Changes.clusters(labelling)).isEqualTo(components(pairs.unscored(0)));
      assertThat(solution.objective().value()).isZero();
      pairs.scores().keySet().removeAll(List.copyOf(pairs.scores().keySet()).subList(0, 10));
    }
  }

  @Test
  void aClusterThatFallsApartIsSplitThoughThatGainsNothing() {
    ScoredPairs pairs = ScoredPairs.of(1, 6, (u, v, random) -> u - v == 1 ? 900 : -1);
    pairs.put("x", "y", 100);
    Labelling chain = first(pairs.gather(WHOLE), QUICK.withMissing(0)).labelling();
    pairs.scores().remove(List.of("v2", "v3"));

    Solution solution = Solver.solve(pairs.gather(WHOLE), chain, QUICK.withMissing(0));

    assertThat(Changes.clusters(solution.labelling()))
        .containsExactlyInAnyOrder(
            Set.of("v0", "v1", "v2"), Set.of("v3", "v4", "v5"), Set.of("x"), Set.of("y"));
  }

  @Property(seed = "4", tries = 15)
  void scoresOfOneAtAPriceOfOneAreTheUnweightedGraph(
      @ForAll long seed, @ForAll @IntRange(min = 12, max = 40) int budget) {
    ScoredPairs pairs = ScoredPairs.planted(seed, 80, 16, 0.7, 0.08);
    pairs.scores().replaceAll((pair, score) -> 1000);
    Ranking ranking = new Ranking(seed, new Budget(budget), 1);

    Solution weighted = first(pairs.gather(ranking), QUICK.withMissing(1));
    Solution unweighted = first(Changes.gather(pairs.unscored(0), ranking), QUICK);

    assertThat(Changes.labels(weighted.labelling()))
        .isEqualTo(Changes.labels(unweighted.labelling()));
    assertThat(weighted.objective().value()).isEqualTo((double) weighted.cost().value());
    assertThat(unweighted.objective()).isNull();
  }

  @Property(seed = "5", tries = 20)
  void pivotGoesByTheEdgesThatAttract(@ForAll long seed) {
    ScoredPairs pairs = ScoredPairs.random(seed, 40, 0.6);
    Ranking ranking = new Ranking(seed, Budget.UNLIMITED, 1);

    Solution solution = first(pairs.gather(ranking), Options.PIVOT.withThreshold(0.7));

    assertThat(Changes.clusters(solution.labelling()))
        .containsAll(SequentialPivot.cluster(pairs.unscored(700), ranking));
  }

  @Property(seed = "6", tries = 15)
  void aRepeatedRunChangesNothingAndEventsAccountForOtherPrices(
      @ForAll long seed, @ForAll @IntRange(min = 2, max = 30) int budget) {
    ScoredPairs pairs = ScoredPairs.planted(seed, 80, 16, 0.6, 0.1);
    Ranking ranking = new Ranking(seed, new Budget(budget), 1);
    SparseGraph graph = pairs.gather(ranking);
    SparseGraph sameGraph = pairs.gatherWithDetours(ranking);
    Follower follower = new Follower();
    Labelling labelling = Labelling.empty();

    for (Options options :
        List.of(QUICK, QUICK.withMissing(1), Options.PIVOT, anyPrices(QUICK, seed))) {
      Solution once = Solver.solve(graph, labelling, options);
      follower.follow(once);
      Solution again = Solver.solve(sameGraph, SolverTest.stored(once.labelling()), options);

      assertThat(follower.follow(again)).isEmpty();
      assertThat(again.labelsChanged()).isZero();
      assertThat(again.objective()).isEqualTo(once.objective());
      labelling = again.labelling();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0.5, 0, 0.5, 1",
    "0.5, 1, 0.5, 0.001",
    "0.2, 0.01, 0.8, 0.01",
    "0.8, 0.01, 0.2, 0.01"
  })
  void otherPricesSearchAnUnchangedGraphEverywhere(
      double oldThreshold, double oldMissing, double threshold, double missing) {
    SparseGraph graph = ScoredPairs.planted(1, 300, 15, 0.4, 0.01).gather(WHOLE);
    Options options = Options.DEFAULT.withThreshold(threshold).withMissing(missing);
    Labelling old =
        SolverTest.stored(
            first(graph, options.withThreshold(oldThreshold).withMissing(oldMissing)).labelling());

    Solution solution = Solver.solve(graph, old, options);

    assertThat(solution.objective().value())
        .isLessThanOrEqualTo(1.02 * first(graph, options).objective().value());
    assertThat(OptionsHash.sameNeighbours(old.hash(0), graph.hash(0))).isTrue();
  }

  @Test
  void rescoringCountsAsAChangeEvenIfEachVertexsScoresAddUpAsBefore() {
    ScoredPairs square = new ScoredPairs();
    square.put("a", "b", 600);
    square.put("c", "d", 600);
    square.put("a", "c", 100);
    square.put("b", "d", 100);
    Labelling before = first(square.gather(WHOLE), QUICK).labelling();
    square.scores().replaceAll((pair, score) -> 700 - score);
    SparseGraph graph = square.gather(WHOLE);

    assertThat(OptionsHash.sameNeighbours(before.hash(0), graph.hash(0))).isFalse();
    assertThat(Changes.clusters(Solver.solve(graph, before, QUICK).labelling()))
        .containsExactlyInAnyOrder(Set.of("a", "c"), Set.of("b", "d"));
  }

  @Test
  void aSmallChangeMovesFewLabelsAndAWeakEdgeStillJoins() {
    ScoredPairs pairs = ScoredPairs.planted(1, 1000, 10, 0.5, 0.002);
    Labelling before = first(pairs.gather(WHOLE), Options.DEFAULT).labelling();
    pairs.put("new", "v5", 600);

    Solution solution = Solver.solve(pairs.gather(WHOLE), before, Options.DEFAULT);

    Map<String, String> labels = Changes.labels(solution.labelling());
    assertThat(labels.get("new")).isEqualTo(labels.get("v5"));
    assertThat(solution.labelsChanged()).isOne();
  }

  @Property(seed = "7", tries = 20)
  void anyLabelsCanBePriced(@ForAll long seed) {
    ScoredPairs pairs = ScoredPairs.random(seed, 8, 0.6);
    Prices prices = anyPrices(QUICK, seed).prices(true);
    Random random = new Random(seed);
    Map<String, String> labels = new HashMap<>(Map.of("no edge", "0", "nor here", "0"));
    pairs.ids().forEach(id -> labels.put(id, "" + random.nextInt(3)));

    Summary.Objective objective = Objectives.of(pairs.edges(), labels, prices, Effort.NORMAL);

    assertThat(objective.value()).isCloseTo(pairs.objective(labels, prices), within(1e-6));
    assertThat(objective.lowerBound()).isBetween(0.0, pairs.optimum(prices) + 1e-6);
  }

  @Test
  void aHubsWeightsDoNotOverflow() {
    ScoredPairs pairs = new ScoredPairs();
    for (int leaf = 0; leaf < 100_000; leaf++) {
      pairs.put("hub", "v" + leaf, 1000);
    }
    pairs.put("x", "y", 0);

    assertThat(first(pairs.gather(WHOLE), QUICK.withMissing(0)).clusters()).isEqualTo(3);
  }

  @Test
  void anEmptyGraphCostsNothing() {
    assertThat(first(new ScoredPairs().gather(WHOLE), QUICK).objective())
        .isEqualTo(new Summary.Objective(0.5, 0.01, 0, true, 0, 0));
  }

  @ParameterizedTest
  @CsvSource({"0, 1", "1, 1", "NaN, 1", "0.5, -0.1", "0.5, 101", "0.5, NaN"})
  void refusesPricesOutOfRange(double threshold, double missing) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> QUICK.withThreshold(threshold).withMissing(missing))
        .withMessageContaining(missing == 1 ? "threshold must be" : "missing pair must be");
  }

  private static Options anyPrices(Options options, long seed) {
    Random random = new Random(~seed);
    return options
        .withThreshold(random.nextInt(2, 18) / 20.0)
        .withMissing(List.of(0.0, 0.001, 0.01, 0.1, 0.5, 1.0, 3.0).get(random.nextInt(7)));
  }

  private static Solution first(SparseGraph graph, Options options) {
    return Solver.solve(graph, Labelling.empty(), options);
  }

  private static double recount(ScoredPairs pairs, Solution solution, Prices prices) {
    return pairs.objective(Changes.labels(solution.labelling()), prices);
  }

  private static Set<Set<String>> components(List<EdgeChange> edges) {
    Map<String, Set<String>> componentOf = new HashMap<>();
    for (EdgeChange edge : edges) {
      Set<String> joined = new HashSet<>(componentOf.getOrDefault(edge.u(), Set.of(edge.u())));
      joined.addAll(componentOf.getOrDefault(edge.v(), Set.of(edge.v())));
      joined.forEach(id -> componentOf.put(id, joined));
    }
    return new HashSet<>(componentOf.values());
  }
}
