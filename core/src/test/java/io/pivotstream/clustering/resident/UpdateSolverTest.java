package io.pivotstream.clustering.resident;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.clustering.Options;
import io.pivotstream.clustering.ScoredPairs;
import io.pivotstream.clustering.Solution;
import io.pivotstream.clustering.SummaryFigures;
import io.pivotstream.clustering.graph.Prices;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.clustering.rules.RandomRules;
import io.pivotstream.clustering.rules.RuleSet;
import io.pivotstream.clustering.storage.Storage;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Rule;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.sketch.Scores;
import io.pivotstream.testing.BruteForce;
import io.pivotstream.testing.Changes;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UpdateSolverTest {
  private static final Ranking ALL_KNOWN = new Ranking(1, Budget.UNLIMITED, 1);

  @Property(seed = "1", tries = 24)
  void anyStreamLeavesWhatAGatherWouldFind(@ForAll long seed, @ForAll boolean weighted) {
    Random random = new Random(seed);
    FollowedGraph graph = new FollowedGraph(ALL_KNOWN, weighted, Options.DEFAULT, Storage.HEAP);
    Runnable change =
        () -> {
          int u = random.nextInt(7);
          int v = (u + 1 + random.nextInt(6)) % 7;
          int score = weighted ? 100 + 300 * random.nextInt(4) : Scores.MAX;
          graph.apply(random.nextBoolean(), "v" + u, "v" + v, score);
        };
    for (int step = 0; step < 40; step++) {
      IntStream.range(0, 1 + random.nextInt(4)).forEach(one -> change.run());
      if (step % 15 == 0) {
        graph.run();
        continue;
      }
      Update update = graph.update();
      graph.check(update);
      SparseGraph gathered = graph.gather();
      SummaryFigures figures = update.figures();
      assertThat(figures.cost().exact()).isTrue();
      assertThat(figures.anomalies().repeatedEdges())
          .isEqualTo(gathered.anomalies().repeatedEdges());
      assertThat(figures.anomalies().negativeEdges())
          .isEqualTo(gathered.anomalies().negativeEdges());
      assertThat(figures.interestingVertices()).isEqualTo(gathered.interestingVertices());
      assertThat(figures.cost().lowerBound())
          .isLessThanOrEqualTo(BruteForce.optimum(graph.pairs().unscored(0)));
      if (weighted) {
        assertThat(figures.objective().lowerBound())
            .isLessThanOrEqualTo(graph.pairs().optimum(Prices.WEIGHTED) + 1e-6);
      }
    }
  }

  @Property(seed = "1", tries = 16)
  void updatesObeyRulesAndSourcesAndLeaveARunNothingToSearch(
      @ForAll long seed, @ForAll boolean distinct) {
    Random random = new Random(seed);
    Options options = Options.DEFAULT.withDistinctSources(distinct ? "all" : null);
    FollowedGraph graph = new FollowedGraph(ALL_KNOWN, true, options, Storage.HEAP);
    ScoredPairs planted = ScoredPairs.planted(seed, 24, 6, 0.7, 0.05).withSources(3);
    graph.run();
    for (int step = 0; step < 40; step++) {
      graph.toggle(random.nextInt(6), planted, random);
      graph.rules.remove("r" + random.nextInt(12));
      String id = "r" + random.nextInt(12);
      graph.rules.remove(id);
      graph.rules.put(id, RandomRules.among(planted.ids().subList(0, 12), 1, random).get("r0"));
      graph.check(graph.update());
      Collection<Rule> applied = RandomRules.applied(graph.rules).values();
      List<String> ids = List.copyOf(graph.follower.labels().keySet());
      for (String u : ids) {
        for (String v : ids.subList(0, ids.indexOf(u))) {
          assertThat(RandomRules.together(u, v, applied, distinct))
              .isIn(null, graph.together(u, v));
        }
      }
    }
    assertThat(graph.run().labelsChanged()).isZero();
  }

  @Property(seed = "1", tries = 24)
  void updatesStayTrueAfterRunsWhoseRulesKeepVerticesThatHaveNoEdge(
      @ForAll long seed, @ForAll boolean weighted, @ForAll boolean allKnown) {
    Random random = new Random(seed);
    Ranking ranking = allKnown ? ALL_KNOWN : new Ranking(seed, new Budget(4), 1);
    FollowedGraph graph = new FollowedGraph(ranking, weighted, Options.DEFAULT, Storage.HEAP);
    ScoredPairs planted = ScoredPairs.planted(seed, 24, 8, 0.8, 0.05);
    for (int step = 0; step < 30; step++) {
      graph.toggle(random.nextInt(16), planted, random);
      String vertex = planted.ids().get(random.nextInt(planted.ids().size()));
      graph.rules.remove("r" + random.nextInt(4));
      graph.rules.put("r" + random.nextInt(4), Rule.same(vertex, "kept " + random.nextInt(3)));
      if (step % 5 == 0) {
        graph.run();
      } else {
        graph.check(graph.update());
      }
    }
  }

  @Property(seed = "1", tries = 6)
  void verticesTurnInterestingAndBack(@ForAll long seed, @ForAll boolean weighted) {
    FollowedGraph graph =
        new FollowedGraph(
            new Ranking(seed, new Budget(12), 1), weighted, Options.DEFAULT, Storage.HEAP);
    Map<List<String>, Integer> scores = ScoredPairs.planted(seed, 120, 40, 0.9, 0.01).scores();
    List<List<String>> pairs = new ArrayList<>(scores.keySet());
    Collections.shuffle(pairs, new Random(seed));
    BiConsumer<Boolean, List<String>> apply =
        (remove, pair) ->
            graph.apply(remove, pair.get(0), pair.get(1), weighted ? scores.get(pair) : Scores.MAX);
    pairs.forEach(pair -> apply.accept(false, pair));
    assertThat(graph.run().cost().exact()).isFalse();

    Update last = null;
    for (boolean remove : List.of(true, false)) {
      for (int from = 100; from < pairs.size(); from += 150) {
        pairs
            .subList(from, Math.min(pairs.size(), from + 150))
            .forEach(pair -> apply.accept(remove, pair));
        last = graph.update();
        graph.check(last);
      }
      assertThat(last.figures().cost().exact()).isTrue();
      assertThat(last.figures().interestingVertices())
          .isEqualTo(graph.gather().interestingVertices());
    }
    assertThat(graph.revealed).isGreaterThan(40);
    assertThat(last.figures().interestingVertices()).isLessThan(80);
    assertThat(last.figures().clusters()).isEqualTo(3);
  }

  @Test
  void aDenseClusterWhoseEdgesAreMostlyUnknownStaysTogether() {
    FollowedGraph graph =
        new FollowedGraph(new Ranking(1, new Budget(24), 1), false, Options.DEFAULT, Storage.HEAP);
    List<EdgeChange> edges = Changes.planted(1, 300, 100, 0.9, 0.01);
    edges.forEach(edge -> graph.add(edge.u(), edge.v()));
    assertThat(graph.run().clusters()).isEqualTo(3);

    for (EdgeChange edge : edges.subList(0, 30)) {
      graph.remove(edge.u(), edge.v());
      assertThat(graph.update().figures().labelsChanged()).isZero();
    }
    IntStream.range(0, 80).forEach(member -> graph.add("new", "v" + member));
    graph.check(graph.update());
    assertThat(graph.together("new", "v99")).isTrue();
  }

  @Test
  void aChangeBesideAHubOfHalfAMillionMovesOnlyWhatItShould(@TempDir Path directory) {
    try (Storage storage = Storage.in(directory, 0)) {
      FollowedGraph graph =
          new FollowedGraph(new Ranking(1, Budget.DEFAULT, 1), false, Options.PIVOT, storage);
      IntStream.range(0, 500_000).forEach(leaf -> graph.add("hub", "leaf" + leaf));
      Solution first = graph.run();
      UpdateSolver solver = new UpdateSolver(graph.resident, first, Options.DEFAULT, RuleSet.NONE);

      SummaryFigures figures = null;
      for (int leaf = 0; leaf < 400; leaf += 2) {
        solver.apply(false, bytes("leaf" + leaf), bytes("leaf" + (leaf + 1)), Scores.MAX);
        solver.apply(true, bytes("hub"), bytes("leaf" + (1000 + leaf)), Scores.MAX);
        solver.apply(false, bytes("hub"), bytes("more" + leaf), Scores.MAX);
        figures = solver.solve(storage).figures();
        assertThat(figures.labelsChanged()).isBetween(3, 5);
      }
      ResidentGraph resident = graph.resident;
      assertThat(resident.knownDegree(resident.find("hub"))).isEqualTo(500_000);
      assertThat(resident.find("leaf1000")).isEqualTo(ResidentGraph.NONE);
      assertThat(resident.clusters().of(resident.find("leaf398")))
          .isEqualTo(resident.clusters().of(resident.find("leaf399")));
      int withHub = resident.clusters().size(resident.clusters().of(resident.find("hub"))) - 1;
      assertThat(withHub).isLessThanOrEqualTo(2);
      assertThat(figures.cost().value()).isEqualTo(500_000L - withHub);

      int hub = resident.find("hub");
      List<String> mates =
          resident
              .clusters()
              .members(resident.clusters().of(hub))
              .filter(member -> member != hub)
              .mapToObj(resident::id)
              .toList();
      assertThat(mates).hasSize(2);
      // With its cluster's other members gone, the update has nobody to free.
      solver.apply(true, bytes(mates.get(0)), bytes(mates.get(1)), Scores.MAX);
      mates.forEach(mate -> solver.apply(true, bytes("hub"), bytes(mate), Scores.MAX));
      assertThat(solver.solve(storage).figures().labelsChanged()).isEqualTo(2);
    }
  }

  @Test
  void aSmallClusterJoinsAndLeavesOneThatIsTooLargeToOpen() {
    FollowedGraph graph =
        new FollowedGraph(ALL_KNOWN, true, Options.DEFAULT.withMissing(0), Storage.HEAP);
    IntStream.range(0, 50_000).forEach(link -> graph.add("v" + link, "v" + (link + 1)));
    graph.add("a", "b");
    graph.add("b", "c");
    graph.run();

    graph.add("c", "v7");
    assertThat(graph.update().figures().labelsChanged()).isEqualTo(3);
    assertThat(graph.together("a", "v50000")).isTrue();
    assertThat(graph.resident.isSettled(graph.resident.find("v7"))).isFalse();

    graph.remove("c", "v7");
    graph.update();
    graph.run();
    assertThat(graph.together("a", "v7")).isFalse();
    assertThat(graph.together("a", "c")).isTrue();
  }

  @Test
  void endlessChurnTakesNoMoreRoom(@TempDir Path directory) {
    try (Storage storage = Storage.in(directory, 0)) {
      FollowedGraph graph = new FollowedGraph(ALL_KNOWN, false, Options.DEFAULT, storage);
      graph.run();
      for (int step = 0; step < 600; step++) {
        graph.add("u" + step, "v" + step);
        if (step >= 10) {
          graph.remove("u" + (step - 10), "v" + (step - 10));
        }
        graph.update();
      }
      assertThat(graph.resident.vertexLimit()).isLessThanOrEqualTo(22);
    }
  }

  @Test
  void theBoundFallsWhenTwoUninterestingVerticesOfACompleteGraphMeet() {
    int seen = 0;
    for (long seed = 0; seed < 40; seed++) {
      Ranking ranking = new Ranking(seed, new Budget(6), 1);
      FollowedGraph graph = new FollowedGraph(ranking, false, Options.DEFAULT, Storage.HEAP);
      List<String> ids = IntStream.range(0, 9).mapToObj(number -> "v" + number).toList();
      List<String> uninteresting =
          ids.stream().filter(id -> !ranking.interesting(ranking.fingerprint(id), 8)).toList();
      if (uninteresting.size() != 2) {
        continue;
      }
      for (String u : ids) {
        ids.stream()
            .filter(v -> u.compareTo(v) < 0 && !uninteresting.equals(List.of(u, v)))
            .forEach(v -> graph.add(u, v));
      }
      IntStream.range(0, 100).forEach(filler -> graph.add("x" + filler, "y" + filler));
      seen += graph.run().cost().lowerBound() == 1 ? 1 : 0;

      graph.add(uninteresting.get(0), uninteresting.get(1));
      assertThat(graph.update().figures().cost().lowerBound()).isZero();
    }
    assertThat(seen).isPositive();
  }

  private static byte[] bytes(String id) {
    return id.getBytes(UTF_8);
  }
}
