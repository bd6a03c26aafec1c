package io.pivotstream.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.testing.LiveGraph;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.awaitility.Awaitility;

/** A client of one instance, which holds every answer to the OpenAPI file. */
record Api(URI root, String token) {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  record Answer(int status, String text, HttpHeaders headers) {
    JsonNode json() {
      return OpenApi.parse(text);
    }

    JsonNode ok() {
      assertThat(status).as(text).isEqualTo(200);
      return json();
    }

    /** The problem's detail. */
    String refused(int expected) {
      assertThat(status).as(text).isEqualTo(expected);
      assertThat(json().get("status").asInt()).isEqualTo(expected);
      return json().get("detail").asText();
    }

    String header(String name) {
      return headers.firstValue(name).orElse(null);
    }
  }

  static String encode(String id) {
    return URLEncoder.encode(id, UTF_8).replace("+", "%20").replace(".", "%2E");
  }

  Answer get(String target, String... headers) {
    return send("GET", target, HttpRequest.BodyPublishers.noBody(), headers);
  }

  /** Asks again for as long as the answer is 503, as a client should. */
  JsonNode await(String target) {
    return Awaitility.await()
        .atMost(LiveGraph.TIMEOUT)
        .pollDelay(Duration.ZERO)
        .until(() -> get(target), answer -> answer.status() != 503)
        .ok();
  }

  /** One field's items from all pages. */
  List<JsonNode> all(String path, String field, int limit) {
    List<JsonNode> items = new ArrayList<>();
    int offset = 0;
    do {
      JsonNode page = get(path + "?limit=" + limit + "&offset=" + offset).ok();
      assertThat(page.get(field).size()).isLessThanOrEqualTo(limit);
      page.get(field).forEach(items::add);
      offset = page.path("next").asInt();
    } while (offset > 0);
    return items;
  }

  Answer post(String target, String body, String... headers) {
    return post(target, body.getBytes(UTF_8), headers);
  }

  Answer post(String target, byte[] body, String... headers) {
    return send("POST", target, HttpRequest.BodyPublishers.ofByteArray(body), headers);
  }

  Answer delete(String target, String... headers) {
    return send("DELETE", target, HttpRequest.BodyPublishers.noBody(), headers);
  }

  /** Sends the changes, and returns the summary of a run after them. */
  JsonNode cluster(List<EdgeChange> changes) {
    post("/v1/edges", Uploads.lines(changes)).ok();
    JsonNode summary = post("/v1/runs?wait=true", "").ok();
    assertThat(summary.get("status").asText()).as("%s", summary).isEqualTo("succeeded");
    return summary;
  }

  Answer send(String method, String target, HttpRequest.BodyPublisher body, String... headers) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(root + target))
            .method(method, body)
            .timeout(LiveGraph.TIMEOUT);
    if (token != null) {
      request.header("Authorization", "Bearer " + token);
    }
    if (headers.length > 0) {
      request.headers(headers);
    }
    HttpResponse<String> response =
        CLIENT.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString()).join();
    OpenApi.check(response);
    return new Answer(response.statusCode(), response.body(), response.headers());
  }

  /** The whole answer to a request that the JDK's client would not send. */
  String raw(String line, String... headers) throws IOException {
    return raw(new byte[0], line, headers);
  }

  /** Reads only after it has sent the whole body. */
  String raw(byte[] body, String line, String... headers) throws IOException {
    try (Socket socket = new Socket(root.getHost(), root.getPort())) {
      socket.setSoTimeout((int) LiveGraph.TIMEOUT.toMillis());
      String head = line + " HTTP/1.1\r\nConnection: close\r\n" + String.join("\r\n", headers);
      socket.getOutputStream().write((head + "\r\n\r\n").getBytes(UTF_8));
      socket.getOutputStream().write(body);
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }
}
