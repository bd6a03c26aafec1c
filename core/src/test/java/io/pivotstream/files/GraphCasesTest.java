package io.pivotstream.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Runs the cases in tables.txt, formats.txt and scores.txt. */
class GraphCasesTest {
  record Case(String name, String options, String file, String outcome, List<String> remarks) {
    static Case parse(String text) {
      List<String> lines = text.lines().toList();
      String[] head = lines.get(0).split(" \\| ");
      List<String> file =
          lines.stream().skip(1).takeWhile(line -> !line.matches("(=>|!!).*")).toList();
      return new Case(
          head[0],
          head.length > 1 ? head[1] : "",
          file.stream().map(line -> line.replace("\\t", "\t") + "\n").collect(Collectors.joining()),
          lines.get(file.size() + 1),
          lines.stream()
              .filter(line -> line.startsWith("~~ "))
              .map(line -> line.substring(3))
              .toList());
    }

    void check() {
      String expected = outcome.substring(2).strip();
      if (outcome.startsWith("!!")) {
        assertThat(Samples.refusal(file, options)).as(name).startsWith(expected);
        return;
      }
      GraphFile graph = Samples.read(file, options);
      assertThat(String.join(", ", Samples.edges(graph))).as(name).isEqualTo(expected);
      for (String remark : remarks) {
        String said = graph.description() + graph.notices();
        if (remark.startsWith("not ")) {
          assertThat(said).as(name).doesNotContain(remark.substring(4));
        } else {
          assertThat(said).as(name).contains(remark);
        }
      }
    }
  }

  @TestFactory
  Stream<DynamicTest> eachFileIsReadOrRefusedAsStated() {
    return cases().map(sample -> dynamicTest(sample.name(), sample::check));
  }

  static Stream<Case> cases() {
    return Stream.of("tables.txt", "formats.txt", "scores.txt")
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
