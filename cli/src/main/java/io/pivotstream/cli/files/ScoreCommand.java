package io.pivotstream.cli.files;

import io.pivotstream.cli.Invocation;
import io.pivotstream.cli.Subcommand;
import io.pivotstream.cli.console.Terminal;
import io.pivotstream.cli.options.FileOptions;
import io.pivotstream.cli.options.OptionValues;
import io.pivotstream.client.RefusedException;
import io.pivotstream.files.GraphFile;
import io.pivotstream.files.LabelFile;
import io.pivotstream.files.Score;
import io.pivotstream.schemas.Json;
import io.pivotstream.topology.EdgeSemantics;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "score",
    description = "Print the exact cost of any labelling, as JSON.",
    footer = {
      "  pivotstream score pairs.csv labels.csv",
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
      names = "--truth",
      paramLabel = "FILE",
      description = "The true clusters. Adds pairwise precision, recall and f1.")
  @Nullable Path truthFile;

  @Option(
      names = "--edges",
      paramLabel = "counted|set",
      completionCandidates = OptionValues.Semantics.class,
      description = "How a change file's rows add up. Default: counted.")
  EdgeSemantics edges = EdgeSemantics.COUNTED;

  @Mixin FileOptions reading = new FileOptions();

  @Override
  public void run(Invocation invocation) throws IOException {
    if (Stream.of(graphFile, labelFile, truthFile).filter(STDIN::equals).count() > 1) {
      throw new RefusedException("Only one of the files can be - (standard input).");
    }
    Terminal terminal = invocation.terminal();
    GraphFile graph = reading.read(graphFile, invocation).finalEdges(edges == EdgeSemantics.SET);
    LabelFile labels = read(labelFile, terminal);
    LabelFile truth = truthFile == null ? null : read(truthFile, terminal);
    Score score = Score.of(graph, labels, truth, terminal::notice);
    terminal.result(new String(Json.write(score), StandardCharsets.UTF_8));
  }

  private LabelFile read(Path file, Terminal terminal) {
    LabelFile labels = LabelFile.read(file, reading.encoding);
    terminal.notice(labels.description());
    labels.notices().forEach(terminal::notice);
    return labels;
  }
}
