package io.pivotstream.files.table;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Some rows from the top of a table. */
public record RowSample(List<Row> rows) {
  public int size() {
    return rows.size();
  }

  public RowSample from(int first) {
    return new RowSample(rows.subList(first, rows.size()));
  }

  /** The commonest width, the narrowest on a tie. */
  public int width() {
    return commonest(rows.stream().map(Row::width));
  }

  public ColumnSample column(int column) {
    return new ColumnSample(rows.stream().map(row -> row.cell(column)).toList());
  }

  /** Whether the row could be one of these: as wide, with numbers where they have numbers. */
  boolean resembles(Row row) {
    return row.filled() >= 2
        && row.width() == width()
        && IntStream.range(0, Math.min(row.width(), 3))
            .noneMatch(at -> !Cells.isNumber(row.cell(at)) && column(at).all(Cells::isNumber));
  }

  /** The least on a tie, and 0 of none. */
  static int commonest(Stream<Integer> numbers) {
    return numbers
        .collect(Collectors.groupingBy(number -> number, TreeMap::new, Collectors.counting()))
        .entrySet()
        .stream()
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse(0);
  }
}
