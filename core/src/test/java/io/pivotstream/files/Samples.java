package io.pivotstream.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.pivotstream.files.text.InputFiles;
import io.pivotstream.input.ScoreRange;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.zip.GZIPOutputStream;

/** Reads and writes files that tests hold as text. */
final class Samples {
  private Samples() {}

  static GraphFile read(String text) {
    return read(text, "");
  }

  static GraphFile read(String text, String options) {
    return read(text.getBytes(UTF_8), options);
  }

  /**
   * The options are as on the command line, with a space between each and its value. The word
   * "send" reads as that command does, and "defer" as it does for a graph with a minimum.
   */
  static GraphFile read(byte[] bytes, String options) {
    List<String> words = List.of(options.split(" "));
    String format = value(words, "--format");
    String columns = value(words, "--columns");
    String minScore = value(words, "--min-score");
    String encoding = value(words, "--encoding");
    String range = value(words, "--score-range");
    boolean headerGiven = words.contains("--header") || words.contains("--no-header");
    return GraphFile.read(
        "g",
        new ByteArrayInputStream(bytes),
        new ReadOptions(
            FileKind.GRAPH,
            format == null ? FileFormat.AUTO : FileFormat.valueOf(format.toUpperCase(Locale.ROOT)),
            columns == null ? List.of() : List.of(columns.split(",")),
            minScore == null ? null : Double.valueOf(minScore),
            encoding == null ? null : Charset.forName(encoding),
            headerGiven ? words.contains("--header") : null,
            !words.contains("--no-comments"),
            scoreUse(words),
            range == null ? null : ScoreRange.parse(range),
            words.contains("--two-tables")
                ? IdScope.TWO_TABLES
                : words.contains("--qualify-ids") ? IdScope.DATA_SET : IdScope.AUTO));
  }

  private static ScoreUse scoreUse(List<String> words) {
    if (words.contains("--weighted")) {
      return ScoreUse.WEIGH;
    }
    if (words.contains("send")) {
      return ScoreUse.FORWARD;
    }
    return words.contains("defer") ? ScoreUse.DEFER : ScoreUse.FILTER;
  }

  static String refusal(String text, String options) {
    return refusal(text.getBytes(UTF_8), options);
  }

  static String refusal(byte[] bytes, String options) {
    InputException refusal = catchThrowableOfType(InputException.class, () -> read(bytes, options));
    assertThat(refusal).as("a refusal").isNotNull();
    assertThat(refusal.getMessage()).doesNotContain("\n").hasSizeLessThan(600);
    return refusal.getMessage();
  }

  static LabelFile labels(String text) {
    return labels(text.getBytes(UTF_8), null);
  }

  static LabelFile labels(byte[] bytes, Charset encoding) {
    ReadOptions options = ReadOptions.of(FileKind.LABELS, List.of(), encoding);
    return InputFiles.read(
        "g", new ByteArrayInputStream(bytes), files -> LabelFile.read(files, options, null));
  }

  static LabelFile labels(String text, GraphFile graph, String... columns) {
    ReadOptions options = ReadOptions.of(FileKind.LABELS, List.of(columns), null);
    InputStream in = new ByteArrayInputStream(text.getBytes(UTF_8));
    return InputFiles.read("g", in, files -> LabelFile.read(files, options, graph));
  }

  static String written(Map<String, String> labels, LabelWriter.Format format) throws IOException {
    return new String(bytes(labels, format), UTF_8);
  }

  static byte[] bytes(Map<String, String> labels, LabelWriter.Format format) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    LabelWriter writer = new LabelWriter(out, format, false);
    for (Map.Entry<String, String> label : labels.entrySet()) {
      writer.write(label.getKey(), label.getValue());
    }
    writer.finish();
    return out.toByteArray();
  }

  /**
   * Each edge as {@code u~v}, and each change as {@code +u~v} or {@code -u~v}, with {@code :score}
   * if it has one.
   */
  static List<String> edges(GraphFile file) {
    List<String> edges = new ArrayList<>();
    file.forEach(
        (remove, u, v) ->
            edges.add(
                (!file.isChangeFile() ? "" : remove ? "-" : "+")
                    + new String(u, UTF_8)
                    + "~"
                    + new String(v, UTF_8)
                    + (Double.isNaN(file.score(edges.size()))
                        ? ""
                        : ":" + (float) file.score(edges.size()))));
    return edges;
  }

  static byte[] gzip(byte[] bytes) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.toByteArray();
  }

  private static String value(List<String> words, String option) {
    return words.contains(option) ? words.get(words.indexOf(option) + 1) : null;
  }
}
