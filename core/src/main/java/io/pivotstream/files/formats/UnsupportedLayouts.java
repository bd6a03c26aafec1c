package io.pivotstream.files.formats;

import io.pivotstream.files.FileFormat;
import io.pivotstream.files.ReadOptions;
import io.pivotstream.files.roles.ColumnsOption;
import io.pivotstream.files.table.Cells;
import io.pivotstream.files.table.ColumnName;
import io.pivotstream.files.table.ColumnPair;
import io.pivotstream.files.table.ColumnSample;
import io.pivotstream.files.table.Row;
import io.pivotstream.files.table.RowSample;
import io.pivotstream.files.table.Table;
import io.pivotstream.files.table.TextTable;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Recognises tables that hold a graph but not as a pair to a row, so that none is read as pairs.
 */
final class UnsupportedLayouts {
  /** A corner of this size shows whether a table is a matrix. */
  private static final int CORNER = 50;

  private UnsupportedLayouts() {}

  static void refuse(TextTable table, ReadOptions options) {
    Row header = table.heading().header();
    RowSample data = table.heading().data();
    if (table.source().name().matches("(?is).*\\.sif(\\.gz)?") && data.width() > 2) {
      refuseInteractions(table, options);
    }
    if (!options.columns().isEmpty() || data.size() == 0 || table.hasAttributes()) {
      return;
    }
    int named = ColumnName.indexOf(table.names(), "name");
    if (named != Table.NONE
        && ColumnPair.named(table.names()).isEmpty()
        && table.sample(named).all(cell -> cell.matches("[^(]+ \\([^()]+\\) .+"))) {
      throw table.refuse(
          "this looks like Cytoscape's table of edges, with both ends inside each name. Export the network as SIF, or add the columns source and target.");
    }
    List<Row> all = Stream.concat(Stream.ofNullable(header), data.rows().stream()).toList();
    if (isLabelledMatrix(all) || (header == null && isMatrix(data.rows(), 0))) {
      throw table.refuse(
          "this looks like a matrix, with a column for each vertex" + remedy(table, options));
    }
    if (header == null && isAdjacencyList(data)) {
      throw table.refuse(
          "this looks like an adjacency list, with all of a vertex's neighbours in its row"
              + remedy(table, options));
    }
    if (options.format() == FileFormat.AUTO
        && data.column(0).all(UnsupportedLayouts::leavesBracketOpen)) {
      throw table.refuse(
          "this looks like tuples, which the separator would cut inside their brackets. Write plain ids, with a tab between them.");
    }
  }

  private static String remedy(TextTable table, ReadOptions options) {
    RowSample data = table.heading().data();
    if (data.column(1).any(String::isEmpty)) {
      return ". Write one pair to a row.";
    }
    boolean scored =
        options.minScore() != null || (data.width() == 3 && data.column(2).holdsScores());
    return ". Write one pair to a row, or use %s if the first two columns are the ids."
        .formatted(
            new ColumnsOption(table, options).picking(scored ? List.of(0, 1, 2) : List.of(0, 1)));
  }

  /** Cytoscape's SIF has a source, a relation, and then any number of targets. */
  private static void refuseInteractions(TextTable table, ReadOptions options) {
    if (table.heading().data().rows().stream().anyMatch(row -> row.width() > 3)) {
      throw table.refuse(
          "this is a SIF file with several targets to a row. Write one pair to a row.");
    }
    if (options.columns().isEmpty()) {
      throw table.refuse(
          "this is a SIF file, with a relation between its ids. Use "
              + new ColumnsOption(table, options).offer(List.of(List.of(0, 2)))
              + ".");
    }
  }

  /** The first row names the columns just as the first column names the rows. */
  private static boolean isLabelledMatrix(List<Row> all) {
    List<Row> rows = all.subList(1, all.size());
    int size = rows.isEmpty() ? 0 : rows.get(0).width() - 1;
    int corner = all.get(0).width() - size; // R leaves the corner out.
    if (size < 2 || rows.size() < 2 || rows.size() > size || corner < 0 || corner > 1) {
      return false;
    }
    boolean labelled =
        IntStream.range(0, rows.size())
            .allMatch(i -> rows.get(i).cell(0).equals(all.get(0).cell(corner + i)));
    // A data frame that was never named has 0, 1 and 2 both ways too.
    boolean numbered = Cells.isNumber(rows.get(0).cell(0));
    return labelled && (numbered ? isMatrix(rows, 1) : holdsOnlyNumbers(rows, 1));
  }

  /** Square, with one value all along its diagonal, and symmetric or else of shares. */
  private static boolean isMatrix(List<Row> rows, int offset) {
    int width = rows.get(0).width() - offset;
    int size = Math.min(rows.size(), CORNER);
    boolean square = rows.size() == width || (rows.size() >= CORNER && rows.size() < width);
    if (width < 3 || !square || !holdsOnlyNumbers(rows, offset)) {
      return false;
    }
    boolean symmetric = true;
    boolean shares = true;
    for (int i = 0; i < size; i++) {
      if (!rows.get(i).cell(offset + i).equals(rows.get(0).cell(offset))) {
        return false;
      }
      for (int j = 0; j < size; j++) {
        String cell = rows.get(i).cell(offset + j);
        symmetric &= cell.equals(rows.get(j).cell(offset + i));
        shares &= Cells.number(cell) >= 0 && Cells.number(cell) <= 1;
      }
    }
    return symmetric || shares;
  }

  private static boolean holdsOnlyNumbers(List<Row> rows, int offset) {
    return rows.stream()
        .flatMap(row -> row.cells().stream().skip(offset).limit(CORNER))
        .allMatch(cell -> Cells.isNumber(cell) || Cells.isMissing(cell));
  }

  /**
   * No vertex starts two rows, and none stands twice in one. Either the rows have many lengths, or
   * all that they list has a row too.
   */
  private static boolean isAdjacencyList(RowSample data) {
    Map<String, Set<String>> lists = new HashMap<>();
    for (Row row : data.rows()) {
      Set<String> cells = new HashSet<>(row.cells());
      if (cells.size() < row.width() || lists.put(row.cell(0), cells) != null) {
        return false;
      }
    }
    Set<Integer> widths = data.rows().stream().map(Row::width).collect(Collectors.toSet());
    int widest = Collections.max(widths);
    boolean closed = lists.values().stream().allMatch(lists.keySet()::containsAll);
    if (widths.size() > 2 && widest > 3) {
      ColumnSample first = data.column(0);
      return closed || (first.isShapedLike(data.column(2)) && first.isShapedLike(data.column(3)));
    }
    // A third column may be weights that happen to be ids, so the rows must also list each other.
    return closed
        && widest > 2
        && (widest > 3
            || widths.contains(1)
            || (data.size() > 3
                && lists.entrySet().stream()
                    .allMatch(
                        list ->
                            list.getValue().stream()
                                .allMatch(
                                    other ->
                                        lists
                                            .getOrDefault(other, Set.of())
                                            .contains(list.getKey())))));
  }

  private static boolean leavesBracketOpen(String cell) {
    return (cell.startsWith("(") && !cell.contains(")"))
        || (cell.startsWith("[") && !cell.contains("]"));
  }
}
