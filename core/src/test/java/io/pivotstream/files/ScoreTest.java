package io.pivotstream.files;

import static io.pivotstream.files.Samples.labels;
import static io.pivotstream.files.Samples.read;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.pivotstream.schemas.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class ScoreTest {
  private final List<String> notices = new ArrayList<>();

  @Property(seed = "1", tries = 100)
  void equalsACountOverAllPairs(@ForAll Random random) {
    int[] cluster = random.ints(20, 0, 4).toArray();
    int[] entity = random.ints(20, 0, 4).toArray();
    StringBuilder graph = new StringBuilder("u,v\n");
    long cost = 0;
    int[][] pairs = new int[2][2];
    for (int u = 0; u < cluster.length; u++) {
      for (int v = 0; v < u; v++) {
        boolean edge = random.nextInt(4) == 0;
        graph.append(edge ? u + "," + v + "\n" : "");
        cost += edge != (cluster[u] == cluster[v]) ? 1 : 0;
        pairs[cluster[u] == cluster[v] ? 1 : 0][entity[u] == entity[v] ? 1 : 0]++;
      }
    }
    double precision = pairs[1][1] / (double) (pairs[1][1] + pairs[1][0]);
    double recall = pairs[1][1] / (double) (pairs[1][1] + pairs[0][1]);

    Score score = Score.of(read(graph.toString()), file(cluster), file(entity), notices::add);

    assertThat(score.cost()).isEqualTo(cost);
    assertThat(score.precision()).isEqualTo(precision);
    assertThat(score.recall()).isEqualTo(recall);
    assertThat(score.f1()).isCloseTo(2 / (1 / precision + 1 / recall), within(1e-12));
  }

  @Example
  void scoresWhatAChangeFileLeaves() {
    GraphFile changes = read("+ 1 2\n+ 2 3\n+ 3 4\n- 4 3\n");

    Score score = Score.of(changes, labels("1,a\n2,a\n3,a\n"), null, notices::add);

    assertThat(Json.write(score))
        .asString(UTF_8)
        .isEqualTo(
            "{\"cost\":1,\"cutEdges\":0,\"missingEdges\":1,\"vertices\":3,\"edges\":2,\"clusters\":1}");
  }

  @Example
  void saysWhichVerticesTheFilesDoNotShare() {
    Score score =
        Score.of(read("1 2\n"), labels("1,a\n2,a\n9,a\n"), labels("1,x\n2,x\n3,x\n"), notices::add);

    assertThat(score.cost()).isEqualTo(2);
    assertThat(score.precision()).isEqualTo(1.0);
    assertThat(score.recall()).isEqualTo(1 / 3.0);
    assertThat(notices)
        .containsExactly(
            "1 vertex is labelled but not in the graph, and so without edges.",
            "1 vertex is in the truth but not labelled, and so each alone.",
            "1 vertex is labelled but not in the truth, and so not compared.");
  }

  @Example
  void refusesLabelsOrATruthForAnotherGraph() {
    assertThatThrownBy(() -> Score.of(read("1 2\n"), labels("1,a\n"), null, notices::add))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("g: \"2\" has an edge in g but no label.");
    assertThatThrownBy(
            () -> Score.of(read("1 2\n"), labels("1,a\n2,a"), labels("7,a"), notices::add))
        .hasMessageContaining("none of its vertices");
    assertThatThrownBy(
            () -> Score.of(read("1 2\n"), labels("1,a\n2,a"), labels("id,entity"), notices::add))
        .hasMessageContaining("a header but no labels");
  }

  @Example
  void saysWhenIdsOnlyLookTheSame() {
    GraphFile graph = read("u,v\n1,Zo\u00eb\n");
    LabelFile composed = labels("vertex,cluster\n1,a\nZo\u00eb,a\n");
    LabelFile decomposed = labels("vertex,cluster\n1,a\nZoe\u0308,a\n");

    assertThatThrownBy(() -> Score.of(graph, decomposed, null, notices::add))
        .hasMessageContaining("accents are stored differently");
    Score.of(graph, composed, decomposed, notices::add);
    assertThat(notices).anyMatch(notice -> notice.contains("accents are stored differently"));
  }

  private static LabelFile file(int[] clusters) {
    return labels(
        IntStream.range(0, clusters.length)
            .mapToObj(v -> v + "," + clusters[v])
            .collect(Collectors.joining("\n", "vertex,cluster\n", "")));
  }
}
