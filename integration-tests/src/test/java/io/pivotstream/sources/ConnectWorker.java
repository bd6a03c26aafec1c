package io.pivotstream.sources;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.pivotstream.schemas.Json;
import io.pivotstream.testing.Launched;
import io.pivotstream.testing.LiveGraph;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A real Kafka Connect worker in a process of its own, with Debezium's connectors. */
final class ConnectWorker implements AutoCloseable {
  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final URI root = URI.create("http://127.0.0.1:" + Launched.freePort());
  private final Launched worker;

  /** Does not wait for it to start. */
  ConnectWorker(Path directory, String bootstrapServers) throws IOException {
    Path properties =
        Files.write(
            directory.resolve("worker.properties"),
            List.of(
                "bootstrap.servers=" + bootstrapServers,
                "listeners=" + root,
                "key.converter=org.apache.kafka.connect.json.JsonConverter",
                "value.converter=org.apache.kafka.connect.json.JsonConverter",
                "offset.storage.file.filename=" + directory.resolve("offsets"),
                "plugin.discovery=service_load"));
    worker =
        Launched.start(
            directory,
            Map.of(),
            Launched.JAVA,
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-Dorg.slf4j.simpleLogger.defaultLogLevel=warn",
            "-cp",
            Installed.TOOLS.resolve("connect") + "/*",
            "org.apache.kafka.connect.cli.ConnectStandalone",
            properties);
  }

  void add(JsonNode connector) throws Exception {
    await()
        .atMost(LiveGraph.TIMEOUT)
        .ignoreException(ConnectException.class)
        .failFast(() -> assertThat(worker.process().isAlive()).as(worker.err()).isTrue())
        .until(() -> send("GET", "/health", "").statusCode() == 200);
    call("POST", "/connectors", connector.toString());
  }

  /** Returns once its task has ended. */
  void stop(String connector) throws Exception {
    call("PUT", "/connectors/" + connector + "/stop", "");
    await().atMost(LiveGraph.TIMEOUT).until(() -> status(connector).path("tasks").isEmpty());
  }

  /** Returns once its task runs. A standalone worker can deadlock if two resume at once. */
  void resume(String connector) throws Exception {
    call("PUT", "/connectors/" + connector + "/resume", "");
    await()
        .atMost(LiveGraph.TIMEOUT)
        .until(() -> status(connector).at("/tasks/0/state").asText().equals("RUNNING"));
  }

  void checkNoneHasFailed() throws Exception {
    assertThat(call("GET", "/connectors?expand=status", "")).doesNotContain("FAILED");
  }

  @Override
  public void close() {
    worker.close();
  }

  private JsonNode status(String connector) throws Exception {
    return Json.read(
        call("GET", "/connectors/" + connector + "/status", "").getBytes(UTF_8), JsonNode.class);
  }

  private String call(String method, String path, String body) throws Exception {
    HttpResponse<String> response = send(method, path, body);
    assertThat(response.statusCode()).as(response.body()).isLessThan(300);
    return response.body();
  }

  private HttpResponse<String> send(String method, String path, String body) throws Exception {
    return http.send(
        HttpRequest.newBuilder(root.resolve(path))
            .timeout(LiveGraph.TIMEOUT)
            .header("Content-Type", "application/json")
            .method(method, HttpRequest.BodyPublishers.ofString(body))
            .build(),
        HttpResponse.BodyHandlers.ofString());
  }
}
