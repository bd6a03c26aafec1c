package io.pivotstream.files.formats;

import static io.pivotstream.files.formats.EdgeColumns.NONE;

import io.pivotstream.files.InputException;
import io.pivotstream.files.ReadOptions;
import io.pivotstream.files.edges.EdgeCollector;
import io.pivotstream.files.table.Cells;
import io.pivotstream.files.table.ColumnNames;
import io.pivotstream.files.table.Row;
import io.pivotstream.files.table.RowReader;
import io.pivotstream.files.table.RowSample;
import io.pivotstream.files.table.SeparatorDetector;
import io.pivotstream.files.table.TableHeading;
import io.pivotstream.files.text.Line;
import io.pivotstream.files.text.LineCount;
import io.pivotstream.files.text.LineReader;
import io.pivotstream.input.Excerpt;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Reads an edge list or a change file that is laid out in rows and columns. */
final class TableEdgeReader {
  /** With fewer rows, a first edge can look like the counts of vertices and edges by chance. */
  private static final int ROWS_TO_DOUBT_COUNTS = 10;

  private final LineReader lines;
  private final EdgeCollector edges;
  private final RowReader rows;
  private final TableHeading heading;
  private final EdgeColumns columns;
  private final boolean columnsGiven;
  private long rowCount;

  /** How many rows have one of the first row's ids, that row included. */
  private long rowsWithFirstIds;

  private TableEdgeReader(LineReader lines, ReadOptions options, EdgeCollector edges) {
    this.lines = lines;
    this.edges = edges;
    Predicate<Row> known = row -> isKnownHeader(row, options.columns());
    rows = SeparatorDetector.rows(lines, options, known);
    heading = TableHeading.find(lines, rows, known, options.header());
    if (heading.header() == null && heading.data().size() == 0) {
      throw noRows(lines);
    }
    columns = EdgeColumns.choose(lines, heading, rows.separator(), options);
    columnsGiven = !options.columns().isEmpty();
  }

  /** Reads the file into the collector, and returns how it did so. */
  static String read(LineReader lines, ReadOptions options, EdgeCollector edges) {
    TableEdgeReader reader = new TableEdgeReader(lines, options, edges);
    reader.readRows();
    reader.checkComments();
    if (!reader.heading.certain()) {
      reader.checkHeading();
    }
    return reader.description();
  }

  private static boolean isKnownHeader(Row row, List<String> given) {
    ColumnNames names = new ColumnNames(row.cells());
    List<String> named = given.stream().filter(column -> Cells.natural(column) < 0).toList();
    if (!named.isEmpty() && named.stream().allMatch(name -> names.indexOf(name) != NONE)) {
      return true;
    }
    boolean data = Cells.isSign(row.cell(0)) || row.cells().stream().anyMatch(Cells::isNumber);
    return !data && names.usualEnds() != null;
  }

  private static InputException noRows(LineReader lines) {
    for (Line line = lines.next(); line != null; line = lines.next()) {
      if (!Cells.trim(line.text()).isEmpty()) {
        return lines.error(
            "the file starts with nothing but comments and empty rows. If ids start with # or %,"
                + " use --no-comments.");
      }
    }
    return lines.error("the file is empty.");
  }

  private void readRows() {
    edges.begin(columns.operation() != NONE, columns.score() != NONE);
    edges.notices().addAll(heading.notices());
    rows.startBelow(heading);
    Row header = heading.header();
    Row first = null;
    for (Row row = rows.next(); row != null; row = rows.next()) {
      first = first == null ? row : first;
      readRow(row);
      rowCount++;
      if (header == null && rowsWithFirstIds < 2 && sharesAnId(row, first)) {
        rowsWithFirstIds++;
      }
    }
    edges.notices().addAll(rows.notices());
    if (header != null) {
      edges.notices().addAll(doubtsAbout(header));
    }
  }

  /** Where the header's names suggest that the file means something else than was read. */
  private List<String> doubtsAbout(Row header) {
    List<String> doubts = new ArrayList<>();
    ColumnNames names = new ColumnNames(header.cells());
    List<String> unused = columns.unusedNames(header, names);
    boolean lacksScore = columns.score() == NONE && columns.operation() == NONE;
    if (!columnsGiven && !unused.isEmpty() && (names.ends() == null || lacksScore)) {
      doubts.add(
          "Ignored "
              + ColumnNames.list(unused)
              + ". If the ids or a score are there, use --columns U,V[,SCORE].");
    }
    if (names.indexOf("source_dataset_l") != NONE) {
      doubts.add("Ignored source_dataset_l and _r: ids must be unique across data sets.");
    }
    if (edges.usesScores() && ColumnNames.soundsLikeDistance(header.cell(columns.score()))) {
      doubts.add(
          ("Took column %s as a score, where more is more alike and zero is no edge. For a distance,"
                  + " keep only the close pairs in the file, and use --columns U,V.")
              .formatted(heading.nameOf(columns.score())));
    }
    return doubts;
  }

  private void readRow(Row row) {
    String u = row.cell(columns.u());
    String v = row.cell(columns.v());
    if (u.isEmpty() || v.isEmpty()) {
      String found = (u + v).isEmpty() ? "none" : "one (" + Excerpt.quote(u + v) + ")";
      throw misfit(row, "expected two ids, found " + found, "Mend the row");
    }
    if (columns.operation() == NONE && Cells.isSign(u) && row.width() > 2) {
      throw lines.error(row.line(), "a change in an edge list. Start every row with + or -.");
    }
    if (columns.operation() != NONE) {
      readChange(row, u, v);
    } else {
      checkWidth(row);
      edges.edge(row.line(), u, v, score(row));
    }
  }

  private String score(Row row) {
    return columns.score() == NONE ? "" : row.cell(columns.score());
  }

  private void readChange(Row row, String u, String v) {
    String operation = row.cell(columns.operation());
    boolean remove = Cells.isRemove(operation);
    if (!remove && !Cells.isAdd(operation)) {
      throw lines.error(
          row.line(),
          "expected +, -, add or remove, found "
              + Excerpt.quote(operation)
              + ". Every row of a change file needs one.");
    }
    checkWidth(row);
    edges.change(row.line(), remove, u, v, score(row));
  }

  private void checkWidth(Row row) {
    if (row.width() > columns.width()) {
      String problem =
          "expected " + LineCount.count(columns.width(), "column") + ", found " + row.width();
      throw misfit(
          row,
          problem + " (" + TableHeading.show(row) + ")",
          "Quote cells that hold the separator");
    }
  }

  private InputException misfit(Row row, String problem, String remedy) {
    return lines.error(
        row.line(),
        problem
            + ". "
            + remedy
            + " or, if the file is not "
            + rows.separator().description
            + ", use --format.");
  }

  /** A comment that looks like a row is in doubt once other ids start as comments do. */
  private void checkComments() {
    LineCount disabled = rows.disabled();
    if (disabled.any() && edges.hasIdLikeComment()) {
      throw lines.error(
          disabled.firstLine(),
          "this may be a comment, but other ids start with # or % too. Use --no-comments, or put a"
              + " space after each comment's mark.");
    }
    if (disabled.any()) {
      edges
          .notices()
          .add(
              "Skipped "
                  + disabled.describe("comment")
                  + " in the form of a row. If ids start with # or %, use --no-comments.");
    }
  }

  /**
   * Weighs the guess about the first row against the ids that the whole file turned out to have.
   */
  private void checkHeading() {
    Row header = heading.header();
    if (header != null) {
      boolean u = edges.hasVertex(header.cell(columns.u()));
      boolean v = edges.hasVertex(header.cell(columns.v()));
      boolean usual = new ColumnNames(header.cells()).usualEnds() != null;
      boolean plain = !usual || TableHeading.mayBeIds(header);
      if (header.width() == 2 && (plain ? u || v : u && v)) {
        throw TableHeading.undecided(lines, header, "the rows use it as ids");
      }
      return;
    }
    Row first = heading.data().rows().get(0);
    if (looksLikeCounts(first)) {
      throw TableHeading.undecided(
          lines, first, "an edge too: it counts the vertices and the rows");
    }
    if (rowsWithFirstIds > 1 || rowCount < 2 || first.cells().stream().anyMatch(Cells::isNumber)) {
      return;
    }
    RowSample below = heading.data().from(1);
    if (below.size() >= 3
        && (TableHeading.lacks(first, below, id -> id.contains(" "))
            || TableHeading.lacks(first, below, id -> id.matches("(?s)\\p{Lu}.*"))
            || TableHeading.lacks(first, below, id -> id.matches("(?s)\\p{Ll}.*")))) {
      throw TableHeading.undecided(lines, first, "its names are not known ones");
    }
    if (columns.operation() == NONE) {
      edges
          .notices()
          .add(
              "Took line "
                  + first.line()
                  + ", "
                  + TableHeading.show(first)
                  + ", as an edge. If it is a header, use --header.");
    }
  }

  private boolean looksLikeCounts(Row first) {
    long vertices = Cells.natural(first.cell(0));
    return first.width() == 2
        && rowCount > ROWS_TO_DOUBT_COUNTS
        && Cells.natural(first.cell(1)) == rowCount - 1
        && heading.data().from(1).rows().stream()
            .flatMap(row -> row.cells().stream().limit(2))
            .allMatch(id -> Cells.natural(id) >= 0 && Cells.natural(id) <= vertices);
  }

  private boolean sharesAnId(Row row, Row other) {
    List<String> ids = List.of(other.cell(columns.u()), other.cell(columns.v()));
    return ids.contains(row.cell(columns.u())) || ids.contains(row.cell(columns.v()));
  }

  private String description() {
    return "%s, %s, ids in columns %s and %s%s"
        .formatted(
            rows.separator().description,
            heading.description(),
            heading.nameOf(columns.u()),
            heading.nameOf(columns.v()),
            edges.usesScores() ? ", score in column " + heading.nameOf(columns.score()) : "");
  }
}
