package io.pivotstream.cli;

import static io.pivotstream.cli.CsvLabels.clusters;
import static io.pivotstream.cli.InThisJvm.run;
import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Summary;
import io.pivotstream.testing.Launched.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MainTest {
  /** Two triangles with a bridge, and a vertex that has only a self-loop. */
  private static final String TRIANGLES = "1 2\n2 10\n1 10\n10 Köln\nKöln b\nb c\nKöln c\nz z\n";

  @TempDir Path temp;
  private Path graph;

  @BeforeEach
  void writeGraph() throws IOException {
    graph = Files.writeString(temp.resolve("graph.txt"), TRIANGLES);
  }

  @Test
  void labelsGoToStandardOutputInOrderAndAllElseToStandardError() {
    Outcome outcome = run("cluster", graph, "--in-process").succeeded();

    assertThat(outcome.out().lines().map(row -> row.split(",")[0]))
        .containsExactly("vertex", "1", "2", "10", "Köln", "b", "c", "z");
    assertThat(clusters(outcome.out()))
        .containsExactlyInAnyOrder(
            List.of("1", "2", "10"), List.of("Köln", "b", "c"), List.of("z"));
    assertThat(outcome.err())
        .contains("Solving...\n", "6 vertices, 7 edges", "1 disagreement", "1 more vertex")
        .doesNotContain("\r", "\033");
  }

  @Test
  void aTerminalGetsBarsInsteadOfPlainLines() {
    Outcome outcome = InThisJvm.runOnTerminal("cluster", graph, "--in-process").succeeded();

    assertThat(outcome.err()).contains("100%", "\r\033[K✓ Sketching").doesNotContain("Solving...");
    assertThat(outcome.out()).isEqualTo(run("cluster", graph, "--in-process").out());
  }

  @Test
  void scoreRecountsWhatTheSummaryReports() throws IOException {
    Path labels = temp.resolve("labels.jsonl");
    Path summary = temp.resolve("run.json");
    run("cluster", graph, "--in-process", "--details", "--out", labels, "--summary", summary)
        .succeeded();

    assertThat(Files.readAllLines(labels).get(2)).contains("\"vertex\":\"10\"", "\"degree\":3");
    assertThat(Json.read(Files.readAllBytes(summary), Summary.class).cost().value()).isEqualTo(1);
    assertThat(run("score", graph, labels, "--truth", labels).succeeded().out())
        .contains("\"cost\":1,", "\"f1\":1.0");
  }

  @Test
  void anOutputNamedForAnotherFormatGetsANotice() {
    Path json = temp.resolve("labels.json");
    Path lines = temp.resolve("labels.jsonl");

    assertThat(run("cluster", graph, "--in-process", "--out", json).succeeded().err())
        .contains("will hold CSV");
    assertThat(run("cluster", graph, "--in-process", "--out", lines).succeeded().err())
        .doesNotContain("CSV");
  }

  @Test
  void underSetSemanticsTheLastChangeWins() throws IOException {
    Files.writeString(graph, "+ a b\n+ b a\n- a b\n+ c d\n");

    assertThat(clusters(run("cluster", graph, "--in-process").out()))
        .containsExactlyInAnyOrder(List.of("a", "b"), List.of("c", "d"));
    assertThat(clusters(run("cluster", graph, "--in-process", "--edges", "set").out()))
        .containsExactly(List.of("c", "d"));
  }

  @Test
  void aFailedCommandLeavesTheOutputAsItWas() throws IOException {
    Path labels = Files.writeString(temp.resolve("labels.csv"), "earlier");
    Files.writeString(graph, TRIANGLES + "alone\n");

    assertThat(run("cluster", graph, "--out", labels).failedWith(2)).startsWith(graph + ":9: ");
    assertThat(labels).hasContent("earlier");
    try (Stream<Path> files = Files.list(temp)) {
      assertThat(files).containsExactlyInAnyOrder(graph, labels);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          clutser GRAPH                              | Did you mean cluster?
          cluster                                    | FILE
          cluster GRAPH GRAPH                        | Unexpected argument
          cluster GRAPH --bugdet 5                   | --bugdet
          cluster GRAPH --budget 0                   | from 1 up
          cluster GRAPH --method best                | one of refined, pivot
          cluster GRAPH --trials 65                  | from 1 to 64
          cluster GRAPH --epsilon 1                  | --max-vertices
          cluster GRAPH --out GRAPH                  | would overwrite the graph
          cluster GRAPH --config GRAPH.missing       | no such file
          cluster GRAPH.missing                      | no such file
          score - -                                  | Only one
          labels --graph a/b                         | not a topic name
          send GRAPH --bootstrap-servers localhost   | HOST:PORT
          recluster --id=                            | --id
          broker --port 70000                        | from 0 to 65535
          help nothing                               | no command
          """)
  void badUsageGetsOneLineAndExitCode2(String command, String cause) {
    Object[] args =
        Stream.of(command.split(" ")).map(arg -> arg.replace("GRAPH", graph.toString())).toArray();
    Outcome outcome = run(args);

    assertThat(outcome.failedWith(2)).contains(cause);
    assertThat(outcome.err()).hasLineCount(1);
  }

  @Test
  void onlyVerboseShowsAStackTrace() {
    Map<String, String> verbose = Map.of("PIVOTSTREAM_VERBOSE", "true");

    assertThat(run("-v", "cluster", graph, "--trials=0").err()).contains("\tat io.pivotstream");
    assertThat(InThisJvm.runWith(verbose, "cluster", graph, "--trials=0").err()).contains("\tat ");
  }

  @Test
  void everyCommandHasHelpWithExamplesAndIsCompleted() {
    String overview = run("--help").succeeded().out();
    String completion = run("completion").succeeded().out();
    for (String name : Main.commandLine().getSubcommands().keySet()) {
      String help = run(name, "--help").succeeded().out();
      assertThat(help).isEqualTo(run("help", name).out()).contains("Examples:");
      assertThat(overview).contains("\n  " + name + " ");
      assertThat(completion).contains("_picocli_pivotstream_" + name);
    }
    assertThat(completion).contains("\"refined\" \"pivot\"");
    assertThat(run().failedWith(2)).contains("pivotstream help COMMAND");
  }
}
