package io.pivotstream.cli.files;

import io.pivotstream.cli.Invocation;
import io.pivotstream.cli.Subcommand;
import io.pivotstream.cli.client.SendCommand;
import io.pivotstream.cli.console.LabelOutput;
import io.pivotstream.cli.console.RunReport;
import io.pivotstream.cli.console.Terminal;
import io.pivotstream.cli.options.FileOptions;
import io.pivotstream.cli.options.GraphOptions;
import io.pivotstream.cli.options.RunOptions;
import io.pivotstream.cli.options.ScoreOptions;
import io.pivotstream.client.RefusedException;
import io.pivotstream.client.RuleClient;
import io.pivotstream.clustering.Options;
import io.pivotstream.files.GraphFile;
import io.pivotstream.files.OutputFile;
import io.pivotstream.run.Snapshot;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Rule;
import io.pivotstream.schemas.Summary;
import io.pivotstream.schemas.Topics;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.topology.EdgeSemantics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "cluster",
    description = {
      "Cluster a file, and print each vertex's cluster.",
      "The file goes through the real topology, on a temporary embedded broker."
    },
    footer = {
      "  pivotstream cluster pairs.csv --out labels.csv",
      "  pivotstream cluster matches.csv --weighted --in-process",
      "  pivotstream cluster matches.csv --weighted --rules corrections.csv",
      "  pivotstream cluster graph.txt.gz --effort high --summary run.json"
    })
public final class ClusterCommand implements Subcommand {
  @Parameters(paramLabel = "FILE", description = FileOptions.DESCRIPTION)
  Path file = Path.of("-");

  @Option(names = "--out", paramLabel = "FILE", description = LabelOutput.DESCRIPTION)
  @Nullable Path out;

  @Option(
      names = "--summary",
      paramLabel = "FILE",
      description = "Write the run's summary here, as JSON.")
  @Nullable Path summary;

  @Option(names = "--details", description = "Add the columns rank, degree and interesting.")
  boolean details;

  @Option(names = "--in-process", description = "Get the same labels sooner, with no Kafka.")
  boolean inProcess;

  @Option(names = "--rules", paramLabel = "FILE", description = FileOptions.RULES_DESCRIPTION)
  @Nullable Path rulesFile;

  @Mixin ScoreOptions scores = new ScoreOptions();
  @Mixin RunOptions run = new RunOptions();
  @Mixin public GraphOptions graph = new GraphOptions();
  @Mixin FileOptions reading = new FileOptions();

  @Override
  public void run(Invocation invocation)
      throws IOException, InterruptedException, ExecutionException {
    Ranking ranking = graph.rankingForFile();
    Options options = run.options();
    requireApart(file, "the graph", out, "--out");
    requireApart(file, "the graph", summary, "--summary");
    requireApart(rulesFile, "the rules", out, "--out");
    requireApart(rulesFile, "the rules", summary, "--summary");
    requireApart(out, "--out", summary, "--summary");
    FileOptions.requireOneStandardInput(file, rulesFile);
    LabelOutput labels = new LabelOutput(invocation, out);
    OutputFile summaryFile = summary == null ? null : open(invocation, summary);
    GraphFile edges = reading.read(file, scores, invocation);
    run.noteUnused(edges, invocation.terminal());
    Map<String, Rule> rules = reading.readRules(rulesFile, edges, invocation.terminal());

    ClusteredFile clustered = cluster(invocation, edges, rules, ranking, options);

    List<String> isolated =
        edges.isolatedVertices().stream().filter(id -> !clustered.labels(id)).toList();
    clustered.writeLabels(isolated, labels.writer(details));
    if (summaryFile != null) {
      summaryFile.stream().write(Json.write(clustered.summary()));
      summaryFile.stream().write('\n');
      summaryFile.commit();
    }
    labels.commit();
    report(invocation.terminal(), clustered, isolated.size());
  }

  private ClusteredFile cluster(
      Invocation invocation,
      GraphFile edges,
      Map<String, Rule> rules,
      Ranking ranking,
      Options options)
      throws IOException, InterruptedException, ExecutionException {
    // An edge list has no repeats, so it gives the same either way, and counting is quicker.
    EdgeSemantics semantics = graph.semantics(scores.weighted() && edges.isChangeFile());
    if (inProcess) {
      return InProcessRun.cluster(edges, semantics, rules, ranking, options, invocation.progress());
    }
    TemporaryService service =
        new TemporaryService(
            invocation,
            config ->
                run.applyTo(scores.applyTo(config))
                    .seed(ranking.seed())
                    .budget(ranking.budget())
                    .trials(ranking.trials())
                    .edges(semantics));
    if (!rules.isEmpty()) {
      new RuleClient(service.config().kafka(), Topics.DEFAULT_GRAPH).putAll(rules);
    }
    SendCommand.send(edges, false, score -> score, service.sender(), invocation.progress());
    Summary result = service.run(ClusteredFile.RUN);
    Snapshot snapshot = service.snapshot();
    return new ClusteredFile(result, snapshot.graph(), snapshot.labelling());
  }

  private void report(Terminal terminal, ClusteredFile clustered, int isolated) {
    terminal.notice("");
    RunReport.lines(clustered.summary()).forEach(terminal::notice);
    if (isolated > 0) {
      String alone =
          RunReport.count(
              isolated,
              "more vertex has no edge, and is a cluster of its own",
              "more vertices have no edge, and each is a cluster of its own");
      terminal.notice(RunReport.row("Note", alone));
    }
    if (out != null) {
      terminal.notice(RunReport.row("Labels", out.toString()));
    }
  }

  private static OutputFile open(Invocation invocation, Path path) {
    return invocation.open(() -> OutputFile.open(path));
  }

  private static void requireApart(
      @Nullable Path first, String firstUse, @Nullable Path second, String secondUse)
      throws IOException {
    if (first == null || second == null || first.toString().equals("-")) {
      return;
    }
    if (Files.isDirectory(first)
        && first
            .toAbsolutePath()
            .normalize()
            .equals(second.toAbsolutePath().normalize().getParent())) {
      throw new RefusedException(
          "%s would become a part of %s, %s. Name a file outside it."
              .formatted(secondUse, firstUse, first));
    }
    boolean same =
        (Files.exists(first) && Files.exists(second))
            ? Files.isRegularFile(first) && Files.isSameFile(first, second)
            : first.toAbsolutePath().normalize().equals(second.toAbsolutePath().normalize());
    if (same) {
      throw new RefusedException(
          "%s would overwrite %s, %s. Name another file.".formatted(secondUse, firstUse, first));
    }
  }
}
