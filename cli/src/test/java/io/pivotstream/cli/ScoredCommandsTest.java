package io.pivotstream.cli;

import static io.pivotstream.cli.CsvLabels.clusters;
import static io.pivotstream.cli.InThisJvm.run;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.pivotstream.cli.files.TuneCommand;
import io.pivotstream.files.Score;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Summary;
import io.pivotstream.testing.Launched;
import io.pivotstream.testing.Launched.Outcome;
import io.pivotstream.testing.MessageSchemas;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code cluster}, {@code score} and {@code tune} on files with scores. */
class ScoredCommandsTest {
  /** A chain whose ends were never compared, and a vertex that one pair attracts and two repel. */
  private static final String PAIRS =
      "u,v,score\na,b,0.9\nb,c,0.9\nc,d,1\nx,a,0.7\nx,b,0\nx,c,0.1\n";

  @TempDir Path temp;

  @Test
  void lowScoresRepelAndMissingPairsHardlyDo() throws IOException {
    Path pairs = write("pairs.csv", PAIRS);
    Path summary = temp.resolve("run.json");

    Outcome outcome =
        run("cluster", pairs, "--weighted", "--in-process", "--summary", summary).succeeded();

    assertThat(clusters(outcome.out()))
        .containsExactlyInAnyOrder(List.of("a", "b", "c", "d"), List.of("x"));
    MessageSchemas.assertValid("summary", Files.readAllBytes(summary));
    // The split pair of 0.7 costs 0.4, and three missing pairs 0.01 each.
    assertThat(outcome.err())
        .contains("Objective 0.43 (threshold 0.5, missing pair 0.01)")
        .doesNotContain("--weighted");
    Score score =
        json(run("score", pairs, write("labels.csv", outcome.out()), "--weighted"), Score.class);
    assertThat(score.objective().value())
        .isEqualTo(Json.read(Files.readAllBytes(summary), Summary.class).objective().value())
        .isEqualTo(0.43);
  }

  @Test
  void scorePricesAnyLabels() throws IOException {
    Path pairs = write("pairs.csv", PAIRS);
    Path labels = write("labels.csv", "vertex,cluster\na,1\nb,1\nx,1\nz,1\nc,2\nd,2\n");

    Score weighted =
        json(
            run("score", pairs, labels, "--weighted", "--threshold=0.8", "--missing=0.25"),
            Score.class);
    Score plain = json(run("score", pairs, labels, "--missing=0.25"), Score.class);

    // Split: b-c. Joined: x-a, x-b, and z's three missing pairs.
    assertThat(weighted.objective().value())
        .isCloseTo(0.1 / 0.2 + 0.1 / 0.8 + 1 + 3 * 0.25, within(1e-6));
    assertThat(weighted.cost()).isEqualTo(2 + 3);
    assertThat(plain.objective().value()).isEqualTo(2 + 4 * 0.25);
    assertThat(run("score", pairs, labels).succeeded().out()).doesNotContain("objective");
  }

  @Test
  void aWeightedChangeFileIsASetUnlessCounted() throws IOException {
    Path changes =
        write("changes.txt", "+ a b 0.9\n+ a b 0.1\n+ c d 0.2\n+ c d 0.8\n- e f 0.5\n+ z z 1\n");
    Path summary = temp.resolve("run.json");

    Outcome set =
        run("cluster", changes, "--weighted", "--in-process", "--summary", summary).succeeded();
    Outcome counted =
        run("cluster", changes, "--weighted", "--in-process", "--edges=counted").succeeded();

    assertThat(clusters(set.out()))
        .containsExactlyInAnyOrder(List.of("a"), List.of("b"), List.of("c", "d"));
    assertThat(clusters(counted.out()))
        .containsExactlyInAnyOrder(List.of("a", "b"), List.of("c", "d"));
    Summary.Anomalies anomalies = Json.read(Files.readAllBytes(summary), Summary.class).anomalies();
    assertThat(anomalies.unmatchedRemovals()).isOne();
    assertThat(anomalies.selfLoops()).isOne();
  }

  @ParameterizedTest
  @CsvSource({
    "1, 0, 1, false, ''",
    "2, 0, 100, false, ''",
    "3, -7, 7, true, ''",
    "4, 0, 1, false, --budget=2"
  })
  void theTunedOptionsGiveThePrintedQuality(
      int seed, int low, int high, boolean changes, String extra) throws IOException {
    Random random = new Random(seed);
    StringBuilder pairs = new StringBuilder(changes ? "op,u,v,score\n" : "u,v,score\n");
    StringBuilder truth = new StringBuilder("vertex,entity\nunseen,0\n");
    for (int u = 0; u < 120; u++) {
      truth.append(u < 90 ? u + "," + u / 6 + "\n" : "");
      for (int other = 0; other < 6; other++) {
        int v = Math.floorMod(u + random.nextInt(-7, 8), 120);
        double unit =
            Math.max(0, Math.min(1, (u / 6 == v / 6 ? 0.75 : 0.4) + 0.22 * random.nextGaussian()));
        pairs.append(changes ? (other == 0 ? "remove," : "add,") : "");
        pairs.append(String.format(Locale.ROOT, "%d,%d,%.5f\n", u, v, low + unit * (high - low)));
      }
    }
    Path file = write("pairs.csv", pairs.toString());
    Path sample = write("truth.csv", truth.toString());
    List<String> given =
        new ArrayList<>(high == 1 ? List.of() : List.of("--score-range", low + "," + high));
    given.addAll(extra.isEmpty() ? List.of() : List.of(extra));

    Outcome tuning = runWith(given, "tune", file, "--truth", sample);
    TuneCommand.Result tuned = json(tuning, TuneCommand.Result.class);
    Path labels =
        write("labels.csv", runWith(tuned.options(), "cluster", file, "--in-process").out());
    Score score =
        json(runWith(tuned.options(), "score", file, labels, "--truth", sample), Score.class);

    assertThat(tuning.out())
        .matches("\\{\"options\":\\[.*],\"precision\":.*,\"recall\":.*,\"f1\":[\\d.]+}\n");
    assertThat(tuning.err())
        .containsSubsequence("Trying options...", "Best", "Defaults", "Components");
    assertThat(List.of(score.precision(), score.recall(), score.f1()))
        .containsExactly(tuned.precision(), tuned.recall(), tuned.f1());
    assertThat(tuned.f1()).isStrictlyBetween(0.5, 1.0);
  }

  @Test
  void tuneTakesItsTruthFromTheEnvironmentAndDrawsABar() throws IOException {
    Path pairs = write("pairs.csv", PAIRS);
    Path truth = write("truth.csv", "vertex,entity\na,1\nd,1\nx,2\n");

    assertThat(
            InThisJvm.runWith(Map.of("PIVOTSTREAM_TRUTH", truth.toString()), "tune", pairs)
                .succeeded()
                .out())
        .contains("\"f1\":1.0");
    assertThat(InThisJvm.runOnTerminal("tune", pairs, "--truth", truth).succeeded().err())
        .contains("100%", "✓ Trying options");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          cluster PAIRS --threshold 50             | --threshold must be above 0 and below 1
          cluster PAIRS --missing -1               | --missing
          cluster PAIRS --score-range 100,0        | the lower first
          cluster PAIRS --score-range 100          | LOW,HIGH
          cluster PERCENT --weighted               | --score-range
          score PERCENT PAIRS --weighted           | --score-range
          send PERCENT --weighted --bootstrap-servers CLOSED | --score-range
          recluster --threshold 1                  | --threshold must be
          tune PAIRS                               | needs --truth
          tune - --truth -                         | Only one
          tune PERCENT --truth SINGLES             | --score-range
          tune PAIRS --truth SINGLES               | no two vertices
          tune PAIRS --truth OTHERS                | none of its vertices
          """)
  void badUsageIsRefusedWithItsRemedy(String command, String remedy) throws IOException {
    Map<String, Object> values =
        Map.of(
            "PAIRS", write("pairs.csv", PAIRS),
            "PERCENT", write("percent.csv", "u,v,score\na,b,95\n"),
            "SINGLES", write("singles.csv", "vertex,entity\na,1\nb,2\n"),
            "OTHERS", write("others.csv", "vertex,entity\np,1\nq,1\n"),
            "CLOSED", "127.0.0.1:" + Launched.freePort());
    Object[] words =
        Stream.of(command.split(" ")).map(word -> values.getOrDefault(word, word)).toArray();

    assertThat(run(words).failedWith(2)).contains(remedy);
  }

  private static Outcome runWith(List<String> options, Object... command) {
    return run(Stream.concat(Stream.of(command), options.stream()).toArray()).succeeded();
  }

  private static <T> T json(Outcome outcome, Class<T> type) {
    return Json.read(outcome.succeeded().out().getBytes(UTF_8), type);
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(temp.resolve(name), text);
  }
}
