package io.pivotstream.files;

import io.pivotstream.files.edges.SuspiciousIds;
import io.pivotstream.files.table.Cells;
import io.pivotstream.files.table.ColumnNames;
import io.pivotstream.files.table.ColumnNames.Pair;
import io.pivotstream.files.table.FormulaEscaping;
import io.pivotstream.files.table.JsonLinesReader;
import io.pivotstream.files.table.Row;
import io.pivotstream.files.table.RowReader;
import io.pivotstream.files.table.SeparatorDetector;
import io.pivotstream.files.table.TableHeading;
import io.pivotstream.files.table.UnsupportedFormats;
import io.pivotstream.files.text.FileBytes;
import io.pivotstream.files.text.LineCount;
import io.pivotstream.files.text.LineReader;
import io.pivotstream.input.Excerpt;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A file that gives each vertex a cluster: {@link LabelWriter}'s, another program's, or the truth.
 * It may be saved in any way that a graph's table or JSON Lines may.
 */
public final class LabelFile {
  private final String name;
  private final Map<String, String> clusters = new LinkedHashMap<>();

  /** Lets the members of a cluster share one string. */
  private final Map<String, String> clusterIds = new HashMap<>();

  private final List<String> notices = new ArrayList<>();
  private final LineCount placeholders = new LineCount();
  private final String description;

  private LabelFile(LineReader lines) {
    name = lines.file();
    String form = JsonLinesReader.fits(lines) ? readJson(lines) : readTable(lines);
    notices.addAll(0, lines.notices());
    placeholders.noteRows(
        notices, "Kept %s with a label such as NULL or N/A, which is a cluster like any other.");
    String twins = SuspiciousIds.lookalikeClusters(clusterIds.keySet());
    if (twins != null) {
      notices.add(twins);
    }
    description =
        "Read %s (%s, %s): %s, %s."
            .formatted(
                name,
                lines.description(),
                form,
                LineCount.count(clusters.size(), "vertex"),
                LineCount.count(clusterIds.size(), "cluster"));
  }

  /**
   * Reads a file, or standard input for {@code -}.
   *
   * @throws InputException if the file cannot be read, or labels a vertex twice
   */
  public static LabelFile read(Path file) {
    return read(file, null);
  }

  /**
   * The same, with the code page to use if the file is not UTF-8. Our own labels are UTF-8 whatever
   * their graph was in.
   */
  public static LabelFile read(Path file, @Nullable Charset encoding) {
    return FileBytes.read(file, (name, in) -> read(name, in, encoding));
  }

  /** Reads a stream under the name that messages should use, and leaves it open. */
  public static LabelFile read(String name, InputStream in, @Nullable Charset encoding) {
    try {
      return new LabelFile(new LineReader(name, in, null, encoding));
    } catch (OutOfMemoryError e) {
      throw FileBytes.tooBig(name);
    }
  }

  /** The file's name, as messages give it. */
  public String name() {
    return name;
  }

  /** One line that says how the file was read and what it holds. */
  public String description() {
    return description;
  }

  /** What was left out or guessed, a line for each. */
  public List<String> notices() {
    return List.copyOf(notices);
  }

  public int size() {
    return clusters.size();
  }

  public @Nullable String clusterOf(String vertex) {
    return clusters.get(vertex);
  }

  /** Each vertex's cluster, in the file's order. */
  public Map<String, String> toMap() {
    return Collections.unmodifiableMap(clusters);
  }

  private String readJson(LineReader lines) {
    JsonLinesReader json = new JsonLinesReader(lines);
    List<String> found = json.paths();
    Pair fields = new ColumnNames(found).labels();
    if (fields == null) {
      throw lines.error(
          "expected the fields \"vertex\" and \"cluster\", found " + ColumnNames.list(found) + ".");
    }
    List<String> paths = List.of(found.get(fields.first()), found.get(fields.second()));
    for (List<@Nullable String> row = json.next(paths); row != null; row = json.next(paths)) {
      put(lines, json.line(), json.id(row, paths, 0), json.id(row, paths, 1));
    }
    return "JSON Lines, vertex in %s, cluster in %s"
        .formatted(Excerpt.quote(paths.get(0)), Excerpt.quote(paths.get(1)));
  }

  private String readTable(LineReader lines) {
    UnsupportedFormats.refuse(lines);
    Predicate<Row> known = row -> new ColumnNames(row.cells()).labels() != null;
    RowReader rows = SeparatorDetector.rows(lines, ReadOptions.DEFAULT, known);
    boolean named = rows.sample().stream().limit(TableHeading.MAX_ROWS_ABOVE).anyMatch(known);
    TableHeading heading = TableHeading.find(lines, rows, known, named ? true : null);
    Row header = heading.header();
    if (header == null && heading.data().size() == 0) {
      throw lines.error("the file has no labels.");
    }
    Pair columns = columns(lines, heading);
    int width = Math.max(2, header == null ? heading.data().width() : header.width());
    notices.addAll(heading.notices());
    rows.startBelow(heading);
    for (Row row = rows.next(); row != null; row = rows.next()) {
      String vertex = FormulaEscaping.remove(row.cell(columns.first()));
      String cluster = FormulaEscaping.remove(row.cell(columns.second()));
      if (vertex.isEmpty() || cluster.isEmpty() || row.width() > width) {
        throw lines.error(
            row.line(),
            "expected a vertex and its cluster, found "
                + TableHeading.show(row)
                + ". Give each vertex a row, and quote cells that hold the separator.");
      }
      put(lines, row.line(), vertex, cluster);
    }
    notices.addAll(rows.notices());
    if (rows.disabled().any()) {
      notices.add(
          "Skipped "
              + rows.disabled().describe("comment")
              + " in the form of a row. Quote ids that start with # or %.");
    }
    return "%s, %s, vertex in column %s, cluster in column %s"
        .formatted(
            rows.separator().description,
            heading.description(),
            heading.nameOf(columns.first()),
            heading.nameOf(columns.second()));
  }

  private Pair columns(LineReader lines, TableHeading heading) {
    Row header = heading.header();
    ColumnNames names = new ColumnNames(header == null ? List.of() : header.cells());
    Pair named = names.labels();
    if (named != null) {
      return named;
    }
    if (header != null && names.usualEnds() != null) {
      throw lines.error(
          header.line(),
          "these are edges, not labels. Only the first file is a graph; the others give each vertex a cluster.");
    }
    int first = names.startsWithIndex() && heading.data().width() > 2 ? 1 : 0;
    Pair guessed = new Pair(first, names.clusterAfter(first));
    if (heading.data().width() > first + 2) {
      notices.add(
          "Guessed that column %s has the clusters. If another has, give the file a header with the names vertex and cluster."
              .formatted(heading.nameOf(guessed.second())));
    }
    return guessed;
  }

  private void put(LineReader lines, long line, String vertex, String cluster) {
    if (Cells.isPlaceholder(cluster)) {
      placeholders.add(line);
    }
    String earlier = clusters.put(vertex, clusterIds.computeIfAbsent(cluster, id -> id));
    if (earlier != null) {
      throw lines.error(
          line,
          Excerpt.quote(vertex)
              + " is labelled twice, "
              + Excerpt.quote(earlier)
              + " and "
              + Excerpt.quote(cluster)
              + ". Give each vertex one row, with the vertex before its cluster.");
    }
  }
}
