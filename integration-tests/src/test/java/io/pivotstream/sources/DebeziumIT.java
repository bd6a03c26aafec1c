package io.pivotstream.sources;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.pivotstream.cli.Main;
import io.pivotstream.client.LabelReader;
import io.pivotstream.input.InputFormat;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Method;
import io.pivotstream.schemas.Reject;
import io.pivotstream.schemas.Summary;
import io.pivotstream.service.TopicRole;
import io.pivotstream.testing.Launched;
import io.pivotstream.testing.LiveGraph;
import io.pivotstream.testing.TestBroker;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * Follows {@code docs/postgres.md} with real PostgreSQL, Connect and Debezium. Two more connectors
 * flatten the same table's events, each for a graph of its own.
 */
@EnabledIf(
    value = "io.pivotstream.sources.Installed#debezium",
    disabledReason = "Needs PostgreSQL and tools/install")
class DebeziumIT {
  /** Each pair, with the highest score of its rows. */
  private static final String TABLE =
      """
      SELECT least(left_id, right_id), greatest(left_id, right_id), max(score) FROM matches
      WHERE left_id <> right_id GROUP BY 1, 2""";

  private static final String SOME_ROWS =
      """
      SELECT setseed(0.%d);
      INSERT INTO matches (left_id, right_id, score)
        SELECT floor(random() * 25), floor(random() * 25), random() FROM generate_series(1, 150);
      UPDATE matches SET right_id = floor(random() * 25) WHERE random() < 0.2;
      UPDATE matches SET score = random() WHERE random() < 0.2;
      UPDATE matches SET left_id = NULL WHERE random() < 0.1;
      UPDATE matches SET id = -id WHERE random() < 0.1;
      DELETE FROM matches WHERE random() < 0.3""";

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path directory;

  private final Deque<AutoCloseable> opened = new ArrayDeque<>();
  private final Map<LiveGraph, URI> graphs = new LinkedHashMap<>();
  private final String brokers = TestBroker.shared().bootstrapServers();
  private Postgres postgres;
  private ConnectWorker connect;

  @AfterEach
  void closeAll() throws Exception {
    while (!opened.isEmpty()) {
      opened.pop().close();
    }
  }

  @Test
  void theGraphsFollowTheTableAndTheEntitiesFollowTheLabels() throws Exception {
    connect = open(new ConnectWorker(directory, brokers));
    postgres = open(new Postgres());
    postgres.sql(block("sql", 0));
    // A null that became this default would be a false hub.
    postgres.sql("ALTER TABLE matches ALTER left_id SET DEFAULT 0");
    LiveGraph recipe = serveAsTheManualSays();
    ObjectNode rewritten =
        flattened(
            "rewritten",
            Map.of(
                "transforms.flat.delete.tombstone.handling.mode", "rewrite",
                "value.converter.schemas.enable", "false",
                "decimal.handling.mode", "string"));
    ObjectNode tombstones = flattened("tombstones", Map.of());
    for (JsonNode connector :
        List.of(json(block("json", 0)), json(block("json", 1)), rewritten, tombstones)) {
      connect.add(connector);
    }
    eventually(
        () ->
            assertThat(postgres.sql(block("sql", 1))).isEqualTo(block("text", 0).lines().toList()));

    postgres.sql(
        "INSERT INTO matches (left_id, right_id, score) VALUES (1002, 1001, 0.99), (1001, 1002, 0.4)");
    postgres.sql("DELETE FROM matches WHERE score = 0.99 OR left_id = 2001");
    postgres.sql(SOME_ROWS.formatted(1));
    assertGraphsEqualTheTable();

    List<String> sources = List.of("matches", "rewritten", "tombstones");
    for (String source : sources) {
      connect.stop(source);
    }
    postgres.sql(SOME_ROWS.formatted(2));
    for (String source : sources) {
      connect.resume(source);
    }
    postgres.sql(
        SOME_ROWS.formatted(3) + "; DELETE FROM matches WHERE greatest(left_id, right_id) > 20");
    assertGraphsEqualTheTable();
    eventually(
        () ->
            assertThat(postgres.sql("SELECT vertex || '=' || cluster FROM entities"))
                .hasSize(21)
                .containsExactlyInAnyOrderElementsOf(
                    LabelReader.read(recipe.kafka(), recipe.topics()).entrySet().stream()
                        .map(String::valueOf)
                        .toList()));

    postgres.sql("TRUNCATE matches");
    eventually(
        () ->
            assertThat(recipe.records(recipe.topics().rejects()))
                .extracting(record -> Json.read(record.value(), Reject.class).reason())
                .singleElement()
                .asString()
                .contains("truncate"));
  }

  private void assertGraphsEqualTheTable() {
    List<String> table = postgres.sql(TABLE);
    assertThat(
            postgres.sql(
                "SELECT count(*) > %d FROM matches WHERE left_id <> right_id"
                    .formatted(table.size())))
        .as("some pairs have several rows")
        .containsExactly("t");
    graphs.forEach(
        (graph, address) ->
            eventually(
                () -> {
                  Summary summary = graph.run(Method.REFINED);
                  assertThat(summary.edges()).as(graph.name()).isEqualTo(table.size());
                  assertThat(edges(graph, address))
                      .as(graph.name())
                      .containsExactlyInAnyOrderElementsOf(table);
                  assertThat(summary.anomalies().rejectedRecords()).isZero();
                  assertThat(summary.anomalies().repeatedEdges()).isZero();
                  assertThat(summary.anomalies().examples()).isEmpty();
                }));
  }

  /** As the service shows them, in the form of {@link #TABLE}'s rows. */
  private static List<String> edges(LiveGraph graph, URI address) throws Exception {
    List<String> edges = new ArrayList<>();
    for (String vertex : graph.labels().keySet()) {
      try (var in =
          address.resolve("/v1/vertices/" + vertex + "/neighbours").toURL().openStream()) {
        for (JsonNode neighbour : Json.read(in.readAllBytes(), JsonNode.class).path("neighbours")) {
          int other = Integer.parseInt(neighbour.path("vertex").asText());
          if (Integer.parseInt(vertex) < other) {
            edges.add(
                String.format(
                    Locale.ROOT, "%s|%d|%.3f", vertex, other, neighbour.path("score").asDouble()));
          }
        }
      }
    }
    return edges;
  }

  private LiveGraph serveAsTheManualSays() throws Exception {
    List<Object> command =
        new ArrayList<>(
            List.of(
                Launched.JAVA,
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
    command.addAll(
        List.of(block("sh", 0).replace("./pivotstream", "").strip().split("[\\s\\\\]+")));
    int port = Launched.freePort();
    command.addAll(List.of("--http", "127.0.0.1:" + port));
    Launched serve = open(Launched.start(directory, Map.of(), command.toArray()));
    LiveGraph graph =
        open(new LiveGraph(TestBroker.shared().kafka(), "crm", directory, config -> config));
    URI address = URI.create("http://127.0.0.1:" + port);
    await()
        .atMost(LiveGraph.TIMEOUT)
        .failFast(() -> assertThat(serve.process().isAlive()).as(serve.err()).isTrue())
        .ignoreExceptions()
        .untilAsserted(() -> address.resolve("/health/live").toURL().openStream().close());
    graphs.put(graph, address);
    return graph;
  }

  /** Starts a graph, and gives the manual's source connector as changed to feed it flat rows. */
  private ObjectNode flattened(String name, Map<String, String> settings) throws Exception {
    LiveGraph graph =
        open(
            new LiveGraph(
                directory,
                config ->
                    config
                        .topic(TopicRole.EDGES, name + ".public.matches")
                        .partitions(2)
                        .input(InputFormat.DEBEZIUM)
                        .columns(List.of("left_id", "right_id", "score"))
                        .weighted(true)));
    graphs.put(graph, graph.launch(graph.config("a")).address());
    ObjectNode connector = json(block("json", 0)).put("name", name);
    ObjectNode config = connector.withObjectProperty("config");
    List.of("topic.prefix", "slot.name", "publication.name").forEach(key -> config.put(key, name));
    config.put("transforms", "flat");
    config.put("transforms.flat.type", "io.debezium.transforms.ExtractNewRecordState");
    config.put("transforms.flat.replace.null.with.default", "false");
    settings.forEach(config::put);
    return connector;
  }

  /** One of the manual's fenced blocks, with this test's addresses. */
  private String block(String language, int index) throws Exception {
    return Pattern.compile("(?s)```" + language + "\n(.*?)```")
        .matcher(Files.readString(Path.of("../docs/postgres.md")))
        .results()
        .toList()
        .get(index)
        .group(1)
        .replace("5432", Integer.toString(postgres.port()))
        .replace("localhost:9092", brokers)
        .replace("localhost", "127.0.0.1");
  }

  private void eventually(ThrowingRunnable assertion) {
    await()
        .atMost(LiveGraph.TIMEOUT)
        .pollInSameThread()
        .pollInterval(Duration.ofMillis(300))
        .failFast(connect::checkNoneHasFailed)
        .untilAsserted(assertion);
  }

  private static ObjectNode json(String text) {
    return Json.read(text.getBytes(UTF_8), ObjectNode.class);
  }

  private <T extends AutoCloseable> T open(T resource) {
    opened.push(resource);
    return resource;
  }
}
