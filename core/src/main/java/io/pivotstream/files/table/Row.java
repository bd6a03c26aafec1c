package io.pivotstream.files.table;

import java.util.List;

/**
 * The cells of a table's row, unquoted and trimmed, without the empty ones at its end.
 *
 * @param line where it starts
 */
public record Row(long line, List<String> cells) {
  private static final int MAX_NAMES = 500;

  public int width() {
    return cells.size();
  }

  /** Empty past the row's end. */
  public String cell(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  /** The cells as a header's names. */
  public List<ColumnName> names() {
    return cells.stream().limit(MAX_NAMES).map(ColumnName::of).toList();
  }

  long filled() {
    return cells.stream().filter(cell -> !cell.isEmpty()).count();
  }
}
