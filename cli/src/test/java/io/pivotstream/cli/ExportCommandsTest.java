package io.pivotstream.cli;

import static io.pivotstream.cli.InThisJvm.run;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.pivotstream.testing.Launched.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Other tools' exports, through the commands. */
class ExportCommandsTest {
  private static final Pattern OPTION =
      Pattern.compile(
          "--((label-|truth-)?columns [\\w.,-]+(?= )|truth-pairs|two-tables|qualify-ids)");

  private static final String LINKS =
      """
      source_dataset_l,unique_id_l,source_dataset_r,unique_id_r,match_probability
      hr,1,pay,2,0.95
      hr,2,pay,1,0.9
      hr,3,pay,1,0.6
      """;

  @TempDir Path directory;
  private int files;

  @Test
  void twoTablesKeepTheirIdsApartAndAreSources() throws IOException {
    Path pairs = file("ltable_id,rtable_id,score\n1,2,0.95\n2,1,0.9\n3,1,0.6\n");
    Path gold = file("idA,idB\n1,2\n2,1\n");
    Path labels = directory.resolve("labels.parquet");

    assertThat(suggested(run("cluster", pairs, "--in-process"))).containsExactly("--two-tables");
    run(
            "cluster",
            pairs,
            "--in-process",
            "--weighted",
            "--two-tables",
            "--distinct-sources",
            "all",
            "--out",
            labels)
        .succeeded();

    assertThat(run("score", pairs, labels, "--two-tables", "--truth", gold, "--truth-pairs").out())
        .contains("\"vertices\":5", "\"clusters\":3", "\"f1\":1.0");
    assertThat(run("tune", pairs, "--two-tables", "--truth", gold, "--truth-pairs").out())
        .contains("\"f1\":1.0");
    assertThat(
            suggested(run("score", pairs, labels, "--two-tables", "--truth", file("1,2\n2,1\n"))))
        .startsWith("--truth-pairs");
  }

  @Test
  void labelsAndTruthAreQualifiedAsTheGraphIs() throws IOException {
    Path links = file(LINKS);
    Path clusters =
        file("cluster_id,source_dataset,unique_id\na,hr,1\na,pay,2\nb,hr,2\nb,pay,1\nb,hr,3\n");
    Path reviewed =
        file(
            "source_dataset_l,unique_id_l,source_dataset_r,unique_id_r,clerical_match_score\nhr,2,pay,1,1\nhr,3,pay,1,0\n");

    assertThat(
            run("cluster", links, "--in-process", "--weighted", "--distinct-sources", "hr,pay")
                .out())
        .matches(
            "vertex,cluster\nhr:1,(c\\d)\nhr:2,(c\\d)\nhr:3,(?!\\1|\\2)c\\d\npay:1,\\2\npay:2,\\1\n");
    // Of the three pairs among the reviewed records, one is a match.
    assertThat(run("score", links, clusters, "--truth", reviewed, "--truth-pairs").out())
        .contains("\"cost\":1,", "\"precision\":0.3333", "\"recall\":1.0");
  }

  @Test
  void aTruthWithAnIdInTwoDataSetsAsksToQualifyTheGraph() throws IOException {
    Path links = file(LINKS.lines().limit(2).collect(Collectors.joining("\n")));
    Path truth = file("source_dataset,unique_id,cluster\nhr,1,a\npay,2,a\npay,1,b\n");

    Outcome refused = run("tune", links, "--truth", truth);

    assertThat(refused.exitCode()).isEqualTo(2);
    assertThat(suggested(refused)).containsExactly("--qualify-ids");
    assertThat(run("tune", links, "--truth", truth, "--qualify-ids").out()).contains("\"f1\":1.0");
  }

  /** The graph is 1-2 and 3-4, and each reading of a file has another cost. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          cluster_id,unique_id,cluster/9,1,a/9,2,a/9,3,b/9,4,b   | 4 0
          Node ID,Old Cluster,New Cluster/1,a,a/2,a,b/3,b,c/4,b,d | 0 2
          id,town,team/1,x,a/2,y,a/3,z,a/4,z,b                   | 3
          id,floor,team/1,x,a/2,y,a/3,z,a/4,z,b                  | 1 3
          1,Ann,7/2,Anne,7/3,Bob,8/4,Rob,8                       | 2 0
          u,v/1,a/2,a/3,b/4,b                                    | 0
          """)
  void eachOptionForTheLabelsGivesItsReading(String rows, String costs) throws IOException {
    Path graph = file("1,2\n3,4\n");
    Path labels = file(rows.replace('/', '\n'));
    Outcome first = run("score", graph, labels);
    List<Outcome> readings =
        first.exitCode() == 0 ? List.of(first) : follow(first, "score", graph, labels);

    assertThat(
            readings.stream()
                .map(reading -> reading.out().replaceAll("(?s).*\"cost\":(\\d+).*", "$1")))
        .containsExactly(costs.split(" "));
  }

  /** The labels join 1 with 2, and nothing else. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          id_a,id_b/1,2/3,4                         | 0.5 1.0
          2,1/4,3                                   | 0.5 1.0
          id,cluster,true_id/1,a,x/2,a,x/3,b,y/4,c,y | 1.0 0.5
          """)
  void eachOptionForTheTruthGivesItsReading(String rows, String recalls) throws IOException {
    Object[] command = {
      "score",
      file("1,2\n3,4\n"),
      file("1,a\n2,a\n3,b\n4,c\n"),
      "--truth",
      file(rows.replace('/', '\n'))
    };

    assertThat(
            follow(run(command), command).stream()
                .map(reading -> reading.out().replaceAll("(?s).*\"recall\":([\\d.]+).*", "$1")))
        .containsExactly(recalls.split(" "));
  }

  @Test
  void labelledPairsAreNoTruthOfVertices() throws IOException {
    Object[] command = {
      "score",
      file("1,2\n3,4\n"),
      file("1,a\n2,a\n3,b\n4,b\n"),
      "--truth",
      file("id,ltable_id,rtable_id,label\n1,1,2,1\n2,3,4,0\n")
    };

    assertThat(follow(run(command), command).get(0).out())
        .contains("\"precision\":0.5", "\"recall\":1.0");
  }

  @Test
  void aListOfMatchesIsClosedUnderChainsAndLeavesTheRestApart() throws IOException {
    Path graph = file("1,2\n2,3\n4,5\n");
    Path labels = file("1,a\n2,a\n3,a\n4,b\n5,b\n");

    Outcome scored =
        run("score", graph, labels, "--truth", file("u,v\n1,2\n3,2\n"), "--truth-pairs");

    assertThat(scored.out()).contains("\"precision\":0.75", "\"recall\":1.0");
    assertThat(scored.err()).contains("2 vertices that it leaves out");
  }

  @Test
  void messagesAboutTheTruthSuggestOnlyItsOwnOptions() throws IOException {
    Object[] command = {
      "score",
      file("1,2\n3,4\n"),
      file("1,a\n2,a\n3,b\n4,c\n"),
      "--truth-pairs",
      "--truth",
      file("u,v,gold,predicted\n1,2,1,1\n3,4,0,1\n")
    };

    assertThat(follow(run(command), command))
        .extracting(reading -> reading.out().contains("\"recall\":1.0"))
        .containsExactly(true, false, false);
  }

  @Test
  void tuneObeysRulesAsClusterDoes() throws IOException {
    Path pairs = file("u,v,score\na,b,0.9\nc,d,0.95\n");
    Path truth = file("vertex,entity\na,1\nb,1\nc,2\nd,3\ne,1\n");
    Path rules = file("different,c,d\nsame,a,e\n");

    Outcome tuned = run("tune", pairs, "--truth", truth, "--rules", rules);
    List<Object> cluster =
        new ArrayList<>(List.of("cluster", pairs, "--in-process", "--rules", rules));
    new ObjectMapper()
        .readTree(tuned.out())
        .get("options")
        .forEach(option -> cluster.add(option.asText()));
    Path labels = file(run(cluster.toArray()).out());

    assertThat(run("tune", pairs, "--truth", truth).out()).contains("\"f1\":0.4");
    assertThat(tuned.out()).contains("\"f1\":1.0");
    assertThat(run("score", pairs, labels, "--truth", truth).out()).contains("\"f1\":1.0");
  }

  @Test
  void labelsAreNotWrittenAmongTheParts() throws IOException {
    file("1,2\n");

    assertThat(run("cluster", directory, "--out", directory.resolve("labels.csv")).failedWith(2))
        .contains("would become a part of the graph");
  }

  /** Runs the command again with each option that its refusal suggests. */
  private static List<Outcome> follow(Outcome refusal, Object... command) {
    assertThat(refusal.exitCode()).as(refusal.err()).isEqualTo(2);
    return suggested(refusal).stream()
        .map(
            option ->
                run(Stream.concat(Stream.of(command), Stream.of(option.split(" "))).toArray()))
        .toList();
  }

  /** Those of a refusal, which is the last line, or else of all notices. */
  private static List<String> suggested(Outcome outcome) {
    List<String> lines = outcome.err().lines().toList();
    String said = outcome.exitCode() == 0 ? outcome.err() : lines.get(lines.size() - 1);
    return OPTION.matcher(said).results().map(MatchResult::group).toList();
  }

  private Path file(String text) throws IOException {
    return Files.writeString(directory.resolve(++files + ".csv"), text);
  }
}
