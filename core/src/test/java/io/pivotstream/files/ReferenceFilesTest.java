package io.pivotstream.files;

import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.testing.ReferenceGraphs;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;

class ReferenceFilesTest {
  @Test
  void everyReferenceGraphLoadsWithNoOptions() {
    assertThat(ReferenceGraphs.all())
        .isNotEmpty()
        .allSatisfy(
            graph ->
                assertThat((long) GraphFile.read(graph.path(), ReadOptions.DEFAULT).size())
                    .as(graph.name())
                    .isEqualTo(graph.edges()));
  }

  @Test
  void theContentAloneTellsTheFormat() throws IOException {
    for (String name : new String[] {"graphs/PGPgiantcompo.graph", "graphs/polblogs.mtx"}) {
      ReferenceGraphs.Graph graph = ReferenceGraphs.get(name);
      try (InputStream in = Files.newInputStream(graph.path())) {
        assertThat((long) GraphFile.read("pipe", in, ReadOptions.DEFAULT).size())
            .isEqualTo(graph.edges());
      }
    }
  }

  @Test
  void thePublishedTruthScoresPerfectlyAgainstItself() {
    GraphFile graph =
        GraphFile.read(
            ReferenceGraphs.path("graphs/famer-geo-0.8.edges.json"), ReadOptions.DEFAULT);
    LabelFile truth = LabelFile.read(ReferenceGraphs.path("graphs/famer-geo.truth.csv"));

    Score score = Score.of(graph, truth, truth, notice -> {});

    assertThat(score.f1()).isEqualTo(1.0);
    assertThat(score.cost())
        .isBetween(
            ReferenceGraphs.get("graphs/famer-geo-0.8.edges.json").bestCost(), score.edges());
  }
}
