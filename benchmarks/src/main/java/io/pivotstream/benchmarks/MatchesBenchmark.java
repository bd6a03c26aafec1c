package io.pivotstream.benchmarks;

import io.pivotstream.clustering.ScoredEdges;
import io.pivotstream.clustering.rules.RuleSet;
import io.pivotstream.files.Score;
import io.pivotstream.local.Clusters;
import io.pivotstream.local.LocalGraph;
import io.pivotstream.schemas.Summary;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.tuning.Settings;
import io.pivotstream.tuning.Tuner;
import io.pivotstream.tuning.Tuning;
import java.io.IOException;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.DoubleStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** How well each method finds the true entities. Every figure is recounted from labels. */
@Command(
    name = "matches",
    description = "Pairwise F1 of each method on the scored pairs in $REFERENCE_GRAPHS/matches.")
final class MatchesBenchmark implements Callable<Integer> {
  private static final double EVEN_ODDS = 0.5;
  private static final double[] RESOLUTIONS = {0.003, 0.01, 0.03, 0.1, 0.2, 0.3, 0.5, 0.7};

  @Parameters(paramLabel = "NAME", description = "Only the sets whose name contains one of these.")
  List<String> names = new ArrayList<>();

  @Option(names = "--seed", description = "Default: ${DEFAULT-VALUE}, as for pivotstream cluster.")
  long seed = 1;

  @Mixin Report report = new Report();

  @Override
  public Integer call() throws IOException {
    Map<String, DoubleSummaryStatistics> means = new LinkedHashMap<>();
    for (MatchSet set : MatchSet.read(names)) {
      measure(set)
          .forEach(
              (column, f1) -> {
                add(set.name(), column, f1);
                if (set.probabilities()) {
                  means.computeIfAbsent(column, key -> new DoubleSummaryStatistics()).accept(f1);
                }
              });
    }
    means.forEach((column, f1) -> add("mean of probabilities", column, f1.getAverage()));
    report.note(
        "Pairwise F1, with seed %d. \"tuned\" and \"best\" are chosen with the truth in hand."
            .formatted(seed));
    report.note("\"held out\" is scored on one half of the entities, and tuned on the other.");
    report.print("data");
    return 0;
  }

  private Map<String, Double> measure(MatchSet set) {
    ScoredEdges edges = set.edges();
    Map<String, String> truth = set.truth();
    Clusters defaults = cluster(set, Settings.DEFAULT);
    Tuning tuning = tune(edges, truth);
    Summary.Objective objective = Objects.requireNonNull(defaults.objective());
    System.err.printf(
        Locale.ROOT,
        "%s: objective %.1f, bound %.1f; tuned: %s%n",
        set.name(),
        objective.value(),
        objective.lowerBound(),
        String.join(" ", tuning.best().settings().arguments()));
    ScoredBaselines all = new ScoredBaselines(edges, 0);
    double bestMinimum = Objects.requireNonNullElse(tuning.components().settings().minScore(), 0.0);
    Settings fromHalf = tune(edges, set.half(true, seed)).best().settings();

    Map<String, Double> row = new LinkedHashMap<>();
    row.put("defaults", f1(defaults.labels(), truth));
    row.put(
        "distinct sources",
        f1(
            cluster(set, new Settings(Settings.DEFAULT.prices(), null, true, false)).labels(),
            truth));
    row.put("tuned", f1(cluster(set, tuning.best().settings()).labels(), truth));
    row.put(
        "unweighted",
        f1(set.load(LocalGraph.builder().seed(seed), EVEN_ODDS).cluster().labels(), truth));
    row.put("leiden 0.5", f1(all.leiden(EVEN_ODDS, seed), truth));
    row.put(
        "leiden best",
        DoubleStream.of(RESOLUTIONS).map(r -> f1(all.leiden(r, seed), truth)).max().orElseThrow());
    row.put("components 0.5", f1(new ScoredBaselines(edges, EVEN_ODDS).components(), truth));
    row.put("components best", f1(new ScoredBaselines(edges, bestMinimum).components(), truth));
    row.put("held out, defaults", f1(defaults.labels(), set.half(false, seed)));
    row.put("held out, tuned", f1(cluster(set, fromHalf).labels(), set.half(false, seed)));
    return row;
  }

  private Tuning tune(ScoredEdges edges, Map<String, String> truth) {
    return new Tuner(
            edges, score -> score, truth, RuleSet.NONE, new Ranking(seed, Budget.DEFAULT, 1))
        .tune((done, total) -> {});
  }

  private Clusters cluster(MatchSet set, Settings settings) {
    Budget budget = settings.unlimitedBudget() ? Budget.UNLIMITED : Budget.DEFAULT;
    return set.load(
            LocalGraph.builder().weighted(true).budget(budget).seed(seed),
            Objects.requireNonNullElse(settings.minScore(), 0.0))
        .cluster(settings.options());
  }

  private void add(String row, String column, double f1) {
    report.add(row, column, f1, String.format(Locale.ROOT, "%.3f", f1));
  }

  private static double f1(Map<String, String> labels, Map<String, String> truth) {
    return Score.pairwise(labels, truth).f1();
  }
}
