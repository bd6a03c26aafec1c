package io.pivotstream.cli.files;

import io.pivotstream.cli.Invocation;
import io.pivotstream.cli.Subcommand;
import io.pivotstream.cli.console.Progress;
import io.pivotstream.cli.console.Terminal;
import io.pivotstream.cli.options.FileOptions;
import io.pivotstream.cli.options.GraphOptions;
import io.pivotstream.cli.options.ScoreOptions;
import io.pivotstream.cli.options.TruthOptions;
import io.pivotstream.client.RefusedException;
import io.pivotstream.clustering.ScoredEdges;
import io.pivotstream.clustering.rules.RuleSet;
import io.pivotstream.files.GraphFile;
import io.pivotstream.files.LabelFile;
import io.pivotstream.files.Score;
import io.pivotstream.files.ScoreUse;
import io.pivotstream.input.ScoreRange;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Rule;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.topology.EdgeSemantics;
import io.pivotstream.tuning.Pairwise;
import io.pivotstream.tuning.Trial;
import io.pivotstream.tuning.Tuner;
import io.pivotstream.tuning.Tuning;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "tune",
    description = {
      "Find the options that best recover known clusters from scored pairs.",
      "It prints them as JSON with their pairwise F1, ready for cluster or serve."
    },
    footer = {
      "  pivotstream tune matches.csv --truth sample.csv",
      "  pivotstream tune fuzzy.csv --truth sample.csv --score-range 0,100"
    })
public final class TuneCommand implements Subcommand {
  @Parameters(paramLabel = "FILE", description = FileOptions.DESCRIPTION)
  Path file = Path.of("-");

  @Option(
      names = "--truth",
      paramLabel = "FILE",
      description = "The true clusters, of all vertices or only some. Required.")
  @Nullable Path truthFile;

  @Option(names = "--rules", paramLabel = "FILE", description = FileOptions.RULES_DESCRIPTION)
  @Nullable Path rulesFile;

  @Option(
      names = "--score-range",
      paramLabel = "LOW,HIGH",
      description = ScoreOptions.RANGE_DESCRIPTION)
  @Nullable ScoreRange range;

  @Mixin GraphOptions graph = new GraphOptions();
  @Mixin FileOptions reading = new FileOptions();
  @Mixin TruthOptions truthOptions = new TruthOptions();

  /** What the command prints. */
  public record Result(List<String> options, double precision, double recall, double f1) {}

  @Override
  public void run(Invocation invocation) throws IOException {
    // Not left to picocli, which knows no other source than the command line.
    if (truthFile == null) {
      throw new RefusedException(
          "tune needs --truth FILE, with a vertex and its true cluster to a row.");
    }
    FileOptions.requireOneStandardInput(file, truthFile, rulesFile);
    Ranking ranking = graph.rankingForFile();
    Terminal terminal = invocation.terminal();
    GraphFile read = reading.read(file, ScoreUse.WEIGH, null, range, invocation);
    EdgeSemantics semantics = graph.semantics(true);
    GraphFile pairs = read.finalEdges(semantics == EdgeSemantics.SET);
    Map<String, Rule> rules = reading.readRules(rulesFile, pairs, terminal);
    LabelFile truth = truthOptions.read(truthFile, pairs, reading, terminal);
    Score.checkTruth(pairs, truth, terminal::notice);

    Tuning tuning = search(pairs, truth, RuleSet.of(rules), ranking, invocation.progress());

    Trial best = tuning.best();
    List<String> options = new ArrayList<>(best.settings().arguments());
    if (range != null) {
      options.addAll(List.of("--score-range", range.toString()));
    }
    if (read.isChangeFile()) {
      options.addAll(List.of("--edges", semantics.name().toLowerCase(Locale.ROOT)));
    }
    options.addAll(graph.rankingArguments(!best.settings().unlimitedBudget()));
    table(tuning).forEach(terminal::notice);
    Pairwise quality = best.pairwise();
    Result result = new Result(options, quality.precision(), quality.recall(), quality.f1());
    terminal.result(new String(Json.write(result), StandardCharsets.UTF_8));
  }

  private static Tuning search(
      GraphFile pairs, LabelFile truth, RuleSet rules, Ranking ranking, Progress progress) {
    ScoreRange scale = pairs.scoreRange();
    // A pair with no score passes any minimum.
    ScoredEdges edges =
        pairs.toScoredEdges(
            edge -> Double.isNaN(pairs.score(edge)) ? Double.POSITIVE_INFINITY : pairs.score(edge));
    Tuner tuner;
    try {
      tuner = new Tuner(edges, scale::toUnit, truth.toMap(), rules, ranking);
    } catch (IllegalArgumentException e) {
      throw new RefusedException(truth.name() + ": " + e.getMessage(), e);
    }
    progress.begin("Trying options", 1);
    Tuning tuning = tuner.tune(progress::advanceTo);
    progress.end();
    return tuning;
  }

  private static List<String> table(Tuning tuning) {
    List<String> lines =
        new ArrayList<>(List.of("", "              F1     Precision  Recall  Options"));
    lines.add(row("Best", tuning.best()));
    tuning.ranked().stream()
        .skip(1)
        .filter(trial -> !trial.equals(tuning.defaults()) && !trial.equals(tuning.components()))
        .forEach(trial -> lines.add(row("", trial)));
    lines.add(row("Defaults", tuning.defaults()));
    lines.add(row("Components", tuning.components()));
    lines.add("");
    return lines;
  }

  private static String row(String heading, Trial trial) {
    Pairwise quality = trial.pairwise();
    return String.format(
        Locale.ROOT,
        "  %-10s  %.3f  %.3f      %.3f   %s",
        heading,
        quality.f1(),
        quality.precision(),
        quality.recall(),
        String.join(" ", trial.settings().arguments()));
  }
}
