package io.pivotstream.tuning;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.pivotstream.clustering.Options;
import io.pivotstream.clustering.ScoredEdges;
import io.pivotstream.clustering.ScoredPairs;
import io.pivotstream.clustering.rules.RuleSet;
import io.pivotstream.local.LocalGraph;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class TunerTest {
  private static final Ranking RANKING = new Ranking(1, Budget.DEFAULT, 1);

  @Property(seed = "1", tries = 2)
  void theArgumentsGiveTheFiguresAndBeatComponentsAtEveryThreshold(@ForAll long seed) {
    ScoredPairs pairs = ScoredPairs.planted(seed, 60, 6, 0.5, 0.08);
    Map<String, String> truth = pairs.groups(6);
    truth.values().removeIf(group -> group.hashCode() % 3 == 0);
    truth.put("no edge", truth.values().iterator().next());
    ScoredEdges percent = new ScoredEdges();
    pairs
        .scores()
        .forEach((pair, score) -> percent.add(id(pair.get(0)), id(pair.get(1)), score / 10.0));
    List<Double> shares = new ArrayList<>();

    Tuning tuning =
        new Tuner(percent, raw -> raw / 100, truth, RuleSet.NONE, RANKING)
            .tune((done, total) -> shares.add(done / (double) total));

    for (Trial trial : tuning.ranked()) {
      assertThat(f1(labels(pairs, trial.settings().arguments()), truth))
          .isCloseTo(trial.pairwise().f1(), within(1e-12));
    }
    double bestComponents =
        pairs.scores().values().stream()
            .mapToDouble(least -> f1(components(pairs, least), truth))
            .max()
            .orElseThrow();
    assertThat(tuning.components().pairwise().f1()).isCloseTo(bestComponents, within(1e-12));
    assertThat(tuning.defaults().settings()).isEqualTo(Settings.DEFAULT);
    assertThat(tuning.ranked())
        .contains(tuning.defaults(), tuning.components())
        .isSortedAccordingTo(Comparator.comparingDouble(trial -> -trial.pairwise().f1()));
    assertThat(shares).isSorted().endsWith(1.0);
  }

  @Test
  void findsAThresholdFarFromTheDefault() {
    // Similarities, all high. One wrong edge in each group defeats components.
    ScoredPairs pairs =
        ScoredPairs.of(
            1,
            60,
            (u, v, random) -> u / 6 == v / 6 ? 900 + random.nextInt(50) : u - v == 1 ? 990 : 750);

    Tuning tuning = tune(pairs, pairs.groups(6), RANKING);

    assertThat(tuning.best().pairwise().f1()).isEqualTo(1);
    assertThat(tuning.defaults().pairwise().f1()).isLessThan(0.3);
    assertThat(tuning.components().pairwise().f1()).isLessThan(0.9);
  }

  @Test
  void triesDistinctSourcesWhereIdsHaveThem() {
    // Entities come in twos that are all alike, but for a little.
    ScoredPairs pairs = new ScoredPairs();
    Map<String, String> truth = new HashMap<>();
    for (int u = 0; u < 40; u++) {
      int score = 600 + 18 * (u / 2);
      pairs.put("a:" + u, "b:" + u, score);
      pairs.put("a:" + u, "b:" + (u ^ 1), score - 5);
      pairs.put("a:" + u, "a:" + (u ^ 1), score);
      pairs.put("b:" + u, "b:" + (u ^ 1), score);
      truth.putAll(Map.of("a:" + u, "" + u, "b:" + u, "" + u));
    }

    Trial best = tune(pairs, truth, RANKING).best();

    assertThat(best.pairwise().f1()).isEqualTo(1);
    assertThat(best.settings().arguments()).containsSequence("--distinct-sources", "all");
  }

  @Test
  void triesDistinctSourcesWhereOnlyTheSecondIdsHaveASource() {
    // Each record is nearly as like a shop's wrong offer as its right one.
    ScoredPairs pairs = new ScoredPairs();
    Map<String, String> truth = new HashMap<>();
    for (int u = 0; u < 20; u++) {
      int score = 600 + 18 * u;
      pairs.put("" + u, "shop:" + u, score);
      pairs.put("" + u, "shop:other " + u, score - 5);
      truth.putAll(Map.of("" + u, "" + u, "shop:" + u, "" + u, "shop:other " + u, "other " + u));
    }

    assertThat(tune(pairs, truth, RANKING).best().settings().arguments())
        .containsSequence("--distinct-sources", "all");
  }

  @Test
  void keepsTheDefaultsIfNothingIsBetter() {
    ScoredPairs pairs = ScoredPairs.of(1, 20, (u, v, random) -> u / 4 == v / 4 ? 900 : -1);

    assertThat(tune(pairs, pairs.groups(4), RANKING).best().settings().arguments())
        .containsExactly("--weighted", "--threshold", "0.5", "--missing", "0.01");
  }

  @Test
  void componentsGetEveryEdgeIfOneBetweenHubsIsNeeded() {
    ScoredPairs pairs = new ScoredPairs();
    for (int leaf = 0; leaf < 200; leaf++) {
      pairs.put("v" + leaf % 2, "v" + (leaf + 2), 900);
    }
    pairs.put("v0", "v1", 900);

    Trial components =
        tune(pairs, pairs.groups(1000), new Ranking(1, new Budget(2), 1)).components();

    assertThat(components.pairwise().f1()).isEqualTo(1);
    assertThat(components.settings().arguments()).endsWith("--budget", "unlimited");
  }

  @Test
  void refusesATruthThatSaysNothing() {
    ScoredPairs pairs = ScoredPairs.random(1, 5, 1);

    assertThatIllegalArgumentException()
        .isThrownBy(() -> tune(pairs, Map.of("x", "1", "y", "1"), RANKING))
        .withMessageStartingWith("No vertex of the truth has an edge.");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> tune(pairs, pairs.groups(1), RANKING))
        .withMessageStartingWith("No two vertices of the truth are of one entity.");
  }

  private static Tuning tune(ScoredPairs pairs, Map<String, String> truth, Ranking ranking) {
    return new Tuner(pairs.edges(), raw -> raw, truth, RuleSet.NONE, ranking)
        .tune((done, total) -> {});
  }

  /** Clusters as the printed arguments say, with scores in percent. */
  private static Map<String, String> labels(ScoredPairs pairs, List<String> arguments) {
    Map<String, Double> numbers = new HashMap<>(Map.of("--min-score", 0.0));
    for (int i = 1; i < arguments.size(); i += 2) {
      numbers.put(arguments.get(i), Double.valueOf(arguments.get(i + 1)));
    }
    LocalGraph graph = LocalGraph.builder().weighted(true).build();
    pairs
        .scores()
        .forEach(
            (pair, score) -> {
              if (score / 10.0 >= numbers.get("--min-score")) {
                graph.add(pair.get(0), pair.get(1), score / 1000.0);
              }
            });
    return graph
        .cluster(
            Options.DEFAULT
                .withThreshold(numbers.get("--threshold"))
                .withMissing(numbers.get("--missing")))
        .labels();
  }

  private static Map<String, String> components(ScoredPairs pairs, int leastScore) {
    Map<String, String> labels = new HashMap<>();
    pairs.ids().forEach(id -> labels.put(id, id));
    for (var edge : pairs.unscored(leastScore)) {
      String from = labels.get(edge.u());
      String to = labels.get(edge.v());
      labels.replaceAll((id, label) -> label.equals(from) ? to : label);
    }
    return labels;
  }

  private static double f1(Map<String, String> labels, Map<String, String> truth) {
    int right = 0;
    int wrong = 0;
    for (String u : truth.keySet()) {
      for (String v : truth.keySet()) {
        if (u.compareTo(v) < 0) {
          boolean found = labels.containsKey(u) && labels.get(u).equals(labels.get(v));
          boolean wanted = truth.get(u).equals(truth.get(v));
          right += found && wanted ? 1 : 0;
          wrong += found != wanted ? 1 : 0;
        }
      }
    }
    return 2.0 * right / (2 * right + wrong);
  }

  private static byte[] id(String id) {
    return id.getBytes(UTF_8);
  }
}
