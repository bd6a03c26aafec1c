package io.pivotstream.cli;

import static io.pivotstream.cli.InThisJvm.runWith;
import static io.pivotstream.cli.MainTest.clusters;
import static io.pivotstream.testing.Launched.PIVOTSTREAM;
import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.testing.Launched;
import io.pivotstream.testing.Launched.Outcome;
import io.pivotstream.testing.MessageSchemas;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code serve} on its embedded broker, driven by the other commands. */
class ServeIT {
  @TempDir Path temp;

  @Test
  void servesUntilSignalledAndTakesUpWhereItStopped() throws IOException {
    Path edges = Files.writeString(temp.resolve("edges.csv"), "u,v\na,b\nb,c\na,c\nx,y\n");
    Path withdrawn = Files.writeString(temp.resolve("withdrawn.csv"), "u,v\ny,x\n");
    String labels;
    try (Launched serve = serve()) {
      Map<String, String> client = clientOf(serve);
      runWith(client, "send", edges).succeeded();
      String summary = runWith(client, "recluster", "--id", "first").succeeded().out();
      MessageSchemas.assertValid("summary", summary.getBytes(StandardCharsets.UTF_8));
      assertThat(runWith(client, "recluster", "--id", "first").out()).isEqualTo(summary);
      labels = runWith(client, "labels").succeeded().out();
      assertThat(clusters(labels))
          .containsExactlyInAnyOrder(List.of("a", "b", "c"), List.of("x", "y"));

      Map<String, String> unaware = new HashMap<>(client);
      unaware.remove("PIVOTSTREAM_EDGES_TOPIC");
      assertThat(runWith(unaware, "send", edges).failedWith(2))
          .contains("not \"places.edges\"", "--edges-topic matches");
      assertThat(runWith(unaware, "send", edges, "--graph", "plaecs").succeeded().err())
          .contains("Created plaecs.edges", "other topics", "No instance is serving");
      assertThat(runWith(unaware, "recluster", "--graph", "plaecs", "--timeout", "1ms").err())
          .contains("No instance is serving graph \"plaecs\"");

      try (Launched second = serve()) {
        assertThat(second.awaitExit().failedWith(2)).contains("in use", "--data-dir");
      }
      Outcome stopped = serve.terminate().succeeded();
      assertThat(stopped.err().lines())
          .hasSizeLessThan(15)
          .allMatch(line -> line.contains(" INFO "));
      assertThat(serve.temporaryFiles()).isEmpty();
    }

    try (Launched serve = serve()) {
      Map<String, String> client = clientOf(serve);
      assertThat(runWith(client, "labels").out()).isEqualTo(labels);
      runWith(client, "send", "--remove", withdrawn).succeeded();
      assertThat(runWith(client, "recluster").succeeded().out()).contains("\"labelsChanged\":2,");
      assertThat(clusters(runWith(client, "labels").out())).containsExactly(List.of("a", "b", "c"));

      runWith(client, "send", edges).succeeded();
      assertThat(runWith(client, "recluster").succeeded().err())
          .startsWith("3 edges were added more than once");
    }
  }

  private Launched serve() {
    Map<String, String> settings =
        Map.of(
            "PIVOTSTREAM_BROKER_PORT", "0",
            "PIVOTSTREAM_HTTP", "127.0.0.1:0",
            "PIVOTSTREAM_GRAPH", "places",
            "PIVOTSTREAM_EDGES_TOPIC", "matches");
    return Launched.start(temp, settings, PIVOTSTREAM, "serve");
  }

  private static Map<String, String> clientOf(Launched serve) {
    String broker = serve.awaitErr("(?s)broker listening on ([\\d.:]+),.* Ready").group(1);
    return Map.of(
        "PIVOTSTREAM_BOOTSTRAP_SERVERS", broker,
        "PIVOTSTREAM_GRAPH", "places",
        "PIVOTSTREAM_EDGES_TOPIC", "matches",
        "PIVOTSTREAM_TIMEOUT", "2m");
  }
}
