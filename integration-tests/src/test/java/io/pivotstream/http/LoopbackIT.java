package io.pivotstream.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pivotstream.input.InputFormat;
import io.pivotstream.schemas.Topics;
import io.pivotstream.service.ServiceConfig;
import io.pivotstream.testing.Launched;
import io.pivotstream.testing.LiveGraph;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.kafka.streams.state.HostInfo;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An instance with no token, on a graph that reads Debezium's events. */
class LoopbackIT {
  private static LiveGraph graph;
  private static Api api;

  @BeforeAll
  static void start(@TempDir Path directory) {
    graph = new LiveGraph(directory, config -> config.partitions(1).input(InputFormat.DEBEZIUM));
    int port = Launched.freePort();
    ServiceConfig.Builder config =
        graph
            .config("only")
            .http(new HostInfo("127.0.0.1", port))
            .advertise(new HostInfo("pivotstream.localhost", port));
    api = new Api(graph.start(config).address(), null);
  }

  @AfterAll
  static void stop() {
    graph.close();
  }

  @Test
  void anotherWebPageCanNeitherReadNorWrite() {
    for (String origin : List.of("https://example.test", "null", "http://127.0.0.1:1")) {
      api.get("/v1/runs", "Origin", origin).refused(403);
      api.post("/v1/runs", "", "Origin", origin).refused(403);
      api.post("/v1/rules", "{\"type\":\"same\",\"u\":1,\"v\":2}", "Origin", origin).refused(403);
      api.delete("/v1/rules/any", "Origin", origin).refused(403);
    }
    api.get("/v1/runs", "Sec-Fetch-Site", "cross-site").refused(403);
    api.get("/metrics", "Sec-Fetch-Site", "same-site").refused(403);
    assertThat(graph.records(graph.topics().control())).isEmpty();

    api.get("/v1/runs", "Origin", api.root().toString(), "Sec-Fetch-Site", "same-origin").ok();
    assertThat(api.get("/", "Sec-Fetch-Site", "cross-site").status()).as("a link").isEqualTo(200);
  }

  @ParameterizedTest
  @CsvSource({
    "localhost:9000, 200",
    "'[::1]:8080', 200",
    "Pivotstream.localhost, 200",
    "example.test, 403",
    "localhost.example.test, 403",
    "127.0.0.1.example.test, 403"
  })
  void itAnswersOnlyToItsOwnNames(String host, int status) throws IOException {
    assertThat(api.raw("GET /v1/runs", "Host: " + host)).startsWith("HTTP/1.1 " + status);
  }

  @Test
  void aDebeziumGraphTakesNoEdgeMessages() {
    assertThat(api.post("/v1/edges", "{\"u\":1,\"v\":2}").refused(409)).contains("Debezium");
  }

  @Test
  void aGraphWithNoRulesTopicSaysSoAndTakesNoRule() throws Exception {
    String topic = Topics.rules(graph.name());
    graph.admin().deleteTopics(List.of(topic)).all().get();
    await()
        .atMost(LiveGraph.TIMEOUT)
        .until(() -> api.await("/v1/rules").path("unavailable").asText().contains(topic));
    assertThat(api.post("/v1/rules", "{\"type\":\"same\",\"u\":1,\"v\":2}").refused(409))
        .contains(topic);
    assertThat(api.delete("/v1/rules/any").refused(409)).contains(topic);
  }
}
