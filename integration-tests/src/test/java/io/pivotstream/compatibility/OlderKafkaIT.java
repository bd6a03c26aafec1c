package io.pivotstream.compatibility;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Method;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.testing.Changes;
import io.pivotstream.testing.Launched;
import io.pivotstream.testing.Library;
import io.pivotstream.testing.LiveGraph;
import io.pivotstream.testing.SequentialPivot;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The library on the older Kafka jars that the build copies into {@code target/kafka}. */
@Tag("slow")
class OlderKafkaIT {
  @TempDir Path directory;

  /** This finds a newer method, or a missing override, on paths that no run here takes. */
  @Test
  void theLibraryCompilesAgainstTheOldestKafka() throws IOException {
    List<String> arguments = new ArrayList<>(List.of("-proc:none", "-encoding", "UTF-8"));
    arguments.addAll(List.of("-cp", classPath("oldest"), "-d", directory.toString()));
    try (Stream<Path> files = Files.walk(Path.of("../processor/src/main/java"))) {
      files.map(Path::toString).filter(file -> file.endsWith(".java")).forEach(arguments::add);
    }
    ByteArrayOutputStream errors = new ByteArrayOutputStream();

    int exitCode =
        ToolProvider.getSystemJavaCompiler()
            .run(null, errors, errors, arguments.toArray(String[]::new));

    assertThat(exitCode).as(errors.toString(UTF_8)).isZero();
  }

  @Test
  void onTheOldestKafkaAGraphIsClusteredAndRestored() throws Exception {
    List<EdgeChange> changes = Changes.random(1, 200, 3_000, 0.3);
    Ranking ranking = new Ranking(1, Budget.DEFAULT, 1);
    try (LiveGraph graph = new LiveGraph(directory, config -> config)) {
      try (Launched first = serve(graph, "oldest", "first")) {
        first.awaitErr("Serving");
        graph.send(changes.subList(0, 2_000));
        graph.run(Method.PIVOT);
        assertThat(graph.clusters())
            .isEqualTo(SequentialPivot.cluster(changes.subList(0, 2_000), ranking));
        // Too few for a router to send on, so they last only if it saves them before each commit.
        graph.send(changes.subList(2_000, 3_000));
        await().atMost(LiveGraph.TIMEOUT).until(() -> committed(graph) == changes.size());
      }
      try (Launched second = serve(graph, "oldest", "second")) {
        second.awaitErr("Serving");
        assertThat(graph.run(Method.PIVOT).edges()).isEqualTo(Changes.edges(changes).size());
        assertThat(graph.clusters()).isEqualTo(SequentialPivot.cluster(changes, ranking));
        assertThat(second.terminate().err()).doesNotContain("Error");
      }
    }
  }

  @Test
  void anOlderKafkaIsRefusedByNameBeforeAnythingIsWritten() throws Exception {
    try (LiveGraph graph = new LiveGraph(directory, config -> config);
        Launched refused = serve(graph, "refused", "data")) {
      assertThat(refused.awaitExit().err())
          .containsPattern("RefusedException: .* Streams 4\\.0 or later, .* has 3\\.9\\.1");
      assertThat(graph.admin().listTopics().names().get())
          .noneMatch(topic -> topic.startsWith(graph.name() + "."));
    }
  }

  private Launched serve(LiveGraph graph, String kafka, String dataDir) throws IOException {
    return Launched.start(
        directory,
        Map.of(),
        Launched.JAVA,
        "-XX:TieredStopAtLevel=1",
        "-cp",
        classPath(kafka) + File.pathSeparator + Path.of("target/test-classes").toAbsolutePath(),
        LibraryUser.class.getName(),
        graph.kafka().bootstrapServers(),
        graph.name(),
        dataDir);
  }

  private static long committed(LiveGraph graph) {
    return graph.committedOffsets().entrySet().stream()
        .filter(offset -> offset.getKey().topic().equals(graph.topics().edges()))
        .mapToLong(offset -> offset.getValue().offset())
        .sum();
  }

  /** The library's jars, with those in {@code target/kafka/NAME} in place of Kafka's. */
  private static String classPath(String name) throws IOException {
    try (Stream<Path> older = Files.list(Path.of("target/kafka", name))) {
      Stream<Path> others =
          Library.jars().stream()
              .filter(jar -> !jar.getFileName().toString().matches("(kafka|rocksdb).*"));
      return Stream.concat(older, others)
          .map(jar -> jar.toAbsolutePath().toString())
          .collect(joining(File.pathSeparator));
    }
  }
}
