package io.pivotstream.local;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.pivotstream.schemas.ClusterEvent;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Rule;
import io.pivotstream.sketch.Budget;
import io.pivotstream.testing.Changes;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LocalGraphTest {
  @Test
  void theDocumentedExamplePrintsWhatItsCommentsSay(@TempDir Path directory) throws Exception {
    String example =
        Pattern.compile("```java\n(.*?)```", Pattern.DOTALL)
            .matcher(Files.readString(Path.of("../docs/library.md")))
            .results()
            .map(block -> block.group(1))
            .filter(block -> block.contains("LocalGraph"))
            .findFirst()
            .orElseThrow();
    String program =
        "import io.pivotstream.local.*; class Example { public static void main(String[] args) {\n"
            + example
            + "}}";
    Process java =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Files.writeString(directory.resolve("Example.java"), program).toString())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();

    assertThat(new String(java.getInputStream().readAllBytes(), UTF_8).lines())
        .isNotEmpty()
        .containsExactlyElementsOf(
            example
                .lines()
                .filter(line -> line.contains("println"))
                .map(line -> line.substring(line.indexOf("// ") + 3))
                .toList());
    assertThat(java.waitFor()).isZero();
  }

  @Property(seed = "1", tries = 20)
  void aPairsLastChangeWins(@ForAll long seed) {
    Random random = new Random(seed);
    LocalGraph graph = LocalGraph.builder().budget(new Budget(4)).build();
    Set<Set<String>> pairs = new HashSet<>();
    for (int change = 0; change < 600; change++) {
      String u = "v" + random.nextInt(20);
      String v = "v" + random.nextInt(20);
      if (random.nextBoolean()) {
        graph.add(u, v);
        pairs.add(new HashSet<>(List.of(u, v)));
      } else {
        graph.remove(u, v);
        pairs.remove(new HashSet<>(List.of(u, v)));
      }
    }
    LocalGraph plain = LocalGraph.builder().budget(new Budget(4)).counted(true).build();
    pairs.stream().map(List::copyOf).forEach(p -> plain.add(p.get(0), p.get(p.size() - 1)));

    Clusters clusters = graph.cluster();

    assertThat(clusters.anomalies()).isEmpty();
    assertThat(clusters.labels()).isEqualTo(plain.cluster().labels());
  }

  @Test
  void aLaterCallKeepsTheIdsAndTellsWhatChanged() {
    List<EdgeChange> edges = Changes.planted(1, 20, 5, 1, 0);
    LocalGraph graph = LocalGraph.create();
    edges.forEach(edge -> graph.add(edge.u(), edge.v()));
    Clusters first = graph.cluster();
    graph.add("x", "y");

    Clusters second = graph.cluster();

    List<String> changed = new ArrayList<>();
    second.forEachChange((vertex, label) -> changed.add(vertex));
    assertThat(changed).containsExactlyInAnyOrder("x", "y");
    assertThat(second.labels()).containsAllEntriesOf(first.labels());
    assertThat(second.count()).isEqualTo(5);
    assertThat(second.events().stream().collect(Collectors.toMap(e -> e.cluster(), e -> e.type())))
        .containsOnlyKeys(second.clusterOf("x"))
        .containsValue(ClusterEvent.Type.CREATED);
    assertThat(first.clusterOf("x")).isNull();
  }

  @Test
  void theNewestRuleHoldsUntilItIsWithdrawn() {
    LocalGraph graph = LocalGraph.create();
    graph.add("a", "b");
    graph.putRule("together", Rule.same("a", "b"));
    graph.putRule("apart", Rule.different("a", "b"));
    assertThat(graph.cluster().count()).isEqualTo(2);

    graph.putRule("together", Rule.same("a", "b"));
    assertThat(graph.cluster().count()).isEqualTo(1);

    graph.withdrawRule("together");
    assertThat(graph.cluster().count()).isEqualTo(2);
  }

  @Test
  void aCountedGraphReportsARepeat() {
    LocalGraph graph = LocalGraph.builder().counted(true).build();
    graph.add("a", "b");
    graph.add("b", "a");

    assertThat(graph.cluster().anomalies()).singleElement().asString().contains("added 2 times");
  }

  @Test
  void refusesAnEmptyId() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> LocalGraph.create().add("a", ""))
        .withMessage("\"v\" is empty");
  }
}
