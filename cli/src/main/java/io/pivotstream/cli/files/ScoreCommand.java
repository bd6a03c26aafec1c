package io.pivotstream.cli.files;

import io.pivotstream.cli.Invocation;
import io.pivotstream.cli.Subcommand;
import io.pivotstream.cli.console.Terminal;
import io.pivotstream.cli.options.FileOptions;
import io.pivotstream.cli.options.GraphOptions;
import io.pivotstream.cli.options.RunOptions;
import io.pivotstream.cli.options.ScoreOptions;
import io.pivotstream.cli.options.TruthOptions;
import io.pivotstream.clustering.Objectives;
import io.pivotstream.clustering.graph.Prices;
import io.pivotstream.clustering.rules.DistinctSources;
import io.pivotstream.files.GraphFile;
import io.pivotstream.files.LabelFile;
import io.pivotstream.files.Score;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Rule;
import io.pivotstream.topology.EdgeSemantics;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "score",
    description = {
      "Print the exact cost of any labelling, as JSON.",
      "It takes the options that cluster was given, and passes over those that only steer a search."
    },
    footer = {
      "  pivotstream score pairs.csv labels.csv",
      "  pivotstream score matches.csv labels.csv --weighted --missing 0.1",
      "  pivotstream cluster pairs.csv | pivotstream score pairs.csv - --truth true.csv"
    })
public final class ScoreCommand implements Subcommand {
  private static final Path STDIN = Path.of("-");

  @Parameters(index = "0", paramLabel = "GRAPH", description = FileOptions.DESCRIPTION)
  Path graphFile = STDIN;

  @Parameters(
      index = "1",
      paramLabel = "LABELS",
      description = "A vertex and its cluster to a row.")
  Path labelFile = STDIN;

  @Option(
      names = "--label-columns",
      paramLabel = "VERTEX,CLUSTER",
      description = "The columns of the labels, by name or by number from 1.")
  @Nullable String labelColumns;

  @Option(
      names = "--truth",
      paramLabel = "FILE",
      description = "The true clusters. Adds pairwise precision, recall and f1.")
  @Nullable Path truthFile;

  @Option(
      names = "--rules",
      paramLabel = "FILE",
      description = "Say how many of these rules the labels break.")
  @Nullable Path rulesFile;

  @Mixin ScoreOptions scores = new ScoreOptions();
  @Mixin RunOptions run = new RunOptions();
  @Mixin GraphOptions settings = new GraphOptions();
  @Mixin FileOptions reading = new FileOptions();
  @Mixin TruthOptions truthOptions = new TruthOptions();

  @Override
  public void run(Invocation invocation) throws IOException {
    FileOptions.requireOneStandardInput(graphFile, labelFile, truthFile, rulesFile);
    Prices prices = run.options().prices(scores.weighted());
    Terminal terminal = invocation.terminal();
    boolean set = settings.semantics(scores.weighted()) == EdgeSemantics.SET;
    GraphFile graph = reading.read(graphFile, scores, invocation).finalEdges(set);
    run.noteUnused(graph, terminal);
    Map<String, Rule> rules = reading.readRules(rulesFile, graph, terminal);
    LabelFile labels = reading.readLabels(labelFile, labelColumns, graph, terminal);
    LabelFile truth =
        truthFile == null ? null : truthOptions.read(truthFile, graph, reading, terminal);
    Score score = Score.of(graph, labels, truth, terminal::notice);
    if (scores.weighted() || prices.missing() != 1) {
      invocation.progress().beginOnTerminal("Bounding the objective");
      score =
          score.withObjective(
              Objectives.of(
                  graph.toScoredEdges(graph::weight),
                  labels.toMap(),
                  prices,
                  run.options().effort()));
      invocation.progress().close();
    }
    ConstraintCheck.ofRules(rules, labels).ifPresent(terminal::notice);
    ConstraintCheck.ofSources(DistinctSources.parse(run.distinctSources), labels)
        .ifPresent(terminal::notice);
    terminal.result(new String(Json.write(score), StandardCharsets.UTF_8));
  }
}
