package io.pivotstream.files.formats;

import io.pivotstream.files.InputException;
import io.pivotstream.files.ReadOptions;
import io.pivotstream.files.edges.EdgeCollector;
import io.pivotstream.files.roles.EdgeRoles;
import io.pivotstream.files.table.Cells;
import io.pivotstream.files.table.ColumnPair;
import io.pivotstream.files.table.Row;
import io.pivotstream.files.table.RowSample;
import io.pivotstream.files.table.Separator;
import io.pivotstream.files.table.TableHeading;
import io.pivotstream.files.table.TextTable;
import io.pivotstream.files.text.LineCount;
import java.util.List;

/**
 * Checks the guesses that only edges in delimited text need: where a row ends, whether the first
 * row is a header, and whether a comment is one.
 */
final class TextLayoutChecks {
  /** With fewer rows, a first edge can look like the counts of vertices and edges by chance. */
  private static final int ROWS_TO_DOUBT_COUNTS = 10;

  private final TextTable table;
  private final TableHeading heading;
  private final ReadOptions options;
  private final ColumnPair ends;
  private final boolean changes;
  private long rowCount;

  /** How many rows have one of the first row's ids, that row included. */
  private long rowsWithFirstIds;

  TextLayoutChecks(TextTable table, EdgeRoles roles, ReadOptions options) {
    this.table = table;
    this.options = options;
    heading = table.heading();
    ends = roles.ends();
    changes = roles.isChangeFile();
    if (heading.header() == null && options.columns().isEmpty() && !table.hasAttributes()) {
      table.limitWidth(headlessWidth(roles));
    }
  }

  private int headlessWidth(EdgeRoles roles) {
    RowSample data = heading.data();
    boolean three = !roles.others().isEmpty();
    boolean words = table.separator() == Separator.SPACES && !data.column(0).all(Cells::isNumber);
    if (words && !three && data.width() > 2) {
      Row row = data.rows().stream().filter(wide -> wide.width() > 2).findFirst().orElseThrow();
      throw table
          .source()
          .error(
              row.line(),
              "expected two ids, found %s (%s). Quote ids that hold spaces, or use %s if the ids are those two words."
                  .formatted(
                      LineCount.count(row.width(), "word"),
                      TableHeading.show(row),
                      roles.optionForAllRows()));
    }
    // Removals, which need no score, may be most of the rows.
    int scored =
        options.asksForScores()
            ? roles.scores().stream().mapToInt(at -> at + 1).max().orElse(0)
            : 0;
    return Math.max(scored, Math.max(data.width(), three ? 3 : 2));
  }

  /** Checks the table's current row. */
  void checkRow() {
    Row row = table.row();
    if (!changes && row.width() > 2 && Cells.isSign(row.cell(ends.first()))) {
      throw table
          .source()
          .error(row.line(), "a change in an edge list. Start every row with + or -.");
    }
    table.checkWidth();
    if (rowCount++ > 0
        && !heading.certain()
        && heading.header() == null
        && opensPartAsFirstRow(row)) {
      throw undecided(row, "its names are not known ones");
    }
    if (heading.header() == null
        && rowsWithFirstIds < 2
        && sharesAnId(row, heading.data().rows().get(0))) {
      rowsWithFirstIds++;
    }
  }

  /** Weighs the guesses against the ids that the whole file turned out to have. */
  void checkFile(EdgeCollector edges) {
    checkComments(edges);
    if (!heading.certain()) {
      checkHeading(edges);
    }
  }

  /** A comment that looks like a row is in doubt once other ids start as comments do. */
  private void checkComments(EdgeCollector edges) {
    LineCount disabled = table.disabledRows();
    String remedy = options.advise("use --no-comments", "quote them");
    if (disabled.any() && edges.hasIdLikeComment()) {
      throw table
          .source()
          .error(
              disabled.firstLine(),
              "this may be a comment, but other ids start with # or % too. "
                  + options.advise("Use --no-comments", "Quote such ids")
                  + ", or put a space after each comment's mark.");
    }
    if (disabled.any()) {
      edges
          .notices()
          .add(
              "Skipped "
                  + disabled.describe("comment")
                  + " in the form of a row. If ids start with # or %, "
                  + remedy
                  + ".");
    }
  }

  private void checkHeading(EdgeCollector edges) {
    Row header = heading.header();
    if (header != null) {
      boolean u = edges.hasVertex(header.cell(ends.first()));
      boolean v = edges.hasVertex(header.cell(ends.second()));
      boolean plain = ColumnPair.usual(header.names()).isEmpty() || TableHeading.mayBeIds(header);
      if (header.width() == 2 && (plain ? u || v : u && v)) {
        throw undecided(header, "the rows use it as ids");
      }
      return;
    }
    Row first = heading.data().rows().get(0);
    if (looksLikeCounts(first)) {
      throw undecided(first, "an edge too: it counts the vertices and the rows");
    }
    if (rowsWithFirstIds > 1 || rowCount < 2 || first.cells().stream().anyMatch(Cells::isNumber)) {
      return;
    }
    RowSample below = heading.data().from(1);
    if (below.size() >= 3
        && (TableHeading.lacks(first, below, id -> id.contains(" "))
            || TableHeading.lacks(first, below, id -> id.matches("(?s)\\p{Lu}.*"))
            || TableHeading.lacks(first, below, id -> id.matches("(?s)\\p{Ll}.*")))) {
      throw undecided(first, "its names are not known ones");
    }
    if (!changes && !table.hasAttributes()) {
      edges
          .notices()
          .add(
              "Took %s, %s, as an edge. If it is a header, %s."
                  .formatted(
                      table.source().place(first.line()),
                      TableHeading.show(first),
                      options.advise("use --header", "name its columns u and v")));
    }
  }

  private boolean opensPartAsFirstRow(Row row) {
    return row.cells().equals(heading.data().rows().get(0).cells())
        && table.source().startsPartBetween(row.line() - 1, row.line());
  }

  private InputException undecided(Row row, String doubt) {
    return TableHeading.undecided(table.source(), row, doubt, options);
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
    List<String> ids = List.of(other.cell(ends.first()), other.cell(ends.second()));
    return ids.contains(row.cell(ends.first())) || ids.contains(row.cell(ends.second()));
  }
}
