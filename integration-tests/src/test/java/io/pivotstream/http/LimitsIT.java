package io.pivotstream.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.http.graph.Graphs;
import io.pivotstream.schemas.Limits;
import io.pivotstream.testing.Launched;
import io.pivotstream.testing.TestBroker;
import java.io.ByteArrayInputStream;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real process with a 256 MiB heap, which is sent many bodies past each limit at once. */
@Tag("slow")
class LimitsIT {
  private static final String MESSAGE = "{\"u\":\"" + "u".repeat(900) + "\",\"v\":\"v\"}\n";
  private static final String TOKEN = "not-for-the-log";

  private record Attempt(byte[] body, int status, String limit) {}

  @Test
  void bodiesPastALimitAreRefusedAndTheInstanceGoesOn(@TempDir Path directory) throws Exception {
    int port = Launched.freePort();
    Api api = new Api(URI.create("http://127.0.0.1:" + port), TOKEN);
    try (Launched serve = serve(directory, port)) {
      byte[] large = MESSAGE.repeat(Limits.BODY_BYTES / MESSAGE.length() + 1).getBytes(UTF_8);
      String padded = "{\"u\":\"é\",\"v\":1,\"x\":\"" + "x".repeat(1_000_000) + "\"}";
      List<Attempt> attempts =
          List.of(
              new Attempt(large, 413, "64 MiB"),
              new Attempt(Uploads.gzip(" ".repeat(1 << 20), 100), 413, "64 MiB"),
              new Attempt(Uploads.gzip(padded, 100), 413, "64 MiB"),
              new Attempt(("{\"u\":\"" + "x".repeat(20 << 20)).getBytes(UTF_8), 413, "1 MiB"),
              new Attempt(
                  ("{\"u\":1,\"x\":" + "[".repeat(2 << 20)).getBytes(UTF_8), 400, "64 levels"));
      serve.awaitErr("Ready");

      refuseAllAtOnce(api, attempts);
      String auth = "Authorization: Bearer " + TOKEN;
      assertThat(
              api.raw(
                  "POST /v1/edges",
                  "Host: localhost",
                  auth,
                  "Expect: 100-continue",
                  "Content-Length: 5000000000"))
          .as("before any of the body is sent")
          .startsWith("HTTP/1.1 413");
      String length = "Content-Length: " + large.length;
      assertThat(api.raw(large, "POST /v1/edges", "Host: localhost", auth, length))
          .as("for a client that sends it all regardless")
          .contains("64 MiB");

      assertThat(api.cluster(Graphs.clique(Graphs.named("v", 4))).get("edges").asInt())
          .isEqualTo(6);
      assertThat(serve.temporaryFiles()).noneMatch(file -> file.toString().contains("-edges"));
      assertThat(serve.err()).doesNotContain("ERROR", TOKEN);
    }
  }

  private static void refuseAllAtOnce(Api api, List<Attempt> attempts) throws Exception {
    ExecutorService clients = Executors.newCachedThreadPool();
    try {
      List<Future<?>> refusals = new ArrayList<>();
      for (int round = 0; round < 2; round++) {
        attempts.forEach(attempt -> refusals.add(clients.submit(() -> refuse(api, attempt))));
      }
      for (Future<?> refusal : refusals) {
        refusal.get();
      }
    } finally {
      clients.shutdownNow();
    }
  }

  /** Gives no length, so that the server finds the size only by reading. */
  private static void refuse(Api api, Attempt attempt) {
    var body =
        HttpRequest.BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(attempt.body));
    assertThat(api.send("POST", "/v1/edges", body).refused(attempt.status)).contains(attempt.limit);
  }

  private static Launched serve(Path directory, int port) {
    return Launched.start(
        directory,
        Map.of("JAVA_OPTS", "-Xmx256m -XX:TieredStopAtLevel=1", "PIVOTSTREAM_TOKEN", TOKEN),
        Launched.PIVOTSTREAM,
        "serve",
        "--bootstrap-servers=" + TestBroker.shared().bootstrapServers(),
        "--graph=" + TestBroker.shared().newGraph(),
        "--partitions=1",
        "--data-dir=data",
        "--http=127.0.0.1:" + port);
  }
}
