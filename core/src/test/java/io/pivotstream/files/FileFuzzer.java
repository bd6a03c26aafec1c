package io.pivotstream.files;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.schemas.EdgeChange;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Any bytes are a valid graph, whose ids survive a label file, or are refused in one line. The
 * first byte picks the options.
 */
public final class FileFuzzer {
  private static final List<String> OPTIONS =
      List.of(
          "",
          "--header",
          "--no-header --no-comments",
          "--columns 2,1",
          "--columns u,v,w --min-score 1",
          "--encoding Shift_JIS",
          "--format metis",
          "--format pace",
          "--format mtx",
          "--format jsonl",
          "labels",
          "rules",
          "--weighted",
          "--weighted --score-range -5,5 --min-score 0",
          "send",
          "--two-tables",
          "--qualify-ids");

  private FileFuzzer() {}

  public static List<byte[]> seeds() {
    List<byte[]> files = new ArrayList<>();
    GraphCasesTest.cases().forEach(sample -> files.add(sample.file().getBytes(UTF_8)));
    files.add("u\tv\r\nZoë\t2\r\n".getBytes(UTF_16));
    files.add(Samples.gzip("1 2\n".getBytes(UTF_8)));
    Stream<byte[]> rules =
        Stream.of(
                "type,u,v,note\nsame,a,b,x\n",
                "same a b\ndifferent b c\n",
                "{\"id\":1,\"type\":\"same\",\"u\":1,\"v\":2}\n")
            .map(text -> withOptions("rules", text.getBytes(UTF_8)));
    return Stream.concat(files.stream().map(file -> withOptions("", file)), rules).toList();
  }

  private static byte[] withOptions(String options, byte[] file) {
    byte[] input = new byte[file.length + 1];
    input[0] = (byte) OPTIONS.indexOf(options);
    System.arraycopy(file, 0, input, 1, file.length);
    return input;
  }

  public static void check(byte[] input) throws IOException {
    if (input.length == 0) {
      return;
    }
    String options = OPTIONS.get(Math.floorMod(input[0], OPTIONS.size()));
    byte[] file = Arrays.copyOfRange(input, 1, input.length);
    GraphFile graph;
    try {
      if (options.equals("labels")) {
        Samples.labels(file, null);
        return;
      }
      if (options.equals("rules")) {
        RuleFile.read("g", new ByteArrayInputStream(file), null);
        return;
      }
      graph = Samples.read(file, options);
    } catch (InputException e) {
      assertThat(e.getMessage()).matches("g(:[0-9]+)?: \\P{Cc}+");
      return;
    }
    assertThat(graph.description() + graph.notices()).matches("\\P{Cc}+");
    checkEdges(graph);
  }

  private static void checkEdges(GraphFile graph) throws IOException {
    Set<Set<String>> edges = new HashSet<>();
    Map<String, String> labels = new LinkedHashMap<>();
    for (int i = 0; i < graph.size(); i++) {
      EdgeChange edge = EdgeChange.add(graph.id(graph.u(i)), graph.id(graph.v(i)));
      assertThat(graph.isChangeFile() || edges.add(Set.of(edge.u(), edge.v()))).isTrue();
      assertThat(graph.weight(i)).isBetween(0.0, 1.0);
      labels.put(edge.u(), "c1");
      labels.put(edge.v(), "c2");
    }
    assertThat(Samples.labels(Samples.written(labels, LabelWriter.Format.CSV)).toMap())
        .isEqualTo(labels);
  }
}
