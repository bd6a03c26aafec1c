package io.pivotstream.files.formats;

import io.pivotstream.files.InputException;
import io.pivotstream.files.ReadOptions;
import io.pivotstream.files.edges.EdgeCollector;
import io.pivotstream.files.table.Cells;
import io.pivotstream.files.table.Row;
import io.pivotstream.files.table.RowReader;
import io.pivotstream.files.table.ScoreCell;
import io.pivotstream.files.table.Separator;
import io.pivotstream.files.text.Line;
import io.pivotstream.files.text.LineCount;
import io.pivotstream.files.text.LineReader;
import io.pivotstream.input.Excerpt;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Reads the formats that give the counts of vertices and edges, and then an edge on each line. */
final class PaceAndMtxReader {
  private final LineReader lines;
  private final EdgeCollector edges;

  private PaceAndMtxReader(LineReader lines, EdgeCollector edges) {
    this.lines = lines;
    this.edges = edges;
  }

  /** {@code p cep 10 11}, then pairs. DIMACS puts an {@code e} or {@code a} before each. */
  static String readPace(LineReader lines, ReadOptions options, EdgeCollector edges) {
    PaceAndMtxReader reader = new PaceAndMtxReader(lines, edges);
    Row counts = reader.next();
    if (counts == null || !isProblemLine(counts)) {
      throw lines.error(
          counts == null ? 1 : counts.line(),
          "expected \"p cep VERTICES EDGES\". If this is no PACE file, use another --format.");
    }
    boolean scored = options.asksForScores() && !options.ignoresScores() && hasWeights(lines);
    edges.begin(false, scored);
    reader.readEntries(counts, Cells.natural(counts.cell(2)), Cells.natural(counts.cell(3)));
    if (!scored && !options.ignoresScores() && hasWeights(lines)) {
      edges.notices().add("Ignored the edge weights. They count with --weighted or --min-score.");
    }
    return scored ? "PACE, edge weights as scores" : "PACE";
  }

  private static boolean hasWeights(LineReader lines) {
    return lines.sample().stream()
        .map(PaceAndMtxReader::words)
        .filter(row -> !isComment(row) && !isProblemLine(row))
        .anyMatch(row -> untagged(row).width() > 2);
  }

  private static Row untagged(Row row) {
    boolean tagged = row.cell(0).equals("e") || row.cell(0).equals("a");
    return tagged ? new Row(row.line(), row.cells().subList(1, row.width())) : row;
  }

  static boolean isProblemLine(Row row) {
    return row.width() == 4
        && row.cell(0).equals("p")
        && !Cells.isNumber(row.cell(1))
        && Cells.natural(row.cell(2)) >= 0
        && Cells.natural(row.cell(3)) >= 0;
  }

  static boolean isComment(Row row) {
    return row.width() == 0 || row.cell(0).equals("c") || RowReader.isComment(row.cell(0));
  }

  /** A banner, then {@code rows columns entries}, then {@code row column value}. */
  static String readMatrixMarket(LineReader lines, ReadOptions options, EdgeCollector edges) {
    String banner = banner(lines);
    if (banner.contains(" array") || banner.contains(" complex")) {
      throw lines.error(1, "only a coordinate matrix of real numbers can be read. Save it as one.");
    }
    PaceAndMtxReader reader = new PaceAndMtxReader(lines, edges);
    Row size = reader.next();
    if (size == null
        || size.width() != 3
        || size.cells().stream().anyMatch(n -> Cells.natural(n) < 0)) {
      throw lines.error(
          size == null ? 1 : size.line(),
          "expected \"ROWS COLUMNS ENTRIES\". If this is no MatrixMarket file, use another --format.");
    }
    if (Cells.natural(size.cell(0)) != Cells.natural(size.cell(1))) {
      throw lines.error(
          size.line(),
          "the matrix is not square, so its rows and columns are not the same vertices. Give them"
              + " distinct ids in an edge list.");
    }
    boolean scored = !banner.contains(" pattern") && !options.ignoresScores();
    edges.begin(false, scored);
    reader.readEntries(size, Cells.natural(size.cell(0)), Cells.natural(size.cell(2)));
    return scored ? "MatrixMarket, values as scores" : "MatrixMarket";
  }

  /** The MatrixMarket banner in lower case, or nothing. */
  static String banner(LineReader lines) {
    return lines.sample().stream()
        .map(line -> Cells.trim(line.text()).toLowerCase(Locale.ROOT))
        .filter(text -> !text.isEmpty() && !text.startsWith("```"))
        .limit(1)
        .filter(text -> text.startsWith("%%matrixmarket") || text.startsWith("%matrixmarket"))
        .findAny()
        .orElse("");
  }

  private void readEntries(Row counts, long vertices, long expected) {
    edges.numberVertices(counts.line(), vertices);
    long found = 0;
    for (Row row = next(); row != null; row = next()) {
      Row entry = untagged(row);
      int u = vertex(lines, row.line(), entry.cell(0), vertices);
      int v = vertex(lines, row.line(), entry.cell(1), vertices);
      edges.edge(row.line(), u, v, ScoreCell.of(entry.cell(2)));
      found++;
    }
    if (found != expected) {
      throw miscounted(lines, counts.line(), LineCount.count(expected, "edge"), found);
    }
  }

  /** The vertex, numbered from 0, that a file numbers from 1. */
  static int vertex(LineReader lines, long line, String cell, long vertices) {
    long number = Cells.natural(cell);
    if (number < 1 || number > vertices) {
      throw lines.error(
          line,
          "expected a vertex from 1 to "
              + vertices
              + ", found "
              + (cell.isEmpty() ? "none" : Excerpt.quote(cell))
              + ". Mend the line or, if this is a plain edge list, use --format text.");
    }
    return (int) number - 1;
  }

  static InputException miscounted(LineReader lines, long line, String promised, long found) {
    return lines.error(
        line,
        String.format(
            Locale.ROOT,
            "this line promises %s, but the file has %,d. If it is not cut short, mend the count.",
            promised,
            found));
  }

  private @Nullable Row next() {
    for (Line line = lines.next(); line != null; line = lines.next()) {
      Row row = words(line);
      if (!isComment(row)) {
        return row;
      }
    }
    return null;
  }

  /** These formats have no quoting, so a quote is a fault to show and not one to pair up. */
  static Row words(Line line) {
    String text = line.text().replace('"', '\'');
    return Separator.SPACES.split(line.withText(text));
  }
}
