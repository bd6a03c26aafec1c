package io.pivotstream.cli;

import static io.pivotstream.cli.CsvLabels.clusters;
import static io.pivotstream.cli.InThisJvm.run;
import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.testing.Launched.Outcome;
import io.pivotstream.testing.MessageSchemas;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * {@code --rules} and {@code --distinct-sources} on files, and what {@code rules} refuses unsent.
 */
class RuleCommandsTest {
  @TempDir Path temp;

  @ParameterizedTest
  @ValueSource(strings = {"--method=refined", "--method=pivot", "--weighted"})
  void clusterObeysTheNewestRulesAndScoreChecksThem(String option) throws IOException {
    Path pairs = write("pairs.txt", "a b\nc d\nz z\ny y\n");
    Path rules =
        write(
            "rules.csv",
            "same,a,b\ndifferent,b,a\nsame,c,z\nsame,z,new\nsame,c,d\ndifferent,a,nobody\n");
    Path summary = temp.resolve("run.json");

    Outcome outcome =
        run(
                "cluster",
                pairs,
                option,
                "--rules",
                rules,
                "--in-process",
                "--details",
                "--summary",
                summary)
            .succeeded();

    assertThat(clusters(outcome.out()))
        .containsExactlyInAnyOrder(
            List.of("a"), List.of("b"), List.of("c", "d", "new", "z"), List.of("y"));
    assertThat(outcome.err())
        .contains(
            "names 2 vertices",
            "5 applied, 1 set aside",
            "is set aside",
            "1 more vertex has no edge");
    MessageSchemas.assertValid("summary", Files.readAllBytes(summary));
    assertThat(
            run("score", pairs, write("labels.csv", outcome.out()), "--rules", rules)
                .succeeded()
                .err())
        .contains("break 0 of 5 applied rules.");
    assertThat(
            run(
                    "score",
                    pairs,
                    write("labels.csv", run("cluster", pairs, "--in-process").out()),
                    "--rules",
                    rules)
                .succeeded()
                .err())
        .contains("break 3 of 5 applied rules, such as the one about \"b\" and \"a\".");
  }

  @Test
  void noClusterRepeatsADistinctSource() throws IOException {
    Path pairs = write("pairs.csv", "u,v,score\ncrm:1,shop:1,0.9\ncrm:1,shop:2,0.8\n");
    Path together = write("labels.csv", run("cluster", pairs, "--weighted", "--in-process").out());

    Outcome apart =
        run("cluster", pairs, "--weighted", "--in-process", "--distinct-sources", "shop,mial")
            .succeeded();

    assertThat(clusters(apart.out()))
        .containsExactlyInAnyOrder(List.of("crm:1", "shop:1"), List.of("shop:2"));
    assertThat(apart.err()).contains("no id starts with \"mial:\"").doesNotContain("\"shop:\"");
    assertThat(run("score", pairs, together, "--distinct-sources=all").succeeded().err())
        .contains("1 cluster repeats");
    assertThat(run("score", pairs, together, "--distinct-sources=crm").succeeded().err())
        .contains("No cluster repeats");
    assertThat(
            run("cluster", write("plain.txt", "1 2"), "--in-process", "--distinct-sources=all")
                .succeeded()
                .err())
        .contains("changes nothing");
  }

  @Test
  void tunePrintsDistinctSourcesWhereOnlyTheyHelp() throws IOException {
    // No threshold both keeps the pair of 0.6 and drops the wrong one of 0.8.
    Path pairs =
        write("pairs.csv", "u,v,score\nl:1,r:1,0.9\nl:1,r:2,0.8\nr:1,r:2,0.8\nl:3,r:3,0.6\n");
    Path truth = write("truth.csv", "vertex,entity\nl:1,a\nr:1,a\nr:2,b\nl:3,c\nr:3,c\n");

    assertThat(run("tune", pairs, "--truth", truth).succeeded().out())
        .contains("\"--distinct-sources\",\"all\"", "\"f1\":1.0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          cluster PAIRS --rules PAIRS                | expected same or different
          cluster PAIRS --rules RULES --out RULES    | would overwrite the rules
          cluster - --rules -                        | Only one
          cluster PAIRS --distinct-sources a:,b      | --distinct-sources
          recluster --distinct-sources a,,b          | --distinct-sources
          rules                                      | add
          rules drop x                               | expected add, list or remove
          rules add same                             | two ids, or a file
          rules add alike a b                        | same or different
          rules add same a a                         | one vertex
          rules add same a b --id=                   | "id"
          rules add RULES --note x                   | not for a file
          rules add PAIRS                            | pairs.txt:1
          rules list ann                             | --vertex
          rules remove                               | ids of rules
          """)
  void badUsageIsRefusedWithItsRemedy(String command, String remedy) throws IOException {
    Map<String, Object> files =
        Map.of("PAIRS", write("pairs.txt", "1 2\n"), "RULES", write("rules.txt", "same 1 2\n"));

    assertThat(
            run(Stream.of(command.split(" ")).map(word -> files.getOrDefault(word, word)).toArray())
                .failedWith(2))
        .contains(remedy);
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(temp.resolve(name), text);
  }
}
