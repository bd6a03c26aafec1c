package io.pivotstream.cli;

import static io.pivotstream.cli.CsvLabels.clusters;
import static io.pivotstream.cli.InThisJvm.runWith;
import static io.pivotstream.testing.Launched.PIVOTSTREAM;
import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.testing.Launched;
import io.pivotstream.testing.Launched.Outcome;
import io.pivotstream.testing.MessageSchemas;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code serve} on its embedded broker, driven by the other commands. */
@Tag("slow")
class ServeIT {
  @TempDir Path temp;

  @Test
  void servesUntilSignalledAndTakesUpWhereItStopped() throws IOException {
    Path edges = Files.writeString(temp.resolve("edges.csv"), "u,v\na,b\nb,c\na,c\nx,y\n");
    Path withdrawn = Files.writeString(temp.resolve("withdrawn.csv"), "u,v\ny,x\n");
    String labels;
    try (Launched serve = serve()) {
      Map<String, String> client = clientOf(serve);
      assertThat(runWith(client, "send", edges, "--weighted").failedWith(2))
          .contains("created without --weighted");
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

  @Test
  void sendReadsScoresAsTheGraphDoes() throws IOException {
    Path percent =
        Files.writeString(
            temp.resolve("percent.csv"), "u,v,score\na,b,90\nb,c,90\nc,d,90\nx,y,30\n");
    Path shares = Files.writeString(temp.resolve("shares.csv"), "u,v,score\na,b,0\nx,y,0.8\n");
    Path lowered = Files.writeString(temp.resolve("lowered.csv"), "u,v,score\nc,d,5\n");
    try (Launched serve = serve("--weighted", "--score-range", "0,100", "--min-score", "10")) {
      Map<String, String> client = clientOf(serve);
      runWith(client, "send", percent).succeeded();
      assertThat(clustersAfterARun(client))
          .containsExactlyInAnyOrder(List.of("a", "b", "c", "d"), List.of("x"), List.of("y"));
      assertThat(clustersAfterARun(client, "--threshold=0.2")).contains(List.of("x", "y"));

      assertThat(runWith(client, "send", shares, "--score-range=0,1").succeeded().err())
          .contains("converted from the range 0,1 to 0,100");
      runWith(client, "send", lowered, "--score-range=0,100", "--min-score=10").succeeded();
      assertThat(clustersAfterARun(client))
          .containsExactlyInAnyOrder(List.of("b", "c"), List.of("x", "y"));
    }
  }

  @Test
  void rulesAreMadeListedAndWithdrawn() throws IOException {
    Path edges = Files.writeString(temp.resolve("edges.csv"), "u,v\ncrm:a,crm:b\nx,y\n");
    try (Launched serve = serve("--distinct-sources", "crm")) {
      Map<String, String> client = clientOf(serve);
      runWith(client, "send", edges).succeeded();
      assertThat(runWith(client, "rules", "list").succeeded().out()).isEmpty();
      runWith(
              client,
              "rules",
              "add",
              "--id=first",
              "--note",
              "\"quoted\"\nand broken",
              "same",
              "--",
              "crm:a",
              "-1")
          .succeeded();
      assertThat(clustersAfterARun(client))
          .containsExactlyInAnyOrder(List.of("-1", "crm:a"), List.of("crm:b"), List.of("x", "y"));

      Outcome second =
          runWith(client, "rules", "add", "different", "--", "-1", "crm:a").succeeded();
      String id = second.out().strip();
      assertThat(second.err()).contains("\"first\" is now set aside");
      String listed = runWith(client, "rules", "list").succeeded().out();
      assertThat(listed)
          .hasLineCount(2)
          .startsWith("{\"id\":\"first\",\"type\":\"same\"")
          .contains("\"setAsideBy\":[\"" + id + "\"]");
      assertThat(runWith(client, "rules", "list", "--vertex=y").succeeded().out()).isEmpty();
      assertThat(runWith(client, "recluster").succeeded().err()).contains("is set aside");

      assertThat(runWith(client, "rules", "remove", "first", "other").failedWith(2))
          .contains("no rule \"other\"");
      runWith(client, "rules", "remove", "first", id).succeeded();
      assertThat(clustersAfterARun(client, "--distinct-sources="))
          .containsExactlyInAnyOrder(List.of("crm:a", "crm:b"), List.of("x", "y"));

      runWith(client, "rules", "add", Files.writeString(temp.resolve("rules.jsonl"), listed))
          .succeeded();
      assertThat(runWith(client, "rules", "list").out()).isEqualTo(listed);
    }
  }

  private static Collection<List<String>> clustersAfterARun(
      Map<String, String> client, String... options) {
    runWith(client, Stream.concat(Stream.of("recluster"), Stream.of(options)).toArray())
        .succeeded();
    return clusters(runWith(client, "labels").succeeded().out());
  }

  private Launched serve(String... options) {
    Map<String, String> settings =
        Map.of(
            "PIVOTSTREAM_BROKER_PORT", "0",
            "PIVOTSTREAM_HTTP", "127.0.0.1:0",
            "PIVOTSTREAM_SEED", "1",
            "PIVOTSTREAM_GRAPH", "places",
            "PIVOTSTREAM_EDGES_TOPIC", "matches");
    return Launched.start(
        temp,
        settings,
        Stream.concat(Stream.of(PIVOTSTREAM, "serve"), Stream.of(options)).toArray());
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
