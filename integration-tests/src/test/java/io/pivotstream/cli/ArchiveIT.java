package io.pivotstream.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.pivotstream.schemas.Operation;
import io.pivotstream.testing.Changes;
import io.pivotstream.testing.Launched;
import io.pivotstream.testing.Launched.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The archive, unpacked away from the checkout into a path with a space, and run by a link. */
@Tag("slow")
class ArchiveIT {
  private static final Map<String, String> NO_LOCALE = Map.of("LC_ALL", "C");

  @TempDir static Path temp;
  private static Path pivotstream;

  @BeforeAll
  static void unpack() throws IOException {
    String archive = System.getProperty("archive");
    assumeTrue(archive != null, "Only mvn verify without -Dquick builds the archive.");
    Path home = Files.createDirectory(temp.resolve("my tools"));
    Launched.run(temp, Map.of(), "tar", "xzf", archive, "--strip-components=1", "-C", home)
        .succeeded();
    pivotstream = Files.createSymbolicLink(temp.resolve("link"), home.resolve("bin/pivotstream"));
  }

  @Test
  void knowsItsVersion() {
    assertThat(Launched.run(temp, Map.of(), pivotstream, "--version").succeeded().out())
        .matches("pivotstream \\d+\\.\\d+\\.\\S+\n");
  }

  @Test
  void theDemoShowsWhatEachCorrectionMoved() {
    Outcome demo = Launched.run(temp, NO_LOCALE, pivotstream, "demo").succeeded();

    assertThat(demo.out())
        .containsSubsequence(
            "one bookcase", "merged", "desk", "split", "new → c", "→ gone", "Nothing moves.")
        .contains("published 6 labels");
    assertThat(demo.err().lines()).allMatch(line -> line.matches("[\\w ]+\\.\\.\\."));
  }

  @Test
  void kafkaAndInProcessGiveTheSameBytes() throws IOException {
    Stream<String> changes =
        Changes.withDetours(1, Changes.planted(1, 600, 30, 0.8, 0.01), 10_000).stream()
            .map(row -> (row.op() == Operation.ADD ? "+,ö" : "-,ö") + row.u() + ",ö" + row.v());
    Files.write(temp.resolve("changes.txt"), changes.toList());
    // The shell makes the name, since this JVM may be unable to spell it.
    String script =
        "name=$(printf 'K\\303\\266ln.txt'); cp changes.txt $name; \"$0\" cluster $name \"$@\";"
            + " code=$?; rm $name; exit $code";
    List<Object> command = List.of("sh", "-c", script, pivotstream, "--budget=8", "--details");

    Outcome brokered = Launched.run(temp, NO_LOCALE, command.toArray()).succeeded();
    Object[] inProcess = Stream.concat(command.stream(), Stream.of("--in-process")).toArray();

    assertThat(brokered.err()).contains("Köln.txt", "Starting Kafka");
    assertThat(brokered.out())
        .hasLineCount(601)
        .contains("\növ0,", ",false\n", ",true\n")
        .isEqualTo(Launched.run(temp, NO_LOCALE, inProcess).succeeded().out());
  }
}
