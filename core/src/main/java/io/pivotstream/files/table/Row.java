package io.pivotstream.files.table;

import java.util.List;

/**
 * The cells of a table's row, unquoted and trimmed, without the empty ones at its end.
 *
 * @param line where it starts
 */
public record Row(long line, List<String> cells) {
  public int width() {
    return cells.size();
  }

  /** Empty past the row's end. */
  public String cell(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  long filled() {
    return cells.stream().filter(cell -> !cell.isEmpty()).count();
  }
}
