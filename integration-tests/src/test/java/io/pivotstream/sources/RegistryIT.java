package io.pivotstream.sources;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Label;
import io.pivotstream.schemas.Method;
import io.pivotstream.schemas.OutputFormat;
import io.pivotstream.schemas.Reject;
import io.pivotstream.schemas.Summary;
import io.pivotstream.service.Instance;
import io.pivotstream.testing.Changes;
import io.pivotstream.testing.Launched;
import io.pivotstream.testing.LiveGraph;
import io.pivotstream.testing.Probe;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** Apicurio is the registry, and a client in JavaScript writes the edges and reads the labels. */
@EnabledIf(
    value = "io.pivotstream.sources.Installed#registry",
    disabledReason = "Needs Node.js and tools/install")
class RegistryIT {
  private static final List<EdgeChange> CHANGES = Changes.random(1, 200, 1_800, 0.3);

  /**
   * Avro, Protobuf and JSON, and then the second version of each. Each gets a sixth of the changes.
   */
  private static final int FORMS = 6;

  private static final int FLOOD = 50_000;

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path directory;

  private final int port = Launched.freePort();
  private final String registry = "http://127.0.0.1:" + port + "/apis/ccompat/v6";

  @Test
  void everyFormatGivesPlainJsonsLabelsAcrossASchemaChangeAnOutageAndAFlood() throws Exception {
    try (Launched apicurio = startRegistry();
        Relay relay = new Relay(registry);
        LiveGraph plain = new LiveGraph(directory, config -> config.partitions(2));
        LiveGraph graph =
            new LiveGraph(
                directory,
                config ->
                    config
                        .partitions(2)
                        .columns(List.of("left", "right"))
                        .schemaRegistry(relay.url())
                        .output(OutputFormat.AVRO))) {
      plain.launch(plain.config("a"));
      Instance instance = graph.launch(graph.config("a"));
      plain.send(CHANGES);
      plain.run(Method.REFINED);
      awaitRegistry(apicurio);
      List<String[]> forms =
          client("write", CHANGES).stream()
              .map(line -> Json.read(line.getBytes(UTF_8), String[].class))
              .toList();
      relay.open();

      send(graph, 0, share(forms, 0, 1, 2));
      await().atMost(LiveGraph.TIMEOUT).until(() -> instance.changesRead() == CHANGES.size() / 2);
      relay.close();
      send(graph, 0, share(forms, 3, 4, 5));
      await()
          .atMost(LiveGraph.TIMEOUT)
          .until(() -> Probe.metric(instance, "pivotstream_ingest_paused") == 1);
      assertThat(Probe.get(instance, "/v1/status").body())
          .contains("\"paused\"", relay.url() + " does not answer");
      // The other partition goes on, with a schema that is known. A request takes that add back.
      send(graph, 1, Stream.of(Base64.getDecoder().decode(forms.get(0)[0])));
      await()
          .atMost(LiveGraph.TIMEOUT)
          .until(() -> instance.changesRead() == CHANGES.size() / 2 + 1);
      EdgeChange extra = CHANGES.get(0);
      String undo = new String(Json.write(EdgeChange.remove(extra.u(), extra.v())), UTF_8);
      assertThat(Probe.post(instance, "/v1/edges", undo).statusCode()).isEqualTo(200);
      var run = CompletableFuture.supplyAsync(() -> graph.run(Method.REFINED));
      relay.open();

      Summary summary = run.get();
      assertThat(summary.anomalies().rejectedRecords()).isZero();
      assertThat(summary.edges()).isEqualTo(Changes.edges(CHANGES).size());
      assertThat(graph.labels()).isEqualTo(plain.labels());
      assertThat(Probe.metric(instance, "pivotstream_ingest_paused")).isZero();
      assertThat(relay.paths)
          .filteredOn(path -> path.startsWith("/schemas/ids/"))
          .hasSize(FORMS)
          .doesNotHaveDuplicates();
      assertThat(labelsAsTheClientReadsThem(graph)).isEqualTo(plain.labels());
      assertThat(Probe.get(instance, "/v1/runs/" + summary.id() + "/events").body())
          .contains("\"type\":\"created\"");

      assertAFloodIsRejected(graph, relay, forms.get(0)[0]);
    }
  }

  private static void assertAFloodIsRejected(LiveGraph graph, Relay relay, String good) {
    send(graph, 1, Stream.of(unknown(999)));
    assertThat(graph.run(Method.PIVOT).anomalies().rejectedRecords()).isEqualTo(1);
    assertThat(
            Json.read(graph.records(graph.topics().rejects()).get(0).value(), Reject.class)
                .reason())
        .contains("the registry has no schema 999");

    relay.paths.clear();
    Stream<byte[]> flood = IntStream.range(1_000, 1_000 + FLOOD).mapToObj(RegistryIT::unknown);
    send(graph, 1, Stream.concat(flood, Stream.of(Base64.getDecoder().decode(good))));

    assertThat(graph.run(Method.PIVOT).anomalies().rejectedRecords()).isEqualTo(1 + FLOOD);
    assertThat(relay.paths).hasSizeLessThan(FLOOD / 50);
  }

  private Map<String, String> labelsAsTheClientReadsThem(LiveGraph graph) throws Exception {
    Map<String, String> labels = new HashMap<>();
    List<byte[]> values =
        graph.records(graph.topics().labels()).stream().map(record -> record.value()).toList();
    for (String line : client("read", values)) {
      Label label = Json.read(line.getBytes(UTF_8), Label.class);
      labels.put(label.vertex(), label.cluster());
    }
    return labels;
  }

  private static byte[] unknown(int id) {
    return ByteBuffer.allocate(6).putInt(1, id).array();
  }

  private static Stream<byte[]> share(List<String[]> forms, int... wanted) {
    return IntStream.range(0, CHANGES.size())
        .filter(change -> IntStream.of(wanted).anyMatch(form -> form == change % FORMS))
        .mapToObj(change -> Base64.getDecoder().decode(forms.get(change % FORMS)[change]));
  }

  private static void send(LiveGraph graph, int partition, Stream<byte[]> values) {
    try (var producer = graph.producer(Map.of())) {
      values.forEach(
          value ->
              producer.send(new ProducerRecord<>(graph.topics().edges(), partition, null, value)));
    }
  }

  private List<String> client(String mode, List<?> items) throws Exception {
    Path input = Files.write(directory.resolve(mode + ".json"), Json.write(items));
    Path script = Path.of(getClass().getResource("client.js").toURI());
    Map<String, String> modules =
        Map.of("NODE_PATH", Installed.TOOLS.resolve("client/node_modules").toString());
    return Launched.run(directory, modules, "node", script, registry, mode, input)
        .succeeded()
        .out()
        .lines()
        .toList();
  }

  private Launched startRegistry() throws Exception {
    Path jar;
    try (Stream<Path> files = Files.list(Installed.TOOLS.resolve("registry"))) {
      jar = files.filter(file -> file.toString().endsWith("-runner.jar")).findFirst().orElseThrow();
    }
    return Launched.start(
        directory,
        Map.of(),
        Launched.JAVA,
        "-XX:TieredStopAtLevel=1",
        "-XX:+UseSerialGC",
        "-Dquarkus.http.host=127.0.0.1",
        "-Dquarkus.http.port=" + port,
        "-jar",
        jar);
  }

  private void awaitRegistry(Launched apicurio) {
    await()
        .atMost(LiveGraph.TIMEOUT)
        .failFast(() -> assertThat(apicurio.process().isAlive()).as(apicurio.err()).isTrue())
        .ignoreExceptions()
        .untilAsserted(() -> URI.create(registry + "/subjects").toURL().openStream().close());
  }
}
