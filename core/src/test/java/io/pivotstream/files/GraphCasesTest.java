package io.pivotstream.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Runs the cases in tables.txt, formats.txt, scores.txt and exports.txt. */
class GraphCasesTest {
  /** An option that is complete, and made only of characters that a shell leaves alone. */
  private static final Pattern OPTION =
      Pattern.compile(
          "--(columns (?!U,V)[\\w.,-]+(?= )|format (csv|semicolon|text|metis)"
              + "|(no-)?header|no-comments|two-tables|qualify-ids(?! needs)|weighted)");

  record Case(String name, String options, String file, String outcome, List<String> below) {
    static Case parse(String text) {
      List<String> lines = text.replace("\\t", "\t").lines().toList();
      String[] head = lines.get(0).split(" \\| ");
      List<String> file =
          lines.stream().skip(1).takeWhile(line -> !line.matches("(=>|!!).*")).toList();
      return new Case(
          head[0],
          head.length > 1 ? head[1] : "",
          file.stream().map(line -> line + "\n").collect(Collectors.joining()),
          lines.get(file.size() + 1),
          lines.subList(file.size() + 2, lines.size()));
    }

    void check() {
      String said = assertOutcome(options, outcome);
      for (String remark : marked("~~ ")) {
        if (remark.startsWith("not ")) {
          assertThat(said).as(name).doesNotContain(remark.substring(4));
        } else {
          assertThat(said).as(name).contains(remark);
        }
      }
    }

    void checkSuggestions() {
      Map<String, String> promised = new LinkedHashMap<>();
      marked(">> ").stream()
          .map(line -> line.split(" (?==>|!!)", 2))
          .forEach(parts -> promised.put(parts[0], parts[1]));

      assertThat(suggestions()).as(name).containsExactlyElementsOf(promised.keySet());
      promised.forEach((option, result) -> assertOutcome(option + " " + options, result));
    }

    List<String> suggestions() {
      return OPTION
          .matcher(assertOutcome(options, outcome))
          .results()
          .map(MatchResult::group)
          .distinct()
          .toList();
    }

    /** Returns all that was said about the file. */
    private String assertOutcome(String given, String result) {
      String expected = result.substring(2).strip();
      if (result.startsWith("!!")) {
        String refusal = Samples.refusal(file, given);
        assertThat(refusal).as("%s | %s", name, given).startsWith(expected);
        return refusal;
      }
      GraphFile graph = Samples.read(file, given);
      assertThat(String.join(", ", Samples.edges(graph)))
          .as("%s | %s", name, given)
          .isEqualTo(expected);
      return graph.description() + graph.notices();
    }

    private List<String> marked(String mark) {
      return below.stream()
          .filter(line -> line.startsWith(mark))
          .map(line -> line.substring(mark.length()))
          .toList();
    }
  }

  @TestFactory
  Stream<DynamicTest> eachFileIsReadOrRefusedAsStated() {
    return cases().map(sample -> dynamicTest(sample.name(), sample::check));
  }

  @TestFactory
  Stream<DynamicTest> eachOptionThatAMessageSuggestsGivesTheStatedReading() {
    return cases().map(sample -> dynamicTest(sample.name(), sample::checkSuggestions));
  }

  static Stream<Case> cases() {
    return Stream.of("tables.txt", "formats.txt", "scores.txt", "exports.txt")
        .flatMap(name -> Stream.of(resource(name).split("\n== ")).skip(1))
        .map(Case::parse);
  }

  private static String resource(String name) {
    try (InputStream in = GraphCasesTest.class.getResourceAsStream(name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
