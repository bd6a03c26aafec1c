package io.pivotstream.tuning;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.clustering.Options;
import io.pivotstream.clustering.ScoredEdges;
import io.pivotstream.clustering.Solver;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.clustering.rules.RuleSet;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.testing.ReferenceGraphs;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QualityOnMatchesTest {
  private static final Ranking RANKING = new Ranking(1, Budget.DEFAULT, 1);

  @Test
  void theDefaultsFindTheEntitiesInMatchersProbabilities() throws IOException {
    DoubleSummaryStatistics f1 = new DoubleSummaryStatistics();
    for (Map<String, String> row : expected()) {
      if (row.get("scores").equals("probability")) {
        SparseGraph graph = edges(row.get("name")).gather(RANKING, 0, score -> score);
        Truth truth = new Truth(truth(row.get("name")));
        f1.accept(
            truth
                .compare(
                    Solver.firstClusters(graph, Options.DEFAULT, RuleSet.NONE),
                    truth.entities(graph))
                .f1());
      }
    }
    assertThat(f1.getCount()).isEqualTo(8);
    assertThat(f1.getAverage()).isGreaterThanOrEqualTo(0.89);
  }

  @Test
  void tuningDoesAsWellAsTheBestComponents() throws IOException {
    String name = "splink-fake-1000";
    Map<String, String> row =
        expected().stream().filter(found -> found.get("name").equals(name)).findAny().orElseThrow();

    Tuning tuning =
        new Tuner(edges(name), score -> score, truth(name), RuleSet.NONE, RANKING)
            .tune((done, total) -> {});

    assertThat(tuning.components().pairwise().f1())
        .isGreaterThanOrEqualTo(Double.parseDouble(row.get("components_best")) - 0.002);
    assertThat(tuning.best().pairwise().f1()).isGreaterThan(tuning.components().pairwise().f1());
  }

  @ParameterizedTest
  @CsvSource({"abt-buy, 0.87", "famer-settlements, 0.97", "musicbrainz, 0.985"})
  void distinctSourcesLinkTablesThatHaveNoDuplicates(String name, double least) throws IOException {
    SparseGraph graph = edges(name).gather(RANKING, 0, score -> score);
    Truth truth = new Truth(truth(name));

    int[] clusters =
        Solver.firstClusters(graph, Options.DEFAULT.withDistinctSources("all"), RuleSet.NONE);

    assertThat(truth.compare(clusters, truth.entities(graph)).f1()).isGreaterThanOrEqualTo(least);
    assertThat(
            IntStream.range(0, clusters.length)
                .mapToObj(v -> clusters[v] + " " + graph.id(v).split(":", -1)[0])
                .distinct())
        .hasSize(clusters.length);
  }

  private static List<Map<String, String>> expected() throws IOException {
    List<String> lines = Files.readAllLines(ReferenceGraphs.path("matches/expected.tsv"));
    List<String> header = List.of(lines.get(0).split("\t"));
    return lines.stream()
        .skip(1)
        .map(line -> line.split("\t", -1))
        .map(
            row ->
                header.stream()
                    .collect(Collectors.toMap(name -> name, name -> row[header.indexOf(name)])))
        .toList();
  }

  private static ScoredEdges edges(String name) throws IOException {
    ScoredEdges edges = new ScoredEdges();
    for (String[] row : rows(name + ".pairs.csv.gz")) {
      edges.add(row[0].getBytes(UTF_8), row[1].getBytes(UTF_8), Double.parseDouble(row[2]));
    }
    return edges;
  }

  private static Map<String, String> truth(String name) throws IOException {
    return rows(name + ".truth.csv.gz").stream()
        .collect(Collectors.toMap(row -> row[0], row -> row[1]));
  }

  private static List<String[]> rows(String file) throws IOException {
    try (InputStream in =
        new GZIPInputStream(Files.newInputStream(ReferenceGraphs.path("matches/" + file)))) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .skip(1)
          .map(line -> line.split(","))
          .toList();
    }
  }
}
