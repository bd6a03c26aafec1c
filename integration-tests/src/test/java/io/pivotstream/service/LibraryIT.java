package io.pivotstream.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pivotstream.client.internals.TopicCreator;
import io.pivotstream.testing.Launched;
import io.pivotstream.testing.Library;
import io.pivotstream.testing.LiveGraph;
import io.pivotstream.testing.TestBroker;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class LibraryIT {
  @TempDir Path directory;

  @Test
  void theDocumentedApplicationGetsLabelsWithoutTheCommandLinesLibraries() throws Exception {
    String example =
        Pattern.compile("```java\n(.*?)```", Pattern.DOTALL)
            .matcher(Files.readString(Path.of("../docs/library.md")))
            .results()
            .findFirst()
            .orElseThrow()
            .group(1);
    Path source = Files.writeString(directory.resolve("Matcher.java"), example);
    TestBroker broker = TestBroker.shared();
    LiveGraph graph = new LiveGraph(broker.kafka(), "products", directory, config -> config);
    try (Admin admin = broker.kafka().connect();
        var producer = graph.producer(Map.of())) {
      new TopicCreator(admin, 1).ensure("matches", 2, Map.of());
      for (String line : List.of("a,b", "b,c", "c,a", "x,y")) {
        producer.send(new ProducerRecord<>("matches", line.getBytes(UTF_8)));
      }
    }

    try (Launched application =
        Launched.start(
            directory,
            Map.of(),
            Launched.JAVA,
            "-XX:TieredStopAtLevel=1",
            "-cp",
            libraryClassPath(),
            source,
            broker.bootstrapServers(),
            directory.resolve("state"))) {
      await()
          .atMost(LiveGraph.TIMEOUT)
          .failFast(
              () -> assertThat(application.process().isAlive()).as(application.err()).isTrue())
          .ignoreExceptions()
          .untilAsserted(
              () ->
                  assertThat(graph.clusters())
                      .containsExactlyInAnyOrder(Set.of("a", "b", "c"), Set.of("x", "y")));
      application.terminate();
    }
  }

  @Test
  void theLibraryBringsInNeitherAvroNorProtobuf() throws Exception {
    assertThat(Library.jars())
        .extracting(jar -> jar.getFileName().toString())
        .anyMatch(name -> name.startsWith("kafka-streams"))
        .noneMatch(name -> name.matches("(avro|protobuf|wire-|okio|pivotstream-decoders).*"));
  }

  private static String libraryClassPath() throws Exception {
    return Library.jars().stream()
        .map(Path::toString)
        .collect(Collectors.joining(File.pathSeparator));
  }
}
