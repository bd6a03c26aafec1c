package io.pivotstream.cli;

import static io.pivotstream.testing.Launched.PIVOTSTREAM;
import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.cli.files.TuneCommand;
import io.pivotstream.schemas.Json;
import io.pivotstream.testing.Launched;
import io.pivotstream.testing.Launched.Outcome;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the commands of docs/entity-resolution.md, and compares what they print with the page. With
 * -Dregenerate it rewrites the example's files, and the page's output and tuned options.
 */
@Tag("slow")
class WorkedExampleIT {
  private static final Path PAGE = Path.of("../docs/entity-resolution.md");
  private static final boolean REGENERATE = System.getProperty("regenerate") != null;

  /** A command, and the lines that the page shows below it. */
  private static final Pattern STEP =
      Pattern.compile("(?m)^\\$ \\./pivotstream (.*)\n((?:[^$`\n].*\n)*)");

  private static final Pattern OPTIONS =
      Pattern.compile("--weighted(?: --[a-z-]+ [\\d.]+(?= ))*?(?= --in-process| --truth| --seed)");

  @TempDir Path temp;
  private final Map<String, String> environment = new HashMap<>();
  private Launched serve;
  private String tuned;

  @AfterEach
  void stopServing() {
    if (serve != null) {
      serve.close();
    }
  }

  @Test
  void thePageShowsWhatItsCommandsDo() throws IOException {
    for (Map.Entry<String, String> file : Customers.files().entrySet()) {
      check(Path.of("../examples/customers", file.getKey()), file.getValue());
    }

    String page =
        STEP.matcher(Files.readString(PAGE))
            .replaceAll(
                step -> Matcher.quoteReplacement(run(step.group(1), !step.group(2).isEmpty())));

    check(PAGE, page);
    Collection<List<String>> served = clusters("served.csv");
    assertThat(served).hasSizeGreaterThan(300).hasSameElementsAs(clusters("entities.csv"));
  }

  /** The step as the page should have it. */
  private String run(String written, boolean showsOutput) {
    String command = tuned == null ? written : OPTIONS.matcher(written).replaceFirst(tuned);
    List<Object> words =
        Stream.of(command.split(" ")).map(this::resolve).collect(Collectors.toList());
    String output = "";
    if (command.startsWith("serve")) {
      words.add(0, PIVOTSTREAM);
      Map<String, String> freePorts =
          Map.of("PIVOTSTREAM_BROKER_PORT", "0", "PIVOTSTREAM_HTTP", "127.0.0.1:0");
      serve = Launched.start(temp, freePorts, words.toArray());
      environment.put(
          "PIVOTSTREAM_BOOTSTRAP_SERVERS",
          serve.awaitErr("(?s)broker listening on ([\\d.:]+),.* Ready").group(1));
    } else {
      Outcome outcome = InThisJvm.runWith(environment, words.toArray()).succeeded();
      output = outcome.out();
      if (command.startsWith("tune")) {
        tuned =
            String.join(
                " ",
                Json.read(output.getBytes(StandardCharsets.UTF_8), TuneCommand.Result.class)
                    .options());
        output =
            outcome
                    .err()
                    .lines()
                    .filter(line -> line.startsWith("  "))
                    .map(line -> line + "\n")
                    .collect(Collectors.joining())
                + output;
      }
    }
    return "$ ./pivotstream " + command + "\n" + (showsOutput ? output : "");
  }

  private Object resolve(String word) {
    if (word.startsWith("examples/")) {
      return Path.of("..", word);
    }
    return word.endsWith(".csv") ? temp.resolve(word) : word;
  }

  /** Those with several members, since the service knows no vertex without an edge. */
  private Collection<List<String>> clusters(String labels) throws IOException {
    return CsvLabels.clusters(Files.readString(temp.resolve(labels))).stream()
        .filter(members -> members.size() > 1)
        .toList();
  }

  private static void check(Path file, String expected) throws IOException {
    if (REGENERATE) {
      Files.writeString(file, expected);
    }
    assertThat(Files.readString(file)).as("run with -Dregenerate").isEqualTo(expected);
  }
}
