package io.pivotstream.files.table;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Some rows from the top of a table, and what their columns look like. */
public record RowSample(List<Row> rows) {
  public int size() {
    return rows.size();
  }

  public RowSample from(int first) {
    return new RowSample(rows.subList(first, rows.size()));
  }

  /** The commonest width, the narrowest on a tie. */
  public int width() {
    Map<Integer, Long> counts =
        rows.stream()
            .collect(Collectors.groupingBy(Row::width, TreeMap::new, Collectors.counting()));
    return counts.entrySet().stream()
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse(0);
  }

  /** Whether there are rows, and the column passes the test in each. */
  public boolean all(int column, Predicate<String> test) {
    return !rows.isEmpty() && rows.stream().allMatch(row -> test.test(row.cell(column)));
  }

  public boolean any(int column, Predicate<String> test) {
    return rows.stream().anyMatch(row -> test.test(row.cell(column)));
  }

  /** Whether most of the values that the column has pass the test. */
  public boolean mostly(int column, Predicate<String> test) {
    int lead = 0;
    for (Row row : rows) {
      if (!Cells.isMissing(row.cell(column))) {
        lead += test.test(row.cell(column)) ? 1 : -1;
      }
    }
    return lead > 0;
  }

  public boolean holdsScores(int column) {
    return mostly(column, cell -> !Double.isNaN(Cells.score(cell)));
  }

  /** Whether the first column numbers the rows, from 0 or 1. */
  public boolean isNumbered() {
    long first = rows.isEmpty() ? -1 : Cells.natural(rows.get(0).cell(0));
    return (first == 0 || first == 1)
        && IntStream.range(0, size())
            .allMatch(i -> Cells.natural(rows.get(i).cell(0)) == first + i);
  }

  /** Whether the row could be one of these: as wide, with numbers where they have numbers. */
  boolean resembles(Row row) {
    return row.filled() >= 2
        && row.width() == width()
        && IntStream.range(0, Math.min(row.width(), 3))
            .noneMatch(column -> !Cells.isNumber(row.cell(column)) && all(column, Cells::isNumber));
  }
}
