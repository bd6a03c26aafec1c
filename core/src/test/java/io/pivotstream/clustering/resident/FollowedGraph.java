package io.pivotstream.clustering.resident;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.pivotstream.clustering.Follower;
import io.pivotstream.clustering.InProcessGraph;
import io.pivotstream.clustering.Labelling;
import io.pivotstream.clustering.Options;
import io.pivotstream.clustering.ScoredPairs;
import io.pivotstream.clustering.Solution;
import io.pivotstream.clustering.Solver;
import io.pivotstream.clustering.SummaryFigures;
import io.pivotstream.clustering.graph.Prices;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.clustering.rules.RuleSet;
import io.pivotstream.clustering.storage.Storage;
import io.pivotstream.schemas.Rule;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.sketch.Scores;
import io.pivotstream.testing.Changes;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Gives changes to an update solver, to sketches and to a plain count, and compares them. */
final class FollowedGraph {
  final Map<String, Rule> rules = new LinkedHashMap<>();
  final Follower follower = new Follower();
  ResidentGraph resident;
  int revealed;

  private final Map<List<String>, TreeMap<Integer, Integer>> counts = new LinkedHashMap<>();
  private final InProcessGraph sketches;
  private final boolean weighted;
  private final Options options;
  private final Prices prices;
  private final Storage storage;
  private UpdateSolver solver;

  FollowedGraph(Ranking ranking, boolean weighted, Options options, Storage storage) {
    this.sketches = InProcessGraph.counted(ranking, weighted);
    this.weighted = weighted;
    this.options = options;
    this.prices = options.prices(weighted);
    this.storage = storage;
  }

  void apply(boolean remove, String u, String v, int score) {
    counts
        .computeIfAbsent(Stream.of(u, v).sorted().toList(), pair -> new TreeMap<>())
        .merge(score, remove ? -1 : 1, (old, more) -> old + more == 0 ? null : old + more);
    sketches.apply(remove, u.getBytes(UTF_8), v.getBytes(UTF_8), score);
    if (solver != null) {
      solver.apply(remove, u.getBytes(UTF_8), v.getBytes(UTF_8), score);
    }
  }

  void add(String u, String v) {
    apply(false, u, v, Scores.MAX);
  }

  void remove(String u, String v) {
    apply(true, u, v, Scores.MAX);
  }

  /** Draws {@code count} of the pairs, and adds each that is absent or else removes it. */
  void toggle(int count, ScoredPairs among, Random random) {
    List<List<String>> pairs = List.copyOf(among.scores().keySet());
    for (int left = count; left > 0; left--) {
      List<String> pair = pairs.get(random.nextInt(pairs.size()));
      int score = weighted ? among.scores().get(pair) : Scores.MAX;
      boolean present = counts.containsKey(pair) && counts.get(pair).containsKey(score);
      apply(present, pair.get(0), pair.get(1), score);
    }
  }

  SparseGraph gather() {
    return sketches.gather(storage);
  }

  Solution run() {
    Labelling previous = resident == null ? Labelling.empty() : resident.labelling(storage);
    SparseGraph gathered = gather();
    Solution solution = Solver.solve(gathered, previous, options, RuleSet.of(rules));
    follower.follow(solution);
    resident =
        new ResidentGraph(gathered, storage).labelled(solution.labelling(), solution.bounds());
    solver = new UpdateSolver(resident, solution, options, RuleSet.of(rules));
    return solution;
  }

  Update update() {
    solver.obey(RuleSet.of(rules));
    long[] wanted = solver.wants();
    revealed += wanted.length;
    assertThat(solver.reveal(wanted, sketches.recover(wanted))).isTrue();
    Update update = solver.solve(storage);
    follower.follow(update);
    return update;
  }

  /** The edges, each with the highest score that has been added more often than removed. */
  ScoredPairs pairs() {
    ScoredPairs pairs = new ScoredPairs();
    counts.forEach(
        (pair, byScore) ->
            byScore.forEach(
                (score, count) -> {
                  if (count > 0) {
                    pairs.put(pair.get(0), pair.get(1), score);
                  }
                }));
    return pairs;
  }

  /** Recounts what an update says. Estimates are held to their margins. */
  void check(Update update) {
    ScoredPairs pairs = pairs();
    Map<String, String> labels = follower.labels();
    Set<String> vertices = new HashSet<>(pairs.ids());
    vertices.addAll(RuleSet.of(rules).verticesKept());
    SummaryFigures figures = update.figures();
    assertThat(labels.keySet().equals(vertices)).as("the vertices").isTrue();
    assertThat(Changes.labels(resident.labelling(Storage.HEAP)).equals(labels)).isTrue();
    assertThat(figures.vertices()).isEqualTo(vertices.size());
    assertThat(figures.edges()).isEqualTo(pairs.scores().size());
    long cost = Changes.cost(pairs.unscored(0), Changes.clusters(labels));
    assertThat(figures.cost().value()).isCloseTo(cost, within(figures.cost().margin()));
    assertThat(figures.cost().exact()).isEqualTo(figures.cost().margin() == 0);
    assertThat(figures.cost().lowerBound()).isLessThanOrEqualTo(cost);
    if (figures.objective() != null) {
      assertThat(figures.objective().value())
          .isCloseTo(pairs.objective(labels, prices), within(figures.objective().margin() + 1e-5));
    }
    assertThat(new GatherComparison(resident, gather()).drifted()).isZero();
  }

  boolean together(String u, String v) {
    return follower.labels().get(u).equals(follower.labels().get(v));
  }
}
