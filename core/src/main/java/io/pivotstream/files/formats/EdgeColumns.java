package io.pivotstream.files.formats;

import io.pivotstream.files.ReadOptions;
import io.pivotstream.files.table.Cells;
import io.pivotstream.files.table.ColumnNames;
import io.pivotstream.files.table.ColumnNames.Pair;
import io.pivotstream.files.table.Row;
import io.pivotstream.files.table.RowSample;
import io.pivotstream.files.table.Separator;
import io.pivotstream.files.table.TableHeading;
import io.pivotstream.files.text.LineCount;
import io.pivotstream.files.text.LineReader;
import io.pivotstream.input.Excerpt;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * What each column of an edge table is for. Columns are numbered from 0, and {@link #NONE} stands
 * for one that the table lacks.
 *
 * @param operation says whether to add or remove; only a change file has one
 * @param width the most cells that a row may have
 */
record EdgeColumns(int u, int v, int score, int operation, int width) {
  static final int NONE = -1;

  static EdgeColumns choose(
      LineReader lines, TableHeading heading, Separator separator, ReadOptions options) {
    Row header = heading.header();
    RowSample data = heading.data();
    ColumnNames names = new ColumnNames(header == null ? List.of() : header.cells());
    int operation = operation(names, data);
    int width = header == null ? Integer.MAX_VALUE : header.width();
    if (!options.columns().isEmpty()) {
      boolean byName = header != null && header.cells().containsAll(options.columns());
      int[] given =
          options.columns().stream()
              .mapToInt(column -> byName ? names.indexOf(column) : given(lines, heading, column))
              .toArray();
      if (given[0] == given[1]) {
        throw lines.error("--columns names one column twice.");
      }
      Pair ends = new Pair(given[0], given[1]);
      int score = given.length == 3 ? given[2] : NONE;
      boolean changes =
          operation != NONE && !ends.has(operation) && data.any(operation, Cells::isOperation);
      return new EdgeColumns(given[0], given[1], score, changes ? operation : NONE, width);
    }
    Pair ends = names.ends();
    if (ends == null) {
      int first = operation == 0 || isIndexed(lines, heading, names) ? 1 : 0;
      ends = new Pair(first, first + 1);
      refuseScoresAsIds(lines, data, names, ends);
    }
    int score = score(names, ends, operation, data);
    if (header == null) {
      width = headlessWidth(lines, data, separator, operation != NONE || score != NONE);
      if (options.asksForScores()) {
        width =
            Math.max(width, score + 1); // Removals, which need no score, may be most of the rows.
      }
    }
    return new EdgeColumns(ends.first(), ends.second(), score, operation, width);
  }

  /** The header's other names, but for that of a column of row numbers. */
  List<String> unusedNames(Row header, ColumnNames names) {
    int first = names.startsWithIndex() ? 1 : 0;
    return IntStream.range(first, header.width())
        .filter(column -> column != u && column != v && column != score && column != operation)
        .mapToObj(header::cell)
        .filter(name -> !name.isEmpty())
        .toList();
  }

  private static int operation(ColumnNames names, RowSample data) {
    int named = names.operation();
    if (named != NONE) {
      return named;
    }
    if (data.rows().stream().anyMatch(row -> row.width() > 2 && Cells.isSign(row.cell(0)))
        || data.all(0, Cells::isSign)) {
      return 0;
    }
    for (int column = 0; column < Math.min(data.width(), 8) && data.width() > 2; column++) {
      if (data.mostly(column, cell -> cell.matches("(?i)add|remove"))) {
        return column;
      }
    }
    return NONE;
  }

  private static int given(LineReader lines, TableHeading heading, String column) {
    Row header = heading.header();
    int named = header == null ? NONE : new ColumnNames(header.cells()).indexOf(column);
    long number = Cells.natural(column);
    if (number >= 1 && number <= LineReader.LIMIT) {
      return (int) number - 1;
    }
    if (named != NONE) {
      return named;
    }
    Row first = header != null ? header : heading.data().rows().get(0);
    throw lines.error(
        first.line(),
        "no column is named "
            + Excerpt.quote(column)
            + ". Give --columns numbers from 1, or names out of "
            + ColumnNames.list(first.cells())
            + ".");
  }

  /** Whether a table whose ends have no telling names starts with a column of row numbers. */
  private static boolean isIndexed(LineReader lines, TableHeading heading, ColumnNames names) {
    RowSample data = heading.data();
    if (data.width() < 3) {
      return false;
    }
    if (names.startsWithIndex()) {
      return true;
    }
    if (data.size() < 3 || !data.isNumbered() || names.score() == 2) {
      return false;
    }
    if (!data.holdsScores(2)) {
      return !data.all(1, Cells::isNumber);
    }
    // Numbered rows may as well be one edge for each vertex, with a weight.
    if (heading.header() != null && data.all(2, cell -> Cells.natural(cell) >= 0)) {
      throw lines.error(
          data.rows().get(0).line(),
          "the first column may be row numbers or ids. Use --columns 2,3 or --columns 1,2,3.");
    }
    return false;
  }

  private static void refuseScoresAsIds(
      LineReader lines, RowSample data, ColumnNames names, Pair ends) {
    Predicate<String> fraction = cell -> cell.matches("-?[01][.,]0*+[1-9][0-9]*");
    boolean first = data.mostly(ends.first(), fraction);
    boolean second = data.mostly(ends.second(), fraction);
    if (data.size() > 0 && (first != second || ends.has(names.score()))) {
      throw lines.error(
          data.rows().get(0).line(),
          "one of the first two columns seems to hold scores, not ids. Say which columns to read with --columns U,V[,SCORE].");
    }
  }

  /** The column that is named as a score, or else the one after the ends if it holds scores. */
  private static int score(ColumnNames names, Pair ends, int operation, RowSample data) {
    int named = names.score();
    if (named != NONE && !ends.has(named)) {
      return named;
    }
    int next = Math.max(ends.first(), ends.second()) + 1;
    next += next == operation ? 1 : 0;
    boolean third = Math.abs(ends.first() - ends.second()) == 1 && next <= 3;
    return third && !names.isKey(next) && data.holdsScores(next) ? next : NONE;
  }

  /** With no header to go by, a row that is wider than the rest has a separator in an id. */
  private static int headlessWidth(
      LineReader lines, RowSample data, Separator separator, boolean three) {
    if (data.all(2, cell -> cell.startsWith("{"))) {
      return Integer.MAX_VALUE; // NetworkX writes each edge's attributes as a dictionary.
    }
    boolean words = separator == Separator.SPACES && !data.all(0, Cells::isNumber);
    if (words && !three && data.width() > 2) {
      Row row = data.rows().stream().filter(wide -> wide.width() > 2).findFirst().orElseThrow();
      throw lines.error(
          row.line(),
          "expected two ids, found "
              + LineCount.count(row.width(), "word")
              + " ("
              + TableHeading.show(row)
              + "). Quote ids that hold spaces, or pick two words with --columns.");
    }
    return Math.max(data.width(), three ? 3 : 2);
  }
}
