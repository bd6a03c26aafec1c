package io.pivotstream.cli;

import static io.pivotstream.testing.Launched.PIVOTSTREAM;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Summary;
import io.pivotstream.testing.Launched;
import io.pivotstream.testing.Launched.Outcome;
import io.pivotstream.testing.MessageSchemas;
import io.pivotstream.testing.ReferenceGraphs;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code cluster} as a process: a real graph, and the ways in which it can be cut short. */
@Tag("slow")
class ClusterIT {
  private static final Map<String, String> SMALL_HEAP = Map.of("JAVA_OPTS", "-Xmx256m");

  @TempDir Path temp;

  @Test
  void clustersEnronThroughTheEmbeddedBroker() throws IOException {
    Path enron = ReferenceGraphs.path("graphs/email-Enron.txt.gz");
    Object[] command = {
      PIVOTSTREAM,
      "cluster",
      enron,
      "--method",
      "pivot",
      "--out",
      "labels.csv",
      "--summary",
      "run.json"
    };

    Outcome outcome = Launched.run(temp, Map.of(), command).succeeded();

    byte[] summary = Files.readAllBytes(temp.resolve("run.json"));
    MessageSchemas.assertValid("summary", summary);
    assertThat(
            Json.read(summary, Summary.class).offsets().values().stream().mapToLong(n -> n).sum())
        .isEqualTo(183_831);
    assertThat(outcome.out()).isEmpty();
    assertThat(outcome.err())
        .containsSubsequence("Starting Kafka...", "Sending", "36,692 vertices, 183,831 edges");
    assertThat(Files.readString(temp.resolve("labels.csv")))
        .hasLineCount(1 + 36_692)
        .isEqualTo(InThisJvm.run("cluster", enron, "--method", "pivot", "--in-process").out());
  }

  @Test
  void aScoredChangeFileWithRulesGivesTheSameThroughKafkaAsInProcess() throws IOException {
    Random random = new Random(1);
    StringBuilder rows = new StringBuilder("op,u,v,score\n");
    for (int row = 0; row < 6000; row++) {
      int u = random.nextInt(200);
      int v = (u + random.nextInt(25)) % 200;
      int score = random.nextInt(70) + (u / 20 == v / 20 ? 40 : -5);
      rows.append(
          "%s,%d,%d,%s\n"
              .formatted(row % 4 == 0 ? "remove" : "add", u, v, row % 7 == 0 ? "" : score));
    }
    Path changes = Files.writeString(temp.resolve("changes.csv"), rows);
    String options =
        "--weighted --score-range 0,100 --min-score 10 --threshold 0.6 --missing 0.1 --budget 4 --details";
    List<Object> command =
        new ArrayList<>(List.of("cluster", changes, "--summary", temp.resolve("run.json")));
    command.addAll(List.of(options.split(" ")));
    Stream<String> rules =
        IntStream.range(0, 60)
            .mapToObj(
                row ->
                    "%s %d %d"
                        .formatted(
                            row % 2 == 0 ? "same" : "different",
                            random.nextInt(20),
                            185 + random.nextInt(20)));
    command.addAll(List.of("--rules", Files.write(temp.resolve("rules.txt"), rules.toList())));

    String local =
        InThisJvm.run(Stream.concat(command.stream(), Stream.of("--in-process")).toArray())
            .succeeded()
            .out();
    Summary expected = Json.read(Files.readAllBytes(temp.resolve("run.json")), Summary.class);
    command.add(0, PIVOTSTREAM);
    String brokered = Launched.run(temp, Map.of(), command.toArray()).succeeded().out();
    Summary summary = Json.read(Files.readAllBytes(temp.resolve("run.json")), Summary.class);

    assertThat(brokered).contains(",false\n", ",true\n").isEqualTo(local);
    assertThat(summary.objective()).isNotNull().isEqualTo(expected.objective());
    assertThat(summary.rules())
        .usingRecursiveComparison()
        .ignoringFields("offset")
        .isEqualTo(expected.rules());
    assertThat(summary.rules().setAside()).isPositive();
    assertThat(summary.anomalies()).isEqualTo(expected.anomalies());
    assertThat(summary.anomalies().unmatchedRemovals()).isPositive();
  }

  @Test
  void aSignalLeavesNothingBehindAndTheOutputAsItWas() throws IOException {
    Path results = Files.createDirectory(temp.resolve("results"));
    Path labels = Files.writeString(results.resolve("labels.csv"), "earlier");
    try (Launched cluster =
        Launched.start(
            temp, Map.of(), PIVOTSTREAM, "cluster", pathGraph(100_000), "--out", labels)) {
      cluster.awaitErr("Sketching");
      assertThat(cluster.process().descendants()).isEmpty();
      assertThat(cluster.temporaryFiles()).isNotEmpty();

      assertThat(cluster.terminate().failedWith(143)).endsWith("...");
      assertThat(cluster.temporaryFiles()).isEmpty();
    }
    assertThat(labels).hasContent("earlier");
    try (Stream<Path> files = Files.list(results)) {
      assertThat(files).containsExactly(labels);
    }
  }

  @Test
  void aHeapThatIsTooSmallIsNamedWithTheRemedy() throws IOException {
    Map<String, String> tiny = Map.of("JAVA_OPTS", "-Xmx48m");
    Outcome outcome =
        Launched.run(temp, tiny, PIVOTSTREAM, "cluster", pathGraph(250_000), "--in-process");

    assertThat(outcome.failedWith(1)).contains("Out of memory", "JAVA_OPTS=-Xmx");
  }

  @Test
  void inputPastALimitIsRefusedWithASmallHeap() throws IOException {
    Path bomb = temp.resolve("bomb.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(bomb))) {
      out.write("+ a b\n".repeat(200_000).getBytes(UTF_8));
    }
    byte[] member = Files.readAllBytes(bomb);
    try (OutputStream out = Files.newOutputStream(bomb)) {
      for (int i = 0; i < 4_000; i++) {
        out.write(member);
      }
    }
    String deep = "{\"u\":\"a\",\"v\":\"b\",\"x\":" + "[".repeat(65) + "]".repeat(65) + "}";

    assertThat(refusalOf(bomb)).contains("bomb.gz", "limit");
    assertThat(refusalOf("a b\n" + "x".repeat(2 << 20))).contains("input:2", "1 MiB");
    assertThat(refusalOf("a b\nb " + "x".repeat(1025))).contains("input:2", "1,024");
    assertThat(refusalOf(deep)).contains("input:1", "64");
  }

  private String refusalOf(String text) throws IOException {
    return refusalOf(Files.writeString(temp.resolve("input"), text));
  }

  private String refusalOf(Path file) {
    Outcome outcome = Launched.run(temp, SMALL_HEAP, PIVOTSTREAM, "cluster", file);
    assertThat(outcome.err()).hasLineCount(1);
    return outcome.failedWith(2);
  }

  private Path pathGraph(int edges) throws IOException {
    return Files.write(
        temp.resolve("path.txt"),
        IntStream.range(0, edges).mapToObj(i -> i + " " + (i + 1)).toList());
  }
}
