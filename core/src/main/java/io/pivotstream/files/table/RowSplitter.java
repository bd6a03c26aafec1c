package io.pivotstream.files.table;

import io.pivotstream.files.text.Line;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Splits lines into a row, in whichever of three ways its writer used quotes: as RFC 4180 does,
 * with a backslash before an inner quote as Spark does, or as plain text, as most writers of tabs
 * and bars do. The table's usual number of separators tells them apart.
 */
final class RowSplitter {
  private final Separator separator;
  private final boolean quoting;
  private final int usualSeparators;

  /** Lines that an open quote took and then gave back. */
  private final Deque<Line> returned = new ArrayDeque<>();

  private final List<Line> taken = new ArrayList<>();
  private final Supplier<@Nullable Line> lines;
  private final Supplier<@Nullable Line> more = this::take;

  /** What stands before a quote inside quotes. It changes once a row shows that it must. */
  private char escape;

  /**
   * @param quoting false if quotes are never more than text
   */
  RowSplitter(
      Separator separator,
      boolean quoting,
      int usualSeparators,
      char escape,
      Supplier<@Nullable Line> lines) {
    this.separator = separator;
    this.quoting = quoting;
    this.usualSeparators = usualSeparators;
    this.escape = escape;
    this.lines = lines;
  }

  char escape() {
    return escape;
  }

  @Nullable Line nextLine() {
    return returned.isEmpty() ? lines.get() : returned.pop();
  }

  /** The row that starts on this line, or null if its quotes do not pair up. */
  @Nullable Row split(Line line) {
    taken.clear();
    if (!quoting) {
      return separator.splitEverywhere(line, false);
    }
    Row row = separator.split(line, more, escape);
    if (line.text().indexOf('"') < 0) {
      return row;
    }
    boolean backslashed =
        escape == '\\'
            || Stream.concat(Stream.of(line), taken.stream())
                .anyMatch(each -> each.text().contains("\\\""));
    if (backslashed && (row == null || !taken.isEmpty() || isTooWide(row))) {
      row = withOtherEscape(line, row);
    }
    if (separator.oftenUnquoted() && (row == null || swallowsCells(line, row))) {
      giveBack();
      return separator.splitEverywhere(line, true);
    }
    return row;
  }

  /** Whether the last row had a line break inside quotes. */
  boolean spannedLines() {
    return !taken.isEmpty();
  }

  /** Whether the lines of the last row, which started on this one, could each be a row. */
  boolean spannedRows(Line first) {
    return spannedLines()
        && separator != Separator.SPACES
        && isWhole(first)
        && taken.stream().anyMatch(line -> isWhole(line) && start(line).equals(start(first)));
  }

  /** Takes the other escape if that gives a row of fewer lines, or of the usual width. */
  private @Nullable Row withOtherEscape(Line line, @Nullable Row row) {
    int span = taken.size();
    char other = escape == '"' ? '\\' : '"';
    giveBack();
    Row retried = separator.split(line, more, other);
    if (retried != null
        && (row == null || taken.size() < span || (isTooWide(row) && !isTooWide(retried)))) {
      escape = other;
      return retried;
    }
    giveBack();
    return separator.split(line, more, escape);
  }

  /**
   * Whether a line that is a whole row by itself lost cells, or took other such lines, to quotes.
   */
  private boolean swallowsCells(Line line, Row row) {
    if (!isWhole(line)) {
      return false;
    }
    return taken.isEmpty()
        ? row.cells().stream().anyMatch(cell -> cell.indexOf(separator.symbol) >= 0)
        : taken.stream().anyMatch(this::isWhole);
  }

  private boolean isWhole(Line line) {
    return usualSeparators > 0 && separator.countIn(line) == usualSeparators;
  }

  private boolean isTooWide(Row row) {
    return separator != Separator.SPACES && row.width() > usualSeparators + 1;
  }

  /** The shape of a line up to its second separator. */
  private String start(Line line) {
    String text = line.text();
    int end = text.indexOf(separator.symbol, text.indexOf(separator.symbol) + 1);
    return Cells.shape((end < 0 ? text : text.substring(0, end)).replace("\"", ""));
  }

  private @Nullable Line take() {
    Line line = nextLine();
    if (line != null) {
      taken.add(line);
    }
    return line;
  }

  private void giveBack() {
    while (!taken.isEmpty()) {
      returned.push(taken.remove(taken.size() - 1));
    }
  }
}
