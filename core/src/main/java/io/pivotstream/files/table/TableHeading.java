package io.pivotstream.files.table;

import io.pivotstream.files.InputException;
import io.pivotstream.files.ReadOptions;
import io.pivotstream.files.text.LineCount;
import io.pivotstream.files.text.Source;
import io.pivotstream.input.Excerpt;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What stands above a table's data: perhaps a title, perhaps a header.
 *
 * @param header null if the table has none
 * @param certain whether the header, or the lack of one, stands whatever ids the file turns out to
 *     hold
 * @param title the rows that were passed over
 * @param data the first rows of data
 */
public record TableHeading(@Nullable Row header, boolean certain, List<Row> title, RowSample data) {
  public static final int MAX_ROWS_ABOVE = 30;

  /**
   * Finds the header.
   *
   * @param known tells a header by its names alone
   * @param given what the user said, if anything
   */
  static TableHeading find(
      RowReader rows, Predicate<Row> known, @Nullable Boolean given, ReadOptions options) {
    RowSample sample = new RowSample(rows.sample());
    if (sample.size() == 0) {
      return new TableHeading(null, true, List.of(), sample);
    }
    for (int i = 0; i < sample.size() && !Boolean.FALSE.equals(given); i++) {
      if (sample.rows().get(i).line() == rows.underlined()) {
        return withHeader(sample, i, true);
      }
    }
    int start = titleRows(sample);
    if (Boolean.FALSE.equals(given)) {
      return withoutHeader(sample, start, true);
    }
    for (int i = 0; i < Math.min(sample.size(), MAX_ROWS_ABOVE); i++) {
      Row row = sample.rows().get(i);
      if (!known.test(row) || isSentence(rows.separator(), sample.from(i))) {
        continue;
      }
      if (given != null || i <= start || !followsData(sample, i)) {
        return withHeader(sample, i, given != null);
      }
      if (!mayBeIds(row)) {
        throw undecided(rows.source(), row, "has rows like data above it", options);
      }
    }
    Row first = sample.rows().get(start);
    RowSample table = sample.from(start);
    boolean standsOut = standsOut(first, table.from(1));
    Row commented = standsOut ? null : rows.commentAbove(first.line());
    if (commented != null
        && commented.width() == table.width()
        && (known.test(commented) || (given == null && readsAsNames(commented, table)))) {
      return new TableHeading(commented, true, sample.rows().subList(0, start), table);
    }
    if (given != null || standsOut) {
      return withHeader(sample, start, given != null);
    }
    return withoutHeader(sample, start, false);
  }

  /** The line on which the data starts. */
  long dataLine() {
    long titleLine = title.isEmpty() ? 0 : title.get(title.size() - 1).line();
    return Math.max(titleLine, header == null ? 0 : header.line()) + 1;
  }

  List<String> notices(Source source) {
    if (title.isEmpty()) {
      return List.of();
    }
    return List.of(
        "Skipped "
            + LineCount.count(title.size(), "line")
            + " above the table, from "
            + source.place(title.get(0).line())
            + ": "
            + show(title.get(0))
            + ".");
  }

  public static InputException undecided(
      Source source, Row row, String doubt, ReadOptions options) {
    return source.error(
        row.line(),
        show(row)
            + " may be a header, but "
            + doubt
            + ". "
            + options.advise(
                "Use --header or --no-header.", "Start the file with a header of usual names."));
  }

  public static String show(Row row) {
    return Excerpt.quote(String.join(" ", row.cells()));
  }

  /** Whether the first row is a title such as "Links from A to B", with more words than columns. */
  static boolean isSentence(Separator separator, RowSample table) {
    return separator == Separator.SPACES
        && table.size() > 1
        && table.rows().get(0).width() > table.from(1).width() + 1;
  }

  /** Whether the row's names are so plain that a graph of letters or words would have them. */
  public static boolean mayBeIds(Row row) {
    return row.cells().stream().limit(2).allMatch(cell -> cell.matches("[uvUV]|from|to|id[12]"));
  }

  private static TableHeading withHeader(RowSample sample, int index, boolean given) {
    Row header = sample.rows().get(index);
    List<String> cells = header.cells();
    RowSample data =
        new RowSample(
            sample.from(index + 1).rows().stream()
                .filter(row -> !row.cells().equals(cells))
                .toList());
    if (data.width() == header.width() + 1 && data.size() > 1 && data.column(0).numbersRows()) {
      List<String> names = new ArrayList<>(header.cells());
      names.add(0, ""); // R writes no name above its row numbers.
      header = new Row(header.line(), names);
    }
    boolean namesScore = header.width() > 2 && namesNumbers(header, data, 2);
    return new TableHeading(header, given || namesScore, sample.rows().subList(0, index), data);
  }

  private static TableHeading withoutHeader(RowSample sample, int start, boolean given) {
    return new TableHeading(null, given, sample.rows().subList(0, start), sample.from(start));
  }

  /**
   * How many rows are a title. They do not resemble the table, and either an empty line or a header
   * sets them off, or they are words above numbers.
   */
  private static int titleRows(RowSample sample) {
    int title = 0;
    for (int i = 0; i < Math.min(sample.size() - 1, MAX_ROWS_ABOVE); i++) {
      Row row = sample.rows().get(i);
      Row next = sample.rows().get(i + 1);
      RowSample below = sample.from(i + 1);
      boolean setOff = next.line() > row.line() + 1;
      boolean words = row.cells().stream().noneMatch(Cells::isNumber);
      if (row.filled() >= 2 && row.width() == below.width()) {
        if (!setOff || below.resembles(row) || !standsOut(next, below.from(1))) {
          break;
        }
        title = i + 1;
      } else if (Cells.isNumber(row.cell(0))
          || Cells.isSign(row.cell(0))
          || (!setOff && hasIndexOfPairs(row, below))) {
        break;
      } else if ((setOff && (row.filled() < 2 || row.width() > 3 || !words))
          || standsOut(next, below.from(1))
          || below.column(0).all(cell -> Cells.isNumber(cell) || Cells.isSign(cell))) {
        title = i + 1;
      }
    }
    return title;
  }

  private static boolean followsData(RowSample sample, int index) {
    Row above = sample.rows().get(index - 1);
    RowSample below = sample.from(index + 1 < sample.size() ? index + 1 : index);
    Row row = sample.rows().get(index);
    boolean adjacent = above.line() + 1 == row.line();
    return (adjacent || mayBeIds(row)) && below.resembles(above);
  }

  /** Whether the row differs from those below it in the ways that a header does. */
  private static boolean standsOut(Row row, RowSample below) {
    if (row.width() < 2 || below.size() == 0 || Cells.isSign(row.cell(0))) {
      return false;
    }
    if (row.cell(0).isEmpty() && row.filled() >= 2 && below.column(0).all(Cells::isNumber)) {
      return true; // A data frame's index has no name.
    }
    if (hasIndexOfPairs(row, below)) {
      return true;
    }
    if (row.cells().stream().anyMatch(Cells::isNumber)) {
      return row.cell(0).equals("0")
          && row.cell(1).equals("1")
          && !below.column(0).any(Cells::isNumber)
          && !below.column(1).any(Cells::isNumber); // A data frame whose columns were never named.
    }
    if (IntStream.range(0, Math.min(row.width(), 8)).anyMatch(at -> namesNumbers(row, below, at))) {
      return true;
    }
    if (!Cells.isOperation(row.cell(0)) && below.column(0).all(Cells::isOperation)) {
      return true;
    }
    return readsAsNames(row, below) || (below.size() > 1 && lacks(row, below, Cells::isCode));
  }

  /** A data frame that is indexed by pairs may have no names for them, or none for its columns. */
  private static boolean hasIndexOfPairs(Row row, RowSample below) {
    if (row.cell(0).isEmpty() && row.cell(1).isEmpty()) {
      return row.width() == below.width();
    }
    return row.width() > 2
        && IntStream.range(2, row.width()).allMatch(at -> Cells.natural(row.cell(at)) == at - 2)
        && (readsAsNames(row, below)
            || (namesNumbers(row, below, 0) && namesNumbers(row, below, 1)));
  }

  /** Whether two cells read as the names of columns, and no id below is built like them. */
  private static boolean readsAsNames(Row row, RowSample below) {
    List<ColumnPair> paired = ColumnPair.named(row.names());
    return paired.isEmpty()
        ? readsAsNames(row, below, new ColumnPair(0, 1))
        : paired.stream().anyMatch(ends -> readsAsNames(row, below, ends));
  }

  private static boolean readsAsNames(Row row, RowSample below, ColumnPair ends) {
    String first = row.cell(ends.first());
    String second = row.cell(ends.second());
    boolean names =
        (ColumnName.of(first).soundsLikeName() && ColumnName.of(second).soundsLikeName())
            || (!ends.side().isEmpty()
                && (first.matches("[^0-9]*[_ .].")
                    || (first.matches("\\p{L}+1") && ColumnName.of(first).isAttribute())));
    Predicate<String> related = cell -> pattern(cell).equals(pattern(first)) || cell.equals(second);
    return names
        && !below.column(ends.first()).any(related)
        && !below.column(ends.second()).any(related);
  }

  private static boolean namesNumbers(Row row, RowSample below, int column) {
    String name = row.cell(column);
    return !Cells.isMissing(name)
        && Double.isNaN(Cells.score(name))
        && (column < 2
            ? below.column(column).all(Cells::isNumber)
            : below.column(column).holdsScores());
  }

  /** The same for node1 and node23, and for user_a and user_c. */
  private static String pattern(String id) {
    return id.replaceFirst("[0-9]{1,20}$", "0")
        .replaceFirst("((?<=[-_ .])\\p{L}|(?<=\\p{Ll})\\p{Lu})$", "A");
  }

  /** Whether the first two cells have the trait in every row below, and not in this row. */
  public static boolean lacks(Row row, RowSample below, Predicate<String> trait) {
    return !trait.test(row.cell(0))
        && !trait.test(row.cell(1))
        && below.column(0).all(trait)
        && below.column(1).all(trait);
  }
}
