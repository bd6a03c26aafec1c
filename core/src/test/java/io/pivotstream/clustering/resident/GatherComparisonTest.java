package io.pivotstream.clustering.resident;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.clustering.Bounds;
import io.pivotstream.clustering.Options;
import io.pivotstream.clustering.ScoredPairs;
import io.pivotstream.clustering.Solution;
import io.pivotstream.clustering.graph.Prices;
import io.pivotstream.clustering.storage.Storage;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.sketch.Scores;
import io.pivotstream.testing.BruteForce;
import io.pivotstream.testing.Changes;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class GatherComparisonTest {
  private static final Ranking ALL_KNOWN = new Ranking(1, Budget.UNLIMITED, 1);

  @Property(seed = "1", tries = 20)
  void boundsThatAreCarriedToALaterGatherHold(@ForAll long seed, @ForAll boolean smallBudget) {
    Random random = new Random(seed);
    Ranking ranking = new Ranking(seed, smallBudget ? new Budget(2) : Budget.UNLIMITED, 1);
    FollowedGraph graph =
        new FollowedGraph(ranking, true, Options.DEFAULT.withMissing(0.5), Storage.HEAP);
    Map<List<String>, Integer> before = ScoredPairs.random(seed, 7, 0.6).scores();
    before.forEach((pair, score) -> graph.apply(false, pair.get(0), pair.get(1), score));
    IntStream.range(0, 100).forEach(filler -> graph.add("x" + filler, "y" + filler));
    Solution first = graph.run();

    ScoredPairs after =
        ScoredPairs.of(
            random.nextLong(),
            7,
            (u, v, r) ->
                r.nextInt(3) > 0
                    ? before.getOrDefault(List.of("v" + v, "v" + u), -1)
                    : r.nextInt(1500) - 499);

    double optimum = after.optimum(new Prices(0.5, 0.5));
    int fewest = BruteForce.optimum(after.unscored(0));
    IntStream.range(0, 100).forEach(filler -> after.put("x" + filler, "y" + filler, Scores.MAX));
    GatherComparison comparison = new GatherComparison(graph.resident, after.gather(ranking));

    Bounds carried = comparison.bounds().orElseThrow();
    assertThat(carried.objective()).isLessThanOrEqualTo(optimum + 1e-6);
    assertThat(carried.cost()).isLessThanOrEqualTo(fewest);
    if (first.graph().complete()) {
      assertThat(new GatherComparison(graph.resident, first.graph()).bounds())
          .contains(first.bounds());
    }
  }

  @Test
  void carriedBoundsRestOnNoEdgeThatUpdatesHaveTurnedUnknown() {
    int seen = 0;
    for (long seed = 0; seed < 200; seed++) {
      Ranking ranking = new Ranking(seed, new Budget(6), 1);
      FollowedGraph graph = new FollowedGraph(ranking, false, Options.DEFAULT, Storage.HEAP);
      BiPredicate<String, Integer> interesting =
          (id, degree) -> ranking.interesting(ranking.fingerprint(id), degree);
      if (!interesting.test("hub", 8) || interesting.test("hub", 9)) {
        continue;
      }
      seen++;
      // Eight cliques, each with one uninteresting member that the hub has an edge to.
      Iterator<String> uninteresting =
          IntStream.range(0, 1_000)
              .mapToObj(n -> "d" + n)
              .filter(id -> !interesting.test(id, 8))
              .iterator();
      for (int clique = 0; clique < 8; clique++) {
        List<String> ids = new ArrayList<>(List.of(uninteresting.next()));
        graph.add("hub", ids.get(0));
        while (ids.size() < 8) {
          String member = ids.get(0) + "-" + ids.size();
          ids.forEach(other -> graph.add(member, other));
          ids.add(member);
        }
      }
      assertThat(graph.run().cost().lowerBound()).isGreaterThan(1);
      graph.add("hub", "new");
      graph.update();

      // Without the hub's unknown edges, only cliques are left.
      Bounds carried = new GatherComparison(graph.resident, graph.gather()).bounds().orElseThrow();
      assertThat(carried.cost()).isZero();
    }
    assertThat(seen).isPositive();
  }

  @Test
  void aComparisonFindsAChangeThatTheCopyMissed() {
    FollowedGraph graph = new FollowedGraph(ALL_KNOWN, false, Options.DEFAULT, Storage.HEAP);
    graph.add("a", "b");
    graph.run();
    GatherComparison comparison =
        new GatherComparison(
            graph.resident, Changes.gather(List.of(EdgeChange.add("b", "c")), ALL_KNOWN));

    comparison.expect(false, bytes("c"), bytes("b"), Scores.MAX);
    assertThat(comparison.drifted()).isEqualTo(2);
    comparison.expect(true, bytes("a"), bytes("b"), Scores.MAX);
    assertThat(comparison.drifted()).isZero();
  }

  private static byte[] bytes(String id) {
    return id.getBytes(UTF_8);
  }
}
